// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tseng ET4000AX. The board's maker chose its DAC and its clocks, so both are found by test.
 */

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "ramdac_svga.h"

#define VIDEO_ROM		0xc0000
#define HERCULES_PORT		0x3bf
#define W32_BANK_PORT		0x3cb
#define   W32_READ_BANK		GENMASK(5, 4)
#define BANK_PORT		0x3cd
#define SR_AUXILIARY		0x07
#define   AUXILIARY_DIVIDERS	(BIT(6) | BIT(0))
#define CR_GENERAL		0x31
#define   GENERAL_CLOCK_3	BIT(6)
#define CR_START		0x33
#define   START_CURSOR		GENMASK(3, 2)
#define CR_COMPATIBILITY	0x34
#define   COMPATIBILITY_CLOCK_2	BIT(1)
#define CR_HORIZONTAL		0x3f
/* The standard registers' values for packed pixels */
#define UNDERLINE_PACKED	0x60
#define MODE_PACKED		0x2b

#define SIERRA_MODE_BITS	GENMASK(7, 5)
#define SIERRA_HICOLOR		0xa0

#define VGA_CLOCK_KHZ		25175
#define MEASURED_LINES		128
#define MAX_LINE_NS		(400 * NSEC_PER_USEC)

/* Indices into &ramdac_svga.saved */
enum { SAVED_AUXILIARY, SAVED_GENERAL, SAVED_COMPATIBILITY };

static bool et4000_rom_names_tseng(void)
{
	const char *rom = memremap(VIDEO_ROM, SZ_4K, MEMREMAP_WB);
	bool found = false;
	unsigned int at;

	for (at = 0; rom && !found && at < SZ_4K - strlen("Tseng"); at++)
		found = !strncasecmp(rom + at, "Tseng", strlen("Tseng"));
	if (rom)
		memunmap((void *)rom);

	return found;
}

static void et4000_unlock(void)
{
	vga_io_w(HERCULES_PORT, 0x03);
	vga_io_w(ramdac_vga_crtc_port() + 4, 0xa0);
}

/* Return whether @port keeps @bits both set and clear. It gets its old value back. */
static bool et4000_port_has_bits(u16 port, u8 bits)
{
	u8 set, clear, old = vga_io_r(port);

	vga_io_w(port, old | bits);
	set = vga_io_r(port);
	vga_io_w(port, old & ~bits);
	clear = vga_io_r(port);
	vga_io_w(port, old);

	return (set & ~clear & bits) == bits;
}

/* CR_START answers without the key. */
static int et4000_identify(struct ramdac_svga *svga)
{
	u16 crtc = ramdac_vga_crtc_port();

	if (!et4000_rom_names_tseng())
		return -ENXIO;

	vga_io_w(crtc, CR_START);
	if (!et4000_port_has_bits(crtc + 1, START_CURSOR))
		return dev_err_probe(svga->vga.dev, -ENODEV,
				     "the Tseng chip is older than the ET4000AX\n");

	et4000_unlock();
	if (et4000_port_has_bits(W32_BANK_PORT, W32_READ_BANK))
		return dev_err_probe(svga->vga.dev, -ENODEV,
				     "the Tseng chip is newer than the ET4000AX\n");

	svga->name = "Tseng ET4000";
	svga->dac = "ramdac,vga-6bit";
	svga->memory_size = SZ_1M;
	/* Until it is timed, only a standard text mode says what the present clock selects give. */
	svga->clocks_khz[0][0] = svga->vga.text_is_wide ? 0 : VGA_CLOCK_KHZ;
	return 0;
}

static void et4000_set_bank(const struct ramdac_svga *svga, unsigned int bank)
{
	vga_io_w(BANK_PORT, bank << 4 | bank);
}

static void et4000_set_start_high(const struct ramdac_svga *svga, unsigned int bits)
{
	vga_io_wcrt(CR_START, bits);
}

/* @clock is an index into &ramdac_svga.clocks_khz. */
static void et4000_program_raster(struct ramdac_svga *svga, struct ramdac_vga_raster *raster,
				  unsigned int clock)
{
	u8 auxiliary = svga->saved[SAVED_AUXILIARY], general = svga->saved[SAVED_GENERAL];
	u8 compatibility = svga->saved[SAVED_COMPATIBILITY], select = clock ? clock - 1 : 0;
	const struct ramdac_vga_axis *h = &raster->h;
	unsigned long flags;

	if (clock) {
		auxiliary &= ~AUXILIARY_DIVIDERS;
		general = (general & ~GENERAL_CLOCK_3) | (select & BIT(3) ? GENERAL_CLOCK_3 : 0);
		compatibility = (compatibility & ~COMPATIBILITY_CLOCK_2) |
				(select & BIT(2) ? COMPATIBILITY_CLOCK_2 : 0);
	}

	raster->clock = select % 4;
	ramdac_vga_program(&svga->vga, raster);
	ramdac_vga_update_crtc(&svga->vga, VGA_CRTC_UNDERLINE, 0xff, UNDERLINE_PACKED);
	ramdac_vga_update_crtc(&svga->vga, VGA_CRTC_MODE, 0xff, MODE_PACKED);
	vga_io_wcrt(CR_HORIZONTAL, (h->total - 5) >> 8 | (h->blank_start >> 8) << 2 |
		    (h->sync_start >> 8) << 4);

	flags = ramdac_vga_halt();
	vga_io_wseq(SR_AUXILIARY, auxiliary);
	vga_io_wcrt(CR_GENERAL, general);
	vga_io_wcrt(CR_COMPATIBILITY, compatibility);
	ramdac_vga_restart(flags);
}

static unsigned int et4000_nearest_clock(const struct ramdac_svga *svga, unsigned int khz,
					 unsigned int bpp)
{
	const u32 *clocks = svga->clocks_khz[bpp == 16];
	unsigned int i, best = 0;

	for (i = 1; i < RAMDAC_ET4000_CLOCKS; i++)
		if (abs_diff(clocks[i], khz) < abs_diff(clocks[best], khz))
			best = i;

	return best;
}

static unsigned int et4000_nearest_khz(const struct ramdac_svga *svga, unsigned int khz,
				       unsigned int bpp)
{
	return svga->clocks_khz[bpp == 16][et4000_nearest_clock(svga, khz, bpp)];
}

/* In HiColor the CRT controller counts bytes. It has 5 bits for the sync, and 6 for blanking. */
static void et4000_program(struct ramdac_svga *svga, struct ramdac_vga_raster *raster,
			   unsigned int khz, unsigned int bpp)
{
	struct ramdac_vga_axis *h = &raster->h;

	if (bpp == 16) {
		h->visible *= 2;
		h->blank_start *= 2;
		h->total *= 2;
		h->sync_start = 2 * h->sync_start - 1;
		h->sync_end = min(2 * h->sync_end - 1, h->sync_start + 31);
		h->blank_end = min(h->total - 1, h->blank_start + 63);
	}

	et4000_program_raster(svga, raster, et4000_nearest_clock(svga, khz, bpp));
}

/*
 * Time the horizontal retrace with each clock. Both syncs are due beyond the totals, so the
 * monitor gets none.
 */
static void et4000_measure_clocks(struct ramdac_svga *svga, unsigned int bpp)
{
	struct ramdac_vga_raster raster = {
		.h = { 240, 240, 511, 511, 303, 480 },
		.v = { 100, 1023, 1023, 1023, 1023, 100 },
		.pixels = RAMDAC_VGA_PACKED,
	};
	u64 pixels = raster.h.total * 8 * 8 / bpp;
	unsigned int clock;
	u32 line_ns;

	for (clock = 0; clock < RAMDAC_ET4000_CLOCKS; clock++) {
		/* Every line is visible. DOSBox-X notices a new clock only with a new total. */
		raster.v.visible++;
		raster.v.total++;
		et4000_program_raster(svga, &raster, clock);
		ramdac_vga_set_syncs(true);
		msleep(RAMDAC_VGA_CLOCK_SETTLE_MS);

		line_ns = ramdac_vga_measure_ns(RAMDAC_VGA_STATUS_NO_PICTURE, MEASURED_LINES,
						MAX_LINE_NS);
		if (line_ns)
			svga->clocks_khz[bpp == 16][clock] =
				div_u64(pixels * NSEC_PER_MSEC, line_ns);
		dev_dbg(svga->vga.dev, "clock %u gives %u kHz at %u bits\n", clock,
			svga->clocks_khz[bpp == 16][clock], bpp);
	}
}

/* A plain DAC gives its mask, which is all ones. A HiColor DAC gives its command. */
static u8 et4000_read_dac_mode(void)
{
	u8 value;

	ramdac_svga_open_command();
	value = vga_io_r(VGA_PEL_MSK);
	vga_io_r(VGA_PEL_IW);

	return value & SIERRA_MODE_BITS;
}

/* The first Sierra parts lack the bit for two clocks to a pixel, and count as plain DACs. */
static void et4000_examine(struct ramdac_svga *svga)
{
	et4000_measure_clocks(svga, 8);
	if (et4000_read_dac_mode())
		return;

	ramdac_svga_write_command(SIERRA_HICOLOR);
	if (et4000_read_dac_mode() == SIERRA_HICOLOR) {
		svga->dac = "sierra,sc1148x";
		svga->has_hicolor = true;
		/* The rate should be half of that at 8 bits, but DOSBox-X does not halve it. */
		et4000_measure_clocks(svga, 16);
	}
	ramdac_svga_write_command(0);
}

const struct ramdac_svga_family ramdac_svga_et4000 = {
	.registers = {
		[SAVED_AUXILIARY] = { VGA_SEQ_I, SR_AUXILIARY },
		[SAVED_GENERAL] = { VGA_CRT_IC, CR_GENERAL },
		[SAVED_COMPATIBILITY] = { VGA_CRT_IC, CR_COMPATIBILITY },
		{ VGA_CRT_IC, CR_START },
		{ VGA_CRT_IC, CR_HORIZONTAL },
	},
	.identify = et4000_identify,
	.unlock = et4000_unlock,
	.examine = et4000_examine,
	.nearest_khz = et4000_nearest_khz,
	.program = et4000_program,
	.set_bank = et4000_set_bank,
	.set_start_high = et4000_set_start_high,
};

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tseng ET4000AX. The board's maker chose its DAC and its clocks, so both are found by test.
 */

#include <linux/math.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "ramdac_svga.h"

#define HERCULES_PORT		0x3bf
#define W32_BANK_PORT		0x3cb
#define   W32_READ_BANK		GENMASK(5, 4)
#define BANK_PORT		0x3cd
#define SR_AUXILIARY		0x07
#define   AUXILIARY_QUARTER	BIT(0)
#define   AUXILIARY_HALF	BIT(6)
#define CR_GENERAL		0x31
#define   GENERAL_CLOCK_3	BIT(6)
#define CR_START		0x33
#define   START_CURSOR		GENMASK(3, 2)
#define CR_COMPATIBILITY	0x34
#define   COMPATIBILITY_CLOCK_2	BIT(1)
#define CR_VERTICAL		0x35
#define   VERTICAL_COMPARE_10	BIT(4)
#define   VERTICAL_INTERLACE	BIT(7)
#define CR_HORIZONTAL		0x3f
/* The standard registers' values for packed pixels */
#define UNDERLINE_PACKED	0x60
#define CRTC_MODE_PACKED	0x2b

#define SIERRA_MODE_BITS	GENMASK(7, 5)
#define SIERRA_HICOLOR		0xa0

#define VGA_CLOCK_KHZ		25175
#define MAX_CLOCK_KHZ		80400
/* No board has a clock below this, so slower modes need the sequencer to halve one. */
#define MIN_CLOCK_KHZ		25000

/* The two values of &ramdac_svga_plan.clock: an index into the clocks, and whether it is halved */
enum { CLOCK_INDEX, CLOCK_DIVIDED };

/* Indices into &ramdac_svga.saved */
enum { SAVED_AUXILIARY, SAVED_GENERAL, SAVED_COMPATIBILITY };

/* Tseng calls these two writes the key. */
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

	if (!ramdac_svga_rom_has("Tseng"))
		return -ENXIO;

	vga_io_w(crtc, CR_START);
	if (!et4000_port_has_bits(crtc + 1, START_CURSOR)) {
		strscpy(svga->refusal, "the Tseng chip is older than the ET4000AX",
			sizeof(svga->refusal));
		return -ENODEV;
	}

	et4000_unlock();
	if (et4000_port_has_bits(W32_BANK_PORT, W32_READ_BANK)) {
		strscpy(svga->refusal, "the Tseng chip is newer than the ET4000AX",
			sizeof(svga->refusal));
		return -ENODEV;
	}

	vga_io_w(crtc, CR_HORIZONTAL);
	svga->et4000.has_overflow = et4000_port_has_bits(crtc + 1, BIT(0));
	svga->et4000.hicolor_clocks = 2;
	svga->name = "Tseng ET4000";
	svga->dac = "ramdac,vga-6bit";
	svga->memory_size = SZ_1M;
	/* Until the clocks are timed, take the present one for VGA's. */
	svga->et4000.clocks_khz[0] = VGA_CLOCK_KHZ;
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

/* In HiColor the horizontal counter counts bytes. The vertical one counts a whole frame. */
static void et4000_plan_counters(const struct ramdac_svga *svga,
				 const struct drm_display_mode *mode, struct ramdac_svga_plan *plan)
{
	plan->pixels_per_step = 8 * 8 / plan->bpp;
	plan->lines_per_step = 1;
	plan->max_h_steps = svga->et4000.has_overflow ? 511 : 255;
	plan->max_v_steps = 2047;
	plan->max_pitch = plan->max_h_steps * 8;
}

static void et4000_select_clock(struct ramdac_svga_plan *plan, unsigned int index, bool divided)
{
	plan->clock[CLOCK_INDEX] = index;
	plan->clock[CLOCK_DIVIDED] = divided;
	plan->raster.clock = index ? (index - 1) % 4 : 0;
}

/* A plain board has eight clocks, and gets eight more from the divider. */
static void et4000_plan_clock(const struct ramdac_svga *svga, unsigned int khz,
			      struct ramdac_svga_plan *plan)
{
	unsigned int clocks = plan->bpp == 16 ? svga->et4000.hicolor_clocks : 1;
	unsigned int i, divided, clock_khz;

	plan->raster.half_clock = khz * clocks < MIN_CLOCK_KHZ;
	clocks <<= plan->raster.half_clock;

	for (divided = 0; divided <= svga->et4000.has_divider; divided++) {
		for (i = divided; i < RAMDAC_ET4000_CLOCKS; i++) {
			clock_khz = svga->et4000.clocks_khz[i] >> divided;
			if (clock_khz > MAX_CLOCK_KHZ ||
			    abs_diff(clock_khz / clocks, khz) >= abs_diff(plan->khz, khz))
				continue;

			plan->khz = clock_khz / clocks;
			et4000_select_clock(plan, i, divided);
		}
	}
}

/* Clock 0 keeps the select lines and the dividers as they were at probe. */
static void et4000_program_clock(const struct ramdac_svga *svga, const u8 *clock)
{
	u8 auxiliary = svga->saved[SAVED_AUXILIARY] & ~(AUXILIARY_HALF | AUXILIARY_QUARTER);
	u8 compatibility = svga->saved[SAVED_COMPATIBILITY] & ~COMPATIBILITY_CLOCK_2;
	u8 general = svga->saved[SAVED_GENERAL] & ~GENERAL_CLOCK_3;
	u8 select = clock[CLOCK_INDEX] - 1;

	if (!clock[CLOCK_INDEX])
		return;

	vga_io_wseq(SR_AUXILIARY, auxiliary | (clock[CLOCK_DIVIDED] ? AUXILIARY_HALF : 0));
	vga_io_wcrt(CR_GENERAL, general | (select & BIT(3) ? GENERAL_CLOCK_3 : 0));
	vga_io_wcrt(CR_COMPATIBILITY,
		    compatibility | (select & BIT(2) ? COMPATIBILITY_CLOCK_2 : 0));
}

static void et4000_program(struct ramdac_svga *svga, const struct ramdac_svga_plan *plan)
{
	const struct ramdac_vga_raster *raster = &plan->raster;
	const struct ramdac_vga_axis *h = &raster->h, *v = &raster->v;

	ramdac_vga_update_crtc(&svga->vga, VGA_CRTC_UNDERLINE, 0xff, UNDERLINE_PACKED);
	ramdac_vga_update_crtc(&svga->vga, VGA_CRTC_MODE, 0xff, CRTC_MODE_PACKED);
	vga_io_wcrt(CR_VERTICAL, move_bit(v->blank_start, 10, 0) |
		    move_bit(v->total - 2, 10, 1) | move_bit(v->visible - 1, 10, 2) |
		    move_bit(v->sync_start, 10, 3) | VERTICAL_COMPARE_10 |
		    (raster->flags & DRM_MODE_FLAG_INTERLACE ? VERTICAL_INTERLACE : 0));
	vga_io_wcrt(CR_HORIZONTAL, move_bit(h->total - 5, 8, 0) |
		    move_bit(h->blank_start, 8, 2) | move_bit(h->sync_start, 8, 4) |
		    move_bit(raster->pitch / 8, 8, 7));
	et4000_program_clock(svga, plan->clock);
	if (svga->has_command)
		ramdac_svga_write_command(plan->bpp == 16 ? SIERRA_HICOLOR : 0);
}

/* Return the rate at which the horizontal counter takes bytes, in a raster without syncs. */
static unsigned int et4000_measure_khz(struct ramdac_svga *svga, unsigned int index, bool divided,
				       unsigned int bpp)
{
	struct ramdac_svga_plan plan = { .raster = ramdac_vga_silent_raster, .bpp = bpp };
	unsigned int khz;

	/* The sequencer's divider makes the gap between lines long enough for polling. */
	plan.raster.half_clock = true;
	plan.raster.pixels = RAMDAC_VGA_PACKED;
	/* DOSBox-X notices a new clock only with a new total. */
	plan.raster.v.visible += 1 + index + (divided + bpp / 8) * RAMDAC_ET4000_CLOCKS;
	plan.raster.v.total = plan.raster.v.visible;
	et4000_select_clock(&plan, index, divided);
	ramdac_svga_program(svga, &plan);

	khz = ramdac_vga_measure_khz(&plan.raster);
	dev_dbg(svga->vga.dev, "clock %u%s gives %u kHz at %u bits\n", index,
		divided ? ", divided," : "", khz, bpp);
	return khz;
}

static bool et4000_is_near(unsigned int khz, unsigned int wanted)
{
	return khz && abs_diff(khz, wanted) < wanted / 20;
}

/* The first Sierra parts lack the bit for two clocks to a pixel, and count as plain DACs. */
static bool et4000_has_sierra_dac(void)
{
	bool keeps_command;

	/* A plain DAC gives its mask, which is all ones. */
	if (ramdac_svga_read_command() == 0xff)
		return false;

	ramdac_svga_write_command(SIERRA_HICOLOR);
	keeps_command = (ramdac_svga_read_command() & SIERRA_MODE_BITS) == SIERRA_HICOLOR;
	ramdac_svga_write_command(0);

	return keeps_command;
}

static void et4000_examine(struct ramdac_svga *svga)
{
	u32 *clocks = svga->et4000.clocks_khz;
	unsigned int i;

	/* Without a measurement, only a standard text mode says what the present clock is. */
	for (i = 0; svga->vga.has_status && i < RAMDAC_ET4000_CLOCKS; i++)
		clocks[i] = et4000_measure_khz(svga, i, false, 8);
	if (!svga->vga.has_status || !clocks[0])
		clocks[0] = svga->vga.clock_is_vgas ? VGA_CLOCK_KHZ : 0;
	if (!clocks[1])
		return;

	svga->et4000.has_divider = et4000_is_near(et4000_measure_khz(svga, 1, true, 8),
						  clocks[1] / 2);
	if (!et4000_has_sierra_dac())
		return;

	svga->dac = "sierra,sc1148x";
	svga->has_command = true;
	/* A clock should carry one byte, but in DOSBox-X it carries a pixel. */
	if (et4000_is_near(et4000_measure_khz(svga, 1, false, 16), 2 * clocks[1]))
		svga->et4000.hicolor_clocks = 1;
}

const struct ramdac_svga_family ramdac_svga_et4000 = {
	.registers = {
		[SAVED_AUXILIARY] = { VGA_SEQ_I, SR_AUXILIARY },
		[SAVED_GENERAL] = { VGA_CRT_IC, CR_GENERAL },
		[SAVED_COMPATIBILITY] = { VGA_CRT_IC, CR_COMPATIBILITY },
		{ VGA_CRT_IC, CR_START }, { VGA_CRT_IC, CR_VERTICAL },
		{ VGA_CRT_IC, CR_HORIZONTAL },
	},
	.late_blanking = true,
	.reset_relocks = true,
	.identify = et4000_identify,
	.unlock = et4000_unlock,
	.examine = et4000_examine,
	.plan_counters = et4000_plan_counters,
	.plan_clock = et4000_plan_clock,
	.program = et4000_program,
	.set_bank = et4000_set_bank,
	.set_start_high = et4000_set_start_high,
};

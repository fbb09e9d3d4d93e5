// SPDX-License-Identifier: GPL-2.0-only
/*
 * S3 Trio32, Trio64, Trio64V+ and ViRGE
 */

#include <linux/bitfield.h>
#include <linux/io.h>
#include <linux/math.h>
#include <linux/pci.h>
#include <linux/sizes.h>

#include "ramdac_svga.h"

#define S3_SR_UNLOCK		0x08
#define S3_SR_FEATURE		0x0d
#define S3_SR_MCLK_N		0x10
#define S3_SR_MCLK_M		0x11
#define S3_SR_DCLK_N		0x12
#define   S3_PLL_N		GENMASK(4, 0)
#define   S3_PLL_R		GENMASK(6, 5)
#define S3_SR_DCLK_M		0x13
#define   S3_PLL_M		GENMASK(6, 0)
#define S3_SR_CLOCK		0x15
#define   S3_HALF_DCLK		BIT(4)
#define   S3_LOAD_CLOCKS	BIT(5)
#define   S3_INVERT_DCLK	BIT(6)
#define S3_SR_DAC		0x18
#define   S3_DOUBLE_DAC		BIT(7)
#define S3_CR_ID_HIGH		0x2d
#define S3_CR_ID_LOW		0x2e
#define S3_CR_REVISION		0x2f
#define   S3_REVISION_PLUS	BIT(6)
#define S3_CR_MEMORY		0x31
#define   S3_MEMORY_ENHANCED	(BIT(3) | BIT(2) | BIT(0))	/* packed, 16 bits, banked */
#define   S3_MEMORY_ROM		BIT(7)
#define S3_CR_COMPATIBLE	0x33
#define   S3_NO_BORDER		BIT(5)
#define S3_CR_FIFO		0x34
#define   S3_FIFO_START		BIT(4)
#define S3_CR_TIMING_LOCK	0x35
#define S3_CR_LOCK_1		0x38
#define S3_CR_LOCK_2		0x39
#define S3_CR_MISC		0x3a
#define   S3_MISC_PACKED	0x35
#define   S3_MISC_NO_BURST	BIT(7)
#define S3_CR_FIFO_START	0x3b
#define S3_CR_HALF_LINE		0x3c
#define S3_CR_MODE		0x42
#define   S3_INTERLACE		BIT(5)
#define S3_CR_EXTENDED		0x43
#define S3_CR_CURSOR		0x45
#define S3_CR_PIXEL_SIZE	0x50
#define S3_CR_PITCH		0x51
#define S3_CR_MMIO		0x53
#define   S3_NEW_MMIO		BIT(3)
#define   S3_OLD_MMIO		BIT(4)
#define S3_CR_CPU_CYCLES	0x54
#define S3_CR_LINEAR		0x58
#define   S3_LINEAR_SIZE	GENMASK(1, 0)	/* 64 KiB, or 1, 2 or 4 MiB */
#define   S3_LINEAR		BIT(4)
#define S3_CR_OUTPUTS		0x5c
#define S3_CR_H_OVERFLOW	0x5d
#define S3_CR_V_OVERFLOW	0x5e
#define   S3_LINE_COMPARE_10	BIT(6)
#define S3_CR_FIFO_CYCLES	0x60
#define S3_CR_FETCH_HIGH	0x61
#define S3_CR_FETCH_LOW		0x62
#define S3_CR_COLOR		0x67
#define   S3_COLOR_8_DOUBLED	0x10
#define   S3_COLOR_565		0x50
#define   S3_COLOR_32		0xd0
#define S3_CR_START		0x69
#define S3_CR_BANK		0x6a

/* In the first BAR */
#define S3_DDC_OFFSET		0x100ff20
#define   S3_DDC_INPUT_SHIFT	2
#define   S3_DDC_ENABLE		BIT(4)

#define S3_MIN_VCO_KHZ		135000
#define S3_MAX_VCO_KHZ		270000
#define S3_MAX_R		3
/* Above this rate, the DAC must take two pixels with each clock. */
#define S3_MAX_SINGLE_KHZ	80400
#define S3_USUAL_MCLK_KHZ	60000

enum { S3_TRIO32, S3_TRIO64, S3_TRIO64V, S3_VIRGE };

static const struct {
	u16 id;
	const char *name;
	const char *dac;
	u32 max_memory;
} s3_chips[] = {
	[S3_TRIO32] = { 0x8810, "S3 Trio32", "s3,trio32", SZ_2M },
	[S3_TRIO64] = { 0x8811, "S3 Trio64", "s3,trio64", SZ_4M },
	[S3_TRIO64V] = { 0x8811, "S3 Trio64V+", "s3,trio64", SZ_4M },
	[S3_VIRGE] = { 0x5631, "S3 ViRGE", "s3,virge", SZ_4M },
};

/* Indices into &ramdac_svga.saved */
enum {
	S3_SAVED_MCLK_N, S3_SAVED_MCLK_M, S3_SAVED_CLOCK, S3_SAVED_DAC, S3_SAVED_FEATURE,
	S3_SAVED_MEMORY, S3_SAVED_MISC, S3_SAVED_MODE, S3_SAVED_MMIO, S3_SAVED_LINEAR,
	S3_SAVED_OUTPUTS,
};

static void s3_unlock(void)
{
	u16 crtc = ramdac_vga_crtc_port();

	ramdac_vga_write(crtc, S3_CR_LOCK_1, 0x48);
	ramdac_vga_write(crtc, S3_CR_LOCK_2, 0xa5);
	vga_io_wseq(S3_SR_UNLOCK, 0x06);
}

/* Reading the ID takes a write to a lock, so a VL-bus card is tried only if its BIOS says S3. */
static int s3_identify(struct ramdac_svga *svga)
{
	u16 id, crtc = ramdac_vga_crtc_port();
	u8 lock, revision;

	if (!svga->vga.pci && !ramdac_svga_rom_has("S3 "))
		return -ENXIO;

	lock = ramdac_vga_read(crtc, S3_CR_LOCK_1);
	ramdac_vga_write(crtc, S3_CR_LOCK_1, 0x48);
	id = ramdac_vga_read(crtc, S3_CR_ID_HIGH) << 8 | ramdac_vga_read(crtc, S3_CR_ID_LOW);
	revision = ramdac_vga_read(crtc, S3_CR_REVISION);
	ramdac_vga_write(crtc, S3_CR_LOCK_1, lock);

	for (svga->id = 0; svga->id < ARRAY_SIZE(s3_chips); svga->id++) {
		if (s3_chips[svga->id].id != id ||
		    (svga->id == S3_TRIO64 && (revision & S3_REVISION_PLUS)))
			continue;

		svga->name = s3_chips[svga->id].name;
		svga->dac = s3_chips[svga->id].dac;
		svga->memory_size = s3_chips[svga->id].max_memory;
		return 0;
	}

	snprintf(svga->refusal, sizeof(svga->refusal), "the S3 chip has the unknown ID %#x", id);
	return -ENODEV;
}

static unsigned int s3_vco_khz(unsigned int m, unsigned int n)
{
	return DIV_ROUND_CLOSEST(RAMDAC_SVGA_REFERENCE_HZ * (m + 2), 1000 * (n + 2));
}

static void s3_examine(struct ramdac_svga *svga)
{
	u8 n = svga->saved[S3_SAVED_MCLK_N], m = svga->saved[S3_SAVED_MCLK_M];
	unsigned int khz = s3_vco_khz(m & S3_PLL_M, n & S3_PLL_N) >> FIELD_GET(S3_PLL_R, n);
	bool wide = svga->id != S3_TRIO32 && svga->memory_size >= SZ_2M;

	/* No DRAM of the time runs outside this range, so such a value is not the real clock. */
	if (khz < 40000 || khz > 100000)
		khz = S3_USUAL_MCLK_KHZ;
	svga->max_kb_per_s = ramdac_svga_bandwidth(khz, wide ? 8 : 4);
}

/* In HiColor the horizontal counter counts bytes, although the clock is the pixels'. */
static void s3_plan_counters(const struct ramdac_svga *svga, const struct drm_display_mode *mode,
			     struct ramdac_svga_plan *plan)
{
	plan->pixels_per_step = plan->bpp == 16 ? 4 : 8;
	plan->max_h_steps = 511;
	plan->max_v_steps = 2047;
	plan->max_pitch = 1023 * 8;
}

/*
 * The clock is the reference times (M + 2) / (N + 2), halved R times. For a television's
 * slowest modes, the VCO must run below its specified range, as it does under s3fb.
 */
static void s3_plan_clock(const struct ramdac_svga *svga, unsigned int khz,
			  struct ramdac_svga_plan *plan)
{
	bool half = khz << S3_MAX_R < S3_MIN_VCO_KHZ;
	unsigned int m, n, r, found;

	for (r = S3_MAX_R; r && khz << half << r > S3_MAX_VCO_KHZ; r--)
		;

	for (n = 1; n <= S3_PLL_N; n++) {
		m = DIV_ROUND_CLOSEST((khz << half << r) * (n + 2),
				      RAMDAC_SVGA_REFERENCE_HZ / 1000);
		m = clamp_t(int, m - 2, 1, S3_PLL_M);
		found = s3_vco_khz(m, n) >> r >> half;
		if (s3_vco_khz(m, n) < S3_MIN_VCO_KHZ / 2 ||
		    abs_diff(found, khz) >= abs_diff(plan->khz, khz))
			continue;

		plan->khz = found;
		plan->clock[0] = n | FIELD_PREP(S3_PLL_R, r);
		plan->clock[1] = m;
	}

	plan->raster.clock = 3;
	plan->raster.half_clock = half;
}

static void s3_pulse_load(u8 clock)
{
	vga_io_wseq(S3_SR_CLOCK, clock & ~S3_LOAD_CLOCKS);
	vga_io_wseq(S3_SR_CLOCK, clock | S3_LOAD_CLOCKS);
	vga_io_wseq(S3_SR_CLOCK, clock & ~S3_LOAD_CLOCKS);
}

static void s3_load_clock(const struct ramdac_svga *svga)
{
	s3_pulse_load(svga->saved[S3_SAVED_CLOCK]);
}

/* The FIFO is refilled from half way between the sync and the end of the line. */
static void s3_program_counters(const struct ramdac_svga *svga,
				const struct ramdac_vga_raster *raster)
{
	const struct ramdac_vga_axis *h = &raster->h, *v = &raster->v;
	unsigned int total = h->total - 5;
	unsigned int middle = (total + h->sync_start + 1) / 2;
	unsigned int fifo = min(max(middle, h->sync_start + 4U), total + 1);

	vga_io_wcrt(S3_CR_FIFO, S3_FIFO_START);
	vga_io_wcrt(S3_CR_FIFO_START, fifo);
	vga_io_wcrt(S3_CR_HALF_LINE, total / 2);
	vga_io_wcrt(S3_CR_MODE, (svga->saved[S3_SAVED_MODE] & ~S3_INTERLACE) |
		    (raster->flags & DRM_MODE_FLAG_INTERLACE ? S3_INTERLACE : 0));
	vga_io_wcrt(S3_CR_H_OVERFLOW, move_bit(total, 8, 0) |
		    move_bit(h->visible - 1, 8, 1) | move_bit(h->blank_start, 8, 2) |
		    move_bit(h->sync_start, 8, 4) | move_bit(fifo, 8, 6));
	vga_io_wcrt(S3_CR_V_OVERFLOW, move_bit(v->total - 2, 10, 0) |
		    move_bit(v->visible - 1, 10, 1) |
		    move_bit(v->blank_start, 10, 2) | move_bit(v->sync_start, 10, 4) |
		    S3_LINE_COMPARE_10);
	vga_io_wcrt(S3_CR_PITCH, raster->pitch >> 11 << 4);
}

static void s3_program(struct ramdac_svga *svga, const struct ramdac_svga_plan *plan)
{
	bool doubled = plan->bpp == 8 && plan->khz > S3_MAX_SINGLE_KHZ;
	const u8 *saved = svga->saved;
	unsigned long flags;

	vga_io_wcrt(S3_CR_MEMORY, (saved[S3_SAVED_MEMORY] & S3_MEMORY_ROM) | S3_MEMORY_ENHANCED);
	vga_io_wcrt(S3_CR_COMPATIBLE, S3_NO_BORDER);
	vga_io_wcrt(S3_CR_TIMING_LOCK, 0);
	vga_io_wcrt(S3_CR_MISC, (saved[S3_SAVED_MISC] & S3_MISC_NO_BURST) | S3_MISC_PACKED);
	vga_io_wcrt(S3_CR_EXTENDED, 0);
	vga_io_wcrt(S3_CR_CURSOR, 0);
	vga_io_wcrt(S3_CR_MMIO, saved[S3_SAVED_MMIO] & ~S3_OLD_MMIO);
	vga_io_wcrt(S3_CR_LINEAR, (saved[S3_SAVED_LINEAR] & ~(S3_LINEAR | S3_LINEAR_SIZE)) |
		    (svga->linear ? S3_LINEAR | (fls((svga->memory_size - 1) / SZ_1M) + 1) : 0));
	/* The CPU gets three memory cycles at a time, and the picture as many as it needs. */
	vga_io_wcrt(S3_CR_CPU_CYCLES, 3 << 3);
	vga_io_wcrt(S3_CR_FIFO_CYCLES, 0xff);
	vga_io_wcrt(S3_CR_FETCH_HIGH, 0xff);
	vga_io_wcrt(S3_CR_FETCH_LOW, 0xff);
	s3_program_counters(svga, &plan->raster);
	vga_io_wcrt(S3_CR_PIXEL_SIZE, (plan->bpp / 8 - 1) << 4);
	vga_io_wcrt(S3_CR_COLOR, plan->bpp == 32 ? S3_COLOR_32 : plan->bpp == 16 ? S3_COLOR_565 :
				 doubled ? S3_COLOR_8_DOUBLED : 0);

	flags = ramdac_vga_halt();
	vga_io_wseq(S3_SR_DAC, (saved[S3_SAVED_DAC] & ~S3_DOUBLE_DAC) |
		    (doubled ? S3_DOUBLE_DAC : 0));
	vga_io_wseq(S3_SR_DCLK_N, plan->clock[0]);
	vga_io_wseq(S3_SR_DCLK_M, plan->clock[1]);
	s3_pulse_load((saved[S3_SAVED_CLOCK] & ~(S3_HALF_DCLK | S3_INVERT_DCLK)) |
		      (doubled ? S3_HALF_DCLK : 0));
	ramdac_vga_restart(flags);
}

static void s3_set_bank(const struct ramdac_svga *svga, unsigned int bank)
{
	ramdac_vga_write(ramdac_vga_crtc_port(), S3_CR_BANK, bank);
}

static void s3_set_start_high(const struct ramdac_svga *svga, unsigned int bits)
{
	vga_io_wcrt(S3_CR_START, bits);
}

/* The serial port came with the Trio64V+. Some cards share it with the feature connector. */
static bool s3_open_ddc(struct ramdac_svga *svga)
{
	struct pci_dev *pci = svga->vga.pci;

	if (svga->id < S3_TRIO64V || !pci || pci_resource_len(pci, 0) <= S3_DDC_OFFSET)
		return false;

	vga_io_wcrt(S3_CR_MMIO, (svga->saved[S3_SAVED_MMIO] & ~S3_OLD_MMIO) | S3_NEW_MMIO);
	vga_io_wseq(S3_SR_FEATURE, svga->saved[S3_SAVED_FEATURE] & ~GENMASK(1, 0));
	vga_io_wcrt(S3_CR_OUTPUTS, svga->saved[S3_SAVED_OUTPUTS] | GENMASK(1, 0));
	svga->ddc_register = devm_ioremap(svga->vga.dev, pci_resource_start(pci, 0) + S3_DDC_OFFSET,
					  1);

	return svga->ddc_register;
}

static u8 s3_drive_ddc(struct ramdac_svga *svga, u8 lines)
{
	writeb(lines | S3_DDC_ENABLE, svga->ddc_register);

	return readb(svga->ddc_register) >> S3_DDC_INPUT_SHIFT;
}

const struct ramdac_svga_family ramdac_svga_s3 = {
	.pci_vendor = PCI_VENDOR_ID_S3,
	.registers = {
		[S3_SAVED_MCLK_N] = { VGA_SEQ_I, S3_SR_MCLK_N },
		[S3_SAVED_MCLK_M] = { VGA_SEQ_I, S3_SR_MCLK_M },
		[S3_SAVED_CLOCK] = { VGA_SEQ_I, S3_SR_CLOCK },
		[S3_SAVED_DAC] = { VGA_SEQ_I, S3_SR_DAC },
		[S3_SAVED_FEATURE] = { VGA_SEQ_I, S3_SR_FEATURE },
		[S3_SAVED_MEMORY] = { VGA_CRT_IC, S3_CR_MEMORY },
		[S3_SAVED_MISC] = { VGA_CRT_IC, S3_CR_MISC },
		[S3_SAVED_MODE] = { VGA_CRT_IC, S3_CR_MODE },
		[S3_SAVED_MMIO] = { VGA_CRT_IC, S3_CR_MMIO },
		[S3_SAVED_LINEAR] = { VGA_CRT_IC, S3_CR_LINEAR },
		[S3_SAVED_OUTPUTS] = { VGA_CRT_IC, S3_CR_OUTPUTS },
		{ VGA_SEQ_I, S3_SR_DCLK_N }, { VGA_SEQ_I, S3_SR_DCLK_M },
		{ VGA_CRT_IC, S3_CR_COMPATIBLE }, { VGA_CRT_IC, S3_CR_FIFO },
		{ VGA_CRT_IC, S3_CR_TIMING_LOCK }, { VGA_CRT_IC, S3_CR_FIFO_START },
		{ VGA_CRT_IC, S3_CR_HALF_LINE }, { VGA_CRT_IC, S3_CR_EXTENDED },
		{ VGA_CRT_IC, S3_CR_CURSOR }, { VGA_CRT_IC, S3_CR_PIXEL_SIZE },
		{ VGA_CRT_IC, S3_CR_PITCH }, { VGA_CRT_IC, S3_CR_CPU_CYCLES },
		{ VGA_CRT_IC, S3_CR_H_OVERFLOW }, { VGA_CRT_IC, S3_CR_V_OVERFLOW },
		{ VGA_CRT_IC, S3_CR_FIFO_CYCLES }, { VGA_CRT_IC, S3_CR_COLOR },
		{ VGA_CRT_IC, S3_CR_FETCH_HIGH }, { VGA_CRT_IC, S3_CR_FETCH_LOW },
		{ VGA_CRT_IC, S3_CR_START },
	},
	.late_blanking = true,
	.identify = s3_identify,
	.unlock = s3_unlock,
	.examine = s3_examine,
	.plan_counters = s3_plan_counters,
	.plan_clock = s3_plan_clock,
	.program = s3_program,
	.load_clock = s3_load_clock,
	.set_bank = s3_set_bank,
	.set_start_high = s3_set_start_high,
	.open_ddc = s3_open_ddc,
	.drive_ddc = s3_drive_ddc,
};

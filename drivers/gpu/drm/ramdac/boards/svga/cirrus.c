// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cirrus Logic GD542x, GD543x and GD5446
 */

#include <linux/math.h>
#include <linux/pci.h>
#include <linux/sizes.h>

#include "ramdac_svga.h"

#define SR_UNLOCK		0x06
#define   UNLOCKED		0x12
#define   LOCKED		0x0f
#define SR_MODE			0x07
#define   MODE_PACKED		BIT(0)
#define   MODE_16_TWO_CLOCKS	BIT(1)
#define   MODE_24		BIT(2)
#define   MODE_16		GENMASK(2, 1)	/* at 8 bits, two pixels with each clock */
#define   MODE_LINEAR		0xa0		/* on PCI, any of bits 7:4 */
#define SR_DDC			0x08
#define   DDC_SCL_IN		BIT(2)
#define   DDC_ENABLE		BIT(6)
#define   DDC_SDA_IN		BIT(7)
#define SR_SCRATCH		0x0a
#define   SCRATCH_2M		GENMASK(4, 3)	/* as the BIOS found */
#define SR_VCLK3_NUMERATOR	0x0e
#define SR_DRAM			0x0f
#define   DRAM_MCLK		GENMASK(1, 0)
#define   DRAM_DEEP_FIFO	BIT(5)
#define   DRAM_BANK_SELECT	BIT(7)
#define SR_CURSOR		0x12
#define SR_TUNING		0x16
#define   TUNING_THRESHOLD	GENMASK(3, 0)
#define SR_VCLK3_DENOMINATOR	0x1e
#define SR_MCLK			0x1f
#define   MCLK_EIGHTHS		GENMASK(5, 0)	/* of the reference */
#define   MCLK_AS_VCLK		BIT(6)
#define GR_OFFSET		0x09
#define GR_MODE			0x0b
#define   OFFSET_IN_16K		BIT(5)		/* or else in 4 KiB */
#define CRTC_MODE_TWO_LINES	BIT(2)
#define CR_HALF_LINE		0x19
#define CR_MISC			0x1a
#define   MISC_INTERLACE	BIT(0)
#define CR_DISPLAY		0x1b
#define   DISPLAY_NO_WRAP	BIT(1)		/* at 256 KiB */
#define   DISPLAY_PITCH_11	BIT(4)
#define   DISPLAY_NO_BORDER	BIT(5)		/* also enables CR_MISC's blanking bits */
#define CR_OVERLAY		0x1d
#define   OVERLAY_START_19	BIT(7)
#define CR_ID			0x27
#define   ID_REVISION		GENMASK(1, 0)
#define   ID_GD5420		0x88

/* The hidden command register */
#define COMMAND_8_DOUBLED	0x4a
#define COMMAND_565		0xc1
#define COMMAND_888		0xc5
#define COMMAND_CLOCK_PER_BYTE	BIT(5)

#define MIN_VCO_KHZ		28636
#define MAX_VCO_KHZ		111000
#define MIN_DENOMINATOR		10
/* Above this rate, the DAC must take two pixels with each clock. */
#define MAX_SINGLE_KHZ		85500
#define USUAL_MCLK_EIGHTHS	0x1c

/* What a chip has, or needs */
#define DEEP_FIFO		BIT(0)	/* DRAM_DEEP_FIFO */
#define TUNING			BIT(1)	/* SR_TUNING, and SR_MCLK */
#define CLOCK_PER_BYTE_16	BIT(2)	/* two clocks for a pixel of 16 bits */
#define CLOCK_PER_BYTE_24	BIT(3)	/* three for one of 24 */
#define HAS_DDC			BIT(4)
#define BANK_SELECT		BIT(5)	/* DRAM_BANK_SELECT, for a second MiB */
/* QEMU ignores the clock and the totals, and cannot double a counter. */
#define IS_QEMU			BIT(6)

/**
 * struct cirrus_chip - one part number
 * @id: its CR_ID, without the revision
 * @name: its name
 * @dac: the compatible of its DAC
 * @max_memory: the most that it can address
 * @max_bus_bytes: the widest bus to memory that it can have
 * @flags: what it has or needs
 * @fifo_bias: how many levels its FIFO has beyond those that the threshold counts
 */
struct cirrus_chip {
	u8 id;
	const char *name;
	const char *dac;
	u32 max_memory;
	u8 max_bus_bytes;
	u8 flags;
	u8 fifo_bias;
};

#define CIRRUS(_id, _number, ...) \
	{ _id, "Cirrus GD" #_number, "cirrus,gd" #_number, __VA_ARGS__ }
#define CLOCK_PER_BYTE	(CLOCK_PER_BYTE_16 | CLOCK_PER_BYTE_24)

/* With 1 MiB, a GD5434 needs two clocks for a pixel of HiColor. They work with more memory too. */
static const struct cirrus_chip cirrus_chips[] = {
	CIRRUS(ID_GD5420, 5420, SZ_1M, 2),
	CIRRUS(0x8c, 5422, SZ_1M, 4, DEEP_FIFO | CLOCK_PER_BYTE),
	CIRRUS(0x94, 5424, SZ_1M, 4, DEEP_FIFO | TUNING | CLOCK_PER_BYTE),
	CIRRUS(0x90, 5426, SZ_2M, 4, DEEP_FIFO | TUNING | CLOCK_PER_BYTE_24 | BANK_SELECT),
	CIRRUS(0x98, 5428, SZ_2M, 4, DEEP_FIFO | TUNING | CLOCK_PER_BYTE_24 | BANK_SELECT),
	CIRRUS(0x9c, 5429, SZ_2M, 4, DEEP_FIFO | TUNING | CLOCK_PER_BYTE_24 | BANK_SELECT),
	CIRRUS(0xa0, 5430, SZ_2M, 4, DEEP_FIFO | TUNING | CLOCK_PER_BYTE_24, 4),
	CIRRUS(0xa8, 5434, SZ_4M, 8, DEEP_FIFO | TUNING | CLOCK_PER_BYTE),
	CIRRUS(0xac, 5436, SZ_4M, 8, TUNING),
	CIRRUS(0xb8, 5446, SZ_4M, 8, TUNING | HAS_DDC),
	/* This is found by its PCI subsystem. */
	CIRRUS(0xb8, 5446, SZ_4M, 8, TUNING | IS_QEMU),
};

/* Indices into &ramdac_svga.saved */
enum { SAVED_DRAM, SAVED_TUNING, SAVED_MCLK, SAVED_SCRATCH };

static bool cirrus_has(const struct ramdac_svga *svga, u8 flag)
{
	return cirrus_chips[svga->id].flags & flag;
}

static void cirrus_unlock(void)
{
	vga_io_wseq(SR_UNLOCK, UNLOCKED);
}

static int cirrus_identify(struct ramdac_svga *svga)
{
	const struct pci_dev *pci = svga->vga.pci;
	bool is_qemu = pci && pci->subsystem_vendor == PCI_SUBVENDOR_ID_REDHAT_QUMRANET;
	u8 id, lock = vga_io_rseq(SR_UNLOCK);

	if (lock != LOCKED && lock != UNLOCKED)
		return -ENXIO;

	cirrus_unlock();
	id = ramdac_vga_read(ramdac_vga_crtc_port(), CR_ID);
	vga_io_wseq(SR_UNLOCK, lock);

	for (svga->id = 0; svga->id < ARRAY_SIZE(cirrus_chips); svga->id++) {
		const struct cirrus_chip *chip = &cirrus_chips[svga->id];

		if (chip->id == (id & ~ID_REVISION) && cirrus_has(svga, IS_QEMU) == is_qemu) {
			svga->name = chip->name;
			svga->dac = chip->dac;
			svga->has_command = chip->id != ID_GD5420;
			svga->memory_size = chip->max_memory;
			return 0;
		}
	}

	snprintf(svga->refusal, sizeof(svga->refusal), "the Cirrus chip has the unknown ID %#x",
		 id);
	return -ENODEV;
}

/* The bus is 16 bits wide with 512 KiB, 32 with 1 MiB, and 64 with more if the chip allows. */
static unsigned int cirrus_bus_bytes(const struct ramdac_svga *svga)
{
	return min_t(u32, svga->memory_size / SZ_256K, cirrus_chips[svga->id].max_bus_bytes);
}

/* The first chips take their memory clock from straps. */
static void cirrus_examine(struct ramdac_svga *svga)
{
	static const u8 strapped[] = { USUAL_MCLK_EIGHTHS, 0x19, 0x17, 0x15 };
	u8 eighths = cirrus_has(svga, TUNING) ? svga->saved[SAVED_MCLK] & MCLK_EIGHTHS :
						strapped[svga->saved[SAVED_DRAM] & DRAM_MCLK];

	svga->max_kb_per_s = ramdac_svga_bandwidth(RAMDAC_SVGA_REFERENCE_HZ / 8000 *
						   (eighths ?: USUAL_MCLK_EIGHTHS),
						   cirrus_bus_bytes(svga));
}

static void cirrus_plan_counters(const struct ramdac_svga *svga,
				 const struct drm_display_mode *mode, struct ramdac_svga_plan *plan)
{
	unsigned int lines = mode->vtotal << !!(mode->flags & DRM_MODE_FLAG_DBLSCAN);

	if (cirrus_has(svga, IS_QEMU) && mode->vdisplay <= plan->max_v_steps + 1) {
		plan->max_v_steps = U16_MAX;
		return;
	}

	if (mode->clock > MAX_SINGLE_KHZ)
		plan->pixels_per_step *= 2;
	if (lines > plan->max_v_steps)
		plan->lines_per_step = 2;
}

static unsigned int cirrus_clocks_per_pixel(const struct ramdac_svga *svga, unsigned int bpp)
{
	return cirrus_has(svga, bpp == 16 ? CLOCK_PER_BYTE_16 : CLOCK_PER_BYTE_24) ? bpp / 8 : 1;
}

/* VCLK is the reference times N / D, and halved if P is set. The second register has D and P. */
static unsigned int cirrus_vclk_khz(const u8 *clock)
{
	return DIV_ROUND_CLOSEST(RAMDAC_SVGA_REFERENCE_HZ * clock[0], 1000 * (clock[1] >> 1)) >>
	       (clock[1] & 1);
}

/* Not every setting is stable, so one that BIOSes use is preferred if it is within 0.25 %. */
static unsigned int cirrus_synthesize(unsigned int khz, u8 *clock)
{
	static const u8 proven[][2] = {
		{ 0x2c, 0x33 }, { 0x4a, 0x2b }, { 0x5b, 0x2f }, { 0x42, 0x1f }, { 0x7e, 0x33 },
		{ 0x51, 0x3a }, { 0x55, 0x36 }, { 0x76, 0x34 }, { 0x7e, 0x32 }, { 0x6e, 0x2a },
		{ 0x5f, 0x22 }, { 0x7d, 0x2a },
	};
	unsigned int i, d, p, found, best = 0;

	for (i = 0; i < ARRAY_SIZE(proven); i++) {
		found = cirrus_vclk_khz(proven[i]);
		if (abs_diff(found, khz) <= khz / 400) {
			memcpy(clock, proven[i], sizeof(proven[i]));
			return found;
		}
	}

	for (p = 0; p < 2; p++) {
		for (d = MIN_DENOMINATOR; d < 32; d++) {
			u32 n = DIV_ROUND_CLOSEST((khz << p) * d, RAMDAC_SVGA_REFERENCE_HZ / 1000);
			const u8 trial[] = { min(n, 127U), d << 1 | p };

			found = cirrus_vclk_khz(trial);
			if (found << p < MIN_VCO_KHZ || found << p > MAX_VCO_KHZ ||
			    abs_diff(found, khz) >= abs_diff(best, khz))
				continue;

			best = found;
			memcpy(clock, trial, sizeof(trial));
		}
	}

	return best;
}

/* Below the synthesizer's range, the sequencer halves the clock. Above it, pixels go in pairs. */
static void cirrus_plan_clock(const struct ramdac_svga *svga, unsigned int khz,
			      struct ramdac_svga_plan *plan)
{
	unsigned int clocks = cirrus_clocks_per_pixel(svga, plan->bpp);
	unsigned int pixels = plan->pixels_per_step / 8, vclk_khz;

	if (cirrus_has(svga, IS_QEMU) && khz > MAX_SINGLE_KHZ)
		pixels = 2;

	vclk_khz = cirrus_synthesize(khz * clocks / pixels, plan->clock);
	if (plan->bpp == 8 && khz < MIN_VCO_KHZ / 2 && abs_diff(vclk_khz, khz) > khz / 400) {
		plan->raster.half_clock = true;
		vclk_khz = cirrus_synthesize(2 * khz, plan->clock) / 2;
	}

	plan->raster.clock = 3;
	plan->khz = vclk_khz * pixels / clocks;
}

/* The more of the bandwidth the picture takes, the sooner the FIFO must be refilled. */
static u8 cirrus_fifo_threshold(const struct ramdac_svga *svga, unsigned int kb_per_s)
{
	if (cirrus_chips[svga->id].max_bus_bytes == 8)
		return kb_per_s < 125000 ? 8 : kb_per_s < 155000 ? 12 : 14;

	return (kb_per_s < 64000 ? 8 : kb_per_s < 71000 ? 10 : kb_per_s < 74000 ? 12 :
		kb_per_s < 83000 ? 14 : 15) - cirrus_chips[svga->id].fifo_bias;
}

static u8 cirrus_dram_control(const struct ramdac_svga *svga)
{
	u8 value = svga->saved[SAVED_DRAM];

	if (cirrus_has(svga, DEEP_FIFO))
		value |= DRAM_DEEP_FIFO;
	if (cirrus_has(svga, BANK_SELECT) && !(~svga->saved[SAVED_SCRATCH] & SCRATCH_2M))
		value |= DRAM_BANK_SELECT;

	return value;
}

static bool cirrus_has_16k_offsets(const struct ramdac_svga *svga)
{
	return cirrus_chips[svga->id].max_memory > SZ_1M;
}

/* The bank's offset is added to linear addresses too. */
static void cirrus_set_bank(const struct ramdac_svga *svga, unsigned int bank)
{
	vga_io_wgfx(GR_OFFSET,
		    bank * RAMDAC_SVGA_BANK_SIZE / (cirrus_has_16k_offsets(svga) ? SZ_16K : SZ_4K));
}

static void cirrus_set_start_high(const struct ramdac_svga *svga, unsigned int bits)
{
	vga_io_wcrt(CR_DISPLAY, (bits & BIT(0)) | (bits & GENMASK(2, 1)) << 1 | DISPLAY_NO_WRAP |
		    DISPLAY_NO_BORDER | (svga->vga.raster.pitch & BIT(11) ? DISPLAY_PITCH_11 : 0));
	if (svga->memory_size > SZ_2M)
		vga_io_wcrt(CR_OVERLAY, bits & BIT(3) ? OVERLAY_START_19 : 0);
}

static void cirrus_program_pixels(const struct ramdac_svga *svga,
				  const struct ramdac_svga_plan *plan)
{
	bool per_byte = cirrus_clocks_per_pixel(svga, plan->bpp) > 1;
	u8 mode = 0, command = 0;

	if (plan->bpp == 24) {
		mode = MODE_24;
		command = COMMAND_888;
	} else if (plan->bpp == 16) {
		mode = per_byte ? MODE_16_TWO_CLOCKS : MODE_16;
		command = COMMAND_565;
	} else if (plan->pixels_per_step > 8) {
		mode = MODE_16;
		command = COMMAND_8_DOUBLED;
	}

	vga_io_wseq(SR_MODE, MODE_PACKED | mode | (svga->linear ? MODE_LINEAR : 0));
	if (svga->has_command)
		ramdac_svga_write_command(command | (per_byte ? COMMAND_CLOCK_PER_BYTE : 0));
}

static void cirrus_program(struct ramdac_svga *svga, const struct ramdac_svga_plan *plan)
{
	const struct ramdac_vga_raster *raster = &plan->raster;
	bool interlaced = raster->flags & DRM_MODE_FLAG_INTERLACE;
	unsigned long flags = ramdac_vga_halt();
	const u8 *saved = svga->saved;

	vga_io_wseq(SR_VCLK3_NUMERATOR, plan->clock[0]);
	vga_io_wseq(SR_VCLK3_DENOMINATOR, plan->clock[1]);
	vga_io_wseq(SR_DRAM, cirrus_dram_control(svga));
	if (cirrus_has(svga, TUNING)) {
		/* A BIOS may have run its mode from the memory's clock. */
		vga_io_wseq(SR_MCLK, saved[SAVED_MCLK] & ~MCLK_AS_VCLK);
		vga_io_wseq(SR_TUNING, (saved[SAVED_TUNING] & ~TUNING_THRESHOLD) |
			    cirrus_fifo_threshold(svga, plan->khz * plan->bpp / 8));
	}
	cirrus_program_pixels(svga, plan);
	ramdac_vga_restart(flags);

	vga_io_wseq(SR_CURSOR, 0);
	vga_io_wgfx(GR_MODE, cirrus_has_16k_offsets(svga) ? OFFSET_IN_16K : 0);
	vga_io_wcrt(CR_HALF_LINE, interlaced ? (raster->h.total - 5) / 2 : 0);
	vga_io_wcrt(CR_MISC, (interlaced ? MISC_INTERLACE : 0) |
		    (raster->h.blank_end >> 6 & 3) << 4 | (raster->v.blank_end >> 8 & 3) << 6);
	ramdac_vga_update_crtc(&svga->vga, VGA_CRTC_MODE, CRTC_MODE_TWO_LINES,
			       plan->lines_per_step > 1 && !interlaced ? U8_MAX : 0);
}

/* On older chips, these bits drive an EEPROM. */
static bool cirrus_open_ddc(struct ramdac_svga *svga)
{
	return cirrus_has(svga, HAS_DDC);
}

static u8 cirrus_drive_ddc(struct ramdac_svga *svga, u8 lines)
{
	u8 value;

	vga_io_wseq(SR_DDC, DDC_ENABLE | lines);
	value = vga_io_rseq(SR_DDC);

	return (value & DDC_SCL_IN ? RAMDAC_SVGA_SCL : 0) |
	       (value & DDC_SDA_IN ? RAMDAC_SVGA_SDA : 0);
}

const struct ramdac_svga_family ramdac_svga_cirrus = {
	.pci_vendor = PCI_VENDOR_ID_CIRRUS,
	.registers = {
		[SAVED_DRAM] = { VGA_SEQ_I, SR_DRAM },
		[SAVED_TUNING] = { VGA_SEQ_I, SR_TUNING },
		[SAVED_MCLK] = { VGA_SEQ_I, SR_MCLK },
		[SAVED_SCRATCH] = { VGA_SEQ_I, SR_SCRATCH },
		{ VGA_SEQ_I, SR_DDC },
		{ VGA_SEQ_I, SR_MODE }, { VGA_SEQ_I, SR_CURSOR }, { VGA_SEQ_I, SR_VCLK3_NUMERATOR },
		{ VGA_SEQ_I, SR_VCLK3_DENOMINATOR }, { VGA_GFX_I, GR_MODE },
		{ VGA_CRT_IC, CR_HALF_LINE }, { VGA_CRT_IC, CR_MISC }, { VGA_CRT_IC, CR_DISPLAY },
		{ VGA_CRT_IC, CR_OVERLAY },
	},
	.identify = cirrus_identify,
	.unlock = cirrus_unlock,
	.examine = cirrus_examine,
	.plan_counters = cirrus_plan_counters,
	.plan_clock = cirrus_plan_clock,
	.program = cirrus_program,
	.set_bank = cirrus_set_bank,
	.set_start_high = cirrus_set_start_high,
	.open_ddc = cirrus_open_ddc,
	.drive_ddc = cirrus_drive_ddc,
};

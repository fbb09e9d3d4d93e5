// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cirrus Logic GD542x, GD543x and GD5446
 */

#include <linux/math.h>
#include <linux/pci_ids.h>
#include <linux/sizes.h>

#include "ramdac_svga.h"

#define SR_UNLOCK		0x06
#define   UNLOCKED		0x12
#define   LOCKED		0x0f
#define SR_MODE			0x07
#define   MODE_PACKED		BIT(0)
#define   MODE_16_TWO_CLOCKS	BIT(1)
#define   MODE_16		GENMASK(2, 1)
#define   MODE_LINEAR		0xa0		/* on PCI, any of bits 7:4 */
#define SR_VCLK3_NUMERATOR	0x0e
#define SR_DRAM			0x0f
#define   DRAM_DEEP_FIFO	BIT(5)
#define SR_VCLK3_DENOMINATOR	0x1e
#define SR_MCLK			0x1f
#define   MCLK_AS_VCLK		BIT(6)
#define GR_OFFSET		0x09
#define GR_MODE			0x0b
#define   OFFSET_IN_16K		BIT(5)		/* or else in 4 KiB */
#define CR_DISPLAY		0x1b
#define   DISPLAY_NO_WRAP	BIT(1)		/* at 256 KiB */
#define   DISPLAY_PITCH_11	BIT(4)
#define CR_OVERLAY		0x1d
#define   OVERLAY_START_19	BIT(7)
#define CR_ID			0x27
#define   ID_REVISION		GENMASK(1, 0)

#define REFERENCE_HZ		14318180
#define MIN_VCO_KHZ		28636
#define MAX_VCO_KHZ		111000
#define MIN_DENOMINATOR		10

/**
 * struct cirrus_chip - one part number
 * @id: its CR_ID, without the revision
 * @name: its name
 * @dac: the compatible of its DAC
 * @max_memory: the most that it can address
 * @mode_16: the bits of SR_MODE for HiColor, or 0
 * @dram: the bits of SR_DRAM that packed pixels need
 */
struct cirrus_chip {
	u8 id;
	const char *name;
	const char *dac;
	u32 max_memory;
	u8 mode_16;
	u8 dram;
};

#define CIRRUS(_id, _number, ...) \
	{ _id, "Cirrus GD" #_number, "cirrus,gd" #_number, __VA_ARGS__ }

/* A GD5434 with 1 MiB needs two clocks for each pixel of HiColor, and they suit any other. */
static const struct cirrus_chip cirrus_chips[] = {
	CIRRUS(0x88, 5420, SZ_1M),
	CIRRUS(0x8c, 5422, SZ_1M, MODE_16_TWO_CLOCKS, DRAM_DEEP_FIFO),
	CIRRUS(0x94, 5424, SZ_1M, MODE_16_TWO_CLOCKS, DRAM_DEEP_FIFO),
	CIRRUS(0x90, 5426, SZ_2M, MODE_16, DRAM_DEEP_FIFO),
	CIRRUS(0x98, 5428, SZ_2M, MODE_16, DRAM_DEEP_FIFO),
	CIRRUS(0x9c, 5429, SZ_2M, MODE_16, DRAM_DEEP_FIFO),
	CIRRUS(0xa0, 5430, SZ_2M, MODE_16, DRAM_DEEP_FIFO),
	CIRRUS(0xa8, 5434, SZ_4M, MODE_16_TWO_CLOCKS, DRAM_DEEP_FIFO),
	CIRRUS(0xac, 5436, SZ_4M, MODE_16),
	CIRRUS(0xb8, 5446, SZ_4M, MODE_16),
};

static void cirrus_unlock(void)
{
	vga_io_wseq(SR_UNLOCK, UNLOCKED);
}

static int cirrus_identify(struct ramdac_svga *svga)
{
	u8 id, lock = vga_io_rseq(SR_UNLOCK);
	const struct cirrus_chip *chip;

	if (lock != LOCKED && lock != UNLOCKED)
		return -ENXIO;

	cirrus_unlock();
	id = ramdac_vga_read(ramdac_vga_crtc_port(), CR_ID);
	vga_io_wseq(SR_UNLOCK, lock);

	for (chip = cirrus_chips; chip < cirrus_chips + ARRAY_SIZE(cirrus_chips); chip++) {
		if (chip->id == (id & ~ID_REVISION)) {
			svga->id = chip - cirrus_chips;
			svga->name = chip->name;
			svga->dac = chip->dac;
			svga->has_hicolor = chip->mode_16;
			svga->memory_size = chip->max_memory;
			return 0;
		}
	}

	return dev_err_probe(svga->vga.dev, -ENODEV, "the Cirrus chip has the unknown ID %#x\n",
			     id);
}

/*
 * VCLK is the reference times N / D, and halved if P is set. Return the nearest to @khz, and put
 * the two registers' values in @setting: N, and then D and P.
 */
static unsigned int cirrus_synthesize(unsigned int khz, u8 *setting)
{
	unsigned int n, d, p, vco_khz, best = 0;

	for (p = 0; p < 2; p++) {
		for (d = MIN_DENOMINATOR; d < 32; d++) {
			n = min(DIV_ROUND_CLOSEST((khz << p) * d, REFERENCE_HZ / 1000), 127U);
			vco_khz = DIV_ROUND_CLOSEST(REFERENCE_HZ * n, 1000 * d);
			if (vco_khz < MIN_VCO_KHZ || vco_khz > MAX_VCO_KHZ ||
			    abs_diff(vco_khz >> p, khz) >= abs_diff(best, khz))
				continue;

			best = vco_khz >> p;
			setting[0] = n;
			setting[1] = d << 1 | p;
		}
	}

	return best;
}

static unsigned int cirrus_clocks_per_pixel(const struct ramdac_svga *svga, unsigned int bpp)
{
	return bpp == 16 && cirrus_chips[svga->id].mode_16 == MODE_16_TWO_CLOCKS ? 2 : 1;
}

static unsigned int cirrus_nearest_khz(const struct ramdac_svga *svga, unsigned int khz,
				       unsigned int bpp)
{
	unsigned int clocks = cirrus_clocks_per_pixel(svga, bpp);
	u8 setting[2];

	return cirrus_synthesize(khz * clocks, setting) / clocks;
}

static bool cirrus_has_16k_offsets(const struct ramdac_svga *svga)
{
	return cirrus_chips[svga->id].max_memory > SZ_1M;
}

static void cirrus_set_bank(const struct ramdac_svga *svga, unsigned int bank)
{
	vga_io_wgfx(GR_OFFSET,
		    bank * RAMDAC_SVGA_BANK_SIZE / (cirrus_has_16k_offsets(svga) ? SZ_16K : SZ_4K));
}

static void cirrus_set_start_high(const struct ramdac_svga *svga, unsigned int bits)
{
	vga_io_wcrt(CR_DISPLAY, (bits & BIT(0)) | (bits & GENMASK(2, 1)) << 1 | DISPLAY_NO_WRAP |
		    (svga->vga.raster.pitch & BIT(11) ? DISPLAY_PITCH_11 : 0));
	if (svga->memory_size > SZ_2M)
		vga_io_wcrt(CR_OVERLAY, bits & BIT(3) ? OVERLAY_START_19 : 0);
}

static void cirrus_program(struct ramdac_svga *svga, struct ramdac_vga_raster *raster,
			   unsigned int khz, unsigned int bpp)
{
	const struct cirrus_chip *chip = &cirrus_chips[svga->id];
	unsigned long flags;
	u8 setting[2] = {};

	cirrus_synthesize(khz * cirrus_clocks_per_pixel(svga, bpp), setting);
	flags = ramdac_vga_halt();
	vga_io_wseq(SR_VCLK3_NUMERATOR, setting[0]);
	vga_io_wseq(SR_VCLK3_DENOMINATOR, setting[1]);
	/* A BIOS may have run its text mode from the memory's clock. */
	vga_io_wseq(SR_MCLK, vga_io_rseq(SR_MCLK) & ~MCLK_AS_VCLK);
	vga_io_wseq(SR_MODE, MODE_PACKED | (bpp == 16 ? chip->mode_16 : 0) |
		    (svga->linear ? MODE_LINEAR : 0));
	vga_io_wseq(SR_DRAM, vga_io_rseq(SR_DRAM) | chip->dram);
	ramdac_vga_restart(flags);

	raster->clock = 3;
	ramdac_vga_program(&svga->vga, raster);
	vga_io_wgfx(GR_MODE, cirrus_has_16k_offsets(svga) ? OFFSET_IN_16K : 0);
	/* The bank's offset is added to linear addresses too. */
	cirrus_set_bank(svga, 0);
	cirrus_set_start_high(svga, 0);
}

const struct ramdac_svga_family ramdac_svga_cirrus = {
	.pci_vendor = PCI_VENDOR_ID_CIRRUS,
	.registers = {
		{ VGA_SEQ_I, SR_MODE }, { VGA_SEQ_I, SR_DRAM }, { VGA_SEQ_I, SR_VCLK3_NUMERATOR },
		{ VGA_SEQ_I, SR_VCLK3_DENOMINATOR }, { VGA_SEQ_I, SR_MCLK }, { VGA_GFX_I, GR_MODE },
		{ VGA_CRT_IC, CR_DISPLAY }, { VGA_CRT_IC, CR_OVERLAY },
	},
	.identify = cirrus_identify,
	.unlock = cirrus_unlock,
	.nearest_khz = cirrus_nearest_khz,
	.program = cirrus_program,
	.set_bank = cirrus_set_bank,
	.set_start_high = cirrus_set_start_high,
};

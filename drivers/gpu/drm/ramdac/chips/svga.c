// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DACs of SVGA cards: VGA's palette, and in most of them direct colour
 *
 * The board selects direct colour, because that goes together with its clock and its counters.
 * Sync and pedestal are fixed by the card.
 */

#include <linux/bitfield.h>

#include "ramdac_chips.h"
#include "ramdac_palette.h"

/* In &ramdac_chip.flags: the fastest pixel rate at each depth, or 0 if the DAC lacks that */
#define MHZ_16		GENMASK(7, 0)
#define MHZ_24		GENMASK(15, 8)
#define MHZ_32		GENMASK(23, 16)
#define RGB555		BIT(24)

static bool svga_get_format(const struct ramdac_chip *chip, struct ramdac_format *format)
{
	unsigned int mhz = format->bpp == 16 ? FIELD_GET(MHZ_16, chip->flags) :
			   format->bpp == 24 ? FIELD_GET(MHZ_24, chip->flags) :
			   format->bpp == 32 ? FIELD_GET(MHZ_32, chip->flags) : 0;

	if (!mhz)
		return false;

	format->wiring = DRM_RAMDAC_WIRING_DIRECT;
	format->bits = format->bpp == 16 ? 5 : 8;
	format->wide_green = format->bpp == 16 && !(chip->flags & RGB555);
	format->entries = 0;
	/* A mode's clock may be a little fast. */
	format->max_clock_khz = mhz * 1005;

	return true;
}

static const struct ramdac_chip_ops svga_ops = {
	RAMDAC_PALETTE_OPS,
	.get_format = svga_get_format,
};

#define SVGA_DAC(_compatible, _bits, _mhz_8, _mhz_16, _mhz_24, _mhz_32, _flags) {	\
	.compatible = (_compatible),							\
	.ops = &svga_ops,								\
	.flags = (_mhz_16) | (_mhz_24) << 8 | (_mhz_32) << 16 | (_flags),		\
	.caps = {									\
		.wiring = DRM_RAMDAC_WIRING_INDEXED,					\
		.max_clock_khz = (_mhz_8) * 1005,					\
		.bits = (_bits),							\
		.entries = 256,								\
	},										\
}

const struct ramdac_chip ramdac_svga_chips[] = {
	/* These tell nothing of themselves. They take whatever clock their card gives them. */
	SVGA_DAC("ramdac,vga-6bit", 6, 1000, 0, 0, 0, 0),
	SVGA_DAC("ramdac,vga-8bit", 8, 1000, 0, 0, 0, 0),
	/* Some Sierra parts have RGB565, but no read tells them from those that ignore its bit. */
	SVGA_DAC("sierra,sc1148x", 6, 80, 40, 0, 0, RGB555),
	SVGA_DAC("cirrus,gd5420", 6, 50, 0, 0, 0, 0),
	SVGA_DAC("cirrus,gd5422", 6, 80, 40, 26, 0, 0),
	SVGA_DAC("cirrus,gd5424", 6, 80, 40, 26, 0, 0),
	SVGA_DAC("cirrus,gd5426", 6, 80, 45, 26, 0, 0),
	SVGA_DAC("cirrus,gd5428", 6, 80, 45, 26, 0, 0),
	SVGA_DAC("cirrus,gd5429", 6, 85, 50, 28, 0, 0),
	SVGA_DAC("cirrus,gd5430", 6, 85, 50, 28, 0, 0),
	SVGA_DAC("cirrus,gd5434", 6, 108, 42, 28, 0, 0),
	SVGA_DAC("cirrus,gd5436", 6, 135, 85, 85, 0, 0),
	SVGA_DAC("cirrus,gd5446", 6, 135, 85, 85, 0, 0),
	SVGA_DAC("s3,trio32", 6, 135, 80, 0, 0, 0),
	SVGA_DAC("s3,trio64", 6, 135, 80, 0, 50, 0),
	SVGA_DAC("s3,virge", 6, 135, 80, 0, 50, 0),
	{ }
};

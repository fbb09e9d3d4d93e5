// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DACs of SVGA cards: VGA's palette, and in most of them a hidden command register that
 * selects HiColor. Their sync and pedestal are fixed by the card.
 */

#include <linux/bitfield.h>

#include "ramdac_chips.h"
#include "ramdac_palette.h"

/* So many reads of the mask in a row send the next access to the command register. */
#define UNLOCK_READS		4

#define COMMAND_HICOLOR		BIT(7)
#define COMMAND_EXTENDED	BIT(6)
#define COMMAND_TWO_CLOCKS	BIT(5)
#define COMMAND_CIRRUS_565	BIT(0)

/* Some Sierra parts have RGB565 too, but no read tells them from those that ignore its bit. */
#define SIERRA_555		(COMMAND_HICOLOR | COMMAND_TWO_CLOCKS)
#define CIRRUS_565		(COMMAND_HICOLOR | COMMAND_EXTENDED | COMMAND_CIRRUS_565)
#define CIRRUS_565_TWO_CLOCKS	(CIRRUS_565 | COMMAND_TWO_CLOCKS)

/* In &ramdac_chip.flags: the command for HiColor, and its fastest pixel rate */
#define HICOLOR_COMMAND		GENMASK(7, 0)
#define HICOLOR_MHZ		GENMASK(15, 8)

static bool svga_get_format(const struct ramdac_chip *chip, struct ramdac_format *format)
{
	if (format->bpp != 16)
		return false;

	format->wiring = DRM_RAMDAC_WIRING_DIRECT;
	format->bits = 5;
	format->wide_green = chip->flags & COMMAND_EXTENDED;
	format->entries = 0;
	format->max_clock_khz = FIELD_GET(HICOLOR_MHZ, chip->flags) * 1000;

	return true;
}

static u16 svga_command(const struct ramdac_chip *chip, const u8 *signals,
			const struct ramdac_format *format)
{
	return format->entries ? 0 : FIELD_GET(HICOLOR_COMMAND, chip->flags);
}

/* An access to any other register starts the count again, and hides the command register. */
static int svga_write_command(const struct ramdac_port *port, u16 command)
{
	u8 ignored;
	int i, ret;

	ret = ramdac_port_read(port, PALETTE_WRITE_ADDRESS, &ignored, PALETTE_ACCESS_CLOCKS);
	for (i = 0; i < UNLOCK_READS && !ret; i++)
		ret = ramdac_port_read(port, PALETTE_MASK, &ignored, PALETTE_ACCESS_CLOCKS);

	return ret ?: ramdac_palette_write_mask(port, command) ?:
	       ramdac_port_read(port, PALETTE_WRITE_ADDRESS, &ignored, PALETTE_ACCESS_CLOCKS);
}

static const struct ramdac_chip_ops svga_palette_ops = {
	RAMDAC_PALETTE_OPS,
};

static const struct ramdac_chip_ops svga_hicolor_ops = {
	RAMDAC_PALETTE_OPS,
	.get_format = svga_get_format,
	.command = svga_command,
	.write_command = svga_write_command,
};

#define SVGA_DAC(_compatible, _ops, _bits, _mhz, _flags) {	\
	.compatible = (_compatible),				\
	.ops = (_ops),						\
	.flags = (_flags),					\
	.caps = {						\
		.wiring = DRM_RAMDAC_WIRING_INDEXED,		\
		.max_clock_khz = (_mhz) * 1000,			\
		.bits = (_bits),				\
		.entries = 256,					\
	},							\
}

#define PALETTE(_compatible, _bits, _mhz) \
	SVGA_DAC(_compatible, &svga_palette_ops, _bits, _mhz, 0)
#define HICOLOR(_compatible, _mhz, _hicolor_mhz, _command) \
	SVGA_DAC(_compatible, &svga_hicolor_ops, 6, _mhz, (_hicolor_mhz) << 8 | (_command))

const struct ramdac_chip ramdac_svga_chips[] = {
	/* These tell nothing of themselves. They take whatever clock their card gives them. */
	PALETTE("ramdac,vga-6bit", 6, 1000),
	PALETTE("ramdac,vga-8bit", 8, 1000),
	HICOLOR("sierra,sc1148x", 80, 40, SIERRA_555),
	PALETTE("cirrus,gd5420", 6, 65),
	HICOLOR("cirrus,gd5422", 80, 40, CIRRUS_565_TWO_CLOCKS),
	HICOLOR("cirrus,gd5424", 80, 40, CIRRUS_565_TWO_CLOCKS),
	HICOLOR("cirrus,gd5426", 80, 40, CIRRUS_565),
	HICOLOR("cirrus,gd5428", 80, 40, CIRRUS_565),
	HICOLOR("cirrus,gd5429", 85, 40, CIRRUS_565),
	HICOLOR("cirrus,gd5430", 85, 50, CIRRUS_565),
	HICOLOR("cirrus,gd5434", 85, 40, CIRRUS_565_TWO_CLOCKS),
	HICOLOR("cirrus,gd5436", 85, 85, CIRRUS_565),
	HICOLOR("cirrus,gd5446", 85, 85, CIRRUS_565),
	{ }
};

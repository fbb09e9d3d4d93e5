// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brooktree Bt477 and Bt478: a 256 x 24 table with VGA's registers. The Bt477 takes its width,
 * sync and pedestal from a command register, and the Bt478 from pins. The overlay is not used.
 */

#include <linux/bitfield.h>

#include "ramdac_chips.h"
#include "ramdac_palette.h"

/* By RS2:RS0 */
#define BT477_COMMAND		6
#define  COMMAND_8_BITS		BIT(1)
#define  COMMAND_SYNC		GENMASK(4, 2)	/* blue, green, red */
#define  COMMAND_SETUP		BIT(5)
#define  COMMAND_RESERVED_ONE	BIT(6)
#define  COMMAND_DEFINED	GENMASK(5, 0)

static u16 bt477_command(const struct ramdac_chip *chip, const u8 *signals,
			 const struct ramdac_format *format)
{
	return COMMAND_RESERVED_ONE | COMMAND_8_BITS |
	       FIELD_PREP(COMMAND_SYNC, signals[RAMDAC_SYNC]) |
	       (signals[RAMDAC_PEDESTAL] == DRM_RAMDAC_PEDESTAL_7_5_IRE ? COMMAND_SETUP : 0);
}

static int bt477_write_command(const struct ramdac_port *port, u16 command)
{
	return ramdac_port_write(port, BT477_COMMAND, command, PALETTE_ACCESS_CLOCKS);
}

static int bt477_check_command(const struct ramdac_port *port, u16 command,
			       struct ramdac_check *check)
{
	u8 held;
	int ret = ramdac_port_read(port, BT477_COMMAND, &held, PALETTE_ACCESS_CLOCKS);

	check->failed |= (held & COMMAND_DEFINED) != (command & COMMAND_DEFINED);

	return ret;
}

static u32 bt478_pins(const struct ramdac_chip *chip, const u8 *signals)
{
	return (signals[RAMDAC_SYNC] ? RAMDAC_PIN_SYNC_GATE : 0) |
	       (signals[RAMDAC_PEDESTAL] == DRM_RAMDAC_PEDESTAL_7_5_IRE ? RAMDAC_PIN_SETUP : 0);
}

static const struct ramdac_chip_ops bt477_ops = {
	.command = bt477_command,
	.write_command = bt477_write_command,
	.check_command = bt477_check_command,
	RAMDAC_PALETTE_OPS,
};

static const struct ramdac_chip_ops bt478_ops = {
	.active_pins = bt478_pins,
	RAMDAC_PALETTE_OPS,
};

#define BT47X_CAPS(_sync, _register_signals) {					\
	.wiring = DRM_RAMDAC_WIRING_INDEXED,					\
	.max_clock_khz = 35000,							\
	.bits = 8,								\
	.entries = 256,								\
	.signals = {								\
		[RAMDAC_SYNC] = (_sync),					\
		[RAMDAC_PEDESTAL] = BIT(DRM_RAMDAC_PEDESTAL_0_IRE) |		\
				    BIT(DRM_RAMDAC_PEDESTAL_7_5_IRE),		\
	},									\
	.register_signals = (_register_signals),				\
	.recovery_clocks = PALETTE_CAUTIOUS_CLOCKS,				\
}

const struct ramdac_chip ramdac_bt47x_chips[] = {
	{
		.compatible = "brooktree,bt477",
		.ops = &bt477_ops,
		.top_clock_khz = 80000,
		.caps = BT47X_CAPS(RAMDAC_SYNC_ANY, BIT(RAMDAC_SYNC) | BIT(RAMDAC_PEDESTAL)),
	},
	{
		.compatible = "brooktree,bt478",
		.ops = &bt478_ops,
		.other_bits = BIT(6) | BIT(8),
		.top_clock_khz = 80000,
		.caps = BT47X_CAPS(BIT(DRM_RAMDAC_SYNC_NONE) | BIT(DRM_RAMDAC_SYNC_ALL), 0),
	},
	{ }
};

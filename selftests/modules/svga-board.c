// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board with a pitch of its own and several depths for each timing. It brings its own
 * chip, whose command register selects the sync channels, the width and RGB565.
 */

#include "fake_board.h"

static const struct ramdac_board_mode modes[] = {
	{ { MODE_640 }, 8 },
	{ { MODE_640 }, 16, 1536 },
	{ { MODE_640 }, 4, 384 },
	{ { MODE_800 }, 8 },
	/* This is too fast for the chip at this depth. */
	{ { MODE_800 }, 16, 1600 },
};

static bool chip_get_format(const struct ramdac_chip *chip, struct ramdac_format *format)
{
	if (format->bpp == 8) {
		format->bits = 8;
	} else if (format->bpp == 16) {
		format->wiring = DRM_RAMDAC_WIRING_DIRECT;
		format->bits = 5;
		format->wide_green = true;
		format->entries = 0;
		format->max_clock_khz /= 2;
	}

	return format->bpp == 8 || format->bpp == 16;
}

static u16 chip_command(const struct ramdac_chip *chip, const u8 *signals,
			const struct ramdac_format *format)
{
	return signals[RAMDAC_SYNC] << FAKE_COMMAND_SYNC_SHIFT |
	       (format->bits == 8 ? FAKE_COMMAND_8_BITS : 0) |
	       (format->entries ? 0 : FAKE_COMMAND_RGB565);
}

static int chip_write_command(const struct ramdac_port *port, u16 command)
{
	return regmap_write(port->regmap, COMMAND, command);
}

static int chip_write_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			    unsigned int channels, bool follows)
{
	return (follows ? 0 : regmap_write(port->regmap, WRITE_ADDRESS, index)) ?:
	       regmap_write(port->regmap, DATA, rgb[0]) ?:
	       regmap_write(port->regmap, DATA, rgb[1]) ?: regmap_write(port->regmap, DATA, rgb[2]);
}

static int chip_write_mask(const struct ramdac_port *port, u8 mask)
{
	return regmap_write(port->regmap, MASK, mask);
}

static const struct ramdac_chip_ops chip_ops = {
	.get_format = chip_get_format,
	.command = chip_command,
	.write_command = chip_write_command,
	.write_entry = chip_write_entry,
	.write_mask = chip_write_mask,
};

static const struct ramdac_chip chip = {
	.compatible = "test,hicolor",
	.ops = &chip_ops,
	.caps = {
		.wiring = DRM_RAMDAC_WIRING_INDEXED,
		.max_clock_khz = 66000,
		.bits = 6,
		.entries = 256,
		.signals[RAMDAC_SYNC] = RAMDAC_SYNC_ANY,
		.register_signals = BIT(RAMDAC_SYNC),
	},
};

static int svga_set_start(void *ctx, u32 offset)
{
	card->start = offset;
	return 0;
}

static int fake_probe(struct platform_device *pdev)
{
	struct ramdac_board board = {
		.ops = {
			.write_memory = fake_write_memory,
			.set_mode = fake_set_mode,
			.run = fake_run,
			.set_start = svga_set_start,
		},
		.chip = &chip,
		.memory_size[RAMDAC_MEMORY_PICTURE] = FAKE_MEMORY_SIZE,
		.pitch = 1000,
		.modes = modes,
		.num_modes = ARRAY_SIZE(modes),
		.wraps_at_end = true,
	};

	return fake_register(&pdev->dev, &board);
}

MODULE_DESCRIPTION("A test board with several depths, and a chip with a command register");

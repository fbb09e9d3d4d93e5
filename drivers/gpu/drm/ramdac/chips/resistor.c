// SPDX-License-Identifier: GPL-2.0-only
/*
 * Three resistor ladders, driven straight from the pixels. The node gives their width.
 */

#include "ramdac_chips.h"

/* A card may leave the upper bits of a pixel unconnected, so any depth that is enough will do. */
static bool resistor_get_format(const struct ramdac_chip *chip, struct ramdac_format *format)
{
	return format->bpp >= RAMDAC_NUM_CHANNELS * format->bits;
}

static const struct ramdac_chip_ops resistor_ops = {
	.get_format = resistor_get_format,
};

const struct ramdac_chip ramdac_resistor_chips[] = {
	{
		.compatible = "ramdac,resistor",
		.ops = &resistor_ops,
		.other_bits = GENMASK(8, 1),
		.top_clock_khz = 200000,
		.caps = {
			.wiring = DRM_RAMDAC_WIRING_DIRECT,
			.max_clock_khz = 50000,
			.signals = {
				[RAMDAC_SYNC] = BIT(DRM_RAMDAC_SYNC_NONE),
				[RAMDAC_PEDESTAL] = BIT(DRM_RAMDAC_PEDESTAL_0_IRE),
			},
		},
	},
	{ }
};

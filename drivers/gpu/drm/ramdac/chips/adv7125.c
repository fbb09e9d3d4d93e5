// SPDX-License-Identifier: GPL-2.0-only
/*
 * Analog Devices ADV7125: three 8-bit DACs without RAM, and a sync current on green
 */

#include "ramdac_chips.h"

static u32 adv7125_pins(const struct ramdac_chip *chip, const u8 *signals)
{
	return signals[RAMDAC_SYNC] ? RAMDAC_PIN_SYNC_GATE : 0;
}

static const struct ramdac_chip_ops adv7125_ops = {
	.active_pins = adv7125_pins,
};

const struct ramdac_chip ramdac_adv7125_chips[] = {
	{
		.compatible = "adi,adv7125",
		.ops = &adv7125_ops,
		.top_clock_khz = 330000,
		.caps = {
			.wiring = DRM_RAMDAC_WIRING_DIRECT,
			.max_clock_khz = 50000,
			.bits = 8,
			.signals = {
				[RAMDAC_SYNC] = BIT(DRM_RAMDAC_SYNC_NONE) |
						BIT(DRM_RAMDAC_SYNC_GREEN),
				[RAMDAC_PEDESTAL] = BIT(DRM_RAMDAC_PEDESTAL_0_IRE),
			},
		},
	},
	{ }
};

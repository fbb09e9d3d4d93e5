// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hitachi HD153109: a 256 x 18 colour look-up table (CLT) with VGA's registers
 */

#include "ramdac_chips.h"
#include "ramdac_palette.h"

/* The board ignores a pin that its part lacks. */
static u32 hd153109_pins(const struct ramdac_chip *chip, const u8 *signals)
{
	u32 pins = 0;

	if (signals[RAMDAC_SYNC])
		pins |= RAMDAC_PIN_SYNC_GATE | RAMDAC_PIN_SSEL;
	if (signals[RAMDAC_PEDESTAL] == DRM_RAMDAC_PEDESTAL_0_IRE)
		pins |= RAMDAC_PIN_BSEL;
	/* Table 4 prohibits one without the other. */
	if (signals[RAMDAC_OUTPUT] != DRM_RAMDAC_OUTPUT_ANALOG)
		pins |= RAMDAC_PIN_OSL1 | RAMDAC_PIN_OSL2;
	if (signals[RAMDAC_OUTPUT] != DRM_RAMDAC_OUTPUT_DIGITAL)
		pins |= RAMDAC_PIN_PS;

	return pins;
}

static unsigned int hd153109_powered_channels(const u8 *signals)
{
	if (signals[RAMDAC_OUTPUT] == DRM_RAMDAC_OUTPUT_DIGITAL)
		return BIT(RAMDAC_GREEN);

	return RAMDAC_ALL_CHANNELS;
}

static const struct ramdac_chip_ops hd153109_ops = {
	.active_pins = hd153109_pins,
	.powered_channels = hd153109_powered_channels,
	RAMDAC_PALETTE_OPS,
};

#define HD_WITHOUT_PS	(BIT(DRM_RAMDAC_OUTPUT_ANALOG) | BIT(DRM_RAMDAC_OUTPUT_BOTH))
#define HD_WITH_PS	(HD_WITHOUT_PS | BIT(DRM_RAMDAC_OUTPUT_DIGITAL))

#define HD153109(_suffix, _max_clock_khz, _outputs) {					\
	.compatible = "hit,hd153109" _suffix,						\
	.ops = &hd153109_ops,								\
	.caps = {									\
		.wiring = DRM_RAMDAC_WIRING_INDEXED,					\
		.max_clock_khz = (_max_clock_khz),					\
		.bits = 6,								\
		.entries = 256,								\
		.signals = {								\
			[RAMDAC_SYNC] = BIT(DRM_RAMDAC_SYNC_NONE) |			\
					BIT(DRM_RAMDAC_SYNC_ALL),			\
			[RAMDAC_PEDESTAL] = BIT(DRM_RAMDAC_PEDESTAL_0_IRE) |		\
					    BIT(DRM_RAMDAC_PEDESTAL_7_5_IRE),		\
			[RAMDAC_OUTPUT] = (_outputs),					\
		},									\
	},										\
}

const struct ramdac_chip ramdac_hd153109_chips[] = {
	HD153109("cp",    50000, HD_WITHOUT_PS),
	HD153109("cp-65", 65000, HD_WITHOUT_PS),
	HD153109("fs",    50000, HD_WITH_PS),
	HD153109("fs-65", 65000, HD_WITH_PS),
	HD153109("ma",    50000, HD_WITH_PS),
	HD153109("ma-65", 65000, HD_WITH_PS),
	{ }
};

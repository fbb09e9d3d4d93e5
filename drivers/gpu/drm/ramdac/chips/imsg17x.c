// SPDX-License-Identifier: GPL-2.0-only
/*
 * Inmos IMS G171 and G176, Analog Devices ADV476 and Brooktree Bt476: a 256 x 18 table with
 * VGA's registers, and neither sync nor a pedestal
 */

#include "ramdac_chips.h"
#include "ramdac_palette.h"

static const struct ramdac_chip_ops imsg17x_ops = {
	RAMDAC_PALETTE_OPS,
};

#define IMSG17X(_compatible, _top_clock_khz) {						\
	.compatible = (_compatible),							\
	.ops = &imsg17x_ops,								\
	.top_clock_khz = (_top_clock_khz),						\
	.caps = {									\
		.wiring = DRM_RAMDAC_WIRING_INDEXED,					\
		.max_clock_khz = 35000,							\
		.bits = 6,								\
		.entries = 256,								\
		.signals = {								\
			[RAMDAC_SYNC] = BIT(DRM_RAMDAC_SYNC_NONE),			\
			[RAMDAC_PEDESTAL] = BIT(DRM_RAMDAC_PEDESTAL_0_IRE),		\
		},									\
		.recovery_clocks = PALETTE_CAUTIOUS_CLOCKS,				\
	},										\
}

const struct ramdac_chip ramdac_imsg17x_chips[] = {
	IMSG17X("inmos,imsg171",   50000),
	IMSG17X("inmos,imsg176",   66000),
	IMSG17X("adi,adv476",      66000),
	IMSG17X("brooktree,bt476", 80000),
	{ }
};

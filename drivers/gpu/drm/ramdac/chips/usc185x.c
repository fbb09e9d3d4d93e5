// SPDX-License-Identifier: GPL-2.0-only
/*
 * Universal USC1850 and USC1852: one 8-bit DAC without RAM. A colour card has three.
 */

#include <linux/array_size.h>
#include <linux/device.h>
#include <linux/math.h>
#include <linux/property.h>

#include "ramdac_chips.h"

/* The part has SADJ, CADJ and BADJ. */
#define USC_TRIMS		BIT(0)

#define USC_7_5_IRE_LSB		21
#define USC_10_IRE_LSB		28
#define USC_SYNC_LSB		112

/* Return the standard pedestal within one LSB of @blank_lsb, as a set that may be empty. */
static u8 usc185x_pedestal(int blank_lsb)
{
	static const int standard_lsb[] = {
		[DRM_RAMDAC_PEDESTAL_0_IRE] = 0,
		[DRM_RAMDAC_PEDESTAL_7_5_IRE] = USC_7_5_IRE_LSB,
		[DRM_RAMDAC_PEDESTAL_10_IRE] = USC_10_IRE_LSB,
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(standard_lsb); i++)
		if (abs(blank_lsb - standard_lsb[i]) <= 1)
			return BIT(i);

	return 0;
}

/* Return one current source's strength after its trim, or an error. */
static int usc185x_current(const struct ramdac_chip *chip, struct device *dev,
			   const struct fwnode_handle *node, const char *name, int nominal_lsb)
{
	s32 trim_lsb;

	if (!fwnode_property_present(node, name))
		return nominal_lsb;

	if (!(chip->flags & USC_TRIMS))
		return dev_err_probe(dev, -EINVAL, "%s: this part has no trim pins\n", name);
	if (fwnode_property_read_u32(node, name, (u32 *)&trim_lsb) ||
	    trim_lsb < -nominal_lsb || trim_lsb > nominal_lsb)
		return dev_err_probe(dev, -EINVAL, "%s: must be from -%d to %d\n", name,
				     nominal_lsb, nominal_lsb);

	return nominal_lsb + trim_lsb;
}

static int usc185x_configure(const struct ramdac_chip *chip, struct device *dev,
			     const struct fwnode_handle *node, struct ramdac_caps *caps)
{
	int sync = usc185x_current(chip, dev, node, "usc,sync-trim-lsb", USC_SYNC_LSB);
	int blank = usc185x_current(chip, dev, node, "usc,blank-trim-lsb", USC_7_5_IRE_LSB);
	int bright = usc185x_current(chip, dev, node, "usc,bright-trim-lsb", USC_10_IRE_LSB);

	if (sync < 0 || blank < 0 || bright < 0)
		return -EINVAL;

	if (!sync)
		caps->signals[RAMDAC_SYNC] = BIT(DRM_RAMDAC_SYNC_NONE);
	if (!bright)
		caps->signals[RAMDAC_BRIGHT] = 0;
	caps->signals[RAMDAC_PEDESTAL] = usc185x_pedestal(blank);
	caps->inverted = fwnode_property_read_bool(node, "usc,invert");

	return 0;
}

/* The white pin is called SET on this chip. */
static u32 usc185x_pins(const struct ramdac_chip *chip, const u8 *signals)
{
	return RAMDAC_PIN_SYNC_GATES(signals[RAMDAC_SYNC]) |
	       (signals[RAMDAC_BRIGHT] ? RAMDAC_PIN_BRIGHT : 0) |
	       (signals[RAMDAC_REFERENCE_WHITE] ? RAMDAC_PIN_WHITE : 0) |
	       (signals[RAMDAC_CLEAR] ? RAMDAC_PIN_CLEAR : 0);
}

static const struct ramdac_chip_ops usc185x_ops = {
	.configure = usc185x_configure,
	.active_pins = usc185x_pins,
};

#define USC185X(_name, _flags) {							\
	.compatible = "usc," _name,							\
	.ops = &usc185x_ops,								\
	.other_wirings = BIT(DRM_RAMDAC_WIRING_MONO),					\
	.flags = (_flags),								\
	.caps = {									\
		.wiring = DRM_RAMDAC_WIRING_DIRECT,					\
		.max_clock_khz = 85000,							\
		.bits = 8,								\
		.signals = {								\
			[RAMDAC_SYNC] = RAMDAC_SYNC_ANY,				\
			[RAMDAC_BRIGHT] = RAMDAC_OFF_OR_ON,				\
			[RAMDAC_REFERENCE_WHITE] = RAMDAC_OFF_OR_ON,			\
			[RAMDAC_CLEAR] = RAMDAC_OFF_OR_ON,				\
		},									\
	},										\
}

const struct ramdac_chip ramdac_usc185x_chips[] = {
	USC185X("usc1850", USC_TRIMS),
	USC185X("usc1852", 0),
	{ }
};

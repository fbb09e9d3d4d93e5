// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding out which chip a card has, and how it is wired
 */

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/property.h>

#include <drm/drm_property.h>

#include "chips/ramdac_chips.h"
#include "ramdac_drv.h"

static int pixel_mask = -1;

static int ramdac_pixel_mask_set(const char *text, const struct kernel_param *kp)
{
	return param_set_uint_minmax(text, kp, 0, DRM_RAMDAC_PIXEL_MASK_ALL);
}

static const struct kernel_param_ops ramdac_pixel_mask_ops = {
	.set = ramdac_pixel_mask_set,
	.get = param_get_int,
};

module_param_cb(pixel_mask, &ramdac_pixel_mask_ops, &pixel_mask, 0444);
MODULE_PARM_DESC(pixel_mask, "Pixel mask at start-up: 0 to 255");

static const char * const ramdac_wirings[] = {
	[DRM_RAMDAC_WIRING_INDEXED] = "indexed",
	[DRM_RAMDAC_WIRING_DIRECT] = "direct",
	[DRM_RAMDAC_WIRING_MONO] = "mono",
};

static int ramdac_configure_chip(struct ramdac_device *rdev)
{
	const struct fwnode_handle *node = rdev->board.dac_node;
	const struct ramdac_chip *chip = ramdac_chip_match(node);
	struct ramdac_caps *caps = &rdev->dac.caps;
	struct device *dev = rdev->drm.dev;
	int wiring;

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	if (!chip)
		return dev_err_probe(dev, -EINVAL, "compatible: the dac is no known chip\n");

	rdev->dac.chip = chip;
	rdev->dac.port = rdev->board.port;
	rdev->dac.checks = rdev->board.checks_chip;
	*caps = chip->caps;

	if (fwnode_property_present(node, "ramdac,wiring")) {
		wiring = fwnode_property_match_property_string(node, "ramdac,wiring",
							       ramdac_wirings,
							       ARRAY_SIZE(ramdac_wirings));
		if (wiring < 0 || !(BIT(wiring) & (BIT(caps->wiring) | chip->other_wirings)))
			return dev_err_probe(dev, -EINVAL, "ramdac,wiring: %s cannot be wired so\n",
					     chip->compatible);
		caps->wiring = wiring;
	}

	return chip->ops->configure ? chip->ops->configure(chip, dev, node, caps) : 0;
}

static int ramdac_configure_target(struct ramdac_device *rdev)
{
	const struct ramdac_caps *caps = &rdev->dac.caps;
	struct ramdac_target *target = &rdev->target;
	unsigned int bpp = rdev->board.bits_per_pixel;
	bool indexed = caps->wiring == DRM_RAMDAC_WIRING_INDEXED;

	target->wiring = caps->wiring;
	target->bits = caps->bits;
	target->entries = caps->entries;
	target->has_mask = rdev->dac.chip->ops->write_mask && !rdev->board.lacks_mask;
	target->inverted = caps->inverted;

	if (indexed)
		target->bpp = ilog2(caps->entries);
	else if (caps->wiring == DRM_RAMDAC_WIRING_DIRECT)
		target->bpp = roundup_pow_of_two(RAMDAC_NUM_CHANNELS * caps->bits);
	else
		target->bpp = caps->bits;

	/* An index can be narrower than the table's address, or have bits to spare. */
	if (indexed && (bpp == 4 || bpp == 8)) {
		target->bpp = bpp;
		target->entries = min(caps->entries, 1U << bpp);
	} else if (bpp && bpp != target->bpp) {
		return dev_err_probe(rdev->drm.dev, -EINVAL,
				     "ramdac,bits-per-pixel: %s in %s wiring cannot take %u\n",
				     rdev->dac.chip->compatible, ramdac_wirings[caps->wiring], bpp);
	}

	rdev->has_c8 = !target->entries || target->entries == DRM_RAMDAC_LUT_SIZE;
	return 0;
}

static int ramdac_configure_mask(struct ramdac_device *rdev)
{
	const struct fwnode_handle *node = rdev->board.dac_node;
	u32 mask = DRM_RAMDAC_PIXEL_MASK_ALL;

	if (fwnode_property_present(node, "ramdac,pixel-mask") &&
	    (fwnode_property_read_u32(node, "ramdac,pixel-mask", &mask) ||
	     mask > DRM_RAMDAC_PIXEL_MASK_ALL))
		return dev_err_probe(rdev->drm.dev, -EINVAL,
				     "ramdac,pixel-mask: must be from 0 to 255\n");

	rdev->startup_mask = pixel_mask < 0 ? mask : pixel_mask;
	return 0;
}

/* Logs the cause of any error. */
int ramdac_configure(struct ramdac_device *rdev)
{
	struct device *dev = rdev->drm.dev;
	int ret;

	ret = ramdac_configure_chip(rdev) ?: ramdac_configure_target(rdev) ?:
	      ramdac_configure_mask(rdev) ?: ramdac_signals_configure(rdev) ?:
	      ramdac_mode_copy_list(rdev);
	if (ret)
		return ret;

	if (ramdac_has_overlay(rdev) && !rdev->dac.caps.overlay)
		return dev_err_probe(dev, -EINVAL, "reg-names: %s has no overlay inputs\n",
				     rdev->dac.chip->compatible);

	if (rdev->dac.caps.shared_address && rdev->target.entries && !rdev->board.has_status)
		dev_notice(dev, "no retrace status: changing colours will speckle the picture\n");

	return 0;
}

static int ramdac_attach_fact(struct ramdac_device *rdev, struct drm_property *property, u64 value)
{
	if (!property)
		return -ENOMEM;

	drm_object_attach_property(&rdev->crtc.base, property, value);
	return 0;
}

static int ramdac_attach_name(struct ramdac_device *rdev, const char *property, int value,
			      const char *name)
{
	const struct drm_prop_enum_list only = { value, name };

	return ramdac_attach_fact(rdev, drm_property_create_enum(&rdev->drm,
								 DRM_MODE_PROP_IMMUTABLE,
								 property, &only, 1), value);
}

/* Tell userspace what was found. */
int ramdac_attach_chip_properties(struct ramdac_device *rdev)
{
	const struct ramdac_target *target = &rdev->target;
	struct drm_property *bits;

	bits = drm_property_create_range(&rdev->drm, DRM_MODE_PROP_IMMUTABLE,
					 DRM_RAMDAC_PROP_DAC_BITS, target->bits, target->bits);

	return ramdac_attach_name(rdev, DRM_RAMDAC_PROP_CHIP, 0,
				  strchr(rdev->dac.chip->compatible, ',') + 1) ?:
	       ramdac_attach_name(rdev, DRM_RAMDAC_PROP_WIRING, target->wiring,
				  ramdac_wirings[target->wiring]) ?:
	       ramdac_attach_fact(rdev, bits, target->bits);
}

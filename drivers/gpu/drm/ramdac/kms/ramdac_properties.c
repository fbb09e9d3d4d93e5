// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's own properties, as defined in <uapi/drm/ramdac_drm.h>
 */

#include <drm/drm_property.h>

#include "ramdac_objects.h"

static int ramdac_attach(struct drm_mode_object *object, struct drm_property *property, u64 value)
{
	if (!property)
		return -ENOMEM;

	drm_object_attach_property(object, property, value);
	return 0;
}

/* DRM has no string property, so a name is an immutable enum with a single value. */
static int ramdac_attach_name(struct drm_crtc *crtc, const char *property, int value,
			      const char *name)
{
	const struct drm_prop_enum_list only = { value, name };

	return ramdac_attach(&crtc->base, drm_property_create_enum(crtc->dev,
								   DRM_MODE_PROP_IMMUTABLE,
								   property, &only, 1), value);
}

int ramdac_attach_crtc_properties(struct ramdac_device *rdev)
{
	const struct ramdac_card *card = rdev->card;
	const char *compatible = card->board.chip->compatible, *comma = strchr(compatible, ',');
	const struct ramdac_format *format = card->format;
	struct drm_crtc *crtc = &rdev->crtc;
	struct drm_property *bits;

	rdev->mask_property = drm_property_create_range(&rdev->drm, 0, DRM_RAMDAC_PROP_PIXEL_MASK,
							0, DRM_RAMDAC_PIXEL_MASK_ALL);
	bits = drm_property_create_range(&rdev->drm, DRM_MODE_PROP_IMMUTABLE,
					 DRM_RAMDAC_PROP_DAC_BITS, format->bits, format->bits);

	return ramdac_attach(&crtc->base, rdev->mask_property, card->startup_mask) ?:
	       ramdac_attach_name(crtc, DRM_RAMDAC_PROP_CHIP, 0, comma ? comma + 1 : compatible) ?:
	       ramdac_attach_name(crtc, DRM_RAMDAC_PROP_WIRING, format->wiring,
				  ramdac_wiring_names[format->wiring]) ?:
	       ramdac_attach(&crtc->base, bits, format->bits);
}

/* The property offers only the values that the card can produce. */
static struct drm_property *ramdac_create_signal_property(struct ramdac_device *rdev, int signal)
{
	const struct ramdac_signal_info *info = &ramdac_signals[signal];
	unsigned long value, possible = rdev->card->caps.signals[signal];
	struct drm_prop_enum_list list[RAMDAC_MAX_SIGNAL_VALUES];
	int count = 0;

	if (info->is_flag)
		return drm_property_create_bool(&rdev->drm, 0, info->name);

	for_each_set_bit(value, &possible, RAMDAC_MAX_SIGNAL_VALUES)
		list[count++] = (struct drm_prop_enum_list) { value, info->values[value] };

	return drm_property_create_enum(&rdev->drm, 0, info->name, list, count);
}

int ramdac_attach_connector_properties(struct ramdac_device *rdev)
{
	int signal, ret;

	for (signal = 0; signal < RAMDAC_NUM_SIGNALS; signal++) {
		if (!ramdac_signals[signal].node_name || !rdev->card->caps.signals[signal])
			continue;

		rdev->signal_properties[signal] = ramdac_create_signal_property(rdev, signal);
		ret = ramdac_attach(&rdev->connector.base, rdev->signal_properties[signal],
				    rdev->card->startup_signals[signal]);
		if (ret)
			return ret;
	}

	return 0;
}

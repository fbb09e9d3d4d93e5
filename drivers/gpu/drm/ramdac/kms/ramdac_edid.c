// SPDX-License-Identifier: GPL-2.0-only
/*
 * A monitor's modes and limits from its EDID
 */

#include <linux/units.h>

#include <drm/drm_drv.h>
#include <drm/drm_edid.h>

#include "ramdac_objects.h"

#define RANGE_OFFSET	255

/* DRM calls this only if the user has given it no EDID. */
static int ramdac_edid_read_block(void *context, u8 *buffer, unsigned int block, size_t len)
{
	struct ramdac_device *rdev = context;
	int idx, ret;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return -ENODEV;

	ret = ramdac_hw_read_edid(rdev->hw, block * EDID_LENGTH, buffer, len);
	drm_dev_exit(idx);
	if (ret && ret != -ENODATA)
		rdev->monitor_unread = true;

	return ret;
}

/* DRM keeps only the vertical range, and only from some EDIDs. */
static bool ramdac_edid_read_ranges(const struct edid *edid, struct ramdac_monitor *monitor)
{
	const struct detailed_timing *timing = edid->detailed_timings;
	const struct detailed_data_monitor_range *range;
	u32 min_khz, max_khz;
	u8 offsets;

	while (timing->pixel_clock || timing->data.other_data.type != EDID_DETAIL_MONITOR_RANGE)
		if (++timing == edid->detailed_timings + ARRAY_SIZE(edid->detailed_timings))
			return false;

	range = &timing->data.other_data.data.range;
	offsets = edid->revision >= 4 ? timing->data.other_data.pad2 : 0;
	min_khz = range->min_hfreq_khz + (offsets & BIT(2) ? RANGE_OFFSET : 0);
	max_khz = range->max_hfreq_khz + (offsets & BIT(3) ? RANGE_OFFSET : 0);
	if (!min_khz || !range->min_vfreq)
		return false;

	/* The rates are rounded to whole units, so that 60 Hz has to take 59.94 and 60.3. */
	monitor->line.min_hz = min_khz * HZ_PER_KHZ - HZ_PER_KHZ / 2;
	monitor->line.max_hz = max_khz * HZ_PER_KHZ + HZ_PER_KHZ / 2;
	monitor->field.min_hz = range->min_vfreq + (offsets & BIT(0) ? RANGE_OFFSET : 0) - 1;
	monitor->field.max_hz = range->max_vfreq + (offsets & BIT(1) ? RANGE_OFFSET : 0) + 1;
	monitor->max_clock_khz = range->pixel_clock_mhz * 10 * KHZ_PER_MHZ;
	return true;
}

/*
 * Give the connector its EDID and that EDID's modes, and put the limits in @monitor. They are
 * empty without an EDID. Returns the number of modes.
 */
int ramdac_edid_probe(struct drm_connector *connector, struct ramdac_monitor *monitor)
{
	const struct drm_edid *edid = drm_edid_read_custom(connector, ramdac_edid_read_block,
							   to_ramdac(connector->dev));
	const struct edid *raw = drm_edid_raw(edid);
	struct drm_display_mode *mode;
	int count;

	*monitor = (struct ramdac_monitor) {};
	drm_edid_connector_update(connector, edid);
	count = drm_edid_connector_add_modes(connector);
	if (raw && !ramdac_edid_read_ranges(raw, monitor))
		list_for_each_entry(mode, &connector->probed_modes, head)
			if (mode->htotal && mode->vtotal)
				ramdac_monitor_include_mode(monitor, mode);
	drm_edid_free(edid);

	return count;
}

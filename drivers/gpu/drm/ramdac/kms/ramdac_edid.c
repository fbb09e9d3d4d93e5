// SPDX-License-Identifier: GPL-2.0-only
/*
 * A monitor's modes and limits from its EDID
 */

#include <linux/math64.h>
#include <linux/slab.h>
#include <linux/units.h>

#include <drm/drm_drv.h>
#include <drm/drm_edid.h>

#include "ramdac_objects.h"

#define RANGE_OFFSET	255
#define NUM_DESCRIPTORS	4

/**
 * struct ramdac_edid_read - one attempt to read the monitor's own EDID
 * @rdev: the card
 * @tried: DRM has asked for a block, which it does only if it has no EDID from the user
 * @found: the monitor has a first block
 * @bad_version: that block is not of version 1. DRM drops it, but does not call it corrupt.
 * @error: the result for the last block
 */
struct ramdac_edid_read {
	struct ramdac_device *rdev;
	bool tried;
	bool found;
	bool bad_version;
	int error;
};

static int ramdac_edid_read_block(void *context, u8 *buffer, unsigned int block, size_t len)
{
	struct ramdac_edid_read *read = context;
	int idx;

	read->tried = true;
	read->error = -ENODEV;
	if (drm_dev_enter(&read->rdev->drm, &idx)) {
		read->error = ramdac_hw_read_edid(read->rdev->hw, block * EDID_LENGTH, buffer, len);
		drm_dev_exit(idx);
	}
	if (!read->error && !block) {
		read->found = true;
		read->bad_version = buffer[offsetof(struct edid, version)] != 1;
	}

	return read->error;
}

/*
 * Parse a range descriptor into @range, or return false if @timing is not a valid one. The driver
 * parses it because DRM keeps only the vertical range, and only from some EDIDs.
 */
static bool ramdac_edid_read_range(const struct edid *edid, const struct detailed_timing *timing,
				   struct ramdac_range *range)
{
	const struct detailed_data_monitor_range *data = &timing->data.other_data.data.range;
	u8 offsets = edid->revision >= 4 ? timing->data.other_data.pad2 : 0;
	u32 min_khz = data->min_hfreq_khz + (offsets & BIT(2) ? RANGE_OFFSET : 0);
	u32 max_khz = data->max_hfreq_khz + (offsets & BIT(3) ? RANGE_OFFSET : 0);

	if (timing->pixel_clock || timing->data.other_data.type != EDID_DETAIL_MONITOR_RANGE ||
	    !min_khz || !data->min_vfreq)
		return false;

	/* The rates are rounded to whole units, so that 60 Hz has to take 59.94 and 60.3. */
	range->line.min_hz = min_khz * HZ_PER_KHZ - HZ_PER_KHZ / 2;
	range->line.max_hz = max_khz * HZ_PER_KHZ + HZ_PER_KHZ / 2;
	range->field.min_hz = data->min_vfreq + (offsets & BIT(0) ? RANGE_OFFSET : 0) - 1;
	range->field.max_hz = data->max_vfreq + (offsets & BIT(1) ? RANGE_OFFSET : 0) + 1;
	range->max_clock_khz = data->pixel_clock_mhz * 10 * KHZ_PER_MHZ;
	return true;
}

/* Return whether @mode is within the ranges so far, at any clock that a board may give for it. */
static bool ramdac_edid_covers(const struct ramdac_monitor *monitor,
			       const struct drm_display_mode *mode)
{
	u64 hz = (u64)mode->clock * HZ_PER_KHZ, error_hz = div_u64(hz, RAMDAC_CLOCK_TOLERANCE);

	return monitor->num_ranges && !ramdac_monitor_check(monitor, mode, hz - error_hz, NULL) &&
	       !ramdac_monitor_check(monitor, mode, hz + error_hz, NULL);
}

/* The limits are the range descriptors, and a narrow range for each mode that is outside those. */
static int ramdac_edid_read_limits(struct drm_connector *connector, const struct edid *edid,
				   struct ramdac_monitor *monitor)
{
	size_t i, room = NUM_DESCRIPTORS + list_count_nodes(&connector->probed_modes);
	struct ramdac_range *ranges = kcalloc(room, sizeof(*ranges), GFP_KERNEL);
	struct drm_display_mode *mode;

	if (!ranges)
		return -ENOMEM;

	monitor->ranges = ranges;
	for (i = 0; i < NUM_DESCRIPTORS; i++)
		monitor->num_ranges += ramdac_edid_read_range(edid, &edid->detailed_timings[i],
							      &ranges[monitor->num_ranges]);

	list_for_each_entry(mode, &connector->probed_modes, head)
		if (!ramdac_edid_covers(monitor, mode))
			ranges[monitor->num_ranges++] = ramdac_range_of_mode(mode);

	return 0;
}

/* DRM passes on a timing whatever its values are, even totals that have wrapped round to 0. */
static void ramdac_edid_add_modes(struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next;

	drm_edid_connector_add_modes(connector);
	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (drm_mode_validate_driver(connector->dev, mode) != MODE_OK) {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}
}

/*
 * Work out from @read why DRM returned no EDID. Returns an error if the cause may be temporary.
 * Otherwise returns 0, and sets @fault if the monitor has an EDID that is corrupt.
 */
static int ramdac_edid_find_fault(struct drm_connector *connector,
				  const struct ramdac_edid_read *read, const char **fault)
{
	if (read->error && read->error != -ENODATA)
		return read->error;
	if (!read->tried || (!read->error && !read->bad_version && !connector->edid_corrupt))
		return -ENOMEM;

	if (read->found)
		*fault = "the monitor's EDID is corrupt";

	return 0;
}

/*
 * Give the connector its EDID and that EDID's modes, and fill in what @probed says of it. After
 * an error, nothing is known of the monitor, and @probed needs no freeing.
 */
int ramdac_edid_probe(struct drm_connector *connector, struct ramdac_probed_monitor *probed)
{
	struct ramdac_edid_read read = { to_ramdac(connector->dev) };
	const struct drm_edid *edid = drm_edid_read_custom(connector, ramdac_edid_read_block,
							   &read);
	int ret = drm_edid_connector_update(connector, edid);

	ramdac_edid_add_modes(connector);
	if (!edid)
		ret = ramdac_edid_find_fault(connector, &read, &probed->edid_fault);
	else if (!ret)
		ret = ramdac_edid_read_limits(connector, drm_edid_raw(edid), &probed->edid);
	drm_edid_free(edid);

	if (read.tried && ramdac_edid_firmware_is_given(connector))
		probed->edid_fault = "the EDID in drm.edid_firmware is missing or corrupt";

	return ret;
}

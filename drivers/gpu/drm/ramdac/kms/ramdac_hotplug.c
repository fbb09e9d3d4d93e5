// SPDX-License-Identifier: GPL-2.0-only
/*
 * Following the monitor, on a board that can tell when one is plugged in
 */

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "ramdac_kms.h"
#include "ramdac_objects.h"

/* After a bus error, the connector keeps the status that it had. */
enum drm_connector_status ramdac_hotplug_detect(struct drm_connector *connector, bool force)
{
	struct ramdac_device *rdev = to_ramdac(connector->dev);
	int idx, ret;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return connector_status_disconnected;

	ret = ramdac_hw_sense(rdev->hw);
	drm_dev_exit(idx);
	if (ret < 0) {
		rdev->monitor_unread = true;
		return connector->status;
	}

	return ret ? connector_status_connected : connector_status_disconnected;
}

/*
 * Read the new monitor's limits now, since userspace may never probe the connector. The
 * monitor's work then turns a forbidden mode off, and sends one uevent.
 */
static void ramdac_hotplug_probe(struct ramdac_device *rdev)
{
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return;

	scoped_guard(mutex, &rdev->drm.mode_config.mutex) {
		ramdac_modes_fill(&rdev->connector, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
		if (!rdev->monitor_unread && !rdev->monitor_changed)
			queue_work(system_freezable_wq, &rdev->monitor_work);
	}
	drm_dev_exit(idx);
}

static void ramdac_hotplug_work(struct work_struct *work)
{
	ramdac_hotplug_probe(container_of(work, struct ramdac_device, hotplug_work.work));
}

/* Runs in any context. */
void ramdac_hotplug_schedule(struct ramdac_device *rdev)
{
	mod_delayed_work(system_freezable_wq, &rdev->hotplug_work, 0);
}

/* The monitor may have been replaced during a suspend, so call this before the mode returns. */
void ramdac_hotplug_resume(struct ramdac_device *rdev)
{
	if (rdev->card->board.has_sense || rdev->card->board.has_edid)
		ramdac_hotplug_probe(rdev);
}

static void ramdac_hotplug_fini(struct drm_device *drm, void *data)
{
	cancel_delayed_work_sync(&to_ramdac(drm)->hotplug_work);
}

int ramdac_hotplug_init(struct ramdac_device *rdev)
{
	INIT_DELAYED_WORK(&rdev->hotplug_work, ramdac_hotplug_work);

	return drmm_add_action_or_reset(&rdev->drm, ramdac_hotplug_fini, NULL);
}

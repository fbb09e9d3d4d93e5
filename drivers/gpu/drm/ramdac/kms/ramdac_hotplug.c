// SPDX-License-Identifier: GPL-2.0-only
/*
 * Following the monitor: probing it when it changes, and keeping the output within its limits
 */

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "ramdac_kms.h"
#include "ramdac_objects.h"
#include "ramdac_state.h"

#define RETRY_MS	20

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
		rdev->probe_error = ret;
		return connector->status;
	}

	return ret ? connector_status_connected : connector_status_disconnected;
}

/*
 * Disable the CRTC if the monitor does not take its mode. Otherwise stop or start the syncs, as
 * ramdac_limits_hold_syncs() decides. The check is part of the commit, so a client cannot set
 * another mode in between.
 */
static int ramdac_hotplug_edit(struct ramdac_crtc_state *state, void *data)
{
	struct drm_crtc_state *base = &state->base;
	struct ramdac_device *rdev = data;
	enum drm_mode_status status;
	struct ramdac_refusal why;

	status = base->enable ? ramdac_modes_check(rdev, &base->mode, &why) : MODE_OK;
	if (status == MODE_ERROR)
		return 0;

	/* A panic would otherwise start the last mode, which was checked for another monitor. */
	if (status || !base->active)
		ramdac_hw_forbid_mode(rdev->hw);

	if (status) {
		int ret = ramdac_state_set_mode(state, NULL) ?: ramdac_state_clear_planes(state);

		if (!ret)
			drm_notice(&rdev->drm, "turning the output off: its mode %s\n", why.text);
		return ret ?: 1;
	}

	if (!base->active || state->syncs_held == ramdac_limits_hold_syncs(rdev, &base->mode))
		return 0;

	/* This makes the helpers do a full mode set. */
	base->connectors_changed = true;
	state->resend = true;
	return 1;
}

/* Repeat the mode check and the hotplug event shortly, after a failure to handle a change. */
void ramdac_hotplug_repeat(struct ramdac_device *rdev)
{
	queue_delayed_work(system_freezable_wq, &rdev->monitor_work, msecs_to_jiffies(RETRY_MS));
}

/* The uevent comes last, so that a program which gets it finds the card in its final state. */
static void ramdac_hotplug_monitor_work(struct work_struct *work)
{
	struct ramdac_device *rdev = container_of(work, struct ramdac_device, monitor_work.work);
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return;

	if (ramdac_state_change(rdev, ramdac_hotplug_edit, rdev))
		ramdac_hotplug_repeat(rdev);
	else if (!ramdac_limits_are_stale(rdev))
		drm_kms_helper_hotplug_event(&rdev->drm);
	drm_dev_exit(idx);
}

/* Have the output checked against the limits, and then tell the clients. */
void ramdac_hotplug_announce(struct ramdac_device *rdev)
{
	queue_delayed_work(system_freezable_wq, &rdev->monitor_work, 0);
}

/* Bring the connector's modes up to date after root has named one, and tell the clients. */
void ramdac_hotplug_reprobe(struct ramdac_device *rdev)
{
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return;

	scoped_guard(mutex, &rdev->drm.mode_config.mutex)
		ramdac_modes_fill(&rdev->connector, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
	ramdac_hotplug_announce(rdev);
	drm_dev_exit(idx);
}

/*
 * Read the new monitor's limits at once, since userspace may never probe the connector. Either way
 * &ramdac_device.monitor_work runs next. After a successful probe it sends the hotplug event. After
 * a failed one the limits are still stale, so it stops the syncs.
 */
static void ramdac_hotplug_probe(struct ramdac_device *rdev)
{
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return;

	scoped_guard(mutex, &rdev->drm.mode_config.mutex) {
		ramdac_limits_mark_stale(rdev);
		ramdac_modes_fill(&rdev->connector, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
		if (rdev->probe_error)
			ramdac_hotplug_announce(rdev);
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
	if (rdev->card->board.ops.sense || rdev->card->board.ops.read_edid)
		ramdac_hotplug_probe(rdev);
}

static void ramdac_hotplug_fini(struct drm_device *drm, void *data)
{
	cancel_delayed_work_sync(&to_ramdac(drm)->hotplug_work);
	cancel_delayed_work_sync(&to_ramdac(drm)->monitor_work);
}

int ramdac_hotplug_init(struct ramdac_device *rdev)
{
	INIT_DELAYED_WORK(&rdev->hotplug_work, ramdac_hotplug_work);
	INIT_DELAYED_WORK(&rdev->monitor_work, ramdac_hotplug_monitor_work);

	return drmm_add_action_or_reset(&rdev->drm, ramdac_hotplug_fini, NULL);
}

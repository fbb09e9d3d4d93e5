// SPDX-License-Identifier: GPL-2.0-only
/*
 * The connector's modes: those that both the card and the monitor take
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "ramdac_kms.h"
#include "ramdac_objects.h"

#define REPROBE_MS	500

#define TV_MODE(_name, _khz, _h1, _h2, _h3, _h4, _v1, _v2, _v3, _v4, _flags)			\
	{ DRM_MODE(_name, DRM_MODE_TYPE_DRIVER, _khz, _h1, _h2, _h3, _h4, 0,			\
		   _v1, _v2, _v3, _v4, 0, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC | (_flags)) }

/*
 * Each has sync pulses of 4.7 us, and room for equalising pulses. At 625 lines, that puts the
 * picture a line earlier than broadcasts have it, since those end with half a line.
 */
static const struct drm_display_mode ramdac_tv_modes[] = {
	TV_MODE("720x480i", 13500, 720, 739, 802, 858, 480, 486, 492, 525, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("640x480i", 12273, 640, 658, 716, 780, 480, 486, 492, 525, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("720x240", 13500, 720, 739, 802, 858, 240, 243, 246, 262, 0),
	TV_MODE("640x240", 12273, 640, 658, 716, 780, 240, 243, 246, 262, 0),
	TV_MODE("320x240", 6136, 320, 329, 358, 390, 240, 243, 246, 262, 0),
	TV_MODE("720x576i", 13500, 720, 732, 795, 864, 576, 582, 587, 625, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("768x576i", 14750, 768, 790, 859, 944, 576, 582, 587, 625, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("720x288", 13500, 720, 732, 795, 864, 288, 291, 294, 312, 0),
	TV_MODE("384x288", 7375, 384, 395, 430, 472, 288, 291, 294, 312, 0),
};

static struct ramdac_monitor ramdac_edid_limits(struct ramdac_device *rdev)
{
	guard(spinlock)(&rdev->edid_lock);

	return rdev->edid_limits;
}

bool ramdac_monitor_is_known(struct ramdac_device *rdev)
{
	struct ramdac_monitor edid = ramdac_edid_limits(rdev);

	return ramdac_monitor_is_described(&rdev->card->board.monitor) ||
	       ramdac_monitor_is_described(&edid);
}

/* Every description that there is must allow the mode. The board need not be bound. */
enum drm_mode_status ramdac_modes_check_monitor(struct ramdac_device *rdev,
						const struct drm_display_mode *mode, u64 clock_hz,
						struct ramdac_refusal *why)
{
	struct ramdac_monitor edid = ramdac_edid_limits(rdev);

	return ramdac_monitor_check(&rdev->card->board.monitor, mode, clock_hz, why) ?:
	       ramdac_monitor_check(&edid, mode, clock_hz, why);
}

/* The caller holds drm_dev_enter(). A second one could fail, as a removal may have begun. */
static enum drm_mode_status ramdac_modes_check_bound(struct ramdac_device *rdev,
						     const struct drm_display_mode *mode,
						     struct ramdac_refusal *why)
{
	return ramdac_mode_check(rdev->card, mode, why) ?:
	       ramdac_modes_check_monitor(rdev, mode, ramdac_mode_clock_hz(rdev->card, mode), why);
}

/* If the card or the monitor cannot show @mode, @why gets the reason. It may be NULL. */
enum drm_mode_status ramdac_modes_check(struct ramdac_device *rdev,
					const struct drm_display_mode *mode,
					struct ramdac_refusal *why)
{
	enum drm_mode_status status;
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return ramdac_refuse(MODE_ERROR, why, "has no card");

	status = ramdac_modes_check_bound(rdev, mode, why);
	drm_dev_exit(idx);

	return status;
}

static bool ramdac_modes_suit_monitor(struct ramdac_device *rdev,
				      const struct drm_display_mode *mode)
{
	return !ramdac_modes_check_monitor(rdev, mode, mode->clock * 1000ULL, NULL);
}

/* Returns the copy, or NULL. */
static struct drm_display_mode *ramdac_modes_add(struct drm_connector *connector,
						 const struct drm_display_mode *mode,
						 bool preferred)
{
	struct drm_display_mode *copy = drm_mode_duplicate(connector->dev, mode);

	if (copy) {
		copy->type = DRM_MODE_TYPE_DRIVER | (preferred ? DRM_MODE_TYPE_PREFERRED : 0);
		drm_mode_probed_add(connector, copy);
	}

	return copy;
}

/* Older kernels know only the name of a standard in video=, and not its size. */
static bool ramdac_modes_is_named(const struct drm_cmdline_mode *cmdline,
				  const struct drm_display_mode *mode)
{
	return !cmdline->xres && mode->hdisplay == 720 && (mode->flags & DRM_MODE_FLAG_INTERLACE) &&
	       !strcmp(cmdline->name, mode->vdisplay == 480 ? "NTSC" : "PAL");
}

/* A television's connector has only one pin for sync. */
static void ramdac_modes_add_tv(struct ramdac_device *rdev, bool preferred)
{
	const struct drm_display_mode *tv = ramdac_tv_modes;
	struct drm_display_mode *mode;

	for (; tv < ramdac_tv_modes + ARRAY_SIZE(ramdac_tv_modes); tv++) {
		mode = ramdac_modes_add(&rdev->connector, tv, preferred && tv->hdisplay == 720 &&
					(tv->flags & DRM_MODE_FLAG_INTERLACE));
		if (mode && rdev->card->board.has_composite_sync)
			mode->flags |= DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_NCSYNC;
		if (mode && ramdac_modes_is_named(&rdev->connector.cmdline_mode, mode))
			mode->type |= DRM_MODE_TYPE_USERDEF;
	}
}

/* For a timing generator, and a monitor that names no modes of its own */
static void ramdac_modes_add_standard(struct ramdac_device *rdev)
{
	const struct drm_display_mode *vga = ramdac_mode_default(rdev->card);
	struct drm_connector *connector = &rdev->connector;

	/* 640x480 at 60 Hz is the one mode that nearly every monitor takes. */
	drm_add_modes_noedid(connector, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
	drm_set_preferred_mode(connector, 640, 480);
	if (ramdac_monitor_is_known(rdev))
		ramdac_modes_add_tv(rdev, !ramdac_modes_suit_monitor(rdev, vga));
}

/* Drop what the monitor refuses now, so that video= chooses among the modes that it takes. */
static int ramdac_modes_prune(struct ramdac_device *rdev)
{
	struct drm_display_mode *mode, *next;
	int count = 0;

	list_for_each_entry_safe(mode, next, &rdev->connector.probed_modes, head) {
		if (ramdac_modes_suit_monitor(rdev, mode)) {
			count++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(&rdev->drm, mode);
		}
	}

	return count;
}

/* After a bus error the monitor may still be there, so its limits stay. */
static void ramdac_modes_set_edid_limits(struct ramdac_device *rdev,
					 const struct ramdac_monitor *limits)
{
	guard(spinlock)(&rdev->edid_lock);

	if (rdev->monitor_unread || !memcmp(&rdev->edid_limits, limits, sizeof(*limits)))
		return;

	memcpy(&rdev->edid_limits, limits, sizeof(*limits));
	rdev->monitor_changed = rdev->drm.registered;
	if (rdev->monitor_changed)
		queue_work(system_freezable_wq, &rdev->monitor_work);
}

/* DRM merges the entries of a timing that is listed twice, as with several depths. */
int ramdac_modes_get(struct drm_connector *connector)
{
	struct ramdac_device *rdev = to_ramdac(connector->dev);
	const struct ramdac_board *board = &rdev->card->board;
	struct ramdac_monitor limits;
	int i, named = ramdac_edid_probe(connector, &limits);

	ramdac_modes_set_edid_limits(rdev, &limits);
	for (i = 0; i < board->monitor.num_modes; i++)
		ramdac_modes_add(connector, &board->monitor.modes[i], !named++);

	if (ramdac_has_fixed_mode(rdev->card))
		drm_connector_helper_get_modes_fixed(connector, &board->fixed_mode);
	else if (board->modes)
		for (i = 0; i < board->num_modes; i++)
			ramdac_modes_add(connector, &board->modes[i].mode, !i && !named);
	else if (!named)
		ramdac_modes_add_standard(rdev);

	return ramdac_modes_prune(rdev);
}

/* DRM reads no EDID for an empty connector. One that the user has given still limits the modes. */
static void ramdac_modes_probe_unplugged(struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next;
	struct ramdac_monitor limits;

	ramdac_edid_probe(connector, &limits);
	ramdac_modes_set_edid_limits(to_ramdac(connector->dev), &limits);

	drm_edid_connector_update(connector, NULL);
	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}
}

/* Probe the connector, and again later after a bus error. The caller holds mode_config.mutex. */
int ramdac_modes_fill(struct drm_connector *connector, u32 max_width, u32 max_height)
{
	struct ramdac_device *rdev = to_ramdac(connector->dev);
	int count;

	rdev->monitor_unread = false;
	rdev->monitor_changed = false;
	count = drm_helper_probe_single_connector_modes(connector, max_width, max_height);
	if (rdev->card->board.has_sense && connector->status == connector_status_disconnected)
		ramdac_modes_probe_unplugged(connector);
	if (rdev->monitor_unread && rdev->drm.registered)
		queue_delayed_work(system_freezable_wq, &rdev->hotplug_work,
				   msecs_to_jiffies(REPROBE_MS));

	return count;
}

/* A monitor has come, gone or changed. The card must not go on in a mode that it forbids. */
static void ramdac_modes_monitor_work(struct work_struct *work)
{
	struct ramdac_device *rdev = container_of(work, struct ramdac_device, monitor_work);
	struct drm_crtc *crtc = &rdev->crtc;
	struct ramdac_refusal why;
	bool forbidden;
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return;

	drm_modeset_lock(&crtc->mutex, NULL);
	forbidden = crtc->state->enable && ramdac_modes_check_bound(rdev, &crtc->state->mode, &why);
	if (forbidden)
		drm_notice(&rdev->drm, "turning the output off: its mode %s\n", why.text);
	if (forbidden || !crtc->state->enable)
		ramdac_hw_forbid_mode(rdev->hw);
	drm_modeset_unlock(&crtc->mutex);

	if (forbidden)
		drm_atomic_helper_shutdown(&rdev->drm);
	drm_kms_helper_hotplug_event(&rdev->drm);
	drm_dev_exit(idx);
}

static void ramdac_modes_fini(struct drm_device *drm, void *data)
{
	cancel_work_sync(&to_ramdac(drm)->monitor_work);
}

int ramdac_modes_init(struct ramdac_device *rdev)
{
	spin_lock_init(&rdev->edid_lock);
	INIT_WORK(&rdev->monitor_work, ramdac_modes_monitor_work);

	return drmm_add_action_or_reset(&rdev->drm, ramdac_modes_fini, NULL);
}

/*
 * Learn of any EDID before the first mode can be set. A card that has no usable mode is
 * refused. If only the monitor is the reason, the card stays off, for a mode that is given later.
 */
int ramdac_modes_probe(struct ramdac_device *rdev)
{
	const struct drm_display_mode *mode = ramdac_mode_default(rdev->card);
	struct ramdac_refusal why;
	bool card_refuses;

	scoped_guard(mutex, &rdev->drm.mode_config.mutex) {
		ramdac_modes_fill(&rdev->connector, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
		if (rdev->monitor_unread)
			return dev_err_probe(rdev->drm.dev, -EIO, "cannot ask for the monitor\n");
		if (!list_empty(&rdev->connector.modes))
			return 0;
	}

	card_refuses = ramdac_mode_check(rdev->card, mode, &why);
	if (card_refuses && (ramdac_has_fixed_mode(rdev->card) || !ramdac_monitor_is_known(rdev)))
		return dev_err_probe(rdev->drm.dev, -EINVAL, "no usable mode: %s at %d kHz %s\n",
				     mode->name, mode->clock, why.text);

	if (ramdac_modes_check(rdev, mode, &why))
		drm_notice(&rdev->drm, "no mode suits both card and monitor, so the output stays off: %s %s\n",
			   mode->name, why.text);

	return 0;
}

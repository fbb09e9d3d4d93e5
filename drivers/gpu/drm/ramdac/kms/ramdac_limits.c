// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which timings may reach the monitor
 *
 * A timing must suit every description of the monitor. If there is none, the monitor is taken
 * to be a VGA monitor that also takes the mode that root has named. That guess is not made for
 * a card that is built for a television, or if an EDID that should be there cannot be read.
 */

#include <linux/slab.h>
#include <linux/units.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "ramdac_kms.h"

#define HOW_TO_DESCRIBE	"describe it with ramdac.monitor="

static bool ramdac_limits_has_description(struct ramdac_device *rdev)
{
	lockdep_assert_held(&rdev->limits.lock);

	return rdev->card->board.monitor.num_ranges || rdev->limits.probed.edid.num_ranges;
}

static enum drm_mode_status ramdac_limits_check_vga(const struct drm_display_mode *mode,
						    u64 clock_hz, struct ramdac_refusal *why)
{
	const struct ramdac_monitor vga = {
		.num_ranges = 1,
		.ranges = ramdac_range_by_name("vga"),
	};
	enum drm_mode_status status = ramdac_monitor_check(&vga, mode, clock_hz, why);

	if (status && why)
		strlcat(why->text, " unless you " HOW_TO_DESCRIBE, sizeof(why->text));

	return status;
}

static enum drm_mode_status ramdac_limits_check_locked(struct ramdac_device *rdev,
						       const struct drm_display_mode *mode,
						       u64 clock_hz, bool named,
						       struct ramdac_refusal *why)
{
	const struct ramdac_probed_monitor *probed = &rdev->limits.probed;
	const struct ramdac_card *card = rdev->card;

	/* A fixed mode whose timing is not known cannot be checked, nor stopped. */
	if (ramdac_has_fixed_mode(card) && mode->htotal == mode->hdisplay)
		return MODE_OK;

	if (probed->edid_fault && !card->monitor_from_param)
		return ramdac_refuse(MODE_BAD, why,
				     "cannot be checked, as %s: replace that, or " HOW_TO_DESCRIBE,
				     probed->edid_fault);

	if (ramdac_limits_has_description(rdev))
		return ramdac_monitor_check(&card->board.monitor, mode, clock_hz, why) ?:
		       ramdac_monitor_check(&probed->edid, mode, clock_hz, why);

	/*
	 * The monitor has no description. Accept a mode that root has named. Accept any mode if
	 * nothing is plugged in, as the syncs then stay off, or if the board has a fixed mode, as
	 * its syncs cannot be stopped anyway.
	 */
	if (named || probed->unplugged || ramdac_has_fixed_mode(card))
		return MODE_OK;

	if (card->board.for_television)
		return ramdac_refuse(MODE_BAD, why,
				     "could harm a television, and the card has options for one: %s",
				     HOW_TO_DESCRIBE);

	return ramdac_limits_check_vga(mode, clock_hz, why);
}

static bool ramdac_limits_is_named(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	const struct ramdac_named_mode *named = &rdev->limits.named;

	lockdep_assert_held(&rdev->limits.lock);

	return named->trusted &&
	       drm_mode_match(mode, &named->mode, DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK |
			      DRM_MODE_MATCH_FLAGS);
}

/* Check @mode against the monitor alone, at its nominal clock. The board need not be bound. */
bool ramdac_monitor_allows(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	guard(mutex)(&rdev->limits.lock);

	return !ramdac_limits_check_locked(rdev, mode, (u64)mode->clock * HZ_PER_KHZ, false, NULL);
}

/*
 * Check the timing that the card would really send. @monitor_is_checked, unless NULL, gets whether
 * a monitor is connected and its limits are up to date. That is read under the same hold of the
 * lock as the check, so both describe the same monitor.
 */
static enum drm_mode_status ramdac_limits_check(struct ramdac_device *rdev,
						const struct drm_display_mode *mode, bool as_named,
						bool *monitor_is_checked,
						struct ramdac_refusal *why)
{
	struct drm_display_mode adjusted;
	enum drm_mode_status status;
	struct ramdac_rates clocks;
	int idx;

	if (!drm_dev_enter(&rdev->drm, &idx))
		return ramdac_refuse(MODE_ERROR, why, "has no card");

	drm_mode_init(&adjusted, mode);
	ramdac_mode_adjust(rdev->card, &adjusted);
	status = ramdac_mode_check(rdev->card, &adjusted, why);
	if (!status)
		clocks = ramdac_mode_clocks(rdev->card, &adjusted);
	drm_dev_exit(idx);
	if (status)
		return status;

	guard(mutex)(&rdev->limits.lock);

	if (monitor_is_checked)
		*monitor_is_checked = !rdev->limits.stale && !rdev->limits.probed.unplugged;

	as_named |= ramdac_limits_is_named(rdev, mode);
	status = ramdac_limits_check_locked(rdev, &adjusted, clocks.min_hz, as_named, why);
	if (status || clocks.max_hz == clocks.min_hz)
		return status;

	return ramdac_limits_check_locked(rdev, &adjusted, clocks.max_hz, as_named, why);
}

/*
 * If the card or the monitor cannot show @mode, @why gets the reason. It may be NULL. Returns
 * MODE_ERROR once the card has been removed.
 */
enum drm_mode_status ramdac_modes_check(struct ramdac_device *rdev,
					const struct drm_display_mode *mode,
					struct ramdac_refusal *why)
{
	return ramdac_limits_check(rdev, mode, false, NULL, why);
}

/* The same for a mode that root is about to name */
enum drm_mode_status ramdac_modes_check_named(struct ramdac_device *rdev,
					      const struct drm_display_mode *mode,
					      struct ramdac_refusal *why)
{
	return ramdac_limits_check(rdev, mode, true, NULL, why);
}

/* If the card will send @mode with other values than it has, say so. */
void ramdac_modes_log_adjustment(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	struct drm_display_mode adjusted;

	drm_mode_init(&adjusted, mode);
	if (ramdac_mode_adjust(rdev->card, &adjusted))
		dev_info(rdev->drm.dev,
			 "interlace needs an even line, so %s gets %u dots at %d kHz for %u at %d\n",
			 mode->name, adjusted.htotal, adjusted.clock, mode->htotal, mode->clock);
}

/* Return true unless a monitor is connected that has been found to take @mode. */
bool ramdac_limits_hold_syncs(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	bool checked = false;

	return !ramdac_has_fixed_mode(rdev->card) &&
	       (ramdac_limits_check(rdev, mode, false, &checked, NULL) || !checked);
}

/* Return whether a description gives the monitor limits. monitor=any gives it none. */
bool ramdac_limits_are_described(struct ramdac_device *rdev)
{
	guard(mutex)(&rdev->limits.lock);

	return ramdac_monitor_has_limits(&rdev->card->board.monitor) ||
	       ramdac_monitor_has_limits(&rdev->limits.probed.edid);
}

struct ramdac_named_mode ramdac_limits_named(struct ramdac_device *rdev)
{
	guard(mutex)(&rdev->limits.lock);

	return rdev->limits.named;
}

/* Set the mode that video= means for this monitor, or NULL, unless root has named a later one. */
void ramdac_limits_name_at_boot(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	struct ramdac_named_mode *named = &rdev->limits.named;

	guard(mutex)(&rdev->limits.lock);

	if (named->at_run_time)
		return;

	*named = (struct ramdac_named_mode) { .trusted = !!mode };
	if (mode)
		drm_mode_init(&named->mode, mode);
}

/*
 * Make @mode the one that root has named, and return the previous one. @mode must have passed
 * ramdac_modes_check_named(). Follow this with ramdac_hotplug_reprobe(), or undo it by passing the
 * result to ramdac_modes_restore_name().
 */
struct ramdac_named_mode ramdac_modes_name(struct ramdac_device *rdev,
					   const struct drm_display_mode *mode)
{
	struct ramdac_named_mode named = { .at_run_time = true };

	guard(mutex)(&rdev->limits.lock);

	drm_mode_init(&named.mode, mode);
	named.trusted = !ramdac_limits_has_description(rdev);
	swap(named, rdev->limits.named);

	return named;
}

void ramdac_modes_restore_name(struct ramdac_device *rdev, const struct ramdac_named_mode *old)
{
	guard(mutex)(&rdev->limits.lock);

	rdev->limits.named = *old;
}

/* Keep the syncs off from the next mode set, until ramdac_limits_update(). */
void ramdac_limits_mark_stale(struct ramdac_device *rdev)
{
	guard(mutex)(&rdev->limits.lock);

	rdev->limits.stale = true;
}

bool ramdac_limits_are_stale(struct ramdac_device *rdev)
{
	guard(mutex)(&rdev->limits.lock);

	return rdev->limits.stale;
}

/*
 * Store @probed, taking ownership of its ranges. Returns true if the limits have changed or were
 * stale.
 */
bool ramdac_limits_update(struct ramdac_device *rdev, struct ramdac_probed_monitor *probed)
{
	struct ramdac_probed_monitor *old = &rdev->limits.probed;
	size_t count = probed->edid.num_ranges;
	bool changed;

	guard(mutex)(&rdev->limits.lock);

	changed = rdev->limits.stale || old->unplugged != probed->unplugged ||
		  old->edid_fault != probed->edid_fault || old->edid.num_ranges != count ||
		  (count && memcmp(old->edid.ranges, probed->edid.ranges,
				   count * sizeof(*old->edid.ranges)));

	kfree(old->edid.ranges);
	*old = *probed;
	rdev->limits.stale = false;

	return changed;
}

static void ramdac_limits_fini(struct drm_device *drm, void *data)
{
	kfree(to_ramdac(drm)->limits.probed.edid.ranges);
	mutex_destroy(&to_ramdac(drm)->limits.lock);
}

int ramdac_limits_init(struct ramdac_device *rdev)
{
	mutex_init(&rdev->limits.lock);

	return drmm_add_action_or_reset(&rdev->drm, ramdac_limits_fini, NULL);
}

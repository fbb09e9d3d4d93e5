/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_LIMITS_H
#define RAMDAC_LIMITS_H

#include <linux/mutex.h>

#include "../hw/ramdac_card.h"

struct ramdac_device;

/**
 * struct ramdac_probed_monitor - what a probe of the connector has found
 * @edid: the ranges from the EDID, which this structure owns. It has none without an EDID.
 * @edid_fault: why an EDID that should be there cannot be used, or NULL
 * @unplugged: no monitor is connected
 */
struct ramdac_probed_monitor {
	struct ramdac_monitor edid;
	const char *edid_fault;
	bool unplugged;
};

/**
 * struct ramdac_named_mode - the mode that root has named
 * @mode: the mode, or all 0
 * @trusted: the mode is allowed on a monitor that has no description. This is false if root named
 *	     it at run time for a monitor that had one, such as an EDID.
 * @at_run_time: it has replaced the one from video=
 *
 * Root names a mode with video=, or by asking /dev/fb* for it by name or as an exact timing.
 */
struct ramdac_named_mode {
	struct drm_display_mode mode;
	bool trusted;
	bool at_run_time;
};

/**
 * struct ramdac_limits - what is known of the monitor, besides &ramdac_board.monitor
 * @lock: protects the rest. No other lock is taken under it.
 * @probed: the result of the last probe that no bus error spoiled
 * @stale: the monitor may have changed since then
 * @named: the mode that root has named
 */
struct ramdac_limits {
	struct mutex lock; /* see above */
	struct ramdac_probed_monitor probed;
	bool stale;
	struct ramdac_named_mode named;
};

int ramdac_limits_init(struct ramdac_device *rdev);
bool ramdac_limits_update(struct ramdac_device *rdev, struct ramdac_probed_monitor *probed);
void ramdac_limits_mark_stale(struct ramdac_device *rdev);
bool ramdac_limits_are_stale(struct ramdac_device *rdev);
bool ramdac_limits_are_described(struct ramdac_device *rdev);
struct ramdac_named_mode ramdac_limits_named(struct ramdac_device *rdev);
void ramdac_limits_name_at_boot(struct ramdac_device *rdev, const struct drm_display_mode *mode);
bool ramdac_limits_hold_syncs(struct ramdac_device *rdev, const struct drm_display_mode *mode);

#endif /* RAMDAC_LIMITS_H */

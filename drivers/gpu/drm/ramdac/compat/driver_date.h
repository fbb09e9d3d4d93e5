/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/build_bug.h>
#include <linux/stddef.h>

#include <drm/drm_drv.h>

#ifdef COMPAT_PROBE
static_assert(offsetofend(struct drm_driver, desc) == offsetof(struct drm_driver, driver_features));
#else
/*
 * This kernel has a &drm_driver.date between those two, and may warn if it is NULL. The
 * macro adds it to the initializer, by a name that the driver uses nowhere else.
 */
#define master_drop	date = "0", .master_drop
#endif

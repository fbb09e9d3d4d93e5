/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/build_bug.h>
#include <linux/mutex.h>
#include <linux/stddef.h>

#include <drm/drm_drv.h>

#ifdef COMPAT_PROBE
static_assert(offsetofend(struct drm_driver, desc) == offsetof(struct drm_driver, driver_features));
#else
/* This kernel has a &drm_driver.date between those two, and may warn if it is NULL. */
static inline void *compat_drm_dev_alloc(struct device *parent, const struct drm_driver *driver,
					 size_t size, size_t offset)
{
	static struct drm_driver dated;
	static DEFINE_MUTEX(lock);

	guard(mutex)(&lock);

	/* There is one driver, so one copy serves every card. */
	if (!dated.date) {
		dated = *driver;
		dated.date = "0";
	}

	return __devm_drm_dev_alloc(parent, &dated, size, offset);
}

#define __devm_drm_dev_alloc	compat_drm_dev_alloc
#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What fbdev/ offers to the rest of the driver: a console and a /dev/fb* for a card
 */

#ifndef RAMDAC_FBDEV_H
#define RAMDAC_FBDEV_H

#include <linux/types.h>

struct ramdac_device;

#ifdef CONFIG_DRM_FBDEV_EMULATION
void ramdac_fbdev_setup(struct ramdac_device *rdev);
void ramdac_fbdev_set_suspend(struct ramdac_device *rdev, bool suspend);
bool ramdac_fbdev_prepare_halt(struct ramdac_device *rdev);
#else
static inline void ramdac_fbdev_setup(struct ramdac_device *rdev)
{
}

static inline void ramdac_fbdev_set_suspend(struct ramdac_device *rdev, bool suspend)
{
}

static inline bool ramdac_fbdev_prepare_halt(struct ramdac_device *rdev)
{
	return false;
}
#endif

#endif /* RAMDAC_FBDEV_H */

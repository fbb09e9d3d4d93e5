// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ioctls and the debugfs file that tell what is wrong with a card
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_vblank.h>

#include "ramdac_kms.h"
#include "ramdac_state.h"

int ramdac_faults_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	ramdac_hw_list_faults(to_ramdac(drm)->hw, data);

	return 0;
}

/* The CRTC's lock keeps new commits out, and the wait lets the last one finish. */
static int ramdac_selftest_locked(struct ramdac_device *rdev, struct drm_ramdac_report *report)
{
	struct drm_crtc *crtc = &rdev->crtc;
	int ret = drm_crtc_commit_wait(crtc->state->commit) ?: ramdac_hw_try_claim(rdev->hw);
	bool on;

	if (ret)
		return ret;

	on = crtc->state->active && !drm_crtc_vblank_get(crtc);
	ramdac_hw_selftest(rdev->hw, on, report);
	ramdac_hw_release(rdev->hw);
	if (on)
		drm_crtc_vblank_put(crtc);

	return 0;
}

int ramdac_selftest_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct ramdac_device *rdev = to_ramdac(drm);
	int idx, ret;

	if (!drm_dev_enter(drm, &idx))
		return -ENODEV;

	ret = drm_modeset_lock_single_interruptible(&rdev->crtc.mutex);
	if (!ret) {
		ret = ramdac_selftest_locked(rdev, data);
		drm_modeset_unlock(&rdev->crtc.mutex);
		ramdac_retry_now(rdev);
	}
	drm_dev_exit(idx);

	return ret;
}

static int ramdac_state_show(struct seq_file *out, void *unused)
{
	struct ramdac_device *rdev = out->private;

	seq_printf(out, "vblanks %llu\n", drm_crtc_vblank_count(&rdev->crtc));
	ramdac_hw_show(rdev->hw, out);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ramdac_state);

void ramdac_debugfs_init(struct drm_minor *minor)
{
	debugfs_create_file("ramdac_state", 0400, minor->debugfs_root, to_ramdac(minor->dev),
			    &ramdac_state_fops);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Connecting the card's frame clock to DRM's vblanks
 */

#include <linux/jiffies.h>

#include <drm/drm_vblank.h>

#include "ramdac_device.h"

/* Vblanks stay on this long after their last use, which saves finding their phase again. */
#define OFF_DELAY_MS	250

static void ramdac_vblank_report(void *data)
{
	struct ramdac_device *rdev = data;

	drm_crtc_handle_vblank(&rdev->crtc);
	ramdac_crc_report(rdev);
}

static void ramdac_vblank_work(struct kthread_work *work)
{
	struct ramdac_device *rdev = container_of(to_drm_vblank_work(work), struct ramdac_device,
						  vblank.work);

	rdev->vblank.result = ramdac_hw_write_pending(rdev->hw);
	complete(&rdev->vblank.done);
}

static u64 ramdac_vblank_count(void *data)
{
	struct ramdac_device *rdev = data;

	return drm_crtc_vblank_count(&rdev->crtc);
}

static int ramdac_vblank_run_work(void *data, u64 count)
{
	struct ramdac_device *rdev = data;
	struct ramdac_vblank *vblank = &rdev->vblank;

	vblank->result = -EAGAIN;
	reinit_completion(&vblank->done);
	drm_vblank_work_schedule(&vblank->work, count, false);
	if (!wait_for_completion_timeout(&vblank->done, msecs_to_jiffies(RAMDAC_FRAME_TIMEOUT_MS)))
		drm_vblank_work_cancel_sync(&vblank->work);
	else
		drm_vblank_work_flush(&vblank->work);

	return vblank->result;
}

static void ramdac_vblank_bus_error(void *data)
{
	ramdac_retry_schedule(data);
}

const struct ramdac_hw_callbacks ramdac_vblank_callbacks = {
	.vblank = ramdac_vblank_report,
	.vblank_count = ramdac_vblank_count,
	.write_at_vblank = ramdac_vblank_run_work,
	.bus_error = ramdac_vblank_bus_error,
};

/* Write what is staged to a running card. This waits for at least one vblank. */
void ramdac_vblank_flush(struct ramdac_device *rdev)
{
	if (drm_crtc_vblank_get(&rdev->crtc)) {
		ramdac_hw_flush_polled(rdev->hw);
		return;
	}

	ramdac_hw_flush(rdev->hw);
	drm_crtc_vblank_put(&rdev->crtc);
}

int ramdac_vblank_enable(struct drm_crtc *crtc)
{
	ramdac_hw_vblank_enable(to_ramdac(crtc->dev)->hw);

	return 0;
}

void ramdac_vblank_disable(struct drm_crtc *crtc)
{
	ramdac_hw_vblank_disable(to_ramdac(crtc->dev)->hw);
}

/* From these timestamps, DRM also counts the frames that pass while vblanks are disabled. */
bool ramdac_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	return ramdac_hw_vblank_time(to_ramdac(crtc->dev)->hw, time);
}

/*
 * Turn vblanks on, after the board has been given @mode. @scanning is true if the board has just
 * begun to scan, and false if its syncs are held off.
 */
void ramdac_vblank_on(struct ramdac_device *rdev, const struct drm_display_mode *mode,
		      bool scanning)
{
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = OFF_DELAY_MS };

	ramdac_hw_vblank_start(rdev->hw, mode, scanning);
	drm_crtc_vblank_on_config(&rdev->crtc, &config);
}

void ramdac_vblank_off(struct ramdac_device *rdev)
{
	ramdac_crc_stop(rdev);
	drm_crtc_vblank_off(&rdev->crtc);
	ramdac_hw_vblank_stop(rdev->hw);
}

int ramdac_vblank_init(struct ramdac_device *rdev)
{
	int ret = drm_vblank_init(&rdev->drm, 1);

	if (ret)
		return ret;

	init_completion(&rdev->vblank.done);
	drm_vblank_work_init(&rdev->vblank.work, &rdev->crtc, ramdac_vblank_work);
	return 0;
}

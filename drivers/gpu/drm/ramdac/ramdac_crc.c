// SPDX-License-Identifier: GPL-2.0-only
/*
 * CRTC CRCs. No chip computes one, so this is the CRC-32 of the picture that the
 * card was sent, as red, green and blue bytes.
 */

#include <linux/async.h>
#include <linux/crc32.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "ramdac_drv.h"

static const char * const ramdac_crc_sources[] = { "auto" };

const char * const *ramdac_crc_get_sources(struct drm_crtc *crtc, size_t *count)
{
	*count = ARRAY_SIZE(ramdac_crc_sources);

	return ramdac_crc_sources;
}

int ramdac_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values_cnt)
{
	*values_cnt = 1;

	return !source || !strcmp(source, ramdac_crc_sources[0]) ? 0 : -EINVAL;
}

static bool ramdac_crc_edit(struct ramdac_crtc_state *state, void *source)
{
	state->crc = source;

	return true;
}

static bool ramdac_crc_file_is_closing(struct drm_crtc *crtc)
{
#ifdef CONFIG_DEBUG_FS
	guard(spinlock_irq)(&crtc->crc.lock);

	return !crtc->crc.opened && crtc->crc.entries;
#else
	return false;
#endif
}

/* A module is not freed while such a call runs. Without memory for one, the card has to stay. */
static void ramdac_crc_let_go(void *data, async_cookie_t cookie)
{
	struct drm_crtc *crtc = data;

	if (!current_is_async())
		return;

	while (ramdac_crc_file_is_closing(crtc))
		msleep(20);

	drm_dev_put(crtc->dev);
	module_put(THIS_MODULE);
}

/*
 * DRM calls this as the CRC file is opened and closed. The file holds neither the card
 * nor the module, and its close goes on using the CRTC after the call.
 */
int ramdac_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	int ret = ramdac_crtc_change(to_ramdac(crtc->dev), ramdac_crc_edit, (void *)source);

	if (!source) {
		async_schedule(ramdac_crc_let_go, crtc);
	} else if (!ret) {
		__module_get(THIS_MODULE);
		drm_dev_get(crtc->dev);
	}

	return ret;
}

static void ramdac_crc_pixel(struct ramdac_device *rdev, unsigned int x, unsigned int y, u8 *rgb)
{
	unsigned int c, overlay = 0;

	if (ramdac_has_overlay(rdev))
		overlay = ramdac_vram_pixel(&rdev->vram[RAMDAC_MEMORY_OVERLAY], x, y);

	if (overlay & RAMDAC_OVERLAY_OPAQUE) {
		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++)
			rgb[c] = overlay & RAMDAC_OVERLAY_WHITE(c) ? U8_MAX : 0;
	} else if (rdev->signals[RAMDAC_REFERENCE_WHITE]) {
		memset(rgb, U8_MAX, RAMDAC_NUM_CHANNELS);
	} else if (rdev->cleared) {
		memset(rgb, 0, RAMDAC_NUM_CHANNELS);
	} else {
		ramdac_colors_decode(&rdev->colors, &rdev->target,
				     ramdac_vram_pixel(&rdev->vram[RAMDAC_MEMORY_PICTURE], x, y),
				     rgb);
	}
}

/* Of the picture as it will be once this commit's writes are flushed */
u32 ramdac_crc_compute(struct ramdac_device *rdev)
{
	const struct drm_rect *screen = &rdev->vram[RAMDAC_MEMORY_PICTURE].screen;
	u8 *line = rdev->bounce;
	u32 crc = ~0U;
	int x, y;

	for (y = 0; y < screen->y2; y++) {
		for (x = 0; x < screen->x2; x++)
			ramdac_crc_pixel(rdev, x, y, line + x * RAMDAC_NUM_CHANNELS);
		crc = crc32_le(crc, line, screen->x2 * RAMDAC_NUM_CHANNELS);
		cond_resched();
	}

	return ~crc;
}

/* Report @crc at every vblank from now on. */
void ramdac_crc_start(struct ramdac_device *rdev, u32 crc)
{
	WRITE_ONCE(rdev->crc, crc);
	if (!rdev->crc_running && !drm_crtc_vblank_get(&rdev->crtc))
		/* Pairs with ramdac_crc_report(), which must not see an older CRC. */
		smp_store_release(&rdev->crc_running, true);
}

void ramdac_crc_stop(struct ramdac_device *rdev)
{
	if (!rdev->crc_running)
		return;

	WRITE_ONCE(rdev->crc_running, false);
	drm_crtc_vblank_put(&rdev->crtc);
}

void ramdac_crc_report(struct ramdac_device *rdev)
{
	u32 crc;

	/* Pairs with ramdac_crc_start(). */
	if (!smp_load_acquire(&rdev->crc_running))
		return;

	crc = READ_ONCE(rdev->crc);
	drm_crtc_add_crc_entry(&rdev->crtc, true, drm_crtc_vblank_count(&rdev->crtc), &crc);
}

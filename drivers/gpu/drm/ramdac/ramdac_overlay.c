// SPDX-License-Identifier: GPL-2.0-only
/*
 * The overlay plane: inputs of the chip that force each channel to black or to
 * peak white, past the table. Its memory covers the screen, so the plane is
 * placed by drawing it there.
 */

#include <linux/sched.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "ramdac_drv.h"

static const u32 ramdac_overlay_formats[] = {
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_ARGB1555,
};

static int ramdac_overlay_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

/* Upload @rect of the screen: transparent, but for the plane if @state is not NULL. */
static void ramdac_overlay_upload(struct ramdac_device *rdev, struct drm_plane_state *state,
				  struct drm_rect rect)
{
	struct ramdac_vram *vram = &rdev->vram[RAMDAC_MEMORY_OVERLAY];
	bool mono = rdev->target.wiring == DRM_RAMDAC_WIRING_MONO;
	struct drm_rect inside;
	int y;

	if (!ramdac_vram_prepare(vram, &rect))
		return;

	inside = rect;
	if (state && !drm_rect_intersect(&inside, &state->dst))
		state = NULL;

	for (y = rect.y1; y < rect.y2; y++) {
		memset32(vram->pixels, 0, drm_rect_width(&rect));
		if (state && y >= inside.y1 && y < inside.y2) {
			unsigned int src_x = (state->src.x1 >> 16) + inside.x1 - state->dst.x1;
			unsigned int src_y = (state->src.y1 >> 16) + y - state->dst.y1;
			unsigned int count = drm_rect_width(&inside);
			const u8 *line = ramdac_plane_line(state, src_y, &src_x, count);

			ramdac_convert_overlay(state->fb->format->format, mono,
					       vram->pixels + inside.x1 - rect.x1, line, src_x,
					       count);
		}
		ramdac_vram_write_pixels(vram, rect.x1, y, drm_rect_width(&rect));
		cond_resched();
	}
}

/* Make transparent what a mode set left undefined, and no plane has drawn since. */
void ramdac_overlay_clear_stale(struct ramdac_device *rdev)
{
	if (ramdac_has_overlay(rdev))
		ramdac_overlay_upload(rdev, NULL, (struct drm_rect) {});
}

static void ramdac_overlay_draw(struct ramdac_device *rdev, struct drm_plane_state *old,
				struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	if (!old->visible || !drm_rect_equals(&old->dst, &new->dst)) {
		if (old->visible)
			ramdac_overlay_upload(rdev, new, old->dst);
		ramdac_overlay_upload(rdev, new, new->dst);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage) {
		drm_rect_translate(&damage, new->dst.x1 - (new->src.x1 >> 16),
				   new->dst.y1 - (new->src.y1 >> 16));
		ramdac_overlay_upload(rdev, new, damage);
	}
}

static void ramdac_overlay_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct ramdac_device *rdev = to_ramdac(plane->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &rdev->crtc);
	int idx;

	/* A stopped board shows nothing, and has no screen to draw on. */
	if (!crtc_state || !(crtc_state->active || ramdac_has_fixed_mode(rdev)) ||
	    !drm_dev_enter(plane->dev, &idx))
		return;

	if (!new->visible || !crtc_state->active) {
		if (old->visible)
			ramdac_overlay_upload(rdev, NULL, old->dst);
	} else if (!drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		ramdac_overlay_draw(rdev, old, new);
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
	}
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs ramdac_overlay_helper_funcs = {
	.prepare_fb = ramdac_plane_prepare_fb,
	.cleanup_fb = drm_gem_end_shadow_fb_access,
	.atomic_check = ramdac_overlay_atomic_check,
	.atomic_update = ramdac_overlay_atomic_update,
};

int ramdac_overlay_init(struct ramdac_device *rdev)
{
	struct drm_plane *plane = &rdev->overlay;
	int ret;

	if (!ramdac_has_overlay(rdev))
		return 0;

	ret = drm_universal_plane_init(&rdev->drm, plane, drm_crtc_mask(&rdev->crtc),
				       &ramdac_plane_funcs, ramdac_overlay_formats,
				       ARRAY_SIZE(ramdac_overlay_formats), ramdac_plane_modifiers,
				       DRM_PLANE_TYPE_OVERLAY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &ramdac_overlay_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI)) ?:
	       drm_plane_create_zpos_immutable_property(plane, 1);
}

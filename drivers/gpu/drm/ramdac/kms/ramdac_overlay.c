// SPDX-License-Identifier: GPL-2.0-only
/*
 * The overlay plane: inputs of the chip that force each channel to black or to
 * peak white, bypassing the table. The overlay memory covers the whole screen,
 * so the plane is positioned by drawing it at that place.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "ramdac_objects.h"
#include "ramdac_state.h"

static const u32 ramdac_overlay_formats[] = {
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_ARGB1555,
	DRM_FORMAT_XRGB8888,
};

static void ramdac_overlay_draw(struct ramdac_hw *hw, const struct ramdac_crtc_state *crtc,
				struct drm_plane_state *old, struct drm_plane_state *new)
{
	const struct ramdac_source source = ramdac_plane_source(new);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	if (crtc->redraw_cursor)
		ramdac_hw_draw_overlay_at_cursor(hw, &source);
	if (crtc->borrowed_planes & drm_plane_mask(new->plane))
		return;

	if (!old->visible || !drm_rect_equals(&old->dst, &new->dst)) {
		if (old->visible)
			ramdac_hw_draw_overlay(hw, &source, old->dst);
		ramdac_hw_draw_overlay(hw, &source, new->dst);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage) {
		drm_rect_translate(&damage, -source.x, -source.y);
		ramdac_hw_draw_overlay(hw, &source, damage);
	}
}

static void ramdac_overlay_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct ramdac_device *rdev = to_ramdac(plane->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &rdev->crtc);

	/* If the CRTC is off, ramdac_hw_stage_off() has hidden the overlay. */
	if (!crtc_state || !crtc_state->active || !rdev->claimed)
		return;

	if (new->visible) {
		if (!drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
			ramdac_overlay_draw(rdev->hw, to_ramdac_crtc_state(crtc_state), old, new);
			drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
			return;
		}

		/* The retry will draw the plane, but will not know its old area, so erase that. */
		rdev->plane_error = -EIO;
	}

	if (old->visible)
		ramdac_hw_draw_overlay(rdev->hw, NULL, old->dst);
}

static const struct drm_plane_helper_funcs ramdac_overlay_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = ramdac_plane_atomic_check,
	.atomic_update = ramdac_overlay_atomic_update,
};

int ramdac_overlay_init(struct ramdac_device *rdev)
{
	struct drm_plane *plane = &rdev->overlay;
	int ret;

	if (!ramdac_has_overlay(rdev->card))
		return 0;

	ret = drm_universal_plane_init(&rdev->drm, plane, BIT(0), &ramdac_plane_funcs,
				       ramdac_overlay_formats, ARRAY_SIZE(ramdac_overlay_formats),
				       ramdac_plane_modifiers, DRM_PLANE_TYPE_OVERLAY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &ramdac_overlay_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return ramdac_plane_add_properties(plane, 1);
}

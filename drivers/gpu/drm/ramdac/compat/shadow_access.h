/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#ifdef COMPAT_PROBE
static void *probe = drm_gem_begin_shadow_fb_access;
#else
static inline int drm_gem_begin_shadow_fb_access(struct drm_plane *plane,
						 struct drm_plane_state *state)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);

	return state->fb ? drm_gem_fb_vmap(state->fb, shadow->map, shadow->data) : 0;
}

#define drm_gem_end_shadow_fb_access	drm_gem_cleanup_shadow_fb
#endif

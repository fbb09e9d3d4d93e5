/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/err.h>

#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_plane.h>

#ifdef COMPAT_PROBE
/* The helper's own check of the format brought no interface, so a near one stands for it. */
static void *probe = drm_gem_begin_shadow_fb_access;
#else
static inline struct drm_framebuffer *compat_fb_create(struct drm_device *drm,
						       struct drm_file *file,
						       const struct drm_mode_fb_cmd2 *request)
{
	if (!drm_any_plane_has_format(drm, request->pixel_format, request->modifier[0]))
		return ERR_PTR(-EINVAL);

	return drm_gem_fb_create_with_dirty(drm, file, request);
}

#define drm_gem_fb_create_with_dirty	compat_fb_create
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_mode_config.h>

#ifdef COMPAT_PROBE
static void *probe(struct drm_mode_config_funcs *funcs)
{
	return funcs->fb_create(NULL, NULL, NULL, NULL);
}
#else
/* This kernel's .fb_create has no format argument. fb_create.h may have renamed the helper. */
static inline struct drm_framebuffer *compat_fb_create_3(struct drm_device *drm,
							 struct drm_file *file,
							 const struct drm_mode_fb_cmd2 *request)
{
	return drm_gem_fb_create_with_dirty(drm, file, request);
}

#undef drm_gem_fb_create_with_dirty
#define drm_gem_fb_create_with_dirty(drm, file, ...)	compat_fb_create_3(drm, file, request)
#define ramdac_fb_create(drm, file, ...) \
	ramdac_fb_create(drm, file, const struct drm_mode_fb_cmd2 *request)
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_vblank.h>

#ifdef COMPAT_PROBE
static void *probe = drm_crtc_vblank_on_config;
#else
struct drm_vblank_crtc_config {
	int offdelay_ms;
};

/* All cards share one delay here, which is the parameter drm.vblankoffdelay. */
static inline void drm_crtc_vblank_on_config(struct drm_crtc *crtc,
					     const struct drm_vblank_crtc_config *config)
{
	drm_crtc_vblank_on(crtc);
}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_client.h>
#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#ifdef COMPAT_PROBE
static void *probe = drm_client_modeset_wait_for_vblank;
#else
static inline int drm_client_modeset_wait_for_vblank(struct drm_client_dev *client,
						     unsigned int index)
{
	struct drm_crtc *crtc = client->modesets[index].crtc;

	/* With no master, and fbdev locked by the caller, nobody can turn the CRTC off. */
	guard(mutex)(&client->dev->master_mutex);

	if (client->dev->master)
		return -EBUSY;

	if (!drm_crtc_vblank_get(crtc)) {
		drm_crtc_wait_one_vblank(crtc);
		drm_crtc_vblank_put(crtc);
	}

	return 0;
}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>

#ifdef COMPAT_PROBE
static void *probe = drm_edid_connector_add_modes;
#else
/* This kernel's drm_edid_connector_update() adds them itself, and returns how many. */
static inline int ramdac_compat_edid_update(struct drm_connector *connector,
					    const struct drm_edid *edid)
{
	drm_edid_connector_update(connector, edid);
	return 0;
}

#define drm_edid_connector_update	ramdac_compat_edid_update

static inline void drm_edid_connector_add_modes(struct drm_connector *connector)
{
}
#endif

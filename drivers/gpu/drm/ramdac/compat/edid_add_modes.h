/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>

#ifdef COMPAT_PROBE
static void *probe = drm_edid_connector_add_modes;
#else
/* This kernel's drm_edid_connector_update() has added them already. */
static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	struct list_head *entry;
	int count = 0;

	list_for_each(entry, &connector->probed_modes)
		count++;

	return count;
}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/container_of.h>

#include <drm/drm_client.h>

#ifdef COMPAT_PROBE
static int probe(struct drm_client_dev *client) { return client->funcs->restore(client, true); }
#else
/* This kernel's &drm_client_funcs.restore has no @force, so a table of the old shape is used. */
struct compat_client_funcs {
	void (*unregister)(struct drm_client_dev *client);
	int (*restore)(struct drm_client_dev *client, bool force);
	int (*hotplug)(struct drm_client_dev *client);
};

/* The driver has one kind of client. */
static const struct compat_client_funcs *compat_client_funcs __maybe_unused;

static inline void compat_client_unregister(struct drm_client_dev *client)
{
	compat_client_funcs->unregister(client);
}

static inline int compat_client_restore(struct drm_client_dev *client)
{
	return compat_client_funcs->restore(client, false);
}

static inline int compat_client_hotplug(struct drm_client_dev *client)
{
	return compat_client_funcs->hotplug(client);
}

static inline int compat_client_init(struct drm_device *drm, struct drm_client_dev *client,
				     const char *name, const struct compat_client_funcs *funcs)
{
	static const struct drm_client_funcs real = {
		.unregister = compat_client_unregister,
		.restore = compat_client_restore,
		.hotplug = compat_client_hotplug,
	};

	compat_client_funcs = funcs;

	return drm_client_init(drm, client, name, &real);
}

#define drm_client_funcs	compat_client_funcs
#define drm_client_init		compat_client_init
#endif

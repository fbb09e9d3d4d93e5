/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The DRM client that gives a card its console, for a kernel that leaves this to
 * each driver. It builds on ../../fb_helper.h, and only ramdac_drv.c includes it.
 */

#include <drm/drm_fourcc.h>
#include <drm/drm_print.h>

#include "../../../ramdac_drv.h"

/* Such a kernel has no &drm_driver.fbdev_probe, and warns of a driver without a date. */
#undef RAMDAC_FBDEV_DRIVER_OPS
#define RAMDAC_FBDEV_DRIVER_OPS	.date = "0"

/* From here on these are the kernel's own again. */
#undef drm_fb_helper
#undef drm_fb_helper_funcs

#ifdef CONFIG_DRM_FBDEV_EMULATION

static bool compat_client_try_depth(struct drm_plane *plane, unsigned int bpp,
				    struct drm_fb_helper_surface_size *sizes)
{
	unsigned int i, depth = bpp == 32 ? 24 : bpp;

	sizes->surface_bpp = bpp;
	sizes->surface_depth = depth;
	for (i = 0; i < plane->format_count; i++)
		if (plane->format_types[i] == drm_driver_legacy_fb_format(plane->dev, bpp, depth))
			return true;

	return false;
}

/* The kernel's choice of depth ignores a wish for 4 bits, and can be one that the card lacks. */
static int compat_client_probe(struct drm_fb_helper *real,
			       struct drm_fb_helper_surface_size *sizes)
{
	struct compat_fb_helper *helper = container_of(real, typeof(*helper), real);
	struct ramdac_device *rdev = to_ramdac(real->dev);
	const struct drm_cmdline_mode *wish = &rdev->connector.cmdline_mode;

	if (!wish->bpp_specified || !compat_client_try_depth(&rdev->primary, wish->bpp, sizes))
		compat_client_try_depth(&rdev->primary, real->preferred_bpp, sizes);

	/* After a failure, the next hotplug event comes here again. */
	helper->info = real->fbdev ?: drm_fb_helper_alloc_fbi(real);

	return PTR_ERR_OR_ZERO(helper->info) ?: ramdac_fbdev_probe(helper, sizes);
}

static void compat_client_unregister(struct drm_client_dev *client)
{
	struct compat_fb_helper *helper = container_of(client, typeof(*helper), client);

	/* This ends in the driver's &fb_ops.fb_destroy. */
	if (helper->fb && helper->info->dev) {
		drm_fb_helper_unregister_fbi(&helper->real);
	} else if (helper->fb) {
		helper->info->fbops->fb_destroy(helper->info);
	} else {
		compat_fb_helper_fini(helper);
		drm_client_release(client);
		kfree(helper);
	}
}

static int compat_client_restore(struct drm_client_dev *client)
{
	return drm_fb_helper_restore_fbdev_mode_unlocked(client->dev->fb_helper);
}

static int compat_client_hotplug(struct drm_client_dev *client)
{
	struct compat_fb_helper *helper = container_of(client, typeof(*helper), client);
	int ret;

	if (client->dev->fb_helper)
		return drm_fb_helper_hotplug_event(&helper->real);

	ret = drm_fb_helper_init(client->dev, &helper->real) ?:
	      drm_fb_helper_initial_config(&helper->real, helper->real.preferred_bpp);
	if (ret)
		drm_err(client->dev, "cannot set up the console: %pe\n", ERR_PTR(ret));

	return ret;
}

static void drm_client_setup_with_fourcc(struct drm_device *drm, u32 fourcc)
{
	static const struct drm_fb_helper_funcs helper_funcs = { .fb_probe = compat_client_probe };
	/* With an owner, the client would keep this module from ever being removed. */
	static const struct drm_client_funcs client_funcs = {
		.unregister = compat_client_unregister,
		.restore = compat_client_restore,
		.hotplug = compat_client_hotplug,
	};
	struct compat_fb_helper *helper = kzalloc(sizeof(*helper), GFP_KERNEL);

	if (!helper || drm_client_init(drm, &helper->client, "fbdev", &client_funcs)) {
		drm_err(drm, "no memory for the console\n");
		kfree(helper);
		return;
	}

	drm_fb_helper_prepare(drm, &helper->real, &helper_funcs);
	helper->real.preferred_bpp = drm_format_info(fourcc)->depth;
	helper->dev = drm;
	INIT_WORK(&helper->damage_work, compat_fb_helper_flush);
	drm_client_register(&helper->client);
}

#else

static void drm_client_setup_with_fourcc(struct drm_device *drm, u32 fourcc)
{
}

#endif

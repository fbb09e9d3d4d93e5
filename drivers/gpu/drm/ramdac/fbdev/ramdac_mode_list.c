// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's copy of the connector's modes, and its choice among them
 */

#include <linux/console.h>
#include <linux/slab.h>

#include <drm/drm_print.h>

#include "ramdac_screen.h"

/* Replace the list by @first and the connector's modes. */
static int ramdac_mode_list_copy(struct ramdac_fbdev *fbdev, const struct drm_display_mode *first)
{
	struct drm_connector *connector = &ramdac_fbdev_card(fbdev)->connector;
	struct drm_display_mode *mode, *modes;
	unsigned int count = 1;

	lockdep_assert_held(&connector->dev->mode_config.mutex);

	list_for_each_entry(mode, &connector->modes, head)
		count++;

	modes = kcalloc(count, sizeof(*modes), GFP_KERNEL);
	if (!modes)
		return -ENOMEM;

	drm_mode_init(&modes[0], first);
	count = 1;
	list_for_each_entry(mode, &connector->modes, head)
		drm_mode_init(&modes[count++], mode);

	kfree(fbdev->modes);
	fbdev->modes = modes;
	fbdev->num_modes = count;
	return 0;
}

/*
 * The connector has no mode, because it is empty or none suits the monitor. The console then
 * takes the default one, and is shown only while no description forbids that.
 */
static int ramdac_mode_list_stand_in(struct ramdac_device *rdev, struct drm_mode_set *modeset)
{
	bool unplugged = rdev->connector.status == connector_status_disconnected;

	if (!(unplugged || ramdac_monitor_is_known(rdev)) || rdev->connector.force == DRM_FORCE_OFF)
		return -ENODATA;

	modeset->mode = drm_mode_duplicate(&rdev->drm, ramdac_mode_default(rdev->card));
	if (!modeset->mode)
		return -ENOMEM;

	drm_connector_get(&rdev->connector);
	modeset->connectors[0] = &rdev->connector;
	modeset->num_connectors = 1;
	return 0;
}

/* Call this after drm_client_modeset_probe(). Returns -ENODATA if there can be no console. */
int ramdac_mode_list_init(struct ramdac_fbdev *fbdev)
{
	struct drm_mode_set *modeset = &fbdev->client.modesets[0];
	struct ramdac_device *rdev = ramdac_fbdev_card(fbdev);
	int ret = modeset->mode ? 0 : ramdac_mode_list_stand_in(rdev, modeset);

	if (ret)
		return ret;

	/* DRM's formula for a mode from video= loses the interlace, and half of the lines. */
	if (rdev->connector.cmdline_mode.interlace &&
	    !(modeset->mode->flags & DRM_MODE_FLAG_INTERLACE))
		drm_notice(&rdev->drm,
			   "video=: using %s, as no such interlaced mode is listed; see monitor=\n",
			   modeset->mode->name);

	guard(mutex)(&rdev->drm.mode_config.mutex);

	return ramdac_mode_list_copy(fbdev, modeset->mode);
}

/* The current mode if it is still listed or was given exactly, or else video='s, or the first */
static const struct drm_display_mode *ramdac_mode_list_choose(struct ramdac_fbdev *fbdev)
{
	const struct drm_display_mode *mode, *best = NULL, *now = &fbdev->view->mode;
	struct ramdac_device *rdev = ramdac_fbdev_card(fbdev);

	if (drm_mode_equal(now, &fbdev->exact_mode) && !ramdac_modes_check(rdev, now, NULL))
		return now;

	list_for_each_entry(mode, &rdev->connector.modes, head) {
		if (drm_mode_equal(mode, now))
			return now;
		if (!best || (mode->type & DRM_MODE_TYPE_USERDEF))
			best = mode;
	}

	return best ?: now;
}

/* Set the first mode on all terminals. A larger one may have room only at a lower depth. */
static int ramdac_mode_list_apply(struct ramdac_fbdev *fbdev)
{
	unsigned int bpp = fbdev->info->var.bits_per_pixel;
	struct fb_var_screeninfo var;
	int ret;

	if (drm_mode_equal(&fbdev->modes[0], &fbdev->view->mode)) {
		guard(mutex)(&fbdev->commit_lock);

		return ramdac_screen_show(fbdev, false);
	}

	do {
		var = fbdev->info->var;
		ramdac_var_describe(&var, &fbdev->modes[0], bpp);
		var.yres_virtual = var.yres;
		var.yoffset = 0;
		var.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_ALL;
		ret = fb_set_var_from_user(fbdev->info, &var);
		bpp /= 2;
	} while (ret == -EINVAL && bpp >= 4);

	return ret;
}

/* The monitor has changed. */
int ramdac_mode_list_hotplug(struct drm_client_dev *client)
{
	struct drm_connector *connector = &to_ramdac(client->dev)->connector;
	struct ramdac_fbdev *fbdev = to_ramdac_fbdev(client);
	int ret;

	if (!READ_ONCE(fbdev->registered))
		return 0;

	console_lock();
	lock_fb_info(fbdev->info);
	scoped_guard(mutex, &client->dev->mode_config.mutex) {
		connector->funcs->fill_modes(connector, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
		ret = ramdac_mode_list_copy(fbdev, ramdac_mode_list_choose(fbdev));
	}
	ret = ret ?: ramdac_mode_list_apply(fbdev);
	unlock_fb_info(fbdev->info);
	console_unlock();

	/* After an error, DRM would call this no more. */
	if (ret)
		drm_notice(client->dev, "the console cannot follow the monitor: %pe\n",
			   ERR_PTR(ret));

	return 0;
}

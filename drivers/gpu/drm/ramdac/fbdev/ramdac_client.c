// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console as a DRM client: its mode and depth, and its life from probe to removal
 *
 * DRM's own emulation, drm_fb_helper, does not suit these cards. It keeps the colour map
 * in GAMMA_LUT, where a ramp would replace it, and it draws C4 with its nibbles swapped.
 * So this client is built on drm_client and the fbdev core alone.
 */

#include <linux/moduleparam.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "../kms/ramdac_kms.h"
#include "ramdac_fbdev.h"
#include "ramdac_screen.h"

static bool ramdac_fbdev_enabled = true;
module_param_named(fbdev, ramdac_fbdev_enabled, bool, 0644);
MODULE_PARM_DESC(fbdev, "Give each new card a console and a /dev/fb* (default: on)");

static struct ramdac_fbdev *to_ramdac_fbdev(struct drm_client_dev *client)
{
	return container_of(client, struct ramdac_fbdev, client);
}

static void ramdac_client_unregister(struct drm_client_dev *client)
{
	struct ramdac_fbdev *fbdev = to_ramdac_fbdev(client);

	if (fbdev->registered)
		unregister_framebuffer(fbdev->screen.info);
	else
		ramdac_fb_destroy(fbdev->screen.info);
}

static int ramdac_client_restore(struct drm_client_dev *client, bool force)
{
	return force ? drm_client_modeset_commit_locked(client) : drm_client_modeset_commit(client);
}

static const struct drm_client_funcs ramdac_client_funcs = {
	.unregister = ramdac_client_unregister,
	.restore = ramdac_client_restore,
};

/* The depth that video= names, or else the indexed format with the most colours in @mode */
static u32 ramdac_client_format(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	const struct drm_cmdline_mode *cmdline = &rdev->connector.cmdline_mode;
	int indexed_bpp = ramdac_console_takes_c8(rdev, mode) ? 8 : 4;
	int bpp = cmdline->bpp_specified ? cmdline->bpp : indexed_bpp;

	if (bpp == 32)
		return DRM_FORMAT_HOST_XRGB8888;
	if (bpp == 16)
		return DRM_FORMAT_HOST_RGB565;

	if (bpp != 4 && bpp != indexed_bpp) {
		drm_notice(&rdev->drm, "video=: mode %s has no console of %d bits; using %d\n",
			   mode->name, bpp, indexed_bpp);
		bpp = indexed_bpp;
	}

	return bpp == 4 ? DRM_FORMAT_C4 : DRM_FORMAT_C8;
}

/* No card can rotate its picture, so fbcon does what video= asks for. */
static int ramdac_client_rotate_hint(struct drm_mode_set *modeset)
{
	unsigned int rotation;

	drm_client_rotation(modeset, &rotation);
	switch (rotation) {
	case DRM_MODE_ROTATE_90:
		return FB_ROTATE_CCW;
	case DRM_MODE_ROTATE_180:
		return FB_ROTATE_UD;
	case DRM_MODE_ROTATE_270:
		return FB_ROTATE_CW;
	default:
		return FB_ROTATE_UR;
	}
}

/* Choose the mode, and make a screen for it. Returns -ENODATA if the connector has no mode. */
static int ramdac_client_configure(struct ramdac_fbdev *fbdev, struct fb_info *info)
{
	struct ramdac_device *rdev = to_ramdac(fbdev->client.dev);
	/* There is one CRTC. Nobody else knows the client yet, so its modeset needs no lock. */
	struct drm_mode_set *modeset = &fbdev->client.modesets[0];
	int ret;

	ret = drm_client_modeset_probe(&fbdev->client, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
	if (ret)
		return ret;
	if (!modeset->mode)
		return -ENODATA;

	ret = ramdac_fb_init(fbdev, info, modeset->mode->hdisplay, modeset->mode->vdisplay,
			     ramdac_client_format(rdev, modeset->mode));
	if (ret)
		return ret;

	info->var.width = rdev->connector.display_info.width_mm;
	info->var.height = rdev->connector.display_info.height_mm;
	info->fbcon_rotate_hint = ramdac_client_rotate_hint(modeset);
	modeset->fb = fbdev->screen.buffer->fb;

	return 0;
}

static struct ramdac_fbdev *ramdac_client_create(struct drm_device *drm)
{
	struct fb_info *info = framebuffer_alloc(sizeof(struct ramdac_fbdev), drm->dev);
	struct ramdac_fbdev *fbdev;
	int ret;

	if (!info)
		return ERR_PTR(-ENOMEM);

	fbdev = info->par;
	ret = drm_client_init(drm, &fbdev->client, "fbdev", &ramdac_client_funcs);
	if (ret)
		goto err_release_info;

	ret = ramdac_client_configure(fbdev, info);
	if (ret)
		goto err_release_client;

	return fbdev;

err_release_client:
	drm_client_release(&fbdev->client);
err_release_info:
	framebuffer_release(info);
	return ERR_PTR(ret);
}

/* Give a registered card its console. The card works without one, so errors are only logged. */
void ramdac_fbdev_setup(struct ramdac_device *rdev)
{
	struct drm_device *drm = &rdev->drm;
	struct ramdac_fbdev *fbdev;
	int ret;

	if (!READ_ONCE(ramdac_fbdev_enabled))
		return;

	fbdev = ramdac_client_create(drm);
	if (fbdev == ERR_PTR(-ENODATA)) {
		drm_info(drm, "no console, because the connector has no mode\n");
		return;
	}
	if (IS_ERR(fbdev)) {
		drm_err(drm, "cannot make a console: %pe\n", fbdev);
		return;
	}

	ramdac_console_attach(rdev, &fbdev->client, fbdev->screen.buffer->fb);
	/* Register the client first, so that a program that is already running can restore it. */
	drm_client_register(&fbdev->client);

	ret = register_framebuffer(fbdev->screen.info);
	if (ret) {
		drm_err(drm, "cannot register the console: %pe\n", ERR_PTR(ret));
		return;
	}

	fbdev->registered = true;
	drm_info(drm, "fb%d: %s frame buffer device\n", fbdev->screen.info->node,
		 fbdev->screen.info->fix.id);
}

/* Stop the console's drawing before the card is suspended, or restart it after the resume. */
void ramdac_fbdev_set_suspend(struct ramdac_device *rdev, bool suspend)
{
	struct drm_client_dev *client = rdev->console;

	if (client && to_ramdac_fbdev(client)->registered)
		ramdac_screen_set_suspend(&to_ramdac_fbdev(client)->screen, suspend);
}

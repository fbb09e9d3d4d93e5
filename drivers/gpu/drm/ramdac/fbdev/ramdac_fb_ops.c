// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fbdev device: its description, and the operations that fbcon and /dev/fb* call
 */

#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#include "../kms/ramdac_kms.h"
#include "ramdac_screen.h"

static int ramdac_fb_set_palette(struct ramdac_fbdev *fbdev, const struct fb_cmap *cmap)
{
	return ramdac_console_set_colors(to_ramdac(fbdev->client.dev), cmap->start, cmap->len,
					 cmap->red, cmap->green, cmap->blue);
}

static u32 ramdac_fb_pack_channel(u16 value, const struct fb_bitfield *field)
{
	return value >> (16 - field->length) << field->offset;
}

static int ramdac_fb_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	bool indexed = info->fix.visual == FB_VISUAL_PSEUDOCOLOR;
	unsigned int i, size = indexed ? DRM_RAMDAC_LUT_SIZE : RAMDAC_CONSOLE_COLORS;
	struct ramdac_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;
	if (cmap->start > size || cmap->len > size - cmap->start)
		return -EINVAL;
	if (indexed)
		return ramdac_fb_set_palette(fbdev, cmap);

	for (i = 0; i < cmap->len; i++)
		fbdev->pseudo_palette[cmap->start + i] =
			ramdac_fb_pack_channel(cmap->red[i], &info->var.red) |
			ramdac_fb_pack_channel(cmap->green[i], &info->var.green) |
			ramdac_fb_pack_channel(cmap->blue[i], &info->var.blue);

	return 0;
}

static bool ramdac_fb_same_channels(const struct fb_var_screeninfo *a,
				    const struct fb_var_screeninfo *b)
{
	return !memcmp(&a->red, &b->red, sizeof(a->red)) &&
	       !memcmp(&a->green, &b->green, sizeof(a->green)) &&
	       !memcmp(&a->blue, &b->blue, sizeof(a->blue)) &&
	       !memcmp(&a->transp, &b->transp, sizeof(a->transp));
}

/*
 * Only the offsets can change. A request for another size or pixel format is refused,
 * and any other is answered with the values in force.
 */
static int ramdac_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	static const struct fb_var_screeninfo unspecified;
	struct fb_var_screeninfo answer = info->var;

	if (var->xres != answer.xres || var->yres != answer.yres ||
	    var->xres_virtual > answer.xres_virtual || var->yres_virtual > answer.yres_virtual ||
	    var->xoffset || var->yoffset > answer.yres_virtual - answer.yres)
		return -EINVAL;

	if (var->bits_per_pixel != answer.bits_per_pixel || var->grayscale || var->nonstd)
		return -EINVAL;

	/* SDL 1.2 leaves the channels to the driver. */
	if (!ramdac_fb_same_channels(var, &answer) && !ramdac_fb_same_channels(var, &unspecified))
		return -EINVAL;

	answer.yoffset = var->yoffset;
	answer.activate = var->activate;
	*var = answer;

	return 0;
}

/* The commit fails under a DRM master. That is ignored, as the console returns after it. */
static int ramdac_fb_set_par(struct fb_info *info)
{
	struct ramdac_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	/* Xorg puts its terminal back into text mode before it drops master. */
	if (info->var.activate & FB_ACTIVATE_KD_TEXT)
		drm_client_modeset_commit_locked(&fbdev->client);
	else
		drm_client_modeset_commit(&fbdev->client);

	return 0;
}

/* Atomic modesetting knows only on and off. */
static int ramdac_fb_blank(int level, struct fb_info *info)
{
	struct ramdac_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	fbdev->blanked = level != FB_BLANK_UNBLANK;
	drm_client_modeset_dpms(&fbdev->client,
				fbdev->blanked ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON);

	return 0;
}

static void ramdac_fb_set_yoffset(struct drm_client_dev *client, u32 yoffset)
{
	guard(mutex)(&client->modeset_mutex);

	client->modesets[0].y = yoffset;
}

static int ramdac_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct ramdac_fbdev *fbdev = info->par;
	int ret;

	if (oops_in_progress)
		return -EBUSY;

	/* fbcon pans to where it is at each resume, and a commit would turn the display on. */
	if (fbdev->blanked && var->yoffset == info->var.yoffset)
		return 0;

	ramdac_fb_set_yoffset(&fbdev->client, var->yoffset);
	ret = drm_client_modeset_commit(&fbdev->client);
	if (ret)
		ramdac_fb_set_yoffset(&fbdev->client, info->var.yoffset);

	return ret;
}

static int ramdac_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct ramdac_fbdev *fbdev = info->par;

	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	return drm_client_modeset_wait_for_vblank(&fbdev->client, 0);
}

static void ramdac_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct ramdac_fbdev *fbdev = info->par;

	if (info->var.bits_per_pixel == 4)
		ramdac_c4_fillrect(info, rect);
	else
		sys_fillrect(info, rect);
	ramdac_screen_damage_area(&fbdev->screen, rect->dx, rect->dy, rect->width, rect->height);
}

static void ramdac_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	struct ramdac_fbdev *fbdev = info->par;

	if (info->var.bits_per_pixel == 4)
		ramdac_c4_copyarea(info, area);
	else
		sys_copyarea(info, area);
	ramdac_screen_damage_area(&fbdev->screen, area->dx, area->dy, area->width, area->height);
}

static void ramdac_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct ramdac_fbdev *fbdev = info->par;

	if (info->var.bits_per_pixel == 4)
		ramdac_c4_imageblit(info, image);
	else
		sys_imageblit(info, image);
	ramdac_screen_damage_area(&fbdev->screen, image->dx, image->dy, image->width,
				  image->height);
}

static ssize_t ramdac_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *ppos)
{
	struct ramdac_fbdev *fbdev = info->par;
	loff_t offset = *ppos;
	ssize_t ret = fb_sys_write(info, buf, count, ppos);

	/* A write that fails may still have changed pixels. */
	ramdac_screen_damage_range(&fbdev->screen, offset, count);

	return ret;
}

/* An open /dev/fb* holds the module. fbcon must not, or the module could never be removed. */
static int ramdac_fb_open(struct fb_info *info, int user)
{
	return !user || try_module_get(THIS_MODULE) ? 0 : -ENODEV;
}

static int ramdac_fb_release(struct fb_info *info, int user)
{
	if (user)
		module_put(THIS_MODULE);

	return 0;
}

/* Free the device and its client, once the card is gone and the last file has been closed. */
void ramdac_fb_destroy(struct fb_info *info)
{
	struct ramdac_fbdev *fbdev = info->par;

	ramdac_screen_fini(&fbdev->screen);
	fb_dealloc_cmap(&info->cmap);
	drm_client_release(&fbdev->client);
	framebuffer_release(info);
}

static const struct fb_ops ramdac_fb_ops = {
	.fb_open = ramdac_fb_open,
	.fb_release = ramdac_fb_release,
	.fb_read = fb_sys_read,
	.fb_write = ramdac_fb_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_check_var = ramdac_fb_check_var,
	.fb_set_par = ramdac_fb_set_par,
	.fb_setcmap = ramdac_fb_setcmap,
	.fb_blank = ramdac_fb_blank,
	.fb_pan_display = ramdac_fb_pan_display,
	.fb_ioctl = ramdac_fb_ioctl,
	.fb_fillrect = ramdac_fb_fillrect,
	.fb_copyarea = ramdac_fb_copyarea,
	.fb_imageblit = ramdac_fb_imageblit,
	.fb_destroy = ramdac_fb_destroy,
};

static void ramdac_fb_describe_pixels(struct fb_info *info, const struct drm_format_info *format)
{
	struct fb_var_screeninfo *var = &info->var;

	var->bits_per_pixel = drm_format_info_bpp(format, 0);
	info->fix.visual = format->is_color_indexed ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;

	if (format->is_color_indexed) {
		var->red = (struct fb_bitfield) { .length = var->bits_per_pixel };
		var->green = var->red;
		var->blue = var->red;
	} else if (var->bits_per_pixel == 16) {
		var->red = (struct fb_bitfield) { .offset = 11, .length = 5 };
		var->green = (struct fb_bitfield) { .offset = 5, .length = 6 };
		var->blue = (struct fb_bitfield) { .offset = 0, .length = 5 };
	} else {
		var->red = (struct fb_bitfield) { .offset = 16, .length = 8 };
		var->green = (struct fb_bitfield) { .offset = 8, .length = 8 };
		var->blue = (struct fb_bitfield) { .offset = 0, .length = 8 };
	}
}

/* Make @info ready to be registered, with a screen of this size and format. */
int ramdac_fb_init(struct ramdac_fbdev *fbdev, struct fb_info *info, u32 width, u32 height,
		   u32 format)
{
	int ret;

	info->fbops = &ramdac_fb_ops;
	info->pseudo_palette = fbdev->pseudo_palette;
	info->skip_vt_switch = true;

	/* Programs recognise a DRM driver's device by the end of this name. */
	strscpy(info->fix.id, DRM_RAMDAC_DRIVER_NAME "drmfb", sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.xpanstep = 1;
	info->fix.ypanstep = 1;

	info->var.activate = FB_ACTIVATE_NOW;
	info->var.xres = width;
	info->var.yres = height;
	info->var.xres_virtual = width;
	info->var.yres_virtual = clamp_t(u32, height * CONFIG_DRM_FBDEV_OVERALLOC / 100, height,
					 RAMDAC_MAX_SIZE);
	ramdac_fb_describe_pixels(info, drm_format_info(format));

	ret = fb_alloc_cmap(&info->cmap, DRM_RAMDAC_LUT_SIZE, 0);
	if (ret)
		return ret;

	ret = ramdac_fb_set_palette(fbdev, &info->cmap) ?:
	      ramdac_screen_init(&fbdev->screen, &fbdev->client, info, format);
	if (ret)
		fb_dealloc_cmap(&info->cmap);

	return ret;
}

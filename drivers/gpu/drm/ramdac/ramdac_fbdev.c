// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console and /dev/fb*
 *
 * DRM's own emulation keeps the colour map in GAMMA_LUT, where a ramp would
 * replace it, and draws C4 with its nibbles swapped. This one differs in those
 * two things.
 *
 * It draws to memory of its own, not to the framebuffer's pages. Deferred I/O
 * overwrites the mapping of each page that it hands out, and shmem then loops for
 * ever when it comes to free that page.
 */

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "ramdac_drv.h"

/* How long writes through a mapping are gathered */
#define MMAP_DELAY_MS	20

/* Returns whether any colour changed. */
static bool ramdac_fbdev_store_cmap(struct ramdac_console *console, const struct fb_cmap *cmap)
{
	bool changed = false;
	unsigned int i;

	guard(mutex)(&console->lock);

	memcpy(console->old_palette, console->palette, sizeof(console->palette));
	for (i = 0; i < cmap->len; i++) {
		struct drm_color_lut color = { cmap->red[i], cmap->green[i], cmap->blue[i] };

		changed |= memcmp(&console->palette[cmap->start + i], &color, sizeof(color)) != 0;
		console->palette[cmap->start + i] = color;
	}

	return changed;
}

static bool ramdac_fbdev_recolor(struct ramdac_crtc_state *state, void *data)
{
	state->base.color_mgmt_changed = true;

	return state->console && state->base.active;
}

/* A map that arrives while a client has the screen is there when the console returns. */
static int ramdac_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct ramdac_device *rdev = to_ramdac(helper->dev);
	struct ramdac_console *console = &rdev->console;
	int ret;

	if (info->fix.visual == FB_VISUAL_TRUECOLOR)
		return drm_fb_helper_setcmap(cmap, info);
	if (oops_in_progress)
		return -EBUSY;
	if (cmap->start > DRM_RAMDAC_LUT_SIZE || cmap->len > DRM_RAMDAC_LUT_SIZE - cmap->start)
		return -EINVAL;

	if (!ramdac_fbdev_store_cmap(console, cmap))
		return 0;

	ret = ramdac_crtc_change(rdev, ramdac_fbdev_recolor, NULL);
	if (ret) {
		guard(mutex)(&console->lock);
		memcpy(console->palette, console->old_palette, sizeof(console->palette));
	}

	return ret;
}

/* DRM's check lets a smaller size or depth pass, and then ignores it. */
static int ramdac_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	if (var->bits_per_pixel != info->var.bits_per_pixel || var->xres != info->var.xres ||
	    var->yres != info->var.yres)
		return -EINVAL;

	return drm_fb_helper_check_var(var, info);
}

static int ramdac_fbdev_blank(int level, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	to_ramdac(helper->dev)->console.blanked = level != FB_BLANK_UNBLANK;

	return drm_fb_helper_blank(level, info);
}

/* fbcon pans to where it is at each resume, and the helper would turn the display on for it. */
static int ramdac_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	if (to_ramdac(helper->dev)->console.blanked && var->xoffset == info->var.xoffset &&
	    var->yoffset == info->var.yoffset)
		return 0;

	return drm_fb_helper_pan_display(var, info);
}

/* One redraw is thousands of these, and the worker needs waking just once. */
static void ramdac_fbdev_drawn(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_rect *drawn = &to_ramdac(helper->dev)->console.drawn;

	if (!work_pending(&helper->damage_work))
		drm_fb_helper_damage_area(info, x, y, width, height);
	ramdac_rect_union(drawn, &DRM_RECT_INIT(x, y, width, height));
}

static void ramdac_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (info->var.bits_per_pixel == 4)
		ramdac_c4_fillrect(info, rect);
	else
		sys_fillrect(info, rect);
	ramdac_fbdev_drawn(info, rect->dx, rect->dy, rect->width, rect->height);
}

static void ramdac_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (info->var.bits_per_pixel == 4)
		ramdac_c4_copyarea(info, area);
	else
		sys_copyarea(info, area);
	ramdac_fbdev_drawn(info, area->dx, area->dy, area->width, area->height);
}

static void ramdac_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (info->var.bits_per_pixel == 4)
		ramdac_c4_imageblit(info, image);
	else
		sys_imageblit(info, image);
	ramdac_fbdev_drawn(info, image->dx, image->dy, image->width, image->height);
}

static ssize_t ramdac_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
				  loff_t *ppos)
{
	loff_t offset = *ppos;
	ssize_t written = fb_sys_write(info, buf, count, ppos);

	if (written > 0)
		drm_fb_helper_damage_range(info, offset, written);

	return written;
}

/* Deferred I/O clears the mapping only of the pages that were written through it. */
static void ramdac_fbdev_free_screen(void *screen, size_t size)
{
	size_t offset;

	for (offset = 0; offset < size; offset += PAGE_SIZE)
		vmalloc_to_page(screen + offset)->mapping = NULL;
	vfree(screen);
}

/* Undo ramdac_fbdev_probe(), and then the client that it ran for. */
static void ramdac_fbdev_destroy(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_client_buffer *buffer = helper->buffer;
	void *screen = info->screen_buffer;
	size_t size = info->screen_size;

	fb_deferred_io_cleanup(info);
	drm_fb_helper_fini(helper);
	ramdac_fbdev_free_screen(screen, size);
	drm_client_buffer_vunmap(buffer);
	drm_client_framebuffer_delete(buffer);

	drm_client_release(&helper->client);
	drm_fb_helper_unprepare(helper);
	kfree(helper);
}

/* An open /dev/fb* holds the module. fbcon must not, or the module could never go. */
static int ramdac_fbdev_open(struct fb_info *info, int user)
{
	return !user || try_module_get(THIS_MODULE) ? 0 : -ENODEV;
}

static int ramdac_fbdev_release(struct fb_info *info, int user)
{
	if (user)
		module_put(THIS_MODULE);

	return 0;
}

static const struct fb_ops ramdac_fbdev_ops = {
	.fb_open = ramdac_fbdev_open,
	.fb_release = ramdac_fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = ramdac_fbdev_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_check_var = ramdac_fbdev_check_var,
	.fb_set_par = drm_fb_helper_set_par,
	.fb_setcmap = ramdac_fbdev_setcmap,
	.fb_blank = ramdac_fbdev_blank,
	.fb_pan_display = ramdac_fbdev_pan_display,
	.fb_ioctl = drm_fb_helper_ioctl,
	.fb_fillrect = ramdac_fbdev_fillrect,
	.fb_copyarea = ramdac_fbdev_copyarea,
	.fb_imageblit = ramdac_fbdev_imageblit,
	.fb_destroy = ramdac_fbdev_destroy,
};

/* Copy @rect to the framebuffer, grown by all that fbcon has drawn: never half a redraw. */
static bool ramdac_fbdev_copy(struct drm_fb_helper *helper, struct drm_rect *rect)
{
	struct drm_rect *drawn = &to_ramdac(helper->dev)->console.drawn;
	struct drm_client_buffer *buffer = helper->buffer;
	const struct fb_info *info = helper->info;
	unsigned int y, bpp = info->var.bits_per_pixel;
	size_t first, len;

	ramdac_rect_union(rect, drawn);
	*drawn = (struct drm_rect) {};
	if (!drm_rect_intersect(rect, &DRM_RECT_INIT(0, 0, buffer->fb->width, buffer->fb->height)))
		return false;

	first = rect->x1 * bpp / 8;
	len = DIV_ROUND_UP(rect->x2 * bpp, 8) - first;
	for (y = rect->y1; y < rect->y2; y++) {
		size_t offset = y * buffer->pitch + first;

		iosys_map_memcpy_to(&buffer->map, offset, info->screen_buffer + offset, len);
	}

	return true;
}

static int ramdac_fbdev_dirty(struct drm_fb_helper *helper, struct drm_clip_rect *clip)
{
	struct drm_rect rect = { clip->x1, clip->y1, clip->x2, clip->y2 };
	bool copied;

	console_lock();
	copied = ramdac_fbdev_copy(helper, &rect);
	console_unlock();
	if (!copied)
		return 0;

	/* After an error, the caller keeps @clip for the next time. */
	*clip = (struct drm_clip_rect) { rect.x1, rect.y1, rect.x2, rect.y2 };

	return drm_client_framebuffer_flush(helper->buffer, &rect);
}

static const struct drm_fb_helper_funcs ramdac_fbdev_helper_funcs = {
	.fb_dirty = ramdac_fbdev_dirty,
};

/* The console's mode may be one of those with 16 colours. */
static u32 ramdac_fbdev_format(struct drm_fb_helper *helper,
			       const struct drm_fb_helper_surface_size *sizes)
{
	u32 format = drm_driver_legacy_fb_format(helper->dev, sizes->surface_bpp,
						 sizes->surface_depth);
	struct drm_mode_set *modeset;

	guard(mutex)(&helper->client.modeset_mutex);

	drm_client_for_each_modeset(modeset, &helper->client)
		if (format == DRM_FORMAT_C8 && modeset->mode &&
		    !ramdac_mode_takes_c8(to_ramdac(helper->dev), modeset->mode))
			format = DRM_FORMAT_C4;

	return format;
}

int ramdac_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	u32 format = ramdac_fbdev_format(helper, sizes);
	struct ramdac_console *console = &to_ramdac(helper->dev)->console;
	struct fb_info *info = helper->info;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	buffer = drm_client_framebuffer_create(&helper->client, sizes->surface_width,
					       sizes->surface_height, format);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret)
		goto err_delete;

	helper->fbdefio.delay = msecs_to_jiffies(MMAP_DELAY_MS);
	helper->fbdefio.deferred_io = drm_fb_helper_deferred_io;
	info->fbdefio = &helper->fbdefio;
	info->fbops = &ramdac_fbdev_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->screen_size = buffer->pitch * sizes->surface_height;
	info->fix.smem_len = info->screen_size;
	info->screen_buffer = vzalloc(info->screen_size);
	ret = info->screen_buffer ? fb_deferred_io_init(info) : -ENOMEM;
	if (ret)
		goto err_free;

	helper->funcs = &ramdac_fbdev_helper_funcs;
	helper->buffer = buffer;
	helper->fb = buffer->fb;
	drm_fb_helper_fill_info(info, helper, sizes);

	console->fb = buffer->fb;
	ramdac_fbdev_store_cmap(console, &info->cmap);

	return 0;

err_free:
	vfree(info->screen_buffer);
	drm_client_buffer_vunmap(buffer);
err_delete:
	drm_client_framebuffer_delete(buffer);
	return ret;
}

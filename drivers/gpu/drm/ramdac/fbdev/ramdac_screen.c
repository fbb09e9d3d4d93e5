// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's pixels, and the worker that sends their damage to DRM
 *
 * fbcon and programs draw to memory of our own, not to the DRM framebuffer. A commit
 * then reads a picture that nobody is changing, and deferred I/O never hands out pages
 * that belong to shmem.
 */

#include <linux/console.h>
#include <linux/vmalloc.h>

#include <drm/drm_framebuffer.h>

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

/* How long writes through a mapping are gathered */
#define MMAP_DELAY_MS	20

/* During an oops, a stopped CPU may hold the workqueue's lock. The next update takes the damage. */
static void ramdac_screen_queue_flush(struct ramdac_screen *screen)
{
	/* A redraw calls this thousands of times, and the test is cheaper than the call. */
	if (!oops_in_progress && !work_pending(&screen->flush_work))
		schedule_work(&screen->flush_work);
}

/* Report what fbcon has drawn. The caller holds the console lock, in any context. */
void ramdac_screen_damage_area(struct ramdac_screen *screen, u32 x, u32 y, u32 width, u32 height)
{
	ramdac_rect_union(&screen->drawn, &DRM_RECT_INIT(x, y, width, height));
	ramdac_screen_queue_flush(screen);
}

static void ramdac_screen_add_written(struct ramdac_screen *screen, const struct drm_rect *rect)
{
	guard(spinlock)(&screen->lock);

	ramdac_rect_union(&screen->written, rect);
}

/* Report bytes that a program has written. Whole lines cost the bus no more than parts do. */
void ramdac_screen_damage_range(struct ramdac_screen *screen, size_t offset, size_t len)
{
	const struct fb_info *info = screen->info;
	u32 top, bottom;

	if (offset >= info->screen_size)
		return;

	len = min_t(size_t, len, info->screen_size - offset);
	top = offset / info->fix.line_length;
	bottom = DIV_ROUND_UP(offset + len, info->fix.line_length);
	ramdac_screen_add_written(screen,
				  &DRM_RECT_INIT(0, top, screen->buffer->fb->width, bottom - top));
	schedule_work(&screen->flush_work);
}

static void ramdac_screen_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct ramdac_screen *screen = container_of(info->fbdefio, struct ramdac_screen, defio);
	size_t first = SIZE_MAX, last = 0;
	struct fb_deferred_io_pageref *page;

	list_for_each_entry(page, pages, list) {
		first = min_t(size_t, first, page->offset);
		last = max_t(size_t, last, page->offset);
	}

	if (first <= last)
		ramdac_screen_damage_range(screen, first, last - first + PAGE_SIZE);
}

/* Copy the damage to the DRM framebuffer, and put it in @rect. Returns false if there is none. */
static bool ramdac_screen_copy_damage(struct ramdac_screen *screen, struct drm_rect *rect)
{
	const struct drm_framebuffer *fb = screen->buffer->fb;
	const struct fb_info *info = screen->info;
	unsigned int y, bpp = info->var.bits_per_pixel;
	size_t first, len;

	*rect = screen->drawn;
	screen->drawn = (struct drm_rect) {};
	scoped_guard(spinlock, &screen->lock) {
		ramdac_rect_union(rect, &screen->written);
		screen->written = (struct drm_rect) {};
	}

	if (!drm_rect_intersect(rect, &DRM_RECT_INIT(0, 0, fb->width, fb->height)))
		return false;

	first = rect->x1 * bpp / 8;
	len = DIV_ROUND_UP(rect->x2 * bpp, 8) - first;
	for (y = rect->y1; y < rect->y2; y++)
		iosys_map_memcpy_to(&screen->buffer->map, y * fb->pitches[0] + first,
				    info->screen_buffer + y * info->fix.line_length + first, len);

	return true;
}

static void ramdac_screen_flush(struct work_struct *work)
{
	struct ramdac_screen *screen = container_of(work, struct ramdac_screen, flush_work);
	struct drm_rect rect;
	bool copied;

	/* The lock makes fbcon finish a redraw first, so half of one is never shown. */
	console_lock();
	copied = screen->info->state == FBINFO_STATE_RUNNING &&
		 ramdac_screen_copy_damage(screen, &rect);
	console_unlock();

	/* If the commit fails, the next update includes this damage. */
	if (copied && drm_client_buffer_flush(screen->buffer, &rect))
		ramdac_screen_add_written(screen, &rect);
}

/* No commit may come from here while the card is suspended. */
void ramdac_screen_set_suspend(struct ramdac_screen *screen, bool suspend)
{
	console_lock();
	fb_set_suspend(screen->info, suspend);
	console_unlock();

	if (suspend)
		cancel_work_sync(&screen->flush_work);
	else
		schedule_work(&screen->flush_work);
}

/* Allocate the pixels for the virtual size and the depth in @info, and describe them there. */
int ramdac_screen_init(struct ramdac_screen *screen, struct drm_client_dev *client,
		       struct fb_info *info, u32 format)
{
	const struct fb_var_screeninfo *var = &info->var;
	struct iosys_map map;
	int ret;

	screen->info = info;
	spin_lock_init(&screen->lock);
	INIT_WORK(&screen->flush_work, ramdac_screen_flush);
	screen->defio.delay = msecs_to_jiffies(MMAP_DELAY_MS);
	screen->defio.deferred_io = ramdac_screen_deferred_io;

	screen->buffer = drm_client_buffer_create_dumb(client, var->xres_virtual, var->yres_virtual,
						       format);
	if (IS_ERR(screen->buffer))
		return PTR_ERR(screen->buffer);

	ret = drm_client_buffer_vmap(screen->buffer, &map);
	if (ret)
		goto err_delete;

	/* sys_imageblit() writes 32-bit words, and overruns lines that do not start on one. */
	info->fix.line_length = ALIGN(var->xres_virtual * var->bits_per_pixel, 32) / 8;
	info->fix.smem_len = info->fix.line_length * var->yres_virtual;
	info->screen_size = info->fix.smem_len;
	info->screen_buffer = vzalloc(PAGE_ALIGN(info->screen_size));
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->fbdefio = &screen->defio;
	ret = info->screen_buffer ? fb_deferred_io_init(info) : -ENOMEM;
	if (ret)
		goto err_free;

	return 0;

err_free:
	vfree(info->screen_buffer);
	drm_client_buffer_vunmap(screen->buffer);
err_delete:
	drm_client_buffer_delete(screen->buffer);
	return ret;
}

void ramdac_screen_fini(struct ramdac_screen *screen)
{
	fb_deferred_io_cleanup(screen->info);
	cancel_work_sync(&screen->flush_work);
	vfree(screen->info->screen_buffer);
	drm_client_buffer_vunmap(screen->buffer);
	drm_client_buffer_delete(screen->buffer);
}

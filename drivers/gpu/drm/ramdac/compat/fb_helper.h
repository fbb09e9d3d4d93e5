/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/fb.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>

#ifdef COMPAT_PROBE
static struct drm_fb_helper_funcs probe = { .fb_dirty = NULL };
#else
/*
 * This kernel's helper flushes damage by itself, with no way for a driver to take
 * part. The driver is therefore shown a structure of today's shape, which wraps it.
 */
struct compat_fb_helper;

struct compat_fb_helper_funcs {
	int (*fb_dirty)(struct compat_fb_helper *helper, struct drm_clip_rect *clip);
};

struct compat_fb_helper {
	union {
		struct drm_fb_helper real;
		struct drm_client_dev client;
	};
	struct drm_device *dev;
	struct drm_client_buffer *buffer;
	struct drm_framebuffer *fb;
	const struct compat_fb_helper_funcs *funcs;
	struct fb_info *info;
	struct fb_deferred_io fbdefio;
	struct work_struct damage_work;
};

static_assert(offsetof(struct drm_fb_helper, client) == 0);

/* The real helper's clip and lock are idle, so they serve here. */
static inline void compat_fb_helper_add_damage(struct drm_fb_helper *real,
					       const struct drm_clip_rect *clip)
{
	struct drm_clip_rect *sum = &real->damage_clip;

	guard(spinlock_irqsave)(&real->damage_lock);

	*sum = (struct drm_clip_rect) {
		min(sum->x1, clip->x1), min(sum->y1, clip->y1),
		max(sum->x2, clip->x2), max(sum->y2, clip->y2),
	};
}

static inline void compat_fb_helper_flush(struct work_struct *work)
{
	struct compat_fb_helper *helper = container_of(work, typeof(*helper), damage_work);
	struct drm_clip_rect clip = { USHRT_MAX, USHRT_MAX, 0, 0 };

	scoped_guard(spinlock_irqsave, &helper->real.damage_lock)
		swap(clip, helper->real.damage_clip);

	if (helper->funcs->fb_dirty(helper, &clip))
		compat_fb_helper_add_damage(&helper->real, &clip);
}

static inline void drm_fb_helper_damage_area(struct fb_info *info, u32 x, u32 y, u32 width,
					     u32 height)
{
	struct compat_fb_helper *helper = info->par;

	compat_fb_helper_add_damage(&helper->real,
				    &(struct drm_clip_rect) { x, y, x + width, y + height });
	schedule_work(&helper->damage_work);
}

static inline void drm_fb_helper_damage_range(struct fb_info *info, off_t offset, size_t len)
{
	u32 top = offset / info->fix.line_length;
	u32 bottom = DIV_ROUND_UP(offset + len, info->fix.line_length);

	drm_fb_helper_damage_area(info, 0, top, info->var.xres_virtual, bottom - top);
}

static inline void compat_fb_helper_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct fb_deferred_io_pageref *page;

	list_for_each_entry(page, pages, list)
		drm_fb_helper_damage_range(info, page->offset, PAGE_SIZE);
}

static inline void compat_fb_helper_fill_info(struct fb_info *info,
					      struct compat_fb_helper *helper,
					      struct drm_fb_helper_surface_size *sizes)
{
	helper->real.fb = helper->fb;
	drm_fb_helper_fill_info(info, &helper->real, sizes);
}

static inline void compat_fb_helper_fini(struct compat_fb_helper *helper)
{
	cancel_work_sync(&helper->damage_work);
	drm_fb_helper_fini(&helper->real);
}

/* The real drm_fb_helper_fini() has done it. */
static inline void drm_fb_helper_unprepare(struct compat_fb_helper *helper)
{
}

#define drm_fb_helper			compat_fb_helper
#define drm_fb_helper_funcs		compat_fb_helper_funcs
#define drm_fb_helper_deferred_io	compat_fb_helper_deferred_io
#define drm_fb_helper_fill_info		compat_fb_helper_fill_info
#define drm_fb_helper_fini		compat_fb_helper_fini
#endif

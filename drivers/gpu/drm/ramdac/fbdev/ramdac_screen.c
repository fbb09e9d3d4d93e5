// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fbdev pixels, and the commits that show them
 */

#include <linux/console.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

/* How long writes through a mapping are gathered */
#define MMAP_DELAY_MS	20
/* While text keeps coming, show it once a frame at most, and in a quarter of the CPU's time. */
#define MIN_UPDATE_NS	(NSEC_PER_SEC / 70)
#define UPDATE_SHARE	4
#define RETRY_MS	200

static void ramdac_screen_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct ramdac_fbdev *fbdev = info->par;
	size_t first = SIZE_MAX, last = 0;
	struct fb_deferred_io_pageref *page;

	list_for_each_entry(page, pages, list) {
		first = min_t(size_t, first, page->offset);
		last = max_t(size_t, last, page->offset);
	}

	if (first <= last) {
		WRITE_ONCE(fbdev->has_picture, true);
		ramdac_damage_range(fbdev, first, last - first + PAGE_SIZE);
	}
}

/* Copy all damage to the view, and return the area. The caller holds the console lock. */
static struct drm_rect ramdac_screen_copy_damage(struct ramdac_fbdev *fbdev)
{
	struct drm_rect damage = ramdac_damage_take(fbdev);

	lockdep_assert_held(&fbdev->commit_lock);

	fbdev->needs_commit |= ramdac_view_update(fbdev, fbdev->view, fbdev->yoffset, &damage);

	return damage;
}

/* After a commit that has failed with @error, and that no caller can repeat, try again later. */
void ramdac_screen_retry(struct ramdac_fbdev *fbdev, int error)
{
	lockdep_assert_held(&fbdev->commit_lock);

	drm_dbg_kms(fbdev->client.dev, "cannot show the console: %pe\n", ERR_PTR(error));
	fbdev->needs_commit = true;
	schedule_delayed_work(&fbdev->flush_work, msecs_to_jiffies(RETRY_MS));
}

/* Commit the view, unless a master has replaced it. It is committed again when that one leaves. */
int ramdac_screen_show(struct ramdac_fbdev *fbdev, bool force)
{
	int ret = ramdac_show(fbdev, force ? RAMDAC_SHOW_ALWAYS : RAMDAC_SHOW_IF_SHOWN);

	return ret == -EBUSY ? 0 : ret;
}

static void ramdac_screen_update(struct ramdac_fbdev *fbdev)
{
	struct drm_rect damage;
	int ret = 0;

	/* The console lock makes fbcon finish a redraw first, so half of one is never shown. */
	console_lock();
	if (fbdev->info->state != FBINFO_STATE_RUNNING || fbdev->emergency) {
		console_unlock();
		return;
	}

	guard(mutex)(&fbdev->commit_lock);
	damage = ramdac_screen_copy_damage(fbdev);
	console_unlock();

	/* Damage to a hidden page needs no commit, because a pan uploads the whole page. */
	if (fbdev->needs_commit)
		ret = ramdac_screen_show(fbdev, false);
	else if (drm_rect_intersect(&damage, &DRM_RECT_INIT(0, fbdev->yoffset, RAMDAC_MAX_SIZE,
							    drm_rect_height(&fbdev->view->area))))
		ret = drm_client_buffer_flush(fbdev->view->shown, &damage);

	if (ret) {
		ramdac_damage_add(fbdev, &damage);
		ramdac_screen_retry(fbdev, ret);
	}
}

/*
 * fbcon gives up the console lock after every line. If each line were then shown, a long text
 * would take many times as long. So an update that is not yet due waits for a pause in the text.
 */
static void ramdac_screen_flush(struct work_struct *work)
{
	struct ramdac_fbdev *fbdev = container_of(work, struct ramdac_fbdev, flush_work.work);
	u64 cpu_ns = current->se.sum_exec_runtime;
	ktime_t now = ktime_get();

	if (xchg(&fbdev->fbcon_has_drawn, 0) && now < fbdev->next_update) {
		schedule_delayed_work(&fbdev->flush_work, 1);
		return;
	}

	ramdac_screen_update(fbdev);
	cpu_ns = current->se.sum_exec_runtime - cpu_ns;
	fbdev->next_update = now + max_t(u64, MIN_UPDATE_NS, UPDATE_SHARE * cpu_ns);
}

/* Show the page at @yoffset, with all that has been drawn to it. Needs the console lock. */
int ramdac_screen_pan(struct ramdac_fbdev *fbdev, unsigned int yoffset)
{
	unsigned int old_yoffset = fbdev->yoffset;
	struct drm_rect damage;
	int ret;

	flush_delayed_work(&fbdev->info->deferred_work);

	guard(mutex)(&fbdev->commit_lock);

	fbdev->yoffset = yoffset;
	damage = ramdac_screen_copy_damage(fbdev);
	ret = ramdac_show(fbdev, RAMDAC_SHOW_WITHOUT_MASTER);
	if (ret) {
		fbdev->yoffset = old_yoffset;
		ramdac_damage_add(fbdev, &damage);
		schedule_delayed_work(&fbdev->flush_work, 0);
	}

	return ret;
}

static void ramdac_screen_describe(struct ramdac_fbdev *fbdev)
{
	const struct ramdac_view *view = fbdev->view;
	struct fb_info *info = fbdev->info;

	WRITE_ONCE(fbdev->reduces_colors, !!view->dithered);
	info->fix.visual = view->bpp <= 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;
	WRITE_ONCE(info->fix.line_length, view->pitch);
	info->screen_size = view->pitch * view->height;
}

/*
 * Switch to the mode and depth in @var, which has passed ramdac_var_check(). After an error
 * nothing has changed. The caller holds the console lock.
 */
int ramdac_screen_set_var(struct ramdac_fbdev *fbdev, const struct fb_var_screeninfo *var,
			  bool force)
{
	const struct drm_display_mode *mode = ramdac_var_find_mode(fbdev, var);
	struct ramdac_view *old = fbdev->view, *new;
	unsigned int old_yoffset = fbdev->yoffset;
	struct fb_info *info = fbdev->info;
	struct drm_rect area;
	bool keep_pixels;
	int ret;

	lockdep_assert_held(&fbdev->commit_lock);

	if (!mode)
		return -EINVAL;

	area = ramdac_var_area(var, mode);
	if (drm_mode_equal(mode, &old->mode) && drm_rect_equals(&area, &old->area) &&
	    var->bits_per_pixel == old->bpp && ramdac_var_is_bgr(var) == old->bgr &&
	    var->yres_virtual == old->height) {
		ret = ramdac_show(fbdev, force ? RAMDAC_SHOW_ALWAYS : RAMDAC_SHOW_WITHOUT_MASTER);
		if (ret != -EBUSY)
			return ret;

		/* The fbdev core pans after this, but under a master that fails unnoticed. */
		fbdev->yoffset = var->yoffset;
		return 0;
	}

	new = ramdac_view_create(fbdev, mode, var);
	if (IS_ERR(new))
		return PTR_ERR(new);

	keep_pixels = new->pitch == old->pitch && new->bpp == old->bpp;
	if (keep_pixels)
		ramdac_view_update(fbdev, new, var->yoffset,
				   &DRM_RECT_INIT(0, 0, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE));

	fbdev->view = new;
	fbdev->yoffset = var->yoffset;
	ret = ramdac_screen_show(fbdev, force);
	if (ret) {
		fbdev->view = old;
		fbdev->yoffset = old_yoffset;
		ramdac_view_destroy(fbdev, new);
		return ret;
	}

	ramdac_cells_fini(&fbdev->cells);
	WRITE_ONCE(fbdev->text_deferred, false);
	if (!keep_pixels)
		memset(info->screen_buffer, 0, info->fix.smem_len);
	ramdac_screen_describe(fbdev);
	ramdac_view_destroy(fbdev, old);

	return 0;
}

/* No commit may come from the worker while the card is suspended. */
void ramdac_screen_set_suspend(struct ramdac_fbdev *fbdev, bool suspend)
{
	console_lock();
	fb_set_suspend(fbdev->info, suspend);
	console_unlock();

	if (suspend)
		cancel_delayed_work_sync(&fbdev->flush_work);
	else
		schedule_delayed_work(&fbdev->flush_work, 0);
}

/* Allocate the pixels, and a view for the first mode as &fb_info.var describes it. */
int ramdac_screen_init(struct ramdac_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	int ret;

	spin_lock_init(&fbdev->written_lock);
	mutex_init(&fbdev->commit_lock);
	INIT_DELAYED_WORK(&fbdev->flush_work, ramdac_screen_flush);
	fbdev->defio.delay = msecs_to_jiffies(MMAP_DELAY_MS);
	fbdev->defio.deferred_io = ramdac_screen_deferred_io;

	fbdev->view = ramdac_view_create(fbdev, &fbdev->modes[0], &info->var);
	if (IS_ERR(fbdev->view))
		return PTR_ERR(fbdev->view);

	ramdac_screen_describe(fbdev);
	info->fix.smem_len = ramdac_var_memory_size(fbdev);
	info->screen_buffer = vzalloc(info->fix.smem_len);
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->fbdefio = &fbdev->defio;
	ret = info->screen_buffer ? fb_deferred_io_init(info) : -ENOMEM;
	if (ret) {
		vfree(info->screen_buffer);
		ramdac_view_destroy(fbdev, fbdev->view);
	}

	return ret;
}

void ramdac_screen_fini(struct ramdac_fbdev *fbdev)
{
	fb_deferred_io_cleanup(fbdev->info);
	cancel_delayed_work_sync(&fbdev->flush_work);
	if (RAMDAC_HAS_TILES)
		cancel_work_sync(&fbdev->tiles.start_work);
	ramdac_cells_fini(&fbdev->cells);
	vfree(fbdev->info->screen_buffer);
	ramdac_view_destroy(fbdev, fbdev->view);
	mutex_destroy(&fbdev->commit_lock);
}

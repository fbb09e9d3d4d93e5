// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fbdev pixels, and the commits that show them
 */

#include <linux/console.h>
#include <linux/sched.h>

#include <drm/drm_print.h>

#include "ramdac_screen.h"

/*
 * While text keeps arriving, space the updates so that they use a quarter of the CPU's time. Update
 * at most once a frame, and at least ten times a second, allowing for a late timer.
 */
#define UPDATE_SHARE	4
#define MIN_UPDATE_NS	(NSEC_PER_SEC / 70)
#define MAX_UPDATE_NS	(85 * NSEC_PER_MSEC)
#define RETRY_MS	200

/* Copy all damage to the view, and return it. The caller holds the console lock. */
static struct ramdac_damage ramdac_screen_copy_damage(struct ramdac_fbdev *fbdev)
{
	struct ramdac_damage damage = ramdac_damage_take(fbdev);

	lockdep_assert_held(&fbdev->commit_lock);

	fbdev->needs_commit |= ramdac_view_update(fbdev, fbdev->view, fbdev->yoffset, &damage.area);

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

/*
 * Commit the view, unless a DRM master has put its own picture on the screen and @force is false.
 * That is not an error, because the view is committed again when the master leaves.
 */
int ramdac_screen_show(struct ramdac_fbdev *fbdev, bool force)
{
	int ret = ramdac_show(fbdev, force ? RAMDAC_SHOW_ALWAYS : RAMDAC_SHOW_IF_SHOWN);

	return ret == -EBUSY ? 0 : ret;
}

static void ramdac_screen_update(struct ramdac_fbdev *fbdev)
{
	struct ramdac_damage damage;
	int ret = 0;

	/* The console lock makes fbcon finish a redraw first, so half of one is never shown. */
	console_lock();
	if (fbdev->info->state != FBINFO_STATE_RUNNING || fbdev->emergency) {
		console_unlock();
		return;
	}

	/* If fbcon draws here, the foreground terminal is likely to be on this card. */
	if (drm_rect_visible(&fbdev->drawn.area))
		ramdac_text_begin(fbdev);
	ramdac_text_draw(fbdev);

	guard(mutex)(&fbdev->commit_lock);
	damage = ramdac_screen_copy_damage(fbdev);
	console_unlock();

	if (fbdev->needs_commit)
		ret = ramdac_screen_show(fbdev, false);
	else if (drm_rect_visible(&damage.area))
		ret = ramdac_show_damage(fbdev, &damage);

	if (ret) {
		ramdac_damage_add(fbdev, &damage.area);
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
	struct ramdac_pace *pace = &fbdev->pace;
	bool text_came = xchg(&pace->text_came, 0);
	ktime_t now = ktime_get();

	if (text_came && now < pace->next_update) {
		pace->waiting = true;
		schedule_delayed_work(&fbdev->flush_work, 1);
		return;
	}

	ramdac_screen_update(fbdev);

	/*
	 * If this update was made while text was still arriving, its CPU time predicts that of the
	 * next one, so set the interval from it.
	 */
	cpu_ns = current->se.sum_exec_runtime - cpu_ns;
	if (text_came && pace->waiting)
		pace->interval_ns = clamp_t(u64, UPDATE_SHARE * cpu_ns, MIN_UPDATE_NS,
					    MAX_UPDATE_NS);
	pace->waiting = false;
	pace->next_update = now + pace->interval_ns;
}

/* Show the page at @yoffset, with all that has been drawn to it. Needs the console lock. */
int ramdac_screen_pan(struct ramdac_fbdev *fbdev, unsigned int yoffset)
{
	unsigned int old_yoffset = fbdev->yoffset;
	struct ramdac_damage damage;
	int ret;

	flush_delayed_work(&fbdev->pages.work);

	guard(mutex)(&fbdev->commit_lock);

	fbdev->yoffset = yoffset;
	damage = ramdac_screen_copy_damage(fbdev);
	ret = ramdac_show(fbdev, RAMDAC_SHOW_WITHOUT_MASTER);
	if (ret) {
		fbdev->yoffset = old_yoffset;
		ramdac_damage_add(fbdev, &damage.area);
		schedule_delayed_work(&fbdev->flush_work, 0);
	}

	return ret;
}

static size_t ramdac_screen_size(const struct ramdac_view *view)
{
	return view->pitch * view->height;
}

static void ramdac_screen_set_view(struct ramdac_fbdev *fbdev, struct ramdac_view *view,
				   unsigned int yoffset)
{
	struct fb_info *info = fbdev->info;

	fbdev->view = view;
	fbdev->yoffset = yoffset;
	fbdev->drawn.scroll = 0;
	WRITE_ONCE(fbdev->reduces_colors, !!view->dithered);
	info->fix.visual = view->bpp <= 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;
	WRITE_ONCE(info->fix.line_length, view->pitch);
}

/* Show @new in place of the current view. After an error nothing has changed. */
static int ramdac_screen_switch(struct ramdac_fbdev *fbdev, struct ramdac_view *new,
				unsigned int yoffset, bool force)
{
	struct ramdac_view *old = fbdev->view;
	bool keep_pixels = new->pitch == old->pitch && new->depth == old->depth;
	unsigned int old_yoffset = fbdev->yoffset;
	int ret;

	ret = ramdac_pages_resize(fbdev, max(ramdac_screen_size(old), ramdac_screen_size(new)));
	if (ret)
		return ret;

	if (keep_pixels)
		ramdac_view_update(fbdev, new, yoffset,
				   &DRM_RECT_INIT(0, 0, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE));

	ramdac_screen_set_view(fbdev, new, yoffset);
	ret = ramdac_screen_show(fbdev, force);
	if (ret)
		ramdac_screen_set_view(fbdev, old, old_yoffset);
	else if (!keep_pixels)
		ramdac_pages_clear(fbdev);

	/* If this fails, the picture only keeps more pages than it needs. */
	ramdac_pages_resize(fbdev, ramdac_screen_size(fbdev->view));

	return ret;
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
	struct drm_rect area;
	int ret;

	lockdep_assert_held(&fbdev->commit_lock);

	if (!mode)
		return -EINVAL;

	area = ramdac_var_area(var, mode);
	if (drm_mode_equal(mode, &old->mode) && drm_rect_equals(&area, &old->area) &&
	    ramdac_var_depth(var) == old->depth && ramdac_var_is_bgr(var) == old->bgr &&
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

	ret = ramdac_screen_switch(fbdev, new, var->yoffset, force);
	ramdac_view_destroy(ret ? new : old);

	return ret;
}

/* No commit may come from the worker while the card is suspended. */
void ramdac_screen_set_suspend(struct ramdac_fbdev *fbdev, bool suspend)
{
	console_lock();
	ramdac_text_finish(fbdev);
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
	struct ramdac_view *view;
	int ret;

	spin_lock_init(&fbdev->written_lock);
	mutex_init(&fbdev->commit_lock);
	INIT_DELAYED_WORK(&fbdev->flush_work, ramdac_screen_flush);
	fbdev->pace.interval_ns = MAX_UPDATE_NS;

	view = ramdac_view_create(fbdev, &fbdev->modes[0], &info->var);
	if (IS_ERR(view))
		return PTR_ERR(view);

	ramdac_screen_set_view(fbdev, view, 0);
	info->fix.smem_len = ramdac_var_memory_size(fbdev);
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	ret = ramdac_pages_init(fbdev, ramdac_screen_size(view));
	if (ret)
		ramdac_screen_fini(fbdev);

	return ret;
}

/* The pages' worker can schedule &ramdac_fbdev.flush_work, which reads the pages. */
void ramdac_screen_fini(struct ramdac_fbdev *fbdev)
{
	cancel_delayed_work_sync(&fbdev->pages.work);
	cancel_delayed_work_sync(&fbdev->flush_work);
	ramdac_pages_fini(fbdev);
	ramdac_view_destroy(fbdev->view);
	mutex_destroy(&fbdev->commit_lock);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gathering what has changed in the fbdev pixels, for the worker that shows it
 */

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

/* Report that text has come. The caller holds the console lock, in any context. */
void ramdac_damage_wake_worker(struct ramdac_fbdev *fbdev)
{
	WRITE_ONCE(fbdev->pace.text_came, 1);

	/*
	 * During an oops the workqueue's lock may be held, so the next update takes the damage.
	 * A redraw calls this thousands of times, and the test is cheaper than the call.
	 */
	if (!oops_in_progress && !delayed_work_pending(&fbdev->flush_work))
		schedule_delayed_work(&fbdev->flush_work, 0);
}

/* Cut @moved down to its part above @area or its part below, whichever is taller. */
static void ramdac_damage_cut(struct drm_rect *moved, const struct drm_rect *area)
{
	if (area->y1 - moved->y1 > moved->y2 - area->y2)
		moved->y2 = min(moved->y2, area->y1);
	else
		moved->y1 = max(moved->y1, area->y2);
}

/* Report what fbcon has drawn. The caller holds the console lock, in any context. */
void ramdac_damage_area(struct ramdac_fbdev *fbdev, struct drm_rect area)
{
	fbdev->draws++;
	ramdac_rect_union(&fbdev->drawn.area, &area);
	ramdac_damage_cut(&fbdev->drawn.moved, &area);

	/* If this is deferred text being drawn, the worker was woken when that text arrived. */
	if (unlikely(READ_ONCE(fbdev->emergency)))
		ramdac_last_words_draw(fbdev, area);
	else if (!fbdev->drawing_text)
		ramdac_damage_wake_worker(fbdev);
}

/* Report that the pixels in @region have moved up by @lines. The caller holds the console lock. */
void ramdac_damage_scroll(struct ramdac_fbdev *fbdev, struct drm_rect region, int lines)
{
	struct ramdac_damage *drawn = &fbdev->drawn;
	/*
	 * Lines can be moved in video memory only if it is up to date. It may not be if earlier
	 * damage is pending, or if a program has /dev/fb* open and can write at any time.
	 */
	bool was_shown = !drm_rect_visible(&drawn->area) && !READ_ONCE(fbdev->users);

	ramdac_damage_area(fbdev, region);

	/*
	 * The card can scroll only the whole picture, after which the lines outside @region must be
	 * uploaded again. That pays only if @region is more than half of the screen.
	 */
	if (2 * drm_rect_height(&region) <= drm_rect_height(&fbdev->view->area))
		return;

	drawn->scroll = clamp(drawn->scroll + lines, -RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
	drawn->moved = was_shown ? region : (struct drm_rect) {};
	drawn->moved.y1 -= min(lines, 0);
	drawn->moved.y2 -= max(lines, 0);
}

/* Have the next update include @area. */
void ramdac_damage_add(struct ramdac_fbdev *fbdev, const struct drm_rect *area)
{
	guard(spinlock)(&fbdev->written_lock);

	ramdac_rect_union(&fbdev->written, area);
}

/* Report bytes that a program has written. Whole lines cause no extra bus traffic. */
void ramdac_damage_range(struct ramdac_fbdev *fbdev, size_t offset, size_t len)
{
	/* If the mode is changing, this may report the wrong lines. They are clipped later. */
	u32 pitch = READ_ONCE(fbdev->info->fix.line_length);
	u32 top = offset / pitch, bottom = DIV_ROUND_UP(offset + len, pitch);

	ramdac_damage_add(fbdev, &DRM_RECT_INIT(0, top, RAMDAC_MAX_SIZE, bottom - top));
	schedule_delayed_work(&fbdev->flush_work, 0);
}

/* Return all damage, and forget it. The caller holds the console lock. */
struct ramdac_damage ramdac_damage_take(struct ramdac_fbdev *fbdev)
{
	struct ramdac_damage damage = {};

	swap(damage, fbdev->drawn);

	guard(spinlock)(&fbdev->written_lock);

	if (drm_rect_visible(&fbdev->written))
		damage.moved = (struct drm_rect) {};
	ramdac_rect_union(&damage.area, &fbdev->written);
	fbdev->written = (struct drm_rect) {};

	return damage;
}

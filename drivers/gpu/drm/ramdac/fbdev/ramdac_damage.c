// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gathering what has changed in the fbdev pixels, for the worker that shows it
 *
 * Text that comes as tiles is deferred: it stays in the grid of cells until the worker needs
 * the pixels. That ends as soon as anything else could read or write them.
 */

#include <linux/console.h>

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

/* Tiles are worth their redraw once fbcon has drawn this share of the screen. */
#define TILES_SHARE	8
/* The widest margin that a font leaves, in pixels */
#define MAX_MARGIN	31

static void ramdac_damage_wake_worker(struct ramdac_fbdev *fbdev)
{
	WRITE_ONCE(fbdev->fbcon_has_drawn, 1);

	/*
	 * During an oops the workqueue's lock may be held, so the next update takes the damage.
	 * A redraw calls this thousands of times, and the test is cheaper than the call.
	 */
	if (!oops_in_progress && !delayed_work_pending(&fbdev->flush_work))
		schedule_delayed_work(&fbdev->flush_work, 0);
}

/* Report what fbcon has drawn. The caller holds the console lock, in any context. */
void ramdac_damage_area(struct ramdac_fbdev *fbdev, struct drm_rect area)
{
	if (unlikely(READ_ONCE(fbdev->emergency))) {
		ramdac_last_words_draw(fbdev, area);
		return;
	}

	ramdac_rect_union(&fbdev->drawn, &area);
	ramdac_damage_wake_worker(fbdev);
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
	u32 pitch = READ_ONCE(fbdev->info->fix.line_length), size = fbdev->info->fix.smem_len;
	u32 top, bottom;

	if (offset >= size)
		return;

	len = min_t(size_t, len, size - offset);
	top = offset / pitch;
	bottom = DIV_ROUND_UP(offset + len, pitch);
	ramdac_damage_add(fbdev, &DRM_RECT_INIT(0, top, RAMDAC_MAX_SIZE, bottom - top));
	schedule_delayed_work(&fbdev->flush_work, 0);
}

/* Begin to defer text, unless /dev/fb* is open. The caller then redraws the whole console. */
bool ramdac_damage_defer_text(struct ramdac_fbdev *fbdev)
{
	guard(spinlock)(&fbdev->written_lock);

	if (fbdev->users)
		return false;

	WRITE_ONCE(fbdev->has_picture, false);
	WRITE_ONCE(fbdev->text_deferred, true);
	return true;
}

/* Draw any deferred text, and defer no more. The caller holds the console lock. */
void ramdac_damage_draw_text(struct ramdac_fbdev *fbdev)
{
	struct ramdac_cells *cells = &fbdev->cells;

	/* A panic may have stopped the worker between moving a row's pixels and its cells. */
	if (unlikely(READ_ONCE(fbdev->emergency)) && READ_ONCE(fbdev->text_deferred))
		ramdac_cells_forget(cells, &DRM_RECT_INIT(0, 0, cells->columns, cells->rows));

	WRITE_ONCE(fbdev->text_deferred, false);
	if (drm_rect_visible(&cells->changed))
		ramdac_damage_area(fbdev, ramdac_cells_draw(cells, fbdev->info, false));
}

/* Report cells that fbcon has set. The caller holds the console lock, in any context. */
void ramdac_damage_cells(struct ramdac_fbdev *fbdev, const struct drm_rect *area)
{
	if (likely(READ_ONCE(fbdev->text_deferred) && !READ_ONCE(fbdev->emergency))) {
		ramdac_rect_union(&fbdev->cells.changed, area);
		ramdac_damage_wake_worker(fbdev);
		return;
	}

	ramdac_cells_forget(&fbdev->cells, area);
	ramdac_damage_draw_text(fbdev);
}

/* A program has opened /dev/fb*, and may map it. */
void ramdac_damage_open(struct ramdac_fbdev *fbdev)
{
	scoped_guard(spinlock, &fbdev->written_lock) {
		fbdev->users++;
		WRITE_ONCE(fbdev->text_deferred, false);
	}

	/* The caller has info->lock, which nests inside the console lock. The worker is next. */
	if (console_trylock()) {
		ramdac_damage_draw_text(fbdev);
		console_unlock();
	}
}

void ramdac_damage_close(struct ramdac_fbdev *fbdev)
{
	guard(spinlock)(&fbdev->written_lock);

	fbdev->users--;
}

/* The redraw that starts tiles erases a program's picture, so that waits for fbcon to cover it. */
static bool ramdac_damage_calls_for_tiles(const struct ramdac_fbdev *fbdev)
{
	int width = drm_rect_width(&fbdev->drawn), height = drm_rect_height(&fbdev->drawn);
	const struct fb_var_screeninfo *var = &fbdev->info->var;

	if (READ_ONCE(fbdev->has_picture))
		return width + MAX_MARGIN >= var->xres && height + MAX_MARGIN >= var->yres;

	return width * height * TILES_SHARE >= var->xres * var->yres;
}

/* Return all damage, with the pixels up to date. The caller holds the console lock. */
struct drm_rect ramdac_damage_take(struct ramdac_fbdev *fbdev)
{
	bool deferred = READ_ONCE(fbdev->text_deferred);
	struct drm_rect damage = ramdac_cells_draw(&fbdev->cells, fbdev->info, deferred);

	if (RAMDAC_HAS_TILES && !deferred && ramdac_damage_calls_for_tiles(fbdev))
		schedule_work(&fbdev->tiles.start_work);

	ramdac_rect_union(&damage, &fbdev->drawn);
	fbdev->drawn = (struct drm_rect) {};

	guard(spinlock)(&fbdev->written_lock);

	ramdac_rect_union(&damage, &fbdev->written);
	fbdev->written = (struct drm_rect) {};

	return damage;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking the console from fbcon as characters, through its tile operations
 *
 * fbcon scrolls by redrawing. As tiles, a redraw only changes a grid, and the pixels are
 * drawn when they are next shown.
 *
 * fbcon ignores rotation on a device that has FBINFO_MISC_TILEBLITTING. So that flag is set
 * only for one redraw, after fbcon has been seen to draw upright. fbcon then uses tiles until
 * it next looks at the flag, as it does for a new terminal, font, mode or rotation.
 */

#include <linux/console.h>
#include <linux/selection.h>
#include <linux/vt_kern.h>

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

#define MAX_GLYPHS	512

static u32 ramdac_tiles_colors(u32 fg, u32 bg)
{
	return FIELD_PREP(RAMDAC_CELL_FG, fg) | FIELD_PREP(RAMDAC_CELL_BG, bg);
}

static u32 *ramdac_tiles_cell(struct ramdac_fbdev *fbdev, unsigned int column, unsigned int row)
{
	return fbdev->cells.wanted + row * fbdev->cells.columns + column;
}

/* fbcon also clears the margins, which lie outside the grid. Returns false if nothing is left. */
static bool ramdac_tiles_clip(const struct ramdac_fbdev *fbdev, struct drm_rect *area)
{
	area->x2 = min_t(int, area->x2, fbdev->cells.columns);
	area->y2 = min_t(int, area->y2, fbdev->cells.rows);

	return drm_rect_visible(area);
}

static void ramdac_tiles_set_font(struct fb_info *info, struct fb_tilemap *map)
{
	struct ramdac_fbdev *fbdev = info->par;
	struct ramdac_cells *cells = &fbdev->cells;

	memcpy(cells->glyphs + cells->glyph_size, map->data, cells->num_glyphs * cells->glyph_size);
	fbdev->tiles.space_is_empty = cells->num_glyphs > ' ' &&
				      !memchr_inv(map->data + ' ' * cells->glyph_size, 0,
						  cells->glyph_size);
}

static int ramdac_tiles_max_glyphs(struct fb_info *info)
{
	return MAX_GLYPHS;
}

/* A space becomes a cleared cell, so that rows which look the same compare as equal. */
static void ramdac_tiles_blit(struct fb_info *info, struct fb_tileblit *blit)
{
	struct drm_rect area = DRM_RECT_INIT(blit->sx, blit->sy, blit->width, 1);
	u32 colors = ramdac_tiles_colors(blit->fg, blit->bg);
	struct ramdac_fbdev *fbdev = info->par;
	const u32 *index = blit->indices;
	u32 *cell, *end;

	if (unlikely(fbdev->tiles.probe)) {
		drm_rect_init(fbdev->tiles.probe, 0, 0, fbdev->cells.glyph_width,
			      fbdev->cells.glyph_height);
		return;
	}

	if (!ramdac_tiles_clip(fbdev, &area))
		return;

	cell = ramdac_tiles_cell(fbdev, area.x1, area.y1);
	for (end = cell + drm_rect_width(&area); cell < end; cell++, index++) {
		if (*index == ' ' && fbdev->tiles.space_is_empty)
			*cell = colors & RAMDAC_CELL_BG;
		else
			*cell = colors | (*index < fbdev->cells.num_glyphs ? *index + 1 : 1);
	}
	ramdac_damage_cells(fbdev, &area);
}

static void ramdac_tiles_fill(struct fb_info *info, struct fb_tilerect *rect)
{
	struct drm_rect area = DRM_RECT_INIT(rect->sx, rect->sy, rect->width, rect->height);
	struct ramdac_fbdev *fbdev = info->par;
	int row;

	if (!ramdac_tiles_clip(fbdev, &area))
		return;

	for (row = area.y1; row < area.y2; row++)
		memset32(ramdac_tiles_cell(fbdev, area.x1, row), ramdac_tiles_colors(0, rect->bg),
			 drm_rect_width(&area));
	ramdac_damage_cells(fbdev, &area);
}

static void ramdac_tiles_copy(struct fb_info *info, struct fb_tilearea *copy)
{
	struct drm_rect from = DRM_RECT_INIT(copy->sx, copy->sy, copy->width, copy->height);
	struct ramdac_fbdev *fbdev = info->par;
	struct drm_rect to;
	int i, rows;

	if (!ramdac_tiles_clip(fbdev, &from))
		return;

	to = DRM_RECT_INIT(copy->dx, copy->dy, drm_rect_width(&from), drm_rect_height(&from));
	if (!ramdac_tiles_clip(fbdev, &to))
		return;

	rows = drm_rect_height(&to);
	for (i = 0; i < rows; i++) {
		int row = to.y1 > from.y1 ? rows - 1 - i : i;

		memmove(ramdac_tiles_cell(fbdev, to.x1, to.y1 + row),
			ramdac_tiles_cell(fbdev, from.x1, from.y1 + row),
			drm_rect_width(&to) * sizeof(u32));
	}
	ramdac_damage_cells(fbdev, &to);
}

/* The heights are those that fbcon gives the cursor when it draws pixels. */
static unsigned int ramdac_tiles_cursor_lines(u32 shape, unsigned int height)
{
	switch (shape) {
	case FB_TILE_CURSOR_NONE:
		return 0;
	case FB_TILE_CURSOR_UNDERLINE:
		return height < 10 ? 1 : 2;
	case FB_TILE_CURSOR_LOWER_THIRD:
		return height / 3;
	case FB_TILE_CURSOR_LOWER_HALF:
		return height / 2;
	case FB_TILE_CURSOR_TWO_THIRDS:
		return 2 * height / 3;
	default:
		return height;
	}
}

static void ramdac_tiles_light_cursor(struct ramdac_fbdev *fbdev, bool lit)
{
	const struct fb_tilecursor *cursor = &fbdev->tiles.cursor;
	struct drm_rect area = DRM_RECT_INIT(cursor->sx, cursor->sy, 1, 1);
	unsigned int lines = ramdac_tiles_cursor_lines(cursor->shape, fbdev->cells.glyph_height);
	u32 *cell;

	if (lit == fbdev->tiles.cursor_lit || !ramdac_tiles_clip(fbdev, &area))
		return;

	fbdev->tiles.cursor_lit = lit;
	fbdev->tiles.cursor_changed = jiffies;
	cell = ramdac_tiles_cell(fbdev, cursor->sx, cursor->sy);
	if (lit)
		*cell = (*cell & RAMDAC_CELL_GLYPH) | FIELD_PREP(RAMDAC_CELL_CURSOR, lines) |
			ramdac_tiles_colors(cursor->fg, cursor->bg);
	else
		*cell &= *cell & RAMDAC_CELL_GLYPH ? ~RAMDAC_CELL_CURSOR : RAMDAC_CELL_BG;
	ramdac_damage_cells(fbdev, &area);
}

/*
 * fbcon expects a tile cursor to blink by itself, and its blink timer only repeats the request
 * to draw. Such a repeat turns the cursor off here, until the next one. If none comes, it was
 * not the timer's, and ramdac_tiles_relight() turns the cursor on again.
 */
static void ramdac_tiles_cursor(struct fb_info *info, struct fb_tilecursor *cursor)
{
	unsigned long blink = msecs_to_jiffies(vc_cons[fg_console].d->vc_cur_blink_ms);
	struct ramdac_fbdev *fbdev = info->par;
	struct ramdac_tiles *tiles = &fbdev->tiles;

	if (!tiles->cursor_lit || memcmp(cursor, &tiles->cursor, sizeof(*cursor))) {
		ramdac_tiles_light_cursor(fbdev, false);
		tiles->cursor = *cursor;
		ramdac_tiles_light_cursor(fbdev, cursor->mode);
	} else if (time_after(jiffies, tiles->cursor_changed + blink / 2)) {
		ramdac_tiles_light_cursor(fbdev, false);
		mod_delayed_work(system_dfl_wq, &tiles->relight_work, 3 * blink);
	}
}

static void ramdac_tiles_relight(struct work_struct *work)
{
	struct ramdac_fbdev *fbdev = container_of(work, struct ramdac_fbdev,
						  tiles.relight_work.work);

	console_lock();
	if (fbdev->tiles.cursor.mode)
		ramdac_tiles_light_cursor(fbdev, true);
	console_unlock();
}

static struct fb_tile_ops ramdac_tile_ops = {
	.fb_settile = ramdac_tiles_set_font,
	.fb_get_tilemax = ramdac_tiles_max_glyphs,
	.fb_tileblit = ramdac_tiles_blit,
	.fb_tilefill = ramdac_tiles_fill,
	.fb_tilecopy = ramdac_tiles_copy,
	.fb_tilecursor = ramdac_tiles_cursor,
};

/* fbcon does not tell its rotation, so have it draw the first cell, and see where that lands. */
static bool ramdac_tiles_vc_is_upright(struct ramdac_fbdev *fbdev, struct vc_data *vc)
{
	struct drm_rect first = DRM_RECT_INIT(0, 0, vc->vc_font.width, vc->vc_font.height);
	struct drm_rect landed = {};

	fbdev->tiles.probe = &landed;
	vc->vc_sw->con_putcs(vc, (u16 *)vc->vc_origin, 1, 0, 0);
	fbdev->tiles.probe = NULL;

	return drm_rect_equals(&landed, &first);
}

/*
 * A redraw would remove the boot logo, which lies above vc_top, and undo a program's pan. A
 * terminal that is not fbcon's may have no font. fbcon puts a whole row's tiles into its pixmap.
 */
static bool ramdac_tiles_suit(struct ramdac_fbdev *fbdev, struct vc_data *vc)
{
	return vc && vc->vc_mode == KD_TEXT && !vc->vc_top && !console_blanked &&
	       !fbdev->emergency && !fbdev->info->var.yoffset &&
	       vc->vc_font.width && vc->vc_font.height &&
	       vc->vc_cols * sizeof(u32) <= fbdev->info->pixmap.size &&
	       vc->vc_font.charcount <= MAX_GLYPHS && ramdac_tiles_vc_is_upright(fbdev, vc);
}

static void ramdac_tiles_start(struct ramdac_fbdev *fbdev, struct vc_data *vc)
{
	struct fb_info *info = fbdev->info;
	struct ramdac_cells cells;

	if (ramdac_cells_init(&cells, info, vc->vc_font.width, vc->vc_font.height,
			      vc->vc_font.charcount))
		return;

	if (ramdac_damage_defer_text(fbdev)) {
		swap(cells, fbdev->cells);
		fbdev->tiles.cursor_lit = false;
		WRITE_ONCE(fbdev->tiles.starter, current);
		info->flags |= FBINFO_MISC_TILEBLITTING;
		redraw_screen(vc, 0);
		info->flags &= ~FBINFO_MISC_TILEBLITTING;
		WRITE_ONCE(fbdev->tiles.starter, NULL);

		/* If the redraw has changed the mode, the grid is gone. Go back to pixels. */
		if (!fbdev->cells.columns)
			redraw_screen(vc, 0);
	}
	ramdac_cells_fini(&cells);
}

static void ramdac_tiles_start_work(struct work_struct *work)
{
	struct ramdac_fbdev *fbdev = container_of(work, struct ramdac_fbdev, tiles.start_work);

	console_lock();
	if (ramdac_tiles_suit(fbdev, vc_cons[fg_console].d))
		ramdac_tiles_start(fbdev, vc_cons[fg_console].d);
	console_unlock();
}

void ramdac_tiles_init(struct ramdac_fbdev *fbdev)
{
	INIT_WORK(&fbdev->tiles.start_work, ramdac_tiles_start_work);
	INIT_DELAYED_WORK(&fbdev->tiles.relight_work, ramdac_tiles_relight);
	fbdev->info->tileops = &ramdac_tile_ops;
}

void ramdac_tiles_fini(struct ramdac_fbdev *fbdev)
{
	cancel_delayed_work_sync(&fbdev->tiles.relight_work);
}

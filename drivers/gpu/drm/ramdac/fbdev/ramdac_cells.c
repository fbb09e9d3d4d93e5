// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drawing a grid of characters to the fbdev pixels
 *
 * However often a cell has changed, it is drawn once. Rows that have only moved are copied.
 */

#include <linux/slab.h>
#include <linux/string.h>

#include <trace/events/ramdac.h>

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

/* No real cell has every bit set. */
#define UNKNOWN_CELL		U32_MAX
#define MIN_SCROLLED_ROWS	4

static struct drm_rect ramdac_cells_all(const struct ramdac_cells *cells)
{
	return DRM_RECT_INIT(0, 0, cells->columns, cells->rows);
}

/* Make a grid of black cells, each @width by @height pixels, to fill the screen. */
int ramdac_cells_init(struct ramdac_cells *cells, const struct fb_info *info, unsigned int width,
		      unsigned int height, unsigned int num_glyphs)
{
	*cells = (struct ramdac_cells) {
		.columns = info->var.xres / width,
		.rows = info->var.yres / height,
		.glyph_width = width,
		.glyph_height = height,
		.glyph_size = DIV_ROUND_UP(width, 8) * height,
		.num_glyphs = num_glyphs,
	};
	cells->wanted = kvcalloc(cells->columns * cells->rows, sizeof(u32), GFP_KERNEL);
	cells->shown = kvcalloc(cells->columns * cells->rows, sizeof(u32), GFP_KERNEL);
	cells->glyphs = kvcalloc(num_glyphs + 2, cells->glyph_size, GFP_KERNEL);
	cells->votes = kcalloc(2, cells->rows, GFP_KERNEL);
	if (!cells->wanted || !cells->shown || !cells->glyphs || !cells->votes) {
		ramdac_cells_fini(cells);
		return -ENOMEM;
	}

	cells->changed = ramdac_cells_all(cells);
	ramdac_cells_forget(cells, &cells->changed);
	return 0;
}

void ramdac_cells_fini(struct ramdac_cells *cells)
{
	kvfree(cells->wanted);
	kvfree(cells->shown);
	kvfree(cells->glyphs);
	kfree(cells->votes);
	*cells = (struct ramdac_cells) {};
}

/* Draw the cells in @area again, whatever their pixels should hold. */
void ramdac_cells_forget(struct ramdac_cells *cells, const struct drm_rect *area)
{
	int row;

	for (row = area->y1; row < area->y2; row++)
		memset32(cells->shown + row * cells->columns + area->x1, UNKNOWN_CELL,
			 drm_rect_width(area));
	ramdac_rect_union(&cells->changed, area);
}

static const u8 *ramdac_cells_shown_row(void *data, int row)
{
	const struct ramdac_cells *cells = data;

	return (const u8 *)(cells->shown + row * cells->columns);
}

static const u8 *ramdac_cells_wanted_row(void *data, int row)
{
	const struct ramdac_cells *cells = data;

	return (const u8 *)(cells->wanted + row * cells->columns);
}

static void ramdac_cells_copy_row(struct ramdac_cells *cells, struct fb_info *info, int to,
				  int from)
{
	size_t bytes = DIV_ROUND_UP(cells->columns * cells->glyph_width * info->var.bits_per_pixel,
				    BITS_PER_BYTE);
	size_t pitch = info->fix.line_length, row_size = pitch * cells->glyph_height, line;
	u8 *pixels = (u8 *)info->screen_buffer;

	/* Without a right margin, the lines are one block. */
	if (bytes == pitch) {
		bytes = row_size;
		pitch = row_size;
	}
	for (line = 0; line < row_size; line += pitch)
		memcpy(pixels + to * row_size + line, pixels + from * row_size + line, bytes);

	memcpy(cells->shown + to * cells->columns, cells->shown + from * cells->columns,
	       cells->columns * sizeof(u32));
}

/* If the changed rows are others that have moved, move their pixels. Returns by how far. */
static int ramdac_cells_scroll(struct ramdac_cells *cells, struct fb_info *info)
{
	const struct ramdac_scroll_search search = {
		.line_bytes = cells->columns * sizeof(u32),
		.height = cells->rows,
		.old_line = ramdac_cells_shown_row,
		.new_line = ramdac_cells_wanted_row,
		.data = cells,
		.votes = cells->votes,
	};
	int i, count = drm_rect_height(&cells->changed);
	int distance = count >= MIN_SCROLLED_ROWS ? ramdac_scroll_find(&search) : 0;

	if (!distance)
		return 0;

	for (i = 0; i < count; i++) {
		int row = distance > 0 ? cells->changed.y1 + i : cells->changed.y2 - 1 - i;

		if (row + distance >= 0 && row + distance < cells->rows)
			ramdac_cells_copy_row(cells, info, row, row + distance);
	}

	cells->changed.x1 = 0;
	cells->changed.x2 = cells->columns;
	return distance;
}

/* The cursor inverts the lowest lines of its cell. */
static const u8 *ramdac_cells_bitmap(const struct ramdac_cells *cells, u32 cell)
{
	const u8 *glyph = cells->glyphs + FIELD_GET(RAMDAC_CELL_GLYPH, cell) * cells->glyph_size;
	unsigned int i, lines = FIELD_GET(RAMDAC_CELL_CURSOR, cell);
	u8 *copy = cells->glyphs + (cells->num_glyphs + 1) * cells->glyph_size;

	if (!lines)
		return glyph;

	memcpy(copy, glyph, cells->glyph_size);
	for (i = 1; i <= lines * DIV_ROUND_UP(cells->glyph_width, 8); i++)
		copy[cells->glyph_size - i] ^= 0xff;

	return copy;
}

/* Returns the area that was drawn, in cells. */
static struct drm_rect ramdac_cells_draw_row(struct ramdac_cells *cells, struct fb_info *info,
					     int row)
{
	const u32 *wanted = cells->wanted + row * cells->columns;
	u32 *shown = cells->shown + row * cells->columns;
	struct drm_rect drawn = { INT_MAX, row, 0, row + 1 };
	struct fb_image image = {
		.dy = row * cells->glyph_height,
		.width = cells->glyph_width,
		.height = cells->glyph_height,
		.depth = 1,
	};
	int column, end = cells->changed.x2;

	for (column = cells->changed.x1; column < end; column++) {
		u32 cell = wanted[column];

		if (cell == shown[column])
			continue;

		image.dx = column * cells->glyph_width;
		image.fg_color = FIELD_GET(RAMDAC_CELL_FG, cell);
		image.bg_color = FIELD_GET(RAMDAC_CELL_BG, cell);
		image.data = ramdac_cells_bitmap(cells, cell);
		ramdac_imageblit(info, &image);

		shown[column] = cell;
		drawn.x1 = min(drawn.x1, column);
		drawn.x2 = column + 1;
	}

	return drawn;
}

/*
 * Bring the pixels up to date, and return the area of them that has changed. @may_scroll
 * says that nothing else has drawn to them. This does not sleep.
 */
struct drm_rect ramdac_cells_draw(struct ramdac_cells *cells, struct fb_info *info,
				  bool may_scroll)
{
	int row, distance = may_scroll ? ramdac_cells_scroll(cells, info) : 0;
	struct drm_rect drawn = {}, in_row;

	if (distance)
		drawn = cells->changed;

	for (row = cells->changed.y1; row < cells->changed.y2; row++) {
		in_row = ramdac_cells_draw_row(cells, info, row);
		ramdac_rect_union(&drawn, &in_row);
	}
	cells->changed = (struct drm_rect) {};
	if (drm_rect_visible(&drawn))
		trace_ramdac_text(info->device, &drawn, distance);

	return (struct drm_rect) {
		drawn.x1 * cells->glyph_width, drawn.y1 * cells->glyph_height,
		drawn.x2 * cells->glyph_width, drawn.y2 * cells->glyph_height
	};
}

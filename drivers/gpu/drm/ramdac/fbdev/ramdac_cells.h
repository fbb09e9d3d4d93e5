/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_CELLS_H
#define RAMDAC_CELLS_H

#include <linux/bitfield.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

struct fb_info;

/* A cell. Glyph 0 is empty, and a black cell with it is 0. The font's glyphs follow. */
#define RAMDAC_CELL_GLYPH	GENMASK(9, 0)
#define RAMDAC_CELL_CURSOR	GENMASK(23, 16)	/* how many lines it has, from the bottom */
#define RAMDAC_CELL_FG		GENMASK(27, 24)
#define RAMDAC_CELL_BG		GENMASK(31, 28)

/**
 * struct ramdac_cells - the console as a grid of characters
 * @columns: the width of the grid, or 0 if there is none
 * @rows: its height
 * @wanted: the cells that fbcon has asked for
 * @shown: the cells that the fbdev pixels hold
 * @changed: the area, in cells, in which those two may differ
 * @glyph_width: the width of a cell, in pixels
 * @glyph_height: its height
 * @glyph_size: the bytes of one glyph
 * @num_glyphs: the number of glyphs in the font
 * @glyphs: the empty glyph, a copy of the font, and room to draw the cursor on one glyph
 * @votes: for &ramdac_scroll_search
 *
 * The console lock protects all of it.
 */
struct ramdac_cells {
	unsigned int columns;
	unsigned int rows;
	u32 *wanted;
	u32 *shown;
	struct drm_rect changed;
	unsigned int glyph_width;
	unsigned int glyph_height;
	unsigned int glyph_size;
	unsigned int num_glyphs;
	u8 *glyphs;
	u8 *votes;
};

int ramdac_cells_init(struct ramdac_cells *cells, const struct fb_info *info, unsigned int width,
		      unsigned int height, unsigned int num_glyphs);
void ramdac_cells_fini(struct ramdac_cells *cells);
void ramdac_cells_forget(struct ramdac_cells *cells, const struct drm_rect *area);
struct drm_rect ramdac_cells_draw(struct ramdac_cells *cells, struct fb_info *info,
				  bool may_scroll);

#endif /* RAMDAC_CELLS_H */

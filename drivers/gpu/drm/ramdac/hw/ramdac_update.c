// SPDX-License-Identifier: GPL-2.0-only
/*
 * Updating the picture: choosing the page, the colours and the areas to draw
 */

#include <linux/iosys-map.h>
#include <linux/sched.h>

#include <drm/drm_fourcc.h>

#include "../pixel/ramdac_census.h"
#include "ramdac_hw_state.h"

/* Look for a scroll only if the damage covers at least 1/8 of the screen. */
#define SCROLL_SHARE	8

struct ramdac_frame_source {
	struct ramdac_hw *hw;
	const struct ramdac_source *source;
};

static const u32 *ramdac_read_frame(void *data, int x, int y, int count)
{
	const struct ramdac_frame_source *frame = data;

	if (count > 1)
		cond_resched();

	return ramdac_rgb_line(frame->hw, frame->source, &DRM_RECT_INIT(x, y, count, 1));
}

/* Returns true if the frame fits the table, and so is to be drawn from the census. */
static bool ramdac_take_census(struct ramdac_hw *hw, struct ramdac_upload *update)
{
	struct ramdac_frame_source source = { hw, update->source };
	const struct ramdac_frame frame = { ramdac_read_frame, &source };
	struct ramdac_census *census = hw->census;
	bool fitted = census->fits;

	/* The damage leaves out the lines that have only moved. */
	if (update->scroll)
		ramdac_region_set(&update->damage, &census->screen);
	ramdac_census_update(census, &frame, &update->damage);

	if (!census->fits && (fitted || update->new_ramp)) {
		ramdac_stage_table(hw, update->colors);
		ramdac_region_set(&update->damage, &census->screen);
		update->flip = true;
	}
	if (!census->fits)
		return false;

	/* New colours go to the hidden page, so that they appear together with their entries. */
	if (ramdac_census_plan(census, update->colors, update->new_ramp, &hw->cursor)) {
		update->flip |= ramdac_vram_has_two_pages(&hw->vram[RAMDAC_MEMORY_PICTURE]);
		ramdac_stage_table(hw, &census->colors);
	} else if (update->new_ramp) {
		ramdac_stage_table(hw, &census->colors);
	}

	/* The entries that the frame leaves to the cursor may have changed. */
	update->cursor = true;
	return true;
}

static void ramdac_draw_update(struct ramdac_hw *hw, struct ramdac_upload *update)
{
	const struct drm_rect *rect, *screen = &hw->vram[RAMDAC_MEMORY_PICTURE].screen;
	const struct ramdac_source *source = update->source;
	const struct ramdac_colors *colors = update->colors;

	if (update->flip) {
		ramdac_vram_flip(&hw->vram[RAMDAC_MEMORY_PICTURE]);
	} else if (update->scroll) {
		if (!ramdac_draw_scroll(hw, colors, source, update->scroll) || update->cursor)
			ramdac_region_set(&update->damage, screen);
	} else if (ramdac_region_area(&update->damage) * SCROLL_SHARE >= screen->x2 * screen->y2) {
		/* A scroll forces a comparison of the whole picture. */
		ramdac_draw_find_scroll(hw, colors, source);
	}

	ramdac_for_each_rect(rect, &update->damage)
		ramdac_draw(hw, colors, source, *rect);
	/* Even without damage, the page may have a stale area. */
	ramdac_draw(hw, colors, source, (struct drm_rect) {});

	if (!update->cursor)
		return;

	ramdac_draw(hw, colors, source, hw->cursor.area);
	if (!drm_rect_equals(&hw->cursor.old_area, &hw->cursor.area))
		ramdac_draw(hw, colors, source, hw->cursor.old_area);
}

/* Upload what has changed in the picture. This overwrites @update. */
void ramdac_hw_update(struct ramdac_hw *hw, struct ramdac_upload *update)
{
	struct ramdac_census *census = hw->census;
	struct ramdac_source indices;
	struct iosys_map map;

	if (census && ramdac_take_census(hw, update)) {
		iosys_map_set_vaddr(&map, census->indices);
		indices = (struct ramdac_source) {
			&map, DRM_FORMAT_C8, 8, census->screen.x2, census->screen
		};
		update->source = &indices;
		update->colors = &census->colors;
	}

	ramdac_draw_update(hw, update);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding out whether a frame has too many colours, from as few of its pixels as possible
 */

#include <linux/bitrev.h>
#include <linux/log2.h>
#include <linux/string.h>

#include "ramdac_census.h"

static bool is_full(const struct ramdac_census *census)
{
	return census->sample.count > census->target->entries;
}

void ramdac_sample_clear(struct ramdac_sample *sample)
{
	memset(sample->set.slots, 0, sizeof(sample->set.slots));
	sample->count = 0;
}

/* Returns true if the sample now has too many colours. It must not have had them before. */
bool ramdac_sample_add(struct ramdac_census *census, u32 color, int x, int y)
{
	struct ramdac_sample *sample = &census->sample;
	u16 *slot = ramdac_set_find(&sample->set, color);

	if (*slot)
		return false;

	sample->set.colors[sample->count] = color;
	sample->places[sample->count].x = x;
	sample->places[sample->count].y = y;
	*slot = ++sample->count;

	return is_full(census);
}

static bool sample_line(struct ramdac_census *census, const struct ramdac_frame *frame, int x,
			int y, int count)
{
	const u32 *pixels = frame->read(frame->data, x, y, count);
	int i;

	for (i = 0; i < count; i++)
		if ((!i || pixels[i] != pixels[i - 1]) &&
		    ramdac_sample_add(census, ramdac_census_round(census, pixels[i]), x + i, y))
			return true;

	return false;
}

/* The lines are taken in bit-reversed order, so that the first few already cover the whole. */
static bool sample_rect(struct ramdac_census *census, const struct ramdac_frame *frame,
			const struct drm_rect *rect)
{
	int turn, y, bits = order_base_2(drm_rect_height(rect));

	for (turn = 0; turn < 1 << bits; turn++) {
		y = rect->y1 + (bitrev16(turn) >> (16 - bits));
		if (y < rect->y2 && sample_line(census, frame, rect->x1, y, drm_rect_width(rect)))
			return true;
	}

	return false;
}

/* Add the colours in @region, and return true as soon as there are too many. */
bool ramdac_sample_region(struct ramdac_census *census, const struct ramdac_frame *frame,
			  const struct ramdac_region *region)
{
	const struct drm_rect *rect;

	ramdac_for_each_rect(rect, region)
		if (sample_rect(census, frame, rect))
			return true;

	return false;
}

static bool is_damaged(const struct ramdac_sample *sample, const struct ramdac_region *damage)
{
	const struct drm_rect *rect;
	unsigned int i;

	ramdac_for_each_rect(rect, damage)
		for (i = 0; i < sample->count; i++)
			if (sample->places[i].y >= rect->y1 && sample->places[i].y < rect->y2 &&
			    sample->places[i].x >= rect->x1 && sample->places[i].x < rect->x2)
				return true;

	return false;
}

/*
 * Return whether the frame has too many colours after @damage. Only if that has touched the last
 * proof is a new one looked for: at the same places, then in the damage, and then everywhere.
 */
bool ramdac_sample_overflows(struct ramdac_census *census, const struct ramdac_frame *frame,
			     const struct ramdac_region *damage)
{
	struct ramdac_sample *sample = &census->sample;
	unsigned int i, count = sample->count;

	if (is_full(census) && !is_damaged(sample, damage))
		return true;

	/* The new places overwrite only old ones that have been read. */
	ramdac_sample_clear(sample);
	for (i = 0; i < count; i++)
		if (sample_line(census, frame, sample->places[i].x, sample->places[i].y, 1))
			return true;

	return ramdac_sample_region(census, frame, damage) ||
	       (!ramdac_region_covers(damage, &census->screen) &&
		sample_rect(census, frame, &census->screen));
}

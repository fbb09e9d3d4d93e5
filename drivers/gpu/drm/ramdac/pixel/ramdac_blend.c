// SPDX-License-Identifier: GPL-2.0-only
/*
 * Blending the cursor into a line of RGB pixels or of indices
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/string.h>

#include "ramdac_pixel.h"

/* @over is premultiplied ARGB8888. The result is XRGB8888. */
u32 ramdac_blend_pixel(u32 over, u32 under)
{
	unsigned int shift, transparency = U8_MAX - (over >> 24);
	u32 result = 0;

	for (shift = 0; shift < 24; shift += 8) {
		u32 sum = (u8)(over >> shift) +
			  DIV_ROUND_CLOSEST((u8)(under >> shift) * transparency, U8_MAX);

		result |= min_t(u32, sum, U8_MAX) << shift;
	}

	return result;
}

static unsigned int distance_squared(u32 a, u32 b)
{
	int red = (u8)(a >> 16) - (u8)(b >> 16), green = (u8)(a >> 8) - (u8)(b >> 8);
	int blue = (u8)a - (u8)b;

	return red * red + green * green + blue * blue;
}

static int green_of(const struct ramdac_blend_palette *palette, unsigned int index)
{
	return (u8)(palette->color[index] >> 8);
}

/* A counting sort by green */
void ramdac_blend_sort(struct ramdac_blend_palette *palette)
{
	unsigned int i;

	memset(palette->less_green, 0, sizeof(palette->less_green));
	for (i = 0; i < palette->count; i++)
		if (palette->color[i] != RAMDAC_NO_COLOR)
			palette->less_green[green_of(palette, i)]++;
	for (i = 1; i <= U8_MAX; i++)
		palette->less_green[i] += palette->less_green[i - 1];

	palette->num_sorted = palette->less_green[U8_MAX];
	for (i = 0; i < palette->count; i++)
		if (palette->color[i] != RAMDAC_NO_COLOR)
			palette->sorted[--palette->less_green[green_of(palette, i)]] = i;
}

static bool wins_tie(const struct ramdac_blend_palette *palette, u8 index, u8 other)
{
	return palette->ties_by_color ? palette->color[index] < palette->color[other] :
					index < other;
}

/*
 * Search up and down from the green of @color, and stop when the difference in green alone
 * exceeds the best distance.
 */
static u8 nearest_index(const struct ramdac_blend_palette *palette, u32 color)
{
	int green = (u8)(color >> 8), start = palette->less_green[green], step;
	unsigned int at, distance, least = UINT_MAX;
	u8 best = 0;

	for (step = 1; step >= -1; step -= 2) {
		for (at = step > 0 ? start : start - 1; at < palette->num_sorted; at += step) {
			u8 index = palette->sorted[at];
			int error = green_of(palette, index) - green;

			if (error * error > least)
				break;

			distance = distance_squared(color, palette->color[index]);
			if (distance > least ||
			    (distance == least && !wins_tie(palette, index, best)))
				continue;

			least = distance;
			best = index;
		}
	}

	return best;
}

/* Lay @count pixels of @cursor over @pixels, which come from ramdac_read_pixels(). */
void ramdac_blend(const struct ramdac_blend_palette *palette, u32 *pixels, const u32 *cursor,
		  unsigned int count)
{
	u32 color, last_color = RAMDAC_NO_COLOR, last_index = 0;
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (!cursor[i])
			continue;

		if (!palette->count) {
			pixels[i] = ramdac_blend_pixel(cursor[i], pixels[i]);
			continue;
		}

		color = ramdac_blend_pixel(cursor[i], palette->color[pixels[i]]);
		if (color != last_color)
			last_index = nearest_index(palette, color);
		last_color = color;
		pixels[i] = last_index;
	}
}

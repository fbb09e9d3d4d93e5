// SPDX-License-Identifier: GPL-2.0-only
/*
 * Blending the cursor into a line of RGB pixels or of indices
 */

#include <linux/limits.h>
#include <linux/math.h>

#include "ramdac_pixel.h"

/* @over is premultiplied ARGB8888. The result is XRGB8888. */
static u32 blend(u32 over, u32 under)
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

/* A counting sort by green. @less_green must be zeroed on entry. */
void ramdac_blend_sort(struct ramdac_blend_palette *palette)
{
	unsigned int i;

	for (i = 0; i < palette->count; i++)
		palette->less_green[green_of(palette, i)]++;
	for (i = 1; i <= U8_MAX; i++)
		palette->less_green[i] += palette->less_green[i - 1];
	for (i = 0; i < palette->count; i++)
		palette->sorted[--palette->less_green[green_of(palette, i)]] = i;
}

/*
 * Search up and down from the green of @color, and stop when the difference in green alone
 * exceeds the best distance. A score is distance << 8 | index, so the lowest index wins a tie.
 */
static u8 nearest_index(const struct ramdac_blend_palette *palette, u32 color)
{
	int green = (u8)(color >> 8), start = palette->less_green[green], step;
	unsigned int at, score, best = UINT_MAX;

	for (step = 1; step >= -1; step -= 2) {
		for (at = step > 0 ? start : start - 1; at < palette->count; at += step) {
			unsigned int index = palette->sorted[at];
			int error = green_of(palette, index) - green;

			if (error * error << 8 > best)
				break;

			score = distance_squared(color, palette->color[index]) << 8 | index;
			best = min(best, score);
		}
	}

	return best;
}

/* Lay @count pixels of @cursor over @pixels, which come from ramdac_read_pixels(). */
void ramdac_blend(const struct ramdac_blend_palette *palette, u32 *pixels, const u32 *cursor,
		  unsigned int count)
{
	u32 color, last_color = U32_MAX, last_index = 0;
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (!cursor[i])
			continue;

		if (!palette->count) {
			pixels[i] = blend(cursor[i], pixels[i]);
			continue;
		}

		color = blend(cursor[i], palette->color[pixels[i]]);
		if (color != last_color)
			last_index = nearest_index(palette, color);
		last_color = color;
		pixels[i] = last_index;
	}
}

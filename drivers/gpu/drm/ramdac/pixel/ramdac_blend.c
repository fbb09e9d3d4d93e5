// SPDX-License-Identifier: GPL-2.0-only
/*
 * Blending the cursor into a line of RGB pixels or of indices
 */

#include <linux/hash.h>
#include <linux/limits.h>
#include <linux/math.h>

#include "ramdac_pixel.h"

#define OPAQUE	0xff000000

/* @over is premultiplied ARGB8888. The result is opaque. */
static u32 blend(u32 over, u32 under)
{
	unsigned int shift, transparency = U8_MAX - (over >> 24);
	u32 result = OPAQUE;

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

/* Of equally near colours, the one with the lowest index is taken. */
static u8 nearest_index(const struct ramdac_colors *colors, struct ramdac_nearest *cache, u32 color)
{
	unsigned int i, distance, least = UINT_MAX, slot = hash_32(color, RAMDAC_NEAREST_BITS);

	if (cache->color[slot] == color)
		return cache->index[slot];

	cache->color[slot] = color;
	for (i = 0; i < colors->indices && least; i++) {
		distance = distance_squared(color, colors->palette[i]);
		if (distance < least) {
			least = distance;
			cache->index[slot] = i;
		}
	}

	return cache->index[slot];
}

/* Lay @count pixels of @cursor over @pixels, which come from ramdac_read_pixels(). */
void ramdac_blend(const struct ramdac_colors *colors, struct ramdac_nearest *cache, u32 *pixels,
		  const u32 *cursor, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (!cursor[i])
			continue;

		if (colors->indices)
			pixels[i] = nearest_index(colors, cache,
						  blend(cursor[i], colors->palette[pixels[i]]));
		else
			pixels[i] = blend(cursor[i], pixels[i]);
	}
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharing the work of palette, ramp and mask between the chip and the upload
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#include "ramdac_pixel.h"

/* Multiplying by this takes 8 bits to 16. */
#define EXPAND		0x101

static bool is_rgb(u32 format)
{
	return format && format != DRM_FORMAT_C8 && format != DRM_FORMAT_C4;
}

static int lut_entry(const struct drm_color_lut *lut, unsigned int i, unsigned int c)
{
	if (!lut)
		return i * EXPAND;

	return c == RAMDAC_RED ? lut[i].red : c == RAMDAC_GREEN ? lut[i].green : lut[i].blue;
}

/* A console colour has 16 bits, and so can lie between two entries of the ramp. */
static u16 ramp(const struct drm_color_lut *lut, unsigned int c, u16 input)
{
	int i = input / EXPAND, rest = input % EXPAND;
	int low = lut_entry(lut, i, c);

	if (!rest)
		return low;

	return low + DIV_ROUND_CLOSEST((lut_entry(lut, i + 1, c) - low) * rest, EXPAND);
}

static unsigned int max_code(const struct ramdac_target *target)
{
	return BIT(target->bits) - 1;
}

static u8 dac_code(const struct ramdac_target *target, u16 value)
{
	return drm_color_lut_extract(value, target->bits);
}

static unsigned int channel_shift(const struct ramdac_target *target, unsigned int c)
{
	return target->wiring == DRM_RAMDAC_WIRING_DIRECT ? (RAMDAC_BLUE - c) * target->bits : 0;
}

static u32 direct_pixel(const struct ramdac_target *target, u8 red, u8 green, u8 blue)
{
	return red << channel_shift(target, RAMDAC_RED) |
	       green << channel_shift(target, RAMDAC_GREEN) | blue;
}

static u32 invert_bits(const struct ramdac_target *target)
{
	u8 ones = target->inverted ? max_code(target) : 0;

	return direct_pixel(target, ones, ones, ones);
}

static void index_codes(const struct ramdac_target *target, const struct ramdac_scene *scene,
			unsigned int index, u8 *codes)
{
	u16 rgb[RAMDAC_NUM_CHANNELS];
	unsigned int c;

	for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
		if (!scene->format)
			rgb[c] = scene->white ? U16_MAX : 0;
		else if (scene->palette)
			rgb[c] = ramp(scene->lut, c, lut_entry(scene->palette, index, c));
		else if (!scene->lut && scene->format == DRM_FORMAT_C4)
			rgb[c] = index * 0x1111;
		else
			rgb[c] = lut_entry(scene->lut, index, c);
	}

	if (target->wiring == DRM_RAMDAC_WIRING_MONO)
		memset16(rgb, ramdac_luma(rgb[0], rgb[1], rgb[2]), RAMDAC_NUM_CHANNELS);

	for (c = 0; c < RAMDAC_NUM_CHANNELS; c++)
		codes[c] = dac_code(target, rgb[c]);
}

static void plan_indexed(struct ramdac_colors *colors, const struct ramdac_target *target,
			 const struct ramdac_scene *scene)
{
	unsigned int i, count = scene->format == DRM_FORMAT_C4 ? 16 : DRM_RAMDAC_LUT_SIZE;
	u8 mask = scene->format ? scene->mask : 0;
	u32 *pixel = colors->recipe.value[0];

	if (target->has_mask) {
		colors->mask = mask;
		mask = DRM_RAMDAC_PIXEL_MASK_ALL;
		if (!scene->format)
			count = 1;
	}

	for (i = 0; i < count; i++) {
		u8 *codes = colors->table[i];

		index_codes(target, scene, i & mask, codes);
		if (target->entries)
			pixel[i] = direct_pixel(target, i, i, i);
		else
			pixel[i] = direct_pixel(target, codes[0], codes[1], codes[2]) ^
				   invert_bits(target);
	}

	colors->entries = min(count, target->entries);
	colors->recipe.verbatim = target->entries && target->wiring != DRM_RAMDAC_WIRING_DIRECT;
}

static void plan_direct(struct ramdac_colors *colors, const struct ramdac_target *target,
			const struct ramdac_scene *scene)
{
	unsigned int c, i;

	for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
		for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++) {
			u8 code = dac_code(target, lut_entry(scene->lut, i, c));

			colors->table[i][c] = code;
			colors->recipe.value[c][i] = (target->entries ? i : code) <<
						     channel_shift(target, c);
		}
	}

	colors->entries = target->entries;
}

/* Three ramps do not survive the mixing, so they come before it and the table is straight. */
static void plan_mono(struct ramdac_colors *colors, const struct ramdac_target *target,
		      const struct ramdac_scene *scene)
{
	static const u32 weight[] = { RAMDAC_LUMA_RED, RAMDAC_LUMA_GREEN, RAMDAC_LUMA_BLUE };
	u32 divisor = U16_MAX / max_code(target);
	unsigned int c, i;

	for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++) {
		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
			colors->table[i][c] = i;
			colors->recipe.value[c][i] = weight[c] * lut_entry(scene->lut, i, c) /
						     divisor;
		}
		colors->recipe.value[0][i] += 0x8000;
	}

	colors->recipe.shift = 16;
	colors->entries = target->entries;
}

/*
 * Spread one channel's levels over just the range that its ramp reaches, so that
 * a dimmed channel keeps them all, and place each input between two of them.
 */
static void plan_cube_axis(struct ramdac_recipe *recipe, const struct ramdac_target *target,
			   const struct drm_color_lut *lut, unsigned int c, int levels, u8 *codes)
{
	int i, low = U16_MAX, high = 0, level[RAMDAC_CUBE_LEVELS];

	for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++) {
		low = min(low, lut_entry(lut, i, c));
		high = max(high, lut_entry(lut, i, c));
	}

	for (i = 0; i < levels; i++) {
		codes[i] = dac_code(target, low + (high - low) * i / (levels - 1));
		level[i] = DIV_ROUND_CLOSEST(codes[i] * U16_MAX, max_code(target));
	}

	for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++) {
		int wanted = lut_entry(lut, i, c), below = 0, steps = 0;
		u8 code = dac_code(target, wanted);

		while (below < levels - 1 && codes[below + 1] <= code)
			below++;

		/* A colour that the table holds, to the DAC's precision, stays flat. */
		if (code != codes[below])
			steps = DIV_ROUND_CLOSEST((wanted - level[below]) * RAMDAC_DITHER_STEPS,
						  level[below + 1] - level[below]);
		recipe->value[c][i] = (below * RAMDAC_DITHER_STEPS + steps) << RAMDAC_LANE_SHIFT(c);
	}
}

static void plan_cube(struct ramdac_colors *colors, const struct ramdac_target *target,
		      const struct ramdac_scene *scene, unsigned int levels)
{
	struct ramdac_recipe *recipe = &colors->recipe;
	const unsigned int stride[] = { levels * levels, levels, 1 };
	u8 codes[RAMDAC_CUBE_LEVELS];
	unsigned int c, i;

	recipe->dither = scene->dither;
	recipe->levels = levels;
	colors->entries = levels * levels * levels;

	for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
		plan_cube_axis(recipe, target, scene->lut, c, levels, codes);
		for (i = 0; i < colors->entries; i++)
			colors->table[i][c] = codes[i / stride[c] % levels];
	}
}

/*
 * Sixteen entries hold a cube of two levels only. More levels for one channel
 * would tint the greys, so the spare entries go to the greys themselves.
 */
static void plan_corners(struct ramdac_colors *colors, const struct ramdac_target *target,
			 const struct ramdac_scene *scene)
{
	const u8 *black = colors->table[0], *white = colors->table[RAMDAC_CORNERS - 1];
	unsigned int c, i;

	plan_cube(colors, target, scene, 2);

	for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
		for (i = 1; i < RAMDAC_GREY_STEPS; i++)
			colors->table[RAMDAC_CORNERS + i - 1][c] = black[c] +
				DIV_ROUND_CLOSEST((white[c] - black[c]) * i, RAMDAC_GREY_STEPS);
	}

	colors->entries += RAMDAC_GREY_STEPS - 1;
}

/* Say whether new colours can need a framebuffer of @format to be uploaded again. */
bool ramdac_colors_act_on_upload(const struct ramdac_target *target, u32 format)
{
	return !target->entries || (is_rgb(format) && target->wiring != DRM_RAMDAC_WIRING_DIRECT);
}

/* Two plans that convert alike have recipes that are equal byte for byte. */
void ramdac_colors_plan(struct ramdac_colors *colors, const struct ramdac_target *target,
			const struct ramdac_scene *scene)
{
	memset(colors, 0, sizeof(*colors));
	colors->mask = DRM_RAMDAC_PIXEL_MASK_ALL;
	colors->recipe.format = scene->format;
	colors->recipe.invert = invert_bits(target);

	if (!is_rgb(scene->format))
		plan_indexed(colors, target, scene);
	else if (target->wiring == DRM_RAMDAC_WIRING_DIRECT)
		plan_direct(colors, target, scene);
	else if (target->wiring == DRM_RAMDAC_WIRING_MONO)
		plan_mono(colors, target, scene);
	else if (target->entries == DRM_RAMDAC_LUT_SIZE)
		plan_cube(colors, target, scene, RAMDAC_CUBE_LEVELS);
	else
		plan_corners(colors, target, scene);
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_colors_plan);

/* Give the colour of a pixel in video memory, with 8 bits a channel. */
void ramdac_colors_decode(const struct ramdac_colors *colors, const struct ramdac_target *target,
			  u32 pixel, u8 *rgb)
{
	unsigned int c;

	pixel ^= colors->recipe.invert;
	for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
		unsigned int code = pixel >> channel_shift(target, c);

		if (target->entries)
			code = colors->table[code & colors->mask & (target->entries - 1)][c];
		rgb[c] = DIV_ROUND_CLOSEST((code & max_code(target)) * U8_MAX, max_code(target));
	}
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_colors_decode);

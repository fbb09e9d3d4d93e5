/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The arithmetic of colours and pixels. Nothing here touches a device.
 */

#ifndef RAMDAC_PIXEL_H
#define RAMDAC_PIXEL_H

#include <linux/types.h>

#include <drm/ramdac_chip.h>

struct drm_color_lut;

#define RAMDAC_DITHER_BITS	6
#define RAMDAC_DITHER_STEPS	((int)BIT(RAMDAC_DITHER_BITS))

/* For RGB in 256 colours: the largest cube with equal sides, which keep greys neutral */
#define RAMDAC_CUBE_LEVELS	6

/* A colour's place in a cube is one word: for each channel, levels times steps in a lane. */
#define RAMDAC_LANE_BITS	10
#define RAMDAC_LANE_SHIFT(c)	(RAMDAC_LANE_BITS * (RAMDAC_BLUE - (c)))

/* For RGB in 16 colours: the corners of the cube, and then the greys between black and white */
#define RAMDAC_CORNERS		8
#define RAMDAC_GREY_STEPS	8

#define RAMDAC_OVERLAY_BPP	4
#define RAMDAC_OVERLAY_OPAQUE	BIT(3)
#define RAMDAC_OVERLAY_WHITE(c)	BIT(RAMDAC_BLUE - (c))

/**
 * struct ramdac_recipe - how a framebuffer's pixel becomes one in video memory
 * @format: the framebuffer's, or 0 for none: then every pixel is @value[0][0]
 * @verbatim: an index stays as it is
 * @levels: the levels of the cube that RGB is reduced to, or 0. With 2, the table also
 *	    holds greys.
 * @dither: the place in that cube is dithered, not rounded
 * @shift: the fractional bits of the sum of @value
 * @invert: what to xor that sum with
 * @value: what each 8-bit red, green and blue adds to the pixel, or to its place in
 *	   the cube. For an index, @value[0] is the whole pixel.
 */
struct ramdac_recipe {
	u32 format;
	bool verbatim;
	u8 levels;
	bool dither;
	u8 shift;
	u32 invert;
	u32 value[RAMDAC_NUM_CHANNELS][DRM_RAMDAC_LUT_SIZE];
};

/**
 * struct ramdac_colors - all that decides the colours on a card
 * @recipe: the part that acts on upload
 * @table: DAC codes for the chip's table
 * @entries: how many of them the pixels can reach
 * @mask: for the chip's pixel mask register
 */
struct ramdac_colors {
	struct ramdac_recipe recipe;
	u8 table[DRM_RAMDAC_LUT_SIZE][RAMDAC_NUM_CHANNELS];
	unsigned int entries;
	u8 mask;
};

/**
 * struct ramdac_target - the colour hardware of a card
 * @wiring: a DRM_RAMDAC_WIRING_* value
 * @bits: the resolution of each DAC
 * @entries: the table entries that its pixels can reach, or 0
 * @bpp: bits a pixel in video memory
 * @has_mask: it has a pixel mask register
 * @inverted: it complements the pixels
 */
struct ramdac_target {
	unsigned int wiring;
	unsigned int bits;
	unsigned int entries;
	unsigned int bpp;
	bool has_mask;
	bool inverted;
};

/**
 * struct ramdac_scene - the colours that are asked for
 * @format: the framebuffer's, or 0 for none
 * @lut: GAMMA_LUT, or NULL
 * @palette: the console's palette if the framebuffer is the console, or NULL
 * @mask: the pixel mask
 * @white: with no framebuffer, show white in place of black
 * @dither: dither RGB on an indexed card
 */
struct ramdac_scene {
	u32 format;
	const struct drm_color_lut *lut;
	const struct drm_color_lut *palette;
	u8 mask;
	bool white;
	bool dither;
};

/* ramdac_color.c */
bool ramdac_colors_act_on_upload(const struct ramdac_target *target, u32 format);
void ramdac_colors_plan(struct ramdac_colors *colors, const struct ramdac_target *target,
			const struct ramdac_scene *scene);
void ramdac_colors_decode(const struct ramdac_colors *colors, const struct ramdac_target *target,
			  u32 pixel, u8 *rgb);

/* ramdac_convert.c */
void ramdac_convert(const struct ramdac_recipe *recipe, u32 *pixels, const u8 *line,
		    unsigned int src_x, unsigned int x, unsigned int y, unsigned int count);
void ramdac_convert_overlay(u32 format, bool mono, u32 *pixels, const u8 *line,
			    unsigned int src_x, unsigned int count);
void ramdac_pack(void *bytes, const u32 *pixels, unsigned int count, unsigned int bpp);
u32 ramdac_unpack(const u8 *line, unsigned int x, unsigned int bpp);

/* The luma of BT.601, which is what monochrome monitors were fed, in 16.16 */
#define RAMDAC_LUMA_RED		19595U
#define RAMDAC_LUMA_GREEN	38470U
#define RAMDAC_LUMA_BLUE	7471U

static inline u16 ramdac_luma(u16 red, u16 green, u16 blue)
{
	return (RAMDAC_LUMA_RED * red + RAMDAC_LUMA_GREEN * green + RAMDAC_LUMA_BLUE * blue +
		0x8000) >> 16;
}

#endif /* RAMDAC_PIXEL_H */

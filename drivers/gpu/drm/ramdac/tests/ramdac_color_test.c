// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rounding, dithering and packing
 */

#include <kunit/test.h>
#include <linux/math64.h>
#include <linux/module.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#include "../pixel/ramdac_pixel.h"

#define TILE	8

struct color_test {
	struct ramdac_format target;
	struct ramdac_colors colors;
	struct drm_color_lut lut[DRM_RAMDAC_LUT_SIZE];
};

static int color_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct color_test), GFP_KERNEL);

	return test->priv ? 0 : -ENOMEM;
}

static struct color_test *plan_indexed(struct kunit *test, unsigned int bits, unsigned int entries,
				       struct ramdac_scene scene)
{
	struct color_test *t = test->priv;

	t->target = (struct ramdac_format) {
		.wiring = DRM_RAMDAC_WIRING_INDEXED,
		.bits = bits,
		.entries = entries,
		.bpp = ilog2(entries),
	};
	ramdac_colors_plan(&t->colors, &t->target, &scene);

	return t;
}

static void every_value_gets_the_nearest_code(struct kunit *test)
{
	struct color_test *t = test->priv;
	const struct ramdac_scene scene = { .format = DRM_FORMAT_C8, .lut = t->lut, .mask = 0xff };
	int bits, high, i;

	for (bits = 1; bits <= 8; bits++) {
		int max = BIT(bits) - 1;

		for (high = 0; high <= U16_MAX; high += 256) {
			for (i = 0; i < 256; i++)
				t->lut[i].green = high + i;
			plan_indexed(test, bits, 256, scene);

			/* Half a step at most, counted in 65535ths of a step */
			for (i = 0; i < 256; i++)
				KUNIT_ASSERT_LE(test, abs(t->colors.table[i][1] * U16_MAX -
							  (high + i) * max), U16_MAX / 2);
		}
	}
}

static void console_colour_lies_between_two_entries_of_the_ramp(struct kunit *test)
{
	struct drm_color_lut *palette = kunit_kcalloc(test, 256, sizeof(*palette), GFP_KERNEL);
	struct color_test *t = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, palette);
	t->lut[10] = (struct drm_color_lut) { .red = 0, .green = U16_MAX };
	t->lut[11] = (struct drm_color_lut) { .red = U16_MAX, .green = 0 };
	t->lut[255].blue = U16_MAX;
	palette[3] = (struct drm_color_lut) { 10 * 257 + 64, 10 * 257 + 64, U16_MAX };
	plan_indexed(test, 8, 256, (struct ramdac_scene) { DRM_FORMAT_C8, t->lut, palette, 0xff });

	KUNIT_EXPECT_MEMEQ(test, t->colors.table[3], ((u8[]) { 64, 191, 255 }), 3);
}

static void mask_without_a_register_acts_on_the_table(struct kunit *test)
{
	struct ramdac_scene scene = { .format = DRM_FORMAT_C8, .mask = 0xad };
	struct color_test *t = plan_indexed(test, 8, 256, scene);
	int i;

	KUNIT_EXPECT_EQ(test, t->colors.mask, 0xff);
	for (i = 0; i < 256; i++)
		KUNIT_ASSERT_EQ(test, t->colors.table[i][RAMDAC_RED], i & 0xad);
}

/* sRGB's light in millionths, by a cubic that is within 0.002 of it */
static int light(int value)
{
	return div_s64((s64)value * (value * (value * 305306LL + 682171LL * 255) +
				     12523LL * 255 * 255), 255 * 255 * 255);
}

static void convert(struct color_test *t, u32 *pixels, const void *line, unsigned int x,
		    unsigned int y, unsigned int count)
{
	ramdac_read_pixels(t->colors.conv.format, pixels, line, 0, count);
	ramdac_convert(&t->colors, pixels, x, y, count);
}

/* Add up the light or the values of a tile of one colour. Returns whether a pixel is tinted. */
static bool show_tile(struct color_test *t, u32 color, int *sums)
{
	u32 pixels[TILE];
	__le32 line[TILE];
	bool tinted = false;
	int x, y, c;
	u8 rgb[3];

	memset32((u32 *)line, (__force u32)cpu_to_le32(color), TILE);
	memset(sums, 0, 3 * sizeof(*sums));
	for (y = 0; y < TILE; y++) {
		convert(t, pixels, line, 0, y, TILE);
		for (x = 0; x < TILE; x++) {
			ramdac_colors_decode(&t->colors, &t->target, pixels[x], rgb);
			tinted |= rgb[0] != rgb[1] || rgb[1] != rgb[2];
			for (c = 0; c < 3; c++)
				sums[c] += t->colors.conv.dither ? light(rgb[c]) : rgb[c];
		}
	}

	return tinted;
}

static void expect_true_means(struct kunit *test, unsigned int entries, int slack)
{
	struct ramdac_scene scene = { .format = DRM_FORMAT_XRGB8888, .dither = true };
	struct color_test *t = plan_indexed(test, 8, entries, scene);
	int i, c, sums[3];

	for (i = 0; i < 1024; i++) {
		u32 color = i < 256 ? i * 0x010101 : i * 2654435761U >> 8;
		bool tinted = show_tile(t, color, sums);

		KUNIT_ASSERT_FALSE_MSG(test, i < 256 && tinted, "grey %d", i);
		for (c = 0; c < 3; c++) {
			int wanted = light(color >> (16 - 8 * c) & 0xff) * TILE * TILE;

			KUNIT_ASSERT_LE_MSG(test, abs(sums[c] - wanted), slack * TILE * TILE,
					    "colour %06x", color);
		}
	}
}

/* The largest step of the dither is 0.396 / 64 of white's light here, and 1 / 64 in the next. */
static void dither_in_256_colours_keeps_the_mean_and_the_greys(struct kunit *test)
{
	expect_true_means(test, 256, 396000 / 64);
}

static void dither_in_16_colours_keeps_the_mean_and_the_greys(struct kunit *test)
{
	expect_true_means(test, 16, 1000000 / 64);
}

static void without_dither_a_tile_gets_the_nearest_level(struct kunit *test)
{
	struct ramdac_scene scene = { .format = DRM_FORMAT_XRGB8888 };
	struct color_test *t = plan_indexed(test, 8, 256, scene);
	int i, sums[3];

	for (i = 0; i < 256; i++) {
		show_tile(t, i << 8, sums);
		KUNIT_ASSERT_EQ(test, sums[1], DIV_ROUND_CLOSEST(i, 51) * 51 * TILE * TILE);
		KUNIT_ASSERT_EQ(test, sums[0] + sums[2], 0);
	}
}

static void dither_is_tied_to_the_screen(struct kunit *test)
{
	struct ramdac_scene scene = { .format = DRM_FORMAT_RGB565, .dither = true };
	struct color_test *t = plan_indexed(test, 6, 256, scene);
	u32 whole[24], part[24];
	u8 line[2 * 24];
	int x;

	memset(line, 0x5a, sizeof(line));
	convert(t, whole, line, 0, 5, 24);
	KUNIT_EXPECT_MEMNEQ(test, whole, whole + 1, 16 * sizeof(u32));

	for (x = 1; x < 12; x++) {
		convert(t, part, line, x, 5, 12);
		KUNIT_EXPECT_MEMEQ(test, part, whole + x, 12 * sizeof(u32));
	}
}

static void pixels_are_little_endian_with_the_left_nibble_high(struct kunit *test)
{
	static const struct {
		unsigned int bpp;
		u32 pixels[2];
		u8 bytes[8];
	} cases[] = {
		{ 4, { 0x1, 0xe }, { 0x1e } },
		{ 8, { 0x12, 0xfe }, { 0x12, 0xfe } },
		{ 16, { 0x0123, 0x0fed }, { 0x23, 0x01, 0xed, 0x0f } },
		{ 32, { 0x123456, 0xfedcba }, { 0x56, 0x34, 0x12, 0, 0xba, 0xdc, 0xfe, 0 } },
	};
	int i, x;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		u8 bytes[8] = {};

		ramdac_pack(bytes, cases[i].pixels, 2, cases[i].bpp);
		KUNIT_EXPECT_MEMEQ(test, bytes, cases[i].bytes, sizeof(bytes));
		for (x = 0; x < 2; x++)
			KUNIT_EXPECT_EQ(test, ramdac_unpack(cases[i].bytes, x, cases[i].bpp),
					cases[i].pixels[x]);
	}
}

static void direct_pixel_has_blue_lowest_at_every_width(struct kunit *test)
{
	const struct ramdac_scene scene = { .format = DRM_FORMAT_XRGB8888 };
	static const u8 line[] = { 255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 0 };
	struct color_test *t = test->priv;
	u32 pixels[3];
	int bits, x;
	u8 rgb[3];

	for (bits = 1; bits <= 8; bits++) {
		t->target.wiring = DRM_RAMDAC_WIRING_DIRECT;
		t->target.bits = bits;
		ramdac_colors_plan(&t->colors, &t->target, &scene);
		convert(t, pixels, line, 0, 0, 3);

		for (x = 0; x < 3; x++) {
			KUNIT_EXPECT_EQ(test, pixels[x], ((1U << bits) - 1) << x * bits);
			ramdac_colors_decode(&t->colors, &t->target, pixels[x], rgb);
			KUNIT_EXPECT_EQ(test, rgb[0] << 16 | rgb[1] << 8 | rgb[2], 255 << 8 * x);
		}
	}
}

static struct kunit_case color_cases[] = {
	KUNIT_CASE(every_value_gets_the_nearest_code),
	KUNIT_CASE(console_colour_lies_between_two_entries_of_the_ramp),
	KUNIT_CASE(mask_without_a_register_acts_on_the_table),
	KUNIT_CASE(dither_in_256_colours_keeps_the_mean_and_the_greys),
	KUNIT_CASE(dither_in_16_colours_keeps_the_mean_and_the_greys),
	KUNIT_CASE(without_dither_a_tile_gets_the_nearest_level),
	KUNIT_CASE(dither_is_tied_to_the_screen),
	KUNIT_CASE(pixels_are_little_endian_with_the_left_nibble_high),
	KUNIT_CASE(direct_pixel_has_blue_lowest_at_every_width),
	{}
};

static struct kunit_suite color_suite = {
	.name = "ramdac_color",
	.init = color_test_init,
	.test_cases = color_cases,
};

kunit_test_suite(color_suite);

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests for the ramdac driver");
MODULE_LICENSE("GPL");

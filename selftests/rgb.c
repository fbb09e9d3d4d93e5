// SPDX-License-Identifier: GPL-2.0-only
/*
 * RGB framebuffers: reduction, dithering and ramps
 */

#include <endian.h>
#include <math.h>

#include "lib/test.h"

/* The pictures are of flat squares, each one period of the dither pattern. */
#define SQUARE	8
#define COLUMNS	(WIDTH / SQUARE)
#define SQUARES	(COLUMNS * HEIGHT / SQUARE)

VARIANT_FIXTURE(rgb, card_load)
ON_CARD(rgb, hd153109, hd153109fs, "");
ON_CARD(rgb, ne5150, ne5150, "");
ON_CARD(rgb, ne5151, ne5151, "");
ON_CARD(rgb, hdl3806, hdl3806cm, "");
ON_CARD(rgb, am8151a, am8151a, "");
ON_CARD(rgb, am8151a_direct, am8151a_direct, "");
ON_CARD(rgb, am8151a_mono, am8151a_mono, "");
ON_CARD(rgb, usc1850, usc1850, "");
ON_CARD(rgb, usc1850_mono_inverted, usc1850_mono, "invert=1");

/* The square's pixel in @format, and the same with 8 bits a channel */
static uint32_t square_color(uint32_t format, int square, int *rgb)
{
	uint32_t pixel = square < 256 ? square * 0x010101 : square * 2654435761U;

	if (format == DRM_FORMAT_XRGB8888) {
		for (int c = 0; c < 3; c++)
			rgb[c] = (int)(pixel >> (16 - 8 * c) & 0xff);
		return pixel;
	}

	rgb[0] = (int)(pixel >> 11 & 31) * 33 / 4;
	rgb[1] = (int)(pixel >> 5 & 63) * 65 / 16;
	rgb[2] = (int)(pixel & 31) * 33 / 4;
	return pixel & 0xffff;
}

static struct buffer show_squares(const struct kms *kms, uint32_t format)
{
	struct buffer buffer = kms_buffer(kms, format, WIDTH, HEIGHT);
	int rgb[3];

	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			buffer_put(&buffer, x, y,
				   square_color(format, y / SQUARE * COLUMNS + x / SQUARE, rgb));
	MUST(!kms_show(kms, &buffer));

	return buffer;
}

static const uint8_t *square_pixel(const struct picture *picture, int square, int i)
{
	return picture->rgb[(square / COLUMNS * SQUARE + i / SQUARE) * WIDTH +
			    square % COLUMNS * SQUARE + i % SQUARE];
}

/*
 * One pixel of the pattern's 64, between two levels. With 256 colours those are a fifth of
 * the range apart. Under a ramp, the DAC also rounds the ends of the range.
 */
static double light_slack(const struct chip *chip, double signal, bool ramp)
{
	double half_code = 0.5 / ((1 << chip->bits) - 1);
	double gap = chip->colors == 16 ? 1 : light_of(signal + 0.2) - light_of(signal - 0.2);

	return gap / 64 + (ramp ? light_of(signal + half_code) - light_of(signal - half_code) : 0);
}

/* A direct card must be exact in every pixel. On an indexed one, a square's light must be. */
static bool shows_squares(const struct chip *chip, uint32_t format, const struct lut *ramp)
{
	double max_code = (1 << chip->bits) - 1;
	int tolerance = chip->wiring == MONO;
	struct picture seen = card_frame();

	for (int square = 0; square < SQUARES; square++) {
		uint16_t wanted[3];
		uint8_t exact[3];
		int rgb[3];

		square_color(format, square, rgb);
		for (int c = 0; c < 3; c++)
			wanted[c] = lut_apply(ramp, c, rgb[c] * 257);
		chip_color(chip, wanted, exact);

		for (int c = 0; c < 3; c++) {
			double mean = 0, signal = wanted[c] / 65535.0;
			int worst = 0;

			for (int i = 0; i < SQUARE * SQUARE; i++) {
				int value = square_pixel(&seen, square, i)[c];

				mean += light_of(round(value * max_code / 255) / max_code) / 64;
				worst |= abs(value - exact[c]);
			}

			if (chip->wiring != INDEXED ? worst > tolerance :
			    fabs(mean - light_of(signal)) > light_slack(chip, signal, ramp))
				return complain("square %d, channel %d: light %.4f, not %.4f",
						square, c, mean, light_of(signal));
		}
	}

	free(seen.rgb);
	return true;
}

CARD_TEST(rgb, both_formats_come_as_close_as_the_card_allows)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	struct kms *kms = kms_open();

	/* RGB ignores the mask. */
	ASSERT_EQ(0, kms_set(kms, "pixel_mask", 0x03));
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		show_squares(kms, formats[i]);
		EXPECT_TRUE(shows_squares(variant->chip, formats[i], NULL));
	}
}

/* Programs that give only a depth write their pixels as the CPU does. */
CARD_TEST(rgb, legacy_buffer_is_in_the_machines_byte_order)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	struct kms *kms = kms_open();

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		struct buffer buffer = show_squares(kms, formats[i]);
		struct drm_mode_fb_cmd legacy = {
			0, WIDTH, HEIGHT, buffer.pitch, i ? 16 : 32, i ? 16 : 24, buffer.handle
		};
		uint16_t *halves = (uint16_t *)buffer.bytes;
		uint32_t *words = (uint32_t *)buffer.bytes;

		for (size_t at = 0; at < HEIGHT * buffer.pitch * 8 / legacy.bpp; at++) {
			if (i)
				halves[at] = le16toh(halves[at]);
			else
				words[at] = le32toh(words[at]);
		}

		ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_MODE_ADDFB, &legacy));
		buffer.fb = legacy.fb_id;
		ASSERT_EQ(0, kms_show(kms, &buffer));
		EXPECT_TRUE(shows_squares(variant->chip, formats[i], NULL));
	}
}

CARD_TEST(rgb, greys_have_no_coloured_pixel)
{
	struct picture seen;
	int coloured = 0;

	show_squares(kms_open(), DRM_FORMAT_XRGB8888);
	seen = card_frame();
	for (int i = 0; i < 256 * SQUARE * SQUARE; i++) {
		const uint8_t *pixel = square_pixel(&seen, i / 64, i % 64);

		coloured += pixel[0] != pixel[1] || pixel[1] != pixel[2];
	}
	EXPECT_EQ(0, coloured);
}

CARD_TEST(rgb, ramp_applies_to_the_picture_that_is_there)
{
	struct lut *ramps[] = { lut_gamma(2.2, 1, 0.45), lut_random(1) };
	struct kms *kms = kms_open();
	struct picture seen;

	show_squares(kms, DRM_FORMAT_XRGB8888);
	for (size_t i = 0; i < ARRAY_SIZE(ramps); i++) {
		long before = card_stat("vram_bytes");

		ASSERT_EQ(0, kms_set_gamma(kms, ramps[i]));
		EXPECT_TRUE(shows_squares(variant->chip, DRM_FORMAT_XRGB8888, ramps[i]));
		/* A table for each channel takes the ramp with no upload. */
		EXPECT_EQ(variant->chip->wiring == DIRECT && variant->chip->has_table,
			  before == card_stat("vram_bytes"));
	}

	seen = card_frame();
	EXPECT_EQ(picture_crc(&seen), kms_read_crc());
}

CARD_TEST(rgb, partial_update_equals_a_whole_one)
{
	struct kms *kms = kms_open();
	struct buffer buffer = show_squares(kms, DRM_FORMAT_XRGB8888);
	struct picture partial;
	long before;

	for (int y = 13; y < 50; y++)
		for (int x = 101; x < 204; x++)
			buffer_put(&buffer, x, y, 0x6080a0 + x);
	before = card_stat("vram_bytes");
	ASSERT_EQ(0, kms_dirty(kms, &buffer, 101, 13, 204, 50));
	EXPECT_GT(card_stat("vram_bytes"), before);

	partial = card_frame();
	before = card_stat("vram_bytes");
	ASSERT_EQ(0, kms_dirty(kms, &buffer, 0, 0, WIDTH, HEIGHT));
	EXPECT_TRUE(card_shows(partial));
	EXPECT_EQ(before, card_stat("vram_bytes"));
}

CARD_FIXTURE(undithered)
FIXTURE_SETUP(undithered)
{
	MUST(!card_try_load("dither=0", "chip=hdl3805bm"));
}

/* Each channel has six levels, spread over the range that its ramp reaches. */
static bool shows_nearest_levels(const int *tops)
{
	struct picture wanted = picture_new(WIDTH, HEIGHT);
	int rgb[3];

	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		square_color(DRM_FORMAT_XRGB8888, i / WIDTH / SQUARE * COLUMNS + i % WIDTH / SQUARE,
			     rgb);
		for (int c = 0; c < 3; c++)
			wanted.rgb[i][c] = (rgb[c] + 25) / 51 * tops[c] / 5;
	}

	return card_shows(wanted);
}

CARD_TEST(undithered, pixels_take_the_nearest_level)
{
	show_squares(kms_open(), DRM_FORMAT_XRGB8888);
	EXPECT_TRUE(shows_nearest_levels((int[]) { 255, 255, 255 }));
}

CARD_TEST(undithered, sixteen_colours_keep_near_greys_grey)
{
	static const uint32_t colors[][2] = {
		{ 0x788087, 0x888888 }, { 0x202020, 0x222222 }, { 0xf0f8ff, 0xffffff },
		{ 0xe02030, 0xff0000 }, { 0x10c0c0, 0x00ffff },
	};
	struct picture wanted = picture_new(WIDTH, HEIGHT);
	struct buffer buffer;
	struct kms *kms;

	ASSERT_EQ(0, card_try_load("dither=0 exact=0", "chip=ne5150"));
	kms = kms_open();
	buffer = kms_buffer(kms, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT);
	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		const uint32_t *color = colors[i / 61 % ARRAY_SIZE(colors)];

		buffer_put(&buffer, i % WIDTH, i / WIDTH, color[0]);
		for (int c = 0; c < 3; c++)
			wanted.rgb[i][c] = color[1] >> (16 - 8 * c);
	}
	ASSERT_EQ(0, kms_show(kms, &buffer));
	EXPECT_TRUE(card_shows(wanted));
}

CARD_TEST(undithered, dimming_ramp_costs_no_levels)
{
	static const int tops[] = { 255, 170, 85 };
	struct kms *kms = kms_open();
	struct lut ramp;

	for (int i = 0; i < 256 * 3; i++)
		ramp.rgb[i / 3][i % 3] = i / 3 * 257 * tops[i % 3] / 255;
	show_squares(kms, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, kms_set_gamma(kms, &ramp));
	EXPECT_TRUE(shows_nearest_levels(tops));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The overlay planes of the Am8151A and the HDL-3806
 */

#include <limits.h>

#include "lib/test.h"

/* Stripes of the eight colours, and then a transparent one */
#define STRIPE	7
#define SIZE	(9 * STRIPE)

CONSOLE_FIXTURE(overlay)
ON_CARD(overlay, indexed, am8151a, "");
ON_CARD(overlay, direct, am8151a_direct, "");
ON_CARD(overlay, mono, am8151a_mono, "");
ON_CARD(overlay, fixed_mode, am8151a, "omit=timing");

static struct buffer make_stripes(const struct kms *kms, uint32_t format)
{
	struct buffer buffer = kms_buffer(kms, format, SIZE, SIZE);
	bool wide = format == DRM_FORMAT_ARGB8888;

	for (int i = 0; i < SIZE * SIZE; i++) {
		int stripe = i % SIZE / STRIPE;
		uint32_t pixel = stripe < 8 ? (wide ? 0xff000000 : 0x8000) : 0;

		for (int c = 0; c < 3; c++)
			if (stripe >> c & 1)
				pixel |= wide ? 0xe0 << 8 * c : 0x1c << 5 * c;
		buffer_put(&buffer, i % SIZE, i / SIZE, pixel);
	}

	return buffer;
}

static int place(const struct kms *kms, const struct buffer *buffer, int x, int y)
{
	return kms_place(kms, kms->planes[1], buffer, x, y);
}

static struct picture stripes_at(const struct chip *chip, const struct lut *ramp, int left, int top)
{
	struct picture picture = vt_picture(chip, ALL, ramp);

	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		long long x = (long long)(i % WIDTH) - left, y = i / WIDTH - top;
		long long stripe = x / STRIPE;

		if (x < 0 || stripe >= 8 || y < 0 || y >= SIZE)
			continue;

		/* In grey, it takes green to be nearer white than black. */
		for (int c = 0; c < 3; c++)
			picture.rgb[i][c] = stripe & (chip->wiring == MONO ? 2 : 4 >> c) ? 255 : 0;
	}

	return picture;
}

CARD_TEST(overlay, shows_eight_colours_at_peak_white_past_the_table)
{
	static const uint32_t formats[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_ARGB1555 };
	struct kms *kms = kms_open();
	struct lut *ramp = lut_random(1);
	struct picture seen;
	int line[800][3];
	long writes, bytes;

	ASSERT_EQ(2, kms->num_planes);
	ASSERT_EQ(0, kms_set_gamma(kms, ramp));
	ASSERT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, ramp)));
	writes = card_stat("dac_writes");
	bytes = card_stat("vram_bytes");

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		struct buffer buffer = make_stripes(kms, formats[i]);

		ASSERT_EQ(0, place(kms, &buffer, 101 + i, 200));
		EXPECT_TRUE(card_shows(stripes_at(variant->chip, ramp, 101 + i, 200)));
	}

	ASSERT_EQ(800, card_rows("waveform", line, 800));
	EXPECT_TRUE(voltages_match("black", line[102], (int[]) { -714, -714, -714 }));
	EXPECT_TRUE(voltages_match("white", line[102 + 7 * STRIPE], (int[]) { 0, 0, 0 }));
	EXPECT_EQ(writes, card_stat("dac_writes"));
	EXPECT_EQ(bytes, card_stat("vram_bytes"));

	seen = card_frame();
	EXPECT_EQ(picture_crc(&seen), kms_read_crc());
}

CARD_TEST(overlay, xrgb8888_is_opaque)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_XRGB8888, SIZE, SIZE);
	struct picture wanted = vt_picture(variant->chip, ALL, NULL);

	for (int i = 0; i < SIZE * SIZE; i++) {
		buffer_put(&buffer, i % SIZE, i / SIZE, i % 2 * 0xffffff);
		memset(wanted.rgb[(9 + i / SIZE) * WIDTH + 8 + i % SIZE], i % 2 * 255, 3);
	}

	ASSERT_EQ(0, place(kms, &buffer, 8, 9));
	EXPECT_TRUE(card_comes_to_show(wanted));
}

CARD_TEST(overlay, moves_over_the_edges_and_leaves_no_trace)
{
	static const int places[][2] = {
		{ 5, 5 }, { -17, -9 }, { 601, 450 }, { 700, 0 }, { INT_MIN + 9, 0 }, { 8, 9 },
	};
	struct kms *kms = kms_open();
	struct buffer buffer = make_stripes(kms, DRM_FORMAT_ARGB8888);

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		ASSERT_EQ(0, place(kms, &buffer, places[i][0], places[i][1]));
		EXPECT_TRUE(card_comes_to_show(stripes_at(variant->chip, NULL, places[i][0],
							  places[i][1])));
	}

	ASSERT_EQ(0, place(kms, NULL, 0, 0));
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(overlay, follows_damage_and_blanking_and_goes_with_its_client)
{
	struct kms *kms = kms_open();
	struct buffer buffer = make_stripes(kms, DRM_FORMAT_ARGB8888);
	struct picture wanted = stripes_at(variant->chip, NULL, 301, 300);

	ASSERT_EQ(0, place(kms, &buffer, 301, 300));
	buffer_put(&buffer, 2, 3, 0xffffffff);
	memset(wanted.rgb[303 * WIDTH + 303], 255, 3);
	ASSERT_EQ(0, kms_dirty(kms, &buffer, 2, 3, 3, 4));
	EXPECT_TRUE(card_comes_to_show(wanted));

	wanted = card_frame();
	ASSERT_EQ(0, kms_set(kms, "ACTIVE", 0));
	EXPECT_TRUE(card_shows(picture_flat(0)));
	ASSERT_EQ(0, kms_set(kms, "ACTIVE", 1));
	EXPECT_TRUE(card_shows(wanted));

	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(overlay, lies_under_the_cursor)
{
	struct kms *kms = kms_open();
	struct buffer stripes = make_stripes(kms, DRM_FORMAT_ARGB8888);
	struct buffer cursor = kms_buffer(kms, DRM_FORMAT_ARGB8888, 20, 1);

	for (int x = 0; x < 20; x++)
		buffer_put(&cursor, x, 0, 0xffffffff);
	ASSERT_EQ(0, place(kms, &stripes, 101, 200));

	for (int y = 205; y < 207; y++) {
		struct picture wanted = stripes_at(variant->chip, NULL, 101, 200);

		memset(wanted.rgb[y * WIDTH + 95], 255, 20 * 3);
		ASSERT_EQ(0, kms_place(kms, kms->cursor, &cursor, 95, y));
		EXPECT_TRUE(card_comes_to_show(wanted));
	}
}

CONSOLE_FIXTURE(bright)
ON_CARD(bright, hdl3806, hdl3806cm, "with=overlay");

CARD_TEST(bright, overlay_adds_a_tenth_where_it_is_opaque)
{
	struct kms *kms = kms_open();
	struct buffer buffer = make_stripes(kms, DRM_FORMAT_ARGB8888);
	struct picture wanted = vt_picture(variant->chip, ALL, NULL), seen;
	int line[800][3];

	/* 71 mV, of the 637.5 from black to white */
	for (int i = 0; i < 8 * STRIPE * SIZE * 3; i++) {
		uint8_t *rgb = wanted.rgb[(210 + i / 3 % SIZE) * WIDTH + 101 + i / 3 / SIZE];

		rgb[i % 3] = rgb[i % 3] < 255 - 28 ? rgb[i % 3] + 28 : 255;
	}

	ASSERT_EQ(0, place(kms, &buffer, 101, 210));
	EXPECT_TRUE(card_comes_to_show(wanted));
	seen = card_frame();
	EXPECT_EQ(picture_crc(&seen), kms_read_crc());

	vt_clear();
	ASSERT_EQ(0, place(kms, NULL, 0, 0));
	ASSERT_TRUE(card_comes_to_show(picture_flat(0)));
	ASSERT_EQ(0, place(kms, &buffer, 101, 210));
	ASSERT_EQ(800, card_rows("waveform", line, 800));
	EXPECT_TRUE(voltages_match("outside", line[100], (int[]) { -708, -708, -708 }));
	EXPECT_TRUE(voltages_match("inside", line[101], (int[]) { -637, -637, -637 }));
}

CARD_TEST(bright, hdl3805_has_no_overlay)
{
	card_load(&chip_hdl3805bm, "");
	EXPECT_EQ(1, kms_open()->num_planes);
}

TEST_HARNESS_MAIN

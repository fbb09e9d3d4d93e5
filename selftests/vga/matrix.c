// SPDX-License-Identifier: GPL-2.0-only
/*
 * DEGAMMA_LUT and CTM, and the formats that are variants of others
 */

#include <math.h>

#include "../lib/test.h"
#include "lib/vga.h"

/* Red is mixed and can leave its range on both sides. Green and blue change places. */
static const double mixer[9] = { 1.5, -0.5, 0.25, 0, 0, 1, 0, 1, 0 };
static const double rotator[9] = { 0, 1, 0, 0, 0, 1, 1, 0, 0 };

EVERY_KIND_FIXTURE(matrix, hdl3806cm, am8151a_direct);

/* Only the emulator counts them. */
static long bytes_uploaded(const char *params)
{
	return params ? card_stat("vram_bytes") : 0;
}

static int set_matrix(const struct kms *kms, const struct lut *degamma, const double *ctm)
{
	return kms_commit(kms, 0, (struct setting[]) {
		{ kms->crtc, "DEGAMMA_LUT", degamma ? kms_lut_blob(kms, degamma, 256) : 0 },
		{ kms->crtc, "CTM", kms_ctm_blob(kms, ctm) },
		{}
	});
}

static struct lut *transformed(const struct lut *colors, const struct lut *degamma,
			       const double *ctm)
{
	struct lut *result = lut_random(0);

	for (int i = 0; i < 256 * 3; i++) {
		double sum = 0;

		for (int c = 0; c < 3; c++)
			sum += ctm[i % 3 * 3 + c] * lut_apply(degamma, c, colors->rgb[i / 3][c]);
		result->rgb[i / 3][i % 3] = lround(fmin(fmax(sum, 0), 65535));
	}

	return result;
}

CARD_TEST(matrix, acts_on_the_consoles_palette_before_the_ramp_and_stays)
{
	struct lut *degamma = lut_gamma(0.5, 0.6, 0.4), *ramp = lut_gamma(2, 1.5, 2.5);
	struct kms *kms = kms_open();
	long bytes;

	ASSERT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	bytes = bytes_uploaded(variant->params);
	/* The legacy ioctl clears the other two, so it comes first. */
	ASSERT_EQ(0, kms_set_gamma(kms, ramp) ?: set_matrix(kms, degamma, mixer));
	kms_close(kms);
	EXPECT_TRUE(card_shows(picture_of(variant->chip, &vt.pixels,
					  transformed(&vt.palette, degamma, mixer), ALL, ramp)));
	EXPECT_EQ(bytes, bytes_uploaded(variant->params));

	if (!has_debian())
		return;

	ASSERT_EQ(0, run("ramdacctl reset"));
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(matrix, acts_on_a_clients_palette_and_goes_with_the_client)
{
	struct lut *palette = lut_random(2), *degamma = lut_gamma(0.5, 0.6, 0.4);
	struct indices *indices = indices_random(1, variant->chip->colors);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(variant->chip), indices);
	long bytes;

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, palette));
	bytes = bytes_uploaded(variant->params);
	ASSERT_EQ(0, set_matrix(kms, degamma, mixer));
	EXPECT_TRUE(card_shows(picture_of(variant->chip, indices,
					  transformed(palette, degamma, mixer), ALL, NULL)));
	EXPECT_EQ(bytes, bytes_uploaded(variant->params));

	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

/* Stripes of these colours, in a format with @bits for each channel */
static struct buffer stripes(const struct kms *kms, uint32_t format, const struct lut *colors,
			     int bits)
{
	struct buffer buffer = kms_buffer(kms, format, WIDTH, HEIGHT);

	for (int y = 0; y < HEIGHT; y++) {
		uint32_t pixel = y;

		for (int c = 0; c < 3; c++)
			pixel = pixel << bits | (colors->rgb[y / 8][c] + (bits == 8) * 128) /
						(bits == 8 ? 257 : 2048);
		for (int x = 0; x < WIDTH; x++)
			buffer_put(&buffer, x, y, pixel);
	}

	return buffer;
}

/* Colours of 5 bits, with the highest bits repeated below them */
static struct lut *coarse_colors(void)
{
	struct lut *colors = lut_random(3);

	for (int i = 0; i < 256 * 3; i++) {
		int code = colors->rgb[i / 3][i % 3] >> 11;

		colors->rgb[i / 3][i % 3] = (code << 3 | code >> 2) * 257;
	}

	return colors;
}

/* The picture of XRGB8888, which the program "rgb" judges */
static struct picture plain_picture(const struct kms *kms, const struct lut *colors)
{
	struct buffer buffer = stripes(kms, DRM_FORMAT_XRGB8888, colors, 8);

	MUST(!kms_show(kms, &buffer));
	return card_camera();
}

CARD_TEST(matrix, acts_on_rgb_before_it_is_reduced)
{
	struct lut *colors = coarse_colors(), *degamma = lut_gamma(0.5, 0.6, 0.4);
	struct lut *ramp = lut_gamma(2, 1.5, 2.5), *wanted = transformed(colors, degamma, mixer);
	struct kms *kms = kms_open();
	struct picture mixed, rotated;

	for (int i = 0; i < 256 * 3; i++)
		wanted->rgb[i / 3][i % 3] = lut_apply(ramp, i % 3, wanted->rgb[i / 3][i % 3]);
	mixed = plain_picture(kms, wanted);
	rotated = plain_picture(kms, transformed(colors, NULL, rotator));
	free(plain_picture(kms, colors).rgb);

	ASSERT_EQ(0, set_matrix(kms, NULL, rotator));
	EXPECT_TRUE(card_shows(rotated));
	ASSERT_EQ(0, kms_set_gamma(kms, ramp) ?: set_matrix(kms, degamma, mixer));
	EXPECT_TRUE(card_shows(mixed));
}

CARD_TEST(matrix, tables_of_a_wrong_size_change_nothing)
{
	struct kms *kms = kms_open();

	EXPECT_EQ(EINVAL, kms_set(kms, "DEGAMMA_LUT", kms_lut_blob(kms, lut_random(1), 255)));
	EXPECT_EQ(EINVAL, kms_set(kms, "CTM", kms_blob(kms, mixer, 8 * sizeof(double))));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(matrix, argb8888_and_xrgb1555_look_like_xrgb8888)
{
	struct kms *kms = kms_open();
	struct buffer wide = stripes(kms, DRM_FORMAT_ARGB8888, coarse_colors(), 8);
	struct buffer narrow = stripes(kms, DRM_FORMAT_XRGB1555, coarse_colors(), 5);

	for (int i = 0; i < 2; i++) {
		struct picture wanted = plain_picture(kms, coarse_colors());

		free(plain_picture(kms, lut_gamma(1, 1, 1)).rgb);
		ASSERT_EQ(0, kms_show(kms, i ? &narrow : &wide));
		EXPECT_TRUE(card_shows(wanted));
	}
}

CARD_TEST(matrix, c1_and_c2_have_greys_and_then_a_palette)
{
	for (int colors = 2; colors <= 4; colors += 2) {
		uint32_t format = colors == 2 ? DRM_FORMAT_C1 : DRM_FORMAT_C2;
		struct indices *indices = indices_random(colors, colors);
		struct kms *kms = kms_open();
		struct buffer buffer = kms_indexed_buffer(kms, format, indices);
		struct lut greys = {}, *palette = lut_random(4);

		for (int i = 0; i < colors * 3; i++)
			greys.rgb[i / 3][i % 3] = i / 3 * 65535 / (colors - 1);
		ASSERT_EQ(0, kms_show(kms, &buffer));
		EXPECT_TRUE(card_shows(picture_of(variant->chip, indices, &greys, ALL, NULL)));

		/* This pixel is in the middle of a byte. */
		indices->at[9][13] ^= 1;
		buffer_put(&buffer, 13, 9, indices->at[9][13]);
		ASSERT_EQ(0, kms_set_gamma(kms, palette));
		ASSERT_EQ(0, kms_dirty(kms, &buffer, 13, 9, 14, 10));
		EXPECT_TRUE(card_shows(picture_of(variant->chip, indices, palette, ALL, NULL)));
		kms_close(kms);
	}
}

TEST_HARNESS_MAIN

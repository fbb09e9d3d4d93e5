// SPDX-License-Identifier: GPL-2.0-only
/*
 * VGA's planes
 */

#include <kunit/test.h>

#include "../boards/ramdac_vga_pack.h"

static void bit_n_of_a_pixel_goes_to_plane_n_with_the_leftmost_on_top(struct kunit *test)
{
	int x, plane;

	for (x = 0; x < 8; x++) {
		for (plane = 0; plane < 4; plane++) {
			u8 pixels[4] = {};

			pixels[x / 2] = BIT(plane) << (x % 2 ? 0 : 4);
			KUNIT_EXPECT_EQ(test, to_planes(pixels, true), (0x80U >> x) << 8 * plane);
		}
	}

	KUNIT_EXPECT_EQ(test, to_planes((u8[]) { 0x01, 0x23, 0x45, 0x6f }, true), 0x010f3355);
}

static void pixels_of_256_colours_take_the_planes_in_turn(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, to_planes((u8[]) { 0x11, 0x22, 0x33, 0x44 }, false), 0x44332211);
}

/* Every word made of bytes that could carry into a neighbour, or fail to */
static void planes_compare_as_they_would_one_by_one(struct kunit *test)
{
	static const u8 bytes[] = { 0x00, 0x01, 0x80, 0xff };
	int word, plane, first;

	for (word = 0; word < 256; word++) {
		u8 value[4], nonzero = 0;
		u32 planes = 0;

		for (plane = 0; plane < 4; plane++) {
			value[plane] = bytes[word >> 2 * plane & 3];
			planes |= (u32)value[plane] << 8 * plane;
			nonzero |= !!value[plane] << plane;
		}
		KUNIT_ASSERT_EQ(test, nonzero_planes(planes), nonzero);

		for (first = 0; first < 4; first++) {
			u8 equal = 0;

			for (plane = 0; plane < 4; plane++)
				equal |= (value[plane] == value[first]) << plane;
			KUNIT_ASSERT_EQ(test, equal_planes(planes, 0xf << first & 0xf), equal);
		}
	}
}

static struct kunit_case vga_pack_cases[] = {
	KUNIT_CASE(bit_n_of_a_pixel_goes_to_plane_n_with_the_leftmost_on_top),
	KUNIT_CASE(pixels_of_256_colours_take_the_planes_in_turn),
	KUNIT_CASE(planes_compare_as_they_would_one_by_one),
	{}
};

static struct kunit_suite vga_pack_suite = {
	.name = "ramdac_vga_pack",
	.test_cases = vga_pack_cases,
};

kunit_test_suite(vga_pack_suite);

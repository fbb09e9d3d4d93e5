// SPDX-License-Identifier: GPL-2.0-only
/*
 * Planning modes on the SVGA chips and boards that no emulator has
 *
 * ramdac-svga does not load without a card, so its arithmetic is compiled in here.
 */

#include <kunit/test.h>

#include "../boards/svga/cirrus.c"
#include "../boards/svga/et4000.c"
#include "../boards/svga/ramdac_svga_modes.c"
#include "../boards/svga/ramdac_svga_plan.c"
#include "../boards/svga/s3.c"

/* Only a probe calls this. */
bool ramdac_svga_rom_has(const char *text)
{
	return false;
}

static const struct drm_display_mode vesa_800x600 = {
	DRM_MODE("800x600", 0, 40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628, 0, 0)
};

static const struct drm_display_mode vesa_1024x768 = {
	DRM_MODE("1024x768", 0, 65000, 1024, 1048, 1184, 1344, 0, 768, 771, 777, 806, 0, 0)
};

static struct ramdac_svga *card_of(struct kunit *test, const struct ramdac_svga_family *family)
{
	struct ramdac_svga *svga = kunit_kzalloc(test, sizeof(*svga), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, svga);
	svga->family = family;

	return svga;
}

static struct ramdac_svga *cirrus_of(struct kunit *test, const char *name, u32 memory_size, u8 mclk)
{
	struct ramdac_svga *svga = card_of(test, &ramdac_svga_cirrus);

	while (!strstr(cirrus_chips[svga->id].name, name))
		svga->id++;
	svga->memory_size = memory_size;
	svga->saved[SAVED_MCLK] = mclk;
	cirrus_examine(svga);

	return svga;
}

/* Return the pixel rate in kHz, or the negative of the refusal. */
static int rate_of(const struct ramdac_svga *svga, const struct drm_display_mode *mode,
		   unsigned int bpp, struct ramdac_svga_plan *plan)
{
	const struct ramdac_board_mode board_mode = { *mode, bpp, mode->hdisplay * bpp / 8 };
	int status = ramdac_svga_plan(svga, &board_mode, plan, NULL);

	return status ? -status : plan->khz;
}

static void cirrus_refuses_what_its_memory_cannot_feed(struct kunit *test)
{
	struct ramdac_svga_plan plan;
	struct ramdac_svga *svga;

	/* 800x600 in HiColor takes 80 MB a second. 32 bits give 91 at 50 MHz, and 68 at 37.6. */
	svga = cirrus_of(test, "5428", SZ_1M, 0x1c);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 16, &plan), 39992);
	svga = cirrus_of(test, "5428", SZ_1M, 0x15);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 16, &plan), -MODE_CLOCK_HIGH);

	/* The second MiB widens the bus of a GD5446, and not that of a GD5430. */
	svga = cirrus_of(test, "5446", SZ_2M, 0x1c);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_1024x768, 16, &plan), 64983);
	svga = cirrus_of(test, "5430", SZ_2M, 0x1c);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_1024x768, 16, &plan), -MODE_CLOCK_HIGH);
}

static void line_must_fit_the_offset_register(struct kunit *test)
{
	const struct drm_display_mode wide = {
		DRM_MODE("1368x768", 0, 72250, 1368, 1416, 1448, 1528, 0, 768, 771, 781, 790, 0, 0)
	};
	struct ramdac_svga *svga = cirrus_of(test, "5446", SZ_4M, 0x2d);
	struct ramdac_svga_plan plan;

	KUNIT_EXPECT_GT(test, rate_of(svga, &wide, 16, &plan), 0);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &wide, 24, &plan), -MODE_BAD_WIDTH);
}

static void gd5420_stops_below_50_mhz(struct kunit *test)
{
	struct ramdac_svga *svga = cirrus_of(test, "5420", SZ_1M, 0);
	struct ramdac_svga_plan plan;

	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 8, &plan), 39992);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_1024x768, 8, &plan), -MODE_CLOCK_HIGH);
}

static void gd5422_takes_a_clock_for_each_byte(struct kunit *test)
{
	struct ramdac_svga *svga = cirrus_of(test, "5422", SZ_1M, 0);
	const struct drm_display_mode *vga = &ramdac_svga_modes[0].mode;
	struct ramdac_svga_plan plan;
	unsigned int bytes;

	for (bytes = 1; bytes <= 3; bytes++) {
		KUNIT_EXPECT_GT(test, rate_of(svga, vga, 8 * bytes, &plan), 0);
		KUNIT_EXPECT_LE(test, abs_diff(cirrus_vclk_khz(plan.clock), bytes * 25175),
				bytes * 25175 / 200);
	}
}

/* A common board has these eight, so that even 640x480 needs the divider. */
static void et4000_halves_a_clock_if_it_can(struct kunit *test)
{
	static const u32 clocks[] = {
		25175, 50350, 56644, 65000, 72000, 80000, 89800, 63000, 75000
	};
	struct ramdac_svga *svga = card_of(test, &ramdac_svga_et4000);
	struct ramdac_svga_plan plan;

	memcpy(svga->et4000.clocks_khz, clocks, sizeof(clocks));
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 8, &plan), 50350);

	svga->et4000.has_divider = true;
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 8, &plan), 40000);
	KUNIT_EXPECT_EQ(test, plan.clock[CLOCK_INDEX], 5);
	KUNIT_EXPECT_TRUE(test, plan.clock[CLOCK_DIVIDED]);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_1024x768, 8, &plan), 65000);
	KUNIT_EXPECT_FALSE(test, plan.clock[CLOCK_DIVIDED]);
}

/* In HiColor, a line of 800x600 has 264 steps, and one of 640x480 has 200. */
static void et4000_without_cr3f_has_only_short_lines(struct kunit *test)
{
	struct ramdac_svga *svga = card_of(test, &ramdac_svga_et4000);
	struct ramdac_svga_plan plan;

	svga->et4000.clocks_khz[1] = 50350;
	svga->et4000.clocks_khz[2] = 80000;
	svga->et4000.hicolor_clocks = 2;
	KUNIT_EXPECT_EQ(test, rate_of(svga, &ramdac_svga_modes[0].mode, 16, &plan), 25175);
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 16, &plan), -MODE_BAD_HVALUE);
	KUNIT_EXPECT_LE(test, ramdac_vga_silent_raster.h.total - 5, U8_MAX);

	svga->et4000.has_overflow = true;
	KUNIT_EXPECT_EQ(test, rate_of(svga, &vesa_800x600, 16, &plan), 40000);
}

static void check_every_rate(struct kunit *test, const struct ramdac_svga *svga, int per_mille)
{
	struct drm_display_mode mode = vesa_1024x768;
	struct ramdac_svga_plan plan;

	for (mode.clock = 7200; mode.clock <= 135000; mode.clock += 97) {
		int error = abs(rate_of(svga, &mode, 8, &plan) - mode.clock);

		KUNIT_ASSERT_LE_MSG(test, error, mode.clock * per_mille / 1000, "at %d kHz",
				    mode.clock);
	}
}

/* On a Cirrus, the ratio after 2 is 63 / 31. */
static void synthesizers_come_near_every_rate(struct kunit *test)
{
	check_every_rate(test, cirrus_of(test, "5446", SZ_4M, 0x1c), 8);
	check_every_rate(test, card_of(test, &ramdac_svga_s3), 5);
}

static struct kunit_case svga_cases[] = {
	KUNIT_CASE(cirrus_refuses_what_its_memory_cannot_feed),
	KUNIT_CASE(line_must_fit_the_offset_register),
	KUNIT_CASE(gd5420_stops_below_50_mhz),
	KUNIT_CASE(gd5422_takes_a_clock_for_each_byte),
	KUNIT_CASE(et4000_halves_a_clock_if_it_can),
	KUNIT_CASE(et4000_without_cr3f_has_only_short_lines),
	KUNIT_CASE(synthesizers_come_near_every_rate),
	{}
};

static struct kunit_suite svga_suite = {
	.name = "ramdac_svga",
	.test_cases = svga_cases,
};

kunit_test_suite(svga_suite);

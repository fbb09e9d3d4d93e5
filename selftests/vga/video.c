// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console in the mode that video= names
 */

#include "../lib/test.h"
#include "lib/vga.h"

VGA_FIXTURE(video)
FIXTURE_SETUP(video)
{
	vga_load();
}

CARD_TEST(video, chooses_the_consoles_mode)
{
	char *size = strstr(read_file("/proc/cmdline", NULL), "video=");
	struct lut *ramp = lut_gamma(2, 0.7, 1.3);
	int width, height;

	ASSERT_NE(NULL, size);
	width = (int)strtol(size + strlen("video="), &size, 10);
	height = (int)strtol(size + 1, NULL, 10);

	vt_start();
	EXPECT_TRUE(card_comes_to_show(vga_scan(vt_picture(&chip_hd153109cp, ALL, NULL), width,
						height)));
	kms_leave(ramp, 0x0b);
	EXPECT_TRUE(card_shows(vga_scan(vt_picture(&chip_hd153109cp, 0x0b, ramp), width, height)));
	EXPECT_STREQ(width == 320 ? "8\n" : "4\n",
		     read_file("/sys/class/graphics/fb0/bits_per_pixel", NULL));
}

TEST_HARNESS_MAIN

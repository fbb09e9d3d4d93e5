// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's part of the systemd test. The boot has loaded the driver, and udev has settled.
 */

#include "../lib/test.h"
#include "../vga/lib/vga.h"

TEST(boot_leaves_our_console_on_the_screen)
{
	EXPECT_STREQ("0 ramdacdrmfb\n", read_file("/proc/fb", NULL));

	ASSERT_EQ(0, run("systemctl stop getty@tty1"));
	vga_watch();
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109cp, ALL, NULL)));
}

TEST_HARNESS_MAIN

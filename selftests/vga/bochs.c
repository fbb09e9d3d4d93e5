// SPDX-License-Identifier: GPL-2.0-only
/*
 * Beside the card's own driver. vgacon does not survive that, so there is one test.
 */

#include "../lib/test.h"
#include "lib/vga.h"

static struct picture expected_text(void)
{
	return vt_picture(&chip_am8151a, ALL, NULL);
}

VGA_FIXTURE(bochs)
FIXTURE_SETUP(bochs)
{
	vga_load();
}

CARD_TEST(bochs, takes_the_card_from_us_and_keeps_it)
{
	ASSERT_EQ(0, run("modprobe bochs"));
	EXPECT_TRUE(log_take("the driver bochs-drm takes the card; blacklist bochs"));
	EXPECT_NE(0, access("/sys/bus/platform/devices/ramdac-vga", F_OK));

	card_camera = vga_screen;
	vt_start();
	ASSERT_TRUE(card_comes_to_show(expected_text()));
	vga_save_screen(BOCHS_PICTURE);

	module_unload("ramdac_vga");
	EXPECT_EQ(ENODEV, module_load("ramdac-vga", ""));
	EXPECT_TRUE(log_take("the driver bochs-drm owns the card"));
	EXPECT_TRUE(card_shows(expected_text()));

	/* It leaves the card in a mode of its own. */
	ASSERT_EQ(0, run("echo 0000:00:02.0 >/sys/bus/pci/drivers/bochs-drm/unbind"));
	EXPECT_EQ(ENODEV, module_load("ramdac-vga", ""));
	EXPECT_TRUE(log_take("has put the card in a graphics mode"));
}

TEST_HARNESS_MAIN

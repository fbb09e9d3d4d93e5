// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's part of the package test. Modules, tool and udev rule are the installed
 * ones, and udev is running.
 */

#include "../lib/test.h"
#include "../vga/lib/vga.h"

#define CONF	"/etc/ramdac.conf"

TEST(booting_loads_nothing)
{
	EXPECT_EQ(0, run("udevadm trigger --settle --action add --subsystem-match platform %s",
			 "--subsystem-match pci"));
	EXPECT_EQ(1, run("grep ramdac /proc/modules"));
	EXPECT_EQ(0, run("command -v ramdacctl && modinfo -n ramdac | grep -c /updates/dkms/"));
	EXPECT_STREQ("/usr/bin/ramdacctl\n1\n", run_output);
}

FIXTURE(installed) {};

FIXTURE_VARIANT(installed) {
	const struct chip *chip;
	const char *module;
	/* What the card's section sets */
	const char *sync;
};

FIXTURE_VARIANT_ADD(installed, vga) { &chip_hd153109fs_4bpp, "ramdac-vga" };
FIXTURE_VARIANT_ADD(installed, emulated) { &chip_hd153109fs, "ramdac-emu", "all" };

FIXTURE_SETUP(installed)
{
	if (!variant->sync)
		vga_watch();
}

FIXTURE_TEARDOWN(installed)
{
	EXPECT_EQ(0, run("rmmod %s && udevadm settle", variant->module));
}

static void load(const char *module)
{
	MUST(!run("dmesg -C && modprobe %s && udevadm settle", module));
}

CARD_TEST(installed, gives_a_console_and_takes_a_gamma)
{
	load(variant->module);
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_EQ(1, run("dmesg | grep ramdacctl"));

	ASSERT_EQ(0, run("ramdacctl gamma 2.2"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, lut_gamma(2.2, 2.2, 2.2))));
}

CARD_TEST(installed, card_gets_its_settings_when_it_appears)
{
	ASSERT_TRUE(write_file("/etc/dusk.hex", "#102030\n") &&
		    write_file(CONF, "palette = dusk.hex\ngamma = 2\n[hd153109fs]\nsync = all\n"));
	load(variant->module);

	/* The background under the ramp is 255 * sqrt(0x10 / 255), and so on. */
	EXPECT_TRUE(card_comes_to_average(600, 440, 0x405b6f, 4));
	if (variant->sync)
		EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) { variant->sync }));

	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, lut_gamma(2, 2, 2))));
	unlink(CONF);
}

CARD_TEST(installed, bad_line_is_logged_and_leaves_the_display_alone)
{
	ASSERT_TRUE(write_file(CONF, "gamma = 2\n\npixel_mask = 300\n"));
	load(variant->module);
	vt_start();
	EXPECT_EQ(0, run("dmesg | grep -F 'ramdacctl: " CONF ": line 3: pixel_mask cannot be'"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	unlink(CONF);
}

TEST_HARNESS_MAIN

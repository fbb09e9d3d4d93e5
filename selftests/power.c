// SPDX-License-Identifier: GPL-2.0-only
/*
 * Suspend, from which the emulated card wakes full of garbage. A shared root does
 * not survive it, so this program runs from the initramfs.
 */

#include <linux/kd.h>

#include "lib/test.h"

CONSOLE_FIXTURE(power)
ON_CARD(power, hd153109, hd153109fs, "");
ON_CARD(power, fixed_mode, am8151a, "omit=timing,irq");
ON_CARD(power, no_table, usc1850, "");
ON_CARD(power, write_only, hdl3806bm, "omit=irq");
ON_CARD(power, sixteen_colours, ne5150, "");

/* Only the devices go to sleep, so that nothing has to wake the machine. */
static bool suspend(void)
{
	return write_file("/sys/module/suspend/parameters/pm_test_delay", "0") &&
	       write_file("/sys/power/pm_test", "devices") &&
	       write_file("/sys/power/state", "freeze");
}

CARD_TEST(power, console_ramp_mask_and_signals_return)
{
	struct lut *ramp = lut_gamma(2, 1, 0.5);
	enum family family = variant->chip->family;
	struct signals signals = {
		.sync = family == NE515X ? "green" : "all",
		.pedestal = family == HD153109 ? "7.5 IRE" : NULL,
		.bright = !!*chip_offers(variant->chip, "bright"),
	};
	struct kms *kms = kms_open();
	long before;

	ASSERT_EQ(0, kms_set_named(kms, "sync", signals.sync));
	ASSERT_EQ(0, signals.pedestal ? kms_set_named(kms, "pedestal", signals.pedestal) : 0);
	ASSERT_EQ(0, signals.bright ? kms_set(kms, "bright", 1) : 0);
	kms_close(kms);
	ASSERT_EQ(0, vt_setvtrgb());
	kms_leave(ramp, 0xfd);

	before = card_stat("vram_bytes");
	ASSERT_TRUE(suspend());
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 0xfd, ramp)));
	EXPECT_TRUE(card_has_levels(variant->chip, &signals));
	EXPECT_GE(card_stat("vram_bytes") - before,
		  variant->chip->colors == 16 ? WIDTH * HEIGHT / 2 : WIDTH * HEIGHT);
}

CARD_TEST(power, clients_picture_returns)
{
	struct indices *indices = indices_random(1, variant->chip->colors);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(variant->chip), indices);

	/* As a display server does, to keep the console from drawing */
	ASSERT_EQ(0, ioctl(vt.fd, KDSETMODE, KD_GRAPHICS));
	EXPECT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)));
	EXPECT_TRUE(suspend());
	EXPECT_TRUE(card_shows(picture_of(variant->chip, indices, lut_random(2), ALL, NULL)));

	kms_close(kms);
	ASSERT_EQ(0, ioctl(vt.fd, KDSETMODE, KD_TEXT));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(power, card_that_was_off_stays_off_and_then_works)
{
	ASSERT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	vt_blank(true);
	ASSERT_TRUE(suspend());
	/* Time for the console's redraw to arrive, if it can */
	usleep(500000);
	EXPECT_TRUE(card_shows(picture_flat(0)));
	vt_blank(false);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

TEST_HARNESS_MAIN

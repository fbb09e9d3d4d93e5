// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl
 */

#include "lib/test.h"

CONSOLE_FIXTURE(tool)
ON_CARD(tool, hd153109fs, hd153109fs, "");

CARD_TEST(tool, gamma_is_input_to_the_power_of_its_inverse)
{
	ASSERT_EQ(0, run("ramdacctl gamma 2.2"));
	EXPECT_STREQ("", run_output);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, lut_gamma(2.2, 2.2, 2.2))));
	ASSERT_EQ(0, run("ramdacctl --device /dev/dri/card0 gamma 0.5:1:3"));
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, lut_gamma(0.5, 1, 3))));
}

CARD_TEST(tool, set_takes_values_as_people_write_them)
{
	static const char * const masks[] = { "13", "013", "0x0d", "0b1101" };
	const struct signals signals = { "all", "7.5 IRE" };

	for (size_t i = 0; i < ARRAY_SIZE(masks); i++) {
		kms_leave(NULL, ALL);
		ASSERT_EQ(0, run("ramdacctl set pixel_mask=%s", masks[i]));
		EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 13, NULL)));
	}

	ASSERT_EQ(0, run("ramdacctl set sync=all 'pedestal=7.5 IRE'"));
	EXPECT_TRUE(card_has_levels(variant->chip, &signals));
	ASSERT_EQ(0, run("ramdacctl set sync=None pedestal=0"));
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) {}));
}

CARD_TEST(tool, reset_undoes_the_colours_but_keeps_the_monitors_signals)
{
	ASSERT_EQ(0, run("ramdacctl gamma 3 && ramdacctl set pixel_mask=1 sync=all"));
	ASSERT_EQ(0, run("ramdacctl reset"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) { .sync = "all" }));
}

CARD_TEST(tool, info_describes_the_card)
{
	static const char * const lines[] = {
		"device: /dev/dri/card0", "chip: hd153109fs", "wiring: indexed", "dac_bits: 6",
		"mode: 640x480 at 60 Hz", "gamma: 2.20:0.10:10.00", "pixel_mask: 173 (0 to 255)",
		"sync: all (none, all)", "pedestal: 0 IRE (0 IRE, 7.5 IRE)",
		"output: analog (analog, analog+digital, digital)",
	};
	char wanted[512];
	int len = 0;

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		len += sprintf(wanted + len, "%s\n", lines[i]);

	ASSERT_EQ(0, run("ramdacctl gamma 2.2:.1:10 && ramdacctl set pixel_mask=173 sync=all"));
	ASSERT_EQ(0, run("ramdacctl info"));
	EXPECT_STREQ(wanted, run_output);

	/* It works beside a master, too. */
	ASSERT_EQ(0, kms_set_gamma(kms_open(), lut_random(1)));
	ASSERT_EQ(0, run("ramdacctl info"));
	EXPECT_NE(NULL, strstr(run_output, "gamma: custom\n"));
}

CARD_TEST(tool, bad_input_is_named_and_changes_nothing)
{
	static const struct {
		const char *arguments;
		int status;
		const char *message;
	} cases[] = {
		{ "", 2, "Usage:" },
		{ "paint", 2, "unknown command \"paint\"" },
		{ "gamma", 2, "one argument" },
		{ "gamma 0", 2, "0 is not from 0.1 to 10" },
		{ "gamma 1:1:11", 2, "11 is not from" },
		{ "gamma nan", 2, "nan is not from" },
		{ "gamma 2,2", 2, "\"2,2\" is not a number" },
		{ "gamma 1:2", 2, "one number, or three" },
		{ "gamma 1:2:3:4", 2, "one number, or three" },
		{ "gamma 1:2:", 2, "not a number" },
		{ "set", 2, "NAME=VALUE" },
		{ "set sync", 2, "\"sync\" is not NAME=VALUE" },
		{ "set pixel_mask=1 sync=green", 2, "\"green\" on this card; it takes none, all" },
		{ "set sync=all pixel_mask=256", 2, "it takes 0 to 255" },
		{ "set pixel_mask=-1", 2, "it takes 0 to 255" },
		{ "set pixel_mask=", 2, "it takes 0 to 255" },
		{ "set pixel_mask=0b12", 2, "it takes 0 to 255" },
		{ "set pedestal=7", 2, "it takes 0 IRE, 7.5 IRE" },
		{ "set sync=", 2, "it takes none, all" },
		{ "set bright=1", 2, "it has pixel_mask sync pedestal output" },
		{ "set ACTIVE=0", 2, "no setting \"ACTIVE\"" },
		{ "reset now", 2, "\"now\"" },
		{ "-d /dev/null reset", 1, "/dev/null is not a ramdac card" },
		{ "-d /dev/dri/card9 info", 1, "cannot open /dev/dri/card9" },
		{ "info >/dev/full", 1, "cannot write" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(cases[i].status, run("ramdacctl %s", cases[i].arguments));
		EXPECT_NE(NULL, strstr(run_output, cases[i].message))
			TH_LOG("%s: %s", cases[i].arguments, run_output);
	}

	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) {}));
}

CARD_TEST(tool, says_why_it_cannot_reach_the_card)
{
	struct kms *master = kms_open();

	EXPECT_EQ(1, run("ramdacctl gamma 2"));
	EXPECT_NE(NULL, strstr(run_output, "another program is in charge"));
	kms_close(master);

	card_bind(false);
	EXPECT_EQ(1, run("ramdacctl info"));
	EXPECT_NE(NULL, strstr(run_output, "no ramdac card"));
}

TEST_HARNESS_MAIN

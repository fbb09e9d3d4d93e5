// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl
 */

#include "lib/test.h"

#define AS_NOBODY	"setpriv --reuid 65534 --regid 65534 --clear-groups /tmp/ramdacctl "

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

CARD_TEST(tool, gamma_takes_numbers_as_people_write_them)
{
	static const char * const cases[] = {
		"0.5 1 2.2", "'0.5 1 2.2'", "0,5:1:2,2", "0,5 1 2,2", "0.5,1,2.2", "0.5, 1, 2.2",
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, run("ramdacctl reset && ramdacctl gamma %s", cases[i]));
		EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL,
							  lut_gamma(0.5, 1, 2.2))));
	}

	ASSERT_EQ(0, run("ramdacctl gamma 2,2"));
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, lut_gamma(2.2, 2.2, 2.2))));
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
	ASSERT_EQ(0, run("ramdacctl set SYNC=ALL pedestal = 7,5 IRE"));
	EXPECT_TRUE(card_has_levels(variant->chip, &signals));
	ASSERT_EQ(0, run("ramdacctl set sync = none 'Pedestal = 0' pixel-mask= 255"));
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
		{ "gamma 2,2x", 2, "\"2,2x\" is not a number" },
		{ "gamma 1.0,2.0", 2, "one number, or three" },
		{ "gamma 1 2 3 4", 2, "but got \"4\"" },
		{ "gamma 3500", 2, "a temperature ends in K" },
		{ "gamma 500K", 2, "from 1000 to 15000" },
		{ "gamma 3500K --temperature 4000", 2, "one temperature" },
		{ "set sync all", 2, "\"sync\" is not NAME=VALUE" },
		{ "set sync = all none", 2, "\"none\" is not NAME=VALUE" },
		{ "set pixel_mask= sync=all", 2, "it takes 0 to 255" },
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
		{ "reset --json", 2, "reset does not take --json" },
		{ "gamma 2 3", 2, "one argument, but got \"3\"" },
		{ "gamma --temperature 999", 2, "from 1000 to 15000" },
		{ "gamma missing.cal", 1, "cannot open missing.cal" },
		{ "gamma /tmp/palette", 1, "is a palette, not a ramp" },
		{ "palette /tmp/ramp", 1, "is a ramp, not a palette" },
		{ "palette /tmp/cut", 1, "line 3:" },
		{ "palette", 2, "needs a FILE" },
		{ "dump mask", 2, "\"palette\" or \"gamma\"" },
		{ "pattern zebra", 2, "there are bars, greys, black, palette and grid" },
		{ "-d /dev/null reset", 1, "/dev/null is not a ramdac card" },
		{ "-d /dev/dri/card9 info", 1, "cannot open /dev/dri/card9" },
		{ "info >/dev/full", 1, "cannot write" },
	};

	ASSERT_TRUE(write_file("/tmp/palette", "#123456\n") &&
		    write_file("/tmp/cut", "#123456\n#123456\n#123"));
	ASSERT_EQ(0, run("yes 1000 2000 3000 | head -n 256 >/tmp/ramp"));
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
	EXPECT_EQ(1, run("ramdacctl pattern"));
	EXPECT_NE(NULL, strstr(run_output, "another program is in charge"));
	kms_close(master);

	ASSERT_EQ(0, run("cp tools/ramdacctl/ramdacctl /tmp && echo 123456 >/tmp/one"));
	EXPECT_EQ(1, run(AS_NOBODY "info"));
	EXPECT_NE(NULL, strstr(run_output, "no permission to open /dev/dri/card0; be root"));
	ASSERT_EQ(0, run("chmod 666 /dev/dri/card0 /dev/fb0"));
	EXPECT_EQ(1, run(AS_NOBODY "palette /tmp/one"));
	EXPECT_NE(NULL, strstr(run_output, "no permission to change the console"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_EQ(0, run(AS_NOBODY "gamma 2"));

	card_bind(false);
	EXPECT_EQ(1, run("ramdacctl info"));
	EXPECT_NE(NULL, strstr(run_output, "no ramdac card"));
}

CARD_TEST(tool, runs_at_once_wait_for_each_other)
{
	ASSERT_EQ(0, run("cp tools/ramdacctl/ramdacctl /tmp && chmod 666 /dev/dri/card0"));
	EXPECT_EQ(0, run("for i in $(seq 10); do for as in /tmp/ramdacctl '%s'; do %s",
			 AS_NOBODY, "$as gamma 2 & $as set pixel_mask=13 & done; wait; done"));
	EXPECT_STREQ("", run_output);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 13, lut_gamma(2, 2, 2))));
}

CARD_TEST(tool, waits_for_a_master_and_names_one_that_stays)
{
	struct kms *master = kms_open();
	struct process idle = process_start("sleep 1000 </dev/dri/card0"), waiting;
	char wanted[64];

	sprintf(wanted, "/dev/dri/card0: tool (process %d); quit it", getpid());
	EXPECT_EQ(1, run("ramdacctl gamma 2"));
	EXPECT_NE(NULL, strstr(run_output, wanted))
		TH_LOG("%s", run_output);

	/* Without debugfs, it cannot tell the master from the other. */
	EXPECT_EQ(1, run("unshare -m sh -c 'umount -l /sys/kernel/debug && ramdacctl gamma 2'"));
	EXPECT_NE(NULL, strstr(run_output, ", perhaps tool (process "));
	EXPECT_NE(NULL, strstr(run_output, " or sleep (process "));
	process_kill(&idle);

	ASSERT_EQ(0, run("cp tools/ramdacctl/ramdacctl /tmp && chmod 666 /dev/dri/card0"));
	waiting = process_start(AS_NOBODY "gamma 2");
	while (run("ls -l /proc/%d/fd | grep card0", waiting.pid))
		usleep(10000);
	kms_close(master);
	EXPECT_EQ(0, process_finish(&waiting));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, lut_gamma(2, 2, 2))));
}

#define CHOICES	"\"pixel_mask\": {\"min\": 0,\"max\": 255},\"sync\": [\"none\",\"all\"]," \
		"\"pedestal\": [\"0 IRE\",\"7.5 IRE\"]," \
		"\"output\": [\"analog\",\"analog+digital\",\"digital\"]"

CARD_TEST(tool, json_has_the_same_and_the_version_is_told)
{
	ASSERT_EQ(0, run("ramdacctl gamma 2.2 && ramdacctl info --json | %s | %s",
			 "sed 's/^    *//; s/^  \\([]}]\\)/\\1/'",
			 "tr -d '\\n' | sed 's/  /\\n/g'"));
	EXPECT_STREQ("{\n"
		     "\"device\": \"/dev/dri/card0\",\n"
		     "\"chip\": \"hd153109fs\",\n"
		     "\"wiring\": \"indexed\",\n"
		     "\"dac_bits\": 6,\n"
		     "\"mode\": {\"width\": 640,\"height\": 480,\"hz\": 60},\n"
		     "\"gamma\": [2.20,2.20,2.20],\n"
		     "\"pixel_mask\": 255,\n"
		     "\"sync\": \"none\",\n"
		     "\"pedestal\": \"0 IRE\",\n"
		     "\"output\": \"analog\",\n"
		     "\"choices\": {" CHOICES "}}", run_output);

	ASSERT_EQ(0, run("ramdacctl --version"));
	EXPECT_EQ(0, strncmp(run_output, "ramdacctl 1.", 12));
}

CARD_TEST(tool, temperature_agrees_with_redshift)
{
	struct picture wanted = vt_picture(variant->chip, ALL, lut_redshift_3000());

	/* redshift's table comes from spectra, and ours from a fit: two steps of this DAC. */
	wanted.tolerance = 9;
	ASSERT_EQ(0, run("ramdacctl gamma --temperature 3000"));
	EXPECT_TRUE(card_comes_to_show(wanted));
	wanted = card_frame();
	ASSERT_EQ(0, run("ramdacctl reset && ramdacctl gamma 3000K"));
	EXPECT_TRUE(card_shows(wanted));
	ASSERT_EQ(0, run("ramdacctl gamma --temperature 6500K 2"));
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, lut_gamma(2, 2, 2))));
}

CARD_TEST(tool, dumped_ramp_loads_again)
{
	struct lut *ramp = lut_random(1);

	kms_leave(ramp, ALL);
	ASSERT_EQ(0, run("ramdacctl dump gamma >/tmp/ramp && ramdacctl reset"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	ASSERT_EQ(0, run("ramdacctl gamma - </tmp/ramp"));
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, ramp)));
}

CARD_TEST(tool, is_not_master_while_it_waits_for_its_input)
{
	struct process slow = process_start("ramdacctl gamma -");

	/* More than a pipe holds, so it is reading by the time that this returns */
	for (int i = 0; i < 40000; i++)
		dprintf(slow.input, "#\n%s", i < 256 ? "65535 0 0\n" : "");
	EXPECT_EQ(0, run("ramdacctl gamma 2"));
	EXPECT_EQ(0, process_finish(&slow));
	EXPECT_TRUE(card_comes_to_average(0, 400, 0xff0000, 0));
}

CARD_TEST(tool, completion_knows_the_commands_and_the_cards_values)
{
	static const char * const cases[][2] = {
		{ "pa", "palette pattern\n" },
		{ "-d /dev/dri/card0 pattern b", "bars black\n" },
		{ "--device ", "/dev/dri/card0\n" },
		{ "show --f", "--first\n" },
		{ "set p", "pixel_mask= pedestal=0 pedestal=7.5\n" },
		{ "set pixel_mask=1 sync=", "none all\n" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, run("COMP_LINE='ramdacctl %s' COMP_POINT=99 bash -c '%s; %s'",
				 cases[i][0], ". tools/ramdacctl/ramdacctl.bash",
				 "_ramdacctl ramdacctl; echo ${COMPREPLY[*]}"));
		EXPECT_STREQ(cases[i][1], run_output);
	}
}

CARD_TEST(tool, example_cycles_the_palette_without_touching_the_pixels)
{
	struct process cycle = process_start("build/cycle /dev/dri/card0 100000");
	long bytes, writes = card_stat("dac_writes");
	struct picture first, later;

	while (card_stat("dac_writes") < writes + 3 * 768)
		usleep(10000);
	first = card_frame();
	bytes = card_stat("vram_bytes");
	writes = card_stat("dac_writes");
	while (card_stat("dac_writes") < writes + 3 * 768)
		usleep(10000);
	later = card_frame();

	EXPECT_FALSE(picture_matches(&first, &later, false));
	EXPECT_EQ(bytes, card_stat("vram_bytes"));
	process_kill(&cycle);
	EXPECT_EQ(0, run("build/cycle /dev/dri/card0 3"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(tool, dump_says_why_there_is_no_console)
{
	ASSERT_EQ(0, card_try_load("fbdev=0", ""));
	EXPECT_EQ(1, run("ramdacctl dump"));
	EXPECT_NE(NULL, strstr(run_output, "fbdev emulation"));

	ASSERT_TRUE(write_file("/sys/class/drm/card0-VGA-1/status", "off"));
	EXPECT_EQ(1, run("ramdacctl dump"));
	EXPECT_STREQ("ramdacctl: /dev/dri/card0 has no console, because it has no mode\n",
		     run_output);
}

CARD_TEST(tool, mode_lists_and_sets_the_consoles_mode)
{
	static const char * const bad[][2] = {
		{ "641x480", "no mode 641x480; it has 640x480@60" }, { "640x480@75", "no mode" },
		{ "12", "4, 8, 15, 16, 24 or 32" }, { "640x", "is not WIDTHxHEIGHT" },
		{ "''", "is not" },
		{ "640x480-0", "is not" }, { "640x480@60-8", "is not" }, { "0x0", "is not" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(2, run("ramdacctl mode %s", bad[i][0]));
		EXPECT_NE(NULL, strstr(run_output, bad[i][1]))
			TH_LOG("%s", run_output);
	}

	ASSERT_EQ(0, run("ramdacctl mode 800x600-16@56 && ramdacctl mode"));
	EXPECT_NE(NULL, strstr(run_output, "mode: 800x600-16@56\nmodes: 800x600@56 "));
	EXPECT_EQ(36000000, strtol(read_file(card_path("timing"), NULL), NULL, 10));

	/* The other terminals have it too. */
	ASSERT_EQ(0, run("chvt 2"));
	EXPECT_EQ(800, card_frame().width);
	ASSERT_EQ(0, run("ramdacctl mode 640x480 && ramdacctl mode 4 && chvt 1"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(tool, blanked_monitor_stays_off)
{
	struct lut *ramp = lut_gamma(2, 2, 2);

	vt_blank(true);
	ASSERT_EQ(0, run("ramdacctl info && ramdacctl dump >/tmp/colours && %s",
			 "ramdacctl palette /tmp/colours && ramdacctl gamma 2"));
	ASSERT_EQ(0, run("ramdacctl refresh"));
	EXPECT_STREQ("off\n", read_file(card_path("timing"), NULL));

	vt_blank(false);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, ramp)));
}

TEST_HARNESS_MAIN

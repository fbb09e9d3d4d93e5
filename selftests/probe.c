// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loading, start-up values, board properties and removal
 */

#include "lib/test.h"

CARD_FIXTURE(probe)
FIXTURE_SETUP(probe)
{
}

CARD_TEST(probe, unknown_chip_fails_the_load_and_lists_the_valid_ones)
{
#define NAME_OF(variant, name, ...)	" " name,
	static const char * const names[] = { FOR_EACH_CHIP(NAME_OF) };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		EXPECT_EQ(EINVAL, card_try_load("", "chip=hd153109fs,bt999"));
		EXPECT_TRUE(log_take(names[i]));
	}
	EXPECT_NE(0, access(card_path(""), F_OK));
}

CARD_TEST(probe, bad_parameter_fails_the_load_and_is_named)
{
	static const char * const cases[][3] = {
		{ "", "chip=bt999", "unknown chip \"bt999\"" },
		{ "", "access_ns=99", "access_ns" },
		{ "", "access_ns=10001", "access_ns" },
		{ "", "vram_kb=16385", "vram_kb" },
		{ "", "vram_kb=4294967295", "16384 at most" },
		{ "", "vram_kb=-1", "vram_kb" },
		{ "", "access_ns=4294967295", "from 100 to 10000" },
		{ "", "chip=ne5150,ne5150,ne5150,ne5150,ne5150,ne5150,ne5150,ne5150,ne5150",
		  "only take 8" },
		{ "", "chip=", "unknown chip \"\"" },
		{ "", "chip=usc1850 sync_trim=-2147483648", "trim" },
		{ "", "chip=usc1850 bright_trim=2147483647", "trim" },
		{ "", "width=636", "needs omit=timing" },
		{ "", "omit=timing width=641", "from 320 to 640" },
		{ "", "bpp=2", "bpp" },
		{ "", "bpp=16", "bpp must be 4 or 8 on hd153109fs" },
		{ "", "chip=adv7125 bpp=16", "bpp=16 suits none" },
		{ "", "chip=resistor bpp=8", "at least 16 for resistors of 4 bits" },
		{ "", "chip=resistor bpp=24", "4, 8, 16 or 32" },
		{ "", "chip=bt477 bits=6", "bits= suits none" },
		{ "", "chip=resistor,bt478 bits=7", "bt478 cannot have bits=7; valid: 6 8" },
		{ "", "chip=resistor bits=9", "valid: 1 2 3 4 5 6 7 8" },
		{ "", "chip=resistor bits=4294967295", "cannot have bits=4294967295" },
		{ "", "max_mhz=50", "max_mhz= suits none" },
		{ "", "chip=bt477 max_mhz=25", "from 26 to 80 on bt477" },
		{ "", "chip=imsg176,imsg171 max_mhz=51", "from 26 to 50 on imsg171" },
		{ "", "chip=adv7125 max_mhz=331", "from 26 to 330" },
		{ "", "chip=resistor max_mhz=201", "from 26 to 200" },
		{ "", "chip=bt477,bt478 omit=latch sync=all", "need the latch on bt478" },
		{ "", "omit=monitor", "monitor" },
		{ "", "omit=latch sync=all", "need the latch" },
		{ "", "wiring=mono", "mono wiring" },
		{ "", "chip=am8151a wiring=crossed", "crossed" },
		{ "", "chip=am8151a,usc1850 wiring=mono,indexed", "usc1850 has no indexed" },
		{ "", "chip=usc1852 blank_trim=3", "trim" },
		{ "", "chip=usc1850 blank_trim=-22", "trim" },
		{ "", "ecl=1", "ecl" },
		{ "", "with=repeat,stereo", "with=\"stereo\"; valid: interlace double_scan" },
		{ "", "with=", "unknown option with=\"\"" },
		{ "", "with=all omit=timing", "with=all cannot be combined with omit=timing" },
		{ "", "with=composite omit=timing", "with=composite cannot be combined" },
		{ "", "chip=hdl3805bm,am8151a with=overlay", "with=overlay suits none" },
		{ "", "chip=hdl3806bm with=overlay omit=overlay", "with omit=overlay" },
		{ "", "min_mhz=401", "min_mhz must be 400 at most" },
		{ "", "min_mhz=20 omit=timing", "min_mhz= cannot be combined" },
		{ "", "describe_monitor=1", "describe_monitor= needs monitor=" },
		{ "", "monitor=secam", "monitor=\"secam\"; valid: vga ntsc pal" },
		{ "", "monitor=", "monitor=\"\"" },
		{ "", "monitor=31000-32000", "bad monitor=" },
		{ "", "monitor=31000:59-71", "bad monitor=" },
		{ "", "monitor=32000-31000:59-71", "bad monitor=" },
		{ "", "monitor=31000-32000:0-71", "bad monitor=" },
		{ "", "monitor=31000-32000:59-71:1", "bad monitor=" },
		{ "", "monitor=1-4294967297:59-71", "bad monitor=" },
		{ "", "monitor=pal,pal,pal,pal,pal,pal,pal,pal,pal", "bad monitor=" },
		{ "sync=purple", "", "sync" },
		{ "pedestal=7", "", "pedestal" },
		{ "pixel_mask=256", "", "pixel_mask" },
		{ "pixel_mask=-1", "", "pixel_mask" },
		{ "bright=2", "", "bright" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(EINVAL, card_try_load(cases[i][0], cases[i][1]))
			TH_LOG("%s%s", cases[i][0], cases[i][1]);
		EXPECT_TRUE(log_take(cases[i][2]));
	}
}

CARD_TEST(probe, bad_card_is_not_bound_and_the_log_says_why)
{
	static const char * const cases[][2] = {
		{ "omit=dac", "no hit,hd153109fs answers" },
		{ "omit=dac,timing", "no hit,hd153109fs answers" },
		{ "chip=am8151a omit=dac", "no amd,am8151a answers" },
		{ "chip=imsg171 omit=dac", "no inmos,imsg171 answers" },
		{ "chip=bt478 omit=dac", "no brooktree,bt478 answers" },
		{ "sync=green", "ramdac,sync: hit,hd153109fs cannot produce \"green\"" },
		{ "chip=imsg171 sync=all", "ramdac,sync: inmos,imsg171 cannot produce \"all\"" },
		{ "chip=hd153109cp output=digital", "ramdac,output" },
		{ "chip=bt478 with=panel", "has no digital outputs" },
		{ "omit=timing vram_kb=256", "does not fit into video memory" },
		{ "omit=timing access_ns=10000", "outside the board's timing limits" },
		{ "access_ns=10000", "two lines are too short for 8 accesses of 10000 ns" },
		{ "vram_kb=299", "video memory: it needs 307200 bytes, and there are 306176" },
		{ "chip=am8151a vram_kb=1", "no usable mode: 640x480 at 25175 kHz does not fit" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, card_try_load("", cases[i][0]));
		EXPECT_FALSE(card_is_bound());
		EXPECT_NE(0, access("/dev/dri/card0", F_OK));
		EXPECT_TRUE(log_take(cases[i][1]));
		EXPECT_EQ(0, card_stat("violations"));
	}
}

CARD_TEST(probe, least_and_most_memory_make_a_card)
{
	card_load(&chip_am8151a, "vram_kb=16384");
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_am8151a, ALL, NULL)));

	card_load(&chip_am8151a, "vram_kb=300");
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_am8151a, ALL, NULL)));
}

CARD_TEST(probe, vga_driver_says_that_this_machine_has_no_vga)
{
	if (access("/sys/bus/pci", F_OK))
		SKIP(return, "this is no PC");

	ASSERT_EQ(0, card_try_load("", ""));
	EXPECT_EQ(ENODEV, module_load("ramdac-vga", ""));
	EXPECT_TRUE(log_take("no VGA answers"));
}

CARD_TEST(probe, start_up_values_come_from_the_description)
{
	card_load(&chip_hd153109fs, "sync=all pedestal=\"7.5 IRE\"");
	EXPECT_TRUE(card_has_levels(&chip_hd153109fs, &(struct signals) { "all", "7.5 IRE" }));
}

CARD_TEST(probe, bt477_takes_start_up_values_without_a_latch)
{
	card_load(&chip_bt477, "omit=latch sync=blue pedestal=\"7.5 IRE\"");
	EXPECT_TRUE(card_has_levels(&chip_bt477, &(struct signals) { "blue", "7.5 IRE" }));
}

CARD_TEST(probe, width_and_grade_reach_only_the_chips_that_take_them)
{
	static const struct chip * const chips[] = {
		&chip_hd153109fs, &chip_bt477, &chip_bt478_6bit,
	};

	ASSERT_EQ(0, card_try_load("", "chip=hd153109fs,bt477,bt478 bits=6 max_mhz=80"));
	for (card_number = 0; card_number < (int)ARRAY_SIZE(chips); card_number++) {
		int scope[NUM_LEVELS][3], wanted[NUM_LEVELS][3];

		ASSERT_TRUE(card_is_bound());
		card_rows("scope", scope, NUM_LEVELS);
		chip_levels(chips[card_number], &(struct signals) {}, wanted);
		EXPECT_TRUE(voltages_match("white", scope[WHITE], wanted[WHITE]));
	}
}

CARD_TEST(probe, sync_on_green_is_there_from_the_first_frame)
{
	static const char * const ways[][2] = {
		{ "sync=green", "chip=ne5150" }, { "", "chip=ne5150 sync=green" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		ASSERT_EQ(0, card_try_load(ways[i][0], ways[i][1]));
		vt_start();
		ASSERT_TRUE(card_comes_to_show(vt_picture(&chip_ne5150, ALL, NULL)));
		EXPECT_TRUE(card_has_levels(&chip_ne5150, &(struct signals) { .sync = "green" }));
		EXPECT_EQ(0, card_stat("live_pin_changes"));

		ASSERT_EQ(0, kms_set_named(kms_open(), "sync", "none"));
		EXPECT_EQ(1, card_stat("live_pin_changes"));
		kms_close_all();
	}
}

CARD_TEST(probe, module_parameters_override_the_description)
{
	ASSERT_EQ(0, card_try_load("sync=red+blue bright=1 pixel_mask=7",
				   "chip=hdl3805bm sync=green"));
	vt_start();
	EXPECT_TRUE(card_has_levels(&chip_hdl3805bm,
				    &(struct signals) { .sync = "red+blue", .bright = 1 }));
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hdl3805bm, 7, NULL)));
}

CARD_TEST(probe, parameter_that_a_card_cannot_follow_costs_it_nothing)
{
	ASSERT_EQ(0, card_try_load("sync=green pedestal=7.5", ""));
	EXPECT_TRUE(log_take("ignoring sync=green"));
	EXPECT_TRUE(card_has_levels(&chip_hd153109fs, &(struct signals) { .pedestal = "7.5 IRE" }));
}

CARD_TEST(probe, card_without_latch_offers_its_straps_alone)
{
	struct kms *kms;

	card_load(&chip_hdl3806bm, "omit=latch");
	vt_start();
	kms = kms_open();
	EXPECT_STREQ("none,", kms_offers(kms, "sync"));
	EXPECT_STREQ("", kms_offers(kms, "bright"));
	EXPECT_EQ(EINVAL, kms_set(kms, "sync", 2));
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hdl3806bm, ALL, NULL)));
}

/* A wrong strap unblanks an HDL-3805's last dot of back porch, or blanks an HDL-3806's first. */
CARD_TEST(probe, card_without_latch_straps_early_blank_for_an_hdl3806_only)
{
	static const struct chip * const chips[] = {
		&chip_hdl3805bm, &chip_hdl3806bm, &chip_hdl3806cm,
	};
	static const int blank_mv[] = { -762, -762, -762 };
	int line[800][3];

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		start_console(chips[i], "omit=latch");
		ASSERT_TRUE(card_comes_to_show(vt_picture(chips[i], ALL, NULL)));
		ASSERT_EQ(800, card_rows("waveform", line, 800));
		EXPECT_TRUE(voltages_match("the dot before the picture", line[799], blank_mv))
			TH_LOG("on %s", chips[i]->name);
	}
}

CARD_TEST(probe, signal_set_while_the_crtc_is_disabled_takes_effect)
{
	struct drm_mode_crtc off = {};
	int scope[NUM_LEVELS][3];
	struct kms *kms;

	card_load(&chip_hd153109fs, "");
	kms = kms_open();
	off.crtc_id = kms->crtc;
	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_MODE_SETCRTC, &off));
	EXPECT_STREQ("off\n", read_file(card_path("timing"), NULL));
	ASSERT_EQ(0, kms_set_named(kms, "sync", "all"));
	card_rows("scope", scope, NUM_LEVELS);
	EXPECT_TRUE(voltages_match("blank", scope[BLANK], (int[]) { 302, 302, 302 }));
	kms_close(kms);
	EXPECT_TRUE(card_has_levels(&chip_hd153109fs, &(struct signals) { .sync = "all" }));
}

/* The outputs DO5-DO0 have luma, or else green. @pins are those that the chip has. */
static bool panel_shows(struct picture wanted, bool luma, int pins)
{
	const uint8_t *digital = (uint8_t *)read_file(card_path("digital.pgm"), NULL);
	int wrong = 0;

	MUST(!memcmp(digital, "P5\n640 480\n63\n", 14));
	for (int at = 0; at < WIDTH * HEIGHT; at++) {
		int codes[3];

		for (int c = 0; c < 3; c++)
			codes[c] = (wanted.rgb[at][c] * 63 + 127) / 255;
		if (luma)
			codes[1] = (299 * codes[0] + 587 * codes[1] + 114 * codes[2] + 500) / 1000;
		wrong += digital[14 + at] != (codes[1] & pins);
	}
	free(wanted.rgb);

	return !wrong || complain("%d pixels of the panel are wrong", wrong);
}

/* Red and blue must be right when the DACs come back. */
CARD_TEST(probe, digital_output_and_power_save)
{
	static const struct chip * const chips[] = { &chip_hd153109fs, &chip_hd153109ma };
	struct lut *ramp = lut_random(1);

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		int pins = i ? 0x3e : 0x3f;
		struct kms *kms;

		card_load(chips[i], "output=digital");
		vt_start();
		kms = kms_open();
		ASSERT_EQ(0, kms_set_named(kms, "output", "analog+digital"));
		ASSERT_TRUE(card_comes_to_show(vt_picture(chips[i], ALL, NULL)));
		EXPECT_TRUE(panel_shows(vt_picture(chips[i], ALL, NULL), false, pins));

		ASSERT_EQ(0, kms_set_named(kms, "output", "digital") ?: kms_set_gamma(kms, ramp));
		EXPECT_TRUE(panel_shows(vt_picture(chips[i], ALL, ramp), true, pins));

		ASSERT_EQ(0, kms_set_named(kms, "output", "analog"));
		EXPECT_TRUE(card_shows(vt_picture(chips[i], ALL, ramp)));
		kms_close(kms);
		ASSERT_TRUE(card_finish());
	}
}

CARD_TEST(probe, usc1850_trims_move_the_levels_and_the_properties)
{
	int scope[NUM_LEVELS][3];
	struct kms *kms;

	card_load(&chip_usc1850, "sync=all sync_trim=-15 blank_trim=7 bright_trim=-28");
	vt_start();
	card_rows("scope", scope, NUM_LEVELS);
	EXPECT_TRUE(voltages_match("sync", scope[SYNC], (int[]) { 0, 0, 0 }));
	EXPECT_TRUE(voltages_match("blank", scope[BLANK], (int[]) { 250, 250, 250 }));
	EXPECT_TRUE(voltages_match("black", scope[BLACK], (int[]) { 322, 322, 322 }));
	EXPECT_TRUE(voltages_match("white", scope[WHITE], (int[]) { 979, 979, 979 }));
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_usc1850, ALL, NULL)));

	kms = kms_open();
	EXPECT_STREQ("10 IRE,", kms_offers(kms, "pedestal"));
	EXPECT_STREQ("", kms_offers(kms, "bright"));
}

CARD_TEST(probe, usc185x_goes_black_by_its_clear_pin_if_it_can)
{
	static const char * const boards[] = { "omit=timing", "omit=timing,latch" };

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		long before;

		card_load(&chip_usc1852_invert, boards[i]);
		vt_start();
		ASSERT_TRUE(card_comes_to_show(vt_picture(&chip_usc1852_invert, ALL, NULL)));
		before = card_stat("vram_bytes");
		vt_blank(true);
		EXPECT_TRUE(card_shows(picture_flat(0)));
		EXPECT_EQ(!i, before == card_stat("vram_bytes"));
		vt_blank(false);
		EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_usc1852_invert, ALL, NULL)));
		ASSERT_TRUE(card_finish());
	}
}

CARD_TEST(probe, four_different_cards_run_at_once)
{
	static const struct chip * const chips[] = {
		&chip_hd153109ma, &chip_ne5152, &chip_am8151a_direct, &chip_usc1850_mono,
	};
	static const char params[] =
		"chip=hd153109ma,ne5152,am8151a,usc1850 wiring=indexed,indexed,direct,mono";
	struct buffer buffers[4][2];
	struct kms *kms[4];

	ASSERT_EQ(0, card_try_load("", params));
	for (int i = 0; i < 4; i++) {
		card_number = i;
		kms[i] = kms_open();
		for (int page = 0; page < 2; page++)
			buffers[i][page] = kms_indexed_buffer(kms[i], DRM_FORMAT_C4,
							      indices_random(2 * i + page, 16));
		ASSERT_EQ(0, kms_show(kms[i], &buffers[i][0]));
	}

	/* All four commits are under way together. */
	for (int i = 0; i < 4; i++)
		ASSERT_EQ(0, kms_commit(kms[i], DRM_MODE_ATOMIC_NONBLOCK, (struct setting[]) {
			{ kms[i]->planes[0], "FB_ID", buffers[i][1].fb },
			{ kms[i]->crtc, "GAMMA_LUT", kms_lut_blob(kms[i], lut_random(i), 256) },
			{}
		}));

	for (int i = 0; i < 4; i++) {
		card_number = i;
		EXPECT_TRUE(card_comes_to_show(picture_of(chips[i], indices_random(2 * i + 1, 16),
							  lut_random(i), ALL, NULL)));
	}
}

CARD_TEST(probe, unbinding_under_a_client_turns_the_card_off)
{
	static const char * const boards[] = { "", "omit=timing,irq" };

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		struct buffer buffer;
		struct kms *kms;

		card_load(&chip_hd153109fs, boards[i]);
		kms = kms_open();
		buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices_random(1, 256));
		ASSERT_EQ(0, kms_show(kms, &buffer));

		card_bind(false);
		EXPECT_TRUE(card_shows(picture_flat(0)));
		EXPECT_EQ(ENODEV, kms_show(kms, &buffer));
		kms_close(kms);

		card_bind(true);
		vt_start();
		EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109fs, ALL, NULL)));
		ASSERT_TRUE(card_finish());
	}
}

CARD_TEST(probe, panel_has_its_own_connector_and_one_mode)
{
	static const struct {
		const struct chip *chip;
		const char *params;
		bool luma;
	} cards[] = {
		{ &chip_hd153109fs, "with=panel", true },
		{ &chip_hd153109fs, "with=panel omit=timing", true },
		{ &chip_hd153109cp, "with=panel", false },
	};
	const struct indices *indices = indices_random(1, 256);
	const struct lut *palette = lut_random(2);

	for (size_t i = 0; i < ARRAY_SIZE(cards); i++) {
		struct buffer buffer;
		struct kms *kms;

		card_load(cards[i].chip, cards[i].params);
		EXPECT_EQ(0, access("/sys/class/drm/card0-DPI-1", F_OK));
		EXPECT_STREQ("640x480@60* ", kms_mode_list());
		EXPECT_EQ(EINVAL, kms_try_mode(&svga_mode));

		kms = kms_open();
		buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices);
		ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, palette));
		EXPECT_TRUE(panel_shows(picture_of(cards[i].chip, indices, palette, ALL, NULL),
					cards[i].luma, 0x3f));
		kms_close(kms);
		ASSERT_TRUE(card_finish());
	}
}

TEST_HARNESS_MAIN

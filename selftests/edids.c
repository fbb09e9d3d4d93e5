// SPDX-License-Identifier: GPL-2.0-only
/*
 * EDIDs and modelines as they come from outside: odd, missing, corrupt and random
 */

#include <linux/fb.h>

#include "lib/dice.h"
#include "lib/edid.h"
#include "lib/runtime.h"
#include "lib/test.h"

#define NEGATIVE	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
#define RANGE		75
#define BAD_FILE	\
	"stays off: 640x480 cannot be checked, as the EDID in drm.edid_firmware is missing or corrupt"
#define THREE_RANGES	"monitor=pal,ntsc,30000-50000:50-90"

static const struct drm_mode_modeinfo xga_85_mode = {
	94500, 1024, 1072, 1168, 1376, 0, 768, 769, 772, 808, 0, 85, NEGATIVE
};

static uint8_t edid[3 * EDID_SIZE];

/* Plug in a monitor with @edid, into a card that is made now if @settings is not NULL. */
static void plug(const char *settings)
{
	size_t blocks = edid[126] + 1;

	for (size_t i = 0; i < blocks; i++)
		edid_sum(edid + i * EDID_SIZE, EDID_SIZE);
	if (settings)
		runtime_make("a", "%s", settings);
	MUST(!runtime_write("a", "edid", edid, blocks * EDID_SIZE));
	MUST(!settings || !runtime_enable("a"));
}

/* A DisplayID 1.2 section with one detailed timing of type I. Its values count from 1. */
static void add_displayid(int width, int hblank, int height, int vblank)
{
	const int values[] = { width, hblank, 16, 96, height, vblank, 10, 2 };
	uint8_t *block = edid + EDID_SIZE * ++edid[126];

	memset(block, 0, EDID_SIZE);
	memcpy(block, (uint8_t[]) { 0x70, 0x12, 23, 0, 0, 0x03, 0, 20, 2516 & 0xff, 2516 >> 8 },
	       10);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		block[12 + 2 * i] = (values[i] - 1) & 0xff;
		block[13 + 2 * i] = (values[i] - 1) >> 8;
	}
	edid_sum(block + 1, 4 + 23 + 1);
}

/* 480p, 480i, 576i, 240p and 640x480 by their numbers, and one detailed timing */
static void add_cea(void)
{
	uint8_t *block = edid + EDID_SIZE * ++edid[126];

	memset(block, 0, EDID_SIZE);
	memcpy(block, (uint8_t[]) { 0x02, 3, 10, 0, 0x45, 2, 6, 21, 8, 1 }, 10);
	edid_put_timing(block + 10, &small_mode);
}

FIXTURE(edids) {};

FIXTURE_SETUP(edids)
{
	runtime_start("");
}

FIXTURE_TEARDOWN(edids)
{
	kms_close_all();
	if (!access(EDID_PARAMETER, F_OK))
		edid_name_files("");
	EXPECT_TRUE(runtime_finish());
}

/* switchres rounds both ends of the range down, and 15,743 Hz is then outside it. */
CARD_TEST(edids, own_timing_is_within_the_limits)
{
	edid_make(edid, &small_mode, 15, 15);
	plug("monitor=ntsc");
	EXPECT_TRUE(card_timing_becomes(SMALL_TIMING));
	EXPECT_EQ(EINVAL, kms_try_mode(&vga_mode));
}

/* The card's clock starts at 26 MHz, so that it sends 31,592 Hz for this mode's 31,470. */
CARD_TEST(edids, own_timing_is_within_the_limits_at_the_cards_clock)
{
	struct drm_mode_modeinfo mode = vga_mode;

	mode.clock = 25900;
	mode.htotal = 823;
	edid_make(edid, &mode, 31, 31);
	plug("min_mhz=26");
	EXPECT_EQ(26000000, strtol(card_timing(), NULL, 10));
}

CARD_TEST(edids, one_of_another_version_counts_as_corrupt)
{
	edid_make(edid, &small_mode, 15, 16);
	edid[18] = 2;
	plug("");
	EXPECT_TRUE(log_take("the monitor's EDID is corrupt"));
	EXPECT_STREQ("off", card_timing());
}

CARD_TEST(edids, two_timings_do_not_allow_the_rates_between)
{
	struct drm_mode_modeinfo between = small_mode;

	edid_make(edid, &small_mode, 0, 0);
	edid_put_timing(edid + 90, &vga_mode);
	plug("monitor=ntsc,vga");
	EXPECT_STREQ("320x240@60* 640x480@60 ", kms_mode_list());

	between.clock = 9360;
	between.vtotal = 400;
	EXPECT_EQ(EINVAL, kms_try_mode(&between));
}

CARD_TEST(edids, log_explains_the_preferred_mode_if_none_fits)
{
	edid_make(edid, &xga_85_mode, 68, 69);
	plug("chip=bt478");
	EXPECT_TRUE(log_take("the output stays off: 1024x768 is too fast for the chip"));
	EXPECT_STREQ("off", card_timing());
}

/* The first can show 1024x768 interlaced, and for the second 848x480 is the largest. */
CARD_TEST(edids, start_is_progressive_and_has_the_tubes_shape)
{
	static const struct {
		const char *settings;
		int width_cm, height_cm;
		const char *first;
	} cases[] = {
		{ "chip=hd153109fs with=all", 40, 30, "800x600@" },
		{ "chip=bt478 with=all", 40, 30, "640x480@" },
		{ "chip=bt478 with=all", 0, 0, "640x480@" },
		{ "chip=bt478 with=all", 53, 30, "848x480@" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		edid_make(edid, &xga_85_mode, 30, 70);
		edid[21] = cases[i].width_cm;
		edid[22] = cases[i].height_cm;
		/* It takes any mode in its range, which is from 50 to 120 Hz. */
		edid[24] |= 1;
		edid[RANGE + 2] = 50;
		edid[RANGE + 3] = 120;
		plug(cases[i].settings);

		EXPECT_TRUE(log_take("the monitor's preferred mode 1024x768 is too fast"));
		EXPECT_EQ(0, strncmp(cases[i].first, kms_mode_list(), strlen(cases[i].first)))
			TH_LOG("%s", kms_mode_list());
		EXPECT_EQ(strtol(cases[i].first, NULL, 10), card_frame().width);
		runtime_remove("a");
	}
}

CARD_TEST(edids, card_stays_off_if_the_file_is_missing_or_corrupt)
{
	static const char * const lists[] = {
		"typo.bin", "VGA-1:cut.bin", "DP-1:tv.bin,VGA:typo.bin", "tv.bin,cut.bin",
	};

	if (access(EDID_PARAMETER, F_OK))
		SKIP(return, "the kernel lacks CONFIG_DRM_LOAD_EDID_FIRMWARE");

	edid_write("/tmp/tv.bin", &small_mode, 15, 16);
	ASSERT_EQ(0, run("head -c 100 /tmp/tv.bin >/tmp/cut.bin"));
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		edid_name_files(lists[i]);
		ASSERT_EQ(0, card_try_load("", i ? "monitor=ntsc" : ""));
		EXPECT_TRUE(log_take(BAD_FILE));
		EXPECT_EQ(EINVAL, kms_try_mode(&vga_mode));
		EXPECT_EQ(2, run("ramdacctl mode 640x480"));
		EXPECT_STREQ("off", card_timing());
		EXPECT_EQ(0, card_stat("violations"));
	}

	/* The right file helps at the next probe, and so does a description of another kind. */
	edid_name_files("VGA-1:tv.bin");
	ASSERT_TRUE(write_file("/sys/class/drm/card0-VGA-1/status", "detect"));
	EXPECT_TRUE(card_timing_becomes(SMALL_TIMING));
	edid_name_files("typo.bin");
	ASSERT_EQ(0, card_try_load("monitor=vga", "monitor=vga"));
	EXPECT_TRUE(card_timing_becomes(VGA_TIMING));

	/* A file for another connector is none of this card's business. */
	edid_name_files("DP-1:typo.bin");
	ASSERT_EQ(0, card_try_load("", "monitor=vga"));
	EXPECT_TRUE(card_timing_becomes(VGA_TIMING));
	log_count("");
}

CARD_TEST(edids, timing_whose_total_wraps_to_0_is_left_out)
{
	for (int vertical = 0; vertical < 2; vertical++) {
		edid_make(edid, &small_mode, vertical * 15, 16);
		add_displayid(640, vertical ? 160 : 64896, 480, vertical ? 65056 : 45);
		add_displayid(640, 160, 480, 45);
		plug("");
		EXPECT_STREQ("320x240@60* 640x480@60 ", kms_mode_list());
		runtime_remove("a");
	}
}

/* Most changes go where the timings are. The header and the count of blocks stay. */
static void mutate(unsigned int *dice)
{
	static const int places[][2] = { { 18, 108 }, { 54, 36 }, { 129, 27 }, { 261, 23 } };
	static const uint8_t awkward[] = { 0, 1, 0x7f, 0x80, 0xfd, 0xfe, 0xff };

	for (int changes = 1 + below(dice, 8); changes; changes--) {
		const int *place = places[below(dice, ARRAY_SIZE(places))];
		uint8_t *byte = edid + place[0] + below(dice, place[1]);

		*byte = one_in(dice, 2) ? awkward[below(dice, sizeof(awkward))] :
					  *byte ^ 1 << below(dice, 8);
	}
	edid_sum(edid + 2 * EDID_SIZE + 1, 4 + 23 + 1);
}

CARD_TEST(edids, mutated_ones_crash_nothing_and_pass_no_limit)
{
	unsigned int dice = 29, changes = 0, rounds = 400;
	char last[128] = "";

	runtime_start(THREE_RANGES);
	for (unsigned int round = 0; round < rounds; round++) {
		edid_make(edid, one_in(&dice, 2) ? &small_mode : &vga_mode, 15 * below(&dice, 3),
			  50);
		edid[24] |= below(&dice, 2);
		add_cea();
		add_displayid(one_in(&dice, 4) ? (uint16_t)usually(&dice, 1, 0) : 640,
			      one_in(&dice, 4) ? 64896 : 160, 480, one_in(&dice, 4) ? 65056 : 45);
		mutate(&dice);
		plug(round ? NULL : "vram_kb=512 with=all " THREE_RANGES);
		usleep(100000);

		ASSERT_EQ(0, card_stat("violations"))
			TH_LOG("in round %u", round);
		changes += strcmp(last, card_timing()) != 0;
		snprintf(last, sizeof(last), "%s", card_timing());
	}

	TH_LOG("the timing changed %u times in %u", changes, rounds);
	EXPECT_GE(changes, rounds / 20);
}

static struct drm_mode_modeinfo mutated_mode(unsigned int *dice)
{
	struct drm_mode_modeinfo mode = one_in(dice, 2) ? small_mode : vga_mode;
	uint16_t *edges[] = {
		&mode.hdisplay, &mode.hsync_start, &mode.hsync_end, &mode.htotal, &mode.hskew,
		&mode.vdisplay, &mode.vsync_start, &mode.vsync_end, &mode.vtotal, &mode.vscan,
	};

	mode.clock = usually(dice, 8, mode.clock + below(dice, 200) - 100);
	mode.flags ^= one_in(dice, 3) << below(dice, 14);
	mode.htotal += below(dice, 3);
	for (size_t i = 0; i < ARRAY_SIZE(edges); i++)
		*edges[i] = usually(dice, 10, *edges[i]);

	return mode;
}

CARD_TEST(edids, mutated_modelines_crash_nothing_and_pass_no_limit)
{
	unsigned int dice = 29, taken = 0, rounds = 600;

	ASSERT_EQ(0, card_try_load(THREE_RANGES, "vram_kb=512 with=all " THREE_RANGES));
	vt_start();
	for (unsigned int round = 0; round < rounds; round++) {
		struct drm_mode_modeinfo mode = mutated_mode(&dice);
		int error;

		if (round % 2) {
			error = vt_set_timing(&mode, 4 << below(&dice, 4), FB_ACTIVATE_ALL);
			vt_send("text\n");
		} else {
			struct kms *kms = kms_open();
			struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);

			error = kms_set_mode(kms, &buffer, &mode);
			kms_close(kms);
		}

		taken += !error;
		ASSERT_TRUE(!error || error == EINVAL || error == ERANGE || error == ENOSPC);
		ASSERT_EQ(0, card_stat("violations"))
			TH_LOG("in round %u", round);
	}

	TH_LOG("%u of %u were taken", taken, rounds);
	EXPECT_GE(taken, rounds / 20);
}

TEST_HARNESS_MAIN

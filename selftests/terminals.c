// SPDX-License-Identifier: GPL-2.0-only
/*
 * Terminals whose size is not the mode's, and terminals that are not fbcon's
 *
 * The kernel's command line gives fbcon only the first two, and has SLUB check its objects.
 */

#include <sched.h>

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include "lib/edid.h"
#include "lib/runtime.h"
#include "lib/test.h"

#define CHIP		(&chip_adv7125)
#define SETTLE_US	200000

static const struct drm_mode_modeinfo tall_mode = {
	130000, 1200, 1232, 1264, 1320, 0, 1600, 1603, 1606, 1640, 0, 60
};

static int tty2;

FIXTURE(terminals) {};

FIXTURE_SETUP(terminals)
{
	runtime_start("");
	runtime_make("a", "chip=adv7125 max_mhz=330 vram_kb=8192");
	ASSERT_EQ(0, runtime_enable("a"));
	vt_start();
	tty2 = open("/dev/tty2", O_RDWR | O_NOCTTY | O_CLOEXEC);
}

FIXTURE_TEARDOWN(terminals)
{
	ioctl(tty2, KDSETMODE, KD_TEXT);
	vt_switch(1);
	write_file("/sys/class/graphics/fbcon/rotate_all", "0");
	EXPECT_TRUE(runtime_finish());
}

static bool tty2_comes_to_have(int columns, int rows)
{
	double deadline = now_s() + PATIENCE_S;
	struct winsize size;

	do {
		MUST(!ioctl(tty2, TIOCGWINSZ, &size));
		if (size.ws_col == columns && size.ws_row == rows)
			return true;
	} while (now_s() < deadline && !usleep(20000));

	return complain("it has %u columns and %u rows", size.ws_col, size.ws_row);
}

/* Fill it to its last row, show it, and check the console afterwards. */
static bool tty2_works(int columns, int rows)
{
	MUST(!run("seq 200 >/dev/tty2"));
	vt_switch(2);
	MUST(!ioctl(tty2, KDSETMODE, KD_TEXT) && !run("seq 200 >/dev/tty2"));
	if (!tty2_comes_to_have(columns, rows))
		return false;

	vt_switch(1);
	MUST(!run("ramdacctl mode 8"));
	return vt_is_exact(CHIP, WIDTH, HEIGHT);
}

static void give_tty2_alone(const struct drm_mode_modeinfo *mode)
{
	vt_switch(2);
	MUST(!vt_set_timing(mode, 8, FB_ACTIVATE_NOW));
	vt_switch(1);
}

CARD_TEST(terminals, hidden_one_moves_when_the_monitor_does_not_take_its_mode)
{
	uint8_t edid[EDID_SIZE];

	edid_make(edid, &tall_mode, 30, 100);
	edid_put_timing(edid + 90, &vga_mode);
	edid_sum(edid, EDID_SIZE);
	ASSERT_EQ(0, runtime_write("a", "edid", edid, EDID_SIZE));
	usleep(SETTLE_US);
	ASSERT_EQ(0, run("ramdacctl mode 640x480-32"));
	give_tty2_alone(&tall_mode);
	ASSERT_TRUE(tty2_comes_to_have(150, 100));

	edid_write(runtime_path("a", "edid"), &vga_mode, 31, 32);
	EXPECT_TRUE(tty2_comes_to_have(80, 30));
	EXPECT_TRUE(tty2_works(80, 30));
}

CARD_TEST(terminals, hidden_one_keeps_a_mode_that_stays)
{
	give_tty2_alone(&small_mode);

	ASSERT_EQ(0, runtime_set("a", "connected", "0"));
	usleep(SETTLE_US);
	ASSERT_EQ(0, runtime_set("a", "connected", "1"));
	usleep(SETTLE_US);
	vt_switch(2);
	EXPECT_STREQ(SMALL_TIMING, card_timing());
	EXPECT_TRUE(tty2_comes_to_have(40, 15));
}

/* fbcon leaves such a terminal out when it sets a mode on all. */
CARD_TEST(terminals, one_in_graphics_mode_moves_when_it_shows_text_again)
{
	const struct drm_mode_modeinfo *modes[] = { &tall_mode, &small_mode };

	for (int i = 0; i < 4; i++) {
		ASSERT_EQ(0, vt_set_timing(modes[i % 2], 8, FB_ACTIVATE_ALL));
		ASSERT_EQ(0, ioctl(tty2, KDSETMODE, KD_GRAPHICS));
		ASSERT_EQ(0, vt_set_timing(&vga_mode, 32, FB_ACTIVATE_ALL));
		usleep(SETTLE_US);

		/* It may return to text while it is hidden, or once it is shown. */
		if (i / 2)
			ASSERT_EQ(0, ioctl(tty2, KDSETMODE, KD_TEXT));
		EXPECT_TRUE(tty2_works(80, 30));
	}
}

/* A rotated console is drawn by other code in fbcon, from the far edges of the screen. */
CARD_TEST(terminals, one_follows_a_mode_that_a_program_has_left)
{
	char rotation[2] = "0";

	for (; *rotation < '4'; ++*rotation) {
		bool sideways = *rotation & 1;

		ASSERT_EQ(0, vt_set_timing(&tall_mode, 8, FB_ACTIVATE_ALL));
		vt_switch(2);
		ASSERT_TRUE(write_file("/sys/class/graphics/fbcon/rotate", rotation));
		if (*read_file("/sys/class/graphics/fbcon/rotate", NULL) != *rotation)
			break;

		ASSERT_EQ(0, ioctl(tty2, KDSETMODE, KD_GRAPHICS));
		ASSERT_EQ(0, vt_set_timing(&vga_mode, 32, FB_ACTIVATE_NOW));
		EXPECT_TRUE(tty2_works(sideways ? 60 : 80, sideways ? 40 : 30));
	}
}

CARD_TEST(terminals, switching_to_one_that_is_not_fbcons_does_no_harm)
{
	ASSERT_NE(NULL, strstr(read_file("/proc/cmdline", NULL), "fbcon=vc:1-2"));

	/* At this priority, the second switch comes before the driver has looked at the first. */
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { 1 }));
	for (int i = 0; i < 10; i++) {
		ASSERT_EQ(0, ioctl(vt.fd, VT_ACTIVATE, 1));
		usleep(100 << i);
		vt_switch(5);
		usleep(SETTLE_US);
	}
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_OTHER, &(struct sched_param) { 0 }));

	vt_switch(1);
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
}

CARD_TEST(terminals, row_of_3840_columns_is_shown)
{
	static const struct drm_mode_modeinfo wide = {
		48000, 3840, 3860, 3900, 4000, 0, 100, 110, 112, 200
	};
	static uint8_t glyphs[256 * 32];
	struct console_font_op font = { KD_FONT_OP_SET, 0, 1, 8, 256, glyphs };
	struct picture seen;
	int lit = 0;

	memset(glyphs + 'x' * 32, 0x80, 8);
	ASSERT_EQ(0, vt_set_timing(&wide, 8, FB_ACTIVATE_ALL));
	vt_clear();
	ASSERT_EQ(0, ioctl(vt.fd, KDFONTOP, &font));
	usleep(SETTLE_US);

	/* A line that scrolls in is drawn in one piece. */
	ASSERT_EQ(0, run("printf '\\033[99H%%3840s\\n' | tr ' ' x >/dev/tty1"));
	usleep(SETTLE_US);
	vt_switch_away_and_back();
	usleep(5 * SETTLE_US);

	seen = card_frame();
	for (int i = 0; i < seen.width * seen.height; i++)
		lit += !!seen.rgb[i][0];
	EXPECT_EQ(3840 * 8, lit);
	vt_start();
}

TEST_HARNESS_MAIN

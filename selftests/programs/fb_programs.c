// SPDX-License-Identifier: GPL-2.0-only
/*
 * Debian's programs and libraries for /dev/fb0, unchanged and with no boot option. The
 * variant "vga" needs a guest with that card, and the other one without.
 */

#include <unistd.h>

#include <linux/kd.h>

#include "../lib/test.h"
#include "../vga/lib/vga.h"

#define CLIENTS	"build/selftests/clients/"
#define MODES	"/etc/fb.modes"
#define LEFT	0xc06040
#define RIGHT	0x4080e0
/* What dithering, and a program's own rounding, can do to a mean */
#define SLACK	12

FIXTURE_VARIANT(fb) {
	const struct chip *chip;
	const char *params;
};

VGA_FIXTURE(fb)
ON_CARD(fb, indexed, hd153109fs, "");
ON_CARD(fb, vga, hd153109fs_4bpp, NULL);

FIXTURE_SETUP(fb)
{
	start_either_console(variant->chip, variant->params);
	MUST(!run("cd /tmp && ppmmake '#%06x' 320 480 >left && ppmmake '#%06x' 320 480 | %s", LEFT,
		  RIGHT, "pamcat -lr left - >picture.ppm"));
}

static bool shows_halves(uint32_t left, uint32_t right)
{
	return card_comes_to_average(280, 200, left, SLACK) &&
	       card_comes_to_average(328, 200, right, SLACK);
}

/* Some of the programs clear the terminal, so the text is written anew. */
static bool console_works(const struct chip *chip)
{
	int mode;

	vt_switch_away_and_back();
	vt_start();

	return !ioctl(vt.fd, KDGETMODE, &mode) && mode == KD_TEXT &&
	       card_comes_to_show(vt_picture(chip, ALL, NULL));
}

static bool says(const struct process *process, const char *wanted)
{
	char line[256] = "";

	return (fgets(line, sizeof(line), process->output) && !strcmp(line, wanted)) ||
	       complain("it says: %s", line);
}

/* SDL takes only modes from /etc/fb.modes if there is one, and Debian's has no 320x200. */
CARD_TEST(fb, sdl_animates_a_palette_on_two_pages)
{
	if (run("grep -q fbcon /usr/lib/*/libSDL-1.2.so.0"))
		SKIP(return, "this SDL has no fbdev back-end");

	for (int with_file = 1; with_file >= 0; with_file--) {
		struct process sdl;

		ASSERT_EQ(0, with_file ? access(MODES, R_OK) : run("mv " MODES " /tmp"));
		sdl = process_start("env SDL_VIDEODRIVER=fbcon SDL_NOMOUSE=1 " CLIENTS "sdl");
		ASSERT_TRUE(says(&sdl, "8 bits, two pages\n"));
		EXPECT_TRUE(shows_halves(LEFT, RIGHT));
		EXPECT_EQ(variant->params || with_file ? HEIGHT : 400, card_camera().height);
		ASSERT_EQ(1, write(sdl.input, "\n", 1));
		EXPECT_TRUE(shows_halves(RIGHT, LEFT));

		EXPECT_EQ(0, process_finish(&sdl));
		EXPECT_TRUE(console_works(variant->chip));
	}
	ASSERT_EQ(0, run("mv /tmp/fb.modes " MODES));
}

CARD_TEST(fb, directfb_flips_at_its_own_depth)
{
	struct process directfb = process_start(CLIENTS "directfb --dfb:system=fbdev,quiet");

	EXPECT_TRUE(shows_halves(LEFT, RIGHT));
	EXPECT_EQ(16, vt_depth());
	EXPECT_EQ(0, process_finish(&directfb));
	EXPECT_TRUE(console_works(variant->chip));
}

CARD_TEST(fb, mplayer_shows_a_film_at_its_own_depth)
{
	struct process mplayer;

	ASSERT_EQ(0, run("ppmtoy4m -v 0 -S 420jpeg </tmp/picture.ppm >/tmp/film.y4m"));
	mplayer = process_start("mplayer -really-quiet -vo fbdev -bpp 32 -fixed-vo -loop 0 %s",
				"-fps 1 -nolirc /tmp/film.y4m");
	EXPECT_TRUE(shows_halves(LEFT, RIGHT));
	EXPECT_EQ(32, vt_depth());
	ASSERT_EQ(1, write(mplayer.input, "q", 1));
	EXPECT_EQ(0, process_finish(&mplayer));

	/* mplayer restores the depth while in graphics mode, where fbcon takes no note of it. */
	ASSERT_EQ(0, run("fbset -a -depth 8"));
	EXPECT_TRUE(console_works(variant->chip));
}

static void check_xorg(struct __test_metadata *_metadata, const struct chip *chip,
		       const char *options, int depth)
{
	struct process xorg;
	char display[16];

	xorg = process_start("Xorg :7 vt2 %s -noreset -displayfd 1 2>/tmp/xorg.txt", options);
	ASSERT_NE(NULL, fgets(display, sizeof(display), xorg.output))
		TH_LOG("%d: %s", run("tail -n 20 /tmp/xorg.txt"), run_output);

	ASSERT_EQ(0, run("xsetroot -display :7 -solid '#%06x'", RIGHT));
	EXPECT_TRUE(card_comes_to_average(400, 400, RIGHT, SLACK));
	EXPECT_EQ(depth, vt_depth());
	process_kill(&xorg);
	EXPECT_TRUE(console_works(chip));
}

CARD_TEST(fb, xorgs_fbdev_driver_takes_its_own_depth)
{
	ASSERT_TRUE(write_file("/tmp/xorg.conf", "Section \"Device\"\nIdentifier \"card\"\n"
						 "Driver \"fbdev\"\nEndSection\n"));
	check_xorg(_metadata, variant->chip, "-config /tmp/xorg.conf -depth 24", 32);
}

CARD_TEST(fb, xorg_runs_with_the_settings_for_depth_8)
{
	check_xorg(_metadata, variant->chip, "-config $PWD/examples/xorg-8.conf", 8);
}

CARD_TEST(fb, fbi_works_after_fbset)
{
	struct process fbi;

	ASSERT_EQ(0, run("fbset -depth 32"));
	fbi = process_start("fbi -noverbose /tmp/picture.ppm </dev/tty1");
	EXPECT_TRUE(shows_halves(LEFT, RIGHT));
	process_kill(&fbi);
}

CARD_TEST(fb, fbis_refusal_of_4_bits_leaves_the_terminals_alone)
{
	ASSERT_EQ(0, run("fbset -a -depth 4"));
	EXPECT_NE(0, run("fbi -noverbose /tmp/picture.ppm </dev/tty1"));
	EXPECT_NE(NULL, strstr(run_output, "4 bit/pixel"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	ASSERT_EQ(0, run("timeout 10 chvt 2 && timeout 10 chvt 1"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(fb, fbterm_works_after_fbset)
{
	struct process fbterm;

	ASSERT_EQ(0, run("mkdir -p /dev/pts && mount -t devpts pts /dev/pts"));
	ASSERT_EQ(0, run("fbset -a -depth 32"));
	ASSERT_TRUE(write_file("/tmp/blue", "printf '\\033[44m\\033[2J'\n"
					    "until [ -e /tmp/done ]; do sleep 1; done\n"));
	fbterm = process_start("openvt -sw -- fbterm -- sh /tmp/blue");
	EXPECT_TRUE(card_comes_to_average(300, 200, 0x0000aa, SLACK));
	ASSERT_TRUE(write_file("/tmp/done", ""));
	EXPECT_EQ(0, process_finish(&fbterm));

	ASSERT_EQ(0, run("fbset -a -depth 8"));
	EXPECT_TRUE(console_works(variant->chip));
}

CARD_TEST(fb, ffmpeg_records_the_console_after_fbset)
{
	struct picture copy, wanted = vt_picture(&chip_am8151a, ALL, NULL);

	ASSERT_EQ(0, run("fbset -depth 32"));
	ASSERT_EQ(0, run("ffmpeg -y -v error -f fbdev -i /dev/fb0 -frames:v 1 /tmp/copy.ppm"));
	copy = picture_read("/tmp/copy.ppm");
	EXPECT_TRUE(picture_matches(&copy, &wanted, true));
}

/* The example's window has Qt's usual light grey behind it. */
CARD_TEST(fb, qt_works_after_fbset)
{
	struct process qt;

	ASSERT_EQ(0, run("fbset -depth 32"));
	qt = process_start("/usr/lib/*/qt5/examples/widgets/widgets/analogclock/analogclock %s",
			   "-platform linuxfb:tty=/dev/tty1 -geometry 640x480+0+0");
	EXPECT_TRUE(card_comes_to_average(8, 400, 0xefefef, SLACK));
	process_kill(&qt);
}

TEST_HARNESS_MAIN

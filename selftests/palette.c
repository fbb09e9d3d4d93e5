// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl's palettes and test patterns
 */

#include <linux/fb.h>

#include "lib/test.h"

CONSOLE_FIXTURE(palette)
ON_CARD(palette, indexed, hd153109fs, "");
ON_CARD(palette, sixteen_colours, ne5150, "");
ON_CARD(palette, direct, usc1850, "");

/* Write a list of @count colours to /tmp/list, and expect them on the console. */
static struct lut *write_list(int count)
{
	struct lut *colors = lut_random(count);
	char text[256 * 8 + 1];

	for (int i = 0; i < count; i++) {
		uint16_t *rgb = colors->rgb[i];

		for (int c = 0; c < 3; c++)
			rgb[c] = rgb[c] % 256 * 257;
		sprintf(text + 8 * i, "#%02x%02x%02x\n", rgb[0] / 257, rgb[1] / 257, rgb[2] / 257);
		if (i < 16)
			vt_expect_color(i, rgb[0] / 257, rgb[1] / 257, rgb[2] / 257);
	}

	MUST(write_file("/tmp/list", text));
	return colors;
}

CARD_TEST(palette, short_one_changes_its_colours_for_good_under_the_ramp)
{
	write_list(5);
	ASSERT_EQ(0, run("ramdacctl gamma 2 && ramdacctl palette /tmp/list"));
	EXPECT_STREQ("", run_output);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, lut_gamma(2, 2, 2))));
	vt_switch_away_and_back();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, lut_gamma(2, 2, 2))));
}

CARD_TEST(palette, long_one_loads_as_far_as_the_card_goes_and_dumps_the_same)
{
	struct picture before = vt_picture(variant->chip, ALL, NULL);

	ASSERT_EQ(0, run("ramdacctl dump >/tmp/before"));
	write_list(256);
	ASSERT_EQ(0, run("ramdacctl palette - </tmp/list"));
	EXPECT_EQ(variant->chip->colors == 16, !!strstr(run_output, "the first 16 of 256"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_EQ(0, run("ramdacctl dump palette >/tmp/after && head -n %d /tmp/list | %s",
			 variant->chip->colors, "cmp - /tmp/after"));

	ASSERT_EQ(0, run("ramdacctl palette /tmp/before"));
	EXPECT_TRUE(card_comes_to_show(before));
}

/* The colour of the bottom right pixel, where there is no text */
static bool background_comes_to_be(int card, uint32_t color)
{
	bool right;

	card_number = card;
	right = card_comes_to_average(WIDTH - 32, HEIGHT - 32, color, 0);
	card_number = 0;

	return right;
}

static bool map_terminal(int terminal, int framebuffer)
{
	int fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	struct fb_con2fbmap map = { terminal, framebuffer };
	bool mapped = !ioctl(fd, FBIOPUT_CON2FBMAP, &map);

	close(fd);
	return mapped;
}

CARD_FIXTURE(two_cards)
FIXTURE_SETUP(two_cards)
{
	MUST(!card_try_load("", "chip=hd153109fs,hd153109fs"));
	vt_start();
	vt_clear();
}

CARD_TEST(two_cards, each_keeps_its_own_palette_through_a_switch)
{
	ASSERT_EQ(0, run("chvt 2 && chvt 3 && chvt 1"));
	ASSERT_TRUE(map_terminal(2, 1) && map_terminal(3, 1));

	ASSERT_EQ(0, run("chvt 2 && echo 00ff00 | ramdacctl -d /dev/dri/card1 palette -"));
	EXPECT_NE(NULL, strstr(run_output, "a terminal that is new or reset will not have"));
	EXPECT_TRUE(background_comes_to_be(1, 0x00ff00));
	EXPECT_TRUE(background_comes_to_be(0, 0));

	ASSERT_EQ(0, run("echo ff0000 | ramdacctl -d /dev/dri/card0 palette -"));
	ASSERT_EQ(0, run("chvt 1 && chvt 3 && chvt 4"));
	EXPECT_TRUE(background_comes_to_be(0, 0xff0000));
	EXPECT_TRUE(background_comes_to_be(1, 0x00ff00));

	ASSERT_EQ(0, run("chvt 1 && for n in 2 3 4 5 6 7 8 9 10 11 12; do deallocvt $n; done"));
	EXPECT_TRUE(map_terminal(2, 0) && map_terminal(3, 0));
}

/* A grid of the colours in order, between two lines, on colour 0 */
static bool pattern_shows(const struct chip *chip, const char *name, const struct lut *colors,
			  int columns, int rows, int margin)
{
	struct process tool = process_start("ramdacctl pattern %s", name);
	struct indices *cells = indices_random(1, 1);
	struct picture wanted;
	bool shown;

	for (int y = margin; y < HEIGHT - margin; y++)
		for (int x = 0; x < WIDTH; x++)
			cells->at[y][x] = y * rows / HEIGHT * columns + x * columns / WIDTH;

	wanted = picture_of(chip, cells, colors, ALL, lut_gamma(1.5, 1, 1));
	shown = card_comes_to_show(wanted);

	return !process_finish(&tool) && shown;
}

CARD_TEST(palette, patterns_show_under_the_ramp_and_leave_no_trace)
{
	static const uint32_t bar_colors[] = { 7, 6, 3, 2, 5, 4, 1, 0 };
	const struct chip *chip = variant->chip;
	int dark_step = chip->bits == 8 ? 2 * 257 : 65535 / ((1 << chip->bits) - 1);
	struct lut bars = {}, greys = {}, dark = {}, *loaded = write_list(256);

	for (int i = 0; i < 16 * 3; i++) {
		bars.rgb[i / 3][i % 3] = bar_colors[i / 3 % 8] & 4 >> i % 3 ? 0xffff : 0;
		greys.rgb[i / 3][i % 3] = i / 3 * 0x1111;
		dark.rgb[i / 3][i % 3] = i / 3 * dark_step;
	}

	ASSERT_EQ(0, run("ramdacctl palette /tmp/list && ramdacctl gamma 1.5:1:1"));
	EXPECT_TRUE(pattern_shows(chip, "", &bars, 8, 1, 0));
	EXPECT_TRUE(pattern_shows(chip, "greys", &greys, 16, 1, 0));
	EXPECT_TRUE(pattern_shows(chip, "black", &dark, 8, 1, HEIGHT / 3));
	EXPECT_TRUE(chip->colors == 16 ? pattern_shows(chip, "palette", loaded, 8, 2, 0) :
					 pattern_shows(chip, "palette", loaded, 16, 16, 0));

	EXPECT_EQ(0, run("ramdacctl pattern bars --seconds 1 </dev/null"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(chip, ALL, lut_gamma(1.5, 1, 1))));
}

CARD_TEST(palette, grid_has_square_cells_up_to_the_edges_and_a_circle)
{
	static const int places[][3] = {
		{ 0, 20, 255 }, { 639, 20, 255 }, { 20, 0, 255 }, { 20, 479, 255 },
		{ 20, 20, 0 }, { 40, 20, 255 }, { 20, 40, 255 }, { 300, 220, 0 },
		/* 220 pixels from the middle */
		{ 320 + 176, 240 + 132, 255 }, { 320 - 132, 240 - 176, 255 },
	};
	struct process tool;
	struct picture seen;

	vt_clear();
	ASSERT_TRUE(card_comes_to_show(picture_flat(0)));
	tool = process_start("ramdacctl pattern grid");
	seen = card_frame();
	for (double end_s = now_s() + PATIENCE_S; now_s() < end_s; seen = card_frame()) {
		/* The palette comes after the picture. */
		if (!memcmp(seen.rgb[WIDTH * HEIGHT - 1], "\xff\xff\xff", 3))
			break;
		free(seen.rgb);
		usleep(50000);
	}

	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		EXPECT_EQ(places[i][2], seen.rgb[places[i][1] * WIDTH + places[i][0]][1]);
	EXPECT_EQ(0, process_finish(&tool));
}

CONSOLE_FIXTURE(ladder)
ON_CARD(ladder, one_bit, resistor_1bit, "");
ON_CARD(ladder, two_bits, resistor_2bit, "");

/* These cards have fewer codes than the band has steps. */
CARD_TEST(ladder, black_pattern_stops_at_white)
{
	int max = (1 << variant->chip->bits) - 1;
	struct lut dark = {};

	for (int i = 0; i < 8 * 3; i++)
		dark.rgb[i / 3][i % 3] = i / 3 < max ? i / 3 * 65535 / max : 65535;

	ASSERT_EQ(0, run("ramdacctl gamma 1.5:1:1"));
	EXPECT_TRUE(pattern_shows(variant->chip, "black", &dark, 8, 1, HEIGHT / 3));
}

TEST_HARNESS_MAIN

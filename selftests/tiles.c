// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console as tiles, held against the pixels that fbcon draws by itself
 */

#include <linux/fb.h>
#include <linux/kd.h>

#include "lib/dice.h"
#include "lib/test.h"
#include "lib/tracing.h"

#define FBCON		"/sys/class/graphics/fbcon/"
/* Enough for the driver to switch to tiles, and to begin any upload that is pending */
#define SETTLE_US	150000
#define BLINK_US	200000

static void start(const struct chip *chip, const char *params)
{
	start_console(chip, params);
	tracing_start("ramdac/ramdac_text");
}

VARIANT_FIXTURE(tiles, start)
ON_CARD(tiles, c8, hd153109fs, "");
ON_CARD(tiles, c4, hd153109fs_4bpp, "");

static bool can_see_tiles(void)
{
	static int has_tiles = -1;

	if (has_tiles < 0)
		has_tiles = !run("grep -qw ramdac_tiles_init /proc/kallsyms");

	return has_tiles && tracing_works();
}

static bool tiles_were_drawn(bool expected)
{
	bool drawn = strstr(tracing_take(), "ramdac_text:");

	return !can_see_tiles() || drawn == expected ||
	       complain("tiles were%s drawn", drawn ? "" : " not");
}

static void settle(void)
{
	long before;

	do {
		before = card_stat("vram_bytes");
		usleep(SETTLE_US);
	} while (card_stat("vram_bytes") != before);
}

static void redraw(void)
{
	vt_switch_away_and_back();
	settle();
	tracing_take();
}

/* Run @draw with tiles, and again without. While /dev/fb0 is open, a redraw ends them. */
static bool tiles_equal_pixels(void (*draw)(unsigned int seed), unsigned int seed)
{
	struct picture pictures[2];
	bool right = true;
	int fd = -1;

	for (int pixels = 0; pixels < 2; pixels++) {
		if (pixels)
			fd = open("/dev/fb0", O_RDONLY);
		redraw();
		draw(seed);
		settle();
		pictures[pixels] = card_frame();
		right &= tiles_were_drawn(!pixels);
	}
	MUST(!close(fd));

	right &= picture_matches(&pictures[0], &pictures[1], true);
	free(pictures[0].rgb);
	free(pictures[1].rgb);

	return right || complain("with seed %u", seed);
}

static void send_random_sequence(unsigned int *dice)
{
	/* Insert and delete lines and characters; erase characters, the line and the screen */
	static const char edits[] = "LM@PXKKJ";
	int a = 1 + below(dice, 30), b = 1 + below(dice, 80);
	char text[128] = "";

	switch (below(dice, 12)) {
	case 0:
		sprintf(text, "\033[%d;%dH", a, b);
		break;
	case 1:
		sprintf(text, "\033[%d;3%d;4%dm", below(dice, 8), a % 8, b % 8);
		break;
	case 2:
		sprintf(text, "\033[%d%c", one_in(dice, 3) ? a : a % 3, edits[b % strlen(edits)]);
		break;
	case 3:
		sprintf(text, one_in(dice, 2) ? "\033[r\033[99H" : "\033[%d;%dr", a, a + b % 20);
		break;
	case 4:
		vt_send("\033M\033M");
		break;
	case 5:
		usleep(a * 1000);
		break;
	default:
		for (int i = 0; i < b; i++)
			text[i] = (char)(one_in(dice, 5) ? ' ' : '!' + below(dice, 94));
		sprintf(text + b, a % 4 ? "\r\n" : " ");
	}
	vt_send(text);
}

static void random_text(unsigned int seed)
{
	vt_send("\033[H\033[2J");
	for (int i = 0; i < 150; i++)
		send_random_sequence(&seed);

	/* Glyph 0x1a5, if there is one, by the Unicode range that addresses the font directly */
	vt_send("\xef\x86\xa5\033[r\033[0m");
}

static void set_depth(int depth)
{
	int fd = open("/dev/fb0", O_RDWR);
	struct fb_var_screeninfo var;

	MUST(!ioctl(fd, FBIOGET_VSCREENINFO, &var));
	var.bits_per_pixel = depth;
	var.activate = FB_ACTIVATE_ALL;
	MUST(!ioctl(fd, FBIOPUT_VSCREENINFO, &var));
	close(fd);
}

CARD_TEST(tiles, random_text_is_exact_at_every_depth)
{
	for (int depth = 4; depth <= 32; depth *= 2) {
		set_depth(depth);
		EXPECT_TRUE(tiles_equal_pixels(random_text, depth));
	}
}

/* These fonts are noise, so even their space has pixels. */
CARD_TEST(tiles, random_text_is_exact_in_odd_fonts)
{
	static const int fonts[][3] = { { 7, 13, 256 }, { 12, 22, 512 }, { 9, 16, 512 },
					{ 32, 32, 256 }, { 4, 6, 256 } };

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		struct console_font_op op = {
			KD_FONT_OP_SET, 0, fonts[i][0], fonts[i][1], fonts[i][2],
			bytes_random(i)
		};

		ASSERT_EQ(0, ioctl(vt.fd, KDFONTOP, &op));
		EXPECT_TRUE(tiles_equal_pixels(random_text, i));
	}
}

CARD_TEST(tiles, scroll_is_seen_and_keystroke_draws_one_cell)
{
	const char *trace;

	if (!can_see_tiles())
		SKIP(return, "this kernel lacks tracing or tiles");

	redraw();
	vt_put(41, 20, 15, 0, "M");
	settle();
	vt_send("\033[H\033[3M");
	settle();

	trace = tracing_take();
	EXPECT_NE(NULL, strstr(trace, " 1x1+41+20 scroll=0\n"));
	EXPECT_NE(NULL, strstr(trace, " scroll=3\n"));
}

static void flood(void)
{
	for (int i = 0; i < 100; i++)
		dprintf(vt.fd, "\033[3%dmline %d of a long text\r\n", 1 + i % 7, i);
	vt_send("\033[0m");
}

/* No update has had the time to run between the last line and the access. */
CARD_TEST(tiles, fb0_has_the_latest_text)
{
	size_t size = WIDTH * HEIGHT * vt_depth() / 8;
	uint8_t *at_once = malloc(size), *later = malloc(size);

	for (int mapped = 0; mapped < 2; mapped++) {
		int fd;

		redraw();
		flood();
		fd = open("/dev/fb0", O_RDONLY);
		if (mapped) {
			uint8_t *bytes = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0);

			memcpy(at_once, bytes, size);
			munmap(bytes, size);
		} else {
			ASSERT_EQ(size, pread(fd, at_once, size, 0));
		}
		EXPECT_TRUE(tiles_were_drawn(true));

		redraw();
		ASSERT_EQ(size, pread(fd, later, size, 0));
		EXPECT_EQ(0, memcmp(at_once, later, size));
		close(fd);
	}
}

CARD_TEST(tiles, open_fb0_gets_new_text_at_once)
{
	size_t size = WIDTH * HEIGHT * vt_depth() / 8;
	uint8_t *bytes, *at_once = malloc(size);
	int fd;

	redraw();
	fd = open("/dev/fb0", O_RDONLY);
	bytes = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0);
	ASSERT_NE(MAP_FAILED, bytes);
	flood();
	memcpy(at_once, bytes, size);
	redraw();
	EXPECT_EQ(0, memcmp(at_once, bytes, size));
	munmap(bytes, size);
	close(fd);
}

CARD_TEST(tiles, picture_and_colour_map_of_a_program_stay_around_new_text)
{
	size_t size = WIDTH * HEIGHT * vt_depth() / 8;
	struct lut *palette = lut_random(1);
	uint8_t *bytes = malloc(size);
	uint16_t map[3][16];
	struct fb_cmap cmap = { 0, 16, map[0], map[1], map[2] };
	int fd;

	redraw();
	for (int i = 0; i < 16 * 3; i++)
		map[i % 3][i / 3] = palette->rgb[i / 3][i % 3];
	memset(bytes, vt_depth() == 4 ? 0x55 : 5, size);
	memset(&vt.pixels, 5, sizeof(vt.pixels));
	vt.palette = *palette;
	fd = open("/dev/fb0", O_RDWR);
	ASSERT_EQ(size, write(fd, bytes, size));
	ASSERT_EQ(0, ioctl(fd, FBIOPUTCMAP, &cmap));
	close(fd);

	for (int row = 2; row < 14; row++)
		vt_put(3, row, row, 1, "A prompt after the program has ended");
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));

	/* Once the text has covered the picture, tiles return, and the colours still stay. */
	vt_clear();
	settle();
	tracing_take();
	vt_put(3, 3, 14, 1, "Text");
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_TRUE(tiles_were_drawn(true));
}

CARD_TEST(tiles, rotation_works_after_them_and_they_after_it)
{
	static struct indices turned;
	struct picture picture;

	redraw();
	ASSERT_TRUE(write_file(FBCON "rotate_all", "2"));
	for (int i = 0; i < 2; i++) {
		settle();
		vt_put(5, 20 + i, 14, 4, "Upside down");
		for (int y = 0; y < HEIGHT; y++)
			for (int x = 0; x < WIDTH; x++)
				turned.at[y][x] = vt.pixels.at[HEIGHT - 1 - y][WIDTH - 1 - x];
		picture = picture_of(variant->chip, &turned, &vt.palette, ALL, NULL);
		EXPECT_TRUE(card_comes_to_show(picture));
		redraw();
	}

	for (int angle = 1; angle < 4; angle += 2) {
		ASSERT_TRUE(write_file(FBCON "rotate_all", angle == 1 ? "1" : "3"));
		redraw();
		flood();
		settle();
		EXPECT_TRUE(tiles_were_drawn(false));
	}

	ASSERT_TRUE(write_file(FBCON "rotate_all", "0"));
	EXPECT_TRUE(tiles_equal_pixels(random_text, 1));
}

static void cursor_on_text(unsigned int shape)
{
	dprintf(vt.fd, "\033[?25h\033[?%uc\033[H\033[%u;%uH", shape, shape * 4, shape * 9);
}

CARD_TEST(tiles, cursor_has_each_of_its_shapes)
{
	ASSERT_TRUE(write_file(FBCON "cursor_blink", "0"));
	for (int shape = 2; shape <= 6; shape++)
		EXPECT_TRUE(tiles_equal_pixels(cursor_on_text, shape));
	vt_send("\033[?0c");
	ASSERT_TRUE(write_file(FBCON "cursor_blink", "1"));
}

static int cursor_changes(void)
{
	struct picture without = vt_picture(&chip_hd153109fs, ALL, NULL);
	const int at = (21 * 16 - 1) * WIDTH;
	int changes = 0;
	bool lit = true;

	for (int i = 0; i < 4 * 8; i++) {
		struct picture seen = card_frame();
		bool now = memcmp(seen.rgb[at], without.rgb[at], 3);

		changes += now != lit;
		lit = now;
		free(seen.rgb);
		usleep(BLINK_US / 4);
	}
	free(without.rgb);

	return changes;
}

CARD_TEST(tiles, cursor_blinks_unless_told_not_to)
{
	redraw();
	vt_send("\033[21;1H\033[?25h");
	EXPECT_GE(cursor_changes(), 6);
	EXPECT_TRUE(tiles_were_drawn(true));

	ASSERT_TRUE(write_file(FBCON "cursor_blink", "0"));
	usleep(4 * BLINK_US);
	EXPECT_EQ(0, cursor_changes());
	ASSERT_TRUE(write_file(FBCON "cursor_blink", "1"));
}

TEST_HARNESS_MAIN

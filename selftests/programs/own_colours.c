// SPDX-License-Identifier: GPL-2.0-only
/*
 * Debian's programs that send RGB with few colours. The variant must match the guest's card.
 */

#include <endian.h>

#include "../lib/test.h"
#include "../vga/lib/vga.h"

#define WAD		"/usr/share/games/doom/freedoom1.wad"
#define PALETTES	14
#define GAME_S		200
/* A picture with fewer colours could come from any palette. */
#define MANY_COLORS	64

FIXTURE_VARIANT(own_colours) {
	const char *module;
};

FIXTURE(own_colours) {};
FIXTURE_VARIANT_ADD(own_colours, vga) { "ramdac-vga" };
FIXTURE_VARIANT_ADD(own_colours, cirrus) { "ramdac-svga" };

FIXTURE_SETUP(own_colours)
{
	vga_watch();
	MUST(!run("modprobe %s && udevadm settle", variant->module));
}

FIXTURE_TEARDOWN(own_colours)
{
	EXPECT_TRUE(log_is_clean());
}

/* Which of the DAC's colours a picture has */
static uint8_t has_color[64][64][64];

static int take_picture(const char *path)
{
	struct picture seen;
	int count = 0;

	vga_screendump(path);
	seen = picture_read(path);
	memset(has_color, 0, sizeof(has_color));
	for (int i = 0; i < seen.width * seen.height; i++) {
		const uint8_t *rgb = seen.rgb[i];
		uint8_t *mark = &has_color[rgb[0] / 4][rgb[1] / 4][rgb[2] / 4];

		count += !*mark;
		*mark = 1;
	}
	free(seen.rgb);

	return count;
}

static const uint8_t *read_palettes(void)
{
	const char *wad = read_file(WAD, NULL);
	const struct lump {
		uint32_t offset, size;
		char name[8];
	} *lump = (const void *)(wad + le32toh(((const uint32_t *)wad)[2]));

	while (strncmp(lump->name, "PLAYPAL", sizeof(lump->name)) != 0)
		lump++;

	return (const uint8_t *)wad + le32toh(lump->offset);
}

/* Doom's lowest gamma adds 1 to the darker half, and Chocolate Doom then keeps 6 bits. */
static int dac_code(int value)
{
	return (((value + (value < 128)) & ~3) * 63 + 127) / 255;
}

/* Return which palette has all @count colours of the picture, or -1. */
static int find_palette(const uint8_t *palettes, int count)
{
	for (int number = 0; number < PALETTES; number++) {
		int found = 0;

		for (int i = 0; i < 256; i++, palettes += 3) {
			uint8_t *mark = &has_color[dac_code(palettes[0])][dac_code(palettes[1])]
						  [dac_code(palettes[2])];

			found += *mark && *mark != number + 2;
			*mark = *mark ? number + 2 : 0;
		}
		if (found == count)
			return number;
	}

	return -1;
}

/* In the demo, the player picks things up and is hurt, and each makes the palette flash. */
CARD_TEST(own_colours, doom_shows_only_its_palette_also_in_a_flash)
{
	const uint8_t *palettes = read_palettes();
	double deadline = now_s() + GAME_S;
	bool seen[2] = {};
	struct process doom;
	char path[2][96];

	ASSERT_EQ(0, run("cp examples/chocolate-doom.cfg /tmp/doom.cfg"));
	doom = process_start("env SDL_VIDEODRIVER=kmsdrm /usr/games/chocolate-doom %s %s",
			     "-iwad " WAD " -extraconfig /tmp/doom.cfg",
			     "-nosound -timedemo demo1 >/tmp/log 2>&1");

	sprintf(path[0], "build/selftests/doom-%s.ppm", variant->module);
	while (!(seen[0] && seen[1]) && now_s() < deadline) {
		int count = take_picture(path[0]), number = find_palette(palettes, count);

		if (count >= MANY_COLORS && number >= 0 && !seen[number > 0]) {
			printf("# %d colours, all from palette %d\n", count, number);
			seen[number > 0] = true;
			sprintf(path[1], "build/selftests/doom-%s-%s.ppm", variant->module,
				number ? "flash" : "plain");
			ASSERT_EQ(0, rename(path[0], path[1]));
		}
		usleep(100000);
	}

	process_kill(&doom);
	EXPECT_TRUE(seen[0] && seen[1])
		TH_LOG("%d: %s", run("tail -n 20 /tmp/log"), run_output);
}

static bool is_flat(int left, int top, uint32_t color)
{
	struct picture seen = vga_screen();
	int wrong = 0;

	for (int i = 0; i < 16 * 16 * 3; i++)
		wrong += seen.rgb[(top + i / 3 / 16) * seen.width + left + i / 3 % 16][i % 3] / 4 !=
			 ((color >> (16 - i % 3 * 8) & 0xff) * 63 + 127) / 255;
	free(seen.rgb);

	return !wrong;
}

CARD_TEST(own_colours, xterm_under_twm_has_no_dither)
{
	struct process xorg = process_start("Xorg :7 vt2 -noreset -displayfd 1 2>/tmp/xorg.txt");
	double deadline = now_s() + GAME_S;
	struct process twm, xterm;
	char text[96];

	ASSERT_NE(NULL, fgets(text, sizeof(text), xorg.output));
	setenv("DISPLAY", ":7", 1);
	setenv("LC_ALL", "C", 1);
	ASSERT_EQ(0, run("xsetroot -solid '#406080'"));
	twm = process_start("twm");
	ASSERT_EQ(0, run("sleep 10"));
	xterm = process_start("xterm -geometry 60x16+40+40 -bg '#f5deb3' -fg '#802010' -e %s",
			      "sh -c 'ls /; sleep 1000'");

	while (!(is_flat(300, 220, 0xf5deb3) && is_flat(560, 420, 0x406080)) && now_s() < deadline)
		sleep(1);
	EXPECT_LT(now_s(), deadline);
	sleep(2);
	sprintf(text, "build/selftests/xterm-%s.ppm", variant->module);
	EXPECT_GT(take_picture(text), 3);
	EXPECT_TRUE(is_flat(300, 220, 0xf5deb3));

	process_kill(&xterm);
	process_kill(&twm);
	process_kill(&xorg);
}

TEST_HARNESS_MAIN

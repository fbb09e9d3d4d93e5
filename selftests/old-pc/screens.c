// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: screens dosbox|bochs TEST...
 *
 * The guest's half of machines/old_pc.py. It shows pictures on ramdac-vga, and prints what the
 * host must find in the screenshots, as lines of "TEST SHOTS WIDTH HEIGHT CRC...": each of the
 * next SHOTS screenshots has one of the CRCs, and each CRC occurs.
 */

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../lib/card.h"
#include "../lib/scribble.h"
#include "../lib/vt.h"
#include "lib/dosbox.h"

#define CHIP		(&chip_hd153109cp)
#define ALL		0xff
/* Enough for the console to show a whole new screen, or for Bochs to save a frame */
#define SETTLE_US	500000
#define ANIMATION_SHOTS	60

struct test {
	const char *name;
	void (*run)(void);
	/* For a DRM client, the height of its mode */
	int lines;
};

static const struct test *test;
static bool in_dosbox;
static struct kms *kms;
static const struct drm_mode_modeinfo *mode = &vga_mode;

/* This frees @picture. */
static uint32_t crc_of_top_left(struct picture picture)
{
	uint32_t crc;

	for (int y = 0; y < mode->vdisplay; y++)
		memmove(picture.rgb + y * mode->hdisplay, picture.rgb + y * picture.width,
			mode->hdisplay * sizeof(picture.rgb[0]));
	picture.width = mode->hdisplay;
	picture.height = mode->vdisplay;
	crc = picture_crc(&picture);
	free(picture.rgb);

	return crc;
}

static void take_shots(int shots, const uint32_t *crcs, int count)
{
	for (int i = 0; i < shots; i++) {
		if (in_dosbox)
			dosbox_screenshot();
		else
			usleep(SETTLE_US);
	}

	printf("%s %d %d %d", test->name, shots, mode->hdisplay, mode->vdisplay);
	for (int i = 0; i < count; i++)
		printf(" %08x", crcs[i]);
	printf("\n");
}

static bool shows(struct picture wanted)
{
	take_shots(1, (uint32_t[]) { crc_of_top_left(wanted) }, 1);

	return true;
}

static void console_shows(int mask, const struct lut *ramp)
{
	usleep(SETTLE_US);
	shows(vt_picture(CHIP, mask, ramp));
}

static void console(void)
{
	console_shows(ALL, NULL);
	vt_put(41, 20, 13, 4, "M");
	MUST(!vt_setvtrgb());
	console_shows(ALL, NULL);
}

/* The driver leaves the table alone for a mask, if the card's register works. */
static void console_mask(void)
{
	struct lut *ramp = lut_gamma(2.2, 1, 0.6);

	MUST(log_take("pixel mask in hardware, vblanks from the retrace bit"));
	kms_leave(NULL, 0x0d);
	console_shows(0x0d, NULL);
	kms_leave(ramp, 0x06);
	console_shows(0x06, ramp);
	kms_leave(lut_gamma(1, 1, 1), ALL);
	console_shows(ALL, NULL);
}

static void add_row(int number)
{
	size_t row = sizeof(vt.pixels.at[0]) * vt.font_height;
	char text[64];

	vt_send("\033[30;1H\n");
	memmove(&vt.pixels, (char *)&vt.pixels + row, sizeof(vt.pixels) - row);
	memset(vt.pixels.at[HEIGHT - vt.font_height], 0, row);
	sprintf(text, "Row %d goes round the ring", number);
	vt_put(number % 50, 29, 1 + number % 15, number % 3, text);
}

/* Memory holds 51 rows and 3 lines, so the second round wraps within other rows. */
static void console_ring(void)
{
	for (int i = 0; i < 110; i++) {
		add_row(i);
		usleep(SETTLE_US / 10);
		if (i % 6 == 0)
			console_shows(ALL, NULL);
	}
}

static void console_flood(void)
{
	for (int i = 0; i < 100; i++)
		add_row(i);
	console_shows(ALL, NULL);
}

static uint32_t format(void)
{
	return mode->hdisplay == 320 ? DRM_FORMAT_C8 : DRM_FORMAT_C4;
}

static struct indices *noise(unsigned int seed)
{
	return indices_random(seed, format() == DRM_FORMAT_C8 ? 256 : 16);
}

static void mask(void)
{
	struct buffer buffer = kms_indexed_buffer(kms, format(), noise(1));

	MUST(!kms_set_mode(kms, &buffer, mode) && !kms_set_gamma(kms, lut_random(2)));
	for (int i = 0; i < 2; i++) {
		MUST(!kms_set(kms, "pixel_mask", i ? ALL : 0xad));
		shows(picture_of(CHIP, noise(1), lut_random(2), i ? ALL : 0xad, NULL));
	}
}

/* Memory holds 819 lines. */
static void drawing(void)
{
	MUST(scribble(&(struct scribble) { kms, CHIP, mode, format(), 900, shows }, test->lines));
}

static pid_t start_child(void)
{
	pid_t child = fork();

	MUST(child >= 0);
	return child;
}

static void stop_child(pid_t child)
{
	MUST(!waitpid(child, NULL, WNOHANG));
	MUST(!kill(child, SIGKILL) && waitpid(child, NULL, 0) == child);
}

/*
 * Show three scenes in turn, as fast as the driver allows. No frame may mix two of them. A load
 * of the table that overran blanking, or a flip in another frame than its table, would do so.
 */
static void animate(bool new_pictures, bool new_palettes)
{
	struct setting scenes[3][3] = {};
	struct buffer buffer;
	uint32_t crcs[3];
	pid_t child;

	for (int i = 0; i < 3; i++) {
		struct indices *indices = noise(1 + i * new_pictures);
		struct lut *palette = lut_random(4 + i * new_palettes);

		if (!i || new_pictures)
			buffer = kms_indexed_buffer(kms, format(), indices);
		scenes[i][0] = (struct setting) {
			kms->crtc, "GAMMA_LUT", kms_lut_blob(kms, palette, 256)
		};
		scenes[i][1] = (struct setting) { kms->planes[0], "FB_ID", buffer.fb };
		crcs[i] = crc_of_top_left(picture_of(CHIP, indices, palette, ALL, NULL));
	}
	MUST(!kms_set_mode(kms, &buffer, mode) && !kms_commit(kms, 0, scenes[2]));

	child = start_child();
	for (int i = 0; !child; i++)
		MUST(!kms_commit(kms, 0, scenes[i % 3]));
	usleep(SETTLE_US);
	take_shots(ANIMATION_SHOTS, crcs, 3);
	stop_child(child);
}

static void flips(void)
{
	animate(true, false);
}

static void palettes(void)
{
	animate(false, true);
}

static void flips_with_palettes(void)
{
	animate(true, true);
}

static void flips_with_palettes_under_load(void)
{
	pid_t child = start_child();

	while (!child)
		getppid();
	animate(true, true);
	stop_child(child);
}

#define CONSOLE(run)		{ #run, run }
#define CLIENT(run, lines)	{ #run "_" #lines, run, lines }

/* Flips need two pages, which 640x480 lacks. */
static const struct test tests[] = {
	CONSOLE(console_mask), CONSOLE(console), CONSOLE(console_ring), CONSOLE(console_flood),
	CLIENT(mask, 240), CLIENT(mask, 200),
	CLIENT(drawing, 480), CLIENT(drawing, 400), CLIENT(drawing, 350), CLIENT(drawing, 240),
	CLIENT(drawing, 200),
	CLIENT(flips, 400), CLIENT(flips, 350), CLIENT(flips, 240), CLIENT(flips, 200),
	CLIENT(palettes, 480), CLIENT(palettes, 240), CLIENT(palettes, 200),
	CLIENT(flips_with_palettes, 350), CLIENT(flips_with_palettes, 240),
	CLIENT(flips_with_palettes, 200), CLIENT(flips_with_palettes_under_load, 200),
};

static void run_test(void)
{
	vt_start();
	if (test->lines) {
		kms = kms_open();
		for (mode = kms->modes; mode->vdisplay != test->lines; mode++)
			MUST(mode < kms->modes + kms->num_modes);
	}

	test->run();
	mode = &vga_mode;
	kms_close_all();
	close(vt.fd);
}

int main(int argc, char **argv)
{
	MUST(argc >= 2 && !module_load("ramdac-vga", ""));
	in_dosbox = !strcmp(argv[1], "dosbox");
	setlinebuf(stdout);

	for (test = tests; test < tests + ARRAY_SIZE(tests); test++) {
		bool wanted = argc == 2;

		for (int i = 2; i < argc; i++)
			wanted |= !strcmp(argv[i], test->name);
		if (wanted)
			run_test();
	}

	return 0;
}

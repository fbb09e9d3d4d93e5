// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: vga EMULATOR [TEST...]
 *
 * Pictures on ramdac-vga, for machines/old_pc.py to judge
 */

#include <unistd.h>

#include "../lib/card.h"
#include "../lib/scribble.h"
#include "../lib/vt.h"
#include "lib/shots.h"

struct test {
	const char *name;
	void (*run)(void);
	/* For a DRM client, the height of its mode */
	int lines;
};

static void console(void)
{
	shots_console(ALL, NULL);
	vt_put(41, 20, 13, 4, "M");
	MUST(!vt_setvtrgb());
	shots_console(ALL, NULL);
}

/* The driver leaves the table alone for a mask, if the card's register works. */
static void console_mask(void)
{
	struct lut *ramp = lut_gamma(2.2, 1, 0.6);

	MUST(log_take("pixel mask in hardware, vblanks from the retrace bit"));
	kms_leave(NULL, 0x0d);
	shots_console(0x0d, NULL);
	kms_leave(ramp, 0x06);
	shots_console(0x06, ramp);
	kms_leave(lut_gamma(1, 1, 1), ALL);
	shots_console(ALL, NULL);
}

/* Memory holds 51 rows and 3 lines, so the second round wraps within other rows. */
static void console_ring(void)
{
	for (int i = 0; i < 110; i++) {
		shots_add_row(i);
		usleep(SETTLE_US / 10);
		if (i % 6 == 0)
			shots_console(ALL, NULL);
	}
}

static void console_flood(void)
{
	for (int i = 0; i < 100; i++)
		shots_add_row(i);
	shots_console(ALL, NULL);
}

static uint32_t format(void)
{
	return shots.mode.hdisplay == 320 ? DRM_FORMAT_C8 : DRM_FORMAT_C4;
}

static void mask(void)
{
	const struct indices *noise = indices_random(1, 256);
	struct buffer buffer = kms_indexed_buffer(shots.kms, DRM_FORMAT_C8, noise);

	MUST(!kms_set_mode(shots.kms, &buffer, &shots.mode));
	MUST(!kms_set_gamma(shots.kms, lut_random(2)));
	for (int i = 0; i < 2; i++) {
		MUST(!kms_set(shots.kms, "pixel_mask", i ? ALL : 0xad));
		shots_show(picture_of(shots.chip, noise, lut_random(2), i ? ALL : 0xad, NULL));
	}
}

/* Memory holds 819 lines. */
static void drawing(void)
{
	const struct scribble job = {
		shots.kms, shots.chip, &shots.mode, format(), 900, shots_show
	};

	MUST(scribble(&job, shots.mode.vdisplay));
}

static void flips(void)
{
	shots_animate(format(), true, false, false);
}

static void palettes(void)
{
	shots_animate(format(), false, true, false);
}

static void flips_with_palettes(void)
{
	shots_animate(format(), true, true, false);
}

static void flips_with_palettes_under_load(void)
{
	shots_animate(format(), true, true, true);
}

static void rgb_flips(void)
{
	shots_animate(DRM_FORMAT_XRGB8888, true, true, false);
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
	CLIENT(rgb_flips, 200),
};

static void run_test(const struct test *test)
{
	shots.test = test->name;
	shots.mode = vga_mode;
	vt_start();
	if (test->lines)
		shots.kms = kms_open();
	for (uint32_t i = 0; test->lines && i < shots.kms->num_modes; i++)
		if (shots.kms->modes[i].vdisplay == test->lines)
			shots.mode = shots.kms->modes[i];

	test->run();
	kms_close_all();
	close(vt.fd);
}

int main(int argc, char **argv)
{
	MUST(argc >= 2 && !module_load("ramdac-vga", ""));
	shots.emulator = argv[1];
	shots.chip = &chip_hd153109cp;

	for (size_t i = 0; i < ARRAY_SIZE(tests); i++)
		if (shots_wanted(tests[i].name, argv + 2))
			run_test(&tests[i]);

	return 0;
}

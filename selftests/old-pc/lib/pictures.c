// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <unistd.h>

#include <linux/fb.h>

#include "../../lib/scribble.h"
#include "../../lib/vt.h"
#include "../../vga/lib/vga.h"
#include "pictures.h"

#define RATE_FRAMES	15

const struct card *card;

static bool is_qemu(void)
{
	return strchr(shots.emulator, '/');
}

static void set_console(int depth)
{
	MUST(card->family == UNKNOWN_SVGA || !vt_set_timing(&shots.mode, depth, FB_ACTIVATE_ALL));
	vt_start();
	vt_put(shots.mode.hdisplay / 8 - 8, shots.mode.vdisplay / 16 - 1, 14, 1, "The end");
	usleep(SETTLE_US);
}

static int compare_doubles(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
		(*(const double *)a < *(const double *)b);
}

/* From the median time between two vertical syncs */
static double measure_hz(void)
{
	double last = 0, periods[RATE_FRAMES + 1];

	MUST(!ioperm(STATUS, 1, 1));
	for (int i = 0; i <= RATE_FRAMES; i++) {
		while (inb(STATUS) & 8)
			;
		while (!(inb(STATUS) & 8))
			;
		periods[i] = now_s() - last;
		last += periods[i];
	}
	qsort(periods + 1, RATE_FRAMES, sizeof(periods[0]), compare_doubles);

	return 1 / periods[1 + RATE_FRAMES / 2];
}

/* The rate at which the emulator should give vertical syncs, or 0 if it has no meaningful one */
static double expected_hz(int bpp)
{
	const struct drm_mode_modeinfo *mode = &shots.mode;
	double hz = 1000.0 * mode->clock / mode->htotal / mode->vtotal;
	bool interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE;

	/* QEMU ignores the clock. Bochs does not know that a GD5430 takes three for 24 bits. */
	if (is_qemu() || (bpp == 24 && card->bus_bytes == 4))
		return 0;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		hz /= 2;
	if (!strcmp(shots.emulator, "bochs"))
		return interlaced ? 2 * hz : hz;

	/* DOSBox-X joins two fields to one frame, which on an S3 is a line short. */
	if (card->family == S3 && interlaced)
		hz *= mode->vtotal / (mode->vtotal - 1.0);

	/* It halves an S3's clock for pairs of pixels, but still counts them singly. */
	return card->family == S3 && mode->clock > 80400 ? hz / 2 : hz;
}

void check_signal(int bpp)
{
	const struct drm_mode_modeinfo *mode = &shots.mode;
	double hz, expected = expected_hz(bpp);

	/* QEMU's card cannot take pixels or lines in pairs, and the driver knows that. */
	if (card->family && !(is_qemu() && (mode->clock > 85500 || mode->vtotal > 1023)))
		shots_verdict(rules_hold(card->family, mode, bpp, card->bus_bytes), "registers");
	if (!expected)
		return;

	hz = measure_hz();
	printf("# %s, %d bits: %.2f Hz for %.2f\n", shots.test, bpp, hz, expected);
	shots_verdict(fabs(hz / expected - 1) < 0.005, "rate");
}

/* The greatest depth of the card in this mode, up to @limit */
static int deepest(int limit)
{
	/* A Cirrus has no clock that slow for direct colour. */
	if ((shots.mode.flags & DRM_MODE_FLAG_DBLSCAN) ||
	    (card->family == CIRRUS && shots.mode.clock < 12500))
		return 8;

	while (limit > 8 && !card_has_depth(card, &shots.mode, limit))
		limit -= 8;

	return limit;
}

static struct picture direct_picture(int bpp, const struct indices *indices,
				     const struct lut *colors, const struct lut *ramp)
{
	const struct chip red = { .bits = bpp > 16 ? 8 : 5 }, green = { .bits = card->green };
	struct picture other, picture = picture_of(&red, indices, colors, ALL, ramp);

	shots.direct_bits = bpp > 16 ? 888 : 505 + 10 * card->green;
	if (bpp > 16)
		return picture;

	other = picture_of(&green, indices, colors, ALL, ramp);
	for (int i = 0; i < picture.width * picture.height; i++)
		picture.rgb[i][1] = other.rgb[i][1];
	free(other.rgb);

	return picture;
}

/* Noise in @format, which has these @bits for blue, green and red. Returns its colours. */
static struct lut *put_noise(const struct kms *kms, const struct indices *noise, uint32_t format,
			     const int *bits)
{
	struct buffer buffer = kms_buffer(kms, format, picture_width, picture_height);
	struct lut *colors = lut_random(3);
	uint32_t pixels[256] = {};

	for (int i = 0; i < 256 * 3; i++) {
		uint16_t *value = &colors->rgb[i / 3][i % 3];
		int width = bits[i % 3], code = *value >> (16 - width);

		pixels[i / 3] = pixels[i / 3] << width | code;
		*value = code * 65535 / ((1 << width) - 1);
	}
	for (int y = 0; y < picture_height; y++)
		for (int x = 0; x < picture_width; x++)
			buffer_put(&buffer, x, y, pixels[noise->at[y][x]]);
	MUST(!kms_set(kms, "GAMMA_LUT", 0) && !kms_set_mode(kms, &buffer, &shots.mode));

	return colors;
}

static struct kms *open_with_indices(const struct indices *noise)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, noise);

	MUST(!kms_set_mode(kms, &buffer, &shots.mode) && !kms_set_gamma(kms, lut_random(2)));

	return kms;
}

void show_depths(void)
{
	struct indices *noise = indices_random(1, 256);
	struct kms *kms = open_with_indices(noise);
	const struct lut *colors;

	shots_show(picture_of(shots.chip, noise, lut_random(2), ALL, NULL));
	check_signal(8);
	if (deepest(16) == 16) {
		colors = put_noise(kms, noise, card->green == 6 ? DRM_FORMAT_RGB565 :
				   DRM_FORMAT_XRGB1555, (int[]) { 5, card->green, 5 });
		shots_show(direct_picture(16, noise, colors, NULL));
		check_signal(16);
	}
	if (deepest(32) > 16) {
		colors = put_noise(kms, noise, DRM_FORMAT_XRGB8888, (int[]) { 8, 8, 8 });
		shots_show(direct_picture(24, noise, colors, NULL));
		check_signal(deepest(32));
	}
	kms_close(kms);
	free(noise);
}

void show_console(void)
{
	struct lut *ramp = lut_gamma(2.2, 1, 0.6);

	set_console(8);
	shots_console(ALL, NULL);
	check_signal(8);
	MUST(!vt_setvtrgb());
	kms_leave(ramp, 0x0d);
	shots_console(0x0d, ramp);
	kms_leave(lut_gamma(1, 1, 1), ALL);
	vt_start();
}

void show_rgb_consoles(void)
{
	for (int depth = 24; depth <= 32; depth += 8) {
		set_console(depth);
		usleep(2 * SETTLE_US);
		shots_show(direct_picture(deepest(32), &vt.pixels, &vt.palette, NULL));
	}
	set_console(8);
}

void show_palette(void)
{
	struct indices *noise = indices_random(1, 256);
	struct kms *kms = open_with_indices(noise);

	shots_show(picture_of(shots.chip, noise, lut_random(2), ALL, NULL));
	MUST(!kms_set(kms, "pixel_mask", 0xad));
	shots_show(picture_of(shots.chip, noise, lut_random(2), 0xad, NULL));
	MUST(!kms_set(kms, "pixel_mask", ALL));
	kms_close(kms);
	free(noise);
}

void show_ramp_in_direct_colour(void)
{
	struct indices *noise = indices_random(1, 256);
	struct lut *ramp = lut_gamma(2.2, 1, 0.6);
	struct kms *kms = kms_open();
	struct lut *colors = put_noise(kms, noise, DRM_FORMAT_XRGB8888, (int[]) { 8, 8, 8 });

	shots_show(direct_picture(deepest(32), noise, colors, NULL));
	MUST(!kms_set_gamma(kms, ramp));
	shots_show(direct_picture(deepest(32), noise, colors, ramp));
	kms_close(kms);
	free(noise);
}

void show_scrolling(void)
{
	int rows = card->memory_kb * 1024 / shots.mode.hdisplay / 16 + 20;

	set_console(8);
	for (int i = 1; i <= rows; i++) {
		shots_add_row(i);
		usleep(SETTLE_US / 10);
		if (i % (rows / 6) == 0)
			shots_console(ALL, NULL);
	}
}

void show_drawing(void)
{
	const struct scribble job = {
		kms_open(), shots.chip, &shots.mode, DRM_FORMAT_C8,
		card->memory_kb * 1024 / shots.mode.hdisplay + 200, shots_show
	};

	MUST(scribble(&job, 1));
	kms_close_all();
}

void show_flips(void)
{
	shots.kms = kms_open();
	shots_animate(DRM_FORMAT_C8, true, true, false);
	kms_close_all();
}

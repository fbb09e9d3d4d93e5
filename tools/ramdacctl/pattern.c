// SPDX-License-Identifier: GPL-2.0-only
/*
 * Test pictures. They are indexed, so that no card has to dither them.
 */

#include <err.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <drm_fourcc.h>

#include "ramdacctl.h"

/* Newer than Debian 12's libdrm */
#ifndef DRM_FORMAT_C4
#define DRM_FORMAT_C4	fourcc_code('C', '4', ' ', ' ')
#endif

#define BARS		8
#define GREYS		16
#define GRID_COLUMNS	16
#define GRID_ROWS	12
#define DARK_GREYS	8
/* Between two of those: one step of the DAC, but no less than the eye can tell */
#define MIN_DARK_STEP	(2 * EXPAND)

/* Equal cells, from the top left, in the order of the colours */
struct pattern {
	struct table colors;
	size_t columns;
	/* The cells fill only the middle third, and the rest is colour 0. */
	bool is_band;
	/* In place of cells, there are lines of colour 1. */
	bool is_grid;
};

/* The greys stop at white, which a DAC of 1 or 2 bits reaches in fewer than @count steps. */
static void make_greys(struct pattern *pattern, size_t count, size_t step)
{
	size_t i;

	pattern->columns = count;
	pattern->colors.count = count;
	for (i = 0; i < count * CHANNELS; i++) {
		size_t grey = i / CHANNELS * step;

		pattern->colors.rgb[i / CHANNELS][i % CHANNELS] =
			grey < UINT16_MAX ? grey : UINT16_MAX;
	}
}

/* In order of falling luminance: green changes slowest, and then red. */
static void plan_bars(struct pattern *pattern, const struct card *card)
{
	static const size_t bit[CHANNELS] = { 2, 4, 1 };
	size_t i, c;

	(void)card;
	make_greys(pattern, BARS, 0);
	for (i = 0; i < BARS; i++)
		for (c = 0; c < CHANNELS; c++)
			pattern->colors.rgb[i][c] = i & bit[c] ? 0 : UINT16_MAX;
}

static void plan_greys(struct pattern *pattern, const struct card *card)
{
	(void)card;
	make_greys(pattern, GREYS, UINT16_MAX / (GREYS - 1));
}

static void plan_black(struct pattern *pattern, const struct card *card)
{
	struct property bits;
	size_t step;

	card_get_property(card, DRM_RAMDAC_PROP_DAC_BITS, &bits);
	step = UINT16_MAX / ((1U << bits.value) - 1);
	drmModeFreeProperty(bits.info);

	make_greys(pattern, DARK_GREYS, step > MIN_DARK_STEP ? step : MIN_DARK_STEP);
	pattern->is_band = true;
}

static void plan_palette(struct pattern *pattern, const struct card *card)
{
	palette_get(card, 0, &pattern->colors);
	pattern->columns = pattern->colors.count == TABLE_SIZE ? 16 : 8;
}

static void plan_grid(struct pattern *pattern, const struct card *card)
{
	(void)card;
	make_greys(pattern, 2, UINT16_MAX);
	pattern->is_grid = true;
}

static const struct {
	const char *name;
	void (*plan)(struct pattern *pattern, const struct card *card);
} patterns[] = {
	{ "bars", plan_bars },
	{ "greys", plan_greys },
	{ "grays", plan_greys },
	{ "black", plan_black },
	{ "palette", plan_palette },
	{ "grid", plan_grid },
};

/* While it shows, GAMMA_LUT is its palette. So the ramp has to go into that. */
static void apply_ramp(struct table *colors, const struct table *ramp)
{
	size_t i, c;

	for (i = 0; i < colors->count; i++) {
		for (c = 0; c < CHANNELS; c++) {
			int below = colors->rgb[i][c] / EXPAND, rest = colors->rgb[i][c] % EXPAND;
			int low = ramp->rgb[below][c], high = ramp->rgb[below + !!rest][c];

			colors->rgb[i][c] = low + (high - low) * rest / EXPAND;
		}
	}
}

/* A line has two pixels, so that it is in both fields. The outer ones lie on the edges. */
static bool is_on_line(size_t at, size_t size, size_t cells)
{
	for (size_t line = 0; line <= cells; line++)
		if (at - line * (size - 2) / cells < 2)
			return true;

	return false;
}

/* On a 4:3 screen the cells are square and the circle is round, whatever the mode. */
static bool is_on_grid(size_t x, size_t y, size_t width, size_t height)
{
	double across = ((double)x + 0.5) / (double)width * GRID_COLUMNS - GRID_COLUMNS / 2.0;
	double down = ((double)y + 0.5) / (double)height * GRID_ROWS - GRID_ROWS / 2.0;

	return is_on_line(x, width, GRID_COLUMNS) || is_on_line(y, height, GRID_ROWS) ||
	       fabs(hypot(across, down) - (GRID_ROWS - 1) / 2.0) < GRID_ROWS / (double)height;
}

static size_t color_at(const struct pattern *pattern, size_t x, size_t y, size_t width,
		       size_t height)
{
	size_t rows = pattern->colors.count / pattern->columns;

	if (pattern->is_grid)
		return is_on_grid(x, y, width, height);
	if (pattern->is_band && y * 3 / height != 1)
		return 0;

	return y * rows / height * pattern->columns + x * pattern->columns / width;
}

static uint32_t draw(const struct card *card, const struct pattern *pattern, uint32_t width,
		     uint32_t height)
{
	uint32_t x, y, fb, bpp = pattern->colors.count > 16 ? 8 : 4;
	uint32_t handles[4] = { 0 }, pitches[4] = { 0 }, offsets[4] = { 0 };
	uint8_t *bytes = MAP_FAILED;
	uint64_t size, offset;

	if (!drmModeCreateDumbBuffer(card->fd, width, height, bpp, 0, handles, pitches, &size) &&
	    !drmModeMapDumbBuffer(card->fd, handles[0], &offset))
		bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card->fd,
			     (off_t)offset);
	if (bytes == MAP_FAILED ||
	    drmModeAddFB2(card->fd, width, height, bpp == 8 ? DRM_FORMAT_C8 : DRM_FORMAT_C4,
			  handles, pitches, offsets, &fb, 0))
		err(EXIT_FAILURE, "cannot get a buffer from %s", card->path);

	for (y = 0; y < height; y++) {
		for (x = 0; x < width; x++) {
			int shift = bpp == 4 && x % 2 == 0 ? 4 : 0;

			bytes[y * pitches[0] + x * bpp / 8] |=
				color_at(pattern, x, y, width, height) << shift;
		}
	}

	munmap(bytes, size);
	return fb;
}

/* The present mode, or on a card that shows nothing, the preferred one */
static drmModeModeInfo choose_mode(const struct card *card)
{
	drmModeCrtc *crtc = drmModeGetCrtc(card->fd, card->crtc);
	drmModeConnector *connector = drmModeGetConnector(card->fd, card->connector);
	drmModeModeInfo mode;

	if (!crtc || !connector || (!crtc->mode_valid && !connector->count_modes))
		errx(EXIT_FAILURE, "%s has no mode", card->path);

	mode = crtc->mode_valid ? crtc->mode : connector->modes[0];
	drmModeFreeConnector(connector);
	drmModeFreeCrtc(crtc);

	return mode;
}

/* Input that has ended, as /dev/null has, is no key. */
static void wait_for_enter(int seconds)
{
	struct pollfd input = { STDIN_FILENO, POLLIN, 0 };
	int timeout_ms = seconds ? seconds * 1000 : -1;
	char line[256];

	if (poll(&input, 1, timeout_ms) > 0 && read(STDIN_FILENO, line, sizeof(line)) <= 0)
		poll(NULL, 0, timeout_ms);
}

/* However this ends, the driver gives the console back as it was. */
void command_pattern(const struct options *options)
{
	const char *name = options->argc ? options->argv[0] : patterns[0].name;
	struct pattern pattern = { 0 };
	drmModeAtomicReq *request;
	drmModeModeInfo mode;
	struct table ramp;
	struct card card;
	size_t i = 0;
	uint32_t fb;

	while (strcmp(name, patterns[i].name) != 0)
		if (++i == ARRAY_SIZE(patterns))
			errx(EXIT_USAGE, "no pattern \"%s\"; there are %s", name,
			     "bars, greys, black, palette and grid");

	card_open(&card, options->device);
	patterns[i].plan(&pattern, &card);
	card_get_lut(&card, &ramp);
	apply_ramp(&pattern.colors, &ramp);

	card_take_master(&card);
	mode = choose_mode(&card);
	fb = draw(&card, &pattern, mode.hdisplay, mode.vdisplay);
	if (drmModeSetCrtc(card.fd, card.crtc, fb, 0, 0, &card.connector, 1, &mode))
		err(EXIT_FAILURE, "%s refused the picture", card.path);

	request = card_begin();
	card_add_lut(&card, request, &pattern.colors);
	card_add_named(&card, request, DRM_RAMDAC_PROP_PIXEL_MASK, DRM_RAMDAC_PIXEL_MASK_ALL);
	card_commit(&card, request);

	wait_for_enter(options->seconds);
	card_close(&card);
}

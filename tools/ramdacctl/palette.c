// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's palette: the colour map of the card's /dev/fb*, whose first 16
 * entries the virtual terminals keep for themselves
 */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>

#include "ramdacctl.h"

struct framebuffer {
	int fd;
	unsigned int number;
	uint16_t map[CHANNELS][TABLE_SIZE];
	struct fb_cmap cmap;
};

/* Escape sequences and palette files have red in bit 0, and fbcon has blue there. */
static size_t map_index(size_t color)
{
	return color < CONSOLE_COLORS ? (color & 0xa) | (color & 1) << 2 | (color & 4) >> 2 : color;
}

/* Open the console's device, and read the map that it has at a @depth, or at 0 has now. */
static void framebuffer_open(struct framebuffer *fb, const struct card *card, unsigned int depth)
{
	struct fb_var_screeninfo screen;

	fb->fd = console_open(card, &fb->number, &screen);
	fb->cmap = (struct fb_cmap) {
		.len = (depth ?: screen.bits_per_pixel) == 8 ? TABLE_SIZE : CONSOLE_COLORS,
		.red = fb->map[0], .green = fb->map[1], .blue = fb->map[2],
	};
	if (ioctl(fb->fd, FBIOGETCMAP, &fb->cmap))
		err(EXIT_FAILURE, "cannot read the colours of /dev/fb%u", fb->number);
}

void palette_get(const struct card *card, unsigned int depth, struct table *palette)
{
	struct framebuffer fb;
	size_t i, c;

	framebuffer_open(&fb, card, depth);
	close(fb.fd);

	*palette = (struct table) { .count = fb.cmap.len };
	for (i = 0; i < palette->count; i++)
		for (c = 0; c < CHANNELS; c++)
			palette->rgb[i][c] = fb.map[c][map_index(i)];
}

void palette_set(const struct card *card, unsigned int depth, const struct table *palette)
{
	struct framebuffer fb;
	size_t i, c;

	framebuffer_open(&fb, card, depth);
	terminals_set_palette(fb.fd, fb.number, palette);

	for (i = 0; i < palette->count && i < fb.cmap.len; i++)
		for (c = 0; c < CHANNELS; c++)
			fb.map[c][map_index(i)] = palette->rgb[i][c];
	if (ioctl(fb.fd, FBIOPUTCMAP, &fb.cmap))
		err(EXIT_FAILURE, "/dev/fb%u refused the colours", fb.number);
	close(fb.fd);

	if (palette->count > fb.cmap.len)
		warnx("loaded the first %u of %zu colours, which is all that this console has",
		      fb.cmap.len, palette->count);
}

void command_palette(const struct options *options)
{
	struct table palette;
	struct card card;

	file_load(options->argv[0], options, PALETTE, &palette);
	card_open(&card, options->device);
	palette_set(&card, 0, &palette);
	card_close(&card);
}

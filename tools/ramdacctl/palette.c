// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's palette: the colour map of the card's /dev/fb*, whose first 16
 * entries the virtual terminals keep for themselves
 */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>
#include <linux/kd.h>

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

/* Open the console's device, and read its map. */
static void framebuffer_open(struct framebuffer *fb, const struct card *card)
{
	struct fb_var_screeninfo screen;

	fb->fd = console_open(card, &fb->number, &screen);
	fb->cmap = (struct fb_cmap) {
		.len = screen.bits_per_pixel == 8 ? TABLE_SIZE : CONSOLE_COLORS,
		.red = fb->map[0], .green = fb->map[1], .blue = fb->map[2],
	};
	if (ioctl(fb->fd, FBIOGETCMAP, &fb->cmap))
		err(EXIT_FAILURE, "cannot read the colours of /dev/fb%u", fb->number);
}

void palette_get(const struct card *card, struct table *palette)
{
	struct framebuffer fb;
	size_t i, c;

	framebuffer_open(&fb, card);
	close(fb.fd);

	*palette = (struct table) { .count = fb.cmap.len };
	for (i = 0; i < palette->count; i++)
		for (c = 0; c < CHANNELS; c++)
			palette->rgb[i][c] = fb.map[c][map_index(i)];
}

static bool shows_terminals(const struct framebuffer *fb)
{
	struct fb_con2fbmap terminal = { .console = 1 };

	return !ioctl(fb->fd, FBIOGET_CON2FBMAP, &terminal) && terminal.framebuffer == fb->number;
}

/* Without this, the next switch of terminal would bring the old colours back. */
static void tell_terminals(const struct table *palette)
{
	/* Anyone who sits at one may do it, and root from anywhere. */
	static const char * const paths[] = { "/dev/tty", "/dev/tty0" };
	uint8_t colors[CONSOLE_COLORS][CHANNELS];
	size_t i, p;

	for (p = 0; p < ARRAY_SIZE(paths); p++) {
		int fd = open(paths[p], O_WRONLY | O_CLOEXEC | O_NOCTTY);
		bool told = fd >= 0 && !ioctl(fd, GIO_CMAP, colors);

		for (i = 0; i < sizeof(colors) && i < palette->count * CHANNELS; i++)
			colors[i / CHANNELS][i % CHANNELS] =
				palette->rgb[i / CHANNELS][i % CHANNELS] / EXPAND;
		told = told && !ioctl(fd, PIO_CMAP, colors);
		if (fd >= 0)
			close(fd);
		if (told)
			return;
	}

	errx(EXIT_FAILURE, "no permission to change the console; be root, or log in on it");
}

void palette_set(const struct card *card, const struct table *palette)
{
	struct framebuffer fb;
	size_t i, c;

	framebuffer_open(&fb, card);
	if (shows_terminals(&fb))
		tell_terminals(palette);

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
	palette_set(&card, &palette);
	card_close(&card);
}

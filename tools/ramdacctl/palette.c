// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's palette: the colour map of the card's /dev/fb*, whose first 16
 * entries the virtual terminals keep for themselves
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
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

/* Open it, and read its map. */
static void framebuffer_open(struct framebuffer *fb, const struct card *card)
{
	struct fb_var_screeninfo screen;
	struct stat status;
	glob_t found = { 0 };
	char path[96];

	if (fstat(card->fd, &status))
		err(EXIT_FAILURE, "cannot query %s", card->path);

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/graphics/fb*",
		 major(status.st_rdev), minor(status.st_rdev));
	if (glob(path, 0, NULL, &found))
		errx(EXIT_FAILURE, "%s has no console; that needs the kernel's fbdev emulation",
		     card->path);

	fb->number = strtoul(strrchr(found.gl_pathv[0], '/') + strlen("/fb"), NULL, 10);
	globfree(&found);

	snprintf(path, sizeof(path), "/dev/fb%u", fb->number);
	fb->fd = open(path, O_RDWR | O_CLOEXEC);
	if (fb->fd < 0)
		fail_to_open(path);
	if (ioctl(fb->fd, FBIOGET_VSCREENINFO, &screen))
		err(EXIT_FAILURE, "cannot query %s", path);

	fb->cmap = (struct fb_cmap) {
		.len = screen.bits_per_pixel == 8 ? TABLE_SIZE : CONSOLE_COLORS,
		.red = fb->map[0], .green = fb->map[1], .blue = fb->map[2],
	};
	if (ioctl(fb->fd, FBIOGETCMAP, &fb->cmap))
		err(EXIT_FAILURE, "cannot read the colours of %s", path);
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

void command_palette(const struct options *options)
{
	struct framebuffer fb;
	struct table palette;
	struct card card;
	size_t i, c;

	file_load(options->argv[0], options, PALETTE, &palette);
	card_open(&card, options->device);
	framebuffer_open(&fb, &card);
	card_close(&card);

	if (shows_terminals(&fb))
		tell_terminals(&palette);

	for (i = 0; i < palette.count && i < fb.cmap.len; i++)
		for (c = 0; c < CHANNELS; c++)
			fb.map[c][map_index(i)] = palette.rgb[i][c];
	if (ioctl(fb.fd, FBIOPUTCMAP, &fb.cmap))
		err(EXIT_FAILURE, "/dev/fb%u refused the colours", fb.number);
	close(fb.fd);

	if (palette.count > fb.cmap.len)
		warnx("loaded the first %u of %zu colours, which is all that this console has",
		      fb.cmap.len, palette.count);
}

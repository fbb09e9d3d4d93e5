// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving a palette to the virtual terminals on one card
 *
 * Each terminal keeps 16 colours, and loads them whenever it is shown. A palette that went only
 * to the card would be lost at the next switch.
 */

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/kd.h>
#include <linux/vt.h>

#include "ramdacctl.h"

/* The terminals that have a function key */
#define USUAL_TERMINALS	12
#define NO_PERMISSION	"no permission to change the console; be root, or log in on it"

/* This changes the kernel's default, and every terminal on every card. */
static void tell_all(const struct table *palette)
{
	/* The first works for a user on a virtual terminal, and the second for root. */
	static const char * const paths[] = { "/dev/tty", "/dev/tty0" };
	uint8_t colors[CONSOLE_COLORS][CHANNELS];

	for (size_t p = 0; p < ARRAY_SIZE(paths); p++) {
		int fd = open(paths[p], O_WRONLY | O_CLOEXEC | O_NOCTTY);
		bool told = fd >= 0 && !ioctl(fd, GIO_CMAP, colors);

		for (size_t i = 0; i < sizeof(colors) && i < palette->count * CHANNELS; i++)
			colors[i / CHANNELS][i % CHANNELS] =
				palette->rgb[i / CHANNELS][i % CHANNELS] / EXPAND;
		told = told && !ioctl(fd, PIO_CMAP, colors);
		if (fd >= 0)
			close(fd);
		if (told)
			return;
	}

	die(NO_PERMISSION);
}

/* Only an escape sequence changes one terminal alone. */
static bool tell_one(int terminal, const struct table *palette)
{
	char path[32], escapes[CONSOLE_COLORS * sizeof("\033]P0rrggbb")];
	int fd, len = 0;
	bool told;

	for (size_t i = 0; i < CONSOLE_COLORS && i < palette->count; i++)
		len += sprintf(escapes + len, "\033]P%zx%02x%02x%02x", i,
			       palette->rgb[i][0] / EXPAND, palette->rgb[i][1] / EXPAND,
			       palette->rgb[i][2] / EXPAND);

	/* A terminal that Scroll Lock has stopped would make a write wait. */
	snprintf(path, sizeof(path), "/dev/tty%d", terminal);
	fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (fd < 0)
		return false;

	told = write(fd, escapes, len) == len;
	close(fd);

	return told;
}

/* Opening a terminal allocates it, so beyond the usual ones, only those that exist are opened. */
static bool is_in_use(int terminal)
{
	char path[32];

	snprintf(path, sizeof(path), "/sys/class/vc/vcs%d", terminal);

	return terminal <= USUAL_TERMINALS || !access(path, F_OK);
}

static void tell_each(const bool *is_ours, const struct table *palette)
{
	int terminal, told = 0, missed = 0;

	for (terminal = 1; terminal <= MAX_NR_CONSOLES; terminal++) {
		if (!is_ours[terminal] || !is_in_use(terminal))
			continue;

		if (tell_one(terminal, palette))
			told++;
		else
			missed++;
	}

	if (missed && !told)
		die(NO_PERMISSION);
	if (!palette->count)
		return;

	if (missed)
		say("%d of this card's terminals cannot be written to, and keep their colours",
		    missed);
	say("the kernel has one default palette for the terminals of all cards, so %s",
	    "a terminal that is new or reset will not have these colours");
}

/* An empty @palette only proves that there is permission. */
void terminals_set_palette(const struct console *console, const struct table *palette)
{
	bool is_ours[MAX_NR_CONSOLES + 1] = { false }, any_ours = false, any_other = false;
	struct fb_con2fbmap map;

	for (map.console = 1; map.console <= MAX_NR_CONSOLES; map.console++) {
		if (ioctl(console->fd, FBIOGET_CON2FBMAP, &map) || map.framebuffer >= FB_MAX)
			continue;

		is_ours[map.console] = (int)map.framebuffer == console->number;
		any_ours |= is_ours[map.console];
		any_other |= !is_ours[map.console];
	}

	if (any_ours && any_other)
		tell_each(is_ours, palette);
	else if (any_ours)
		tell_all(palette);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's mode and depth
 */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "ramdacctl.h"

/* What a text asks for. A part that it leaves out is 0. */
struct wish {
	unsigned long width;
	unsigned long height;
	unsigned long depth;
	unsigned long hz;
	bool interlaced;
};

/* If @text begins with @mark and a positive number, take both off it. */
static void take_number(const char **text, const char *mark, unsigned long *number)
{
	size_t len = strlen(mark);
	char *end;

	if (strncasecmp(*text, mark, len) != 0 || !isdigit((unsigned char)(*text)[len]))
		return;

	*number = strtoul(*text + len, &end, 10);
	if (*number)
		*text = end;
}

static void take_interlace(const char **text, struct wish *wish)
{
	if (wish->interlaced || tolower((unsigned char)**text) != 'i')
		return;

	wish->interlaced = true;
	++*text;
}

/* WIDTHxHEIGHT[i][-DEPTH][@HZ], with the i also last as in the kernel's video=, or just DEPTH */
static struct wish parse_wish(const char *text)
{
	const char *rest = text;
	struct wish wish = { 0 };

	take_number(&rest, "", strpbrk(text, "xX") ? &wish.width : &wish.depth);
	if (wish.width) {
		take_number(&rest, "x", &wish.height);
		take_interlace(&rest, &wish);
		take_number(&rest, "-", &wish.depth);
		take_number(&rest, "@", &wish.hz);
		take_interlace(&rest, &wish);
	}

	if (*rest || !(wish.width ? wish.height : wish.depth))
		errx(EXIT_USAGE, "\"%.60s\" is not WIDTHxHEIGHT[-DEPTH][@HZ], or a DEPTH", text);
	if (wish.depth && wish.depth != 4 && wish.depth != 8 && wish.depth != 16 &&
	    wish.depth != 32)
		errx(EXIT_USAGE, "the depth can be 4, 8, 16 or 32, but not %lu", wish.depth);

	return wish;
}

static drmModeConnector *get_connector(const struct card *card)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(card->fd, card->connector);

	if (!connector)
		err(EXIT_FAILURE, "cannot read the modes of %s", card->path);

	return connector;
}

static void print_modes(FILE *out, const drmModeConnector *connector)
{
	const drmModeModeInfo *mode;

	for (mode = connector->modes; mode < connector->modes + connector->count_modes; mode++)
		fprintf(out, " %ux%u%s@%u", mode->hdisplay, mode->vdisplay,
			mode->flags & DRM_MODE_FLAG_INTERLACE ? "i" : "", mode->vrefresh);
	fputc('\n', out);
}

static void describe_modeline(struct fb_var_screeninfo *screen, const char *text)
{
	struct modeline line;
	const uint16_t *h = line.edges, *v = line.edges + 4;

	if (!modeline_read(text, &line))
		errx(EXIT_USAGE, "%s", line.error);

	screen->xres = h[0];
	screen->right_margin = h[1] - h[0];
	screen->hsync_len = h[2] - h[1];
	screen->left_margin = h[3] - h[2];
	screen->yres = v[0];
	screen->lower_margin = v[1] - v[0];
	screen->vsync_len = v[2] - v[1];
	screen->upper_margin = v[3] - v[2];
	screen->reserved[0] = DRM_RAMDAC_FB_EXACT_TIMING;
	screen->reserved[1] = line.khz;
	screen->reserved[2] = line.flags;
}

/* The driver looks the name up, since root may name a mode that the connector does not list. */
static void describe_wish(struct fb_var_screeninfo *screen, const struct wish *wish)
{
	screen->xres = MIN(wish->width, UINT16_MAX);
	screen->yres = MIN(wish->height, UINT16_MAX);
	screen->vmode = wish->interlaced ? FB_VMODE_INTERLACED : 0;
	screen->reserved[0] = DRM_RAMDAC_FB_MODE_BY_NAME;
	screen->reserved[1] = MIN(wish->hz, UINT16_MAX);
}

/* Returns 0 or an errno. @screen gets the driver's answer. */
static int try_screen(const struct card *card, struct fb_var_screeninfo *screen,
		      unsigned int activate)
{
	struct fb_var_screeninfo present;
	unsigned int number;
	int error, fd = console_open(card, &number, &present);

	screen->activate = activate;
	error = ioctl(fd, FBIOPUT_VSCREENINFO, screen) ? errno : 0;
	close(fd);

	return error;
}

/* Returns the driver's answer. */
static struct fb_var_screeninfo request_screen(const struct card *card,
					       struct fb_var_screeninfo screen,
					       unsigned int activate)
{
	errno = try_screen(card, &screen, activate);
	if (errno)
		err(EXIT_FAILURE, "the console of %s refused %ux%u at %u bits%s", card->path,
		    screen.xres, screen.yres, screen.bits_per_pixel,
		    screen.reserved[0] == DRM_RAMDAC_FB_EXACT_TIMING ?
		    " (the kernel's log says why)" : "");

	return screen;
}

/* Every mode has room at 4 bits, so a refusal at that depth is for the mode alone. */
static void check_name(const struct card *card, struct fb_var_screeninfo screen, const char *text)
{
	int error;

	screen.bits_per_pixel = 4;
	error = try_screen(card, &screen, FB_ACTIVATE_TEST);
	if (!error)
		return;
	if (error != ENOENT && error != EINVAL)
		errx(EXIT_FAILURE, "cannot ask %s for a mode: %s", card->path, strerror(error));

	fprintf(stderr, "%s: this card has no mode %.60s%s; it has", program_invocation_short_name,
		text, error == ENOENT ? "" : " for this monitor (the kernel's log says why)");
	print_modes(stderr, get_connector(card));
	exit(EXIT_USAGE);
}

static struct fb_var_screeninfo present_screen(const struct card *card)
{
	struct fb_var_screeninfo screen;
	unsigned int number;

	close(console_open(card, &number, &screen));

	return screen;
}

static unsigned int line_dots(const struct fb_var_screeninfo *screen)
{
	return screen->xres + screen->right_margin + screen->hsync_len + screen->left_margin;
}

/* Work out the screen that @text asks for, and check that the card has it. Nothing changes. */
struct fb_var_screeninfo mode_plan(const struct card *card, const char *text)
{
	bool is_modeline = strpbrk(text, " \t") || strstr(text, UTF8_NO_BREAK_SPACE);
	struct wish wish = is_modeline ? (struct wish) { 0 } : parse_wish(text);
	struct fb_var_screeninfo answer, screen = present_screen(card);

	if (is_modeline)
		describe_modeline(&screen, text);
	if (wish.width)
		describe_wish(&screen, &wish);
	if (wish.depth)
		screen.bits_per_pixel = wish.depth;
	screen.xres_virtual = screen.xres;
	screen.yres_virtual = screen.yres;
	screen.yoffset = 0;

	if (wish.width)
		check_name(card, screen, text);
	answer = request_screen(card, screen, FB_ACTIVATE_TEST);
	if (is_modeline && line_dots(&answer) != line_dots(&screen))
		warnx("interlace needs an even line: %u dots at %.3f MHz give the same rates",
		      line_dots(&answer), answer.reserved[1] / 1000.0);

	return screen;
}

/* Each terminal has a mode of its own, and this sets them all. */
void mode_set(const struct card *card, const struct fb_var_screeninfo *screen)
{
	request_screen(card, *screen, FB_ACTIVATE_NOW | FB_ACTIVATE_ALL);
}

static void print_mode(const struct card *card)
{
	struct fb_var_screeninfo s = present_screen(card);
	drmModeConnector *connector = get_connector(card);
	bool interlaced = s.vmode & FB_VMODE_INTERLACED;
	double dots = (double)line_dots(&s) *
		      (s.yres + s.lower_margin + s.vsync_len + s.upper_margin);

	printf("mode: %ux%u%s-%u@%.0f\nmodes:", s.xres, s.yres, interlaced ? "i" : "",
	       s.bits_per_pixel, (interlaced ? 2e12 : 1e12) /
	       (dots * s.pixclock * (s.vmode & FB_VMODE_DOUBLE ? 2 : 1)));
	print_modes(stdout, connector);
	puts("depths: 4 8 16 32");
	drmModeFreeConnector(connector);
}

void command_mode(const struct options *options)
{
	struct fb_var_screeninfo screen;
	char text[1024] = "";
	struct card card;
	size_t len = 0;

	/* A modeline may come as one argument or as many. */
	for (int i = 0; i < options->argc; i++) {
		len += snprintf(text + len, sizeof(text) - len, i ? " %s" : "%s", options->argv[i]);
		if (len >= sizeof(text))
			errx(EXIT_USAGE, "the mode is too long");
	}

	card_open(&card, options->device);
	if (options->argc) {
		screen = mode_plan(&card, text);
		mode_set(&card, &screen);
	} else {
		print_mode(&card);
	}
	card_close(&card);
}

void command_refresh(const struct options *options)
{
	struct card card;

	card_open(&card, options->device);
	request_screen(&card, present_screen(&card), FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE);
	card_close(&card);
}

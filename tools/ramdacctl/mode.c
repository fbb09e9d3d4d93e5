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
#include <unistd.h>

#include "ramdacctl.h"

#define PICOSECONDS_PER_MS	1000000000U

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

/* Among modes of one size, the driver takes the one that has exactly this timing. */
static void describe_mode(struct fb_var_screeninfo *screen, const drmModeModeInfo *mode)
{
	screen->xres = mode->hdisplay;
	screen->yres = mode->vdisplay;
	screen->xres_virtual = mode->hdisplay;
	screen->pixclock = PICOSECONDS_PER_MS / mode->clock;
	screen->right_margin = mode->hsync_start - mode->hdisplay;
	screen->hsync_len = mode->hsync_end - mode->hsync_start;
	screen->left_margin = mode->htotal - mode->hsync_end;
	screen->lower_margin = mode->vsync_start - mode->vdisplay;
	screen->vsync_len = mode->vsync_end - mode->vsync_start;
	screen->upper_margin = mode->vtotal - mode->vsync_end;
	screen->sync = (mode->flags & DRM_MODE_FLAG_PHSYNC ? FB_SYNC_HOR_HIGH_ACT : 0) |
		       (mode->flags & DRM_MODE_FLAG_PVSYNC ? FB_SYNC_VERT_HIGH_ACT : 0);
	screen->vmode = (mode->flags & DRM_MODE_FLAG_DBLSCAN ? FB_VMODE_DOUBLE : 0) |
			(mode->flags & DRM_MODE_FLAG_INTERLACE ? FB_VMODE_INTERLACED : 0);
}

static void describe_modeline(struct fb_var_screeninfo *screen, const char *text)
{
	struct modeline line;
	const uint16_t *edge = line.edges;

	if (!modeline_read(text, &line))
		errx(EXIT_USAGE, "%s", line.error);

	describe_mode(screen, &(drmModeModeInfo) {
		line.khz, edge[0], edge[1], edge[2], edge[3], 0, edge[4], edge[5], edge[6], edge[7],
		.flags = line.flags
	});
	screen->reserved[0] = DRM_RAMDAC_FB_EXACT_TIMING;
	screen->reserved[1] = line.khz;
	screen->reserved[2] = line.flags;
}

static void choose_mode(const struct card *card, const struct wish *wish, const char *text,
			struct fb_var_screeninfo *screen)
{
	drmModeConnector *connector = get_connector(card);
	const drmModeModeInfo *mode;

	for (mode = connector->modes; mode < connector->modes + connector->count_modes; mode++) {
		if (mode->hdisplay == wish->width && mode->vdisplay == wish->height &&
		    (!wish->interlaced || (mode->flags & DRM_MODE_FLAG_INTERLACE)) &&
		    (!wish->hz || mode->vrefresh == wish->hz)) {
			describe_mode(screen, mode);
			drmModeFreeConnector(connector);
			return;
		}
	}

	fprintf(stderr, "%s: this card has no mode %.60s; it has", program_invocation_short_name,
		text);
	print_modes(stderr, connector);
	exit(EXIT_USAGE);
}

static void request_screen(const struct card *card, struct fb_var_screeninfo screen,
			   unsigned int activate)
{
	struct fb_var_screeninfo present;
	unsigned int number;
	int fd = console_open(card, &number, &present);

	screen.activate = activate;
	if (ioctl(fd, FBIOPUT_VSCREENINFO, &screen))
		err(EXIT_FAILURE, "/dev/fb%u refused %ux%u at %u bits%s", number, screen.xres,
		    screen.yres, screen.bits_per_pixel,
		    screen.reserved[0] ? " (the kernel's log says why)" : "");
	close(fd);
}

static struct fb_var_screeninfo present_screen(const struct card *card)
{
	struct fb_var_screeninfo screen;
	unsigned int number;

	close(console_open(card, &number, &screen));

	return screen;
}

/* Work out the screen that @text asks for, and check that the card has it. Nothing changes. */
struct fb_var_screeninfo mode_plan(const struct card *card, const char *text)
{
	bool is_modeline = strpbrk(text, " \t");
	struct wish wish = is_modeline ? (struct wish) { 0 } : parse_wish(text);
	struct fb_var_screeninfo screen = present_screen(card);

	if (is_modeline)
		describe_modeline(&screen, text);
	if (wish.width)
		choose_mode(card, &wish, text, &screen);
	if (wish.depth)
		screen.bits_per_pixel = wish.depth;
	screen.yres_virtual = screen.yres;
	screen.yoffset = 0;

	request_screen(card, screen, FB_ACTIVATE_TEST);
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
	double dots = (double)(s.xres + s.right_margin + s.hsync_len + s.left_margin) *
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
	char text[256] = "";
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

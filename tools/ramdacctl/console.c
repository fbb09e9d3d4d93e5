// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the /dev/fb* of a card's console
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ramdacctl.h"

#define CONSOLE_WAIT_MS	10000
#define POLL_MS		20

/* Returns the number of the card's /dev/fb*, and its @path, or else -1. */
static int framebuffer_find(const struct card *card, char *path, size_t size)
{
	glob_t found = { 0 };
	int number;

	card_sysfs_path(card, "graphics/fb*", path, size);
	if (glob(path, 0, NULL, &found))
		return -1;

	number = (int)strtol(strrchr(found.gl_pathv[0], '/') + strlen("/fb"), NULL, 10);
	globfree(&found);
	snprintf(path, size, "/dev/fb%d", number);

	return number;
}

static _Noreturn void fail_without_console(const struct card *card)
{
	drmModeConnector *connector = drmModeGetConnector(card->fd, card->connector);

	/* The connection is unknown until the console or a DRM master has asked for modes. */
	if (connector && connector->connection != DRM_MODE_UNKNOWNCONNECTION &&
	    !connector->count_modes)
		errx(EXIT_FAILURE, "%s has no console, because it has no mode", card->path);

	errx(EXIT_FAILURE,
	     "%s has no console; that needs the kernel's fbdev emulation, and ramdac.fbdev=1",
	     card->path);
}

/* A card appears before its console. Once the file is there, open() waits for the rest. */
void console_await(const struct card *card)
{
	char path[SYSFS_PATH_MAX];
	int waited_ms;

	for (waited_ms = 0; waited_ms < CONSOLE_WAIT_MS; waited_ms += POLL_MS) {
		if (framebuffer_find(card, path, sizeof(path)) >= 0 && !access(path, F_OK))
			return;
		usleep(POLL_MS * 1000);
	}

	fail_without_console(card);
}

/* Returns the open device, with its @number and its present @screen. */
int console_open(const struct card *card, unsigned int *number, struct fb_var_screeninfo *screen)
{
	char path[SYSFS_PATH_MAX];
	int fd, found = framebuffer_find(card, path, sizeof(path));

	if (found < 0)
		fail_without_console(card);

	*number = found;
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		fail_to_open(path);
	if (ioctl(fd, FBIOGET_VSCREENINFO, screen))
		err(EXIT_FAILURE, "cannot query %s", path);

	return fd;
}

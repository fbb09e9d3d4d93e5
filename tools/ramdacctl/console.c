// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the /dev/fb* of a card's console
 */

#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ramdacctl.h"

#define CONSOLE_WAIT_MS	10000
#define POLL_MS		20

/* Returns the number of the card's /dev/fb*, and its @path, or else -1. */
static int framebuffer_find(const struct card *card, char *path)
{
	glob_t found = { 0 };
	int number = -1;

	if (!glob(card_sysfs_path(card, "graphics/fb*"), 0, NULL, &found))
		number = (int)strtol(basename(found.gl_pathv[0]) + strlen("fb"), NULL, 10);
	globfree(&found);
	sprintf(path, "/dev/fb%d", number);

	return number;
}

static _Noreturn void fail_without_console(const struct card *card)
{
	drmModeConnector *connector = drmModeGetConnector(card->fd, card->connector);

	/* The connection is unknown until the console or a DRM master has asked for modes. */
	if (connector && connector->connection != DRM_MODE_UNKNOWNCONNECTION &&
	    !connector->count_modes)
		die("%s has no console, because it has no mode", card->path);

	die("%s has no console; that needs the kernel's fbdev emulation, and ramdac.fbdev=1",
	    card->path);
}

/* A card appears before its console. Once the file is there, open() waits for the rest. */
void console_await(const struct card *card)
{
	char path[32];

	for (int waited_ms = 0; framebuffer_find(card, path) < 0 || access(path, F_OK);
	     waited_ms += POLL_MS) {
		if (waited_ms >= CONSOLE_WAIT_MS)
			fail_without_console(card);
		usleep(POLL_MS * 1000);
	}
}

struct console console_open(const struct card *card)
{
	char path[32];
	struct console console = { .number = framebuffer_find(card, path) };

	if (console.number < 0)
		fail_without_console(card);

	console.fd = open(path, O_RDWR | O_CLOEXEC);
	if (console.fd < 0 || ioctl(console.fd, FBIOGET_VSCREENINFO, &console.screen))
		fail_to_open(path);

	return console;
}

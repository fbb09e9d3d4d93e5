// SPDX-License-Identifier: GPL-2.0-only
/*
 * Having the driver test a card
 */

#include <errno.h>

#include "ramdacctl.h"

void command_selftest(const struct options *options)
{
	struct drm_ramdac_report report = { 0 };
	struct card card;

	card_open(&card, options->device);
	if (drmIoctl(card.fd, DRM_IOCTL_RAMDAC_SELFTEST, &report)) {
		if (errno == EACCES)
			die("only root may test %s", card.path);
		die("cannot test %s: %m", card.path);
	}

	fputs(report.text, stdout);
	if (report.faults)
		die("%s is faulty", card.path);
	card_close(&card);
}

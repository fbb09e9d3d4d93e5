// SPDX-License-Identifier: GPL-2.0-only
/*
 * Having the driver test a card
 */

#include <err.h>
#include <errno.h>
#include <stdlib.h>

#include "ramdacctl.h"

void command_selftest(const struct options *options)
{
	struct drm_ramdac_report report = { 0 };
	struct card card;

	card_open(&card, options->device);
	if (drmIoctl(card.fd, DRM_IOCTL_RAMDAC_SELFTEST, &report)) {
		if (errno == EACCES)
			errx(EXIT_FAILURE, "only root may test %s", card.path);
		err(EXIT_FAILURE, errno == EINVAL ? "the driver of %s is too old for a test" :
						    "cannot test %s", card.path);
	}

	fputs(report.text, stdout);
	if (report.faults)
		errx(EXIT_FAILURE, "%s is faulty", card.path);
	card_close(&card);
}

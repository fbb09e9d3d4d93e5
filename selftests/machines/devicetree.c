// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's part of devicetree.py: load the bridge's driver, show a known picture
 * on every card, and stay.
 */

#include <stdio.h>
#include <unistd.h>

#include "../lib/card.h"
#include "../lib/kms.h"

static void show(void)
{
	const struct kms *kms = kms_open();
	const struct drm_mode_modeinfo *mode = &kms->modes[0];
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C8, mode->hdisplay, mode->vdisplay);
	struct lut palette;

	for (int i = 0; i < 256 * 3; i++)
		palette.rgb[i / 3][i % 3] = (i / 3 * 7 + i % 3 * 85) % 256 * 257;
	for (int y = 0; y < mode->vdisplay; y++)
		for (int x = 0; x < mode->hdisplay; x++)
			buffer_put(&buffer, x, y, (x + 3 * y) % 256);

	MUST(!kms_set_mode(kms, &buffer, mode) && !kms_set_gamma(kms, &palette));
}

int main(void)
{
	char path[32];

	MUST(!module_load("ramdac", "") && !module_load("ramdac-mmio", ""));
	for (card_number = 0;; card_number++) {
		snprintf(path, sizeof(path), "/dev/dri/card%d", card_number);
		if (access(path, F_OK))
			break;
		show();
	}

	printf("showing\n");
	fflush(stdout);

	return pause();
}

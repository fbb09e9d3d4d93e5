// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plain VGA's modes
 *
 * A fixed-frequency monitor can be harmed by any other timing, so every mode is
 * one of IBM's three rasters.
 */

#include "ramdac_vga.h"

#define NEGATIVE	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
/* The monitor tells the number of lines from the polarities. */
#define FOR_400_LINES	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC)
#define FOR_350_LINES	(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC)

/* DRM cannot say that a double-scanned frame has an odd number of lines, so it is told one more. */
const struct ramdac_board_mode ramdac_vga_modes[RAMDAC_VGA_NUM_MODES] = {
	{ { DRM_MODE("640x480", 0, 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0,
		     NEGATIVE) }, 4 },
	{ { DRM_MODE("640x400", 0, 25175, 640, 656, 752, 800, 0, 400, 412, 414, 449, 0,
		     FOR_400_LINES) }, 4 },
	{ { DRM_MODE("640x350", 0, 25175, 640, 656, 752, 800, 0, 350, 387, 389, 449, 0,
		     FOR_350_LINES) }, 4 },
	{ { DRM_MODE("320x240", 0, 12588, 320, 328, 376, 400, 0, 240, 245, 246, 263, 0,
		     NEGATIVE | DRM_MODE_FLAG_DBLSCAN) }, 8 },
	{ { DRM_MODE("320x200", 0, 12588, 320, 328, 376, 400, 0, 200, 206, 207, 225, 0,
		     FOR_400_LINES | DRM_MODE_FLAG_DBLSCAN) }, 8 },
};

static const struct ramdac_vga_axis ramdac_vga_frames[] = {
	{ 350, 355, 387, 389, 442, 449 },
	{ 400, 406, 412, 414, 441, 449 },
	{ 480, 487, 490, 492, 516, 525 },
};

/* The 256-colour modes are unchained, so that all of the memory is there for pages. */
int ramdac_vga_set_mode(void *ctx, const struct ramdac_board_mode *board_mode)
{
	const struct drm_display_mode *mode = &board_mode->mode;
	bool doubled = mode->flags & DRM_MODE_FLAG_DBLSCAN;
	struct ramdac_vga_raster raster = {
		/* Every line has 800 dots at 25.175 MHz, and 320 bytes. */
		.h = { 80, 80, 84, 96, 98, 100 },
		.line_ns = 31778,
		.pitch = 320,
		.flags = mode->flags,
		.pixels = doubled ? RAMDAC_VGA_UNCHAINED : RAMDAC_VGA_PLANAR,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ramdac_vga_frames); i++)
		if (ramdac_vga_frames[i].visible == mode->vdisplay << doubled)
			raster.v = ramdac_vga_frames[i];
	if (!raster.v.total)
		return -EINVAL;

	ramdac_vga_program(ctx, &raster);
	to_ramdac_plain_vga(ctx)->map_mask = 0;
	return 0;
}

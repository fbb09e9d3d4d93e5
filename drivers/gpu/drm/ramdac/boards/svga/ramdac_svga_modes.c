// SPDX-License-Identifier: GPL-2.0-only
/*
 * SVGA's modes, and its start address
 *
 * video= takes the highest rate of a size unless it names one, so no rate here is above 60 Hz.
 */

#include <linux/math.h>
#include <linux/math64.h>

#include "ramdac_svga.h"

#define NEGATIVE	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
#define POSITIVE	(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC)

/* This is the only one that every VGA monitor takes, and so it is the preferred one. */
const struct ramdac_board_mode ramdac_svga_first_mode = {
	{ DRM_MODE("640x480", 0, 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0, NEGATIVE) },
	8, 640
};

static const struct drm_display_mode * const ramdac_svga_timings[RAMDAC_SVGA_MAX_MODES / 2] = {
	&ramdac_svga_first_mode.mode,
	&(const struct drm_display_mode) {
		DRM_MODE("800x600", 0, 36000, 800, 824, 896, 1024, 0, 600, 601, 603, 625, 0,
			 POSITIVE) },
	&(const struct drm_display_mode) {
		DRM_MODE("800x600", 0, 40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628, 0,
			 POSITIVE) },
	&(const struct drm_display_mode) {
		DRM_MODE("1024x768", 0, 65000, 1024, 1048, 1184, 1344, 0, 768, 771, 777, 806, 0,
			 NEGATIVE) },
};

/* Fill in the modes that have a clock, and count them. The core checks memory and the DAC. */
unsigned int ramdac_svga_list_modes(struct ramdac_svga *svga)
{
	/* HiColor bypasses the table, in which colours are summed to grey. */
	unsigned int max_bpp = svga->has_hicolor && !ramdac_vga_monitor_is_monochrome() ? 16 : 8;
	unsigned int i, bpp, khz, count = 0;

	for (i = 0; i < ARRAY_SIZE(ramdac_svga_timings); i++) {
		const struct drm_display_mode *mode = ramdac_svga_timings[i];

		for (bpp = 8; bpp <= max_bpp; bpp += 8) {
			khz = svga->family->nearest_khz(svga, mode->clock, bpp);
			if (abs((int)khz - mode->clock) <= mode->clock / RAMDAC_CLOCK_TOLERANCE)
				svga->modes[count++] = (struct ramdac_board_mode) { *mode, bpp };
		}
	}

	return count;
}

/* The picture leaves the chip a character later than the sync. There is no border. */
static struct ramdac_vga_raster ramdac_svga_raster(const struct ramdac_board_mode *board_mode,
						   unsigned int khz)
{
	const struct drm_display_mode *mode = &board_mode->mode;

	return (struct ramdac_vga_raster) {
		.h = {
			mode->hdisplay / 8, mode->hdisplay / 8, mode->hsync_start / 8 + 1,
			mode->hsync_end / 8 + 1, mode->htotal / 8 - 1, mode->htotal / 8
		},
		.v = {
			mode->vdisplay, mode->vdisplay, mode->vsync_start, mode->vsync_end,
			mode->vtotal - 1, mode->vtotal
		},
		.line_ns = div_u64((u64)mode->htotal * NSEC_PER_MSEC, khz),
		.pitch = board_mode->pitch,
		.flags = mode->flags,
		.pixels = RAMDAC_VGA_PACKED,
	};
}

int ramdac_svga_set_mode(void *ctx, const struct ramdac_board_mode *mode)
{
	struct ramdac_svga *svga = to_ramdac_svga(ctx);
	unsigned int khz = svga->family->nearest_khz(svga, mode->mode.clock, mode->bits_per_pixel);
	struct ramdac_vga_raster raster = ramdac_svga_raster(mode, khz);

	ramdac_vga_run(ctx, false);
	/* A suspend may have locked the registers again. */
	svga->family->unlock();
	svga->family->program(svga, &raster, khz, mode->bits_per_pixel);
	svga->bank = -1;
	svga->start_high = -1;

	return 0;
}

int ramdac_svga_set_start(void *ctx, u32 offset)
{
	struct ramdac_svga *svga = to_ramdac_svga(ctx);
	int high = offset / RAMDAC_VGA_PLANES >> 16;

	if (high != svga->start_high)
		svga->family->set_start_high(svga, high);
	svga->start_high = high;

	return ramdac_vga_set_start(ctx, offset);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which modes a card can show
 */

#include <linux/device.h>
#include <linux/units.h>

#include <drm/drm_managed.h>

#include "ramdac_drv.h"

#define MIN_REFRESH_HZ		20
#define MAX_REFRESH_HZ		200
/* VESA allows a dot clock to be out by one part in this many. */
#define CLOCK_TOLERANCE		200

/* An open file can outlast the board's module. */
int ramdac_mode_copy_list(struct ramdac_device *rdev)
{
	struct ramdac_board *board = &rdev->board;
	size_t size = array_size(board->num_modes, sizeof(*board->modes));
	void *copy;

	if (!board->modes)
		return 0;

	copy = drmm_kmalloc(&rdev->drm, size, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	board->modes = memcpy(copy, board->modes, size);
	return 0;
}

static const struct ramdac_board_mode *ramdac_mode_find(const struct ramdac_board *board,
							const struct drm_display_mode *mode)
{
	unsigned int i;

	for (i = 0; i < board->num_modes; i++)
		if (drm_mode_match(mode, &board->modes[i].mode,
				   DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK |
				   DRM_MODE_MATCH_FLAGS))
			return &board->modes[i];

	return NULL;
}

/* Bits a pixel in the picture memory */
unsigned int ramdac_mode_bpp(const struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	const struct ramdac_board_mode *listed = ramdac_mode_find(&rdev->board, mode);

	return listed ? listed->bits_per_pixel : rdev->target.bpp;
}

bool ramdac_mode_takes_c8(const struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	return rdev->has_c8 && ramdac_mode_bpp(rdev, mode) >= 8;
}

unsigned long ramdac_mode_clock_hz(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	if (ramdac_has_fixed_mode(rdev) || rdev->board.modes)
		return mode->clock * HZ_PER_KHZ;

	return rdev->board.ops->clock_hz(rdev->board.ctx, mode);
}

static enum drm_mode_status ramdac_mode_fits_memory(struct ramdac_device *rdev,
						    const struct drm_display_mode *mode)
{
	unsigned int i;

	for (i = 0; i < RAMDAC_NUM_MEMORIES; i++) {
		u32 line_bits = mode->hdisplay * rdev->vram[i].bpp;
		u32 size = rdev->board.memory_size[i];

		if (size && line_bits % 8)
			return MODE_H_ILLEGAL;
		if (size && line_bits / 8 * mode->vdisplay > size)
			return MODE_MEM;
	}

	return MODE_OK;
}

static enum drm_mode_status ramdac_mode_fits_clock(struct ramdac_device *rdev,
						   const struct drm_display_mode *mode)
{
	unsigned long wanted_hz, hz;

	if (mode->clock > rdev->dac.caps.max_clock_khz)
		return MODE_CLOCK_HIGH;

	wanted_hz = mode->clock * HZ_PER_KHZ;
	hz = ramdac_mode_clock_hz(rdev, mode);
	if (hz > rdev->dac.caps.max_clock_khz * HZ_PER_KHZ)
		return MODE_CLOCK_HIGH;
	if (abs_diff(hz, wanted_hz) > wanted_hz / CLOCK_TOLERANCE)
		return MODE_NOCLOCK;

	return MODE_OK;
}

/* The caller keeps the board bound. */
enum drm_mode_status ramdac_mode_valid(struct ramdac_device *rdev,
				       const struct drm_display_mode *mode)
{
	int refresh_hz = drm_mode_vrefresh(mode);

	if (rdev->board.modes)
		return ramdac_mode_find(&rdev->board, mode) ? MODE_OK : MODE_NOMODE;
	if (ramdac_has_fixed_mode(rdev) &&
	    !drm_mode_match(mode, &rdev->board.fixed_mode,
			    DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK))
		return MODE_PANEL;
	if (mode->hdisplay > RAMDAC_MAX_SIZE)
		return MODE_BAD_HVALUE;
	if (mode->vdisplay > RAMDAC_MAX_SIZE)
		return MODE_BAD_VVALUE;
	if (refresh_hz < MIN_REFRESH_HZ || refresh_hz > MAX_REFRESH_HZ)
		return MODE_VSYNC;

	return ramdac_mode_fits_clock(rdev, mode) ?: ramdac_mode_fits_memory(rdev, mode) ?:
	       rdev->board.ops->mode_valid(rdev->board.ctx, mode);
}

/* A card whose only mode is unusable fails its probe. Logs the cause. */
int ramdac_mode_check_fixed(struct ramdac_device *rdev)
{
	const struct drm_display_mode *mode = &rdev->board.fixed_mode;
	const char *fault;

	switch (ramdac_has_fixed_mode(rdev) ? ramdac_mode_valid(rdev, mode) : MODE_OK) {
	case MODE_OK:
		return 0;
	case MODE_CLOCK_HIGH:
		fault = "is too fast for the chip";
		break;
	case MODE_MEM:
		fault = "does not fit into video memory";
		break;
	default:
		fault = "is outside the board's timing limits";
	}

	return dev_err_probe(rdev->drm.dev, -EINVAL, "panel-timing: %s at %d kHz %s\n", mode->name,
			     mode->clock, fault);
}

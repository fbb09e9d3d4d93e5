// SPDX-License-Identifier: GPL-2.0-only
/*
 * Working out the registers for a mode, and whether the card can show it. Nothing here touches
 * the hardware.
 *
 * The horizontal counter counts characters. If a line is not a whole number of those, it is
 * rounded, and the clock is scaled so that the monitor still gets the mode's line rate.
 */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "ramdac_svga.h"

#define CHARACTER_PIXELS	8
/* The registers hold the horizontal total less 5, and the vertical one less 2. */
#define H_TOTAL_BIAS		5
#define V_TOTAL_BIAS		2
/* These follow from the bits that the end registers compare. */
#define MAX_H_BLANK		63
#define MAX_H_SYNC		31
#define MAX_V_BLANK		127
#define MAX_V_SYNC		15
/* A run of table entries must fit into vertical blanking. */
#define MIN_V_BLANK_NS		(250 * NSEC_PER_USEC)

/*
 * The sync is already in @axis. Blanking begins at @start if it can, and ends before the last
 * step. Where that is too long for the end register, it covers the sync and what follows.
 */
static bool ramdac_svga_plan_blanking(struct ramdac_vga_axis *axis, int start, int max_blank,
				      int max_sync)
{
	int end = axis->total - 2;

	if (axis->sync_start >= end)
		return false;

	axis->sync_end = clamp_t(int, axis->sync_end, axis->sync_start + 1,
				 min(axis->sync_start + max_sync, end));
	axis->blank_start = clamp_t(int, end - max_blank, start, axis->sync_start);
	axis->blank_end = min(end, axis->blank_start + max_blank);
	return true;
}

/* The picture leaves the chip a character later than the sync, so the sync is delayed by one. */
static bool ramdac_svga_plan_line(const struct ramdac_svga *svga,
				  const struct drm_display_mode *mode,
				  struct ramdac_svga_plan *plan)
{
	struct ramdac_vga_axis *h = &plan->raster.h;
	unsigned int step = plan->pixels_per_step;

	h->visible = mode->hdisplay / step;
	h->sync_start = DIV_ROUND_CLOSEST(mode->hsync_start, step) + 1;
	h->sync_end = DIV_ROUND_CLOSEST(mode->hsync_end, step) + 1;

	return ramdac_svga_plan_blanking(h, h->visible - !svga->family->late_blanking, MAX_H_BLANK,
					 MAX_H_SYNC);
}

static bool ramdac_svga_plan_frame(const struct drm_display_mode *mode,
				   struct ramdac_svga_plan *plan)
{
	unsigned int scans = mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1;
	unsigned int step = plan->lines_per_step;
	struct ramdac_vga_axis *v = &plan->raster.v;

	v->visible = mode->vdisplay * scans / step;
	v->sync_start = mode->vsync_start * scans / step;
	v->sync_end = DIV_ROUND_UP(mode->vsync_end * scans, step);
	/* In an interlaced mode, the chip adds half a line to each field. */
	v->total = min_t(u32, U16_MAX, mode->vtotal * scans / step);

	return ramdac_svga_plan_blanking(v, v->visible - 1, MAX_V_BLANK, MAX_V_SYNC);
}

static enum drm_mode_status ramdac_svga_check_scan(const struct drm_display_mode *mode,
						   unsigned int bpp, struct ramdac_refusal *why)
{
	bool interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE;

	if (mode->flags & DRM_MODE_FLAG_CSYNC)
		return ramdac_refuse(MODE_BAD, why, "the card has no composite sync");
	if (mode->vscan > 1 || (interlaced && (mode->flags & DRM_MODE_FLAG_DBLSCAN)))
		return ramdac_refuse(MODE_NO_VSCAN, why,
				     "it repeats lines other than by plain double scan");
	/* These modes are for games, which are exact in 256 colours, and twice as fast. */
	if (bpp > 8 && (mode->flags & DRM_MODE_FLAG_DBLSCAN))
		return ramdac_refuse(MODE_NO_DBLESCAN, why, "double scan has only 256 colours");
	if (interlaced && mode->vtotal % 2 == 0)
		return ramdac_refuse(MODE_V_ILLEGAL, why, "interlace needs an odd number of lines");

	return MODE_OK;
}

/* @plan gets a clock even if @board_mode is refused. */
enum drm_mode_status ramdac_svga_plan(const struct ramdac_svga *svga,
				      const struct ramdac_board_mode *board_mode,
				      struct ramdac_svga_plan *plan, struct ramdac_refusal *why)
{
	const struct drm_display_mode *mode = &board_mode->mode;
	struct ramdac_vga_raster *raster = &plan->raster;
	const struct ramdac_vga_axis *h = &raster->h, *v = &raster->v;
	bool interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE;
	unsigned int line_pixels, line_ns, width_step;

	*plan = (struct ramdac_svga_plan) {
		.raster.pitch = board_mode->pitch,
		.raster.flags = mode->flags,
		.raster.pixels = RAMDAC_VGA_PACKED,
		.bpp = board_mode->bits_per_pixel,
		.pixels_per_step = CHARACTER_PIXELS,
		.lines_per_step = interlaced ? 2 : 1,
		.max_h_steps = U8_MAX,
		.max_v_steps = 1023,
		.max_pitch = 511 * 8,
	};
	svga->family->plan_counters(svga, mode, plan);

	raster->h.total = max(DIV_ROUND_CLOSEST(mode->htotal, plan->pixels_per_step), 1U);
	line_pixels = h->total * plan->pixels_per_step;
	svga->family->plan_clock(svga, div_u64((u64)mode->clock * line_pixels, mode->htotal), plan);
	if (!plan->khz)
		return ramdac_refuse(MODE_NOCLOCK, why, "the card has no clock for it");

	width_step = max_t(u32, plan->pixels_per_step, CHARACTER_PIXELS);
	if (mode->hdisplay % width_step || mode->vdisplay % plan->lines_per_step)
		return ramdac_refuse(MODE_H_ILLEGAL, why, "its size is not a multiple of %ux%u",
				     width_step, plan->lines_per_step);
	if (!ramdac_svga_plan_line(svga, mode, plan) || !ramdac_svga_plan_frame(mode, plan))
		return ramdac_refuse(MODE_H_ILLEGAL, why, "a sync begins too near to the end");
	if (h->total < H_TOTAL_BIAS || h->total - H_TOTAL_BIAS > plan->max_h_steps ||
	    h->sync_start > plan->max_h_steps)
		return ramdac_refuse(MODE_BAD_HVALUE, why, "a line has more than %u dots",
				     plan->max_h_steps * plan->pixels_per_step);
	if (v->total - V_TOTAL_BIAS > plan->max_v_steps)
		return ramdac_refuse(MODE_BAD_VVALUE, why, "a frame has more than %u lines",
				     plan->max_v_steps * plan->lines_per_step);
	if (raster->pitch > plan->max_pitch)
		return ramdac_refuse(MODE_BAD_WIDTH, why, "a line has more than %u bytes",
				     plan->max_pitch);

	line_ns = div_u64((u64)line_pixels * NSEC_PER_MSEC, plan->khz);
	raster->line_ns = line_ns * plan->lines_per_step >> interlaced;
	raster->gap_ns = line_ns / h->total * (h->total - h->visible + 1);
	if ((u64)(v->total - v->visible) * raster->line_ns < MIN_V_BLANK_NS)
		return ramdac_refuse(MODE_VBLANK_NARROW, why, "vertical blanking is under 250 us");
	if (svga->max_kb_per_s && plan->khz * plan->bpp / 8 > svga->max_kb_per_s)
		return ramdac_refuse(MODE_CLOCK_HIGH, why, "the memory gives only %u kB a second",
				     svga->max_kb_per_s);

	return ramdac_svga_check_scan(mode, plan->bpp, why);
}

enum drm_mode_status ramdac_svga_mode_valid(void *ctx, const struct ramdac_board_mode *mode,
					    struct ramdac_refusal *why)
{
	struct ramdac_svga_plan plan;

	return ramdac_svga_plan(to_ramdac_svga(ctx), mode, &plan, why);
}

/* This is the clock at which the mode's own line would take as long as the card's does. */
unsigned long ramdac_svga_clock_hz(void *ctx, const struct ramdac_board_mode *mode)
{
	struct ramdac_svga_plan plan;

	ramdac_svga_plan(to_ramdac_svga(ctx), mode, &plan, NULL);

	return div_u64((u64)plan.khz * 1000 * mode->mode.htotal,
		       plan.raster.h.total * plan.pixels_per_step);
}

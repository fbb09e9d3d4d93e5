// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing the card to a state: its mode, its signals and its colours
 *
 * The caller keeps the board bound, and no other commit is in progress.
 */

#include <linux/moduleparam.h>
#include <linux/units.h>

#include <drm/drm_atomic.h>

#include "ramdac_drv.h"

static bool dither = true;
module_param(dither, bool, 0444);
MODULE_PARM_DESC(dither, "Dither RGB framebuffers on an indexed card (default: on)");

/* A chip needs a dot clock before it answers. This one is within reach of them all. */
static const struct drm_display_mode ramdac_first_mode = {
	DRM_MODE("640x480", 0, 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0,
		 DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
};

void ramdac_output_claim(struct ramdac_device *rdev)
{
	if (rdev->board.ops->claim)
		rdev->board.ops->claim(rdev->board.ctx);
	ramdac_vblank_set_claimed(rdev, true);
}

void ramdac_output_release(struct ramdac_device *rdev)
{
	ramdac_fault_settle(rdev);
	ramdac_vblank_set_claimed(rdev, false);
	if (rdev->board.ops->release)
		rdev->board.ops->release(rdev->board.ctx);
}

static void ramdac_output_set_bpp(struct ramdac_device *rdev, unsigned int bpp)
{
	struct ramdac_vram *vram = &rdev->vram[RAMDAC_MEMORY_PICTURE];

	if (bpp == rdev->target.bpp)
		return;

	rdev->target.bpp = bpp;
	rdev->target.entries = min(rdev->dac.caps.entries, 1U << bpp);
	vram->bpp = bpp;
	vram->known = 0;
}

static int ramdac_output_program(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	unsigned long hz = ramdac_mode_clock_hz(rdev, mode);
	unsigned int i;

	ramdac_blanking_forget(rdev);
	ramdac_output_set_bpp(rdev, ramdac_mode_bpp(rdev, mode));
	for (i = 0; i < RAMDAC_NUM_MEMORIES; i++)
		ramdac_vram_set_mode(&rdev->vram[i], mode);

	if (!hz || hz > rdev->dac.caps.max_clock_khz * HZ_PER_KHZ)
		return -ERANGE;

	rdev->dac.port.clock_hz = hz;
	return ramdac_has_fixed_mode(rdev) ? 0 : rdev->board.ops->set_mode(rdev->board.ctx, mode);
}

static void ramdac_output_note_scan(struct ramdac_device *rdev, int err)
{
	WRITE_ONCE(rdev->scan_lost, err != 0);
	if (err)
		ramdac_fault_note(rdev, RAMDAC_FAULT_BUS, true);
}

void ramdac_output_set_mode(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	ramdac_output_note_scan(rdev, ramdac_output_program(rdev, mode));
}

/* Half a mode could harm the monitor, and is never started. */
void ramdac_output_run(struct ramdac_device *rdev, bool on)
{
	if (!ramdac_has_fixed_mode(rdev) && !(on && rdev->scan_lost))
		ramdac_output_note_scan(rdev, rdev->board.ops->run(rdev->board.ctx, on));
}

/* Where the white pin must not meet sync, a white table gives the same picture. */
bool ramdac_output_white_by_table(const struct ramdac_device *rdev, const u8 *signals)
{
	return rdev->dac.caps.white_excludes_sync && signals[RAMDAC_REFERENCE_WHITE] &&
	       signals[RAMDAC_SYNC];
}

static void ramdac_output_stage_signals(struct ramdac_device *rdev, const u8 *wanted, bool on,
					u32 format)
{
	u8 signals[RAMDAC_NUM_SIGNALS];

	memcpy(signals, wanted, sizeof(signals));
	memcpy(rdev->signals, signals, sizeof(signals));
	rdev->cleared = !format && rdev->dac.caps.signals[RAMDAC_CLEAR];

	signals[RAMDAC_CLEAR] = rdev->cleared;
	if (!on || ramdac_output_white_by_table(rdev, signals))
		signals[RAMDAC_REFERENCE_WHITE] = 0;
	ramdac_dac_stage_signals(&rdev->dac, signals);
}

static void ramdac_output_plan(struct ramdac_device *rdev, const struct ramdac_scene *scene)
{
	struct ramdac_recipe *recipe = &rdev->colors.recipe;

	memcpy(&rdev->old_recipe, recipe, sizeof(*recipe));
	scoped_guard(mutex, &rdev->console.lock)
		ramdac_colors_plan(&rdev->colors, &rdev->target, scene);
	rdev->redraw = memcmp(&rdev->old_recipe, recipe, sizeof(*recipe));

	/* Without a table or a pin for it, black has to be drawn. */
	if (!scene->format && !rdev->target.entries && !rdev->cleared)
		ramdac_primary_fill(rdev);
}

/* A board with a fixed mode never stops scanning, so it gets a black picture. */
static void ramdac_output_stage_off(struct ramdac_device *rdev, const u8 *signals)
{
	ramdac_output_stage_signals(rdev, signals, false, 0);
	if (!ramdac_has_fixed_mode(rdev))
		return;

	ramdac_output_plan(rdev, &(struct ramdac_scene) {});
	ramdac_dac_stage_colors(&rdev->dac, &rdev->colors);
}

/* Work out what @state changes, ahead of the planes' uploads and of vertical blanking. */
void ramdac_output_stage(struct ramdac_device *rdev, const struct ramdac_crtc_state *state)
{
	const struct drm_property_blob *lut = state->base.gamma_lut;
	bool white = ramdac_output_white_by_table(rdev, state->signals);
	struct ramdac_scene scene = {
		.format = white ? 0 : state->format,
		.lut = lut ? lut->data : NULL,
		.palette = state->console ? rdev->console.palette : NULL,
		.mask = state->pixel_mask,
		.white = white,
		.dither = dither,
	};

	rdev->redraw = false;
	if (!state->base.active) {
		if (rdev->scan_lost)
			ramdac_output_run(rdev, false);
		ramdac_output_stage_off(rdev, state->signals);
		return;
	}

	ramdac_output_stage_signals(rdev, state->signals, true, scene.format);
	if (state->base.color_mgmt_changed || drm_atomic_crtc_needs_modeset(&state->base))
		ramdac_output_plan(rdev, &scene);
	ramdac_dac_stage_colors(&rdev->dac, &rdev->colors);
}

/* Turn the picture off, outside a commit. The signals stay. */
void ramdac_output_off(struct ramdac_device *rdev)
{
	struct ramdac_vram *overlay = &rdev->vram[RAMDAC_MEMORY_OVERLAY];

	ramdac_output_run(rdev, false);
	ramdac_output_stage_off(rdev, rdev->signals);
	if (ramdac_has_fixed_mode(rdev)) {
		overlay->stale = overlay->screen;
		ramdac_overlay_clear_stale(rdev);
	}
	ramdac_blanking_flush_polled(rdev);
}

/* Take a card that may hold anything, at probe or after a suspend, and turn it off. */
int ramdac_output_reset(struct ramdac_device *rdev)
{
	const struct drm_display_mode *mode = &ramdac_first_mode;
	unsigned int i;
	int ret;

	ramdac_dac_forget(&rdev->dac);
	for (i = 0; i < RAMDAC_NUM_MEMORIES; i++)
		rdev->vram[i].known = 0;

	if (ramdac_has_fixed_mode(rdev))
		mode = &rdev->board.fixed_mode;
	else if (rdev->board.modes)
		mode = &rdev->board.modes[0].mode;

	ret = ramdac_output_program(rdev, mode);
	if (!ret)
		ramdac_output_off(rdev);

	return ret;
}

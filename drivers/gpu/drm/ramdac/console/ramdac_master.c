// SPDX-License-Identifier: GPL-2.0-only
/*
 * Restoring the colours and the console when a DRM master or a lessee leaves
 *
 * A master that shows a buffer may use GAMMA_LUT as a palette. Applied to the console as
 * a gamma ramp, that would make it unreadable. So when such a master drops master, the
 * earlier DEGAMMA_LUT, CTM, GAMMA_LUT and pixel mask are restored. Its own values are applied
 * again if it becomes master again. A master that shows no buffer is taken to have set them
 * for the console, and they stay in force.
 *
 * A lessee is treated in the same way. DRM reports neither the start nor the end of a
 * lease, so the opening and the closing of the lessee's file stand in for them.
 */

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "ramdac_screen.h"

struct ramdac_saved_colors {
	struct drm_property_blob *degamma;
	struct drm_property_blob *ctm;
	struct drm_property_blob *lut;
	u8 mask;
};

/**
 * struct ramdac_file - an open file
 * @id: a number that no other file of the card has, and not 0
 * @lessor_id: the ID of the master when this file was opened. It is 0 if there was none,
 *	       or if this file has been master itself.
 * @made_framebuffer: it has created a framebuffer
 * @previous: the colours when it last became master, or when it was opened under one
 * @previous_console: the console was on the screen at that time
 * @previous_buffers: &ramdac_crtc_state.other_fbs at that time
 * @previous_valid: the three members above are valid
 * @own: its colours when it last dropped master
 * @has_shown: it has shown a buffer of its own, so @own is valid
 *
 * The members from @previous on are written under the CRTC's lock.
 */
struct ramdac_file {
	int id;
	int lessor_id;
	bool made_framebuffer;
	struct ramdac_saved_colors previous;
	bool previous_console;
	unsigned int previous_buffers;
	bool previous_valid;
	struct ramdac_saved_colors own;
	bool has_shown;
};

static void ramdac_save_colors(struct ramdac_saved_colors *saved,
			       const struct ramdac_crtc_state *state)
{
	drm_modeset_lock_assert_held(&state->base.crtc->mutex);

	drm_property_replace_blob(&saved->degamma, state->base.degamma_lut);
	drm_property_replace_blob(&saved->ctm, state->base.ctm);
	drm_property_replace_blob(&saved->lut, state->base.gamma_lut);
	saved->mask = state->pixel_mask;
}

static void ramdac_put_colors(struct ramdac_saved_colors *saved)
{
	drm_property_blob_put(saved->degamma);
	drm_property_blob_put(saved->ctm);
	drm_property_blob_put(saved->lut);
}

/* Returns whether anything changed. */
static bool ramdac_restore_colors(const struct ramdac_saved_colors *saved,
				  struct ramdac_crtc_state *state)
{
	bool changed = state->pixel_mask != saved->mask;

	changed |= drm_property_replace_blob(&state->base.degamma_lut, saved->degamma);
	changed |= drm_property_replace_blob(&state->base.ctm, saved->ctm);
	changed |= drm_property_replace_blob(&state->base.gamma_lut, saved->lut);
	state->pixel_mask = saved->mask;
	state->base.color_mgmt_changed = changed;

	return changed;
}

static void ramdac_record_previous(struct ramdac_file *rfile, const struct ramdac_crtc_state *state)
{
	ramdac_save_colors(&rfile->previous, state);
	rfile->previous_console = state->has_palette && state->base.active;
	rfile->previous_buffers = state->other_fbs;
	rfile->previous_valid = true;
}

static int ramdac_master_arrive(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_file *rfile = data;

	ramdac_record_previous(rfile, state);

	return rfile->has_shown && ramdac_restore_colors(&rfile->own, state);
}

static int ramdac_master_leave(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_file *rfile = data;

	if (!rfile->previous_valid ||
	    (!rfile->has_shown && state->other_fbs == rfile->previous_buffers))
		return 0;

	rfile->has_shown = true;
	ramdac_save_colors(&rfile->own, state);

	return ramdac_restore_colors(&rfile->previous, state);
}

static void ramdac_hand_over(struct drm_device *drm, struct drm_file *file, ramdac_state_edit *edit)
{
	int idx, ret;

	if (!drm_dev_enter(drm, &idx))
		return;

	ret = ramdac_state_change(to_ramdac(drm), edit, file->driver_priv);
	if (ret)
		drm_err(drm, "cannot hand over the colours: %pe\n", ERR_PTR(ret));
	drm_dev_exit(idx);
}

void ramdac_console_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	struct ramdac_file *rfile = file->driver_priv;

	lockdep_assert_held(&drm->master_mutex);

	WRITE_ONCE(to_ramdac_console(drm)->master_id, rfile->id);
	rfile->lessor_id = 0;
	ramdac_hand_over(drm, file, ramdac_master_arrive);
}

void ramdac_console_master_drop(struct drm_device *drm, struct drm_file *file)
{
	lockdep_assert_held(&drm->master_mutex);

	WRITE_ONCE(to_ramdac_console(drm)->master_id, 0);
	ramdac_hand_over(drm, file, ramdac_master_leave);
}

/* Some programs take an empty lease just to get a second file. Those create no framebuffer. */
void ramdac_console_note_framebuffer(struct drm_file *file)
{
	struct ramdac_file *rfile = file->driver_priv;

	WRITE_ONCE(rfile->made_framebuffer, true);
}

int ramdac_console_open(struct drm_device *drm, struct drm_file *file)
{
	struct ramdac_file *rfile = kzalloc(sizeof(*rfile), GFP_KERNEL);
	struct ramdac_console *console = to_ramdac_console(drm);
	struct drm_crtc *crtc = &console->rdev.crtc;
	int ret;

	if (!rfile)
		return -ENOMEM;

	rfile->id = atomic_inc_return(&console->last_file_id);
	rfile->lessor_id = READ_ONCE(console->master_id);
	if (rfile->lessor_id) {
		ret = drm_modeset_lock_single_interruptible(&crtc->mutex);
		if (ret) {
			kfree(rfile);
			return -ERESTARTSYS;
		}
		ramdac_record_previous(rfile, to_ramdac_crtc_state(crtc->state));
		drm_modeset_unlock(&crtc->mutex);
	}

	file->driver_priv = rfile;
	return 0;
}

/* The screen shows nothing, or a framebuffer that no file owns since DRM_IOCTL_MODE_CLOSEFB. */
static bool ramdac_screen_is_abandoned(struct ramdac_device *rdev)
{
	struct drm_framebuffer *fb;
	bool abandoned;

	drm_modeset_lock(&rdev->primary.mutex, NULL);
	fb = rdev->primary.state->fb;
	abandoned = !fb || list_empty_careful(&fb->filp_head);
	drm_modeset_unlock(&rdev->primary.mutex);

	return abandoned;
}

/* DRM restores the console only at the last close, so any idle open file would prevent it. */
static void ramdac_clean_up_screen(struct ramdac_console *console, struct drm_file *file)
{
	struct ramdac_file *rfile = file->driver_priv;
	bool lessee = file->is_master && rfile->lessor_id && rfile->made_framebuffer;
	bool under_lessor = lessee && rfile->lessor_id == READ_ONCE(console->master_id);

	if (!(lessee || rfile->has_shown) || !ramdac_screen_is_abandoned(&console->rdev))
		return;

	/* A lessor that has dropped master has restored the colours already. */
	if (under_lessor)
		ramdac_hand_over(&console->rdev.drm, file, ramdac_master_leave);

	/* A lessor that had left the console on the screen gets it back. */
	ramdac_client_return(console, under_lessor && rfile->has_shown && rfile->previous_console);
}

void ramdac_console_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct ramdac_file *rfile = file->driver_priv;
	int idx;

	if (drm_dev_enter(drm, &idx)) {
		ramdac_clean_up_screen(to_ramdac_console(drm), file);
		drm_dev_exit(idx);
	}

	ramdac_put_colors(&rfile->previous);
	ramdac_put_colors(&rfile->own);
	kfree(rfile);
}

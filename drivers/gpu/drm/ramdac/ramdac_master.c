// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a DRM master takes with it
 *
 * To a master that shows a buffer, GAMMA_LUT may be a palette, which would make
 * the console unreadable as a ramp. So it takes its table and mask along when it
 * leaves, and gets them back if it returns. A master that shows nothing came to
 * set them for the console, and leaves them in force.
 */

#include <linux/workqueue.h>

#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_print.h>

#include "ramdac_drv.h"

struct ramdac_look {
	struct drm_property_blob *lut;
	u8 mask;
};

/**
 * struct ramdac_file - an open file, under &drm_device.master_mutex
 * @rdev: the card
 * @work: runs the commits
 * @found: the colours when it last became master
 * @own: its colours when it last ceased to be
 * @client_buffers: &ramdac_crtc_state.client_buffers when it last became master
 * @noted: @found is valid
 * @has_shown: it has shown a buffer of its own, so @own is valid
 */
struct ramdac_file {
	struct ramdac_device *rdev;
	struct work_struct work;
	struct ramdac_look found;
	struct ramdac_look own;
	unsigned int client_buffers;
	bool noted;
	bool has_shown;
};

static void ramdac_look_save(struct ramdac_look *look, const struct ramdac_crtc_state *state)
{
	drm_property_replace_blob(&look->lut, state->base.gamma_lut);
	look->mask = state->pixel_mask;
}

/* Returns whether anything changed. */
static bool ramdac_look_apply(const struct ramdac_look *look, struct ramdac_crtc_state *state)
{
	bool changed = drm_property_replace_blob(&state->base.gamma_lut, look->lut) ||
		       state->pixel_mask != look->mask;

	state->pixel_mask = look->mask;
	state->base.color_mgmt_changed = changed;

	return changed;
}

static bool ramdac_master_arrive(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_file *rfile = data;

	ramdac_look_save(&rfile->found, state);
	rfile->client_buffers = state->client_buffers;
	rfile->noted = true;

	return rfile->has_shown && ramdac_look_apply(&rfile->own, state);
}

static bool ramdac_master_leave(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_file *rfile = data;

	if (!rfile->noted || (!rfile->has_shown && state->client_buffers == rfile->client_buffers))
		return false;

	rfile->has_shown = true;
	ramdac_look_save(&rfile->own, state);

	return ramdac_look_apply(&rfile->found, state);
}

static void ramdac_master_change(struct work_struct *work,
				 bool (*edit)(struct ramdac_crtc_state *state, void *data))
{
	struct ramdac_file *rfile = container_of(work, struct ramdac_file, work);
	int ret = ramdac_crtc_change(rfile->rdev, edit, rfile);

	if (ret)
		drm_err(&rfile->rdev->drm, "cannot hand over the colours: %pe\n", ERR_PTR(ret));
}

static void ramdac_master_arrive_work(struct work_struct *work)
{
	ramdac_master_change(work, ramdac_master_arrive);
}

static void ramdac_master_leave_work(struct work_struct *work)
{
	ramdac_master_change(work, ramdac_master_leave);
}

/* DRM restores the console at the last close only. Any idle open file would keep it dark. */
static void ramdac_console_restore_work(struct work_struct *work)
{
	struct ramdac_device *rdev = container_of(work, struct ramdac_file, work)->rdev;
	/* Pairs with the store in ramdac_fbdev_setup(). */
	struct drm_client_dev *client = smp_load_acquire(&rdev->console.client);
	bool dark;

	drm_modeset_lock(&rdev->primary.mutex, NULL);
	dark = !rdev->primary.state->fb;
	drm_modeset_unlock(&rdev->primary.mutex);

	/* This does nothing if there is a new master already. */
	if (dark && client)
		drm_client_modeset_commit(client);
}

/* A commit waits interruptibly, and a killed client has a signal pending. A worker has none. */
static void ramdac_master_run(struct ramdac_file *rfile, work_func_t func)
{
	int idx;

	if (!drm_dev_enter(&rfile->rdev->drm, &idx))
		return;

	INIT_WORK(&rfile->work, func);
	queue_work(system_dfl_wq, &rfile->work);
	flush_work(&rfile->work);
	drm_dev_exit(idx);
}

void ramdac_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	ramdac_master_run(file->driver_priv, ramdac_master_arrive_work);
}

void ramdac_master_drop(struct drm_device *drm, struct drm_file *file)
{
	ramdac_master_run(file->driver_priv, ramdac_master_leave_work);
}

int ramdac_open(struct drm_device *drm, struct drm_file *file)
{
	struct ramdac_file *rfile = kzalloc(sizeof(*rfile), GFP_KERNEL);

	if (!rfile)
		return -ENOMEM;

	rfile->rdev = to_ramdac(drm);
	file->driver_priv = rfile;
	return 0;
}

void ramdac_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct ramdac_file *rfile = file->driver_priv;

	if (rfile->has_shown)
		ramdac_master_run(rfile, ramdac_console_restore_work);

	drm_property_blob_put(rfile->found.lut);
	drm_property_blob_put(rfile->own.lut);
	kfree(rfile);
}

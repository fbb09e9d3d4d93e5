// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC: its state, and the order of a commit
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "ramdac_drv.h"

static enum drm_mode_status ramdac_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	enum drm_mode_status status;
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return MODE_ERROR;

	status = ramdac_mode_valid(to_ramdac(crtc->dev), mode);
	drm_dev_exit(idx);

	return status;
}

static int ramdac_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, crtc);
	struct ramdac_crtc_state *old, *new = to_ramdac_crtc_state(base);
	struct ramdac_device *rdev = to_ramdac(crtc->dev);
	bool white_changed;

	if (base->gamma_lut && drm_color_lut_size(base->gamma_lut) != DRM_RAMDAC_LUT_SIZE) {
		drm_dbg_atomic(crtc->dev, "GAMMA_LUT has %d entries, not %d\n",
			       drm_color_lut_size(base->gamma_lut), DRM_RAMDAC_LUT_SIZE);
		return -EINVAL;
	}

	if (new->format == DRM_FORMAT_C8 && !ramdac_mode_takes_c8(rdev, &base->mode)) {
		drm_dbg_atomic(crtc->dev, "mode %s has too few colours for C8\n", base->mode.name);
		return -EINVAL;
	}

	old = to_ramdac_crtc_state(drm_atomic_get_old_crtc_state(state, crtc));
	white_changed = ramdac_output_white_by_table(rdev, new->signals) !=
			ramdac_output_white_by_table(rdev, old->signals);
	if (white_changed || new->pixel_mask != old->pixel_mask || new->format != old->format ||
	    new->console != old->console)
		base->color_mgmt_changed = true;

	/* To draw the picture again, the commit needs the framebuffer mapped. */
	if (new->format && base->color_mgmt_changed &&
	    (white_changed || ramdac_colors_act_on_upload(&rdev->target, new->format)))
		return PTR_ERR_OR_ZERO(drm_atomic_get_plane_state(state, &rdev->primary));

	return 0;
}

static void ramdac_crtc_send_event(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	guard(spinlock_irq)(&crtc->dev->event_lock);

	if (state->event)
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
}

static void ramdac_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct ramdac_device *rdev = to_ramdac(crtc->dev);
	int idx;

	ramdac_vblank_off(rdev);
	if (drm_dev_enter(crtc->dev, &idx)) {
		ramdac_output_run(rdev, false);
		drm_dev_exit(idx);
	}
}

static void ramdac_crtc_atomic_begin(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct ramdac_device *rdev = to_ramdac(crtc->dev);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	if (new->active && drm_atomic_crtc_needs_modeset(new))
		ramdac_output_set_mode(rdev, &new->mode);
	ramdac_output_stage(rdev, to_ramdac_crtc_state(new));
	drm_dev_exit(idx);
}

/* Show what has been staged and uploaded, from the next frame on. */
static void ramdac_crtc_present(struct ramdac_device *rdev, struct drm_crtc_state *state)
{
	bool want_crc = to_ramdac_crtc_state(state)->crc;
	u32 crc = want_crc ? ramdac_crc_compute(rdev) : 0;

	ramdac_blanking_flush(rdev);
	if (want_crc)
		ramdac_crc_start(rdev, crc);
	else
		ramdac_crc_stop(rdev);
}

static void ramdac_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct ramdac_device *rdev = to_ramdac(crtc->dev);
	bool enabling = new->active && drm_atomic_crtc_needs_modeset(new);
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		if (new->active)
			ramdac_overlay_clear_stale(rdev);

		if (new->active && !enabling)
			ramdac_crtc_present(rdev, new);
		else
			ramdac_blanking_flush_polled(rdev);
		drm_dev_exit(idx);
	}

	if (!enabling)
		ramdac_crtc_send_event(crtc, new);
}

/* Everything is loaded by now, so the very first frame is right. */
static void ramdac_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct ramdac_device *rdev = to_ramdac(crtc->dev);
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		ramdac_output_run(rdev, true);
		ramdac_vblank_on(rdev, &new->mode);
		ramdac_crtc_present(rdev, new);
		drm_dev_exit(idx);
	}

	ramdac_crtc_send_event(crtc, new);
}

static const struct drm_crtc_helper_funcs ramdac_crtc_helper_funcs = {
	.mode_valid = ramdac_crtc_mode_valid,
	.atomic_check = ramdac_crtc_atomic_check,
	.atomic_disable = ramdac_crtc_atomic_disable,
	.atomic_begin = ramdac_crtc_atomic_begin,
	.atomic_flush = ramdac_crtc_atomic_flush,
	.atomic_enable = ramdac_crtc_atomic_enable,
};

static void ramdac_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_ramdac_crtc_state(state));
}

static void ramdac_crtc_reset(struct drm_crtc *crtc)
{
	struct ramdac_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);
	struct ramdac_device *rdev = to_ramdac(crtc->dev);

	if (crtc->state)
		ramdac_crtc_destroy_state(crtc, crtc->state);

	if (state) {
		state->pixel_mask = rdev->startup_mask;
		memcpy(state->signals, rdev->startup_signals, sizeof(state->signals));
	}
	__drm_atomic_helper_crtc_reset(crtc, state ? &state->base : NULL);
}

static struct drm_crtc_state *ramdac_crtc_duplicate_state(struct drm_crtc *crtc)
{
	struct ramdac_crtc_state *state;

	if (!crtc->state)
		return NULL;

	state = kmemdup(to_ramdac_crtc_state(crtc->state), sizeof(*state), GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);

	return &state->base;
}

static int ramdac_crtc_set_property(struct drm_crtc *crtc, struct drm_crtc_state *state,
				    struct drm_property *property, u64 value)
{
	if (property != to_ramdac(crtc->dev)->mask_property)
		return -EINVAL;

	to_ramdac_crtc_state(state)->pixel_mask = value;
	return 0;
}

static int ramdac_crtc_get_property(struct drm_crtc *crtc, const struct drm_crtc_state *state,
				    struct drm_property *property, u64 *value)
{
	if (property != to_ramdac(crtc->dev)->mask_property)
		return -EINVAL;

	*value = container_of_const(state, struct ramdac_crtc_state, base)->pixel_mask;
	return 0;
}

static const struct drm_crtc_funcs ramdac_crtc_funcs = {
	.reset = ramdac_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = ramdac_crtc_duplicate_state,
	.atomic_destroy_state = ramdac_crtc_destroy_state,
	.atomic_set_property = ramdac_crtc_set_property,
	.atomic_get_property = ramdac_crtc_get_property,
	.enable_vblank = ramdac_vblank_enable,
	.disable_vblank = ramdac_vblank_disable,
	.get_vblank_timestamp = ramdac_vblank_timestamp,
	.get_crc_sources = ramdac_crc_get_sources,
	.verify_crc_source = ramdac_crc_verify_source,
	.set_crc_source = ramdac_crc_set_source,
};

/*
 * DRM answers the legacy gamma ioctl from what that ioctl last stored. Programs
 * save and restore through it, so it must follow GAMMA_LUT however that changes.
 */
void ramdac_crtc_sync_gamma_store(struct drm_crtc *crtc)
{
	const struct drm_property_blob *blob = crtc->state->gamma_lut;
	const struct drm_color_lut *lut = blob ? blob->data : NULL;
	u16 *red = crtc->gamma_store;
	u16 *green = red + DRM_RAMDAC_LUT_SIZE, *blue = green + DRM_RAMDAC_LUT_SIZE;
	unsigned int i;

	for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++) {
		red[i] = lut ? lut[i].red : i * 0x101;
		green[i] = lut ? lut[i].green : i * 0x101;
		blue[i] = lut ? lut[i].blue : i * 0x101;
	}
}

/*
 * Let @edit see a copy of the CRTC's state, and commit that if it returns true.
 * @edit can be called more than once.
 */
int ramdac_crtc_change(struct ramdac_device *rdev,
		       bool (*edit)(struct ramdac_crtc_state *state, void *data), void *data)
{
	struct drm_atomic_commit *state = drm_atomic_commit_alloc(&rdev->drm);
	struct drm_modeset_acquire_ctx ctx;
	struct drm_crtc_state *crtc_state;
	int ret;

	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;
	do {
		crtc_state = drm_atomic_get_crtc_state(state, &rdev->crtc);
		ret = PTR_ERR_OR_ZERO(crtc_state);
		if (!ret && edit(to_ramdac_crtc_state(crtc_state), data))
			ret = drm_atomic_commit(state);
		if (ret == -EDEADLK) {
			drm_atomic_commit_clear(state);
			drm_modeset_backoff(&ctx);
		}
	} while (ret == -EDEADLK);

	drm_atomic_commit_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

int ramdac_crtc_init(struct ramdac_device *rdev)
{
	struct drm_crtc *crtc = &rdev->crtc;
	int ret;

	/* The managed form leaves DRM to call a NULL .destroy, if its last allocation fails. */
	ret = drm_crtc_init_with_planes(&rdev->drm, crtc, &rdev->primary, NULL, &ramdac_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(crtc, &ramdac_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, 0, false, DRM_RAMDAC_LUT_SIZE);

	rdev->mask_property = drm_property_create_range(&rdev->drm, 0, DRM_RAMDAC_PROP_PIXEL_MASK,
							0, DRM_RAMDAC_PIXEL_MASK_ALL);
	if (!rdev->mask_property)
		return -ENOMEM;

	drm_object_attach_property(&crtc->base, rdev->mask_property, rdev->startup_mask);

	return ramdac_attach_chip_properties(rdev) ?:
	       drm_mode_crtc_set_gamma_size(crtc, DRM_RAMDAC_LUT_SIZE);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a card, from probe to removal
 */

#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "fbdev/ramdac_fbdev.h"
#include "ramdac_drv.h"

DEFINE_DRM_GEM_FOPS(ramdac_fops);

static const struct drm_driver ramdac_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = DRM_RAMDAC_DRIVER_NAME,
	.desc = "Classic video DACs and palette chips",
	.major = 1,
	.fops = &ramdac_fops,
	.open = ramdac_open,
	.postclose = ramdac_postclose,
	.master_set = ramdac_master_set,
	.master_drop = ramdac_master_drop,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static int ramdac_atomic_commit(struct drm_device *drm, struct drm_atomic_commit *state,
				bool nonblock)
{
	struct drm_crtc *crtc = &to_ramdac(drm)->crtc;
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	bool new_lut = new && new->gamma_lut != crtc->state->gamma_lut;
	int ret;

	/* Here the CRTC is still locked, which it is not in a nonblocking commit's tail. */
	ret = drm_atomic_helper_commit(drm, state, nonblock);
	if (!ret && new_lut)
		ramdac_crtc_sync_gamma_store(crtc);

	return ret;
}

/* The CRTC has waited for its vblank already, and the framebuffers are only ever copied from. */
static void ramdac_atomic_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;
	struct ramdac_device *rdev = to_ramdac(drm);
	int idx;
	bool claim = drm_atomic_get_new_crtc_state(state, &rdev->crtc) && drm_dev_enter(drm, &idx);

	if (claim)
		ramdac_output_claim(rdev);

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);

	if (claim) {
		ramdac_output_release(rdev);
		drm_dev_exit(idx);
	}

	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_funcs ramdac_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = ramdac_atomic_commit,
};

static const struct drm_mode_config_helper_funcs ramdac_mode_config_helper_funcs = {
	.atomic_commit_tail = ramdac_atomic_commit_tail,
};

static int ramdac_kms_init(struct ramdac_device *rdev)
{
	struct drm_device *drm = &rdev->drm;
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = RAMDAC_MAX_SIZE;
	config->max_height = RAMDAC_MAX_SIZE;
	config->preferred_depth = 24;
	/* Without this, a big-endian machine has no ADDFB2, and so no C4. */
	config->quirk_addfb_prefer_host_byte_order = true;
	config->funcs = &ramdac_mode_config_funcs;
	config->helper_private = &ramdac_mode_config_helper_funcs;

	ret = ramdac_primary_init(rdev) ?: ramdac_crtc_init(rdev) ?: ramdac_overlay_init(rdev) ?:
	      ramdac_connector_init(rdev) ?: drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	ramdac_vblank_init(rdev);
	ramdac_blanking_init(rdev);

	drm_mode_config_reset(drm);
	if (!rdev->crtc.state || !rdev->connector.state || !rdev->primary.state ||
	    (ramdac_has_overlay(rdev) && !rdev->overlay.state))
		return -ENOMEM;

	ramdac_crtc_sync_gamma_store(&rdev->crtc);
	return 0;
}

/**
 * devm_ramdac_alloc() - set up a card, without touching it
 * @dev: the board's device
 * @board: its description, which is copied
 *
 * Request the board's interrupt after this, and then call devm_ramdac_register().
 *
 * Return: The card, or an ERR_PTR(). A fault in the description has been logged.
 */
struct ramdac_device *devm_ramdac_alloc(struct device *dev, const struct ramdac_board *board)
{
	struct ramdac_device *rdev;
	int ret;

	rdev = devm_drm_dev_alloc(dev, &ramdac_driver, struct ramdac_device, drm);
	if (IS_ERR(rdev))
		return rdev;

	rdev->board = *board;
	ramdac_fault_init(rdev);
	ret = drmm_mutex_init(&rdev->drm, &rdev->console.lock) ?: ramdac_configure(rdev) ?:
	      ramdac_vram_init(rdev, RAMDAC_MEMORY_PICTURE, rdev->target.bpp) ?:
	      ramdac_vram_init(rdev, RAMDAC_MEMORY_OVERLAY, RAMDAC_OVERLAY_BPP) ?:
	      ramdac_kms_init(rdev);
	rdev->board.dac_node = NULL;

	return ret ? ERR_PTR(ret) : rdev;
}
EXPORT_SYMBOL_GPL(devm_ramdac_alloc);

static void ramdac_unregister(void *data)
{
	struct ramdac_device *rdev = data;

	ramdac_fault_stop(rdev);
	drm_dev_unplug(&rdev->drm);
	drm_atomic_helper_shutdown(&rdev->drm);
	/* That commit can fail for want of memory, and none reaches an unplugged card. */
	ramdac_vblank_off(rdev);
	ramdac_output_claim(rdev);
	ramdac_output_off(rdev);
	ramdac_output_release(rdev);
}

static int ramdac_start(struct ramdac_device *rdev)
{
	int ret = ramdac_output_reset(rdev);

	if (ret)
		return dev_err_probe(rdev->drm.dev, ret, "cannot start the dot clock\n");

	ret = ramdac_dac_detect(rdev);
	if (ret)
		return ret;

	/* The test has left its marks in the table. */
	ramdac_output_off(rdev);
	return 0;
}

/**
 * devm_ramdac_register() - start a card, and give it a console
 * @rdev: from devm_ramdac_alloc()
 *
 * Return: 0, or an error that has been logged.
 */
int devm_ramdac_register(struct ramdac_device *rdev)
{
	struct drm_device *drm = &rdev->drm;
	int ret;

	ret = ramdac_mode_check_fixed(rdev);
	if (ret)
		return ret;

	ramdac_output_claim(rdev);
	ret = ramdac_start(rdev);
	ramdac_output_release(rdev);
	if (ret)
		return ret;

	ret = drm_dev_register(drm, 0) ?:
	      devm_add_action_or_reset(drm->dev, ramdac_unregister, rdev);
	if (ret) {
		/* DRM can leave this set, and would then warn of every object that it frees. */
		drm->registered = false;
		return dev_err_probe(drm->dev, ret, "cannot register\n");
	}

	ramdac_fault_start(rdev);
	drm_info(drm, "%s, %u KiB\n", rdev->dac.chip->compatible,
		 rdev->board.memory_size[RAMDAC_MEMORY_PICTURE] / SZ_1K);
	ramdac_fbdev_setup(rdev);

	return 0;
}
EXPORT_SYMBOL_GPL(devm_ramdac_register);

/**
 * ramdac_shutdown() - turn a card off for a reboot
 * @rdev: the card
 */
void ramdac_shutdown(struct ramdac_device *rdev)
{
	drm_atomic_helper_shutdown(&rdev->drm);
}
EXPORT_SYMBOL_GPL(ramdac_shutdown);

/**
 * ramdac_suspend() - save a card's state, and turn it off
 * @rdev: the card
 *
 * Return: 0 or an error.
 */
int ramdac_suspend(struct ramdac_device *rdev)
{
	int ret;

	ramdac_fbdev_set_suspend(rdev, true);
	ret = drm_mode_config_helper_suspend(&rdev->drm);
	if (ret)
		ramdac_fbdev_set_suspend(rdev, false);

	return ret;
}
EXPORT_SYMBOL_GPL(ramdac_suspend);

/**
 * ramdac_resume() - restore a card, which may have lost everything
 * @rdev: the card
 *
 * Return: 0 or an error.
 */
int ramdac_resume(struct ramdac_device *rdev)
{
	int ret;

	ramdac_output_claim(rdev);
	ret = ramdac_output_reset(rdev);
	ramdac_output_release(rdev);

	ret = drm_mode_config_helper_resume(&rdev->drm) ?: ret;
	ramdac_fbdev_set_suspend(rdev, false);

	return ret;
}
EXPORT_SYMBOL_GPL(ramdac_resume);

MODULE_DESCRIPTION("DRM core for classic video DACs and palette chips");
MODULE_LICENSE("GPL");

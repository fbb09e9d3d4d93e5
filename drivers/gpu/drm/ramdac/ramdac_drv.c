// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DRM driver, and the functions that boards call
 */

#include <linux/module.h>
#include <linux/rcupdate.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_modeset_helper.h>

#include "kms/ramdac_kms.h"

#ifdef CONFIG_DRM_RAMDAC_CONSOLE
#include "console/ramdac_console.h"
#else
struct ramdac_console { struct ramdac_device rdev; };
static void ramdac_console_setup(struct ramdac_device *rdev) { }
static void ramdac_console_set_suspend(struct ramdac_device *rdev, bool suspend) { }
static bool ramdac_console_prepare_halt(struct ramdac_device *rdev) { return false; }
static void ramdac_console_note_framebuffer(struct drm_file *file) { }
#endif

DEFINE_DRM_GEM_FOPS(ramdac_fops);

static const struct drm_ioctl_desc ramdac_ioctls[] = {
	DRM_IOCTL_DEF_DRV(RAMDAC_FAULTS, ramdac_faults_ioctl, 0),
	DRM_IOCTL_DEF_DRV(RAMDAC_SELFTEST, ramdac_selftest_ioctl, DRM_ROOT_ONLY),
};

static const struct drm_driver ramdac_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = DRM_RAMDAC_DRIVER_NAME,
	.desc = "Classic video DACs and palette chips",
	.major = DRM_RAMDAC_VERSION_MAJOR,
	.minor = DRM_RAMDAC_VERSION_MINOR,
	.patchlevel = DRM_RAMDAC_VERSION_PATCH,
	.fops = &ramdac_fops,
	.ioctls = ramdac_ioctls,
	.num_ioctls = ARRAY_SIZE(ramdac_ioctls),
	.debugfs_init = ramdac_debugfs_init,
#ifdef CONFIG_DRM_RAMDAC_CONSOLE
	.open = ramdac_console_open,
	.postclose = ramdac_console_postclose,
	.master_set = ramdac_console_master_set,
	.master_drop = ramdac_console_master_drop,
#endif
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static struct drm_framebuffer *ramdac_fb_create(struct drm_device *drm, struct drm_file *file,
						const struct drm_format_info *info,
						const struct drm_mode_fb_cmd2 *request)
{
	ramdac_console_note_framebuffer(file);

	return drm_gem_fb_create_with_dirty(drm, file, info, request);
}

static const struct drm_mode_config_funcs ramdac_mode_config_funcs = {
	.fb_create = ramdac_fb_create,
	.atomic_check = ramdac_atomic_check,
	.atomic_commit = ramdac_atomic_commit,
};

/**
 * devm_ramdac_alloc() - set up a card, without touching it
 * @dev: the board's device
 * @board: its description, which is copied
 *
 * Request the board's interrupt after this, and then call devm_ramdac_register().
 *
 * Return: The card, or an ERR_PTR(). An error in the description has been logged.
 */
struct ramdac_device *devm_ramdac_alloc(struct device *dev, const struct ramdac_board *board)
{
	struct ramdac_console *console;
	int ret;

	console = devm_drm_dev_alloc(dev, &ramdac_driver, struct ramdac_console, rdev.drm);
	if (IS_ERR(console))
		return ERR_CAST(console);

	ret = ramdac_kms_init(&console->rdev, board, &ramdac_mode_config_funcs);

	return ret ? ERR_PTR(ret) : &console->rdev;
}
EXPORT_SYMBOL_GPL(devm_ramdac_alloc);

/**
 * devm_ramdac_register() - start a card, and give it a console
 * @rdev: from devm_ramdac_alloc()
 *
 * Return: 0, or an error that has been logged.
 */
int devm_ramdac_register(struct ramdac_device *rdev)
{
	int ret = ramdac_kms_register(rdev);

	if (!ret)
		ramdac_console_setup(rdev);

	return ret;
}
EXPORT_SYMBOL_GPL(devm_ramdac_register);

/**
 * ramdac_handle_retrace() - report that vertical blanking has begun
 * @rdev: the card
 *
 * Context: The board's interrupt handler.
 */
void ramdac_handle_retrace(struct ramdac_device *rdev)
{
	ramdac_hw_vblank_irq(rdev->hw);
}
EXPORT_SYMBOL_GPL(ramdac_handle_retrace);

/**
 * ramdac_handle_hotplug() - report that a monitor has come, gone or been replaced
 * @rdev: the card, which has been registered
 *
 * Context: Any.
 */
void ramdac_handle_hotplug(struct ramdac_device *rdev)
{
	ramdac_hotplug_schedule(rdev);
}
EXPORT_SYMBOL_GPL(ramdac_handle_hotplug);

/**
 * ramdac_monitor_takes() - check a timing that a board would send by itself
 * @rdev: the card
 * @mode: the timing
 *
 * Return: False if it is outside the monitor's limits.
 */
bool ramdac_monitor_takes(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	return ramdac_monitor_allows(rdev, mode);
}
EXPORT_SYMBOL_GPL(ramdac_monitor_takes);

/**
 * ramdac_shutdown() - prepare a card for a reboot or a halt
 * @rdev: the card
 *
 * For a reboot, the card is turned off. Otherwise the machine may be unable to cut its power,
 * so a board with &ramdac_board.atomic_access goes on showing the console.
 */
void ramdac_shutdown(struct ramdac_device *rdev)
{
	if (system_state != SYSTEM_RESTART && rdev->card->board.atomic_access &&
	    ramdac_console_prepare_halt(rdev))
		return;

	drm_atomic_helper_shutdown(&rdev->drm);
	ramdac_emergency_freeze(rdev);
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

	ramdac_console_set_suspend(rdev, true);
	ret = drm_mode_config_helper_suspend(&rdev->drm);
	if (ret)
		ramdac_console_set_suspend(rdev, false);

	return ret;
}
EXPORT_SYMBOL_GPL(ramdac_suspend);

/**
 * ramdac_resume() - restore a card, which may have lost its power
 * @rdev: the card
 *
 * Return: 0 or an error.
 */
int ramdac_resume(struct ramdac_device *rdev)
{
	int ret = ramdac_kms_resume(rdev);

	ramdac_console_set_suspend(rdev, false);

	return ret;
}
EXPORT_SYMBOL_GPL(ramdac_resume);

/*
 * ramdac_fb_destroy() can drop the module's last reference. Wait for any task that did so to return
 * from that function before the module's code is freed.
 */
static void __exit ramdac_exit(void)
{
	synchronize_rcu_tasks();
}
module_exit(ramdac_exit);

MODULE_DESCRIPTION("DRM core for classic video DACs and palette chips");
MODULE_LICENSE("GPL");

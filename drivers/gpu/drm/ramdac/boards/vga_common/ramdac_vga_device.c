// SPDX-License-Identifier: GPL-2.0-only
/*
 * The platform device that stands for the machine's VGA
 *
 * Nearly every PC has these registers, and most have a better driver for their card. So
 * ramdac-vga and ramdac-svga have no alias and never load by themselves, and each creates
 * its own device.
 */

#include <linux/io.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/vgaarb.h>

#include <drm/drm_drv.h>

#include "ramdac_vga_common.h"

/* The VGA BIOS's flags in the BIOS data area */
#define BDA_VGA_FLAGS		0x489
#define   VGA_FLAGS_SUM_TO_GREY	BIT(1)
#define   VGA_FLAGS_MONOCHROME	BIT(2)

static int grey = -1;
module_param(grey, bint, 0444);
MODULE_PARM_DESC(grey, "Sum colours to grey, for a monochrome monitor (default: as the BIOS does)");

/* Such a monitor shows only the green signal, so the BIOS sums each colour to grey. */
static bool ramdac_vga_monitor_is_monochrome(void)
{
	const u8 *flags = phys_to_virt(BDA_VGA_FLAGS);

	return grey < 0 ? *flags & (VGA_FLAGS_SUM_TO_GREY | VGA_FLAGS_MONOCHROME) : grey;
}

/* The first step of a probe, which touches no hardware. */
int ramdac_vga_init(struct ramdac_vga *vga, struct platform_device *pdev)
{
	vga->dev = &pdev->dev;
	platform_set_drvdata(pdev, vga);

	return ramdac_vga_arbiter_init(vga);
}
EXPORT_SYMBOL_GPL(ramdac_vga_init);

/* This is asked as late as the DRM device allows, since an EDID can come at any time. */
static void ramdac_vga_check_text_mode(struct ramdac_vga *vga)
{
	static const struct drm_display_mode text = {
		DRM_MODE("720x400", 0, 28322, 720, 738, 846, 900, 0, 400, 412, 414, 449, 0, 0)
	};

	vga->text_forbidden = vga->has_boot_state && vga->in_text_mode &&
			      !ramdac_monitor_takes(vga->rdev, &text);
	if (vga->text_forbidden)
		dev_notice(vga->dev, "text mode gets no syncs, as the monitor does not take it\n");
}

static void ramdac_vga_before_removal(void *vga)
{
	ramdac_vga_log_new_owner(vga);
	ramdac_vga_check_text_mode(vga);
}

/* The last step of a probe. This adds to @board what holds for every VGA. */
int ramdac_vga_register(struct ramdac_vga *vga, struct ramdac_board *board)
{
	int ret = ramdac_vga_port_init(vga, board);

	if (ret)
		return ret;

	board->ctx = vga;
	board->ops.beam = vga->has_status ? ramdac_vga_beam : NULL;
	board->ops.claim = ramdac_vga_claim;
	board->ops.try_claim = vga->has_other_vga ? ramdac_vga_try_claim : NULL;
	board->ops.release = ramdac_vga_release;
	board->word_size = RAMDAC_VGA_PLANES;
	board->latches_start = true;
	board->atomic_access = true;
	board->monochrome = ramdac_vga_monitor_is_monochrome();

	if (board->monochrome)
		dev_info(vga->dev, "monochrome monitor; ramdac_vga_common.grey=0 gives colour\n");
	dev_info(vga->dev, "pixel mask in %s, vblanks from %s\n",
		 board->lacks_mask ? "software" : "hardware",
		 vga->has_status ? "the retrace bit" : "a timer alone");

	vga->rdev = devm_ramdac_alloc(vga->dev, board);

	return PTR_ERR_OR_ZERO(vga->rdev) ?:
	       devm_add_action_or_reset(vga->dev, ramdac_vga_before_removal, vga) ?:
	       devm_ramdac_register(vga->rdev);
}
EXPORT_SYMBOL_GPL(ramdac_vga_register);

static int ramdac_vga_suspend(struct device *dev)
{
	struct ramdac_vga *vga = dev_get_drvdata(dev);

	return ramdac_suspend(vga->rdev);
}

static int ramdac_vga_resume(struct device *dev)
{
	struct ramdac_vga *vga = dev_get_drvdata(dev);

	return ramdac_resume(vga->rdev);
}

const struct dev_pm_ops ramdac_vga_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(ramdac_vga_suspend, ramdac_vga_resume)
};
EXPORT_SYMBOL_GPL(ramdac_vga_pm_ops);

/* After kexec, the next kernel expects the mode in which the machine booted. */
void ramdac_vga_shutdown(struct platform_device *pdev)
{
	struct ramdac_vga *vga = platform_get_drvdata(pdev);

	ramdac_shutdown(vga->rdev);
	if (system_state != SYSTEM_RESTART)
		return;

	ramdac_vga_check_text_mode(vga);
	ramdac_vga_restore_boot_state(vga);
}
EXPORT_SYMBOL_GPL(ramdac_vga_shutdown);

void ramdac_vga_destroy_device(struct platform_driver *driver, struct platform_device *pdev)
{
	/* The card's own driver may have removed the device, but cannot once it is unbound. */
	platform_driver_unregister(driver);
	if (device_is_registered(&pdev->dev))
		platform_device_unregister(pdev);
	platform_device_put(pdev);
}
EXPORT_SYMBOL_GPL(ramdac_vga_destroy_device);

/*
 * Return a device that is bound to @driver, which has been registered. If the probe fails, so
 * does this, and @driver is unregistered.
 */
struct platform_device *ramdac_vga_create_device(struct platform_driver *driver)
{
	struct platform_device *pdev = ERR_PTR(-ENODEV);
	struct pci_dev *pci = vga_default_device();

	if (drm_firmware_drivers_only())
		pr_info("%s: not loading, because of nomodeset\n", driver->driver.name);
	else
		pdev = platform_device_register_data(pci ? &pci->dev : NULL, driver->driver.name,
						     PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(pdev)) {
		platform_driver_unregister(driver);
		return pdev;
	}

	get_device(&pdev->dev);
	if (pdev->dev.driver)
		return pdev;

	ramdac_vga_destroy_device(driver, pdev);
	return ERR_PTR(-ENODEV);
}
EXPORT_SYMBOL_GPL(ramdac_vga_create_device);

MODULE_DESCRIPTION("What ramdac-vga and ramdac-svga share");
MODULE_LICENSE("GPL");

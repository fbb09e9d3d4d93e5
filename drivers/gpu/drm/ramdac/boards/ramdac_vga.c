// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plain VGA, whose palette registers are those of an HD153109
 *
 * Nearly every PC has these registers, and most have a better driver for their card.
 * So the module has no alias and never loads by itself, and it creates its own device.
 */

#include <linux/io.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/regmap.h>
#include <linux/sizes.h>
#include <linux/vgaarb.h>

#include <drm/drm_drv.h>

#include "ramdac_vga.h"

/* An 8-bit cycle on the ISA bus. A card on a faster one makes the CPU wait for its DAC. */
#define ACCESS_NS	720

/* The regmap's registers: one that is harmless to read, and then the chip's by RS1:RS0 */
#define REG_IDLE	0
#define REG_DAC		1
static const u16 ramdac_vga_ports[] = { VGA_MIS_R, VGA_PEL_IW, VGA_PEL_D, VGA_PEL_MSK, VGA_PEL_IR };

static int ramdac_vga_reg_read(void *ctx, unsigned int reg, unsigned int *value)
{
	*value = vga_io_r(ramdac_vga_ports[reg]);
	return 0;
}

static int ramdac_vga_reg_write(void *ctx, unsigned int reg, unsigned int value)
{
	vga_io_w(ramdac_vga_ports[reg], value);
	return 0;
}

static int ramdac_vga_reg_write_many(void *ctx, unsigned int reg, const void *values, size_t count)
{
	outsb(ramdac_vga_ports[reg], values, count);
	return 0;
}

static const struct regmap_bus ramdac_vga_regmap_bus = {
	.reg_read = ramdac_vga_reg_read,
	.reg_write = ramdac_vga_reg_write,
	.reg_noinc_write = ramdac_vga_reg_write_many,
};

/* The core makes one access at a time, and must be able to during a panic, so there is no lock. */
static const struct regmap_config ramdac_vga_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = ARRAY_SIZE(ramdac_vga_ports) - 1,
	.disable_locking = true,
};

static const struct ramdac_board_ops ramdac_vga_ops = {
	.claim = ramdac_vga_claim,
	.try_claim = ramdac_vga_try_claim,
	.release = ramdac_vga_release,
	.set_mode = ramdac_vga_set_mode,
	.run = ramdac_vga_run,
	.write_memory = ramdac_vga_write_memory,
	.in_blanking = ramdac_vga_in_blanking,
	.in_picture = ramdac_vga_in_picture,
	.set_start = ramdac_vga_set_start,
	.set_wrap = ramdac_vga_set_wrap,
};

/*
 * After four reads of the mask in a row, a Cirrus card or a HiColor DAC sends the
 * next access to a hidden command register. Any other access to the DAC starts the
 * count again.
 */
static bool ramdac_vga_mask_works(void)
{
	bool works = true;
	unsigned int pattern;

	for (pattern = 0x55; pattern <= 0xaa; pattern <<= 1) {
		vga_io_r(VGA_PEL_IW);
		vga_io_w(VGA_PEL_MSK, pattern);
		works &= vga_io_r(VGA_PEL_MSK) == pattern;
	}
	vga_io_r(VGA_PEL_IW);
	vga_io_w(VGA_PEL_MSK, 0xff);

	return works;
}

static void ramdac_vga_examine(struct device *dev, struct ramdac_vga *vga,
			       struct ramdac_board *board)
{
	ramdac_vga_claim(vga);
	ramdac_vga_start_syncs(vga);
	board->has_status = ramdac_vga_status_works();
	ramdac_vga_run(vga, false);
	board->lacks_mask = !ramdac_vga_mask_works();
	ramdac_vga_release(vga);
	board->shares_bus = vga->has_other_vga;

	dev_info(dev, "pixel mask in %s, vblanks from %s\n",
		 board->lacks_mask ? "software" : "hardware",
		 board->has_status ? "the retrace bit" : "a timer alone");
}

static int ramdac_vga_probe(struct platform_device *pdev)
{
	struct ramdac_board board = {
		.ops = &ramdac_vga_ops,
		.port = { .base = REG_DAC, .idle_reg = REG_IDLE, .access_ns = ACCESS_NS },
		.chip = ramdac_chip_by_name("hit,hd153109cp"),
		.memory_size[RAMDAC_MEMORY_PICTURE] = SZ_256K,
		.word_size = RAMDAC_VGA_PLANES,
		.modes = ramdac_vga_modes,
		.num_modes = RAMDAC_VGA_NUM_MODES,
		.entries_per_poll = RAMDAC_VGA_ENTRIES_PER_POLL,
		.has_start = true,
		.latches_start = true,
		.atomic_access = true,
	};
	struct device *dev = &pdev->dev;
	struct ramdac_vga *vga;
	int ret;

	vga = devm_kzalloc(dev, sizeof(*vga), GFP_KERNEL);
	if (!vga)
		return -ENOMEM;

	board.ctx = vga;
	board.port.regmap = devm_regmap_init(dev, &ramdac_vga_regmap_bus, NULL,
					     &ramdac_vga_regmap_config);
	ret = PTR_ERR_OR_ZERO(board.port.regmap) ?: ramdac_vga_arbiter_init(dev, vga) ?:
	      ramdac_vga_take_over(pdev, vga);
	if (ret)
		return ret;

	ramdac_vga_examine(dev, vga, &board);

	platform_set_drvdata(pdev, vga);
	vga->rdev = devm_ramdac_alloc(dev, &board);

	return PTR_ERR_OR_ZERO(vga->rdev) ?: devm_ramdac_register(vga->rdev);
}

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

static DEFINE_SIMPLE_DEV_PM_OPS(ramdac_vga_pm_ops, ramdac_vga_suspend, ramdac_vga_resume);

/* After kexec, the next kernel expects the text mode in which the machine booted. */
static void ramdac_vga_shutdown(struct platform_device *pdev)
{
	struct ramdac_vga *vga = platform_get_drvdata(pdev);

	ramdac_shutdown(vga->rdev);
	if (system_state == SYSTEM_RESTART)
		ramdac_vga_restore_text_mode(vga);
}

static struct platform_driver ramdac_vga_driver = {
	.probe = ramdac_vga_probe,
	.shutdown = ramdac_vga_shutdown,
	.driver = {
		.name = "ramdac-vga",
		.pm = pm_sleep_ptr(&ramdac_vga_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

static struct platform_device *ramdac_vga_device;

static void ramdac_vga_remove_all(void)
{
	/* The card's own driver may have removed the device, but cannot once it is unbound. */
	platform_driver_unregister(&ramdac_vga_driver);
	if (device_is_registered(&ramdac_vga_device->dev))
		platform_device_unregister(ramdac_vga_device);
	platform_device_put(ramdac_vga_device);
}

static int __init ramdac_vga_init(void)
{
	struct pci_dev *pci = vga_default_device();
	int ret;

	if (drm_firmware_drivers_only()) {
		pr_info("ramdac-vga: not loading, because of nomodeset\n");
		return -ENODEV;
	}

	ret = platform_driver_register(&ramdac_vga_driver);
	if (ret)
		return ret;

	ramdac_vga_device = platform_device_register_data(pci ? &pci->dev : NULL,
							  ramdac_vga_driver.driver.name,
							  PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(ramdac_vga_device)) {
		platform_driver_unregister(&ramdac_vga_driver);
		return PTR_ERR(ramdac_vga_device);
	}

	get_device(&ramdac_vga_device->dev);
	if (ramdac_vga_device->dev.driver)
		return 0;

	ramdac_vga_remove_all();
	return -ENODEV;
}
module_init(ramdac_vga_init);

static void __exit ramdac_vga_exit(void)
{
	ramdac_vga_remove_all();
}
module_exit(ramdac_vga_exit);

MODULE_DESCRIPTION("Plain VGA cards, through the ramdac driver");
MODULE_LICENSE("GPL");

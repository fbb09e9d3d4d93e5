// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plain VGA, whose palette registers are those of an HD153109
 */

#include <linux/crash_dump.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "ramdac_vga.h"

static const struct ramdac_board_ops ramdac_vga_ops = {
	.set_mode = ramdac_vga_set_mode,
	.run = ramdac_vga_run,
	.write_memory = ramdac_vga_write_memory,
	.set_start = ramdac_vga_set_start,
	.set_wrap = ramdac_vga_set_wrap,
};

/*
 * A graphics mode may use vendor registers, which this driver cannot undo. A crash kernel tries
 * all the same, since the mode is most likely this driver's own.
 */
static int ramdac_vga_check_mode(struct ramdac_vga *vga)
{
	if (ramdac_vga_booted_with_framebuffer())
		return dev_err_probe(vga->dev, -EBUSY,
				     "the machine did not boot in VGA text mode\n");
	if (!vga->in_text_mode && !is_kdump_kernel())
		return dev_err_probe(vga->dev, -EBUSY,
				     "firmware or another driver has put the card in a graphics mode\n");

	return 0;
}

static int ramdac_vga_probe(struct platform_device *pdev)
{
	struct ramdac_plain_vga *plain = devm_kzalloc(&pdev->dev, sizeof(*plain), GFP_KERNEL);
	struct ramdac_board board = {
		.ops = ramdac_vga_ops,
		.chip = ramdac_chip_by_name("hit,hd153109cp"),
		.memory_size[RAMDAC_MEMORY_PICTURE] = SZ_256K,
		.modes = ramdac_vga_modes,
		.num_modes = RAMDAC_VGA_NUM_MODES,
	};
	struct ramdac_vga *vga;
	int ret;

	if (!plain)
		return -ENOMEM;

	vga = &plain->vga;
	ret = ramdac_vga_init(vga, pdev) ?: ramdac_vga_check_owner(vga, false) ?:
	      ramdac_vga_inspect(vga, ramdac_vga_check_mode) ?: ramdac_vga_take_over(vga) ?:
	      ramdac_vga_claim_to_probe(vga);
	if (ret)
		return ret;

	ramdac_vga_run(vga, false);
	board.lacks_mask = !ramdac_vga_mask_works();
	ret = ramdac_vga_check_clock(vga);
	ramdac_vga_release(vga);

	return ret ?: ramdac_vga_register(vga, &board);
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

static int __init ramdac_vga_load(void)
{
	int ret = platform_driver_register(&ramdac_vga_driver);

	if (ret)
		return ret;

	ramdac_vga_device = ramdac_vga_create_device(&ramdac_vga_driver);

	return PTR_ERR_OR_ZERO(ramdac_vga_device);
}
module_init(ramdac_vga_load);

static void __exit ramdac_vga_unload(void)
{
	ramdac_vga_destroy_device(&ramdac_vga_driver, ramdac_vga_device);
}
module_exit(ramdac_vga_unload);

MODULE_DESCRIPTION("Plain VGA cards, through the ramdac driver");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * SVGA cards: finding the family, and what the card can do
 */

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "ramdac_svga.h"

static const struct ramdac_svga_family * const ramdac_svga_families[] = {
	&ramdac_svga_cirrus,
	&ramdac_svga_et4000,
	&ramdac_svga_s3,
};

/* Line compare would let the picture wrap, but QEMU and Bochs ignore it in SVGA's modes. */
static const struct ramdac_board_ops ramdac_svga_ops = {
	.mode_valid = ramdac_svga_mode_valid,
	.clock_hz = ramdac_svga_clock_hz,
	.set_mode = ramdac_svga_set_mode,
	.run = ramdac_vga_run,
	.write_memory = ramdac_svga_write_memory,
	.set_start = ramdac_svga_set_start,
};

/* Find the family. Without one, the card may still do in its firmware's mode. */
static int ramdac_svga_identify(struct ramdac_vga *vga)
{
	struct ramdac_svga *svga = to_ramdac_svga(vga);
	int i, ret = -ENXIO;

	for (i = 0; i < ARRAY_SIZE(ramdac_svga_families) && ret == -ENXIO; i++) {
		svga->family = ramdac_svga_families[i];
		if (!vga->pci || vga->pci->vendor == svga->family->pci_vendor)
			ret = svga->family->identify(svga);
	}

	if (ret == -ENXIO)
		strscpy(svga->refusal, "the card is no Cirrus GD54xx, ET4000 or S3",
			sizeof(svga->refusal));
	if (ret)
		svga->family = NULL;

	return 0;
}

/* The card must be claimed. The monitor gets no sync from this. */
static void ramdac_svga_examine(struct ramdac_svga *svga, struct ramdac_board *board)
{
	ramdac_svga_save(svga);
	ramdac_svga_set_mode(&svga->vga, &ramdac_svga_modes[0]);
	svga->memory_size = ramdac_svga_test_memory(svga);
	board->lacks_mask = !ramdac_vga_mask_works();
	svga->family->examine(svga);
	ramdac_svga_fetch_edid(svga);
	ramdac_vga_run(&svga->vga, false);
}

static int ramdac_svga_probe_family(struct ramdac_svga *svga)
{
	struct ramdac_board board = {
		.ops = ramdac_svga_ops,
		.modes = ramdac_svga_modes,
		.num_modes = RAMDAC_SVGA_NUM_MODES,
		.lists_vesa_modes = true,
		.has_deeper_modes = true,
	};
	struct ramdac_vga *vga = &svga->vga;
	int ret = ramdac_vga_take_over(vga) ?: ramdac_vga_claim_to_probe(vga);

	if (ret)
		return ret;

	ramdac_svga_examine(svga, &board);
	ramdac_vga_release(vga);

	if (svga->memory_size < SZ_512K)
		return dev_err_probe(vga->dev, -ENODEV,
				     "the %s has %u KiB of memory, and needs 512: use ramdac-vga\n",
				     svga->name, svga->memory_size / SZ_1K);
	if (!ramdac_svga_clock_hz(vga, &ramdac_svga_modes[0]))
		return dev_err_probe(vga->dev, -ENODEV, "no dot clock of the %s is known: %s\n",
				     svga->name, RAMDAC_VGA_BOOT_NARROW);

	ramdac_svga_map_linear(svga);
	dev_info(vga->dev, "%s with %u KiB of %s memory, and the DAC %s\n", svga->name,
		 svga->memory_size / SZ_1K, svga->linear ? "linear" : "banked", svga->dac);
	board.chip = ramdac_chip_by_name(svga->dac);
	board.memory_size[RAMDAC_MEMORY_PICTURE] = svga->memory_size;
	board.ops.read_edid = svga->has_edid ? ramdac_svga_read_edid : NULL;

	return ramdac_vga_register(vga, &board);
}

static int ramdac_svga_probe(struct platform_device *pdev)
{
	struct ramdac_svga *svga = devm_kzalloc(&pdev->dev, sizeof(*svga), GFP_KERNEL);
	int ret;

	if (!svga)
		return -ENOMEM;

	ret = ramdac_vga_init(&svga->vga, pdev) ?: ramdac_vga_check_owner(&svga->vga, true) ?:
	      ramdac_vga_inspect(&svga->vga, ramdac_svga_identify);
	if (ret)
		return ret;
	if (svga->family)
		return ramdac_svga_probe_family(svga);
	if (ramdac_vga_booted_with_framebuffer())
		return ramdac_svga_probe_firmware(svga);

	return dev_err_probe(&pdev->dev, -ENODEV, "%s: use ramdac-vga, or boot with vga=0x303\n",
			     svga->refusal);
}

static struct platform_driver ramdac_svga_driver = {
	.probe = ramdac_svga_probe,
	.shutdown = ramdac_vga_shutdown,
	.driver = {
		.name = "ramdac-svga",
		.pm = pm_sleep_ptr(&ramdac_vga_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

static struct platform_device *ramdac_svga_device;

static int __init ramdac_svga_load(void)
{
	int ret = platform_driver_register(&ramdac_svga_driver);

	if (ret)
		return ret;

	ramdac_svga_device = ramdac_vga_create_device(&ramdac_svga_driver);

	return PTR_ERR_OR_ZERO(ramdac_svga_device);
}
module_init(ramdac_svga_load);

static void __exit ramdac_svga_unload(void)
{
	ramdac_vga_destroy_device(&ramdac_svga_driver, ramdac_svga_device);
}
module_exit(ramdac_svga_unload);

MODULE_DESCRIPTION("SVGA cards, through the ramdac driver");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * SVGA cards: finding the family, and what the card can do
 */

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "ramdac_svga.h"

#define OTHER_WAYS	"use ramdac-vga, or boot with vga=0x303"

static const struct ramdac_svga_family * const ramdac_svga_families[] = {
	&ramdac_svga_cirrus,
	&ramdac_svga_et4000,
};

/* Line compare would let the picture wrap, but QEMU and Bochs ignore it in SVGA's modes. */
static const struct ramdac_board_ops ramdac_svga_ops = {
	.set_mode = ramdac_svga_set_mode,
	.run = ramdac_vga_run,
	.write_memory = ramdac_svga_write_memory,
	.set_start = ramdac_svga_set_start,
};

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
		return dev_err_probe(vga->dev, -ENODEV,
				     "the card is no Cirrus GD54xx or ET4000: " OTHER_WAYS "\n");

	return ret;
}

static void ramdac_svga_copy_registers(struct ramdac_svga *svga, bool restore)
{
	const struct ramdac_svga_register *reg = svga->family->registers;
	unsigned int i;

	for (i = 0; i < RAMDAC_SVGA_MAX_REGISTERS && reg->port; i++, reg++) {
		u16 port = reg->port == VGA_CRT_IC ? ramdac_vga_crtc_port() : reg->port;

		if (restore)
			ramdac_vga_write(port, reg->index, svga->saved[i]);
		else
			svga->saved[i] = ramdac_vga_read(port, reg->index);
	}
}

static void ramdac_svga_restore(struct ramdac_vga *vga)
{
	struct ramdac_svga *svga = to_ramdac_svga(vga);
	unsigned long flags;

	svga->family->unlock();
	svga->family->set_bank(svga, 0);
	if (svga->has_hicolor)
		ramdac_svga_write_command(0);

	ramdac_vga_write(ramdac_vga_crtc_port(), VGA_CRTC_V_SYNC_END, 0);
	flags = ramdac_vga_halt();
	ramdac_svga_copy_registers(svga, true);
	ramdac_vga_restart(flags);
}

/* The first BAR of a Cirrus card is its memory. Other buses have no place reserved for that. */
static int ramdac_svga_map_linear(struct ramdac_svga *svga)
{
	struct pci_dev *pci = svga->vga.pci;
	struct device *dev = svga->vga.dev;

	if (!pci || !pci_resource_start(pci, 0) || pci_resource_len(pci, 0) < svga->memory_size)
		return 0;

	if (!devm_request_mem_region(dev, pci_resource_start(pci, 0), svga->memory_size,
				     dev_name(dev)))
		return dev_err_probe(dev, -EBUSY, "another driver owns the card's memory\n");

	svga->linear = devm_ioremap_wc(dev, pci_resource_start(pci, 0), svga->memory_size);

	return svga->linear ? 0 : -ENOMEM;
}

/* The card must be claimed. The monitor gets no sync from this. */
static void ramdac_svga_examine(struct ramdac_svga *svga, struct ramdac_board *board)
{
	struct ramdac_vga *vga = &svga->vga;

	svga->family->unlock();
	ramdac_svga_copy_registers(svga, false);
	vga->restore = ramdac_svga_restore;

	ramdac_svga_set_mode(vga, &ramdac_svga_first_mode);
	svga->memory_size = ramdac_svga_test_memory(svga);
	board->lacks_mask = !ramdac_vga_mask_works();
	if (vga->has_status && svga->family->examine)
		svga->family->examine(svga);
	ramdac_vga_run(vga, false);
}

static int ramdac_svga_probe_family(struct ramdac_svga *svga)
{
	struct ramdac_board board = {
		.ops = ramdac_svga_ops,
		.modes = svga->modes,
	};
	struct ramdac_vga *vga = &svga->vga;
	int ret;

	vga->identify = ramdac_svga_identify;
	ret = ramdac_vga_take_over(vga) ?: ramdac_svga_map_linear(svga) ?:
	      ramdac_vga_claim_to_probe(vga);
	if (ret)
		return ret;

	ramdac_svga_examine(svga, &board);
	ramdac_vga_release(vga);

	if (svga->memory_size < SZ_512K)
		return dev_err_probe(vga->dev, -ENODEV,
				     "the %s has %u KiB of memory, and needs 512: use ramdac-vga\n",
				     svga->name, svga->memory_size / SZ_1K);

	board.num_modes = ramdac_svga_list_modes(svga);
	if (!board.num_modes)
		return dev_err_probe(vga->dev, -ENODEV,
				     "no dot clock of the %s is known to fit a mode: %s\n",
				     svga->name, RAMDAC_VGA_BOOT_NARROW);

	dev_info(vga->dev, "%s with %u KiB of %s memory, and the DAC %s\n", svga->name,
		 svga->memory_size / SZ_1K, svga->linear ? "linear" : "banked", svga->dac);
	board.chip = ramdac_chip_by_name(svga->dac);
	board.memory_size[RAMDAC_MEMORY_PICTURE] = svga->memory_size;

	return ramdac_vga_register(vga, &board);
}

static int ramdac_svga_probe(struct platform_device *pdev)
{
	struct ramdac_svga *svga = devm_kzalloc(&pdev->dev, sizeof(*svga), GFP_KERNEL);
	int ret = svga ? ramdac_vga_init(&svga->vga, pdev) : -ENOMEM;

	if (ret)
		return ret;

	return ramdac_svga_has_firmware_mode() ? ramdac_svga_probe_firmware(svga) :
						 ramdac_svga_probe_family(svga);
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

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bridge on a PCI card. BAR 0 is the registers, BAR 1 video memory, and BAR 2 any overlay.
 */

#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/sizes.h>

#include "ramdac_front_params.h"

static bool use_irq = true;
module_param(use_irq, bool, 0444);
MODULE_PARM_DESC(use_irq, "With retrace-status, use the card's interrupt pin if any (default: on)");

static int ramdac_pci_check_bar(struct pci_dev *pdev, int bar)
{
	struct resource *res = &pdev->resource[bar];
	u32 regs_size = ramdac_front_regs_size(&params);
	struct device *dev = &pdev->dev;
	char who[48], what[8];

	if (!pci_resource_len(pdev, bar))
		return dev_err_probe(dev, -ENODEV, "BAR %d: is missing\n", bar);
	if (resource_type(res) != IORESOURCE_MEM)
		return dev_err_probe(dev, -EINVAL, "BAR %d: is not memory\n", bar);
	if (!res->parent)
		return dev_err_probe(dev, -EINVAL, "BAR %d: has been given no address\n", bar);
	if (bar == RAMDAC_FRONT_REGS && resource_size(res) < regs_size)
		return dev_err_probe(dev, -EINVAL, "BAR %d: needs at least %u bytes\n", bar,
				     regs_size);
	if (bar != RAMDAC_FRONT_REGS && resource_size(res) > SZ_16M)
		return dev_err_probe(dev, -EINVAL, "BAR %d: exceeds 16 MiB\n", bar);

	snprintf(who, sizeof(who), "%s %s", dev_driver_string(dev), dev_name(dev));
	snprintf(what, sizeof(what), "BAR %d", bar);

	return ramdac_front_check_free(who, what, res);
}

static unsigned int ramdac_pci_irq(const struct pci_dev *pdev)
{
	if (!use_irq || !ramdac_front_has_status(&params) || !pdev->pin ||
	    pdev->irq == IRQ_NOTCONNECTED)
		return 0;

	return pdev->irq;
}

static int ramdac_pci_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct resource regions[RAMDAC_FRONT_NUM_REGIONS] = { };
	struct ramdac_front *card;
	int bar, ret;

	for (bar = 0; bar < RAMDAC_FRONT_NUM_REGIONS; bar++) {
		if (bar == RAMDAC_FRONT_OVERLAY && !pci_resource_len(pdev, bar))
			break;

		ret = ramdac_pci_check_bar(pdev, bar);
		if (ret)
			return ret;

		regions[bar].start = pci_resource_start(pdev, bar);
		regions[bar].end = pci_resource_end(pdev, bar);
		regions[bar].flags = IORESOURCE_MEM;
		regions[bar].parent = &pdev->resource[bar];
	}

	ret = pcim_enable_device(pdev);
	if (ret)
		return dev_err_probe(&pdev->dev, ret, "cannot enable the card\n");

	card = ramdac_front_add(&pdev->dev, &params, regions, ramdac_pci_irq(pdev));
	if (IS_ERR(card))
		return PTR_ERR(card);

	pci_set_drvdata(pdev, card);
	return 0;
}

static void ramdac_pci_remove(struct pci_dev *pdev)
{
	ramdac_front_remove(pci_get_drvdata(pdev));
}

/* The project owns no PCI ID. With an empty table in place of none, new_id would refuse all. */
static struct pci_driver ramdac_pci_driver = {
	.name = "ramdac-pci",
	.probe = ramdac_pci_probe,
	.remove = ramdac_pci_remove,
};

static int __init ramdac_pci_init(void)
{
	/* Built in, this runs on machines without the card too. */
	if (IS_BUILTIN(CONFIG_DRM_RAMDAC_PCI) && !params.chip)
		return -ENODEV;

	return ramdac_front_check_params(&params) ?: pci_register_driver(&ramdac_pci_driver);
}
module_init(ramdac_pci_init);

static void __exit ramdac_pci_exit(void)
{
	pci_unregister_driver(&ramdac_pci_driver);
}
module_exit(ramdac_pci_exit);

MODULE_DESCRIPTION("A bridge to a video DAC, on a PCI card");
MODULE_LICENSE("GPL");

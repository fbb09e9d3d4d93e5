// SPDX-License-Identifier: GPL-2.0-only
/*
 * Emulated cards. Each is a device whose child is an ordinary ramdac-mmio bridge.
 */

#include <linux/debugfs.h>
#include <linux/idr.h>
#include <linux/ioport.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include "emu_params.h"

#define BRIDGE_NAME	"ramdac-mmio"
/* A bridge has its card's number, and those of ramdac-isa and ramdac-pci start at 100. */
#define MAX_NUMBER	99

static DEFINE_IDA(emu_numbers);
/* The cards from the module's parameters */
static struct platform_device *emu_devices[EMU_MAX_CARDS];
static unsigned int emu_num_devices;
static struct dentry *emu_debugfs_root;

/*
 * An open DRM file can keep the bridge's device alive after the card is gone. The software
 * node is freed with the card, so detach it from the device now.
 */
static void emu_put_bridge(void *data)
{
	struct platform_device *bridge = data;

	device_remove_software_node(&bridge->dev);
	platform_device_put(bridge);
}

static void emu_del_bridge(void *bridge)
{
	platform_device_del(bridge);
}

static int emu_add_bridge(struct emu_card *card, int number)
{
	const struct software_node *node = emu_describe(card);
	struct resource irq = DEFINE_RES_IRQ(card->irq);
	struct platform_device *bridge;
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);

	bridge = platform_device_alloc(BRIDGE_NAME, number);
	if (!bridge)
		return -ENOMEM;

	bridge->dev.parent = card->dev;
	ret = devm_add_action_or_reset(card->dev, emu_put_bridge, bridge);
	if (!ret && emu_has(&card->config, EMU_IRQ))
		ret = platform_device_add_resources(bridge, &irq, 1);

	return ret ?: platform_device_add_data(bridge, &card->bus, sizeof(card->bus)) ?:
	       device_add_software_node(&bridge->dev, node) ?: platform_device_add(bridge) ?:
	       devm_add_action_or_reset(card->dev, emu_del_bridge, bridge);
}

static int emu_probe(struct platform_device *pdev)
{
	const struct emu_config *config = dev_get_platdata(&pdev->dev);
	char bridge_name[sizeof(BRIDGE_NAME) + 12];
	struct emu_card *card;

	if (!config)
		return -ENODEV;

	card = devm_kzalloc(&pdev->dev, sizeof(*card), GFP_KERNEL);
	if (!card)
		return -ENOMEM;

	card->dev = &pdev->dev;
	card->config = *config;
	platform_set_drvdata(pdev, card);
	snprintf(bridge_name, sizeof(bridge_name), BRIDGE_NAME ".%d", pdev->id);

	return emu_bridge_init(card) ?: emu_clock_init(card, bridge_name) ?:
	       emu_debugfs_init(card, emu_debugfs_root, pdev->id) ?: emu_add_bridge(card, pdev->id);
}

/* Emulate a loss of power during suspend. */
static int emu_resume(struct device *dev)
{
	emu_bridge_power_on(dev_get_drvdata(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(emu_pm_ops, NULL, emu_resume);

static struct platform_driver emu_driver = {
	.probe = emu_probe,
	.driver = {
		.name = "ramdac-emu",
		.pm = pm_sleep_ptr(&emu_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

/* Returns the card's device, whose ID is its number, or an ERR_PTR(). */
struct platform_device *emu_card_add(const struct emu_config *config)
{
	int number = ida_alloc_max(&emu_numbers, MAX_NUMBER, GFP_KERNEL);
	struct platform_device *pdev;

	if (number < 0)
		return ERR_PTR(number);

	pdev = platform_device_register_data(NULL, emu_driver.driver.name, number, config,
					     sizeof(*config));
	if (IS_ERR(pdev))
		ida_free(&emu_numbers, number);

	return pdev;
}

void emu_card_remove(struct platform_device *pdev)
{
	int number = pdev->id;

	platform_device_unregister(pdev);
	ida_free(&emu_numbers, number);
}

/* The card's &emu_config.plug has changed. If it is unbound, its next probe will find that. */
void emu_card_replug(struct platform_device *pdev)
{
	struct emu_card *card;

	device_lock(&pdev->dev);
	card = platform_get_drvdata(pdev);
	if (card)
		emu_sense_replug(card);
	device_unlock(&pdev->dev);
}

static void emu_remove_all(void)
{
	while (emu_num_devices)
		emu_card_remove(emu_devices[--emu_num_devices]);
	platform_driver_unregister(&emu_driver);
	debugfs_remove(emu_debugfs_root);
}

static int __init emu_add_default_cards(const struct emu_config *configs, unsigned int count)
{
	while (emu_create_default_dev && emu_num_devices < count) {
		struct platform_device *pdev = emu_card_add(&configs[emu_num_devices]);

		if (IS_ERR(pdev))
			return PTR_ERR(pdev);
		emu_devices[emu_num_devices++] = pdev;
	}

	return 0;
}

static int __init emu_init(void)
{
	static struct emu_config configs[EMU_MAX_CARDS] __initdata;
	int ret, count = emu_configure(&emu_module_params, configs);

	if (count < 0)
		return count;

	ret = platform_driver_register(&emu_driver);
	if (ret)
		return ret;

	emu_debugfs_root = debugfs_create_dir("ramdac-emu", NULL);
	ret = emu_add_default_cards(configs, count) ?: emu_configfs_register();
	if (ret)
		emu_remove_all();

	return ret;
}
module_init(emu_init);

/* Each directory in configfs holds the module, so none is left by now. */
static void __exit emu_exit(void)
{
	emu_configfs_unregister();
	emu_remove_all();
}
module_exit(emu_exit);

MODULE_SOFTDEP("pre: " BRIDGE_NAME);
MODULE_DESCRIPTION("Emulated video DAC cards for the ramdac driver");
MODULE_LICENSE("GPL");

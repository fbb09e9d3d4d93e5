// SPDX-License-Identifier: GPL-2.0-only
/*
 * Emulated cards. Each is a device whose child is an ordinary ramdac-mmio bridge.
 */

#include <linux/debugfs.h>
#include <linux/ioport.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include "emu.h"

#define BRIDGE_NAME	"ramdac-mmio"

static struct platform_device *emu_devices[EMU_MAX_CARDS];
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

static void emu_remove_all(void)
{
	int i;

	for (i = EMU_MAX_CARDS - 1; i >= 0; i--)
		platform_device_unregister(emu_devices[i]);
	platform_driver_unregister(&emu_driver);
	debugfs_remove(emu_debugfs_root);
}

static int __init emu_init(void)
{
	struct emu_config configs[EMU_MAX_CARDS] = {};
	int i, ret, count = emu_read_params(configs);

	if (count < 0)
		return count;

	ret = platform_driver_register(&emu_driver);
	if (ret)
		return ret;

	emu_debugfs_root = debugfs_create_dir("ramdac-emu", NULL);
	for (i = 0; i < count && !ret; i++) {
		emu_devices[i] = platform_device_register_data(NULL, emu_driver.driver.name, i,
							       &configs[i], sizeof(configs[i]));
		ret = PTR_ERR_OR_ZERO(emu_devices[i]);
	}

	if (ret)
		emu_remove_all();

	return ret;
}
module_init(emu_init);

static void __exit emu_exit(void)
{
	emu_remove_all();
}
module_exit(emu_exit);

MODULE_SOFTDEP("pre: " BRIDGE_NAME);
MODULE_DESCRIPTION("Emulated video DAC cards for the ramdac driver");
MODULE_LICENSE("GPL");

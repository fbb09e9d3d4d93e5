// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bridge for a PC, which has no device tree. The memory of QEMU's VGA stands in
 * for its registers, and so keeps what the driver wrote to them.
 */

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/vgaarb.h>

static u32 shift;
module_param(shift, uint, 0);
MODULE_PARM_DESC(shift, "The bridge's reg-shift");

static struct property_entry bridge_properties[2];

static const struct property_entry timing_properties[] = {
	PROPERTY_ENTRY_U32("clock-frequency", 25175000),
	PROPERTY_ENTRY_U32("hactive", 640),
	PROPERTY_ENTRY_U32("hfront-porch", 16),
	PROPERTY_ENTRY_U32("hsync-len", 96),
	PROPERTY_ENTRY_U32("hback-porch", 48),
	PROPERTY_ENTRY_U32("vactive", 480),
	PROPERTY_ENTRY_U32("vfront-porch", 10),
	PROPERTY_ENTRY_U32("vsync-len", 2),
	PROPERTY_ENTRY_U32("vback-porch", 33),
	{ }
};

static const struct property_entry dac_properties[] = {
	PROPERTY_ENTRY_STRING("compatible", "signetics,ne5150"),
	{ }
};

static const struct software_node bridge = { "spaced-bridge", NULL, bridge_properties };
static const struct software_node timing = { "panel-timing", &bridge, timing_properties };
static const struct software_node dac = { "dac", &bridge, dac_properties };
static const struct software_node *nodes[] = { &bridge, &timing, &dac, NULL };
static struct platform_device *device;

static int __init spaced_bridge_init(void)
{
	struct resource *memory = &vga_default_device()->resource[0];
	struct resource resources[] = {
		DEFINE_RES_MEM_NAMED(memory->start + SZ_1M, SZ_32K, "regs"),
		DEFINE_RES_MEM_NAMED(memory->start + SZ_2M, SZ_256K, "vram"),
	};
	struct platform_device_info info = {
		.name = "ramdac-mmio",
		.res = resources,
		.num_res = ARRAY_SIZE(resources),
	};
	int ret;

	bridge_properties[0] = PROPERTY_ENTRY_U32("reg-shift", shift);
	ret = software_node_register_node_group(nodes);
	if (ret)
		return ret;

	info.fwnode = software_node_fwnode(&bridge);
	device = platform_device_register_full(&info);
	if (IS_ERR(device))
		software_node_unregister_node_group(nodes);

	return PTR_ERR_OR_ZERO(device);
}
module_init(spaced_bridge_init);

static void __exit spaced_bridge_exit(void)
{
	platform_device_unregister(device);
	software_node_unregister_node_group(nodes);
}
module_exit(spaced_bridge_exit);

MODULE_DESCRIPTION("A bridge in the memory of QEMU's VGA");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Other drivers of the same card
 */

#include <linux/export.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include "ramdac_vga_common.h"

static int ramdac_vga_is_bound(struct device *dev, const void *name)
{
	return READ_ONCE(dev->driver) && !strcmp(to_platform_device(dev)->name, name);
}

/*
 * Refuse a card that another driver has, and name that. If the caller @replaces_firmware, the
 * drivers of the firmware's framebuffer do not count.
 */
int ramdac_vga_check_owner(struct ramdac_vga *vga, bool replaces_firmware)
{
	static const struct {
		const char *name;
		bool is_firmwares;
	} devices[] = {
		{ "ramdac-vga" }, { "ramdac-svga" }, { "vga-framebuffer" },
		{ "vesa-framebuffer", true }, { "efi-framebuffer", true },
		{ "simple-framebuffer", true },
	};
	struct device *owner = vga->pci && vga->pci->dev.driver ? get_device(&vga->pci->dev) : NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(devices) && !owner; i++)
		if (strcmp(devices[i].name, dev_name(vga->dev)) &&
		    !(devices[i].is_firmwares && replaces_firmware))
			owner = bus_find_device(&platform_bus_type, NULL, devices[i].name,
						ramdac_vga_is_bound);
	if (!owner)
		return 0;

	dev_err(vga->dev, "the driver %s owns the card\n", dev_driver_string(owner));
	put_device(owner);
	return -EBUSY;
}
EXPORT_SYMBOL_GPL(ramdac_vga_check_owner);

/* The card's own driver removes our device while it probes, and udev loads such drivers unasked. */
void ramdac_vga_log_new_owner(struct ramdac_vga *vga)
{
	const struct pci_driver *driver = vga->pci ? vga->pci->driver : NULL;

	if (driver)
		dev_notice(vga->dev, "the driver %s takes the card; blacklist %s to prevent that\n",
			   driver->name, driver->driver.mod_name ?: driver->name);
}

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/pci.h>

#ifdef COMPAT_PROBE
static void *probe = pci_is_vga;
#else
static inline bool pci_is_vga(struct pci_dev *pdev)
{
	u16 class = pdev->class >> 8;

	return class == PCI_CLASS_DISPLAY_VGA || class == PCI_CLASS_NOT_DEFINED_VGA;
}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_MMIO_H
#define RAMDAC_MMIO_H

struct device;
struct ramdac_board;

int ramdac_mmio_parse_bus(struct device *dev, u32 *shift, u32 *width);
int ramdac_mmio_parse(struct device *dev, struct ramdac_board *board);

#endif /* RAMDAC_MMIO_H */

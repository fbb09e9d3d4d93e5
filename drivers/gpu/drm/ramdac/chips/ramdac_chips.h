/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_CHIPS_H
#define RAMDAC_CHIPS_H

#include <drm/ramdac_chip.h>

/* Each family's parts, ended by one without a compatible */
extern const struct ramdac_chip ramdac_adv7125_chips[];
extern const struct ramdac_chip ramdac_am8151a_chips[];
extern const struct ramdac_chip ramdac_bt47x_chips[];
extern const struct ramdac_chip ramdac_hd153109_chips[];
extern const struct ramdac_chip ramdac_hdl380x_chips[];
extern const struct ramdac_chip ramdac_imsg17x_chips[];
extern const struct ramdac_chip ramdac_ne515x_chips[];
extern const struct ramdac_chip ramdac_resistor_chips[];
extern const struct ramdac_chip ramdac_svga_chips[];
extern const struct ramdac_chip ramdac_usc185x_chips[];

const struct ramdac_chip *ramdac_chip_match(const struct fwnode_handle *node);

#endif /* RAMDAC_CHIPS_H */

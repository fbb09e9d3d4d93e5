/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Screenshots from inside DOSBox-X. The host finds them as numbered files.
 */

#ifndef DOSBOX_H
#define DOSBOX_H

/* Save the frame that ends next, and return once it has. */
void dosbox_screenshot(void);

#endif /* DOSBOX_H */

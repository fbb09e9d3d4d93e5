/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _DRM_RAMDAC_LATCH_H
#define _DRM_RAMDAC_LATCH_H

#include <linux/bitfield.h>

#include <drm/ramdac_chip.h>

/**
 * ramdac_latch_value() - pack a chip's control pins into one byte
 * @pins: a set of RAMDAC_PIN_*
 *
 * This is the layout of the bridge's pin latch, and of &ramdac_board_ops.set_pins.
 * Pins that no chip has together share a bit.
 *
 * Return: The byte.
 */
static inline u8 ramdac_latch_value(u32 pins)
{
	return (pins & RAMDAC_PIN_SYNC_GATES(RAMDAC_ALL_CHANNELS)) |
	       (pins & RAMDAC_PIN_SYNC_GATE ? BIT(1) : 0) |
	       (pins & (RAMDAC_PIN_SSEL | RAMDAC_PIN_BRIGHT) ? BIT(3) : 0) |
	       (pins & (RAMDAC_PIN_BSEL | RAMDAC_PIN_WHITE | RAMDAC_PIN_SETUP) ? BIT(4) : 0) |
	       (pins & (RAMDAC_PIN_OSL1 | RAMDAC_PIN_EARLY_BLANK | RAMDAC_PIN_CLEAR) ? BIT(5) : 0) |
	       (pins & RAMDAC_PIN_OSL2 ? BIT(6) : 0) |
	       (pins & RAMDAC_PIN_PS ? BIT(7) : 0) |
	       FIELD_GET(RAMDAC_PINS_RAW, pins);
}

#endif /* _DRM_RAMDAC_LATCH_H */

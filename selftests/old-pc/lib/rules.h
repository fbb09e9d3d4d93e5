/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The rules that real SVGA chips set for their registers, and that no emulator enforces
 */

#ifndef RULES_H
#define RULES_H

#include "../../lib/kms.h"

enum svga_family { UNKNOWN_SVGA, CIRRUS, ET4000, S3 };

/*
 * Read the registers of a card that shows @mode with @bpp bits, and has @bus_bytes to its memory.
 * Complains of each rule that they break.
 */
bool rules_hold(enum svga_family family, const struct drm_mode_modeinfo *mode, int bpp,
		int bus_bytes);

#endif /* RULES_H */

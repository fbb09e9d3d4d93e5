/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What is expected of each SVGA card that machines/old_pc.py fits
 */

#ifndef CARDS_H
#define CARDS_H

#include "rules.h"

/**
 * struct card - one of them
 * @name: its name on the command line
 * @log: what the driver says of it
 * @bits: its DAC's; 0 if it is refused
 * @family: its family
 * @memory_kb: its memory
 * @bus_bytes: the width of the bus to that
 * @max_mhz: the fastest of the tests' modes with 8, 16, 24 and 32 bits per pixel
 * @green: the bits of green among 16
 * @modes: its modes, if they are not all those that fit the above
 */
struct card {
	const char *name;
	const char *log;
	int bits;
	enum svga_family family;
	int memory_kb;
	int bus_bytes;
	int max_mhz[4];
	int green;
	const char *modes;
};

const struct card *card_by_name(const char *name);
bool card_has_depth(const struct card *card, const struct drm_mode_modeinfo *mode, int bpp);
/* As kms_mode_list(), with a monitor that takes everything */
const char *card_modes(const struct card *card);

#endif /* CARDS_H */

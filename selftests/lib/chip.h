/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the datasheets lead one to expect of each card
 */

#ifndef CHIP_H
#define CHIP_H

#include "util.h"

enum family {
	HD153109, NE515X, HDL380X, AM8151A, USC185X, IMSG17X, BT477, BT478, ADV7125, RESISTOR
};

enum wiring { INDEXED, DIRECT, MONO };
enum level { SYNC, BLANK, BLACK, WHITE, NUM_LEVELS };

struct chip {
	const char *name;
	const char *params;	/* for the emulator, besides chip= */
	enum family family;
	enum wiring wiring;
	int bits;
	int colors;		/* that an index can reach */
	int max_khz;
	bool has_table;
};

/* Every name in every wiring: each(variant, name, params, family, wiring, bits, colors, ...) */
#define FOR_EACH_CHIP(each)									\
	each(hd153109cp, "hd153109cp", "", HD153109, INDEXED, 6, 256, 50000, true)		\
	each(hd153109cp_65, "hd153109cp-65", "", HD153109, INDEXED, 6, 256, 65000, true)	\
	each(hd153109fs, "hd153109fs", "", HD153109, INDEXED, 6, 256, 50000, true)		\
	each(hd153109fs_65, "hd153109fs-65", "", HD153109, INDEXED, 6, 256, 65000, true)	\
	each(hd153109ma, "hd153109ma", "", HD153109, INDEXED, 6, 256, 50000, true)		\
	each(hd153109ma_65, "hd153109ma-65", "", HD153109, INDEXED, 6, 256, 65000, true)	\
	each(hd153109fs_4bpp, "hd153109fs", "bpp=4", HD153109, INDEXED, 6, 16, 50000, true)	\
	each(ne5150, "ne5150", "", NE515X, INDEXED, 4, 16, 110000, true)			\
	each(ne5151, "ne5151", "", NE515X, DIRECT, 4, 256, 150000, false)			\
	each(ne5152, "ne5152", "", NE515X, INDEXED, 4, 16, 110000, true)			\
	each(hdl3805bm, "hdl3805bm", "", HDL380X, INDEXED, 8, 256, 85000, true)			\
	each(hdl3806bm, "hdl3806bm", "", HDL380X, INDEXED, 8, 256, 85000, true)			\
	each(hdl3806cm, "hdl3806cm", "", HDL380X, INDEXED, 8, 256, 115000, true)		\
	each(am8151a, "am8151a", "", AM8151A, INDEXED, 8, 256, 83000, true)			\
	each(am8151a_direct, "am8151a", "wiring=direct", AM8151A, DIRECT, 8, 256, 83000, true)	\
	each(am8151a_mono, "am8151a", "wiring=mono", AM8151A, MONO, 8, 256, 83000, true)	\
	each(usc1850, "usc1850", "", USC185X, DIRECT, 8, 256, 85000, false)			\
	each(usc1850_mono, "usc1850", "wiring=mono", USC185X, MONO, 8, 256, 85000, false)	\
	each(usc1852, "usc1852", "", USC185X, DIRECT, 8, 256, 85000, false)			\
	each(usc1852_mono, "usc1852", "wiring=mono", USC185X, MONO, 8, 256, 85000, false)	\
	each(usc1852_invert, "usc1852", "invert=1", USC185X, DIRECT, 8, 256, 85000, false)	\
	each(imsg171, "imsg171", "", IMSG17X, INDEXED, 6, 256, 35000, true)			\
	each(imsg176, "imsg176", "", IMSG17X, INDEXED, 6, 256, 35000, true)			\
	each(adv476, "adv476", "", IMSG17X, INDEXED, 6, 256, 35000, true)			\
	each(bt476, "bt476", "", IMSG17X, INDEXED, 6, 256, 35000, true)				\
	each(bt477, "bt477", "", BT477, INDEXED, 8, 256, 35000, true)				\
	each(bt478, "bt478", "", BT478, INDEXED, 8, 256, 35000, true)				\
	each(bt478_6bit, "bt478", "bits=6", BT478, INDEXED, 6, 256, 35000, true)		\
	each(adv7125, "adv7125", "", ADV7125, DIRECT, 8, 256, 50000, false)			\
	each(resistor, "resistor", "", RESISTOR, DIRECT, 4, 256, 50000, false)			\
	each(resistor_1bit, "resistor", "bits=1", RESISTOR, DIRECT, 1, 256, 50000, false)	\
	each(resistor_2bit, "resistor", "bits=2", RESISTOR, DIRECT, 2, 256, 50000, false)	\
	each(resistor_5bit, "resistor", "bits=5", RESISTOR, DIRECT, 5, 256, 50000, false)	\
	each(resistor_7bit, "resistor", "bits=7", RESISTOR, DIRECT, 7, 256, 50000, false)

#define DECLARE_CHIP(variant, ...)	extern const struct chip chip_##variant;
FOR_EACH_CHIP(DECLARE_CHIP)

/* The values of the signal properties; NULL or 0 for the default */
struct signals {
	const char *sync;
	const char *pedestal;
	const char *output;
	int bright;
	int white;
};

/* The 8-bit picture of a 16-bit colour */
void chip_color(const struct chip *chip, const uint16_t *wanted, uint8_t *seen);
void chip_levels(const struct chip *chip, const struct signals *signals, int mv[NUM_LEVELS][3]);
/* A property's values, with a comma after each; "" if the card lacks it */
const char *chip_offers(const struct chip *chip, const char *property);

#endif /* CHIP_H */

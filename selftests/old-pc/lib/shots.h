/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The guest's half of machines/old_pc.py: taking screenshots, and saying what they must show
 *
 * That is said in lines of "TEST SHOTS WIDTH HEIGHT BITS CRC...". Each of the next SHOTS
 * screenshots has one of the CRCs, and each CRC occurs. BITS has a digit for each channel.
 * With no CRC, they must equal the test's first screenshot. A line of "TEST wrong WHAT" fails it.
 */

#ifndef SHOTS_H
#define SHOTS_H

#include "../../lib/kms.h"

#define ALL		0xff
/* Enough for the console to show a whole new screen, or for Bochs to save a frame */
#define SETTLE_US	500000

/**
 * struct shots - the test that is running
 * @test: its name
 * @emulator: "dosbox", "bochs", or for QEMU the folder for its screenshots
 * @chip: the DAC
 * @kms: its client, if it has one
 * @mode: the mode on the screen
 * @direct_bits: 555, 565 or 888 while the DAC is in direct colour, or else 0
 */
struct shots {
	const char *test;
	const char *emulator;
	const struct chip *chip;
	struct kms *kms;
	struct drm_mode_modeinfo mode;
	int direct_bits;
};

extern struct shots shots;

/* Whether @name is among @names, or that list is empty */
bool shots_wanted(const char *name, char **names);
void shots_take(int count);
/* Say what the last @count screenshots show. */
void shots_expect(int count, const uint32_t *crcs, int num_crcs);
/* Both of those, for the top left of @wanted, which is freed */
bool shots_show(struct picture wanted);
void shots_console(int mask, const struct lut *ramp);
/* Fail the test unless @what is @right, and go on. */
void shots_verdict(bool right, const char *what);
/* Scroll the console, and write a line. */
void shots_add_row(int number);
/* Check that no frame of an animation mixes two scenes. This needs DOSBox-X. */
void shots_animate(uint32_t format, bool new_pictures, bool new_palettes, bool under_load);

#endif /* SHOTS_H */

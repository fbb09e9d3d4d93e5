// SPDX-License-Identifier: GPL-2.0-only
/*
 * Models of the DACs that have no table
 */
#ifndef RAMDAC_SIM_DAC_PLAIN_H
#define RAMDAC_SIM_DAC_PLAIN_H

#include "dac.h"

/*
 * Three chips. "Maximum Switching Characteristics" has no row for set-up or hold. Its footnote's
 * "Setup time 20ns max" is longer than a whole clock at the rated 85 MHz, so the model asks for
 * half of that clock on each side of the edge.
 */
class Usc1850 : public Dac {
public:
	explicit Usc1850(Violations &violations) : Dac(violations)
	{
		setup = hold = 5900;
		latches_on_fall = true;
	}

private:
	enum { SET = 1 << 4, CLEAR = 1 << 5 };

	Dot latch_dot() override
	{
		Dot dot;

		if (pins.latch & SET && pins.blank)
			log.add("white_in_blanking", now);
		dot.blank = pins.blank;
		dot.sync = pins.sync;
		dot.rgb = pins.latch & SET ? 0xffffff : pins.latch & CLEAR ? 0 : pins.pixel;
		return dot;
	}
};

/* A ladder has no blank input. The model uses that pin only to find the picture's edges. */
class Ladder : public Dac {
public:
	Ladder(Violations &violations, unsigned width) : Dac(violations), bits(width) {}

private:
	Dot latch_dot() override
	{
		Dot dot;

		if (pins.blank && pins.pixel)
			log.add("lit_in_blanking", now);
		dot.blank = pins.blank;
		dot.rgb = widen(pins.pixel >> 2 * bits, bits) << 16 |
			  widen(pins.pixel >> bits, bits) << 8 | widen(pins.pixel, bits);
		return dot;
	}

	unsigned bits;
};

#endif

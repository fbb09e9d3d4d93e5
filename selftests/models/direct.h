/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The truth tables of the families that have no RAM
 */

#ifndef MODELS_DIRECT_H
#define MODELS_DIRECT_H

#include "bus.h"

#define LSBS(count)	((count) * 1000 / 388)

CARD_TEST(model, usc185x_currents_and_control_pins)
{
	for (int invert = 0; invert < 2; invert++) {
		uint32_t pixel = invert ? 0xff7f00 : 0x0080ff;

		take_card(&chip_usc1850, invert ? "invert=1" : "");
		poke(LATCH, 0x02);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, (int[]) { LSBS(133), LSBS(261), 1000 }));
		EXPECT_TRUE(settles_at(pixel, 0, 1, 0, 0, GREY(LSBS(112))));
		EXPECT_TRUE(settles_at(pixel, 0, 1, 1, 0, (int[]) { LSBS(112), 0, LSBS(112) }));

		/* BRIGHT*; CLEAR*; SET*; SET* over CLEAR* */
		poke(LATCH, 0x08);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0,
				       (int[]) { LSBS(161), LSBS(289), LSBS(416) }));
		poke(LATCH, 0x20);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, GREY(LSBS(133))));
		poke(LATCH, 0x10);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, GREY(1000)));
		poke(LATCH, 0x30);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, GREY(1000)));
	}
}

#endif /* MODELS_DIRECT_H */

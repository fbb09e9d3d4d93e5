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

CARD_TEST(model, adv7125_table_7)
{
	take_card(&chip_adv7125, "");
	for (int inputs = 0; inputs < 16; inputs++) {
		int blank = inputs & 1, hsync = inputs >> 1 & 1, vsync = inputs >> 2 & 1;
		int enable = inputs >> 3, sync_mv = enable && hsync == vsync ? 270 : 0;

		poke(LATCH, enable << 1);
		EXPECT_TRUE(settles_at(0xff000000, 0, blank, hsync, vsync,
				       (int[]) { 0, sync_mv, 0 }));
		EXPECT_TRUE(settles_at(0x33ff99, 0, blank, hsync, vsync, (int[]) {
			blank ? 0 : 140, sync_mv + (blank ? 0 : 700), blank ? 0 : 420
		}));
	}
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(model, resistors_weigh_each_bit_of_the_least_pixel)
{
	static const int pixel_bits[] = { 4, 8, 16, 16, 16, 32, 32, 32 };

	for (int bits = 1; bits <= 8; bits++) {
		char text[32];

		sprintf(text, "bits=%d", bits);
		take_card(&chip_resistor, text);
		for (int bit = 0; bit < pixel_bits[bits - 1]; bit++) {
			int mv[3] = {};

			if (bit < 3 * bits)
				mv[2 - bit / bits] = (700 << bit % bits) / ((1 << bits) - 1);
			EXPECT_TRUE(settles_at(1U << bit, 0, 0, 0, 0, mv));
		}

		EXPECT_TRUE(settles_at((1U << 3 * bits) - 1, 0, 0, 1, 0, GREY(700)));
		EXPECT_TRUE(settles_at((1U << 3 * bits) - 1, 0, 1, 0, 0, GREY(0)));

		/* The file refuses a bit beyond the pixel. */
		if (pixel_bits[bits - 1] < 32) {
			sprintf(text, "%x 0 0 0 0", 1U << pixel_bits[bits - 1]);
			EXPECT_FALSE(write_file(card_path("dot"), text));
		}
	}
}

#endif /* MODELS_DIRECT_H */

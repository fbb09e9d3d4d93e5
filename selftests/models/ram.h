/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The truth tables of the families that have bare RAM
 */

#ifndef MODELS_RAM_H
#define MODELS_RAM_H

#include "bus.h"

static void store_in_ram(int index, int red, int green, int blue)
{
	poke(WINDOW + index, red);
	poke(WINDOW + 0x100 + index, green);
	poke(WINDOW + 0x200 + index, blue);
}

CARD_TEST(model, ne515x_logic_table)
{
	/* SYNC, BLANK, WHITE, BRIGHT and the data, with -1 for "either"; green; red and blue */
	static const int rows[][7] = {
		{ 1, -1, -1, 0, -1, -1031, -746 },
		{ 1, -1, -1, 1, -1, -960, -674 },
		{ 0, 1, -1, 0, -1, -746, -746 },
		{ 0, 1, -1, 1, -1, -674, -674 },
		{ 0, 0, 1, 0, -1, -71, -71 },
		{ 0, 0, 1, 1, -1, 0, 0 },
		{ 0, 0, 0, 0, 0, -674, -674 },
		{ 0, 0, 0, 1, 0, -603, -603 },
		{ 0, 0, 0, 0, 1, -71, -71 },
		{ 0, 0, 0, 1, 1, 0, 0 },
	};
	static const struct chip * const chips[] = { &chip_ne5150, &chip_ne5151, &chip_ne5152 };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		int ones = chips[i]->has_table ? 1 : 0xfff, checked = 0;

		take_card(chips[i], "");
		if (chips[i]->has_table) {
			store_in_ram(0, 0, 0, 0);
			store_in_ram(1, 15, 15, 15);
		}

		for (size_t r = 0; r < ARRAY_SIZE(rows); r++) {
			const int mv[] = { rows[r][6], rows[r][5], rows[r][6] };

			for (int inputs = 0; inputs < 32; inputs++) {
				bool fits = true;
				int pin[5];

				for (int p = 0; p < 5; p++) {
					pin[p] = inputs >> p & 1;
					fits &= rows[r][p] < 0 || rows[r][p] == pin[p];
				}
				if (!fits)
					continue;

				poke(LATCH, 0x02 | pin[2] << 4 | pin[3] << 3);
				EXPECT_TRUE(settles_at(pin[4] * ones, 0, pin[1], pin[0], 0, mv));
				checked++;
			}
		}
		EXPECT_EQ(32, checked);
	}
}

CARD_TEST(model, ne5150_write_enables_reach_one_colour_each)
{
	take_card(&chip_ne5150, "");
	poke(LATCH, 0x08);
	store_in_ram(5, 15, 15, 15);
	poke(WINDOW + 0x100 + 5, 8);
	EXPECT_TRUE(settles_at(5, 0, 0, 0, 0, (int[]) { 0, -7 * 402 / 10, 0 }));
}

CARD_TEST(model, hdl380x_levels_and_sync_per_channel)
{
	take_card(&chip_hdl3805bm, "");
	store_in_ram(7, 0, 128, 255);
	for (int bright = 0; bright < 2; bright++) {
		int top = bright ? 0 : -71;

		poke(LATCH, 0x05 | bright << 3);
		EXPECT_TRUE(settles_at(7, 0, 0, 0, 0, (int[]) { top - 637, top - 317, top }));
		EXPECT_TRUE(settles_at(7, 0, 1, 0, 0, GREY(top - 691)));
		EXPECT_TRUE(settles_at(7, 0, 1, 1, 0, (int[]) { top - 976, top - 691, top - 976 }));
		poke(LATCH, 0x10 | bright << 3);
		EXPECT_TRUE(settles_at(7, 0, 0, 0, 0, GREY(top)));
	}

	EXPECT_TRUE(counted("sync_with_white", 0));
	poke(LATCH, 0x12);
	EXPECT_TRUE(counted("sync_with_white", 1));
}

CARD_TEST(model, hdl3806_alone_loses_its_first_pixel_without_early_blank)
{
	static const struct {
		const struct chip *chip;
		int latch, first_mv;
	} cases[] = {
		{ &chip_hdl3805bm, 0x00, -71 },
		{ &chip_hdl3806bm, 0x00, -762 },
		{ &chip_hdl3806bm, 0x20, -71 },
		{ &chip_hdl3806cm, 0x00, -762 },
	};
	int edges[4][3];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		take_card(cases[i].chip, "");
		store_in_ram(1, 255, 255, 255);
		poke(LATCH, cases[i].latch);
		apply(edges, 1, 0, 0, 0, 0);
		EXPECT_TRUE(voltages_match("the first pixel", edges[0], GREY(cases[i].first_mv)));
		EXPECT_TRUE(voltages_match("the second", edges[1], GREY(-71)));
	}
}

CARD_TEST(model, am8151a_truth_table)
{
	take_card(&chip_am8151a, "");
	store_in_ram(0, 0, 0, 0);
	store_in_ram(1, 255, 255, 255);
	store_in_ram(2, 1, 128, 254);
	poke(LATCH, 0x07);

	for (int inputs = 0; inputs < 64; inputs++) {
		int data = inputs & 1, white = inputs >> 1 & 1, overlay = inputs >> 2 & 1;
		int blank = inputs >> 3 & 1, hsync = inputs >> 4 & 1, vsync = inputs >> 5;
		int mv = data ? -71 : -714;

		if (overlay)
			mv = white ? 0 : -714;
		if (blank || (hsync && vsync))
			mv = -784;
		if (hsync != vsync)
			mv = -1067;
		EXPECT_TRUE(settles_at(data, overlay << 3 | white * 7, blank, hsync, vsync,
				       GREY(mv)));
	}

	EXPECT_TRUE(settles_at(2, 0, 0, 0, 0, (int[]) { -711, -391, -74 }));
	EXPECT_EQ(128, peek(WINDOW + 0x100 + 2));
	EXPECT_EQ(0, card_stat("violations"));
}

/*
 * The sheet's table for three chips calls red alone "Red" and blue alone "Blue",
 * so each W/B is its own channel's.
 */
CARD_TEST(model, am8151a_overlay_tables_for_one_chip_and_three)
{
	take_card(&chip_am8151a, "");
	store_in_ram(0, 255, 0, 255);
	for (int bits = 0; bits < 8; bits++) {
		EXPECT_TRUE(settles_at(0, bits, 0, 0, 0, (int[]) { -71, -714, -71 }));
		EXPECT_TRUE(settles_at(0, 8 | bits, 0, 0, 0, (int[]) {
			bits & 4 ? 0 : -714, bits & 2 ? 0 : -714, bits & 1 ? 0 : -714
		}));
	}

	take_card(&chip_am8151a_mono, "");
	poke(WINDOW + 0x100, 255);
	EXPECT_TRUE(settles_at(0, 0x0, 0, 0, 0, GREY(-71)));
	EXPECT_TRUE(settles_at(0, 0x2, 0, 0, 0, GREY(-71)));
	EXPECT_TRUE(settles_at(0, 0xa, 0, 0, 0, GREY(0)));
	EXPECT_TRUE(settles_at(0, 0x8, 0, 0, 0, GREY(-714)));
}

CARD_TEST(model, am8151a_switches_at_the_third_edge)
{
	int edges[4][3];

	take_card(&chip_am8151a, "");
	store_in_ram(0, 255, 255, 255);
	apply(edges, 0, 0, 0, 0, 0);
	EXPECT_TRUE(voltages_match("the second edge", edges[1], GREY(-784)));
	EXPECT_TRUE(voltages_match("the third edge", edges[2], GREY(-71)));
}

#endif /* MODELS_RAM_H */

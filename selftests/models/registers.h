/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The truth tables and violations of the chips that have registers
 */

#ifndef MODELS_REGISTERS_H
#define MODELS_REGISTERS_H

#include "bus.h"

CARD_TEST(model, hd153109_figure_10_address_reads_one_ahead)
{
	take_card(&chip_hd153109fs, "");
	slow_poke(READ_ADDRESS, 0x41);
	EXPECT_EQ(0x42, slow_peek(READ_ADDRESS));
	EXPECT_EQ(0x42, slow_peek(WRITE_ADDRESS));
	slow_poke(READ_ADDRESS, 0xff);
	EXPECT_EQ(0x00, slow_peek(READ_ADDRESS));
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(model, hd153109_figure_11_address_reads_two_ahead_after_an_entry)
{
	take_card(&chip_hd153109fs, "");
	slow_poke(WRITE_ADDRESS, 0x41);
	for (int i = 0; i < 6; i++)
		slow_poke(CLT, 0xc0 | (10 + i));

	slow_poke(READ_ADDRESS, 0x41);
	for (int i = 0; i < 3; i++)
		EXPECT_EQ(10 + i, slow_peek(CLT) & 0x3f);
	EXPECT_EQ(0x43, slow_peek(READ_ADDRESS));
	EXPECT_EQ(0x43, slow_peek(WRITE_ADDRESS));
	EXPECT_EQ(13, slow_peek(CLT) & 0x3f);
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(model, hd153109_stores_after_blue_masks_and_takes_three_clocks)
{
	int edges[4][3];

	take_card(&chip_hd153109cp, "");
	slow_poke(WRITE_ADDRESS, TABLE_3_MASK);
	for (int i = 0; i < 3; i++)
		slow_poke(CLT, 0);
	slow_poke(PIXEL_MASK, TABLE_3_MASK);
	EXPECT_EQ(TABLE_3_MASK, slow_peek(PIXEL_MASK));

	slow_poke(WRITE_ADDRESS, TABLE_3_MASK);
	slow_poke(CLT, 63);
	slow_poke(CLT, 63);
	EXPECT_TRUE(settles_at(0xff, 0, 0, 0, 0, GREY(302)));
	slow_poke(CLT, 63);

	apply(edges, 0xff, 0, 0, 0, 0);
	EXPECT_TRUE(voltages_match("two clocks later", edges[2], GREY(302)));
	EXPECT_TRUE(voltages_match("three clocks later", edges[3], GREY(1000)));
}

/* At 25.175 MHz, 4 clocks are 159 ns and 7 are 278. Strobes are 50 ns apart, plus 100 an idle. */
CARD_TEST(model, hd153109_counts_short_recovery)
{
	take_card(&chip_hd153109fs, "");
	poke(PIXEL_MASK, 0xff);
	idle(2);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("recovery", 0));
	idle(1);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("recovery", 1));
}

CARD_TEST(model, hd153109_counts_short_recovery_round_a_fetch)
{
	take_card(&chip_hd153109fs, "");
	poke(READ_ADDRESS, 0);
	idle(2);
	slow_peek(CLT);
	EXPECT_TRUE(counted("fetch_recovery", 1));

	slow_peek(CLT);
	peek(CLT);
	idle(2);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("fetch_recovery", 2));
}

CARD_TEST(model, hd153109_counts_prohibited_outputs)
{
	take_card(&chip_hd153109fs, "");
	poke(LATCH, 0xe0);
	poke(LATCH, 0x80);
	EXPECT_TRUE(counted("prohibited_output", 0));
	poke(LATCH, 0xa0);
	poke(LATCH, 0xc0);
	EXPECT_TRUE(counted("prohibited_output", 2));
}

CARD_TEST(model, hd153109_counts_data_in_the_wrong_direction)
{
	take_card(&chip_hd153109fs, "");
	slow_poke(WRITE_ADDRESS, 0);
	slow_peek(CLT);
	slow_poke(READ_ADDRESS, 0);
	slow_poke(CLT, 0);
	EXPECT_TRUE(counted("wrong_direction", 2));
}

/* The chips with the G171's registers */
static const struct chip * const g171_chips[] = {
	&chip_imsg171, &chip_imsg176, &chip_adv476, &chip_bt476,
	&chip_bt477, &chip_bt478, &chip_bt478_6bit,
};

/* Wait out the recovery time of the driver's last access, and let every pixel through. */
static void take_g171(const struct chip *chip)
{
	take_card(chip, "");
	idle(3);
	slow_poke(PIXEL_MASK, ALL);
}

static void store_colour(int index, int red, int green, int blue)
{
	slow_poke(WRITE_ADDRESS, index);
	slow_poke(CLT, red);
	slow_poke(CLT, green);
	slow_poke(CLT, blue);
}

CARD_TEST(model, g171_address_advances_after_blue_and_wraps)
{
	for (size_t i = 0; i < ARRAY_SIZE(g171_chips); i++) {
		int lines = (1 << g171_chips[i]->bits) - 1;

		take_g171(g171_chips[i]);

		/* Writing the address abandons a colour that has been begun. */
		slow_poke(WRITE_ADDRESS, 7);
		slow_poke(CLT, 0);
		slow_poke(WRITE_ADDRESS, 0xff);
		for (int n = 0; n < 6; n++) {
			EXPECT_EQ(n < 3 ? 0xff : 0, slow_peek(WRITE_ADDRESS));
			slow_poke(CLT, 0xe1 + n);
		}

		slow_poke(READ_ADDRESS, 0xff);
		for (int n = 0; n < 6; n++) {
			EXPECT_EQ(n < 3 ? 0xff : 0, slow_peek(READ_ADDRESS));
			EXPECT_EQ((0xe1 + n) & lines, slow_peek(CLT));
		}
		EXPECT_EQ(1, slow_peek(WRITE_ADDRESS));
		EXPECT_EQ(0, card_stat("violations"));
	}
}

CARD_TEST(model, g171_stores_after_blue_masks_and_takes_three_clocks)
{
	int edges[4][3];

	take_g171(&chip_imsg171);
	store_colour(0xff, 21, 21, 21);
	store_colour(TABLE_3_MASK, 0, 0, 0);
	EXPECT_TRUE(settles_at(0xff, 0, 0, 0, 0, GREY(233)));
	slow_poke(PIXEL_MASK, TABLE_3_MASK);
	EXPECT_EQ(TABLE_3_MASK, slow_peek(PIXEL_MASK));

	slow_poke(WRITE_ADDRESS, TABLE_3_MASK);
	slow_poke(CLT, 63);
	slow_poke(CLT, 63);
	EXPECT_TRUE(settles_at(0xff, 0, 0, 0, 0, GREY(0)));
	slow_poke(CLT, 63);

	apply(edges, 0xff, 0, 0, 0, 0);
	EXPECT_TRUE(voltages_match("two clocks later", edges[2], GREY(0)));
	EXPECT_TRUE(voltages_match("three clocks later", edges[3], GREY(700)));
}

CARD_TEST(model, g171_has_blank_but_no_sync_or_rs2)
{
	for (size_t i = 0; g171_chips[i]->family == IMSG17X; i++) {
		take_g171(g171_chips[i]);
		store_colour(9, 1, 36, 63);
		for (int inputs = 0; inputs < 8; inputs++) {
			int blank = inputs & 1, hsync = inputs >> 1 & 1, vsync = inputs >> 2;

			EXPECT_TRUE(settles_at(9, 0, blank, hsync, vsync,
					       blank ? GREY(0) : (int[]) { 11, 400, 700 }));
		}

		slow_poke(COMMAND, 0x5a);
		EXPECT_EQ(0x5a, slow_peek(PIXEL_MASK));
		EXPECT_EQ(0, card_stat("violations"));
	}
}

/* At 32 MHz, 8 clocks are 250 ns. Strobes are 50 ns apart, plus 100 for each idle cycle. */
CARD_TEST(model, g171_counts_short_recovery)
{
	for (size_t i = 0; i < ARRAY_SIZE(g171_chips); i++) {
		take_g171(g171_chips[i]);
		ASSERT_TRUE(write_file(card_path("clock_hz"), "32000000"));
		poke(PIXEL_MASK, ALL);
		idle(2);
		peek(PIXEL_MASK);
		EXPECT_TRUE(counted("recovery", 0));

		ASSERT_TRUE(write_file(card_path("clock_hz"), "31999999"));
		idle(2);
		poke(PIXEL_MASK, ALL);
		idle(2);
		peek(PIXEL_MASK);
		EXPECT_TRUE(counted("recovery", 2));
	}
}

CARD_TEST(model, g171_counts_data_in_the_wrong_direction)
{
	for (size_t i = 0; i < ARRAY_SIZE(g171_chips); i++) {
		take_g171(g171_chips[i]);
		slow_poke(WRITE_ADDRESS, 0);
		slow_peek(CLT);
		slow_poke(READ_ADDRESS, 0);
		slow_poke(CLT, 0);
		EXPECT_TRUE(counted("wrong_direction", 2));
	}
}

/*
 * Entry 1 must give @video_mv above black. Try it with each level of BLANK* and of both syncs.
 * @sync_channels has a bit for each channel with the sync current, red in bit 0.
 */
static bool bt47x_sums_currents(const int *video_mv, int sync_channels, bool pedestal)
{
	bool right = true;

	for (int inputs = 0; inputs < 8; inputs++) {
		int blank = inputs & 1, hsync = inputs >> 1 & 1, vsync = inputs >> 2, mv[3];

		for (int c = 0; c < 3; c++)
			mv[c] = (hsync == vsync && sync_channels >> c & 1 ? 286 : 0) +
				(blank ? 0 : 54 * pedestal + video_mv[c]);
		right &= settles_at(1, 0, blank, hsync, vsync, mv);
	}

	return right;
}

CARD_TEST(model, bt477_truth_table)
{
	static const int video_mv[2][3] = { { 0, 10, 652 }, { 0, 168, 660 } };

	take_g171(&chip_bt477);
	for (int command = 0x40; command < 0x80; command++) {
		slow_poke(COMMAND, command);
		EXPECT_EQ(command, slow_peek(COMMAND));
		store_colour(1, 0, 0x41, 0xff);

		if (command & 1) {
			EXPECT_TRUE(bt47x_sums_currents(GREY(0), 0, false));
			continue;
		}
		EXPECT_TRUE(bt47x_sums_currents(video_mv[command >> 1 & 1], command >> 2 & 7,
						command & 0x20))
			TH_LOG("command %#x", command);
	}
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(model, bt477_keeps_six_bits_at_the_top_of_the_table)
{
	take_g171(&chip_bt477);
	slow_poke(COMMAND, 0x40);
	store_colour(1, 0xff, 0x01, 0x20);
	slow_poke(COMMAND, 0x42);
	slow_poke(READ_ADDRESS, 1);
	EXPECT_EQ(0xfc, slow_peek(CLT));
	EXPECT_EQ(0x04, slow_peek(CLT));
	slow_poke(COMMAND, 0x40);
	EXPECT_EQ(0x20, slow_peek(CLT));
}

CARD_TEST(model, bt478_truth_table)
{
	static const int video_mv[2][3] = { { 0, 10, 652 }, { 0, 168, 660 } };

	for (int wide = 0; wide < 2; wide++) {
		take_g171(wide ? &chip_bt478 : &chip_bt478_6bit);
		store_colour(1, 0, 0x41, 0xff);
		for (int pins = 0; pins < 4; pins++) {
			int enable = pins & 1, setup = pins >> 1;

			poke(LATCH, enable << 1 | setup << 4);
			EXPECT_TRUE(bt47x_sums_currents(video_mv[wide], enable * 7, setup));
		}
		EXPECT_EQ(0, card_stat("violations"));
	}
}

CARD_TEST(model, bt47x_overlay_shares_the_address_but_not_the_table)
{
	static const struct chip * const chips[] = { &chip_bt477, &chip_bt478 };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		take_g171(chips[i]);
		store_colour(0x2e, 0, 0, 0);
		slow_poke(OVERLAY_WRITE_ADDRESS, 0x2e);
		for (int n = 0; n < 6; n++)
			slow_poke(OVERLAY, 0xe1 + n);
		EXPECT_EQ(0x30, slow_peek(WRITE_ADDRESS));
		EXPECT_TRUE(settles_at(0x2e, 0, 0, 0, 0, GREY(0)));

		slow_poke(OVERLAY_READ_ADDRESS, 14);
		for (int n = 0; n < 6; n++)
			EXPECT_EQ(0xe1 + n, slow_peek(OVERLAY));
		EXPECT_EQ(0, card_stat("violations"));

		slow_poke(OVERLAY_READ_ADDRESS, 1);
		slow_poke(OVERLAY, 0);
		EXPECT_TRUE(counted("wrong_direction", 1));
	}
}

CARD_TEST(model, bt47x_counts_what_is_reserved)
{
	take_g171(&chip_bt477);
	slow_poke(COMMAND, 0x02);
	slow_poke(COMMAND, 0x82);
	slow_poke(COMMAND, 0xc2);
	EXPECT_TRUE(counted("reserved", 3));

	take_g171(&chip_bt478);
	slow_poke(COMMAND, 0x42);
	slow_peek(COMMAND);
	EXPECT_TRUE(counted("reserved", 2));
	slow_poke(OVERLAY_WRITE_ADDRESS, 0x10);
	slow_poke(OVERLAY, 0);
	EXPECT_TRUE(counted("reserved", 3));
}

#endif /* MODELS_REGISTERS_H */

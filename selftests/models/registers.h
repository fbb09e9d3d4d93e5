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

#endif /* MODELS_REGISTERS_H */

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: card PPM
 *
 * Tests the Card class on the hd153109fs card, from a write to the saved file.
 */
#include <fstream>
#include <iterator>

#include "card.h"
#include "check.h"

int main(int argc, char **argv)
{
	Card card;
	unsigned reg = TIMING;

	doing = "card_saves_a_frame";
	CHECK_EQUAL(argc, 2);
	for (unsigned value : { 2, 60, 70, 80, 2, 4, 6, 10 }) {
		card.write_register(reg++, value);
		card.write_register(reg++, 0);
	}
	card.write_register(MASK, 0xff);
	card.write_register(WRITE_ADDRESS, 9);
	for (unsigned code : { 63, 32, 1 })
		card.write_register(COLOUR, code);
	card.write_memory(2, 0x0900, 2);
	CHECK_EQUAL(card.read_memory(3, 1), 9);
	card.write_register(IRQ, 1);
	card.write_register(CONTROL, RUN);
	card.save_frame(argv[1]);

	std::ifstream file(argv[1], std::ios::binary);

	CHECK(std::string(std::istreambuf_iterator<char>(file), {}) ==
	      "P6\n2 2\n255\n" + std::string(9, 0) + "\xff\x82\x04");
	CHECK(card.irq() && card.read_register(STATUS) & PENDING);

	uint64_t before = card.now_ns();

	card.run_ns(1234);
	CHECK_EQUAL(card.now_ns() - before, 1234);
	CHECK_EQUAL(card.violations(), 0);
	puts("ok card_saves_a_frame");
}

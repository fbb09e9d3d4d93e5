/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Seeded numbers, the awkward ones among them
 */

#ifndef DICE_H
#define DICE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

static inline int below(unsigned int *dice, int limit)
{
	return rand_r(dice) % limit;
}

static inline bool one_in(unsigned int *dice, int odds)
{
	return !below(dice, odds);
}

/* One time in @odds a number at or beside a power of two, positive or negative, else @usual */
static inline uint64_t usually(unsigned int *dice, int odds, uint64_t usual)
{
	static const uint8_t powers[] = { 0, 1, 3, 8, 12, 15, 16, 24, 31, 32, 63 };
	uint64_t wild = 1ULL << powers[below(dice, sizeof(powers))];

	wild += below(dice, 3) - 1;
	if (one_in(dice, 4))
		wild = -wild;

	return one_in(dice, odds) ? wild : usual;
}

#endif /* DICE_H */

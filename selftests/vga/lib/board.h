/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The two boards, for tests that treat them alike
 */

#ifndef BOARD_H
#define BOARD_H

#include "../../lib/card.h"

struct board {
	const struct chip *chip;
	/* Its driver and device, under /sys/bus/platform */
	const char *driver;
	const char *device;
	/* The module whose removal takes the device away */
	const char *module;
	/* Load all the modules afresh. */
	void (*load)(void);
	/* As card_finish() */
	bool (*finish)(void);
};

extern const struct board board_emulated, board_vga;

/* Returns 0 or an errno. */
int board_try_bind(const struct board *board, bool bound);
bool board_is_bound(const struct board *board);

#define BOARD_FIXTURE(fixture, prepare)					\
	FIXTURE(fixture) {};						\
	FIXTURE_VARIANT(fixture) {					\
		const struct board *board;				\
	};								\
	FIXTURE_VARIANT_ADD(fixture, emulated) { &board_emulated };	\
	FIXTURE_VARIANT_ADD(fixture, vga) { &board_vga };		\
	FIXTURE_SETUP(fixture)						\
	{								\
		variant->board->load();					\
		prepare();						\
	}								\
	FIXTURE_TEARDOWN(fixture)					\
	{								\
		kms_close_all();					\
		EXPECT_TRUE(variant->board->finish());			\
	}

#endif /* BOARD_H */

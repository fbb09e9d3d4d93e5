/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What every test program includes
 */

#ifndef TEST_H
#define TEST_H

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#include "card.h"
#include "kms.h"
#include "process.h"
#include "vt.h"

#define ALL		0xff
/* Table 3 of the HD153109's datasheet: 10101101 */
#define TABLE_3_MASK	0xad

/*
 * A slow host is no failure, but a hang is. A steady clock runs ahead while the guest waits
 * for the host, so the limit is long. A guest that hangs idle still reaches it in minutes.
 */
#define CARD_TEST(fixture, name)	TEST_F_TIMEOUT(fixture, name, 20000)

/* A fixture whose tests also fail by a violation, or by a complaint in the kernel's log */
#define CARD_FIXTURE(fixture)			\
	FIXTURE(fixture) {};			\
	FIXTURE_TEARDOWN(fixture)		\
	{					\
		kms_close_all();		\
		EXPECT_TRUE(card_finish());	\
	}

/* The same, with variants that each name a card, for @start to load */
#define VARIANT_FIXTURE(fixture, start)			\
	FIXTURE_VARIANT(fixture) {			\
		const struct chip *chip;		\
		const char *params;			\
	};						\
	CARD_FIXTURE(fixture)				\
	FIXTURE_SETUP(fixture)				\
	{						\
		start(variant->chip, variant->params);	\
	}

static inline void start_console(const struct chip *chip, const char *params)
{
	card_load(chip, params);
	vt_start();
}

#define CONSOLE_FIXTURE(fixture)	VARIANT_FIXTURE(fixture, start_console)

#define ON_CARD(fixture, name, card, emulator_params) \
	FIXTURE_VARIANT_ADD(fixture, name) { &chip_##card, emulator_params }

/* No status bit, start address, latch or timing generator */
#define SMALLEST_BRIDGE	"omit=status,start,latch,timing"

static inline uint32_t indexed_format(const struct chip *chip)
{
	return chip->colors == 16 ? DRM_FORMAT_C4 : DRM_FORMAT_C8;
}

#endif /* TEST_H */

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Table loads stay in blanking, on a slow bus and under preemption
 */

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "lib/test.h"

VARIANT_FIXTURE(blanking, card_load)
#define ADD_CHIP(name, ...)	ON_CARD(blanking, name, name, "access_ns=1000");
FOR_EACH_CHIP(ADD_CHIP)

/*
 * RETRACE is high for 43 lines of 640x480, which is 1,366 us. This counts bus cycles alone.
 * With the CPU's time between them, the load can take a second frame.
 */
CARD_TEST(blanking, bus_cycles_of_a_whole_palette_fit_one_blanking_at_1_us)
{
	const struct chip *chip = variant->chip;
	struct kms *kms = kms_open();
	struct buffer buffer;
	long writes, looks;

	buffer = kms_indexed_buffer(kms, indexed_format(chip), indices_random(1, chip->colors));
	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)));

	/* The interrupt's own reads of the status are no part of it. */
	writes = card_stat("dac_writes");
	looks = card_stat("status_reads") - card_stat("interrupts");
	ASSERT_EQ(0, kms_set_gamma(kms, lut_random(3)));
	writes = card_stat("dac_writes") - writes;
	looks = card_stat("status_reads") - card_stat("interrupts") - looks;
	/* Sixteen entries never raise the HD153109's upper lines, whose check takes an address. */
	if (chip->family == HD153109 || chip->family == IMSG17X || chip->family == BT477 ||
	    chip->family == BT478) {
		EXPECT_EQ(chip->colors == 16 ? 50 : 769, writes);
	} else {
		EXPECT_LE(writes, 1 + 3 * chip->colors);
	}
	EXPECT_LE(writes + looks, 1366);
}

static void expect_table_loads_in_blanking(struct __test_metadata *_metadata,
					   const struct chip *chip)
{
	struct indices *indices = indices_random(1, chip->colors);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(chip), indices);

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)) ?:
		     kms_set_gamma(kms, lut_random(3)));
	EXPECT_TRUE(card_shows(picture_of(chip, indices, lut_random(3), ALL, NULL)));
	kms_close(kms);
	EXPECT_EQ(0, card_stat("visible_writes"));
	EXPECT_EQ(chip->has_table, card_stat("dac_writes") > 0);
}

/* At 4 us, 256 entries take at least three blanking intervals. */
CARD_TEST(blanking, no_violation_at_any_bus_speed)
{
	static const char * const other_speeds[] = {
		"access_ns=100", "access_ns=317 omit=irq", "access_ns=4000",
	};

	expect_table_loads_in_blanking(_metadata, variant->chip);
	for (size_t i = 0; i < ARRAY_SIZE(other_speeds); i++) {
		ASSERT_TRUE(card_finish());
		card_load(variant->chip, other_speeds[i]);
		expect_table_loads_in_blanking(_metadata, variant->chip);
	}
}

VARIANT_FIXTURE(disturbed, card_load)
ON_CARD(disturbed, hd153109, hd153109fs, "");
ON_CARD(disturbed, ne5150, ne5150, "");
ON_CARD(disturbed, hdl3806, hdl3806bm, "");
ON_CARD(disturbed, hdl3806_without_irq, hdl3806bm, "omit=irq");
ON_CARD(disturbed, am8151a, am8151a, "access_ns=1000");

#define DISTURBED_LOADS	30
/* Two lines of 640x480 are 64 us. */
#define SPIN_S		0.0001

static atomic_bool stop_disturbing;
static atomic_int disturbances;

/* The pauses vary, so that the spins begin at every point of a table load. */
static void *disturb(UNUSED void *unused)
{
	unsigned int seed = 1;

	while (!stop_disturbing) {
		usleep(50 + rand_r(&seed) % 400);
		for (double end_s = now_s() + SPIN_S; now_s() < end_s;)
			;
		disturbances++;
	}

	return NULL;
}

/* The thread outranks the vblank worker, and so preempts it wherever the driver allows. */
CARD_TEST(disturbed, preempted_table_load_stays_in_blanking)
{
	const struct sched_param top = { sched_get_priority_max(SCHED_FIFO) };
	const struct chip *chip = variant->chip;
	struct indices *indices = indices_random(1, chip->colors);
	struct lut *palettes[] = { lut_random(2), lut_random(3) };
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(chip), indices);
	pthread_t thread;

	ASSERT_EQ(0, kms_show(kms, &buffer));
	ASSERT_EQ(0, pthread_create(&thread, NULL, disturb, NULL));
	ASSERT_EQ(0, pthread_setschedparam(thread, SCHED_FIFO, &top));
	for (int i = 0; i < DISTURBED_LOADS; i++)
		EXPECT_EQ(0, kms_set_gamma(kms, palettes[i % 2]));
	stop_disturbing = true;
	ASSERT_EQ(0, pthread_join(thread, NULL));

	EXPECT_GT((int)disturbances, DISTURBED_LOADS);
	EXPECT_EQ(0, card_stat("visible_writes"));
	EXPECT_EQ(0, card_stat("violations"));
	EXPECT_TRUE(card_shows(picture_of(chip, indices, palettes[1], ALL, NULL)));
}

TEST_HARNESS_MAIN

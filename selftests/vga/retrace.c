// SPDX-License-Identifier: GPL-2.0-only
/*
 * Following a retrace bit that behaves as a real one
 */

#include <math.h>

#include "../lib/test.h"
#include "lib/vga.h"

#define FRAME_S	(800.0 * 525 / 25175000)
/* A timestamp is that of the first visible line, which comes 35 lines after sync begins. */
#define SYNC_TO_PICTURE_S	(FRAME_S * 35 / 525)
#define VSYNC	0x08
#define ROUNDS	40

VGA_FIXTURE(retrace)
FIXTURE_SETUP(retrace)
{
	vga_load();
	vt_start();
}

static double next_retrace_s(void)
{
	while (vga_in(STATUS) & VSYNC)
		;
	while (!(vga_in(STATUS) & VSYNC))
		;

	return now_s();
}

/*
 * QEMU's frame is 41 us shorter than the mode's, so a free timer would drift through
 * a third of the frame in this time, and be near a retrace in a third of the rounds
 * at best. A busy host can spoil any one round.
 */
CARD_TEST(retrace, vblanks_keep_in_step_with_it)
{
	struct kms *kms = kms_open();
	int near = 0;

	EXPECT_TRUE(log_take("vblanks from the retrace bit"));
	for (int i = 0; i < ROUNDS; i++) {
		double vblank_s = kms_vblank_time_s(kms_wait_vblank(kms, 3));

		near += fabs(remainder(next_retrace_s() + SYNC_TO_PICTURE_S - vblank_s,
				       FRAME_S)) < 0.0005;
	}

	EXPECT_GT(near, ROUNDS / 2);
}

TEST_HARNESS_MAIN

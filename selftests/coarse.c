// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks on a kernel without high-resolution timers, as on a 486
 */

#include <time.h>

#include "lib/test.h"

#define COMMITS	30

VARIANT_FIXTURE(coarse, card_load)
ON_CARD(coarse, polled, hd153109fs, "omit=irq");

/* A commit then polls for the retrace itself, beside the timer. Each vblank gives one CRC. */
CARD_TEST(coarse, each_vblank_is_reported_once)
{
	struct lut *palette = lut_random(1);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
	uint32_t frame, last;
	struct timespec tick;
	int crcs;

	ASSERT_TRUE(!clock_getres(CLOCK_MONOTONIC, &tick) && tick.tv_nsec >= 1000000);
	ASSERT_EQ(0, kms_show(kms, &buffer));
	crcs = kms_open_crcs();
	kms_next_crc(crcs, &last);
	for (int i = 0; i < COMMITS; i++) {
		palette->rgb[1][0] ^= 0x8000;
		ASSERT_EQ(0, kms_set_gamma(kms, palette));

		for (uint32_t now = kms_wait_vblank(kms, 0).sequence; last < now; last = frame) {
			kms_next_crc(crcs, &frame);
			ASSERT_GT(frame, last);
		}
	}
	close(crcs);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tracepoints, held against what the emulator counts
 */

#include "lib/test.h"
#include "lib/tracing.h"

CARD_FIXTURE(trace)
FIXTURE_SETUP(trace)
{
	card_load(&chip_hd153109fs, "");
}

static int count(const char *text, const char *part)
{
	int found = 0;

	for (; (text = strstr(text, part)); text++)
		found++;

	return found;
}

CARD_TEST(trace, events_report_uploads_table_loads_and_vblanks)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C8, WIDTH, HEIGHT);
	struct lut *palette = lut_random(1);
	long bytes, interrupts, at_most, traced;
	const char *text;

	if (!tracing_works())
		SKIP(return, "this kernel has no tracing");

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, palette));
	at_most = card_stat("interrupts");
	tracing_start("ramdac");
	bytes = card_stat("vram_bytes");
	interrupts = card_stat("interrupts");

	memset(buffer.bytes + 20 * buffer.pitch + 10, 1, 7);
	ASSERT_EQ(0, kms_dirty(kms, &buffer, 10, 20, 40, 25));
	for (int i = 0; i < 3; i++)
		palette->rgb[i][0] ^= 0x8000;
	ASSERT_EQ(0, kms_set_gamma(kms, palette));
	kms_wait_vblank(kms, 10);

	EXPECT_EQ(7, card_stat("vram_bytes") - bytes);
	interrupts = card_stat("interrupts") - interrupts;
	tracing_stop();
	at_most = card_stat("interrupts") - at_most;

	text = tracing_take();
	EXPECT_EQ(1, count(text, "ramdac_upload: ramdac-mmio.0 picture 30x5+10+20 bytes=7\n"));
	EXPECT_EQ(1, count(text, "ramdac_table_load: ramdac-mmio.0 entries=3 error=0\n"));
	EXPECT_GE(interrupts, 12);
	traced = count(text, "ramdac_vblank: ramdac-mmio.0 source=irq\n");
	EXPECT_TRUE(traced >= interrupts && traced <= at_most)
		TH_LOG("%ld vblanks, but %ld to %ld interrupts", traced, interrupts, at_most);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading whole frames from the emulator, and waiting for the next one
 */

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "lib/test.h"

#define PAGES		3
#define READS		24
/* Each read starts this much earlier than the one before, counted back from the retrace. */
#define LEAD_STEP_S	(20 / 1e6)
#define LINE_S		(390 / 6140e3)
#define FRAME_S		(262 * LINE_S)

static struct {
	struct kms *kms;
	struct buffer pages[PAGES];
	atomic_bool stop;
} film;

/* Each page is one flat colour. There are three, so each flip changes all of the hidden page. */
static void start_film(UNUSED const struct chip *chip, const char *params)
{
	MUST(!card_try_load("fbdev=0", params));
	film.kms = kms_open();
	for (int page = 0; page < PAGES; page++) {
		struct buffer *buffer = &film.pages[page];

		*buffer = kms_buffer(film.kms, DRM_FORMAT_C4, 320, 240);
		memset(buffer->bytes, 0x55 * (page + 1), buffer->pitch * buffer->height);
	}
	MUST(!kms_set_gamma(film.kms, lut_random(1)));
	MUST(!kms_set_mode(film.kms, &film.pages[0], &small_mode));
}

static void *keep_flipping(UNUSED void *unused)
{
	for (int flips = 1; !film.stop; flips++)
		kms_flip(film.kms, &film.pages[flips % PAGES]);

	return NULL;
}

static bool is_flat(const struct picture *picture)
{
	return !memcmp(picture->rgb, picture->rgb + 1, 3 * (picture->width * picture->height - 1));
}

static void sleep_until(double time_s)
{
	struct timespec when = { (time_t)time_s, (long)(fmod(time_s, 1) * 1e9) };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
}

static long next_frame(void)
{
	char *text = read_file(card_path("next_frame"), NULL);
	long number = strtol(text, NULL, 10);

	free(text);
	return number;
}

VARIANT_FIXTURE(frames, start_film)
ON_CARD(frames, indexed, hd153109fs, "chip=hd153109fs vram_kb=512");
ON_CARD(frames, sixteen_colours, ne5150, "chip=ne5150 vram_kb=512");
ON_CARD(frames, direct, adv7125, "chip=adv7125 vram_kb=1280");

/* The reader has the least priority, so the next upload overtakes a read that spans a flip. */
CARD_TEST(frames, read_that_spans_a_flip_gives_one_whole_frame)
{
	int mixed = 0, changes = 0;
	uint8_t before[3] = {};
	pthread_t flipper;

	ASSERT_EQ(0, pthread_create(&flipper, NULL, keep_flipping, NULL));
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_IDLE, &(struct sched_param) {}));
	for (int i = 0; i < READS; i++) {
		double retrace_s = kms_vblank_time_s(kms_wait_vblank(film.kms, 1)) + 240 * LINE_S;
		struct picture seen;

		sleep_until(retrace_s - i * LEAD_STEP_S);
		seen = card_frame();
		mixed += !is_flat(&seen);
		changes += i && memcmp(before, seen.rgb, 3) != 0;
		memcpy(before, seen.rgb, 3);
		free(seen.rgb);
	}
	film.stop = true;
	ASSERT_EQ(0, pthread_join(flipper, NULL));

	EXPECT_EQ(0, mixed);
	EXPECT_GT(changes, 0);
}

/* Frames are numbered by the clock, whether or not anybody waits for them. */
CARD_TEST(frames, next_frame_waits_and_counts_on_through_a_mode_set)
{
	struct drm_mode_crtc off = { .crtc_id = film.kms->crtc };
	double began = now_s(), waited;
	long first = next_frame(), last = first, number;

	for (int i = 0; i < 10; i++, last = number)
		ASSERT_GT(number = next_frame(), last);
	sleep_until(now_s() + 10 * FRAME_S);
	waited = now_s() - began;
	last = next_frame();
	EXPECT_GE(last - first, 20);
	EXPECT_GE(now_s() - began, (last - first) * FRAME_S);
	EXPECT_LE(waited, (last - first + 3) * FRAME_S);

	ASSERT_EQ(0, kms_ioctl(film.kms, DRM_IOCTL_MODE_SETCRTC, &off));
	EXPECT_TRUE(open(card_path("next_frame"), O_RDONLY) < 0 && errno == ENODATA);
	sleep_until(now_s() + 600 * FRAME_S * card_is_strict());
	began = now_s();
	ASSERT_EQ(0, kms_set_mode(film.kms, &film.pages[1], &small_mode));
	number = next_frame();
	EXPECT_GT(number, last);
	EXPECT_LT(number - last, (now_s() - began) / FRAME_S + 100);
}

CARD_TEST(frames, next_picture_has_its_number_and_the_latest_flip)
{
	size_t size, wanted_size, pixels = (size_t)320 * 240 * 3;
	char *next, *wanted;
	long before, number;

	kms_flip(film.kms, &film.pages[1]);
	before = next_frame();
	next = read_file(card_path("next_frame.ppm"), &size);
	ASSERT_EQ(0, strncmp(next, "P6\n# frame ", 11));
	number = strtol(next + 11, NULL, 10);
	EXPECT_TRUE(number > before && number < next_frame());

	wanted = read_file(card_path("frame.ppm"), &wanted_size);
	ASSERT_EQ(strlen("P6\n320 240\n255\n") + pixels, wanted_size);
	ASSERT_GT(size, wanted_size);
	EXPECT_EQ(0, memcmp(next + size - (wanted_size - 2), wanted + 2, wanted_size - 2));
	free(next);
	free(wanted);
}

TEST_HARNESS_MAIN

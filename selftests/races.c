// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two things at once, in the order that does the most harm
 *
 * The guest has one CPU and a preemptible kernel, so priorities decide who runs next.
 */

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <linux/fb.h>

#include "../include/uapi/drm/ramdac_drm.h"
#include "lib/edid.h"
#include "lib/runtime.h"
#include "lib/test.h"

#define CHIP	(&chip_hd153109fs)

FIXTURE(races) {};

FIXTURE_SETUP(races)
{
	runtime_start("");
	/* On this bus, a whole table takes several frames. */
	runtime_make("a", "vram_kb=1024 access_ns=4000");
	ASSERT_EQ(0, runtime_enable("a"));
	vt_start();
}

FIXTURE_TEARDOWN(races)
{
	kms_close_all();
	EXPECT_TRUE(runtime_finish());
}

static void schedule_as(int policy)
{
	MUST(!sched_setscheduler(0, policy, &(struct sched_param) { policy == SCHED_FIFO }));
}

static pthread_t start_thread(void *(*run)(void *), void *argument)
{
	pthread_t thread;

	MUST(!pthread_create(&thread, NULL, run, argument));
	/* Let it come to wait for its lock. */
	usleep(10000);

	return thread;
}

/* A blocking commit holds the CRTC's lock until it is done, and others queue up for that. */
static void *hold_the_crtc(void *argument)
{
	struct kms *kms = argument;

	MUST(!kms_commit(kms, 0, (struct setting[]) {
		{ kms->crtc, "GAMMA_LUT", kms_lut_blob(kms, lut_random(2), 256) }, {}
	}));

	return NULL;
}

static void *unblank(UNUSED void *argument)
{
	vt_blank(false);

	return NULL;
}

CARD_TEST(races, console_does_not_replace_a_masters_first_picture)
{
	struct indices *indices = indices_random(1, 256);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices);
	pthread_t holder, console;

	ASSERT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
	holder = start_thread(hold_the_crtc, kms);
	console = start_thread(unblank, NULL);
	schedule_as(SCHED_FIFO);
	ASSERT_EQ(0, kms_show(kms, &buffer));
	schedule_as(SCHED_OTHER);
	ASSERT_EQ(0, pthread_join(holder, NULL) ?: pthread_join(console, NULL));

	EXPECT_TRUE(card_shows(picture_of(CHIP, indices, lut_random(2), ALL, NULL)));
}

static void *upload_the_plane(void *argument)
{
	struct kms *kms = argument;

	MUST(!kms_commit(kms, 0, (struct setting[]) { { kms->planes[0], "CRTC_X", 0 }, {} }));

	return NULL;
}

/* A master's commit uploads the console's framebuffer between a scroll and that scroll's commit. */
CARD_TEST(races, console_is_not_scrolled_twice)
{
	struct kms *kms = kms_open();
	pthread_t holder, uploader;

	ASSERT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
	vt_start();
	ASSERT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
	holder = start_thread(hold_the_crtc, kms);
	uploader = start_thread(upload_the_plane, kms);
	vt_send("\033[99H\n");
	ASSERT_EQ(0, pthread_join(holder, NULL) ?: pthread_join(uploader, NULL));
	usleep(200000);

	vt_expect_scroll();
	ASSERT_EQ(0, kms_commit(kms, 0, (struct setting[]) { { kms->crtc, "GAMMA_LUT", 0 }, {} }));
	EXPECT_TRUE(card_shows(vt_picture(CHIP, ALL, NULL)));
}

CARD_TEST(races, mode_for_the_new_monitor_is_not_turned_off_for_the_old_one)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C8, WIDTH, HEIGHT);
	pthread_t holder;

	ASSERT_EQ(0, kms_show(kms, &buffer));
	holder = start_thread(hold_the_crtc, kms);
	edid_write(runtime_path("a", "edid"), &small_mode, 15, 16);
	usleep(20000);
	schedule_as(SCHED_FIFO);
	ASSERT_EQ(0, kms_set_mode(kms, &buffer, &small_mode));
	schedule_as(SCHED_OTHER);
	ASSERT_EQ(0, pthread_join(holder, NULL));

	sleep(1);
	EXPECT_STREQ(SMALL_TIMING, card_timing());
}

/* Each access of the mode set is in turn the first of many that fail. */
CARD_TEST(races, selftest_starts_no_half_written_mode)
{
	struct buffer buffer;
	char fault[32];
	struct kms *kms;

	runtime_remove("a");
	ASSERT_EQ(0, card_try_load("", "monitor=15000-32000:59-61 describe_monitor=1 omit=irq"));
	kms = kms_open();
	buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
	for (int good = 0; good < 24; good += 3) {
		ASSERT_EQ(0, kms_show(kms, &buffer));
		sprintf(fault, "bus_error %d 0", good);
		ASSERT_TRUE(write_file(card_path("fault"), fault));
		ASSERT_EQ(0, kms_set_mode(kms, &buffer, &small_mode));

		/* By now, the driver tries again only once a second. */
		usleep(1500000);
		ASSERT_TRUE(write_file(card_path("fault"), "none"));
		ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_RAMDAC_SELFTEST,
				       &(struct drm_ramdac_report) {}));
		EXPECT_TRUE(card_timing_becomes(SMALL_TIMING));
		ASSERT_EQ(0, card_stat("violations"));
	}

	EXPECT_TRUE(log_take("the bus fails"));
}

static volatile bool done;

static void *switch_terminals(UNUSED void *argument)
{
	for (int i = 0; i < 10; i++) {
		vt_switch_away_and_back();
		usleep(100000);
	}
	done = true;

	return NULL;
}

/* The console is redrawn after each switch, and that may begin while /dev/fb0 is closed. */
CARD_TEST(races, colour_map_is_not_refused_while_the_console_redraws)
{
	uint16_t grey[1] = { 0x8080 };
	struct fb_cmap cmap = { 200, 1, grey, grey, grey };
	pthread_t switcher = start_thread(switch_terminals, NULL);
	int refused = 0;

	schedule_as(SCHED_FIFO);
	while (!done) {
		int fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);

		refused += ioctl(fd, FBIOPUTCMAP, &cmap) != 0;
		close(fd);
		usleep(1000);
	}
	schedule_as(SCHED_OTHER);

	ASSERT_EQ(0, pthread_join(switcher, NULL));
	EXPECT_EQ(0, refused);
}

/* The last close frees the console. At idle priority, that is preempted again and again. */
CARD_TEST(races, driver_stays_loaded_until_the_last_close_has_returned)
{
	for (int round = 0; round < 5; round++) {
		pid_t busy, closer;
		int fd, go[2];

		ASSERT_EQ(0, runtime_finish() ? card_try_load("", "") : -1);
		fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
		module_unload("ramdac_emu");
		module_unload("ramdac_mmio");

		ASSERT_EQ(0, pipe(go));
		closer = fork();
		if (!closer) {
			close(go[1]);
			schedule_as(SCHED_IDLE);
			_exit(read(go[0], &round, 1) || close(fd));
		}
		close(fd);
		busy = fork();
		if (!busy) {
			close(go[1]);
			for (;;)
				;
		}

		usleep(100000);
		close(go[1]);
		while (syscall(SYS_delete_module, "ramdac", O_NONBLOCK)) {
			ASSERT_EQ(EWOULDBLOCK, errno);
			usleep(200);
		}

		kill(busy, SIGKILL);
		ASSERT_EQ(busy, waitpid(busy, NULL, 0));
		ASSERT_EQ(closer, waitpid(closer, &fd, 0));
		EXPECT_EQ(0, fd);
	}
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The requests that /dev/fb0 takes, other than colour maps and mappings
 */

#include <sched.h>
#include <signal.h>
#include <sys/time.h>

#include <linux/fb.h>

#include "lib/test.h"

#define CHIP	(&chip_hd153109fs)

static struct fb_var_screeninfo var;
static int fb0;

FIXTURE(fbdev) {};

FIXTURE_SETUP(fbdev)
{
	start_console(CHIP, "");
	fb0 = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	MUST(fb0 >= 0 && !ioctl(fb0, FBIOGET_VSCREENINFO, &var));
}

FIXTURE_TEARDOWN(fbdev)
{
	close(fb0);
	kms_close_all();
	EXPECT_TRUE(card_finish());
}

static int request(unsigned long what, void *argument)
{
	return ioctl(fb0, what, argument) ? errno : 0;
}

CARD_TEST(fbdev, describes_its_screen)
{
	struct fb_fix_screeninfo fix;

	ASSERT_EQ(0, request(FBIOGET_FSCREENINFO, &fix));
	EXPECT_STREQ("ramdacdrmfb", fix.id);
	EXPECT_EQ(FB_TYPE_PACKED_PIXELS, fix.type);
	EXPECT_EQ(FB_VISUAL_PSEUDOCOLOR, fix.visual);
	EXPECT_EQ(WIDTH, fix.line_length);
	EXPECT_GE(fix.smem_len, 2 * WIDTH * HEIGHT * 4);
	EXPECT_EQ(0, fix.smem_start);
	EXPECT_TRUE(var.xres == WIDTH && var.xres_virtual == WIDTH && var.yres == HEIGHT);
	EXPECT_TRUE(var.bits_per_pixel == 8 && var.red.length == 8 && !var.red.offset);
}

CARD_TEST(fbdev, loose_request_is_answered_with_the_values_in_force)
{
	struct fb_var_screeninfo loose = {
		.xres = WIDTH, .yres = HEIGHT, .bits_per_pixel = 8, .pixclock = 39722,
		.left_margin = 40, .sync = FB_SYNC_ON_GREEN, .green.offset = 3,
		.yres_virtual = var.yres_virtual,
	};

	ASSERT_EQ(0, request(FBIOPUT_VSCREENINFO, &loose));
	var.activate = FB_ACTIVATE_NOW;
	EXPECT_EQ(0, memcmp(&var, &loose, sizeof(var)));
	EXPECT_TRUE(var.pixclock == 39721 && var.left_margin == 48 && !var.sync);
	EXPECT_TRUE(vt_is_shown(CHIP));
}

CARD_TEST(fbdev, request_that_cannot_be_met_changes_nothing)
{
	struct fb_var_screeninfo now, bad[] = { var, var, var, var, var, var, var, var, var };

	bad[0].xres = 632;
	bad[1].xres_virtual = 8192;
	bad[2].yres_virtual = 8192;
	bad[3].xoffset = 1;
	bad[4].yoffset = ~0U;
	bad[5].bits_per_pixel = 64;
	bad[6].grayscale = 1;
	bad[7].nonstd = 1;
	bad[8].bits_per_pixel = 12;
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(EINVAL, request(FBIOPUT_VSCREENINFO, &bad[i]))
			TH_LOG("request %zu", i);
	}

	ASSERT_EQ(0, request(FBIOGET_VSCREENINFO, &now));
	EXPECT_EQ(0, memcmp(&var, &now, sizeof(var)));
	EXPECT_TRUE(vt_is_shown(CHIP));
}

CARD_TEST(fbdev, write_shows_wherever_it_ends)
{
	static const int spans[][2] = { { 5, 1 }, { WIDTH - 9, 9 }, { 0, WIDTH }, { 600, 80 } };
	uint8_t bytes[WIDTH];

	ASSERT_TRUE(vt_is_shown(CHIP));
	for (size_t i = 0; i < ARRAY_SIZE(spans); i++) {
		int offset = (300 + 10 * (int)i) * WIDTH + spans[i][0], len = spans[i][1];

		memset(bytes, 9 + (int)i, len);
		for (int at = offset; at < offset + len; at++)
			vt.pixels.at[at / WIDTH][at % WIDTH] = bytes[0];
		ASSERT_EQ(len, pwrite(fb0, bytes, len, offset));
		EXPECT_TRUE(vt_is_shown(CHIP));
	}
}

CARD_TEST(fbdev, waits_for_vsync_unless_a_master_has_the_card)
{
	uint32_t crtc = 0;
	double start;

	ASSERT_EQ(0, request(FBIO_WAITFORVSYNC, &crtc));
	start = now_s();
	for (int i = 0; i < 30; i++)
		ASSERT_EQ(0, request(FBIO_WAITFORVSYNC, &crtc));
	EXPECT_GT(now_s() - start, 29.0 / 60);

	kms_open();
	EXPECT_EQ(EBUSY, request(FBIO_WAITFORVSYNC, &crtc));
	EXPECT_EQ(EBUSY, request(FBIOPAN_DISPLAY, &var));
}

CARD_TEST(fbdev, unblanks_under_a_master_that_only_sets_the_colours)
{
	struct lut *ramp = lut_gamma(2, 1, 1);

	vt_blank(true);
	ASSERT_EQ(0, kms_set_gamma(kms_open(), ramp));
	vt_blank(false);
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, ramp)));
}

CARD_TEST(fbdev, card_works_without_it)
{
	struct indices *indices = indices_random(1, 256);
	struct buffer buffer;
	struct kms *kms;

	close(fb0);
	fb0 = -1;
	ASSERT_EQ(0, card_try_load("fbdev=0", ""));
	EXPECT_NE(0, access("/dev/fb0", F_OK));

	kms = kms_open();
	buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices);
	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)));
	EXPECT_TRUE(card_shows(picture_of(CHIP, indices, lut_random(2), ALL, NULL)));
	kms_close(kms);
	EXPECT_TRUE(card_shows(picture_flat(0)));
}

static void ignore_signal(UNUSED int number)
{
}

/*
 * The map is set while another commit is queued but has not run, and a signal comes while
 * that one waits for its vblank. Whatever the ioctl answers, the chip must agree with it.
 */
CARD_TEST(fbdev, interrupted_colour_map_is_shown_only_if_it_succeeds)
{
	struct kms *kms = kms_open();
	const struct setting ramp[] = {
		{ kms->crtc, "GAMMA_LUT", kms_lut_blob(kms, lut_gamma(1, 1, 1), 256) }, {}
	};
	const struct itimerval soon = { .it_value.tv_usec = 5000 };
	uint16_t grey[1] = { 0x8080 };
	struct fb_cmap cmap = { 0, 1, grey, grey, grey };

	ASSERT_TRUE(vt_is_shown(CHIP));
	ASSERT_EQ(0, sigaction(SIGALRM, &(struct sigaction) { .sa_handler = ignore_signal }, NULL));
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { 1 }));
	kms_wait_vblank(kms, 2);
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK, ramp));
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &soon, NULL));
	if (!request(FBIOPUTCMAP, &cmap))
		vt_expect_color(0, 0x80, 0x80, 0x80);

	kms_wait_vblank(kms, 5);
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_OTHER, &(struct sched_param) { 0 }));
	EXPECT_TRUE(vt_is_shown(CHIP));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bad request gets an error, and the picture stays
 */

#include <dirent.h>

#include "lib/test.h"

#define NOBODY	65534

FIXTURE(refusal) {
	struct kms *kms;
	struct buffer buffer;
	long writes;
};

static long all_writes(void)
{
	return card_stat("dac_writes") + card_stat("vram_bytes");
}

FIXTURE_SETUP(refusal)
{
	card_load(&chip_hd153109cp, "vram_kb=400");
	self->kms = kms_open();
	self->buffer = kms_indexed_buffer(self->kms, DRM_FORMAT_C8, indices_random(1, 256));
	MUST(!kms_show(self->kms, &self->buffer) && !kms_set_gamma(self->kms, lut_random(2)));
	self->writes = all_writes();
}

FIXTURE_TEARDOWN(refusal)
{
	EXPECT_TRUE(card_shows(picture_of(&chip_hd153109cp, indices_random(1, 256), lut_random(2),
					  ALL, NULL)));
	EXPECT_TRUE(card_has_levels(&chip_hd153109cp, &(struct signals) {}));
	EXPECT_EQ(self->writes, all_writes());
	kms_close_all();
	EXPECT_TRUE(card_finish());
}

CARD_TEST(refusal, wrong_table_size)
{
	static const int sizes[] = { 1, 16, 255, 257, 1024 };
	uint16_t ramp[256] = {};
	struct drm_mode_crtc_lut legacy = {
		self->kms->crtc, 16, (uintptr_t)ramp, (uintptr_t)ramp, (uintptr_t)ramp
	};

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		EXPECT_EQ(EINVAL, kms_set(self->kms, "GAMMA_LUT",
					  kms_lut_blob(self->kms, lut_random(3), sizes[i])));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "GAMMA_LUT", kms_blob(self->kms, ramp, 7)));
	EXPECT_EQ(EINVAL, kms_ioctl(self->kms, DRM_IOCTL_MODE_SETGAMMA, &legacy));
}

CARD_TEST(refusal, wrong_property_value)
{
	EXPECT_EQ(EINVAL, kms_set(self->kms, "pixel_mask", 256));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "pixel_mask", UINT64_MAX));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "sync", 2));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "sync", 7 + 256));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "pedestal", 2));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "output", 2));
	EXPECT_EQ(EINVAL, kms_set(self->kms, "dac_bits", 6));
}

CARD_TEST(refusal, one_bad_value_spoils_the_whole_commit)
{
	EXPECT_EQ(EINVAL, kms_commit(self->kms, 0, (struct setting[]) {
		{ self->kms->crtc, "pixel_mask", 1 },
		{ self->kms->connector, "sync", 7 },
		{ self->kms->crtc, "GAMMA_LUT", kms_lut_blob(self->kms, lut_random(3), 16) },
		{}
	}));
}

CARD_TEST(refusal, wrong_format)
{
	static const uint32_t formats[] = { DRM_FORMAT_XBGR8888, DRM_FORMAT_R8, DRM_FORMAT_YUYV };

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		struct buffer buffer = { .format = formats[i], .width = WIDTH, .height = HEIGHT };

		EXPECT_EQ(EINVAL, kms_try_buffer(self->kms, &buffer));
	}
}

CARD_TEST(refusal, scaled_plane)
{
	uint32_t plane = self->kms->planes[0];

	EXPECT_EQ(ERANGE, kms_commit(self->kms, 0, (struct setting[]) {
		{ plane, "SRC_W", 320 << 16 }, {}
	}));
}

#define DRM_DEBUG	"/sys/module/drm/parameters/debug"

CARD_TEST(refusal, wrong_mode_and_the_log_names_the_limit)
{
	struct buffer large = kms_buffer(self->kms, DRM_FORMAT_C8, 800, 600);
	const struct {
		struct drm_mode_modeinfo mode;
		const char *reason;
	} cases[] = {
		{ { 50001, 640, 656, 752, 800, 0, 480, 490, 492, 525 },
		  "too fast for the chip, which takes 50000 kHz" },
		{ { 40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628 },
		  "it needs 480000 bytes, and there are 409600" },
		{ { 25175, 640, 656, 752, 800, 0, 480, 481, 483, 487 }, "fewer than 8 lines" },
		{ { 25175, 640, 656, 656, 800, 0, 480, 490, 492, 525 }, "no horizontal sync" },
		{ { 50000, 640, 656, 752, 4096, 0, 480, 490, 492, 525 }, "more than 4095 dots" },
		{ { 4000, 640, 656, 752, 800, 0, 480, 490, 492, 525 }, "refresh rate of 10 Hz" },
		{ { 50000, 64, 65, 75, 80, 0, 48, 49, 50, 60 }, "outside 20 to 200 Hz" },
		{ { 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525,
		    .flags = DRM_MODE_FLAG_INTERLACE }, "it is interlaced" },
		{ { 25175, 640, 656, 752, 800, 0, 240, 245, 246, 262,
		    .flags = DRM_MODE_FLAG_DBLSCAN }, "it repeats lines" },
	};

	ASSERT_TRUE(write_file(DRM_DEBUG, "4"));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(EINVAL, kms_set_mode(self->kms, &large, &cases[i].mode));
		EXPECT_TRUE(log_take(cases[i].reason));
	}
	ASSERT_TRUE(write_file(DRM_DEBUG, "0"));
}

CARD_TEST(refusal, client_that_is_not_master)
{
	struct kms *other = kms_open();
	struct buffer own = kms_buffer(other, DRM_FORMAT_C8, WIDTH, HEIGHT);
	struct drm_mode_crtc_page_flip flip = { other->crtc, own.fb };
	struct drm_mode_set_plane no_plane = { other->planes[0] };
	struct drm_mode_fb_cmd shown = { self->buffer.fb };

	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_EQ(EACCES, kms_ioctl(other, DRM_IOCTL_SET_MASTER, NULL));
	EXPECT_EQ(EACCES, kms_set_gamma(other, lut_random(3)));
	EXPECT_EQ(EACCES, kms_set(other, "pixel_mask", 1));
	EXPECT_EQ(EACCES, kms_set_named(other, "sync", "all"));
	EXPECT_EQ(EACCES, kms_set(other, "ACTIVE", 0));
	EXPECT_EQ(EACCES, kms_show(other, &own));
	EXPECT_EQ(EACCES, kms_ioctl(other, DRM_IOCTL_MODE_PAGE_FLIP, &flip));
	EXPECT_EQ(EACCES, kms_ioctl(other, DRM_IOCTL_MODE_SETPLANE, &no_plane));
	EXPECT_EQ(EACCES, kms_dirty(other, &self->buffer, 0, 0, WIDTH, HEIGHT));

	/* Nor can it remove the buffer on the screen, or get at its pixels. */
	EXPECT_EQ(ENOENT, kms_ioctl(other, DRM_IOCTL_MODE_RMFB, &shown.fb_id));
	EXPECT_EQ(0, kms_ioctl(other, DRM_IOCTL_MODE_GETFB, &shown));
	EXPECT_EQ(0, shown.handle);
	kms_close(other);
	ASSERT_EQ(0, seteuid(0));
}

/* Even where debugfs itself is open to all */
CARD_TEST(refusal, emulators_files_for_anyone_but_root)
{
	DIR *dir = opendir(card_path(""));
	const struct dirent *file;
	int count = 0;

	ASSERT_NE(NULL, dir);
	ASSERT_EQ(0, seteuid(NOBODY));
	while ((file = readdir(dir))) {
		if (file->d_type != DT_REG)
			continue;

		count++;
		for (int mode = O_RDONLY; mode <= O_WRONLY; mode++)
			EXPECT_TRUE(openat(dirfd(dir), file->d_name, mode) < 0 && errno == EACCES);
	}
	ASSERT_EQ(0, seteuid(0));
	closedir(dir);
	EXPECT_GE(count, 10);
}

TEST_HARNESS_MAIN

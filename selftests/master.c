// SPDX-License-Identifier: GPL-2.0-only
/*
 * A client's palette and mask, and what becomes of them when it leaves
 */

#include <signal.h>
#include <sys/wait.h>

#include "lib/test.h"

CONSOLE_FIXTURE(master)
ON_CARD(master, mask_register, hd153109fs, "");
ON_CARD(master, mask_in_software, hdl3805bm, "");

/* Table 3, bit by bit: P6, P4 and P1 do not reach the table. */
static struct picture table_3_picture(const struct chip *chip)
{
	struct indices *indices = indices_random(1, 256);

	for (int i = 0; i < WIDTH * HEIGHT; i++)
		indices->at[i / WIDTH][i % WIDTH] &= ~(1 << 6 | 1 << 4 | 1 << 1);

	return picture_of(chip, indices, lut_random(2), ALL, NULL);
}

static struct kms *show_table_3(struct kms *kms, bool palette_first)
{
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices_random(1, 256));

	MUST(palette_first || !kms_show(kms, &buffer));
	MUST(!kms_set_gamma(kms, lut_random(2)) && !kms_set(kms, "pixel_mask", TABLE_3_MASK));
	MUST(!palette_first || !kms_show(kms, &buffer));

	return kms;
}

static struct kms *start_client(bool palette_first)
{
	return show_table_3(kms_open(), palette_first);
}

/* With @busy, it is killed amid commits that it has not waited for. */
static bool killed_client_showed_table_3(const struct chip *chip, bool palette_first, bool busy)
{
	bool shown;
	int ready[2];
	pid_t child;
	char byte;

	MUST(!pipe(ready));
	child = fork();
	if (!child) {
		struct kms *kms = start_client(palette_first);
		const struct setting again[] = { { kms->crtc, "pixel_mask", TABLE_3_MASK }, {} };

		MUST(write(ready[1], "", 1) == 1);
		for (;;) {
			if (busy)
				kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK, again);
			else
				pause();
		}
	}

	close(ready[1]);
	MUST(child > 0 && read(ready[0], &byte, 1) == 1);
	shown = card_shows(table_3_picture(chip));
	MUST(!kill(child, SIGKILL) && waitpid(child, NULL, 0) == child);

	return shown;
}

CARD_TEST(master, palette_before_mode_then_killed)
{
	EXPECT_TRUE(killed_client_showed_table_3(variant->chip, true, false));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(master, palette_after_mode_then_killed)
{
	EXPECT_TRUE(killed_client_showed_table_3(variant->chip, false, false));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(master, consoles_own_ramp_and_mask_return_after_killed_client)
{
	struct lut *ramp = lut_gamma(2, 1, 0.5);

	kms_leave(ramp, 0xf7);
	EXPECT_TRUE(killed_client_showed_table_3(variant->chip, true, true));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 0xf7, ramp)));
}

CARD_TEST(master, console_returns_although_another_file_is_open)
{
	ASSERT_EQ(0, kms_ioctl(kms_open(), DRM_IOCTL_DROP_MASTER, NULL));
	EXPECT_TRUE(killed_client_showed_table_3(variant->chip, false, false));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(master, client_gets_its_colours_back_after_a_vt_switch)
{
	struct kms *kms = start_client(false);
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices_random(1, 256));
	struct lut *ramp = lut_gamma(3, 3, 3);

	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_DROP_MASTER, NULL));
	vt_switch_away_and_back();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	kms_leave(ramp, ALL);

	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_SET_MASTER, NULL) ?: kms_show(kms, &buffer));
	EXPECT_TRUE(card_shows(table_3_picture(variant->chip)));
	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, ramp)));
}

CARD_TEST(master, signals_stay_when_a_client_leaves)
{
	struct kms *kms = start_client(false);

	ASSERT_EQ(0, kms_set_named(kms, "sync", "all"));
	kms_close(kms);
	ASSERT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) { .sync = "all" }));
}

CARD_TEST(master, test_only_commit_counts_for_nothing)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C8, WIDTH, HEIGHT);
	struct lut *ramp = lut_gamma(2, 2, 2);
	const struct setting settings[] = {
		{ kms->planes[0], "FB_ID", buffer.fb }, { kms->crtc, "pixel_mask", 1 }, {}
	};

	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_TEST_ONLY, settings));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));

	/* It has still shown nothing, so it leaves its ramp. */
	ASSERT_EQ(0, kms_set_gamma(kms, ramp));
	kms_close(kms);
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, ALL, ramp)));
}

/* Programs save the ramp through the legacy ioctl, and put it back when they end. */
CARD_TEST(master, saved_and_restored_ramp_changes_nothing)
{
	struct lut *ramp = lut_gamma(1.5, 1, 0.8);
	struct kms *kms = kms_open();

	ASSERT_EQ(0, kms_set_gamma(kms, kms_get_gamma(kms)));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));

	ASSERT_EQ(0, kms_set(kms, "GAMMA_LUT", kms_lut_blob(kms, ramp, 256)));
	kms_close(kms);
	kms_close(start_client(false));

	kms = kms_open();
	ASSERT_EQ(0, kms_set_gamma(kms, kms_get_gamma(kms)));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, ramp)));
}

CARD_TEST(master, console_returns_after_closefb_although_another_file_is_open)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices_random(1, 256));
	uint32_t request[2] = { buffer.fb };

	kms_open();
	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)));
	if (strverscmp(read_file("/proc/sys/kernel/osrelease", NULL), "6.8") < 0)
		SKIP(return, "CLOSEFB came with Linux 6.8");

	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_MODE_CLOSEFB, request));
	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(master, console_and_its_ramp_return_when_a_lessee_closes)
{
	struct lut *ramp = lut_gamma(2, 1, 0.5);
	struct kms *lessor = kms_open(), *lessee;

	ASSERT_EQ(0, kms_set_gamma(lessor, ramp));
	lessee = show_table_3(kms_lease(lessor, false), true);
	EXPECT_TRUE(card_shows(table_3_picture(variant->chip)));
	kms_close(lessee);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, ramp)));
}

CARD_TEST(master, lessor_gets_its_own_colours_back)
{
	struct kms *lessor = kms_open();
	struct buffer own = kms_indexed_buffer(lessor, DRM_FORMAT_C8, indices_random(5, 256));

	ASSERT_EQ(0, kms_show(lessor, &own) ?: kms_set_gamma(lessor, lut_random(6)));
	kms_close(show_table_3(kms_lease(lessor, false), false));
	EXPECT_TRUE(card_shows(picture_flat(0)));

	ASSERT_EQ(0, kms_show(lessor, &own));
	EXPECT_TRUE(card_shows(picture_of(variant->chip, indices_random(5, 256), lut_random(6), ALL,
					  NULL)));
}

CARD_TEST(master, console_returns_when_the_lessee_outlives_its_lessor)
{
	struct kms *lessor = start_client(false), *lessee = kms_lease(lessor, false);

	kms_open();
	show_table_3(lessee, false);
	kms_close(lessor);
	kms_close(lessee);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(master, end_of_an_empty_lease_changes_nothing)
{
	struct kms *lessor = kms_open(), *lessee = kms_lease(lessor, true);
	struct drm_mode_crtc off = { .crtc_id = lessor->crtc };
	struct buffer own = kms_indexed_buffer(lessor, DRM_FORMAT_C8, indices_random(1, 256));

	show_table_3(lessor, false);
	ASSERT_EQ(0, kms_ioctl(lessor, DRM_IOCTL_MODE_SETCRTC, &off));
	kms_close(lessee);
	EXPECT_TRUE(card_shows(picture_flat(0)));
	ASSERT_EQ(0, kms_show(lessor, &own));
	EXPECT_TRUE(card_shows(table_3_picture(variant->chip)));
}

TEST_HARNESS_MAIN

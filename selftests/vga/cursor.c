// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cursor plane, and a primary plane that does not fill the screen
 */

#include <limits.h>
#include <poll.h>
#include <sched.h>

#include "../lib/test.h"
#include "lib/vga.h"

#define SIZE	64
/* The cursor is transparent outside this part of its buffer. */
#define LEFT	3
#define TOP	2
#define SIDE	24

EVERY_KIND_FIXTURE(planes, hd153109fs, usc1850);

/* Opaque at the top, then fading out, in many colours */
static uint32_t cursor_pixel(int x, int y)
{
	uint32_t alpha, pixel;

	x -= LEFT;
	y -= TOP;
	if (x < 0 || y < 0 || x >= SIDE || y >= SIDE)
		return 0;

	alpha = y < 8 ? 255 : (SIDE - 1 - y) * 16;
	pixel = alpha;
	for (int c = 0; c < 3; c++)
		pixel = pixel << 8 | (x * 47 + y * 29 + c * x * 101) % 256 * alpha / 255;

	return pixel;
}

static struct buffer make_cursor(const struct kms *kms)
{
	struct buffer buffer = { 0, DRM_FORMAT_ARGB8888, SIZE, SIZE, .packed = true };

	MUST(!kms_try_buffer(kms, &buffer));
	for (int i = 0; i < SIZE * SIZE; i++)
		buffer_put(&buffer, i % SIZE, i / SIZE, cursor_pixel(i % SIZE, i / SIZE));

	return buffer;
}

/* The indices with the cursor over them at @left, @top. They are valid until the next call. */
static struct indices *with_cursor(const struct indices *under, const struct lut *palette,
				   int colors, int mask, int left, int top)
{
	static struct indices result;

	result = *under;
	for (int i = 0; i < SIZE * SIZE; i++) {
		uint32_t over = cursor_pixel(i % SIZE, i / SIZE);
		long x = (long)left + i % SIZE, y = (long)top + i / SIZE;

		if (over && x >= 0 && y >= 0 && x < WIDTH && y < HEIGHT)
			result.at[y][x] = lut_blend(palette, colors, mask, over, under->at[y][x]);
	}

	return &result;
}

static struct picture console_with_cursor(const struct chip *chip, int x, int y)
{
	return picture_of(chip, with_cursor(&vt.pixels, &vt.palette, 16, ALL, x, y), &vt.palette,
			  ALL, NULL);
}

CARD_TEST(planes, cursor_moves_over_the_console_and_its_edges_and_goes_with_its_client)
{
	static const int places[][2] = { { -17, -9 }, { INT_MIN, 0 }, { 625, 465 }, { 101, 33 } };
	struct kms *kms = kms_open();
	struct buffer cursor = make_cursor(kms);

	ASSERT_EQ(0, kms_cursor(kms, &cursor, 700, 0));
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		ASSERT_EQ(0, kms_cursor(kms, NULL, places[i][0], places[i][1]));
		EXPECT_TRUE(card_comes_to_show(console_with_cursor(variant->chip, places[i][0],
								   places[i][1])));
	}

	vt_put(13, 2, 3, 4, "Under it");
	EXPECT_TRUE(card_comes_to_show(console_with_cursor(variant->chip, 101, 33)));

	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(planes, cursor_follows_the_palette_the_mask_and_flips)
{
	const struct chip *chip = variant->chip;
	struct indices *first = indices_random(1, chip->colors);
	struct indices *second = indices_random(2, chip->colors);
	struct kms *kms = kms_open();
	struct buffer cursor = make_cursor(kms), buffers[] = {
		kms_indexed_buffer(kms, indexed_format(chip), first),
		kms_indexed_buffer(kms, indexed_format(chip), second),
	};
	struct lut *palette = lut_random(3);
	/* QEMU's VGA has no mask. */
	int mask = variant->params ? TABLE_3_MASK : ALL;

	ASSERT_EQ(0, kms_show(kms, &buffers[0]) ?: kms_cursor(kms, &cursor, 201, 100));
	ASSERT_EQ(0, kms_set_gamma(kms, palette) ?: kms_set(kms, "pixel_mask", mask));
	EXPECT_TRUE(card_shows(picture_of(chip, with_cursor(first, palette, chip->colors, mask,
							    201, 100), palette, mask, NULL)));

	/* The hidden page still has the cursor at an earlier place. */
	kms_flip(kms, &buffers[1]);
	ASSERT_EQ(0, kms_cursor(kms, NULL, 300, 111));
	kms_flip(kms, &buffers[0]);
	kms_flip(kms, &buffers[1]);
	EXPECT_TRUE(card_shows(picture_of(chip, with_cursor(second, palette, chip->colors, mask,
							    300, 111), palette, mask, NULL)));

	ASSERT_EQ(0, kms_cursor(kms, &(struct buffer) {}, 0, 0));
	EXPECT_TRUE(card_shows(picture_of(chip, second, palette, mask, NULL)));
}

static uint32_t scenery(int x, int y)
{
	return (x * 5 % 256) << 16 | (y * 3 % 256) << 8 | (x + y) % 256;
}

/* What a client without planes would draw: scenery in @area, on black, and the cursor */
static struct buffer draw_by_hand(const struct kms *kms, struct drm_mode_rect area, int left,
				  int top)
{
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT);

	for (int y = 0; y < HEIGHT; y++) {
		for (int x = 0; x < WIDTH; x++) {
			bool inside = x >= area.x1 && x < area.x2 && y >= area.y1 && y < area.y2;
			uint32_t under = inside ? scenery(x - area.x1, y - area.y1) : 0;

			buffer_put(&buffer, x, y, color_over(cursor_pixel(x - left, y - top),
							     under));
		}
	}

	return buffer;
}

static struct picture picture_by_hand(const struct kms *kms, struct drm_mode_rect area, int left,
				      int top)
{
	struct buffer buffer = draw_by_hand(kms, area, left, top);

	MUST(!kms_show(kms, &buffer));
	return card_camera();
}

CARD_TEST(planes, rgb_is_composed_before_the_matrix_and_the_ramp)
{
	static const double rotator[9] = { 0, 1, 0, 0, 0, 1, 1, 0, 0 };
	const struct drm_mode_rect window = { 101, 50, 301, 150 };
	struct kms *kms = kms_open();
	struct buffer cursor = make_cursor(kms);
	struct buffer small = draw_by_hand(kms, (struct drm_mode_rect) { 0, 0, 200, 100 }, -99, 0);
	struct picture both, alone;

	ASSERT_EQ(0, kms_set_gamma(kms, lut_gamma(2, 1.5, 2.5)) ?:
		     kms_set(kms, "CTM", kms_ctm_blob(kms, rotator)));
	both = picture_by_hand(kms, window, 285, 70);
	/* On an indexed card, the cursor gets the entries that a black frame leaves. */
	if (variant->chip->wiring == INDEXED)
		ASSERT_EQ(0, kms_place(kms, kms->cursor, &cursor, 40, 41));
	alone = picture_by_hand(kms, (struct drm_mode_rect) {},
				variant->chip->wiring == INDEXED ? -99 : 40, 41);

	small.width = 200;
	small.height = 100;
	ASSERT_EQ(0, kms_place(kms, kms->planes[0], &small, -9, 400));
	ASSERT_EQ(0, kms_place(kms, kms->cursor, &cursor, 285, 70));
	ASSERT_EQ(0, kms_place(kms, kms->planes[0], &small, window.x1, window.y1));
	EXPECT_TRUE(card_shows(both));

	ASSERT_EQ(0, kms_place(kms, kms->planes[0], &small, INT_MIN, 0));
	ASSERT_EQ(0, kms_cursor(kms, NULL, INT_MIN + 9, 41));
	EXPECT_TRUE(card_comes_to_show(picture_flat(0)));

	ASSERT_EQ(0, kms_place(kms, kms->planes[0], NULL, 0, 0));
	ASSERT_EQ(0, kms_cursor(kms, NULL, 40, 41));
	EXPECT_TRUE(card_comes_to_show(alone));
}

/* Show a part of a buffer with so many colours, and expect the index @border round it. */
static bool shows_border(const struct chip *chip, uint32_t format, int colors, struct lut *palette,
			 int border)
{
	struct indices *indices = indices_random(4, colors), *wanted = indices_random(0, 1);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, format, indices);
	bool right;

	buffer.width = 301;
	buffer.height = 200;
	MUST(!kms_show(kms, &buffer) && !kms_place(kms, kms->planes[0], &buffer, 13, 7));
	MUST(!kms_set_gamma(kms, palette));

	memset(wanted, border, sizeof(*wanted));
	for (int y = 0; y < buffer.height; y++)
		memcpy(&wanted->at[7 + y][13], indices->at[y], buffer.width);
	if (border >= colors)
		memset(palette->rgb[border], 0, sizeof(palette->rgb[0]));

	right = card_shows(picture_of(chip, wanted, palette, ALL, NULL));
	kms_close(kms);

	return right;
}

CARD_TEST(planes, border_round_indices_is_black_or_the_darkest_of_a_full_table)
{
	const struct chip *chip = variant->chip;
	struct lut *palette = lut_random(5);

	for (int i = 0; i < 256 * 3; i++)
		palette->rgb[i / 3][i % 3] |= 0x4000;
	memset(palette->rgb[9], 0x22, sizeof(palette->rgb[9]));

	if (chip->has_table)
		EXPECT_TRUE(shows_border(chip, indexed_format(chip), chip->colors, palette, 9));
	EXPECT_TRUE(shows_border(chip, DRM_FORMAT_C2, 4, palette, 255));
}

CARD_TEST(planes, cursor_move_costs_the_bus_two_small_areas)
{
	int bytes_per_pixel = variant->chip->wiring == DIRECT ? 4 : 1;
	struct kms *kms = kms_open();
	struct buffer cursor = make_cursor(kms);
	long bytes, writes;

	if (!variant->params)
		SKIP(return, "only the emulator counts accesses");

	ASSERT_EQ(0, kms_cursor(kms, &cursor, 10, 10));
	ASSERT_TRUE(card_comes_to_show(console_with_cursor(variant->chip, 10, 10)));
	bytes = card_stat("vram_bytes");
	writes = card_stat("dac_writes");

	ASSERT_EQ(0, kms_cursor(kms, NULL, 600, 440));
	ASSERT_TRUE(card_comes_to_show(console_with_cursor(variant->chip, 600, 440)));
	EXPECT_LE(card_stat("vram_bytes") - bytes, 2 * SIDE * SIDE * bytes_per_pixel);
	EXPECT_EQ(writes, card_stat("dac_writes"));
}

/* Frames are counted, not timed. A busy guest may lose a few. */
CARD_TEST(planes, cursor_moves_wait_for_no_vblank_and_hold_up_no_flip)
{
	const struct chip *chip = variant->chip;
	struct indices *indices = indices_random(1, chip->colors);
	struct lut *palette = lut_random(2);
	struct kms *kms = kms_open();
	struct buffer cursor = make_cursor(kms);
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(chip), indices);
	struct pollfd event = { kms->fd, POLLIN };
	struct buffer strip = buffer;
	unsigned int frames = 0, early = 0, start;

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, palette));
	ASSERT_EQ(0, kms_cursor(kms, &cursor, 0, 0));

	/* Converting a whole screen can take the guest's CPU more than a frame. */
	strip.height = 50;
	ASSERT_EQ(0, kms_place(kms, kms->planes[0], &strip, 0, 0));
	start = kms_flip(kms, &buffer).sequence;
	for (int flip = 0; flip < 20; flip++) {
		kms_start_flip(kms, &buffer);
		for (int i = 0; i < 10; i++)
			ASSERT_EQ(0, kms_cursor(kms, NULL, flip * 10 + i, flip));
		early += !poll(&event, 1, 0);
		frames = kms_finish_flip(kms, &buffer).sequence - start;
	}
	EXPECT_GE(early, 15);
	/* The emulator is lenient where the guest is too slow or unsteady to flip in each frame. */
	if (card_strict_option())
		EXPECT_LE(frames, 25);

	/* A move during the last flip is drawn after it. */
	ASSERT_EQ(0, kms_show(kms, &buffer));
	kms_start_flip(kms, &buffer);
	ASSERT_EQ(0, kms_cursor(kms, NULL, 300, 200));
	EXPECT_TRUE(card_comes_to_show(picture_of(chip, with_cursor(indices, palette, chip->colors,
								    ALL, 300, 200),
						  palette, ALL, NULL)));

	start = kms_wait_vblank(kms, 1).sequence;
	for (int x = 0; x < 20; x++)
		ASSERT_EQ(0, kms_commit(kms, 0, (struct setting[]) {
			{ kms->cursor, "CRTC_X", 700 + x }, {}
		}));
	EXPECT_LT(kms_wait_vblank(kms, 0).sequence - start, 10);
}

/* wlroots does this. DRM tracks a plane that has no CRTC apart from the CRTC's commit. */
CARD_TEST(planes, flip_with_a_disabled_cursor_can_follow_an_event_at_once)
{
	const uint32_t flags = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;
	struct kms *kms = kms_open();
	struct drm_event_vblank event;
	struct sched_param first = { 1 };

	/* The client then runs as soon as it is woken. */
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO, &first));
	for (int i = 0; i < 10; i++) {
		ASSERT_EQ(0, kms_commit(kms, flags, (struct setting[]) {
			{ kms->crtc, "ACTIVE", 1 }, { kms->cursor, "FB_ID", 0 }, {}
		}));
		ASSERT_EQ(sizeof(event), read(kms->fd, &event, sizeof(event)));
	}
}

CARD_TEST(planes, cursor_that_is_too_large_is_refused)
{
	struct kms *kms = kms_open();
	struct buffer cursor = make_cursor(kms);
	struct buffer wide = kms_buffer(kms, DRM_FORMAT_ARGB8888, SIZE + 1, SIZE);
	struct drm_get_cap cap = { DRM_CAP_CURSOR_WIDTH };

	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_GET_CAP, &cap));
	EXPECT_EQ(SIZE, cap.value);
	ASSERT_EQ(0, kms_cursor(kms, &cursor, 5, 6));
	EXPECT_EQ(EINVAL, kms_place(kms, kms->cursor, &wide, 50, 60));
	EXPECT_TRUE(card_comes_to_show(console_with_cursor(variant->chip, 5, 6)));
}

TEST_HARNESS_MAIN

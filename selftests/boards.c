// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board and chip interfaces, through the test boards in modules/
 */

#include "lib/test.h"
#include "modules/fake_card.h"

static const struct drm_mode_modeinfo large_mode = {
	40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628, .name = "800x600"
};

static const struct fake_card *fake(void)
{
	static char *copy;

	free(copy);
	copy = read_file("/sys/kernel/debug/fake-card", NULL);

	return (const struct fake_card *)copy;
}

static uint8_t widen(unsigned int code, unsigned int max)
{
	return ((code & max) * 255 + max / 2) / max;
}

static void scan_pixel(const struct fake_card *card, int x, int y, uint8_t *rgb)
{
	uint32_t offset = (card->start + y * card->pitch + x * card->bpp / 8) % card->size;
	unsigned int pixel = card->memory[offset];

	if (card->bpp == 4)
		pixel = x % 2 ? pixel & 0xf : pixel >> 4;
	if (card->bpp == 16)
		pixel |= card->memory[offset + 1] << 8;

	if (card->command & FAKE_COMMAND_RGB565) {
		rgb[0] = widen(pixel >> 11, 31);
		rgb[1] = widen(pixel >> 5, 63);
		rgb[2] = widen(pixel, 31);
		return;
	}

	for (int c = 0; c < 3; c++)
		rgb[c] = widen(card->table[3 * (pixel & card->mask) + c],
			       card->command & FAKE_COMMAND_8_BITS ? 255 : 63);
}

static struct picture fake_frame(void)
{
	const struct fake_card *card = fake();
	struct picture picture = picture_new((int)card->width, (int)card->height);

	for (int i = 0; card->running && i < picture.width * picture.height; i++)
		scan_pixel(card, i % picture.width, i / picture.width, picture.rgb[i]);

	return picture;
}

static void load_board(const char *name)
{
	MUST(!card_try_load("monitor=any", "create_default_dev=0") && !module_load(name, ""));
	card_camera = fake_frame;
	vt_start();
}

#define FAKE_FIXTURE(fixture)					\
	FIXTURE(fixture) {};					\
	FIXTURE_SETUP(fixture)					\
	{							\
		load_board(#fixture "-board");			\
	}							\
	FIXTURE_TEARDOWN(fixture)				\
	{							\
		kms_close_all();				\
		EXPECT_EQ(0, fake()->bad_writes);		\
		module_unload(#fixture "_board");		\
		EXPECT_TRUE(card_finish());			\
	}

FAKE_FIXTURE(plain)

CARD_TEST(plain, board_shows_the_console_and_gets_its_pins)
{
	enum { GATE = 1 << 3, SSEL = 1 << 8, BSEL = 1 << 9, PS = 1 << 12 };

	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109fs, ALL, NULL)));
	EXPECT_EQ(BSEL | PS, fake()->pins);
	ASSERT_EQ(0, kms_set_named(kms_open(), "sync", "all"));
	EXPECT_EQ(GATE | SSEL | BSEL | PS, fake()->pins);
}

CARD_TEST(plain, listed_modes_must_fit_memory_clock_and_word_size)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C8, 800, 600);

	ASSERT_EQ(1, kms->num_modes);
	EXPECT_STREQ("640x480", kms->modes[0].name);
	EXPECT_EQ(EINVAL, kms_set_mode(kms, &buffer, &large_mode));
	kms_close(kms);

	module_unload("plain_board");
	EXPECT_NE(0, module_load("plain-board", "memory_kb=100"));
	EXPECT_TRUE(log_take("no usable mode: 800x600 at 40000 kHz does not fit"));
	ASSERT_EQ(0, module_load("plain-board", ""));
}

CARD_TEST(plain, preemption_cannot_tear_a_latched_start_address)
{
	struct kms *kms = kms_open();
	struct buffer pages[] = {
		kms_indexed_buffer(kms, DRM_FORMAT_C4, indices_random(1, 16)),
		kms_indexed_buffer(kms, DRM_FORMAT_C4, indices_random(2, 16)),
	};
	uint32_t before;

	ASSERT_EQ(0, kms_show(kms, &pages[1]));
	before = fake()->start_writes;
	for (int i = 0; i < 20; i++)
		kms_flip(kms, &pages[i % 2]);

	EXPECT_EQ(before + 20, fake()->start_writes);
	EXPECT_EQ(0, fake()->torn_starts);
}

FAKE_FIXTURE(svga)

/* Chips that turn a colour into the same codes as the test chip does at each depth */
#define CHIP_AT_4_BITS	(&chip_hd153109fs)
#define CHIP_AT_8_BITS	(&chip_hdl3805bm)

CARD_TEST(svga, console_has_256_colours_and_the_boards_pitch)
{
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP_AT_8_BITS, ALL, NULL)));
	EXPECT_EQ(8, fake()->bpp);
	EXPECT_EQ(1000, fake()->pitch);
	EXPECT_EQ(2, kms_open()->num_modes);
}

CARD_TEST(svga, signal_is_a_bit_of_the_command_register)
{
	ASSERT_EQ(0, kms_set_named(kms_open(), "sync", "red+blue"));
	EXPECT_EQ(5 << FAKE_COMMAND_SYNC_SHIFT | FAKE_COMMAND_8_BITS, fake()->command);
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP_AT_8_BITS, ALL, NULL)));
}

static struct picture draw_every_rgb565_colour(const struct buffer *buffer)
{
	struct picture picture = picture_new(WIDTH, HEIGHT);

	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		buffer_put(buffer, i % WIDTH, i / WIDTH, i & 0xffff);
		picture.rgb[i][0] = widen(i >> 11, 31);
		picture.rgb[i][1] = widen(i >> 5, 63);
		picture.rgb[i][2] = widen(i, 31);
	}

	return picture;
}

CARD_TEST(svga, depth_width_and_format_follow_the_framebuffer)
{
	struct kms *kms = kms_open();
	struct buffer c4 = kms_indexed_buffer(kms, DRM_FORMAT_C4, indices_random(1, 16));
	struct buffer c8 = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices_random(2, 256));
	struct buffer rgb = kms_buffer(kms, DRM_FORMAT_RGB565, WIDTH, HEIGHT);
	struct picture colours = draw_every_rgb565_colour(&rgb), seen;
	struct lut *palette = lut_random(3);

	ASSERT_EQ(0, kms_show(kms, &rgb));
	EXPECT_EQ(16, fake()->bpp);
	EXPECT_EQ(picture_crc(&colours), kms_read_crc());
	EXPECT_TRUE(card_shows(colours));

	ASSERT_EQ(0, kms_show(kms, &c4) ?: kms_set_gamma(kms, palette));
	EXPECT_EQ(4, fake()->bpp);
	EXPECT_TRUE(card_shows(picture_of(CHIP_AT_4_BITS, indices_random(1, 16), palette, ALL,
					  NULL)));

	ASSERT_EQ(0, kms_show(kms, &c8) ?: kms_set(kms, "pixel_mask", TABLE_3_MASK));
	seen = fake_frame();
	EXPECT_EQ(picture_crc(&seen), kms_read_crc());
	EXPECT_TRUE(card_shows(picture_of(CHIP_AT_8_BITS, indices_random(2, 256), palette,
					  TABLE_3_MASK, NULL)));
}

CARD_TEST(svga, new_depth_needs_leave_for_a_mode_set)
{
	struct kms *kms = kms_open();
	struct buffer rgb = kms_buffer(kms, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT);
	const struct setting flip[] = { { kms->planes[0], "FB_ID", rgb.fb }, {} };

	EXPECT_EQ(EINVAL, kms_commit(kms, 0, flip));
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP_AT_8_BITS, ALL, NULL)));
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_ALLOW_MODESET, flip));
	EXPECT_EQ(16, fake()->bpp);
	EXPECT_TRUE(card_shows(picture_flat(0)));
}

CARD_TEST(svga, depth_that_is_too_fast_is_passed_over)
{
	struct kms *kms = kms_open();
	struct buffer rgb = kms_buffer(kms, DRM_FORMAT_RGB565, 800, 600);

	ASSERT_EQ(0, kms_set_mode(kms, &rgb, &large_mode));
	EXPECT_EQ(800, fake()->width);
	EXPECT_EQ(8, fake()->bpp);
}

/* 30 scrolls of 100 lines go once round the memory, whose size is no multiple of the pitch. */
CARD_TEST(svga, scrolling_stays_exact_and_cheap_with_gaps_between_lines)
{
	enum { STEP = 100 };
	struct kms *kms = kms_open();
	struct indices *indices = indices_random(1, 256);
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices);
	uint32_t before;

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)));
	for (int round = 0; round < 30; round++) {
		struct indices *fresh = indices_random(round + 2, 256);

		memmove(indices->at[0], indices->at[STEP], (size_t)(HEIGHT - STEP) * MAX_WIDTH);
		memcpy(indices->at[HEIGHT - STEP], fresh->at[0], (size_t)STEP * MAX_WIDTH);
		for (int y = 0; y < HEIGHT; y++)
			memcpy(buffer.bytes + y * buffer.pitch, indices->at[y], WIDTH);

		before = fake()->bytes_written;
		ASSERT_EQ(0, kms_dirty(kms, &buffer, 0, 0, WIDTH, HEIGHT));
		ASSERT_LE(fake()->bytes_written - before, STEP * 1000);
	}

	EXPECT_TRUE(card_shows(picture_of(CHIP_AT_8_BITS, indices, lut_random(2), ALL, NULL)));
}

TEST_HARNESS_MAIN

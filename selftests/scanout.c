// SPDX-License-Identifier: GPL-2.0-only
/*
 * Damage, flips, vblanks, CRCs and modes, on bridges with and without their options
 */

#include <signal.h>
#include <sys/wait.h>

#include "lib/test.h"

VARIANT_FIXTURE(scanout, card_load)
ON_CARD(scanout, every_option, hd153109fs, "");
ON_CARD(scanout, no_interrupt, hd153109fs, "omit=irq");
ON_CARD(scanout, one_page, hd153109fs, "vram_kb=512");
ON_CARD(scanout, fixed_mode, hdl3806bm, "omit=timing,irq");
ON_CARD(scanout, smallest_bridge, hd153109fs, SMALLEST_BRIDGE);
ON_CARD(scanout, nibbles, ne5150, "");

struct client {
	const struct chip *chip;
	struct kms *kms;
	struct indices *indices;
	struct lut *palette;
	struct buffer buffer;
};

static struct client start_client(const struct chip *chip)
{
	struct client client = { chip, kms_open(), indices_random(1, chip->colors), lut_random(2) };

	client.buffer = kms_indexed_buffer(client.kms, indexed_format(chip), client.indices);
	MUST(!kms_show(client.kms, &client.buffer) && !kms_set_gamma(client.kms, client.palette));

	return client;
}

static bool shows(const struct client *client, const struct indices *indices)
{
	return card_shows(picture_of(client->chip, indices, client->palette, ALL, NULL));
}

/* Change every pixel of a square, in the buffer and, unless that is NULL, in @indices. */
static void paint(const struct buffer *buffer, struct indices *indices, int left, int top, int size)
{
	for (int y = top; y < top + size; y++) {
		for (int x = left; x < left + size; x++) {
			if (indices)
				indices->at[y][x] ^= 5;
			buffer_put(buffer, x, y, indices ? indices->at[y][x] : 0);
		}
	}
}

CARD_TEST(scanout, only_damage_is_uploaded)
{
	struct client client = start_client(variant->chip);
	long before = card_stat("vram_bytes");

	paint(&client.buffer, client.indices, 101, 50, 20);
	paint(&client.buffer, NULL, 300, 300, 20);
	ASSERT_EQ(0, kms_dirty(client.kms, &client.buffer, 101, 50, 121, 70));
	EXPECT_TRUE(shows(&client, client.indices));
	EXPECT_EQ(variant->chip->colors == 16 ? 11 * 20 : 20 * 20,
		  card_stat("vram_bytes") - before);
}

CARD_TEST(scanout, unchanged_frame_writes_nothing)
{
	struct client client = start_client(variant->chip);
	long bytes = card_stat("vram_bytes"), writes = card_stat("dac_writes");

	ASSERT_EQ(0, kms_dirty(client.kms, &client.buffer, 0, 0, WIDTH, HEIGHT));
	ASSERT_EQ(0, kms_set_gamma(client.kms, client.palette));
	EXPECT_EQ(bytes, card_stat("vram_bytes"));
	EXPECT_EQ(writes, card_stat("dac_writes"));
}

CARD_TEST(scanout, only_changed_entries_are_written_and_in_blanking)
{
	struct client client = start_client(variant->chip);
	bool has_address_register = variant->chip->family == HD153109;
	long before = card_stat("dac_writes");

	/* Two runs: entries 3 and 4, and entry 9 */
	client.palette->rgb[3][0] ^= 0x8000;
	client.palette->rgb[4][1] ^= 0x8000;
	client.palette->rgb[9][2] ^= 0x8000;
	ASSERT_EQ(0, kms_set_gamma(client.kms, client.palette));
	EXPECT_TRUE(shows(&client, client.indices));
	/* The address 10 and a full mask leave two lines high. Their check takes an address. */
	EXPECT_EQ(has_address_register ? 2 + 3 * 3 + 1 : 3, card_stat("dac_writes") - before);

	/* Only a card that cannot tell has an excuse, and there the counter must notice. */
	EXPECT_EQ(!!strstr(variant->params, "status"), card_stat("visible_writes") > 0);
}

CARD_TEST(scanout, flips_show_each_buffer_in_turn)
{
	bool two_pages = !strstr(variant->params, "start") && !strstr(variant->params, "vram_kb");
	struct client client = start_client(variant->chip);
	struct indices *indices[] = { indices_random(3, variant->chip->colors), client.indices };
	struct buffer buffers[] = {
		kms_indexed_buffer(client.kms, client.buffer.format, indices[0]), client.buffer
	};
	long torn = card_stat("visible_vram_bytes");
	unsigned int last = kms_wait_vblank(client.kms, 0).sequence;

	for (int i = 0; i < 6; i++) {
		struct drm_event_vblank event;

		paint(&buffers[i % 2], indices[i % 2], 40 * i, 30 * i, 16);
		event = kms_flip(client.kms, &buffers[i % 2]);
		EXPECT_GT(event.sequence, last);
		EXPECT_TRUE(shows(&client, indices[i % 2]));
		last = event.sequence;
	}

	EXPECT_EQ(two_pages, card_stat("visible_vram_bytes") == torn);
}

/* The hidden page is two frames behind, which one frame's damage does not cover. */
CARD_TEST(scanout, flips_with_damage_clips_lose_nothing)
{
	struct client client = start_client(variant->chip);

	for (int i = 0; i < 4; i++) {
		struct drm_mode_rect clip = { 151 * i, 100 * i, 151 * i + 33, 100 * i + 33 };
		struct buffer next;

		paint(&client.buffer, client.indices, clip.x1, clip.y1, 33);
		next = kms_indexed_buffer(client.kms, client.buffer.format, client.indices);
		ASSERT_EQ(0, kms_commit(client.kms, 0, (struct setting[]) {
			{ client.kms->planes[0], "FB_ID", next.fb },
			{ client.kms->planes[0], "FB_DAMAGE_CLIPS",
			  kms_blob(client.kms, &clip, sizeof(clip)) },
			{}
		}));
		EXPECT_TRUE(shows(&client, client.indices));
	}
}

CARD_TEST(scanout, panning_by_an_odd_pixel_shows_that_part)
{
	struct client client = start_client(variant->chip);
	struct buffer large = kms_buffer(client.kms, DRM_FORMAT_C4, WIDTH + 9, HEIGHT + 9);
	struct indices *indices = indices_random(4, 16);

	for (int i = 0; i < WIDTH * HEIGHT; i++)
		buffer_put(&large, i % WIDTH + 3, i / WIDTH + 5, indices->at[i / WIDTH][i % WIDTH]);
	ASSERT_EQ(0, kms_commit(client.kms, 0, (struct setting[]) {
		{ client.kms->planes[0], "FB_ID", large.fb },
		{ client.kms->planes[0], "SRC_X", 3 << 16 },
		{ client.kms->planes[0], "SRC_Y", 5 << 16 },
		{}
	}));
	EXPECT_TRUE(shows(&client, indices));

	indices->at[20][10] ^= 1;
	buffer_put(&large, 13, 25, indices->at[20][10]);
	ASSERT_EQ(0, kms_dirty(client.kms, &large, 13, 25, 14, 26));
	EXPECT_TRUE(shows(&client, indices));
}

CARD_TEST(scanout, vblanks_count_at_the_modes_rate)
{
	EXPECT_TRUE(kms_vblanks_come_at(start_client(variant->chip).kms, 25175000.0 / 800 / 525));
	EXPECT_EQ(!strstr(variant->params, "omit"), card_stat("interrupts") > 0);
}

static bool bus_comes_to_rest(void)
{
	double deadline = now_s() + PATIENCE_S;
	long before;

	do {
		before = card_stat("status_reads") + card_stat("register_writes");
		usleep(500000);
		if (now_s() >= deadline)
			return complain("the driver goes on using the bus");
	} while (before != card_stat("status_reads") + card_stat("register_writes"));

	return true;
}

CARD_TEST(scanout, idle_card_is_left_alone)
{
	vt_start();
	ASSERT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	ASSERT_TRUE(bus_comes_to_rest());

	if (strverscmp(read_file("/proc/sys/kernel/osrelease", NULL), "6.12") < 0)
		SKIP(return, "before 6.12, vblanks stay on for 5 s, whatever the driver");

	/* Neither ours nor the emulator's interrupt */
	EXPECT_EQ(NULL, strstr(read_file("/proc/timer_list", NULL), "ramdac"));
}

CARD_TEST(scanout, crc_is_that_of_the_monitors_picture)
{
	struct client client = start_client(variant->chip);
	struct picture first = card_frame(), second;

	EXPECT_EQ(picture_crc(&first), kms_read_crc());
	ASSERT_EQ(0, kms_set(client.kms, "pixel_mask", 0x0e));
	second = card_frame();
	EXPECT_EQ(picture_crc(&second), kms_read_crc());
	EXPECT_NE(picture_crc(&first), picture_crc(&second));
}

/* CRCs that stayed on would keep vblanks on, and those use the bus. */
CARD_TEST(scanout, crcs_stop_when_their_reader_is_killed_during_a_flip)
{
	struct client client = start_client(variant->chip);
	const struct setting flip[] = { { client.kms->planes[0], "FB_ID", client.buffer.fb }, {} };
	int stream = kms_open_crcs();
	pid_t reader = fork();

	if (!reader)
		_exit(pause());

	ASSERT_TRUE(stream >= 0 && reader > 0);
	close(stream);
	kms_wait_vblank(client.kms, 2);
	ASSERT_EQ(0, kms_commit(client.kms, DRM_MODE_ATOMIC_NONBLOCK, flip));
	ASSERT_TRUE(!kill(reader, SIGKILL) && waitpid(reader, NULL, 0) == reader);
	EXPECT_TRUE(bus_comes_to_rest());
}

CARD_TEST(scanout, crc_stream_follows_a_flip)
{
	struct client client = start_client(variant->chip);
	struct buffer next = kms_buffer(client.kms, client.buffer.format, WIDTH, HEIGHT);
	struct picture before = card_frame(), after;
	uint32_t crc, frame, flipped, old = picture_crc(&before);
	int stream = kms_open_crcs();

	EXPECT_EQ(old, kms_next_crc(stream, &frame));
	flipped = kms_flip(client.kms, &next).sequence;
	do
		crc = kms_next_crc(stream, &frame);
	while (frame <= flipped);
	close(stream);

	after = card_frame();
	EXPECT_EQ(picture_crc(&after), crc);
	EXPECT_NE(old, crc);
}

CARD_TEST(scanout, off_is_black_and_a_palette_set_meanwhile_is_kept)
{
	struct client client = start_client(variant->chip);

	ASSERT_EQ(0, kms_set(client.kms, "ACTIVE", 0));
	client.palette = lut_random(5);
	ASSERT_EQ(0, kms_set_gamma(client.kms, client.palette));
	EXPECT_TRUE(card_shows(picture_flat(0)));
	ASSERT_EQ(0, kms_set(client.kms, "ACTIVE", 1));
	EXPECT_TRUE(shows(&client, client.indices));
}

CARD_TEST(scanout, every_listed_mode_reaches_the_monitor)
{
	struct client client;

	vt_start();
	client = start_client(variant->chip);
	ASSERT_GT(client.kms->num_modes, 0);
	EXPECT_TRUE(client.kms->modes[0].type & DRM_MODE_TYPE_PREFERRED);
	EXPECT_EQ(vga_mode.clock, client.kms->modes[0].clock);

	for (uint32_t i = 0; i < client.kms->num_modes; i++) {
		const struct drm_mode_modeinfo *m = &client.kms->modes[i];
		struct buffer buffer = kms_buffer(client.kms, DRM_FORMAT_C4, m->hdisplay,
						  m->vdisplay);
		struct picture seen;
		uint8_t corner[3];
		char timing[128];

		buffer_put(&buffer, m->hdisplay - 1, m->vdisplay - 1, 9);
		ASSERT_EQ(0, kms_set_mode(client.kms, &buffer, m));
		sprintf(timing, "%u000 %u %u %u %u %u %u %u %u %chsync %cvsync\n", m->clock,
			m->hdisplay, m->hsync_start, m->hsync_end, m->htotal, m->vdisplay,
			m->vsync_start, m->vsync_end, m->vtotal,
			m->flags & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
			m->flags & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
		EXPECT_STREQ(timing, read_file(card_path("timing"), NULL));

		seen = card_frame();
		chip_color(variant->chip, client.palette->rgb[9], corner);
		EXPECT_EQ(0, memcmp(corner, seen.rgb[m->hdisplay * m->vdisplay - 1], 3));
		free(seen.rgb);
	}

	kms_close(client.kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random requests from several threads, each applied rightly or refused whole
 *
 * Every thread has a part of the state to itself, and keeps the last of its requests
 * that was accepted. Between rounds, the card must show the sum of those.
 * RAMDAC_SEED and RAMDAC_ROUNDS make another search, or a longer one.
 */

#include <pthread.h>
#include <sys/mman.h>

#include <linux/fb.h>

#include "lib/dice.h"
#include "lib/test.h"

#define POOL_BYTES	(2048 * 1024)
#define MAX_CLIPS	4
#define ROUND_REQUESTS	6

enum { PICTURE, TABLE, MASK, SIGNALS, COLOR_MAP, NUM_THREADS };

/* A framebuffer is any window on to one pool of random bytes. */
struct view {
	struct drm_mode_modeinfo mode;
	struct drm_mode_fb_cmd2 fb;
	int bits;
	uint32_t x, y;
};

static struct {
	const struct chip *chip;
	struct kms *kms;
	struct buffer pool;
	int fb0;

	struct view view;
	struct lut table;
	int mask;
	int sync;
	struct lut console_palette;

	unsigned int dice[NUM_THREADS];
	int accepted[NUM_THREADS], refused[NUM_THREADS];
} state;

/* Returns whether the request was accepted. One that is known to be good or bad must be. */
static bool tally(int thread, int error, bool good, bool bad)
{
	errno = error;
	if ((good && error && error != EBUSY) || (bad && !error))
		complain("a request of thread %d", thread);
	MUST(!error || error == EINVAL || error == ERANGE || error == ENOSPC || error == ENOENT ||
	     error == EBUSY || error == E2BIG);
	MUST(!good || !error || error == EBUSY);
	MUST(!bad || error);
	(error ? state.refused : state.accepted)[thread]++;

	return !error;
}

/* Blocking, nonblocking, or only a test. Returns whether it has changed the state. */
static bool commit(int thread, const struct setting *settings, bool good, bool bad)
{
	static const uint32_t ways[] = {
		0, 0, DRM_MODE_ATOMIC_NONBLOCK, DRM_MODE_ATOMIC_NONBLOCK, DRM_MODE_ATOMIC_TEST_ONLY
	};
	uint32_t flags = ways[below(&state.dice[thread], ARRAY_SIZE(ways))];

	if (thread == PICTURE)
		flags |= DRM_MODE_ATOMIC_ALLOW_MODESET;

	return tally(thread, kms_commit(state.kms, flags, settings), good, bad) &&
	       !(flags & DRM_MODE_ATOMIC_TEST_ONLY);
}

static struct drm_mode_modeinfo some_mode(unsigned int *dice)
{
	struct drm_mode_modeinfo mode = {};

	mode.hdisplay = usually(dice, 12, 1 + below(dice, 200));
	mode.hsync_start = usually(dice, 24, mode.hdisplay + below(dice, 9));
	mode.hsync_end = usually(dice, 24, mode.hsync_start + 1 + below(dice, 9));
	mode.htotal = usually(dice, 24, mode.hsync_end + 300 + below(dice, 500));
	mode.vdisplay = usually(dice, 12, 1 + below(dice, 100));
	mode.vsync_start = usually(dice, 24, mode.vdisplay + below(dice, 9));
	mode.vsync_end = usually(dice, 24, mode.vsync_start + 1 + below(dice, 9));
	mode.vtotal = usually(dice, 24, mode.vsync_end + 40 + below(dice, 60));
	mode.clock = usually(dice, 12, mode.htotal * mode.vtotal / 1000 * (90 + below(dice, 120)));
	mode.vscan = usually(dice, 24, 0);
	mode.flags = usually(dice, 12, below(dice, 2) * DRM_MODE_FLAG_PHSYNC);

	return mode;
}

static bool add_some_fb(unsigned int *dice, struct view *view)
{
	static const struct {
		uint32_t format;
		int bits;
	} formats[] = {
		{ DRM_FORMAT_C4, 4 }, { DRM_FORMAT_C8, 8 }, { DRM_FORMAT_RGB565, 16 },
		{ DRM_FORMAT_XRGB8888, 32 },
	};
	/* On any other card, RGB is dithered. */
	int pick = below(dice, state.chip->wiring == DIRECT ? 4 : 2);
	struct drm_mode_fb_cmd2 *fb = &view->fb;

	view->bits = formats[pick].bits;
	view->x = below(dice, 9);
	view->y = below(dice, 9);
	*fb = (struct drm_mode_fb_cmd2) {
		.pixel_format = formats[pick].format,
		.handles = { state.pool.handle },
	};
	fb->width = usually(dice, 16, view->mode.hdisplay + view->x + below(dice, 3));
	fb->height = usually(dice, 16, view->mode.vdisplay + view->y + below(dice, 3));
	fb->pitches[0] = usually(dice, 8, (fb->width * view->bits + 7) / 8 + below(dice, 8));
	fb->offsets[0] = usually(dice, 8, below(dice, 5000));
	/* The very last byte of the pool, or one too many */
	if (one_in(dice, 4))
		fb->offsets[0] = POOL_BYTES - (fb->height - 1) * fb->pitches[0] -
				 (fb->width * view->bits + 7) / 8 + one_in(dice, 3);

	return tally(PICTURE, kms_ioctl(state.kms, DRM_IOCTL_MODE_ADDFB2, fb), false, false);
}

static void request_view(unsigned int *dice)
{
	const struct kms *kms = state.kms;
	struct view view = { one_in(dice, 2) ? some_mode(dice) : state.view.mode };
	uint32_t plane = kms->planes[0], width = view.mode.hdisplay, height = view.mode.vdisplay;
	uint64_t src_x, src_y;

	if (!add_some_fb(dice, &view))
		return;

	src_x = usually(dice, 16, view.x << 16);
	src_y = usually(dice, 16, view.y << 16);
	if (commit(PICTURE, (struct setting[]) {
		{ kms->crtc, "MODE_ID", kms_blob(kms, &view.mode, sizeof(view.mode)) },
		{ plane, "FB_ID", view.fb.fb_id },
		{ plane, "SRC_X", src_x }, { plane, "SRC_Y", src_y },
		{ plane, "SRC_W", width << 16 }, { plane, "SRC_H", height << 16 },
		{ plane, "CRTC_W", width }, { plane, "CRTC_H", height },
		{}
	}, false, view.bits == 8 && state.chip->colors == 16)) {
		view.x = src_x >> 16;
		view.y = src_y >> 16;
		state.view = view;
	}
}

static uint8_t *view_line(uint32_t y)
{
	const struct drm_mode_fb_cmd2 *fb = &state.view.fb;

	return state.pool.bytes + fb->offsets[0] + (size_t)y * fb->pitches[0];
}

/* Whole bytes of the view, within the clip */
static struct drm_mode_rect paint(unsigned int *dice)
{
	const struct view *view = &state.view;
	int x = below(dice, (int)view->fb.width) & ~1, y = below(dice, (int)view->fb.height);
	struct drm_mode_rect clip = {
		x, y, x + 1 + below(dice, (int)view->fb.width - x),
		y + 1 + below(dice, (int)view->fb.height - y)
	};

	for (y = clip.y1; y < clip.y2; y++)
		for (x = clip.x1 * view->bits / 8; x < clip.x2 * view->bits / 8; x++)
			view_line(y)[x] = below(dice, 256);

	return clip;
}

static void request_damage(unsigned int *dice)
{
	struct drm_mode_rect clips[MAX_CLIPS + 1];
	struct drm_clip_rect old_clips[MAX_CLIPS];
	struct drm_mode_fb_dirty_cmd dirty = {
		state.view.fb.fb_id, 0, 0, 1 + below(dice, MAX_CLIPS), (uintptr_t)old_clips
	};
	size_t size = dirty.num_clips * sizeof(clips[0]) - one_in(dice, 8);

	for (int i = 0; i < MAX_CLIPS; i++) {
		clips[i] = (struct drm_mode_rect) {
			(int)usually(dice, 4, below(dice, 100)), (int)usually(dice, 4, 0),
			(int)usually(dice, 4, below(dice, 300)), (int)usually(dice, 4, 150),
		};
		old_clips[i] = (struct drm_clip_rect) {
			clips[i].x1, clips[i].y1, clips[i].x2, clips[i].y2
		};
	}
	commit(PICTURE, (struct setting[]) {
		{ state.kms->planes[0], "FB_DAMAGE_CLIPS", kms_blob(state.kms, clips, size) }, {}
	}, false, size % sizeof(clips[0]));

	/* True damage counts, whatever comes with it. */
	clips[0] = paint(dice);
	old_clips[0] = (struct drm_clip_rect) {
		clips[0].x1, clips[0].y1, clips[0].x2, clips[0].y2
	};
	if (!tally(PICTURE, kms_ioctl(state.kms, DRM_IOCTL_MODE_DIRTYFB, &dirty), false, false))
		MUST(!kms_dirty(state.kms, &(struct buffer) { dirty.fb_id }, clips[0].x1,
				clips[0].y1, clips[0].x2, clips[0].y2));
}

static void request_picture(unsigned int *dice)
{
	(one_in(dice, 3) ? request_damage : request_view)(dice);
}

static void request_table(unsigned int *dice)
{
	static struct drm_color_lut colors[1024];
	size_t size = one_in(dice, 3) ? (size_t)below(dice, sizeof(colors)) + 1 : 2048;
	struct lut table = state.table;
	int first = below(dice, 256);

	for (int i = one_in(dice, 2) ? 0 : first; i < first + 20 && i < 256; i++)
		for (int c = 0; c < 3; c++)
			table.rgb[i][c] = usually(dice, 8, below(dice, 0x10000));
	for (int i = 0; i < 256; i++)
		memcpy(&colors[i], table.rgb[i], sizeof(table.rgb[i]));

	if (one_in(dice, 4) ? tally(TABLE, kms_set_gamma(state.kms, &table), true, false) :
	    commit(TABLE, (struct setting[]) {
		{ state.kms->crtc, "GAMMA_LUT", kms_blob(state.kms, colors, size) }, {}
	    }, size == 2048, size != 2048))
		state.table = table;
}

/* A good mask can be spoilt by what comes with it. */
static void request_mask(unsigned int *dice)
{
	uint64_t mask = usually(dice, 3, 0x0b | below(dice, 256));
	bool spoilt = one_in(dice, 5), good = mask < 256 && !spoilt;

	if (commit(MASK, (struct setting[]) {
		{ state.kms->crtc, "pixel_mask", mask },
		{ state.kms->planes[0], spoilt ? "SRC_X" : NULL, 0xffff0000 },
		{}
	}, good, !good))
		state.mask = (int)mask;
}

static const char * const sync_names[] = {
	"none", "red", "green", "red+green", "blue", "red+blue", "green+blue", "all",
};

static bool is_offered(uint64_t sync)
{
	char offers[96], name[16];

	if (sync >= ARRAY_SIZE(sync_names))
		return false;

	sprintf(offers, ",%s", chip_offers(state.chip, "sync"));
	sprintf(name, ",%s,", sync_names[sync]);
	return strstr(offers, name);
}

static void request_signals(unsigned int *dice)
{
	uint64_t sync = usually(dice, 4, below(dice, 8));

	if (commit(SIGNALS, (struct setting[]) { { state.kms->connector, "sync", sync }, {} },
		   is_offered(sync), !is_offered(sync)))
		state.sync = (int)sync;
}

static void request_color_map(unsigned int *dice)
{
	static uint16_t map[3][0x10001];
	struct fb_cmap cmap = { usually(dice, 4, below(dice, 16)), 0, map[0], map[1], map[2] };
	bool fits;

	cmap.len = (uint16_t)usually(dice, 4, 1 + below(dice, 256));
	fits = cmap.start < 256 && cmap.len <= 256 - cmap.start;
	for (int i = 0; i < 3 * 256; i++)
		map[i % 3][i / 3] = below(dice, 0x10000);

	if (tally(COLOR_MAP, ioctl(state.fb0, FBIOPUTCMAP, &cmap) ? errno : 0, fits && cmap.len,
		  !fits && cmap.len))
		for (unsigned int i = 0; i < 3 * cmap.len; i++)
			state.console_palette.rgb[cmap.start + i / 3][i % 3] = map[i % 3][i / 3];
}

static void *send_requests(void *dice)
{
	static void (* const requests[NUM_THREADS])(unsigned int *dice) = {
		request_picture, request_table, request_mask, request_signals, request_color_map,
	};
	long thread = (unsigned int *)dice - state.dice;

	for (int i = 0; i < (thread == PICTURE ? 2 : 1) * ROUND_REQUESTS; i++)
		requests[thread](dice);

	return NULL;
}

static void expected_color(uint32_t x, uint32_t y, uint16_t *color)
{
	const uint8_t *at = view_line(y) + x * state.view.bits / 8;
	int level[3];

	if (state.view.bits <= 8) {
		int index = state.view.bits == 8 ? *at : *at >> (x % 2 ? 0 : 4) & 0xf;

		memcpy(color, state.table.rgb[index & state.mask], sizeof(state.table.rgb[0]));
		return;
	}

	if (state.view.bits == 16) {
		int red = at[1] >> 3, green = (at[1] & 7) << 3 | at[0] >> 5, blue = at[0] & 31;

		level[0] = red << 3 | red >> 2;
		level[1] = green << 2 | green >> 4;
		level[2] = blue << 3 | blue >> 2;
	}
	for (int c = 0; c < 3; c++)
		color[c] = state.table.rgb[state.view.bits == 16 ? level[c] : at[2 - c]][c];
}

static bool shows_the_state(void)
{
	const struct drm_mode_modeinfo *mode = &state.view.mode;
	struct picture wanted = picture_new(mode->hdisplay, mode->vdisplay);
	int levels[NUM_LEVELS][3], scope[NUM_LEVELS][3];
	char timing[96], *seen;
	bool right;

	for (int i = 0; i < wanted.width * wanted.height; i++) {
		uint16_t color[3];

		expected_color(state.view.x + i % wanted.width, state.view.y + i / wanted.width,
			       color);
		chip_color(state.chip, color, wanted.rgb[i]);
	}

	/* This waits for the nonblocking ones. */
	MUST(!kms_set(state.kms, "ACTIVE", 1));

	sprintf(timing, "%u000 %u %u %u %u %u %u %u %u ", mode->clock, mode->hdisplay,
		mode->hsync_start, mode->hsync_end, mode->htotal, mode->vdisplay,
		mode->vsync_start, mode->vsync_end, mode->vtotal);
	seen = read_file(card_path("timing"), NULL);
	right = !strncmp(seen, timing, strlen(timing)) || complain("%s is not %s", seen, timing);
	free(seen);

	chip_levels(state.chip, &(struct signals) { sync_names[state.sync] }, levels);
	card_rows("scope", scope, NUM_LEVELS);

	return card_shows(wanted) && right && voltages_match("sync", scope[SYNC], levels[SYNC]);
}

static int from_environment(const char *name, int usual)
{
	const char *text = getenv(name);

	return text ? (int)strtol(text, NULL, 10) : usual;
}

static void start(const struct chip *chip)
{
	struct drm_mode_create_dumb dumb = { .width = 2048, .height = 1024, .bpp = 8 };
	struct drm_mode_map_dumb map = {};
	unsigned int seed = from_environment("RAMDAC_SEED", 1);

	state.chip = chip;
	state.kms = kms_open();
	state.fb0 = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	state.table = *lut_random(seed);
	state.mask = ALL;
	state.console_palette = vt.palette;
	for (int thread = 0; thread < NUM_THREADS; thread++)
		state.dice[thread] = seed * 7919 + thread * 104729 + chip->family;

	MUST(!kms_ioctl(state.kms, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) && dumb.size == POOL_BYTES);
	state.pool.handle = dumb.handle;
	map.handle = dumb.handle;
	MUST(!kms_ioctl(state.kms, DRM_IOCTL_MODE_MAP_DUMB, &map));
	state.pool.bytes = mmap(NULL, POOL_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED,
				state.kms->fd, (off_t)map.offset);
	MUST(state.pool.bytes != MAP_FAILED && !kms_set_gamma(state.kms, &state.table));
	for (int i = 0; i < POOL_BYTES; i++)
		state.pool.bytes[i] = below(&seed, 256);

	while (!state.view.bits)
		request_view(&state.dice[PICTURE]);
}

CONSOLE_FIXTURE(requests)
ON_CARD(requests, hd153109, hd153109fs, "vram_kb=301");
ON_CARD(requests, ne5150, ne5150, "vram_kb=150 omit=irq");
ON_CARD(requests, hdl3806, hdl3806bm, "vram_kb=300 omit=start");
ON_CARD(requests, am8151a_direct, am8151a_direct, "vram_kb=1200");
ON_CARD(requests, no_table, ne5151, "vram_kb=600");

CARD_TEST(requests, are_applied_rightly_or_refused_whole)
{
	pthread_t threads[NUM_THREADS];

	start(variant->chip);
	for (int round = 0; round < from_environment("RAMDAC_ROUNDS", 25); round++) {
		for (int i = 0; i < NUM_THREADS; i++)
			MUST(!pthread_create(&threads[i], NULL, send_requests, &state.dice[i]));
		for (int i = 0; i < NUM_THREADS; i++)
			MUST(!pthread_join(threads[i], NULL));

		ASSERT_TRUE(shows_the_state())
			TH_LOG("round %d, %d bits, pitch %u, offset %u", round, state.view.bits,
			       state.view.fb.pitches[0], state.view.fb.offsets[0]);
	}

	for (int i = 0; i < NUM_THREADS; i++) {
		EXPECT_GE(state.accepted[i], 10);
		EXPECT_GE(state.refused[i], 10);
	}

	munmap(state.pool.bytes, POOL_BYTES);
	kms_close(state.kms);
	close(state.fb0);
	EXPECT_TRUE(card_comes_to_show(picture_of(variant->chip, &vt.pixels, &state.console_palette,
						  ALL, NULL)));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each allocation of a probe, a commit and a removal fails in turn
 */

#include <ctype.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

#include <linux/fb.h>

#include "../lib/edid.h"
#include "../lib/test.h"
#include "../vga/lib/board.h"

#define WITH_CONSOLE	"/sys/module/ramdac/parameters/fbdev"

static int fail_nth;

static void set_up_injection(const char *file, const char *value)
{
	static const char * const allocators[] = { "failslab", "fail_page_alloc" };
	char path[96];

	for (size_t i = 0; i < ARRAY_SIZE(allocators); i++) {
		sprintf(path, "/sys/kernel/debug/%s/%s", allocators[i], file);
		must(write_file(path, value), path, __FILE__, __LINE__);
	}
}

/* @filter is "require" or "reject", for the allocations made inside this function. */
static void filter_by(const char *filter, const char *function)
{
	char *symbols = read_file("/proc/kallsyms", NULL), file[32], text[24];
	unsigned long range[] = { 0, ~0UL };
	size_t len = strlen(function);

	/* A line is 16 digits, a letter and a name. A function ends where the next begins. */
	for (const char *at = symbols; *at && !range[0]; at = strchr(at, '\n') + 1)
		if (!strncmp(at + 19, function, len) && isspace(at[19 + len]))
			range[0] = strtoul(at, NULL, 16);
	must(range[0], function, __FILE__, __LINE__);

	for (const char *at = symbols; *at; at = strchr(at, '\n') + 1) {
		unsigned long address = strtoul(at, NULL, 16);

		if (address > range[0] && address < range[1])
			range[1] = address;
	}

	for (int i = 0; i < 2; i++) {
		sprintf(file, "%s-%s", filter, i ? "end" : "start");
		sprintf(text, "%#lx", range[i]);
		set_up_injection(file, text);
	}
	free(symbols);
}

/* Make the @nth allocation of this thread fail. */
static void starve(int nth)
{
	char text[16];

	MUST(write(fail_nth, text, sprintf(text, "%d", nth)) > 0);
}

/* Returns whether that allocation came. */
static bool feed(void)
{
	char text[16] = "";

	MUST(pread(fail_nth, text, sizeof(text) - 1, 0) > 0 && write(fail_nth, "0", 1) == 1);
	/* The kernel may grumble. What it may not do, the verdict finds in its log. */
	log_count("");

	return text[0] == '0';
}

static void prepare_to_starve(void)
{
	set_up_injection("ignore-gfp-wait", "N");
	set_up_injection("verbose", "0");
	set_up_injection("require-start", "0");
	set_up_injection("require-end", "0xffffffffffffffff");
	set_up_injection("reject-end", "0");
	MUST(write_file("/sys/kernel/debug/fail_page_alloc/ignore-gfp-highmem", "N") &&
	     write_file("/sys/kernel/debug/fail_page_alloc/min-order", "0"));

	/* The test's own page faults are no part of it. */
	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR | O_CLOEXEC);
	MUST(fail_nth >= 0 && !mlockall(MCL_CURRENT | MCL_FUTURE));
}

BOARD_FIXTURE(memory, prepare_to_starve)

struct look {
	struct indices *indices;
	struct lut *palette;
	int mask;
	struct buffer buffer;
	uint32_t blob;
};

static struct look make_look(const struct kms *kms, unsigned int seed, int mask)
{
	struct look look = { indices_random(seed, 16), lut_random(seed), mask };

	look.buffer = kms_indexed_buffer(kms, DRM_FORMAT_C4, look.indices);
	look.blob = kms_lut_blob(kms, look.palette, 256);

	return look;
}

static bool shows(const struct board *board, const struct look *look)
{
	return card_shows(picture_of(board->chip, look->indices, look->palette, look->mask, NULL));
}

static int commit(const struct kms *kms, const struct look *look, uint32_t flags)
{
	return kms_commit(kms, flags, (struct setting[]) {
		{ kms->planes[0], "FB_ID", look->buffer.fb },
		{ kms->crtc, "GAMMA_LUT", look->blob },
		{ kms->crtc, "pixel_mask", look->mask },
		{ kms->connector, "CRTC_ID", kms->crtc },
		{}
	});
}

enum way { BLOCKING, NONBLOCKING, LEGACY_MODE_SET, LEGACY_GAMMA, NUM_WAYS };

static int send(const struct kms *kms, enum way way, const struct look *look)
{
	switch (way) {
	case BLOCKING:
		return commit(kms, look, 0);
	case NONBLOCKING:
		return commit(kms, look, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
	case LEGACY_MODE_SET:
		return kms_show(kms, &look->buffer);
	default:
		return kms_set_gamma(kms, look->palette);
	}
}

CARD_TEST(memory, commit_fails_whole_or_works)
{
	struct kms *kms = kms_open();
	struct look old = make_look(kms, 1, ALL), new = make_look(kms, 2, 0x07);
	struct drm_event_vblank event;

	ASSERT_EQ(0, kms_show(kms, &old.buffer));
	for (enum way way = 0; way < NUM_WAYS; way++) {
		struct look after = way < LEGACY_MODE_SET ? new : old;
		bool reached = true;
		int refused = 0;

		if (way == LEGACY_MODE_SET)
			after.indices = new.indices;
		if (way == LEGACY_GAMMA)
			after.palette = new.palette;

		ASSERT_EQ(0, commit(kms, &old, 0));
		for (int nth = 1; reached; nth++) {
			int error;

			starve(nth);
			error = send(kms, way, &new);
			reached = feed();

			if (error) {
				ASSERT_EQ(ENOMEM, error);
				ASSERT_TRUE(reached && shows(variant->board, &old));
				refused++;
				continue;
			}

			if (way == NONBLOCKING)
				ASSERT_EQ(sizeof(event), read(kms->fd, &event, sizeof(event)));
			ASSERT_TRUE(shows(variant->board, &after));
			ASSERT_EQ(0, commit(kms, &old, 0));
		}
		EXPECT_GE(refused, 4);
		TH_LOG("way %d: %d refusals", way, refused);
	}
}

CARD_TEST(memory, change_of_depth_fails_whole_or_works)
{
	int refused = 0, fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	struct fb_var_screeninfo old, var;
	bool reached = true;

	vt_start();
	ASSERT_EQ(0, ioctl(fd, FBIOGET_VSCREENINFO, &old));
	/* Most allocations are the framebuffers' pages, which all fail alike. */
	for (int nth = 1; reached; nth += 1 + nth / 12) {
		int error;

		var = old;
		var.bits_per_pixel = 12 - old.bits_per_pixel;
		starve(nth);
		error = ioctl(fd, FBIOPUT_VSCREENINFO, &var) ? errno : 0;
		reached = feed();

		/* shmem reports an inode that it could not allocate as ENOSPC. */
		ASSERT_TRUE(!error || ((error == ENOMEM || error == ENOSPC) && reached));
		refused += !!error;
		ASSERT_EQ(0, ioctl(fd, FBIOGET_VSCREENINFO, &var));
		EXPECT_EQ(!!error, var.bits_per_pixel == old.bits_per_pixel);
		if (!error) {
			var = old;
			ASSERT_EQ(0, ioctl(fd, FBIOPUT_VSCREENINFO, &var));
		}
		ASSERT_TRUE(card_comes_to_show(vt_picture(variant->board->chip, ALL, NULL)));
	}

	EXPECT_GE(refused, 4);
	close(fd);
}

static sigjmp_buf after_sigbus;

static void on_sigbus(UNUSED int signal)
{
	siglongjmp(after_sigbus, 1);
}

static bool can_store(volatile uint8_t *byte)
{
	if (sigsetjmp(after_sigbus, 1))
		return false;

	*byte = 1;
	return true;
}

CARD_TEST(memory, new_page_of_fb0_is_refused_or_works)
{
	int refused[2] = {}, fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	struct fb_fix_screeninfo fix;
	uint8_t *bytes;
	off_t at;

	vt_start();
	ASSERT_EQ(0, munlockall());
	ASSERT_EQ(0, ioctl(fd, FBIOGET_FSCREENINFO, &fix));
	bytes = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	ASSERT_NE(MAP_FAILED, bytes);
	signal(SIGBUS, on_sigbus);

	at = fix.smem_len;
	for (int nth = 1; nth < 5; nth++) {
		for (int mapped = 0; mapped < 2; mapped++) {
			uint8_t byte;
			bool done;

			at -= getpagesize();
			starve(nth);
			done = mapped ? can_store(bytes + at) : pwrite(fd, "\1", 1, at) == 1;
			ASSERT_TRUE(done || mapped || errno == ENOMEM);
			ASSERT_TRUE(feed() || done);
			ASSERT_EQ(1, pread(fd, &byte, 1, at));
			EXPECT_EQ(done, byte);
			refused[mapped] += !done;
		}
	}

	EXPECT_TRUE(refused[0] && refused[1]);
	munmap(bytes, fix.smem_len);
	close(fd);
	EXPECT_TRUE(vt_is_exact(variant->board->chip, WIDTH, HEIGHT));
}

CARD_TEST(memory, colour_map_fails_whole_or_works)
{
	const struct chip *chip = variant->board->chip;
	int refused = 0, fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	uint16_t grey[16] = { 0x8000, 0x4000 };
	struct fb_cmap cmap = { 0, 16, grey, grey, grey };
	bool reached = true;
	struct lut wanted;

	vt_start();
	wanted = vt.palette;
	for (int nth = 1; reached; nth++) {
		int error;

		grey[1] += 0x1000;
		starve(nth);
		error = ioctl(fd, FBIOPUTCMAP, &cmap) ? errno : 0;
		reached = feed();

		ASSERT_TRUE(!error || (error == ENOMEM && reached));
		refused += !!error;
		for (int i = 0; i < 16 * 3 && !error; i++)
			wanted.rgb[i / 3][i % 3] = grey[i / 3];

		/* The next change of colours must not bring refused ones with it. */
		kms_leave(lut_gamma(1, 1, 1), ALL);
		ASSERT_TRUE(card_comes_to_show(picture_of(chip, &vt.pixels, &wanted, ALL, NULL)));
	}

	EXPECT_GE(refused, 4);
	close(fd);
}

/* An unblank that meets a failure is completed later. */
CARD_TEST(memory, blanking_and_unblanking_work_in_the_end)
{
	const struct chip *chip = variant->board->chip;
	int refused = 0, fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	bool reached = true;

	vt_start();
	for (int nth = 1; reached; nth++) {
		int error;

		starve(nth);
		error = ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN) ? errno : 0;
		reached = feed();
		refused += !!error;
		/* Even after an error, the fbdev core has fbcon ask for the blanking again. */
		ASSERT_TRUE(card_comes_to_show(picture_flat(0)));

		starve(nth);
		error = ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK);
		reached |= feed();
		ASSERT_TRUE(!error && card_comes_to_show(vt_picture(chip, ALL, NULL)));
	}

	EXPECT_GE(refused, 3);
	close(fd);
}

/* A worker does this, so the failures are chosen by its function and by chance. */
CARD_TEST(memory, console_follows_a_new_monitor_in_the_end)
{
	static const char * const times = "/sys/kernel/debug/failslab/times";

	if (variant->board != &board_emulated)
		SKIP(return, "the card has no mode for a television");

	vt_start();
	filter_by("require", "ramdac_mode_list_hotplug");
	for (int i = 0; i < 6; i++) {
		ASSERT_TRUE(write_file(times, "3") &&
			    write_file("/sys/kernel/debug/failslab/probability",
				       i < 2 ? "100" : "20"));
		edid_override(i % 2 ? &vga_mode : &small_mode, 0, 0);
		EXPECT_TRUE(card_timing_becomes(i % 2 ? VGA_TIMING : SMALL_TIMING));
		EXPECT_EQ(0, i < 2 ? run("grep -qx 0 %s", times) : 0);
	}

	ASSERT_TRUE(write_file("/sys/kernel/debug/failslab/probability", "0"));
	edid_override(NULL, 0, 0);
	log_count("");
}

CARD_TEST(memory, removal_needs_none)
{
	const struct board *board = variant->board;
	bool reached = true;
	int nth;

	for (nth = 1; reached; nth++) {
		struct kms *kms = kms_open();
		struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
		union drm_wait_vblank wait = { .request = { _DRM_VBLANK_EVENT | 1, 100000 } };

		/* With vblanks running */
		ASSERT_EQ(0, kms_show(kms, &buffer) ?:
			     kms_ioctl(kms, DRM_IOCTL_WAIT_VBLANK, &wait));
		starve(nth);
		board_try_bind(board, false);
		reached = feed();
		kms_close(kms);

		if (!board_is_bound(board))
			ASSERT_EQ(0, board_try_bind(board, true));
	}

	TH_LOG("%d allocations", nth - 2);
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(board->chip, ALL, NULL)));
}

/* A stopped bridge shows nothing, and is much quicker to look at by its syncs. */
static struct picture look_at(const struct board *board)
{
	char *timing = board == &board_emulated ? read_file(card_path("timing"), NULL) : NULL;
	bool off = timing && !strcmp(timing, "off\n");

	free(timing);
	return off ? picture_new(1, 1) : card_camera();
}

/*
 * A probe can also get by without what it asked for, if need be without a console.
 * Returns how many failed, or -1 if one of those changed the picture.
 */
static int starve_probes(const struct board *board)
{
	int nth, refused = 0;
	bool reached = true;
	struct picture old;

	vt_send("\033]R\033[?25l\033[H\033[2J\033[1;33mText\033[0m");
	old = look_at(board);

	for (nth = 1; reached; nth++) {
		struct picture seen;
		bool excused;
		int error;

		starve(nth);
		error = board_try_bind(board, true);
		reached = feed();
		MUST(!error == board_is_bound(board) && (reached || !error));
		if (!error) {
			MUST(!board_try_bind(board, false));
			continue;
		}

		/* The driver core and request_region() do not tell that from other failures. */
		excused = error == ENODEV || (error == EBUSY && board == &board_vga);
		seen = look_at(board);
		if ((error != ENOMEM && !excused) || !picture_matches(&seen, &old, true)) {
			complain("allocation %d gave %s", nth, strerror(error));
			return -1;
		}
		free(seen.rgb);
		refused++;
	}

	complain("%d allocations, %d refusals", nth - 2, refused);
	MUST(nth > 20);
	return refused;
}

CARD_TEST(memory, probe_fails_and_leaves_the_old_picture_or_works)
{
	vt_start();
	MUST(!board_try_bind(variant->board, false) && write_file(WITH_CONSOLE, "N"));
	/* If that fails, DRM goes on to free an error code. */
	filter_by("reject", "drm_sysfs_minor_alloc");
	EXPECT_GE(starve_probes(variant->board), 50);
	MUST(write_file(WITH_CONSOLE, "Y"));
}

CARD_TEST(memory, console_that_fails_to_start_does_no_harm)
{
	vt_start();
	MUST(!board_try_bind(variant->board, false));
	/* Before and after this, DRM and fbdev do not survive their own failures. */
	filter_by("require", "ramdac_fb_init");
	EXPECT_EQ(0, starve_probes(variant->board));

	ASSERT_EQ(0, board_try_bind(variant->board, true));
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->board->chip, ALL, NULL)));
}

TEST_HARNESS_MAIN

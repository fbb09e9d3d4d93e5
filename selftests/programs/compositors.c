// SPDX-License-Identifier: GPL-2.0-only
/*
 * Debian's display servers with a pointer and a monitor that comes and goes. They need
 * the guest of "tools/vm/run -d", and get no more options than a user would give.
 */

#include <linux/uinput.h>

#include "../lib/edid.h"
#include "../lib/runtime.h"
#include "../lib/test.h"

/* No card dithers this, so any other pixel on such a desktop belongs to the pointer. */
#define BLUE		0x0000ff
#define CURSOR_SIZE	64
#define LOG		"/tmp/compositor.log"

struct box {
	int left, top, right, bottom;
};

/* An absolute pointer, like a virtual machine's, with one step for each pixel */
static int pointer_plug_in(void)
{
	const struct uinput_abs_setup axes[] = {
		{ ABS_X, { .maximum = WIDTH - 1 } }, { ABS_Y, { .maximum = HEIGHT - 1 } }
	};
	const struct uinput_setup device = { { BUS_VIRTUAL }, "Test pointer" };
	int fd = open("/dev/uinput", O_WRONLY | O_CLOEXEC);

	MUST(fd >= 0);
	MUST(!ioctl(fd, UI_SET_EVBIT, EV_KEY) && !ioctl(fd, UI_SET_KEYBIT, BTN_LEFT));
	MUST(!ioctl(fd, UI_SET_EVBIT, EV_ABS));
	MUST(!ioctl(fd, UI_ABS_SETUP, &axes[0]) && !ioctl(fd, UI_ABS_SETUP, &axes[1]));
	MUST(!ioctl(fd, UI_DEV_SETUP, &device) && !ioctl(fd, UI_DEV_CREATE));
	MUST(!run("udevadm settle"));

	return fd;
}

/* The kernel drops an event that repeats the last, so go by way of the next pixel. */
static void pointer_move(int pointer, int x, int y)
{
	const struct input_event events[] = {
		{ .type = EV_ABS, .code = ABS_X, .value = x + 1 },
		{ .type = EV_ABS, .code = ABS_Y, .value = y + 1 },
		{ .type = EV_SYN },
		{ .type = EV_ABS, .code = ABS_X, .value = x },
		{ .type = EV_ABS, .code = ABS_Y, .value = y },
		{ .type = EV_SYN },
	};

	MUST(write(pointer, events, sizeof(events)) == sizeof(events));
}

static bool is_white(const uint8_t *rgb)
{
	return rgb[0] > 200 && rgb[1] > 200 && rgb[2] > 200;
}

/* Whether the screen is blue but for an arrow whose tip is at @x, @y */
static bool shows_arrow(int x, int y)
{
	struct picture seen = card_frame();
	struct box box = { seen.width, seen.height, 0, 0 };
	int others = 0, white = 0, width, height;

	for (int i = 0; i < seen.width * seen.height; i++) {
		const uint8_t *rgb = seen.rgb[i];
		int column = i % seen.width, row = i / seen.width;

		if ((rgb[0] << 16 | rgb[1] << 8 | rgb[2]) == BLUE)
			continue;

		others++;
		white += is_white(rgb);
		box.left = column < box.left ? column : box.left;
		box.right = column > box.right ? column : box.right;
		box.top = row < box.top ? row : box.top;
		box.bottom = row;
	}
	free(seen.rgb);

	/* An arrow leaves much of its box transparent. */
	width = box.right - box.left + 1;
	height = box.bottom - box.top + 1;
	return abs(box.left - x) <= 4 && abs(box.top - y) <= 4 && width <= 32 && height <= 32 &&
	       white >= 10 && others > white && others < width * height * 4 / 5;
}

/* For a black screen, on which only the white of an arrow can be seen */
static bool shows_white_near(int x, int y)
{
	struct picture seen = card_frame();
	int white = 0;

	for (int row = y; row < y + 32; row++)
		for (int column = x; column < x + 32; column++)
			white += is_white(seen.rgb[row * seen.width + column]);

	free(seen.rgb);
	return white >= 10;
}

/* The picture cannot tell who drew the pointer, so ask DRM whether a plane is there. */
static bool cursor_plane_covers(int x, int y)
{
	char *state = read_file("/sys/kernel/debug/dri/0/state", NULL);
	bool covers = false;

	for (char *at = state; (at = strstr(at, "format=AR24")); at++) {
		int width, height, left, top;

		at = strstr(at, "crtc-pos=");
		MUST(at);
		MUST(sscanf(at, "crtc-pos=%dx%d%d%d", &width, &height, &left, &top) == 4);
		covers |= width == CURSOR_SIZE && height == CURSOR_SIZE &&
			  x >= left && x < left + width && y >= top && y < top + height;
	}

	free(state);
	return covers;
}

/* A server that is still starting misses events, so the move is repeated. */
static bool pointer_comes_to(int pointer, int x, int y, bool (*is_at)(int x, int y))
{
	double deadline = now_s() + 4 * PATIENCE_S;

	do {
		pointer_move(pointer, x, y);
		usleep(300000);
		if (is_at(x, y))
			return true;
	} while (now_s() < deadline);

	return complain("the pointer did not come to %d,%d", x, y);
}

/* These are clear of the edges, where Weston draws a pointer itself sooner than crop it. */
static bool arrow_moves_on_the_cursor_plane(int pointer)
{
	static const int places[][2] = { { 100, 80 }, { 501, 333 }, { 17, 401 } };

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		int x = places[i][0], y = places[i][1];

		if (!pointer_comes_to(pointer, x, y, shows_arrow))
			return false;
		if (!cursor_plane_covers(x, y))
			return complain("the arrow at %d,%d is not on the cursor plane", x, y);
	}

	return true;
}

static bool picture_changes(int times)
{
	double deadline = now_s() + 4 * PATIENCE_S;
	uint32_t last = 0;

	while (times >= 0 && now_s() < deadline) {
		struct picture seen = card_frame();
		uint32_t crc = picture_crc(&seen);

		times -= crc != last;
		last = crc;
		free(seen.rgb);
		usleep(50000);
	}

	return times < 0;
}

static bool timing_becomes(const char *wanted)
{
	double deadline = now_s() + 4 * PATIENCE_S;
	bool last, same;

	do {
		char *seen = read_file(card_path("timing"), NULL);

		last = now_s() >= deadline;
		same = !strcmp(seen, wanted);
		if (last && !same)
			complain("the timing is %s", seen);
		free(seen);
	} while (!same && !last && !usleep(100000));

	return same;
}

static struct process start_sway(void)
{
	MUST(write_file("/tmp/sway.conf", "output * background #0000ff solid_color\n"));

	return process_start("sway --config /tmp/sway.conf >" LOG " 2>&1");
}

/* Its client fills the screen, and moves a ball inside a white border. */
static struct process start_cage(const char *environment)
{
	struct process cage;

	cage = process_start("env %s cage -- weston-simple-damage --width=%d --height=%d >%s 2>&1",
			     environment, WIDTH, HEIGHT, LOG);
	MUST(card_comes_to_average(WIDTH - 32, HEIGHT - 32, 0xc0c0c0, 12));

	return cage;
}

static bool server_never_said(const char *text)
{
	return run("grep -c '%s' " LOG, text) == 1 ||
	       complain("lines with \"%s\": %s", text, run_output);
}

CONSOLE_FIXTURE(cursor)
ON_CARD(cursor, indexed, hd153109fs, "");
ON_CARD(cursor, direct, am8151a_direct, "");

CARD_TEST(cursor, xorg_uses_the_cursor_plane)
{
	int pointer = pointer_plug_in();
	struct process xorg = process_start("Xorg :7 vt2 -noreset -displayfd 1 2>" LOG);
	char display[16];

	ASSERT_NE(NULL, fgets(display, sizeof(display), xorg.output));
	ASSERT_EQ(0, run("xsetroot -display :7 -solid '#0000ff' -cursor_name left_ptr"));
	EXPECT_TRUE(arrow_moves_on_the_cursor_plane(pointer));
	process_kill(&xorg);
}

/* Only with its default renderer, which is GL. With pixman it draws the pointer itself. */
CARD_TEST(cursor, weston_uses_the_cursor_plane)
{
	int pointer = pointer_plug_in();
	struct process weston;

	ASSERT_TRUE(write_file("/tmp/weston.ini", "[shell]\nbackground-color=0xff0000ff\n"
						  "panel-position=none\n"));
	weston = process_start("weston --config=/tmp/weston.ini >" LOG " 2>&1");
	EXPECT_TRUE(card_comes_to_average(400, 400, BLUE, 0));
	EXPECT_TRUE(arrow_moves_on_the_cursor_plane(pointer));
	process_kill(&weston);
}

CARD_TEST(cursor, sway_uses_the_cursor_plane)
{
	int pointer = pointer_plug_in();
	struct process sway = start_sway();

	EXPECT_TRUE(arrow_moves_on_the_cursor_plane(pointer));
	process_kill(&sway);
}

/*
 * At each frame cage offers its client's buffer for scan-out. wlroots logs a failed test,
 * without asking the driver, if it has to draw the pointer itself. It does the same if the
 * buffer is not of the mode's size, which no driver can help.
 */
CARD_TEST(cursor, cage_passes_its_output_tests)
{
	int pointer = pointer_plug_in();
	struct process cage = start_cage("");

	EXPECT_TRUE(pointer_comes_to(pointer, 300, 200, shows_white_near));
	EXPECT_TRUE(cursor_plane_covers(300, 200));
	EXPECT_TRUE(picture_changes(20));
	EXPECT_TRUE(server_never_said("test failed"));
	EXPECT_TRUE(server_never_said("Atomic commit failed"));
	process_kill(&cage);
}

/* With pixman, wlroots names the unused cursor plane in each flip, and flips on each event. */
CARD_TEST(cursor, cage_has_no_flip_refused_without_gl)
{
	struct process cage = start_cage("WLR_RENDERER=pixman");

	EXPECT_TRUE(picture_changes(100));
	EXPECT_TRUE(server_never_said("Atomic commit failed"));
	process_kill(&cage);
}

FIXTURE(hotplug) {};

FIXTURE_SETUP(hotplug)
{
	runtime_start("");
	runtime_make("card", "chip=hd153109fs");
	MUST(!runtime_enable("card"));
}

FIXTURE_TEARDOWN(hotplug)
{
	EXPECT_TRUE(runtime_finish());
}

/* The mode is in no table, so it can only have come from the EDID. */
CARD_TEST(hotplug, sway_follows_an_unplug_and_a_new_edid)
{
	const struct drm_mode_modeinfo mode = {
		33000, 704, 720, 784, 880, 0, 560, 563, 567, 625, 0, 60
	};
	struct process sway = start_sway();

	EXPECT_TRUE(card_comes_to_average(WIDTH - 32, HEIGHT - 32, BLUE, 0));
	EXPECT_TRUE(timing_becomes("25175000 640 656 752 800 480 490 492 525 -hsync -vsync\n"));

	ASSERT_EQ(0, runtime_set("card", "connected", "0"));
	EXPECT_TRUE(timing_becomes("off\n"));
	/* The driver has stopped the syncs by itself. Wait for sway to notice too. */
	EXPECT_EQ(0, run("timeout %d sh -c 'until grep -q enable=0 %s; do sleep 0.1; done'",
			 4 * PATIENCE_S, "/sys/kernel/debug/dri/0/state"));

	edid_write(runtime_path("card", "edid"), &mode, 30, 40);
	ASSERT_EQ(0, runtime_set("card", "connected", "1"));
	EXPECT_TRUE(timing_becomes("33000000 704 720 784 880 560 563 567 625 -hsync -vsync\n"));
	EXPECT_TRUE(card_comes_to_average(0, 0, BLUE, 0));
	EXPECT_TRUE(card_comes_to_average(mode.hdisplay - 32, mode.vdisplay - 32, BLUE, 0));
	process_kill(&sway);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Faults of the card: nothing hangs, the log says so once, and the picture mends itself
 */

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdarg.h>
#include <sys/sysinfo.h>

#include "lib/test.h"

#define BUS_FAILS	"the bus fails"
#define CHIP_FAILS	"the chip does not give back"

/* Every index in a small picture, and many frames a second */
static const struct drm_mode_modeinfo short_mode = {
	25175, 256, 656, 752, 1600, 0, 64, 74, 76, 105, .name = "256x64"
};

#define SMALL_HZ	(25175000.0 / 1600 / 105)
#define SMALL_BLANKING_S	((105 - 64) / (105 * SMALL_HZ))

static struct {
	const struct chip *chip;
	struct kms *kms;
	struct buffer pages[2];
	struct lut *palette;
	unsigned int seed;
} client;

LIKE_PRINTF static void inject(const char *format, ...)
{
	char fault[48];
	va_list args;

	va_start(args, format);
	vsnprintf(fault, sizeof(fault), format, args);
	va_end(args);
	MUST(write_file(card_path("fault"), fault));
}

static bool file_is(const char *name, const char *wanted)
{
	char *text = read_file(card_path(name), NULL);
	bool same = !strcmp(text, wanted);

	free(text);
	return same;
}

/* Page 1 has the indices from right to left. */
static struct picture picture_with(const struct lut *palette, int page, int mask)
{
	struct picture picture = picture_new(short_mode.hdisplay, short_mode.vdisplay);

	mask &= client.chip->colors - 1;
	for (int x = 0; x < picture.width; x++)
		chip_color(client.chip, palette->rgb[(page ? ~x : x) & mask], picture.rgb[x]);
	for (int y = 1; y < picture.height; y++)
		memcpy(picture.rgb + (size_t)y * picture.width, picture.rgb,
		       sizeof(picture.rgb[0]) * picture.width);

	return picture;
}

static bool comes_right(void)
{
	return card_comes_to_show(picture_with(client.palette, 0, ALL));
}

/* Give the first @entries new colours, without sending them. */
static void recolor(int entries)
{
	struct lut *fresh = lut_random(++client.seed);

	memcpy(client.palette->rgb, fresh->rgb, entries * sizeof(fresh->rgb[0]));
	free(fresh);
}

static void load_a_table(void)
{
	recolor(256);
	MUST(!kms_set_gamma(client.kms, client.palette));
}

static void wait_for_vblanks(void)
{
	kms_wait_vblank(client.kms, 10);
}

static void do_nothing(void)
{
	usleep(50000);
}

static void start_client(const struct chip *chip, const char *params)
{
	card_load(chip, params);
	client.chip = chip;
	client.kms = kms_open();
	client.palette = lut_random(0);
	for (int page = 0; page < 2; page++) {
		client.pages[page] = kms_buffer(client.kms, indexed_format(chip), 256, 64);
		for (int i = 0; i < 256 * 64; i++)
			buffer_put(&client.pages[page], i % 256, i / 256,
				   (page ? ~i : i) & (chip->colors - 1));
	}

	MUST(!kms_set_mode(client.kms, &client.pages[0], &short_mode));
	load_a_table();
	MUST(card_shows(picture_with(client.palette, 0, ALL)));
}

#define CLIENT_FIXTURE(fixture)	VARIANT_FIXTURE(fixture, start_client)

CLIENT_FIXTURE(readable)
ON_CARD(readable, hd153109, hd153109fs, "");
ON_CARD(readable, am8151a, am8151a, "");

CARD_TEST(readable, missing_chip_gets_its_table_when_it_returns)
{
	struct picture old = picture_with(client.palette, 0, ALL);
	long writes;

	inject("no_chip");
	load_a_table();
	ASSERT_TRUE(log_comes_to_say(CHIP_FAILS, do_nothing));

	/* Several more tries, without another word */
	writes = card_stat("dac_writes");
	while (card_stat("dac_writes") < writes + 4L * 768)
		do_nothing();
	EXPECT_TRUE(card_shows(old));

	inject("none");
	EXPECT_TRUE(comes_right());
	EXPECT_TRUE(log_comes_to_say("the chip answers again", do_nothing));

	writes = card_stat("dac_writes");
	sleep(2);
	EXPECT_EQ(writes, card_stat("dac_writes"));
}

CARD_TEST(readable, stuck_data_line_is_logged_once)
{
	inject("stuck_data 2 1");
	load_a_table();
	ASSERT_TRUE(log_comes_to_say("until it does (D2 reads high)", do_nothing));
	for (int i = 0; i < 5; i++)
		load_a_table();

	inject("none");
	EXPECT_TRUE(comes_right());
	EXPECT_TRUE(log_comes_to_say("the chip answers again", do_nothing));
}

CARD_TEST(readable, stuck_line_is_logged_even_right_after_a_bus_fault)
{
	inject("bus_error 0 0");
	load_a_table();
	ASSERT_TRUE(log_comes_to_say("the bus fails", do_nothing));

	inject("stuck_data 2 1");
	ASSERT_TRUE(log_comes_to_say(CHIP_FAILS, do_nothing));
	inject("none");
	EXPECT_TRUE(comes_right());
}

/* The whole table, and single entries whose addresses have few or many bits set */
CARD_TEST(readable, no_stuck_data_line_leaves_a_wrong_colour)
{
	static const int entries[] = { -1, 0, 0x7e, 0xfe };

	for (int fault = 0; fault < 16; fault++) {
		for (size_t i = 0; i < ARRAY_SIZE(entries); i++) {
			inject("stuck_data %d %d", fault / 2, fault % 2);
			if (entries[i] < 0)
				recolor(256);
			else
				client.palette->rgb[entries[i]][fault % 3] += 0x5555;
			ASSERT_EQ(0, kms_set_gamma(client.kms, client.palette));

			inject("none");
			ASSERT_TRUE(comes_right())
				TH_LOG("line %d at %d, entry %d", fault / 2, fault % 2, entries[i]);
		}
	}
	EXPECT_TRUE(log_take(CHIP_FAILS));
}

/* Change every @step'th entry. The last is white, so a line that is stuck high does it no harm. */
static void load_while_a_line_sticks(int step)
{
	for (int i = 0; i < 254; i += step)
		for (int c = 0; c < 3; c++)
			client.palette->rgb[i][c] += 0x5555;
	memset(client.palette->rgb[254], 0xff, sizeof(client.palette->rgb[0]));

	inject("loose_data 2 1 200 0");
	MUST(!kms_set_gamma(client.kms, client.palette));
	inject("none");
}

CARD_TEST(readable, line_that_sticks_within_one_run_is_found)
{
	load_while_a_line_sticks(1);
	EXPECT_TRUE(comes_right());
	EXPECT_TRUE(log_take(CHIP_FAILS));
}

CARD_TEST(readable, line_that_sticks_after_many_runs_is_found)
{
	load_while_a_line_sticks(3);
	EXPECT_TRUE(comes_right());
	EXPECT_TRUE(log_take(CHIP_FAILS));
}

/* The fault lasts for a load and a half. */
CARD_TEST(readable, line_that_comes_free_within_a_retry_leaves_no_wrong_colour)
{
	inject("loose_data 2 0 0 1200");
	load_a_table();
	EXPECT_TRUE(comes_right());
	EXPECT_TRUE(file_is("fault", "none\n"));
	EXPECT_TRUE(log_take(CHIP_FAILS));
}

CARD_TEST(readable, mask_that_did_not_arrive_is_sent_again)
{
	static const int masks[] = { 0x0f, ALL };

	for (size_t i = 0; i < ARRAY_SIZE(masks); i++) {
		inject("no_chip");
		ASSERT_EQ(0, kms_set(client.kms, "pixel_mask", masks[i]));
		inject("none");
		EXPECT_TRUE(card_comes_to_show(picture_with(client.palette, 0, masks[i])));
	}
	EXPECT_TRUE(log_take(CHIP_FAILS));
}

CARD_TEST(readable, probe_names_the_fault_and_works_once_it_has_cleared)
{
	static const char * const cases[][2] = {
		{ "no_chip", " answers: wrote" },
		{ "stuck_data 0 0", " answers: wrote" },
		{ "stuck_data 5 1", " answers: wrote" },
		{ "stuck_data 5 1", " (D5 reads high)" },
		{ "bus_error 0 0", "cannot reach the bridge" },
		{ "stuck_retrace 0", "the retrace bit never rises" },
	};

	kms_close_all();
	card_bind(false);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		inject("%s", cases[i][0]);
		EXPECT_FALSE(write_file(BRIDGE_DRIVER "/bind", "ramdac-mmio.0"));
		EXPECT_TRUE(log_take(cases[i][1]));
	}

	inject("none");
	card_bind(true);
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CLIENT_FIXTURE(bus)
ON_CARD(bus, hd153109, hd153109fs, "access_ns=100");
ON_CARD(bus, ne5150, ne5150, "");
ON_CARD(bus, hdl3806, hdl3806bm, "omit=irq");
ON_CARD(bus, am8151a, am8151a, "");

/*
 * Fail the first access of @act, then the second, and so on, until one that it
 * no longer reaches. Returns how many there were, or -1 if the card did not mend.
 */
static int fail_each_access(void (*act)(int turn), bool (*mended)(int turn))
{
	for (int turn = 0; ; turn++) {
		bool reached;

		inject("bus_error %d 1", turn);
		act(turn);
		reached = file_is("fault", "none\n");
		inject("none");

		if (!mended(turn) || log_count(BUS_FAILS) > 1) {
			complain("after an error at access %d", turn);
			return -1;
		}
		if (!reached)
			return turn;
	}
}

static void load_all_of_the_table(UNUSED int turn)
{
	load_a_table();
}

static bool table_is_right(UNUSED int turn)
{
	return comes_right();
}

static int mask_of(int turn)
{
	return turn % 2 ? ALL : 0x0f;
}

/* Sixteen entries, the mask, the start address and the pins */
static void change_everything(int turn)
{
	const struct kms *kms = client.kms;

	recolor(16);
	MUST(!kms_commit(kms, 0, (struct setting[]) {
		{ kms->crtc, "GAMMA_LUT", kms_lut_blob(kms, client.palette, 256) },
		{ kms->crtc, "pixel_mask", client.chip->family == HD153109 ? mask_of(turn) : ALL },
		{ kms->connector, "sync", turn % 2 ? 0 : client.chip->family == NE515X ? 2 : 7 },
		{ kms->planes[0], "FB_ID", client.pages[~turn & 1].fb },
		{}
	}));
}

static bool everything_is_right(int turn)
{
	int mask = client.chip->family == HD153109 ? mask_of(turn) : ALL, scope[NUM_LEVELS][3];

	if (!card_comes_to_show(picture_with(client.palette, ~turn & 1, mask)))
		return false;

	card_rows("scope", scope, NUM_LEVELS);
	return (scope[SYNC][1] == scope[BLANK][1]) == turn % 2 || complain("the sync is wrong");
}

CARD_TEST(bus, error_at_each_access_of_a_commit_is_mended)
{
	EXPECT_GE(fail_each_access(change_everything, everything_is_right), 3 * 16);
}

static void set_another_mode(int turn)
{
	struct drm_mode_modeinfo mode = short_mode;

	mode.htotal += turn % 2 ? 0 : 0x101;
	mode.vtotal += turn % 2 ? 0 : 0x101;
	MUST(!kms_set_mode(client.kms, &client.pages[0], &mode));
}

static bool mode_is_right(int turn)
{
	static const char * const timings[] = {
		"25175000 256 656 752 1857 64 74 76 362 -hsync -vsync\n",
		"25175000 256 656 752 1600 64 74 76 105 -hsync -vsync\n",
	};

	return comes_right() && file_is("timing", timings[turn % 2]);
}

/* Half a mode that was started would count as a violation. */
CARD_TEST(bus, error_at_each_access_of_a_mode_set_is_mended)
{
	EXPECT_GE(fail_each_access(set_another_mode, mode_is_right), 16);
}

CARD_TEST(bus, dead_bus_stops_no_client_and_is_logged_once)
{
	inject("bus_error 0 0");
	load_a_table();
	ASSERT_TRUE(log_comes_to_say(BUS_FAILS, do_nothing));

	for (int i = 0; i < 10; i++) {
		kms_flip(client.kms, &client.pages[~i & 1]);
		wait_for_vblanks();
	}
	set_another_mode(0);
	load_a_table();

	inject("none");
	EXPECT_TRUE(mode_is_right(0));
	EXPECT_TRUE(log_comes_to_say("the bus works again", do_nothing));
}

CARD_TEST(bus, card_that_missed_its_order_to_stop_gets_it_again)
{
	inject("bus_error 0 0");
	ASSERT_EQ(0, kms_set(client.kms, "ACTIVE", 0));
	EXPECT_FALSE(file_is("timing", "off\n"));
	ASSERT_TRUE(log_comes_to_say(BUS_FAILS, do_nothing));

	inject("none");
	EXPECT_TRUE(log_comes_to_say("the bus works again", do_nothing));
	EXPECT_TRUE(file_is("timing", "off\n"));
}

/* Without a status bit to look at, the accesses are the same every time. */
CLIENT_FIXTURE(whole_table)
ON_CARD(whole_table, hd153109, hd153109fs, "omit=status access_ns=1000");

CARD_TEST(whole_table, error_at_each_access_of_a_load_is_mended)
{
	EXPECT_GE(fail_each_access(load_all_of_the_table, table_is_right), 1 + 3 * 256);
}

CLIENT_FIXTURE(interrupt)
ON_CARD(interrupt, hdl3806, hdl3806bm, "");

/* By the test's own clock, most waits for a vblank last one frame. */
static bool vblanks_keep_their_beat(void)
{
	unsigned int last = kms_wait_vblank(client.kms, 1).sequence;
	double last_s = now_s();
	int off_beat = 0;

	for (int i = 0; i < 60; i++) {
		unsigned int next = kms_wait_vblank(client.kms, 1).sequence;
		double next_s = now_s();

		off_beat += next != last + 1 || fabs((next_s - last_s) * SMALL_HZ - 1) > 0.25;
		last = next;
		last_s = next_s;
	}

	return off_beat < 30 || complain("%d of 60 vblanks were off the beat", off_beat);
}

CARD_TEST(interrupt, timer_stands_in_for_a_lost_one)
{
	long interrupts;

	inject("lost_irq");
	interrupts = card_stat("interrupts");
	ASSERT_TRUE(log_comes_to_say("interrupts do not arrive", wait_for_vblanks));

	load_a_table();
	kms_flip(client.kms, &client.pages[1]);
	EXPECT_TRUE(card_shows(picture_with(client.palette, 1, ALL)));
	EXPECT_TRUE(vblanks_keep_their_beat());
	EXPECT_EQ(interrupts, card_stat("interrupts"));

	inject("none");
	EXPECT_TRUE(log_comes_to_say("interrupts arrive again", wait_for_vblanks));
}

CARD_TEST(interrupt, spurious_one_makes_no_vblank)
{
	inject("spurious_irq");
	ASSERT_TRUE(log_comes_to_say("interrupts arrive in mid-frame", wait_for_vblanks));

	load_a_table();
	EXPECT_TRUE(card_shows(picture_with(client.palette, 0, ALL)));
	EXPECT_TRUE(vblanks_keep_their_beat());

	inject("none");
	EXPECT_TRUE(log_comes_to_say("have ceased", wait_for_vblanks));
}

/* The one chip that can be written in mid-frame without a violation */
CLIENT_FIXTURE(retrace)
ON_CARD(retrace, with_interrupt, hd153109fs, "");
ON_CARD(retrace, without, hd153109fs, "omit=irq");

/* Poll the emulator's RETRACE bit, and return the time at which it next rises. */
static double next_retrace_s(void)
{
	int bus = open(card_path("bus"), O_RDONLY | O_CLOEXEC);
	uint8_t status;

	for (int level = 0; level <= 1; level++)
		do
			MUST(pread(bus, &status, 1, 0) == 1);
		while ((status & 1) != level);
	close(bus);

	return now_s();
}

/* Blanking is 39 % of this mode's frame, so its start cannot pass for its end. */
CARD_TEST(retrace, vblank_timestamp_is_the_end_of_blanking)
{
	int near = 0;

	for (int i = 0; i < 20; i++) {
		double stamp_s = kms_vblank_time_s(kms_wait_vblank(client.kms, 3));
		double error_s = next_retrace_s() + SMALL_BLANKING_S - stamp_s;

		near += fabs(remainder(error_s * SMALL_HZ, 1)) < 0.1;
	}

	EXPECT_GE(near, 15);
}

static bool rides_out_a_stuck_bit(int level, const char *begins, const char *ends)
{
	long visible;

	inject("stuck_retrace %d", level);
	if (!log_comes_to_say(begins, load_a_table))
		return false;

	for (int i = 0; i < 4; i++) {
		load_a_table();
		kms_flip(client.kms, &client.pages[~i & 1]);
		if (!card_shows(picture_with(client.palette, ~i & 1, ALL)))
			return false;
	}

	inject("none");
	if (!log_comes_to_say(ends, load_a_table))
		return false;

	visible = card_stat("visible_writes");
	load_a_table();
	return card_shows(picture_with(client.palette, 0, ALL)) &&
	       (visible == card_stat("visible_writes") || complain("still writing in mid-frame"));
}

CARD_TEST(retrace, bit_stuck_low_costs_only_speckles)
{
	EXPECT_TRUE(rides_out_a_stuck_bit(0, "bit never rises", "bit rises again"));
}

CARD_TEST(retrace, bit_stuck_high_costs_only_speckles)
{
	EXPECT_TRUE(rides_out_a_stuck_bit(1, "bit never falls", "bit falls again"));
}

/* Own one CPU for 1.8 s from the vblank at @start_s, but for a moment early in each picture. */
static void *take_every_blanking(void *start_s)
{
	for (int frame = 0; frame < 1.8 * SMALL_HZ; frame++) {
		while (now_s() < *(double *)start_s + (frame + 0.5) / SMALL_HZ)
			;
		if (now_s() < *(double *)start_s + (frame + 0.6) / SMALL_HZ)
			usleep(500);
	}

	return NULL;
}

static pthread_t start_hog(int cpu, double *start_s)
{
	const struct sched_param top = { sched_get_priority_max(SCHED_FIFO) };
	pthread_t thread;
	cpu_set_t one;

	CPU_ZERO(&one);
	CPU_SET(cpu, &one);
	MUST(!pthread_create(&thread, NULL, take_every_blanking, start_s) &&
	     !pthread_setaffinity_np(thread, sizeof(one), &one) &&
	     !pthread_setschedparam(thread, SCHED_FIFO, &top));

	return thread;
}

CARD_TEST(retrace, busy_machine_is_not_taken_for_a_stuck_bit)
{
	int cpus = get_nprocs();
	long visible = card_stat("visible_writes");
	double start_s = kms_vblank_time_s(kms_wait_vblank(client.kms, 3)) - SMALL_BLANKING_S;
	pthread_t hogs[2];

	ASSERT_LE(cpus, (int)ARRAY_SIZE(hogs));
	for (int cpu = 0; cpu < cpus; cpu++)
		hogs[cpu] = start_hog(cpu, &start_s);
	load_a_table();
	for (int cpu = 0; cpu < cpus; cpu++)
		ASSERT_EQ(0, pthread_join(hogs[cpu], NULL));

	EXPECT_EQ(0, log_count("bit never rises"));
	EXPECT_EQ(visible, card_stat("visible_writes"));
	EXPECT_TRUE(card_shows(picture_with(client.palette, 0, ALL)));
}

CLIENT_FIXTURE(lenient)
ON_CARD(lenient, with_interrupt, hd153109fs, "strict=0");
ON_CARD(lenient, without, hd153109fs, "strict=0 omit=irq");

/* For the sake of slow hosts, a lenient emulator keeps RETRACE high well into the picture. */
CARD_TEST(lenient, slow_emulator_is_not_taken_for_a_stuck_bit)
{
	for (double end_s = now_s() + 1; now_s() < end_s;)
		load_a_table();

	EXPECT_EQ(0, log_count("bit never falls"));
}

CARD_FIXTURE(plain)
FIXTURE_SETUP(plain)
{
}

CARD_TEST(plain, write_only_card_probed_on_a_dead_bus_gets_its_console_later)
{
	card_load(&chip_ne5150, "omit=timing,irq");
	card_bind(false);
	inject("bus_error 0 0");
	card_bind(true);
	vt_start();
	ASSERT_TRUE(log_comes_to_say(BUS_FAILS, do_nothing));

	inject("none");
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_ne5150, ALL, NULL)));
}

CARD_TEST(plain, fault_file_refuses_nonsense_and_keeps_its_fault)
{
	static const char * const wrong[] = {
		"\n", "smoke", "no_chip 1", "stuck_data", "stuck_data 8 0", "stuck_data 0 2",
		"stuck_data 0 1 2", "bus_error -1 0", "bus_error 4294967296 0", "stuck_retrace x",
		"loose_data 0 1", "loose_data 8 0 0 0", "loose_data 0 2 0 0",
		"bus_error 0000000000000000000000000000000000000001 1",
	};

	card_load(&chip_hd153109fs, "");
	card_bind(false);
	inject("stuck_data 7 1\n");
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_FALSE(write_file(card_path("fault"), wrong[i]));
		EXPECT_TRUE(file_is("fault", "stuck_data 7 1\n"));
	}
}

TEST_HARNESS_MAIN

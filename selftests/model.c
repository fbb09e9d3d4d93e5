// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models against the datasheets, with the driver unbound and the bus driven from here
 */

#include <math.h>

#include "lib/test.h"

enum { STATUS, IRQ, LATCH, CONTROL, START, TIMING = 0x10, WINDOW = 0x400 };
/* The HD153109's RS1:RS0 */
enum { WRITE_ADDRESS = WINDOW, CLT, PIXEL_MASK, READ_ADDRESS };

static int bus = -1;

FIXTURE(model) {};
FIXTURE_SETUP(model)
{
}

/* These tests provoke violations, and check the counts themselves. */
FIXTURE_TEARDOWN(model)
{
	close(bus);
}

/* A cycle lasts 100 ns, half of it the strobe. */
static void take_card(const struct chip *chip, const char *params)
{
	char all[64];

	close(bus);
	snprintf(all, sizeof(all), "access_ns=100 %s", params);
	card_load(chip, all);
	card_bind(false);
	bus = open(card_path("bus"), O_RDWR | O_CLOEXEC);
	MUST(bus >= 0 && !card_stat("violations"));
}

static void poke(int reg, uint8_t value)
{
	MUST(pwrite(bus, &value, 1, reg) == 1);
}

static int peek(int reg)
{
	uint8_t value;

	MUST(pread(bus, &value, 1, reg) == 1);
	return value;
}

static void idle(int cycles)
{
	while (cycles--)
		peek(STATUS);
}

static void slow_poke(int reg, uint8_t value)
{
	poke(reg, value);
	idle(3);
}

static int slow_peek(int reg)
{
	int value = peek(reg);

	idle(3);
	return value;
}

/* Exactly @count violations so far, all of this kind */
static bool counted(const char *kind, long count)
{
	long of_kind = card_stat(kind), total = card_stat("violations");

	return (of_kind == count && total == count) ||
	       complain("%ld of %s among %ld violations, not %ld", of_kind, kind, total, count);
}

/* The outputs at the first four clock edges with these inputs */
static void apply(int edges[4][3], uint32_t pixel, int overlay, int blank, int hsync, int vsync)
{
	char text[48];

	sprintf(text, "%x %x %d %d %d", pixel, overlay, blank, hsync, vsync);
	MUST(write_file(card_path("dot"), text) && card_rows("dot", edges, 4) == 4);
}

static bool settles_at(uint32_t pixel, int overlay, int blank, int hsync, int vsync,
		       const int *wanted)
{
	int edges[4][3];

	apply(edges, pixel, overlay, blank, hsync, vsync);

	return voltages_match("the output", edges[3], wanted) ||
	       complain("with pixel %x overlay %x blank %d hsync %d vsync %d", pixel, overlay,
			blank, hsync, vsync);
}

#define GREY(mv)	((int[]) { (mv), (mv), (mv) })

static void store_in_ram(int index, int red, int green, int blue)
{
	poke(WINDOW + index, red);
	poke(WINDOW + 0x100 + index, green);
	poke(WINDOW + 0x200 + index, blue);
}

CARD_TEST(model, hd153109_figure_10_address_reads_one_ahead)
{
	take_card(&chip_hd153109fs, "");
	slow_poke(READ_ADDRESS, 0x41);
	EXPECT_EQ(0x42, slow_peek(READ_ADDRESS));
	EXPECT_EQ(0x42, slow_peek(WRITE_ADDRESS));
	slow_poke(READ_ADDRESS, 0xff);
	EXPECT_EQ(0x00, slow_peek(READ_ADDRESS));
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(model, hd153109_figure_11_address_reads_two_ahead_after_an_entry)
{
	take_card(&chip_hd153109fs, "");
	slow_poke(WRITE_ADDRESS, 0x41);
	for (int i = 0; i < 6; i++)
		slow_poke(CLT, 0xc0 | (10 + i));

	slow_poke(READ_ADDRESS, 0x41);
	for (int i = 0; i < 3; i++)
		EXPECT_EQ(10 + i, slow_peek(CLT) & 0x3f);
	EXPECT_EQ(0x43, slow_peek(READ_ADDRESS));
	EXPECT_EQ(0x43, slow_peek(WRITE_ADDRESS));
	EXPECT_EQ(13, slow_peek(CLT) & 0x3f);
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(model, hd153109_stores_after_blue_masks_and_takes_three_clocks)
{
	int edges[4][3];

	take_card(&chip_hd153109cp, "");
	slow_poke(WRITE_ADDRESS, TABLE_3_MASK);
	for (int i = 0; i < 3; i++)
		slow_poke(CLT, 0);
	slow_poke(PIXEL_MASK, TABLE_3_MASK);
	EXPECT_EQ(TABLE_3_MASK, slow_peek(PIXEL_MASK));

	slow_poke(WRITE_ADDRESS, TABLE_3_MASK);
	slow_poke(CLT, 63);
	slow_poke(CLT, 63);
	EXPECT_TRUE(settles_at(0xff, 0, 0, 0, 0, GREY(302)));
	slow_poke(CLT, 63);

	apply(edges, 0xff, 0, 0, 0, 0);
	EXPECT_TRUE(voltages_match("two clocks later", edges[2], GREY(302)));
	EXPECT_TRUE(voltages_match("three clocks later", edges[3], GREY(1000)));
}

/* At 25.175 MHz, 4 clocks are 159 ns and 7 are 278. Strobes are 50 ns apart, plus 100 an idle. */
CARD_TEST(model, hd153109_counts_short_recovery)
{
	take_card(&chip_hd153109fs, "");
	poke(PIXEL_MASK, 0xff);
	idle(2);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("recovery", 0));
	idle(1);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("recovery", 1));
}

CARD_TEST(model, hd153109_counts_short_recovery_round_a_fetch)
{
	take_card(&chip_hd153109fs, "");
	poke(READ_ADDRESS, 0);
	idle(2);
	slow_peek(CLT);
	EXPECT_TRUE(counted("fetch_recovery", 1));

	slow_peek(CLT);
	peek(CLT);
	idle(2);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("fetch_recovery", 2));
}

CARD_TEST(model, hd153109_counts_prohibited_outputs)
{
	take_card(&chip_hd153109fs, "");
	poke(LATCH, 0xe0);
	poke(LATCH, 0x80);
	EXPECT_TRUE(counted("prohibited_output", 0));
	poke(LATCH, 0xa0);
	poke(LATCH, 0xc0);
	EXPECT_TRUE(counted("prohibited_output", 2));
}

CARD_TEST(model, hd153109_counts_data_in_the_wrong_direction)
{
	take_card(&chip_hd153109fs, "");
	slow_poke(WRITE_ADDRESS, 0);
	slow_peek(CLT);
	slow_poke(READ_ADDRESS, 0);
	slow_poke(CLT, 0);
	EXPECT_TRUE(counted("wrong_direction", 2));
}

CARD_TEST(model, every_chip_counts_an_overclock)
{
#define ADDRESS_OF(variant, ...)	&chip_##variant,
	static const struct chip * const chips[] = { FOR_EACH_CHIP(ADDRESS_OF) };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		take_card(chips[i], "");
		for (int over = 0; over < 2; over++) {
			char hz[16];

			sprintf(hz, "%d", chips[i]->max_khz * 1000 + over);
			ASSERT_TRUE(write_file(card_path("clock_hz"), hz));
			EXPECT_TRUE(counted("overclock", over));
		}
	}
}

CARD_TEST(model, bridge_counts_what_its_specification_forbids)
{
	take_card(&chip_hd153109fs, "omit=irq");
	poke(IRQ, 1);
	peek(LATCH);
	EXPECT_TRUE(counted("no_such_register", 2));

	take_card(&chip_hd153109fs, "");
	poke(CONTROL, 1);
	poke(TIMING, 0);
	ASSERT_TRUE(write_file(card_path("clock_hz"), "30000000"));
	EXPECT_TRUE(counted("change_while_running", 2));

	take_card(&chip_hd153109fs, "");
	poke(TIMING + 1, 0xf);
	poke(CONTROL, 1);
	EXPECT_TRUE(counted("bad_timing", 1));
}

CARD_TEST(model, shared_address_lines_count_an_access_outside_blanking)
{
	static const struct chip * const chips[] = { &chip_ne5150, &chip_hdl3806bm, &chip_am8151a };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		take_card(chips[i], "");
		poke(CONTROL, 1);
		while (!(peek(STATUS) & 1))
			;
		poke(WINDOW, 0);
		EXPECT_TRUE(counted("visible_access", 0));

		/* The two lines that the status bit promised are 635 cycles. */
		for (int cycle = 0; cycle < 640; cycle++)
			poke(CONTROL, 1);
		poke(WINDOW, 0);
		EXPECT_TRUE(counted("visible_access", 1));
	}
}

/* 640x480 has 525 lines, of which 45 are blanked. */
#define LINE_S		(800 / 25175000.0)
#define FRAME_LINES	525
#define RETRACE_LINES	43

#define NEED_STEADY_CLOCK()							\
	do {									\
		if (card_strict_option() != 1)					\
			SKIP(return, "this guest cannot time single lines");	\
	} while (0)

static double scan_began_s;

/* Scanning begins with the first line of blanking. */
static void start_scan(void)
{
	poke(CONTROL, 0);
	poke(CONTROL, 1);
	scan_began_s = now_s();
}

/* This makes no bus cycle. It sleeps for most of the time, as a spin is slow to emulate. */
static void wait_for_line(double line)
{
	double due_s = scan_began_s + line * LINE_S, sleep_s = due_s - now_s() - 0.0003;

	if (sleep_s > 0)
		usleep(sleep_s * 1e6);
	while (now_s() < due_s)
		;
}

/* Return the line, counted from the start of the scan, in which RETRACE next has @level. */
static double poll_retrace(int level)
{
	while ((peek(STATUS) & 1) != level)
		;

	return (now_s() - scan_began_s) / LINE_S;
}

/*
 * The timer's tick can delay any one try by part of a line, so the tests that need a
 * precise moment go by most of several.
 */
#define TRIES	9

CARD_TEST(model, strict_retrace_is_high_until_two_lines_before_the_picture)
{
	int rises = 0, falls = 0;

	NEED_STEADY_CLOCK();
	take_card(&chip_hd153109fs, "");
	for (int frame = 1; frame <= TRIES; frame++) {
		int first = frame * FRAME_LINES;

		start_scan();
		wait_for_line(first - 5);
		rises += fabs(poll_retrace(1) - first) < 0.4;
		falls += fabs(poll_retrace(0) - first - RETRACE_LINES) < 0.4;
	}

	EXPECT_GT(rises, TRIES / 2);
	EXPECT_GT(falls, TRIES / 2);
}

CARD_TEST(model, strict_late_first_read_finds_blanking_partly_spent_or_over)
{
	static const int late_lines[] = { RETRACE_LINES, 100, 250, 500 };
	int falls = 0;

	NEED_STEADY_CLOCK();
	take_card(&chip_hd153109fs, "");
	for (int i = 0; i < TRIES; i++) {
		start_scan();
		wait_for_line(FRAME_LINES + 30);
		falls += fabs(poll_retrace(0) - FRAME_LINES - RETRACE_LINES) < 0.4;
	}
	EXPECT_GT(falls, TRIES / 2);

	for (size_t i = 0; i < ARRAY_SIZE(late_lines); i++) {
		start_scan();
		wait_for_line(FRAME_LINES + late_lines[i]);
		EXPECT_EQ(0, peek(STATUS) & 1);
	}
}

/* Whether a write to @reg counts as visible, @lines after a read that found blanking */
static bool is_visible_after(int reg, double lines)
{
	long before = card_stat("visible_writes");

	start_scan();
	wait_for_line(poll_retrace(1) + lines);
	poke(reg, 0);

	return card_stat("visible_writes") > before;
}

/* The beam is still in blanking after 2 and after 20 lines, and again a frame later. */
CARD_TEST(model, strict_write_long_after_its_status_read_is_visible)
{
	static const double late_lines[] = { 2, 20, 315, FRAME_LINES };
	static const int regs[] = { WINDOW, LATCH, START };

	NEED_STEADY_CLOCK();
	for (size_t r = 0; r < ARRAY_SIZE(regs); r++) {
		int visible = 0;

		take_card(&chip_ne5150, "");
		for (int i = 0; i < TRIES; i++)
			visible += is_visible_after(regs[r], 1.5);
		EXPECT_LE(visible, TRIES / 2);

		for (size_t i = 0; i < ARRAY_SIZE(late_lines); i++)
			EXPECT_TRUE(is_visible_after(regs[r], late_lines[i]));
		EXPECT_TRUE(counted("visible_access",
				    regs[r] == WINDOW ? visible + ARRAY_SIZE(late_lines) : 0));
	}
}

/* The shortest of many reads and writes, with their system calls */
static double cycle_s(void)
{
	double least_s = 1;

	for (int i = 0; i < 100; i++) {
		double start_s = now_s();

		peek(STATUS);
		poke(CONTROL, 0);
		least_s = fmin(least_s, (now_s() - start_s) / 2);
	}

	return least_s;
}

CARD_TEST(model, strict_bus_cycle_takes_its_access_time)
{
	double short_s;

	NEED_STEADY_CLOCK();
	take_card(&chip_hd153109fs, "access_ns=2000");
	short_s = cycle_s();
	take_card(&chip_hd153109fs, "access_ns=7000");
	EXPECT_GE(lround(cycle_s() * 1e9), 7000);
	EXPECT_LT(labs(lround((cycle_s() - short_s) * 1e9) - 5000), 500);
}

CARD_TEST(model, cpu_time_is_no_recovery_time)
{
	take_card(&chip_hd153109fs, "");
	poke(PIXEL_MASK, 0xff);
	usleep(1000);
	poke(PIXEL_MASK, 0xff);
	EXPECT_TRUE(counted("recovery", 1));
}

CARD_TEST(model, lenient_is_the_default)
{
	take_card(&chip_hd153109fs, "");
	close(bus);
	module_unload("ramdac_emu");
	ASSERT_EQ(0, module_load("ramdac-emu", ""));
	EXPECT_FALSE(card_is_strict());
}

CARD_TEST(model, lenient_retrace_lasts_half_a_frame_and_a_late_write_passes)
{
	NEED_STEADY_CLOCK();
	take_card(&chip_ne5150, "strict=0");
	start_scan();
	wait_for_line(FRAME_LINES / 2 - 10);
	EXPECT_EQ(1, peek(STATUS) & 1);
	wait_for_line(FRAME_LINES / 2 + 1);
	EXPECT_EQ(0, peek(STATUS) & 1);

	EXPECT_FALSE(is_visible_after(WINDOW, 315));
}

CARD_TEST(model, write_only_ram_starts_with_garbage_and_counts_a_read)
{
	static const struct chip * const chips[] = { &chip_ne5152, &chip_hdl3805bm };
	int first[4][3], other[4][3], differing;

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		char params[64];

		/* With a start-up value that it refuses, the driver never touches the chip. */
		close(bus);
		sprintf(params, "chip=%s output=digital", chips[i]->name);
		ASSERT_EQ(0, card_try_load("", params));
		ASSERT_EQ(0, card_stat("dac_writes"));
		bus = open(card_path("bus"), O_RDWR | O_CLOEXEC);
		poke(LATCH, 0);

		apply(first, 0, 0, 0, 0, 0);
		differing = 0;
		for (int index = 1; index < 16; index++) {
			apply(other, index, 0, 0, 0, 0);
			differing += !!memcmp(first[3], other[3], sizeof(first[3]));
		}
		EXPECT_GT(differing, 8);

		peek(WINDOW);
		EXPECT_TRUE(counted("write_only_read", 1));
	}
}

CARD_TEST(model, access_where_there_is_no_ram_is_counted)
{
	static const struct {
		const struct chip *chip;
		int address;
	} cases[] = {
		{ &chip_ne5150, 16 }, { &chip_ne5151, 0 }, { &chip_hdl3805bm, 0x300 },
		{ &chip_am8151a_mono, 0 }, { &chip_usc1850, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		take_card(cases[i].chip, "");
		poke(WINDOW + cases[i].address, 0);
		EXPECT_TRUE(counted("no_such_ram", 1));
	}
}

CARD_TEST(model, ne515x_logic_table)
{
	/* SYNC, BLANK, WHITE, BRIGHT and the data, with -1 for "either"; green; red and blue */
	static const int rows[][7] = {
		{ 1, -1, -1, 0, -1, -1031, -746 },
		{ 1, -1, -1, 1, -1, -960, -674 },
		{ 0, 1, -1, 0, -1, -746, -746 },
		{ 0, 1, -1, 1, -1, -674, -674 },
		{ 0, 0, 1, 0, -1, -71, -71 },
		{ 0, 0, 1, 1, -1, 0, 0 },
		{ 0, 0, 0, 0, 0, -674, -674 },
		{ 0, 0, 0, 1, 0, -603, -603 },
		{ 0, 0, 0, 0, 1, -71, -71 },
		{ 0, 0, 0, 1, 1, 0, 0 },
	};
	static const struct chip * const chips[] = { &chip_ne5150, &chip_ne5151, &chip_ne5152 };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		int ones = chips[i]->has_table ? 1 : 0xfff, checked = 0;

		take_card(chips[i], "");
		if (chips[i]->has_table) {
			store_in_ram(0, 0, 0, 0);
			store_in_ram(1, 15, 15, 15);
		}

		for (size_t r = 0; r < ARRAY_SIZE(rows); r++) {
			const int mv[] = { rows[r][6], rows[r][5], rows[r][6] };

			for (int inputs = 0; inputs < 32; inputs++) {
				bool fits = true;
				int pin[5];

				for (int p = 0; p < 5; p++) {
					pin[p] = inputs >> p & 1;
					fits &= rows[r][p] < 0 || rows[r][p] == pin[p];
				}
				if (!fits)
					continue;

				poke(LATCH, 0x02 | pin[2] << 4 | pin[3] << 3);
				EXPECT_TRUE(settles_at(pin[4] * ones, 0, pin[1], pin[0], 0, mv));
				checked++;
			}
		}
		EXPECT_EQ(32, checked);
	}
}

CARD_TEST(model, ne5150_write_enables_reach_one_colour_each)
{
	take_card(&chip_ne5150, "");
	poke(LATCH, 0x08);
	store_in_ram(5, 15, 15, 15);
	poke(WINDOW + 0x100 + 5, 8);
	EXPECT_TRUE(settles_at(5, 0, 0, 0, 0, (int[]) { 0, -7 * 402 / 10, 0 }));
}

CARD_TEST(model, hdl380x_levels_and_sync_per_channel)
{
	take_card(&chip_hdl3805bm, "");
	store_in_ram(7, 0, 128, 255);
	for (int bright = 0; bright < 2; bright++) {
		int top = bright ? 0 : -71;

		poke(LATCH, 0x05 | bright << 3);
		EXPECT_TRUE(settles_at(7, 0, 0, 0, 0, (int[]) { top - 637, top - 317, top }));
		EXPECT_TRUE(settles_at(7, 0, 1, 0, 0, GREY(top - 691)));
		EXPECT_TRUE(settles_at(7, 0, 1, 1, 0, (int[]) { top - 976, top - 691, top - 976 }));
		poke(LATCH, 0x10 | bright << 3);
		EXPECT_TRUE(settles_at(7, 0, 0, 0, 0, GREY(top)));
	}

	EXPECT_TRUE(counted("sync_with_white", 0));
	poke(LATCH, 0x12);
	EXPECT_TRUE(counted("sync_with_white", 1));
}

CARD_TEST(model, hdl3806_alone_loses_its_first_pixel_without_early_blank)
{
	static const struct {
		const struct chip *chip;
		int latch, first_mv;
	} cases[] = {
		{ &chip_hdl3805bm, 0x00, -71 },
		{ &chip_hdl3806bm, 0x00, -762 },
		{ &chip_hdl3806bm, 0x20, -71 },
		{ &chip_hdl3806cm, 0x00, -762 },
	};
	int edges[4][3];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		take_card(cases[i].chip, "");
		store_in_ram(1, 255, 255, 255);
		poke(LATCH, cases[i].latch);
		apply(edges, 1, 0, 0, 0, 0);
		EXPECT_TRUE(voltages_match("the first pixel", edges[0], GREY(cases[i].first_mv)));
		EXPECT_TRUE(voltages_match("the second", edges[1], GREY(-71)));
	}
}

CARD_TEST(model, am8151a_truth_table)
{
	take_card(&chip_am8151a, "");
	store_in_ram(0, 0, 0, 0);
	store_in_ram(1, 255, 255, 255);
	store_in_ram(2, 1, 128, 254);
	poke(LATCH, 0x07);

	for (int inputs = 0; inputs < 64; inputs++) {
		int data = inputs & 1, white = inputs >> 1 & 1, overlay = inputs >> 2 & 1;
		int blank = inputs >> 3 & 1, hsync = inputs >> 4 & 1, vsync = inputs >> 5;
		int mv = data ? -71 : -714;

		if (overlay)
			mv = white ? 0 : -714;
		if (blank || (hsync && vsync))
			mv = -784;
		if (hsync != vsync)
			mv = -1067;
		EXPECT_TRUE(settles_at(data, overlay << 3 | white * 7, blank, hsync, vsync,
				       GREY(mv)));
	}

	EXPECT_TRUE(settles_at(2, 0, 0, 0, 0, (int[]) { -711, -391, -74 }));
	EXPECT_EQ(128, peek(WINDOW + 0x100 + 2));
	EXPECT_EQ(0, card_stat("violations"));
}

/*
 * The sheet's table for three chips calls red alone "Red" and blue alone "Blue",
 * so each W/B is its own channel's.
 */
CARD_TEST(model, am8151a_overlay_tables_for_one_chip_and_three)
{
	take_card(&chip_am8151a, "");
	store_in_ram(0, 255, 0, 255);
	for (int bits = 0; bits < 8; bits++) {
		EXPECT_TRUE(settles_at(0, bits, 0, 0, 0, (int[]) { -71, -714, -71 }));
		EXPECT_TRUE(settles_at(0, 8 | bits, 0, 0, 0, (int[]) {
			bits & 4 ? 0 : -714, bits & 2 ? 0 : -714, bits & 1 ? 0 : -714
		}));
	}

	take_card(&chip_am8151a_mono, "");
	poke(WINDOW + 0x100, 255);
	EXPECT_TRUE(settles_at(0, 0x0, 0, 0, 0, GREY(-71)));
	EXPECT_TRUE(settles_at(0, 0x2, 0, 0, 0, GREY(-71)));
	EXPECT_TRUE(settles_at(0, 0xa, 0, 0, 0, GREY(0)));
	EXPECT_TRUE(settles_at(0, 0x8, 0, 0, 0, GREY(-714)));
}

CARD_TEST(model, am8151a_switches_at_the_third_edge)
{
	int edges[4][3];

	take_card(&chip_am8151a, "");
	store_in_ram(0, 255, 255, 255);
	apply(edges, 0, 0, 0, 0, 0);
	EXPECT_TRUE(voltages_match("the second edge", edges[1], GREY(-784)));
	EXPECT_TRUE(voltages_match("the third edge", edges[2], GREY(-71)));
}

#define LSBS(count)	((count) * 1000 / 388)

CARD_TEST(model, usc185x_currents_and_control_pins)
{
	for (int invert = 0; invert < 2; invert++) {
		uint32_t pixel = invert ? 0xff7f00 : 0x0080ff;

		take_card(&chip_usc1850, invert ? "invert=1" : "");
		poke(LATCH, 0x02);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, (int[]) { LSBS(133), LSBS(261), 1000 }));
		EXPECT_TRUE(settles_at(pixel, 0, 1, 0, 0, GREY(LSBS(112))));
		EXPECT_TRUE(settles_at(pixel, 0, 1, 1, 0, (int[]) { LSBS(112), 0, LSBS(112) }));

		/* BRIGHT*; CLEAR*; SET*; SET* over CLEAR* */
		poke(LATCH, 0x08);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0,
				       (int[]) { LSBS(161), LSBS(289), LSBS(416) }));
		poke(LATCH, 0x20);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, GREY(LSBS(133))));
		poke(LATCH, 0x10);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, GREY(1000)));
		poke(LATCH, 0x30);
		EXPECT_TRUE(settles_at(pixel, 0, 0, 0, 0, GREY(1000)));
	}
}

TEST_HARNESS_MAIN

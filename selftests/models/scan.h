/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bridge's scan options, the rules for setting them, and the monitor's limits
 */

#ifndef MODELS_SCAN_H
#define MODELS_SCAN_H

#include <math.h>

#include "bus.h"

enum {
	RUN = 0x01, HSYNC_HIGH = 0x02, VSYNC_HIGH = 0x04, INTERLACE = 0x08, DOUBLE = 0x10,
	REPEAT = 0x20, COMPOSITE = 0x40, EQUALISE = 0x80
};

enum { VISIBLE, SYNC_START, SYNC_END, TOTAL };

struct mode {
	int hz;
	int h[4];
	int v[4];
};

/* A small mode that suits every option */
static const struct mode tiny_mode = { 2000000, { 64, 80, 88, 100 }, { 16, 22, 25, 41 } };

static void set_mode(const struct mode *mode, int control)
{
	char hz[16];

	poke(CONTROL, 0);
	sprintf(hz, "%d", mode->hz);
	MUST(write_file(card_path("clock_hz"), hz));
	for (int i = 0; i < 8; i++) {
		int value = i < 4 ? mode->h[i] : mode->v[i - 4];

		poke(TIMING + 2 * i, value & 0xff);
		poke(TIMING + 2 * i + 1, value >> 8);
	}
	poke(CONTROL, RUN | control);
}

static bool file_is(const char *file, const char *wanted)
{
	char *text = read_file(card_path(file), NULL);
	bool same = !strcmp(text, wanted) || complain("%s has %s", file, text);

	free(text);
	return same;
}

static bool is_scanning(void)
{
	char *text = read_file(card_path("timing"), NULL);
	bool scanning = strcmp(text, "off\n") != 0;

	free(text);
	return scanning;
}

CARD_TEST(model, timing_names_the_options_that_are_set)
{
	static const struct {
		int control;
		const char *words;
	} cases[] = {
		{ HSYNC_HIGH, "+hsync -vsync" },
		{ DOUBLE | REPEAT | COMPOSITE, "-hsync -vsync doublescan repeat csync" },
		{ 0xfe & ~DOUBLE, "+hsync +vsync repeat csync equalise interlace" },
	};
	char wanted[128];

	take_driverless_card(&chip_ne5150, "with=all");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		set_mode(&tiny_mode, cases[i].control);
		sprintf(wanted, "2000000 64 80 88 100 16 22 25 41 %s\n", cases[i].words);
		EXPECT_TRUE(file_is("timing", wanted));
	}

	poke(CONTROL, INTERLACE);
	EXPECT_TRUE(file_is("timing", "off\n"));
	EXPECT_TRUE(file_is("vertical", "off\n"));
	EXPECT_EQ(0, card_stat("violations"));
}

/* Video memory and the tables keep their power-on garbage, which differs from dot to dot. */
CARD_TEST(model, picture_and_waveform_are_the_same_with_every_option)
{
	static const struct chip * const chips[] = {
		&chip_hd153109fs, &chip_ne5150, &chip_hdl3806bm, &chip_am8151a,
	};
	static const int controls[] = {
		INTERLACE, DOUBLE, REPEAT, DOUBLE | REPEAT,
		INTERLACE | REPEAT | EQUALISE | COMPOSITE,
	};
	int plain[100][3], line[100][3];

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		take_driverless_card(chips[i], "with=all");
		/* Sync on green, and the HD153109's DACs powered or the HDL-3806's early blank */
		poke(LATCH, chips[i]->family == HD153109 ? 0x8a : 0x22);
		if (chips[i]->family == HD153109)
			slow_poke(PIXEL_MASK, 0xff);

		for (size_t c = 0; c < ARRAY_SIZE(controls); c++) {
			struct picture wanted;

			set_mode(&tiny_mode, 0);
			wanted = card_frame();
			EXPECT_NE(0, memcmp(wanted.rgb, wanted.rgb + 64, sizeof(uint8_t[64][3])));
			ASSERT_EQ(100, card_rows("waveform", plain, 100));

			set_mode(&tiny_mode, controls[c]);
			EXPECT_TRUE(card_shows(wanted));
			ASSERT_EQ(100, card_rows("waveform", line, 100));
			EXPECT_EQ(0, memcmp(plain, line, sizeof(line)));
		}
		EXPECT_EQ(0, card_stat("violations"));
	}
}

/*
 * Start a mode whose lines last 1 ms, and return a digit for each line: bits 2:0 of STATUS,
 * which are FIELD, PENDING and RETRACE. PENDING is cleared after each read.
 */
static const char *status_by_line(const struct mode *mode, int control, size_t lines)
{
	static char digits[64];
	double began_s;

	set_mode(mode, control);
	began_s = now_s();
	poke(IRQ, 1);

	for (size_t i = 0; i < lines; i++) {
		double due_s = began_s + ((double)i + 0.2) / 1000;

		usleep((useconds_t)(fmax(due_s - now_s(), 0) * 1e6));
		digits[i] = (char)('0' + (peek(STATUS) & 7));
		poke(IRQ, 1);
	}

	poke(IRQ, 0);
	digits[lines] = 0;
	return digits;
}

CARD_TEST(model, each_field_has_its_retrace_its_interrupt_and_its_field_bit)
{
	/* A field has 4 rows. Blanking lasts 8 lines before the top one, and 9 after it. */
	static const struct mode mode = { 1000000, { 100, 800, 850, 1000 }, { 8, 12, 14, 25 } };

	NEED_STEADY_CLOCK();
	take_driverless_card(&chip_ne5150, "with=interlace");
	EXPECT_STREQ("111111000000755555544444431111100000075",
		     status_by_line(&mode, INTERLACE, 39));
	EXPECT_EQ(3, card_stat("interrupts"));

	/* The card stops in a bottom field. */
	poke(CONTROL, INTERLACE);
	EXPECT_EQ(1, peek(STATUS) & 7);
	EXPECT_STREQ("111111111111111000000000031", status_by_line(&mode, 0, 27));
}

CARD_TEST(model, lenient_retrace_lasts_half_of_each_field)
{
	static const struct mode mode = { 1000000, { 100, 800, 850, 1000 }, { 16, 18, 20, 25 } };

	NEED_STEADY_CLOCK();
	take_driverless_card(&chip_ne5150, "with=interlace strict=0");
	EXPECT_STREQ("111111000000755555544444431", status_by_line(&mode, INTERLACE, 27));
}

CARD_TEST(model, retrace_falls_two_scanned_lines_before_a_doubled_picture)
{
	static const struct mode mode = { 1000000, { 100, 400, 425, 500 }, { 2, 3, 4, 5 } };

	NEED_STEADY_CLOCK();
	take_driverless_card(&chip_ne5150, "with=all");
	EXPECT_STREQ("111100000031110000003", status_by_line(&mode, DOUBLE | REPEAT, 21));
}

CARD_TEST(model, field_bit_floats_on_a_card_that_cannot_interlace)
{
	take_driverless_card(&chip_ne5150, "with=double_scan,repeat,composite,equalise");
	EXPECT_EQ(0xfd, peek(STATUS));
}

CARD_TEST(model, option_that_the_card_lacks_is_counted_and_ignored)
{
	/* In the order of their bits */
	static const char * const cards[] = {
		"with=interlace", "with=double_scan", "with=repeat", "with=composite",
		"with=equalise", "",
	};

	for (size_t i = 0; i < ARRAY_SIZE(cards); i++) {
		int lacking = 0;

		take_driverless_card(&chip_ne5150, cards[i]);
		for (size_t bit = 0; bit < 5; bit++) {
			set_mode(&tiny_mode, INTERLACE << bit);
			lacking += bit != i;
			EXPECT_TRUE(counted("no_such_option", lacking));
		}
	}
	EXPECT_TRUE(file_is("timing", "2000000 64 80 88 100 16 22 25 41 -hsync -vsync\n"));
}

CARD_TEST(model, double_scan_with_interlace_or_equalise_is_counted)
{
	take_driverless_card(&chip_ne5150, "with=all");
	set_mode(&tiny_mode, DOUBLE | INTERLACE);
	EXPECT_TRUE(counted("option_conflict", 1));
	EXPECT_FALSE(is_scanning());
	poke(CONTROL, DOUBLE | EQUALISE);
	EXPECT_TRUE(counted("option_conflict", 2));
}

CARD_TEST(model, change_of_a_control_bit_while_running_is_counted_and_ignored)
{
	take_driverless_card(&chip_ne5150, "with=all");
	set_mode(&tiny_mode, 0);
	for (int bit = 1; bit < 8; bit++) {
		poke(CONTROL, RUN | 1 << bit);
		poke(CONTROL, RUN);
		EXPECT_TRUE(counted("change_while_running", bit));
	}
	EXPECT_TRUE(file_is("timing", "2000000 64 80 88 100 16 22 25 41 -hsync -vsync\n"));

	/* A write that stops or starts the card may change any bit. */
	poke(CONTROL, REPEAT | HSYNC_HIGH);
	poke(CONTROL, RUN | INTERLACE | VSYNC_HIGH);
	EXPECT_TRUE(counted("change_while_running", 7));
}

CARD_TEST(model, timing_that_breaks_an_options_conditions_is_counted)
{
	/* Each bad value follows the nearest good one. */
	static const struct {
		int control;
		bool good;
		struct mode mode;
	} cases[] = {
		{ INTERLACE, true, { 1000000, { 40, 50, 58, 100 }, { 16, 16, 40, 41 } } },
		{ INTERLACE, false, { 1000000, { 40, 49, 58, 100 }, { 16, 16, 40, 41 } } },
		{ INTERLACE, false, { 1000000, { 40, 50, 58, 99 }, { 16, 16, 40, 41 } } },
		{ INTERLACE, false, { 1000000, { 40, 50, 58, 100 }, { 16, 16, 40, 42 } } },
		{ INTERLACE, false, { 1000000, { 40, 50, 58, 100 }, { 16, 16, 41, 41 } } },
		{ EQUALISE, true, { 1000000, { 40, 50, 52, 100 }, { 16, 19, 22, 26 } } },
		{ EQUALISE, false, { 1000000, { 40, 49, 52, 100 }, { 16, 19, 22, 26 } } },
		{ EQUALISE, false, { 1000000, { 40, 50, 52, 99 }, { 16, 19, 22, 26 } } },
		{ EQUALISE, false, { 1000000, { 40, 50, 51, 100 }, { 16, 19, 22, 26 } } },
		{ EQUALISE, false, { 1000000, { 40, 50, 52, 100 }, { 17, 19, 22, 26 } } },
		{ EQUALISE, false, { 1000000, { 40, 50, 52, 100 }, { 16, 19, 22, 25 } } },
		{ EQUALISE, true, { 1000000, { 40, 50, 74, 100 }, { 16, 19, 22, 26 } } },
		{ EQUALISE, false, { 1000000, { 40, 50, 75, 100 }, { 16, 19, 22, 26 } } },
		{ INTERLACE | EQUALISE, true,
		  { 1000000, { 40, 50, 52, 100 }, { 17, 19, 22, 27 } } },
		{ INTERLACE | EQUALISE, false,
		  { 1000000, { 40, 50, 52, 100 }, { 18, 19, 22, 27 } } },
		/* These options have no conditions, but they count towards a frame's 1 s. */
		{ DOUBLE | REPEAT, true, { 1000000, { 1, 1, 2, 625 }, { 1, 1, 2, 400 } } },
		{ DOUBLE | REPEAT, false, { 1000000, { 1, 1, 2, 625 }, { 1, 1, 2, 401 } } },
	};
	int bad = 0;

	take_driverless_card(&chip_ne5150, "with=all");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		set_mode(&cases[i].mode, cases[i].control);
		bad += !cases[i].good;
		ASSERT_TRUE(counted("bad_timing", bad))
			TH_LOG("case %zu", i);
		EXPECT_EQ(cases[i].good, is_scanning());
	}
}

CARD_TEST(model, scan_outside_the_monitors_rates_is_counted)
{
	/* A line has 1000 dots, so one more hertz of the clock is a thousandth in the line rate. */
	static const struct {
		const char *monitor;
		int hz, lines, control;
		bool inside;
	} cases[] = {
		{ "vga", 31000000, 500, 0, true }, { "vga", 30999999, 500, 0, false },
		{ "vga", 32000000, 500, 0, true }, { "vga", 32000001, 500, 0, false },
		{ "vga", 31860000, 540, 0, true }, { "vga", 31859999, 540, 0, false },
		{ "vga", 31950000, 450, 0, true }, { "vga", 31950001, 450, 0, false },
		{ "vga", 31500000, 250, DOUBLE, true }, { "vga", 31500000, 500, DOUBLE, false },
		{ "vga", 63000000, 500, REPEAT, true }, { "vga", 31500000, 500, REPEAT, false },
		{ "ntsc", 15600000, 525, INTERLACE, true }, { "ntsc", 15599999, 262, 0, false },
		{ "ntsc", 15900000, 262, 0, true }, { "ntsc", 15900001, 262, 0, false },
		{ "ntsc", 15734000, 525, 0, false }, { "ntsc", 15625000, 625, INTERLACE, false },
		{ "pal", 15500000, 625, INTERLACE, true }, { "pal", 15499999, 312, 0, false },
		{ "pal", 15750000, 312, 0, true }, { "pal", 15750001, 312, 0, false },
		{ "pal", 15734000, 525, INTERLACE, false },
		{ "pal,vga", 15625000, 312, 0, true }, { "pal,vga", 31500000, 525, 0, true },
		{ "pal,vga", 24000000, 400, 0, false }, { "pal,vga", 31250000, 625, 0, false },
		{ "20000-20000:40-40", 20000000, 500, 0, true },
		{ "20000-20000:40-40", 20000000, 499, 0, false },
		{ "1-4294967295:1-4294967295", 20000000, 500, 0, true },
	};
	char params[64];
	int outside = 0;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct mode mode = {
			cases[i].hz, { 640, 800, 850, 1000 }, { 200, 210, 212, cases[i].lines }
		};

		if (!i || strcmp(cases[i].monitor, cases[i - 1].monitor) != 0) {
			sprintf(params, "with=all monitor=%s", cases[i].monitor);
			take_driverless_card(&chip_ne5150, params);
			outside = 0;
		}

		set_mode(&mode, cases[i].control);
		EXPECT_TRUE(is_scanning());
		outside += !cases[i].inside;
		ASSERT_TRUE(counted("outside_monitor", outside))
			TH_LOG("case %zu", i);
	}
}

CARD_TEST(model, monitor_has_a_node_only_if_it_is_described)
{
	static const char node[] = "/sys/kernel/software_nodes/ramdac-emu.0/monitor";

	take_driverless_card(&chip_ne5150, "monitor=pal");
	EXPECT_NE(0, access(node, F_OK));
	take_driverless_card(&chip_ne5150, "monitor=pal describe_monitor=1");
	EXPECT_EQ(0, access(node, F_OK));
	take_driverless_card(&chip_ne5150, "monitor=vga describe_monitor=1 omit=timing");
	EXPECT_EQ(0, access(node, F_OK));
}

CARD_TEST(model, dot_clock_goes_no_lower_than_its_least_rate)
{
	take_driverless_card(&chip_ne5150, "min_mhz=20");
	EXPECT_TRUE(file_is("../../clk/ramdac-emu.0/clk_rate", "20000000\n"));
	EXPECT_FALSE(write_file(card_path("clock_hz"), "19999999"));
	EXPECT_TRUE(write_file(card_path("clock_hz"), "20000000"));
}

static struct picture overlay_on_grey(const struct chip *chip, const char *params, int control)
{
	take_driverless_card(chip, params);
	poke(LATCH, 0x20);
	for (int i = 0; i < 0x300; i++)
		poke(WINDOW + i, 100);
	set_mode(&tiny_mode, control);

	return card_frame();
}

/*
 * Every card's overlay memory starts with the same garbage. An Am8151A shows where that has
 * bit 3, by black or peak white. The 71 mV of 10% BRIGHT are 28 steps of 2.5 mV.
 */
CARD_TEST(model, hdl3806_overlay_brightens_the_dots_that_have_bit_3)
{
	struct picture marks = overlay_on_grey(&chip_am8151a, "", 0);
	struct picture seen[] = {
		overlay_on_grey(&chip_hdl3806bm, "with=overlay", 0),
		overlay_on_grey(&chip_hdl3806cm, "with=overlay,all", INTERLACE | REPEAT),
	};
	struct picture plain = overlay_on_grey(&chip_hdl3806bm, "with=all", 0);
	int marked = 0, wrong = 0;

	for (int at = 0; at < 64 * 16; at++) {
		bool mark = marks.rgb[at][0] != 100;

		marked += mark;
		for (int c = 0; c < 3; c++) {
			wrong += plain.rgb[at][c] != 100;
			for (size_t i = 0; i < ARRAY_SIZE(seen); i++)
				wrong += seen[i].rgb[at][c] != (mark ? 128 : 100);
		}
	}

	EXPECT_TRUE(marked > 400 && marked < 600);
	EXPECT_EQ(0, wrong);
}

CARD_TEST(model, hdl3806_bright_is_the_or_of_overlay_and_latch)
{
	for (int fitted = 0; fitted < 2; fitted++) {
		take_driverless_card(&chip_hdl3806bm, fitted ? "with=overlay" : "");
		for (int c = 0; c < 3; c++)
			poke(WINDOW + 0x100 * c, 255);

		poke(LATCH, 0x20);
		EXPECT_TRUE(settles_at(0, 0x7, 0, 0, 0, GREY(-71)));
		EXPECT_TRUE(settles_at(0, 0x8, 0, 0, 0, GREY(fitted ? 0 : -71)));
		poke(LATCH, 0x28);
		EXPECT_TRUE(settles_at(0, 0x0, 0, 0, 0, GREY(0)));
		EXPECT_TRUE(settles_at(0, 0x8, 0, 0, 0, GREY(0)));
	}
}

#endif /* MODELS_SCAN_H */

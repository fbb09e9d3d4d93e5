/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The vertical interval on the chip's outputs and the connector, against the television standards
 */

#ifndef MODELS_INTERVAL_H
#define MODELS_INTERVAL_H

#include <math.h>

#include "scan.h"

struct limits {
	double least, most;
};

#define ABOUT(value, tolerance)	{ (value) - (tolerance), (value) + (tolerance) }

/*
 * Source: the tables of Recommendation ITU-R BT.470-5 for M/NTSC and B,G/PAL, as reproduced in
 * "Characteristics of B,G/PAL and M/NTSC television systems",
 * https://github.com/cnlohr/channel3, ntsc_pal_frame_documentation/README.md. System M is
 * RS-170's raster at the colour rates of RS-170A. The EIA's own text was not available.
 *
 * The letters are the tables' symbols. Times are in microseconds. A value that has no tolerance
 * there is held to its last digit.
 */
struct standard {
	struct limits line;		/* H */
	struct limits line_blanking;	/* a */
	struct limits sync_to_picture;	/* b */
	struct limits front_porch;	/* c */
	struct limits line_sync;	/* d */
	struct limits field;		/* v */
	struct limits blank_lines;	/* j, less a, in lines */
	double sequence_lines;		/* l, m and n */
	struct limits equalising;	/* p */
	struct limits broad;		/* q */
	struct limits serration;	/* r */
};

static const struct standard system_m = {
	.line = ABOUT(63.5555, 0.0001),
	.line_blanking = ABOUT(10.9, 0.2),
	.sync_to_picture = { 9.2, 10.3 },
	.front_porch = { 1.27, 2.22 },
	.line_sync = ABOUT(4.7, 0.1),
	.field = ABOUT(16683.3, 0.1),
	.blank_lines = { 19, 21 },
	.sequence_lines = 3,
	.equalising = ABOUT(2.3, 0.1),
	.broad = ABOUT(27.1, 0.1),
	.serration = ABOUT(4.7, 0.1),
};

static const struct standard system_b = {
	.line = ABOUT(64, 0.0001),
	.line_blanking = ABOUT(12, 0.3),
	.sync_to_picture = ABOUT(10.5, 0.1),
	.front_porch = ABOUT(1.5, 0.3),
	.line_sync = ABOUT(4.7, 0.2),
	.field = ABOUT(20000, 0.1),
	.blank_lines = { 25, 25 },
	.sequence_lines = 2.5,
	.equalising = ABOUT(2.35, 0.1),
	.broad = ABOUT(27.3, 0.1),
	.serration = ABOUT(4.7, 0.2),
};

/* The usual digital rasters, and two that have the analogue standards' picture area */
static const struct mode mode_480i = { 13500000, { 720, 739, 802, 858 }, { 480, 486, 492, 525 } };
static const struct mode mode_576i = { 13500000, { 720, 732, 795, 864 }, { 576, 582, 587, 625 } };
static const struct mode mode_bt601 = { 13500000, { 720, 732, 795, 864 }, { 576, 580, 585, 625 } };
static const struct mode mode_240p = { 13500000, { 720, 739, 802, 858 }, { 240, 244, 247, 262 } };
static const struct mode mode_486i = { 13500000, { 710, 730, 793, 858 }, { 486, 492, 498, 525 } };
static const struct mode mode_575i = { 13500000, { 702, 722, 785, 864 }, { 575, 580, 585, 625 } };

/* The first two have one pin for composite sync, and the Am8151A has two and a pipeline. */
static const struct chip * const sync_chips[] = { &chip_ne5150, &chip_hdl3806bm, &chip_am8151a };

#define MAX_PULSES	64

/* The times, in dot clocks, for which a signal is active */
struct train {
	int count;
	struct pulse {
		int start, end;
	} at[MAX_PULSES];
};

/* One part of the file "vertical". The connector's pins count as active when low. */
struct interval {
	struct train sync, picture, hsync, vsync;
};

/* Indexed by the field that follows */
enum { TOP, BOTTOM };

static void follow(struct train *train, int clock, bool active)
{
	bool was_active = train->count && !train->at[train->count - 1].end;

	if (active && !was_active) {
		MUST(train->count < MAX_PULSES);
		train->at[train->count++].start = clock;
	} else if (was_active && !active) {
		train->at[train->count - 1].end = clock;
	}
}

/* Sync is on green. Any level other than sync and blank is picture, as black has a pedestal. */
static void read_intervals(const struct chip *chip, struct interval intervals[2])
{
	char *text = read_file(card_path("vertical"), NULL);
	struct interval *interval = NULL;
	int mv[NUM_LEVELS][3];

	chip_levels(chip, &(struct signals) { .sync = "green" }, mv);
	memset(intervals, 0, 2 * sizeof(*intervals));

	for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
		enum { CLOCK, R, G, B, H, V, COLUMNS };
		int row[COLUMNS];
		bool sync, blank;

		if (!strcmp(line, "field 0") || !strcmp(line, "field 1")) {
			interval = &intervals[line[6] - '0'];
			continue;
		}

		for (int i = 0; i < COLUMNS; i++)
			row[i] = (int)strtol(line, &line, 10);
		MUST(interval && !*line);

		sync = abs(row[G] - mv[SYNC][1]) <= 4;
		blank = abs(row[G] - mv[BLANK][1]) <= 4;
		if (sync || blank)
			MUST(voltages_match("blanking", &row[R], mv[sync ? SYNC : BLANK]));
		follow(&interval->sync, row[CLOCK], sync);
		follow(&interval->picture, row[CLOCK], !sync && !blank);
		follow(&interval->hsync, row[CLOCK], !row[H]);
		follow(&interval->vsync, row[CLOCK], !row[V]);
	}

	free(text);
}

/* Sync on green, and the early blank that an HDL-3806 needs */
static void take_television_card(const struct chip *chip)
{
	take_driverless_card(chip, "with=all");
	poke(LATCH, 0x22);
}

static int width_of(struct pulse pulse)
{
	return pulse.end - pulse.start;
}

static bool is_within(const char *what, double value, struct limits limits)
{
	return (value >= limits.least && value <= limits.most) ||
	       complain("%s is %.4f, not %.4f to %.4f", what, value, limits.least, limits.most);
}

static bool lasts(const char *what, int clocks, const struct mode *mode, struct limits us)
{
	return is_within(what, clocks * 1e6 / mode->hz, us);
}

/* Return the index of the first pulse that is much wider than the line sync which opens @sync. */
static int first_broad(const struct train *sync)
{
	int i = 0;

	while (width_of(sync->at[i]) < 2 * width_of(sync->at[0]))
		MUST(++i < sync->count);

	return i;
}

/*
 * Line syncs, three sequences of pulses at twice the line rate, and line syncs again. No pulse
 * is missing, and all keep the phase of the line sync at @datum.
 */
static bool has_standard_pulses(const struct train *sync, int datum, const struct mode *mode,
				const struct standard *standard)
{
	int count = (int)(2 * standard->sequence_lines), first = first_broad(sync) - count;
	int line = sync->at[sync->count - 1].start - sync->at[sync->count - 2].start;
	bool good = lasts("a line", line, mode, standard->line);

	MUST(first > 0 && first + 3 * count < sync->count);
	for (int i = 0; i < sync->count && good; i++) {
		int sequence = i < first ? -1 : (i - first) / count;
		struct pulse pulse = sync->at[i];
		int step = i ? pulse.start - sync->at[i - 1].start : line;
		bool on_line = (pulse.start - datum) % line == 0;

		if (sequence == 0 || sequence == 2)
			good = lasts("an equalising pulse", width_of(pulse), mode,
				     standard->equalising);
		else if (sequence == 1)
			good = lasts("a broad pulse", width_of(pulse), mode, standard->broad) &&
			       lasts("a serration", sync->at[i + 1].start - pulse.end, mode,
				     standard->serration);
		else
			good = lasts("line sync", width_of(pulse), mode, standard->line_sync) &&
			       on_line;

		if (i > first && i < first + 3 * count)
			good &= 2 * step == line;
		else
			good &= 2 * step == line || (step == line && on_line);
		if (!good)
			complain("pulse %d is from %d to %d", i, pulse.start, pulse.end);
	}

	return good;
}

/* Return the whole lines between the two pictures, which must leave room for all the pulses. */
static int blank_lines(const struct interval *interval, const struct standard *standard, int line)
{
	int count = (int)(2 * standard->sequence_lines), broad = first_broad(&interval->sync);
	const struct pulse *picture = interval->picture.at, *sync = interval->sync.at;

	MUST(interval->picture.count == 4);
	MUST(picture[1].end < sync[broad - count].start);
	MUST(picture[2].start > sync[broad + 2 * count].end);

	return (picture[2].start - picture[1].end) / line;
}

static int broad_start(const struct interval *interval)
{
	return interval->sync.at[first_broad(&interval->sync)].start;
}

/*
 * In both systems the first field has the upper lines, and its broad pulses start with a line.
 * Those of the second field start in mid-line.
 */
static bool is_interlaced(const struct interval intervals[2], const struct mode *mode,
			  const struct standard *standard)
{
	const struct interval *top = &intervals[TOP], *bottom = &intervals[BOTTOM];
	int datum = top->sync.at[0].start;
	int line = top->picture.at[1].start - top->picture.at[0].start;
	int top_delay = top->picture.at[2].start - broad_start(top);
	int bottom_delay = bottom->picture.at[2].start - broad_start(bottom);

	if (!has_standard_pulses(&top->sync, datum, mode, standard) ||
	    !has_standard_pulses(&bottom->sync, datum, mode, standard) ||
	    !lasts("a field", broad_start(top) - broad_start(bottom), mode, standard->field))
		return false;
	if ((broad_start(top) - datum) % line ||
	    abs(broad_start(bottom) - datum) % line != line / 2)
		return complain("the fields start at %d and %d", broad_start(top),
				broad_start(bottom));

	return bottom_delay - top_delay == line / 2 ||
	       complain("the pictures start after %d and %d clocks", top_delay, bottom_delay);
}

/*
 * A digital raster is wider than the standard's picture, and has other rows. 480 rows leave
 * more blanking than system M has. 576 rows take one line from the 25 of system B.
 */
CARD_TEST(model, interlaced_sync_meets_the_525_and_625_line_standards)
{
	static const struct {
		const struct mode *mode;
		const struct standard *standard;
		int blank_lines[2];
	} cases[] = {
		{ &mode_480i, &system_m, { 22, 23 } }, { &mode_576i, &system_b, { 24, 25 } },
	};
	struct interval intervals[2];

	for (size_t c = 0; c < ARRAY_SIZE(sync_chips); c++) {
		take_television_card(sync_chips[c]);
		for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
			set_mode(cases[i].mode, INTERLACE | EQUALISE);
			read_intervals(sync_chips[c], intervals);
			EXPECT_TRUE(is_interlaced(intervals, cases[i].mode, cases[i].standard));
			for (int field = TOP; field <= BOTTOM; field++)
				EXPECT_EQ(cases[i].blank_lines[field],
					  blank_lines(&intervals[field], cases[i].standard,
						      cases[i].mode->h[TOTAL]));
		}
		EXPECT_EQ(0, card_stat("violations"));
	}
}

/* System B's first equalising pulse comes in the middle of line 623, which is row 575. */
CARD_TEST(model, pulse_in_the_last_row_reaches_the_connector_and_not_the_chip)
{
	struct interval intervals[2], *top = &intervals[TOP];

	for (size_t c = 0; c < ARRAY_SIZE(sync_chips); c++) {
		take_television_card(sync_chips[c]);
		set_mode(&mode_bt601, INTERLACE | EQUALISE | COMPOSITE);
		read_intervals(sync_chips[c], intervals);

		for (int f = TOP; f <= BOTTOM; f++) {
			EXPECT_TRUE(has_standard_pulses(&intervals[f].hsync, top->hsync.at[0].start,
							&mode_bt601, &system_b));
			EXPECT_EQ(intervals[f].hsync.count - (f == TOP), intervals[f].sync.count);
		}
		EXPECT_EQ(720, width_of(top->picture.at[1]));
		EXPECT_EQ(0, card_stat("violations"));
	}
}

static bool has_standard_blanking(const struct interval *interval, const struct mode *mode,
				  const struct standard *standard)
{
	const struct pulse *picture = interval->picture.at;
	int datum = interval->sync.at[0].start, line = picture[1].start - picture[0].start;

	return is_within("field blanking", blank_lines(interval, standard, line),
			 standard->blank_lines) &&
	       lasts("line blanking", picture[1].start - picture[0].end, mode,
		     standard->line_blanking) &&
	       lasts("the front porch", datum - picture[0].end, mode, standard->front_porch) &&
	       lasts("sync to picture", picture[1].start - datum, mode, standard->sync_to_picture);
}

/* The second round has each dot twice, at 27 MHz. */
CARD_TEST(model, blanking_meets_the_standards_for_their_own_picture_area)
{
	static const struct mode * const modes[] = { &mode_486i, &mode_575i };
	static const struct standard * const standards[] = { &system_m, &system_b };
	struct interval intervals[2];

	for (size_t c = 0; c < ARRAY_SIZE(sync_chips); c++) {
		take_television_card(sync_chips[c]);
		for (int i = 0; i < 4; i++) {
			const struct standard *standard = standards[i % 2];
			struct mode mode = *modes[i % 2];

			mode.hz <<= i / 2;
			set_mode(&mode, INTERLACE | EQUALISE | (i / 2 ? REPEAT : 0));
			read_intervals(sync_chips[c], intervals);
			EXPECT_TRUE(is_interlaced(intervals, &mode, standard));
			EXPECT_TRUE(has_standard_blanking(&intervals[TOP], &mode, standard));
			EXPECT_TRUE(has_standard_blanking(&intervals[BOTTOM], &mode, standard));
		}
	}
}

/* No standard has this mode. It repeats the first field of system M every 262 lines. */
CARD_TEST(model, progressive_240_lines_have_the_pulses_of_a_first_field)
{
	struct interval intervals[2], *top = &intervals[TOP];

	for (size_t c = 0; c < ARRAY_SIZE(sync_chips); c++) {
		take_television_card(sync_chips[c]);
		set_mode(&mode_240p, EQUALISE);
		read_intervals(sync_chips[c], intervals);

		EXPECT_EQ(0, intervals[BOTTOM].sync.count);
		EXPECT_TRUE(has_standard_pulses(&top->sync, top->sync.at[0].start, &mode_240p,
						&system_m));
		EXPECT_EQ(0, (broad_start(top) - top->sync.at[0].start) % 858);
		EXPECT_EQ(22, blank_lines(top, &system_m, 858));
		EXPECT_EQ(262 * 858, top->picture.at[2].start);

		/* Without interlace, the connector's VSYNC changes at dot 0. */
		ASSERT_EQ(1, top->vsync.count);
		EXPECT_EQ(244 * 858, top->vsync.at[0].start);
		EXPECT_EQ(247 * 858, top->vsync.at[0].end);
	}
}

static bool is_active(const struct train *train, int clock)
{
	for (int i = 0; i < train->count; i++)
		if (clock >= train->at[i].start && (clock < train->at[i].end || !train->at[i].end))
			return true;

	return false;
}

/* Whether @a is @b xor @c xor @inverted, at and just before each of their edges */
static bool is_xor(const struct train *a, const struct train *b, const struct train *c,
		   bool inverted)
{
	const struct train *trains[] = { a, b, c };
	int start = a->at[0].start > b->at[0].start ? a->at[0].start : b->at[0].start;

	for (int t = 0; t < 3; t++) {
		for (int i = 0; i < 4 * trains[t]->count; i++) {
			struct pulse pulse = trains[t]->at[i / 4];
			int at = (i & 2 ? pulse.end : pulse.start) - (i & 1);

			if (at >= start &&
			    is_active(a, at) != (is_active(b, at) ^ is_active(c, at) ^ inverted))
				return complain("the syncs disagree at clock %d", at);
		}
	}

	return a->count && b->count;
}

CARD_TEST(model, connector_has_separate_or_composite_sync_in_step_with_the_chip)
{
	static const struct train never;
	struct interval plain[2], high[2], other[2];

	for (size_t c = 0; c < ARRAY_SIZE(sync_chips); c++) {
		take_television_card(sync_chips[c]);
		for (int equalise = 0; equalise <= EQUALISE; equalise += EQUALISE) {
			int control = INTERLACE | equalise;

			set_mode(&mode_480i, control);
			read_intervals(sync_chips[c], plain);
			set_mode(&mode_480i, control | COMPOSITE);
			read_intervals(sync_chips[c], other);
			set_mode(&mode_480i, control | COMPOSITE | HSYNC_HIGH | VSYNC_HIGH);
			read_intervals(sync_chips[c], high);

			for (int f = TOP; f <= BOTTOM; f++) {
				const struct train *sync = &plain[f].sync, *hsync = &plain[f].hsync;
				const struct train *vsync = &plain[f].vsync;

				for (int i = 0; i < hsync->count; i++) {
					EXPECT_EQ(hsync->at[0].start + i * 858, hsync->at[i].start);
					EXPECT_EQ(63, width_of(hsync->at[i]));
				}
				ASSERT_EQ(1, vsync->count);
				EXPECT_EQ(3 * 858, width_of(vsync->at[0]));
				EXPECT_EQ(f == TOP ? 739 : 739 - 429, vsync->at[0].start % 858);
				if (equalise) {
					EXPECT_EQ(broad_start(&plain[f]), vsync->at[0].start);
				} else {
					EXPECT_TRUE(is_xor(sync, hsync, vsync, false));
				}

				EXPECT_EQ(0, memcmp(sync, &other[f].sync, sizeof(*sync)));
				EXPECT_EQ(0, memcmp(sync, &other[f].hsync, sizeof(*sync)));
				EXPECT_EQ(0, memcmp(vsync, &other[f].vsync, sizeof(*vsync)));
				EXPECT_EQ(0, memcmp(sync, &high[f].sync, sizeof(*sync)));
				EXPECT_TRUE(is_xor(&high[f].hsync, sync, &never, true));
				EXPECT_TRUE(is_xor(&high[f].vsync, vsync, &never, true));
			}
		}
	}
}

/* Return the green output at @clock, from the text of the file "vertical". */
static int green_at(const char *text, int clock)
{
	int green = 0;

	for (char *at = (char *)text; *at; at = strchr(at, '\n') + 1) {
		if (*at == 'f')
			continue;
		if (strtol(at, &at, 10) > clock)
			break;
		strtol(at, &at, 10);
		green = (int)strtol(at, &at, 10);
	}

	return green;
}

CARD_TEST(model, lines_next_to_the_blanking_show_the_right_rows)
{
	/* Pairs of a line and the row that it shows, for a picture of 16 rows and a total of 41 */
	static const struct {
		int control, lines[4][2];
	} cases[] = {
		{ INTERLACE, { { 7, 14 }, { 21, 1 }, { 28, 15 }, { 42, 2 } } },
		{ DOUBLE, { { 30, 15 }, { 31, 15 }, { 82, 0 }, { 83, 0 } } },
		{ REPEAT, { { 14, 14 }, { 15, 15 }, { 41, 0 }, { 42, 1 } } },
	};
	struct picture frame;

	take_driverless_card(&chip_am8151a, "with=all omit=overlay");
	set_mode(&tiny_mode, 0);
	frame = card_frame();

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		int clocks = 1 + !!(cases[i].control & REPEAT);
		int wrong = 0;
		char *text;

		set_mode(&tiny_mode, cases[i].control);
		text = read_file(card_path("vertical"), NULL);
		for (int n = 0; n < 4; n++) {
			int start = cases[i].lines[n][0] * 100 * clocks, row = cases[i].lines[n][1];

			for (int clock = 0; clock < 64 * clocks; clock++) {
				int code = frame.rgb[row * 64 + clock / clocks][1];
				int wanted = -714 + 643 * code / 255;

				wrong += abs(green_at(text, start + clock) - wanted) > 1;
			}
		}
		EXPECT_EQ(0, wrong);
		free(text);
	}
}

#endif /* MODELS_INTERVAL_H */

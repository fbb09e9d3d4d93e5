// SPDX-License-Identifier: GPL-2.0-only
/*
 * ArgyllCMS's .cal: the first table of a CGATS file, a row to a line
 *
 * lcms2's CGATS parser does not serve. It takes Argyll's free-form passages for
 * syntax and follows an ".INCLUDE", and in 2.14 a second NUMBER_OF_FIELDS makes it
 * run off the end of an array.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

/* Inputs are printed with six digits. */
#define SAME_INPUT	0.00001
/* Black and white on a television, out of 255 */
#define VIDEO_BLACK	16
#define VIDEO_WHITE	235

/* The input, and then the channels */
enum { INPUT, FIELDS = 1 + CHANNELS };

static const char * const field_names[FIELDS] = { "RGB_I", "RGB_R", "RGB_G", "RGB_B" };

struct cal {
	struct reader *reader;
	struct text *text;
	/* The last line that had something on it, and what is left of it */
	size_t line;
	const char *rest;
	char word[64];
	/* From the header. Columns count from 1, and 0 stands for "not given". */
	size_t columns, column_of[FIELDS], announced_rows;
	bool video_levels;
	/* How far the data has come */
	size_t rows;
	double last_row[FIELDS];
	int entry;
};

static bool next_line(struct cal *cal)
{
	while (text_next_record(cal->text)) {
		cal->line = cal->text->line_number;
		cal->rest = cal->text->line;
		if (*cal->rest != '#')
			return true;
	}

	return fail(cal->reader, "is cut off after line %zu, before END_DATA", cal->line);
}

/* Take the line's next word, which may be in quotes. One too long to keep becomes "?". */
static bool next_word(struct cal *cal)
{
	const char *at = skip_blanks(cal->rest);
	bool quoted = *at == '"';
	size_t len = quoted ? strcspn(++at, "\"") : strcspn(at, BLANKS "#");

	snprintf(cal->word, sizeof(cal->word), "%.*s", len < sizeof(cal->word) ? (int)len : 1,
		 len < sizeof(cal->word) ? at : "?");
	cal->rest = at + len + (quoted && at[len]);

	return quoted || len;
}

static bool word_is(const struct cal *cal, const char *keyword)
{
	return !strcasecmp(cal->word, keyword);
}

static bool read_format(struct cal *cal)
{
	cal->columns = 0;
	memset(cal->column_of, 0, sizeof(cal->column_of));
	do {
		while (next_word(cal)) {
			if (word_is(cal, "END_DATA_FORMAT"))
				return true;

			cal->columns++;
			for (int field = 0; field < FIELDS; field++)
				if (word_is(cal, field_names[field]))
					cal->column_of[field] = cal->columns;
		}
	} while (next_line(cal));

	return false;
}

/* Take the value of a keyword, if that bears on the ramp. */
static bool read_keyword(struct cal *cal)
{
	char *end;

	if (word_is(cal, "NUMBER_OF_SETS")) {
		cal->announced_rows = strtoul(next_word(cal) ? cal->word : "", &end, 10);
		if (!cal->announced_rows || *end || *cal->word == '-')
			return fail_at_line(cal->reader, cal->text, "gives no number of rows");
	} else if (word_is(cal, "TV_OUTPUT_ENCODING")) {
		cal->video_levels = next_word(cal) && word_is(cal, "YES");
		if (!cal->video_levels && !word_is(cal, "NO"))
			return fail_at_line(cal->reader, cal->text, "says neither YES nor NO");
	} else if (word_is(cal, "DEVICE_CLASS") && !(next_word(cal) && word_is(cal, "DISPLAY"))) {
		return fail(cal->reader, "line %zu: DEVICE_CLASS is \"%.20s\", so it is %s",
			    cal->line, cal->word, "not for a display");
	}

	return !word_is(cal, "BEGIN_DATA_FORMAT") || read_format(cal);
}

static bool read_header(struct cal *cal)
{
	do {
		if (!next_line(cal) || (next_word(cal) && !read_keyword(cal)))
			return false;
	} while (!word_is(cal, "BEGIN_DATA"));

	for (int field = 0; field < FIELDS; field++)
		if (!cal->column_of[field])
			return fail(cal->reader, "has no field %s, so it is not for a display",
				    field_names[field]);

	return true;
}

static bool read_value(struct cal *cal, int field, double *value)
{
	char *end;

	*value = strtod(cal->word, &end);

	return (end != cal->word && !*end && *value >= 0 && *value <= 1 + SAME_INPUT) ||
	       fail(cal->reader, "line %zu: %s is \"%.20s\", not a number from 0 to 1", cal->line,
		    field_names[field], cal->word);
}

static bool read_row(struct cal *cal, double *row)
{
	struct text here = *cal->text;
	size_t column;

	for (column = 1; column <= cal->columns; column++) {
		/* If nothing follows, the file is cut off. */
		if (!next_word(cal))
			return next_line(cal) &&
			       fail_at_line(cal->reader, &here, "has too few values");

		for (int field = 0; field < FIELDS; field++)
			if (cal->column_of[field] == column && !read_value(cal, field, &row[field]))
				return false;
	}

	if (next_word(cal))
		return fail_at_line(cal->reader, &here, "has too many values");
	if (cal->rows ? row[INPUT] <= cal->last_row[INPUT] : row[INPUT] > SAME_INPUT)
		return fail(cal->reader, "line %zu: RGB_I must rise from 0 to 1", cal->line);

	return true;
}

static double encode(const struct cal *cal, double level)
{
	return cal->video_levels ? (VIDEO_BLACK + (VIDEO_WHITE - VIDEO_BLACK) * level) / UINT8_MAX :
				   level;
}

/* Fill the entries up to this row, along a straight line from the last one. */
static void add_row(struct cal *cal, const double *high)
{
	double *low = cal->last_row;

	for (; cal->entry < TABLE_SIZE; cal->entry++) {
		double below = high[INPUT] - (double)cal->entry / LAST_ENTRY;
		double back = below > SAME_INPUT ? below / (high[INPUT] - low[INPUT]) : 0;

		if (below < -SAME_INPUT)
			break;

		for (int field = 1; field < FIELDS; field++)
			set_level(cal->reader, cal->entry, field - 1,
				  encode(cal, high[field] - back * (high[field] - low[field])));
	}

	memcpy(low, high, sizeof(cal->last_row));
	cal->rows++;
}

bool read_cal(struct reader *reader, struct text *text)
{
	struct cal cal = { .reader = reader, .text = text, .line = text->line_number };
	double row[FIELDS] = { 0 };
	size_t last;

	if (!read_header(&cal))
		return false;

	for (last = cal.line; next_line(&cal); last = cal.line) {
		if (starts_with_word(cal.rest, "END_DATA"))
			break;
		if (!read_row(&cal, row))
			return false;
		add_row(&cal, row);
	}

	if (*reader->error)
		return false;
	if (cal.announced_rows && cal.rows != cal.announced_rows)
		return fail(reader, "line %zu: the table has %zu rows, but NUMBER_OF_SETS is %zu",
			    cal.line, cal.rows, cal.announced_rows);

	return cal.entry == TABLE_SIZE || fail(reader, "line %zu: RGB_I ends short of 1", last);
}

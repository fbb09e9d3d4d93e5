// SPDX-License-Identifier: GPL-2.0-only
/*
 * Calibrations, through lcms2: an ICC profile's vcgt tag, and ArgyllCMS's .cal
 */

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <lcms2.h>

#include "reader.h"

#define LAST_ENTRY	(TABLE_SIZE - 1)
/* Inputs are printed with six digits. */
#define SAME_INPUT	0.00001

/* The input, and then the channels */
enum { INPUT, FIELDS = 1 + CHANNELS };

static void keep_first_error(cmsContext context, cmsUInt32Number code, const char *message)
{
	struct reader *reader = cmsGetContextUserData(context);
	const char *line = strstr(message, "Line ");

	(void)code;
	if (*reader->error)
		return;

	if (line)
		message = line + strlen("Line ");
	fail(reader, "%s%.*s", line ? "line " : "", (int)strcspn(message, "\n"), message);
	if (line && strchr(reader->error, ','))
		*strchr(reader->error, ',') = ':';
}

static cmsContext start_lcms(struct reader *reader)
{
	cmsContext context = cmsCreateContext(NULL, reader);

	if (context)
		cmsSetLogErrorHandlerTHR(context, keep_first_error);
	else
		fail(reader, "out of memory");

	reader->table.is_ramp = true;
	reader->table.count = TABLE_SIZE;

	return context;
}

static bool fail_with_cause(struct reader *reader, const char *fault)
{
	char cause[sizeof(reader->error)];

	memcpy(cause, reader->error, sizeof(cause));

	return fail(reader, *cause ? "%s: %s" : "%s", fault, cause);
}

static uint16_t to_16_bits(double level)
{
	return (uint16_t)lround(UINT16_MAX * fmin(fmax(level, 0), 1));
}

static bool read_vcgt(struct reader *reader, cmsHPROFILE profile)
{
	cmsToneCurve **curves;
	int i, c;

	if (!cmsIsTag(profile, cmsSigVcgtTag))
		return fail(reader, "is a profile without a calibration (no vcgt tag); %s",
			    "make one with dispcal, or use \"reset\" for a straight ramp");

	curves = cmsReadTag(profile, cmsSigVcgtTag);
	if (!curves)
		return fail_with_cause(reader, "has a damaged vcgt tag");

	for (i = 0; i < TABLE_SIZE; i++)
		for (c = 0; c < CHANNELS; c++)
			reader->table.rgb[i][c] =
				to_16_bits(cmsEvalToneCurveFloat(curves[c], (float)i / LAST_ENTRY));

	return true;
}

bool read_icc(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t whole = (size_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
	cmsHPROFILE profile;
	cmsContext context;
	bool read;

	/* lcms2 would just leave out the tags beyond the end. */
	if (size < whole)
		return fail(reader, "is a profile cut off at byte %zu of %zu", size, whole);

	context = start_lcms(reader);
	if (!context)
		return false;

	profile = cmsOpenProfileFromMemTHR(context, bytes, size);
	read = profile ? read_vcgt(reader, profile) :
			 fail_with_cause(reader, "is a damaged profile");
	if (profile)
		cmsCloseProfile(profile);
	cmsDeleteContext(context);

	return read;
}

/* The first table of a .cal file, made fit for lcms2 */
struct cal {
	char *text;
	size_t len;
	/* The number of each line of data */
	size_t *lines;
	size_t num_lines;
};

/*
 * lcms2 is given the two blocks alone, and the counts that go with them. It takes
 * Argyll's free-form passages for syntax, and would follow a ".INCLUDE".
 */
static bool cal_extract(struct reader *reader, struct text *text, FILE *out, struct cal *cal)
{
	enum { HEADER, FORMAT, DATA } part = HEADER;
	size_t written = 1, last = text->line_number;
	char *at;

	fputs("CAL", out);
	for (; text_next_record(text); last = text->line_number) {
		for (at = text->line; *at; at++)
			*at = (char)toupper((unsigned char)*at);

		if (!strncmp(text->line, "BEGIN_DATA", 10))
			part = text->line[10] == '_' ? FORMAT : DATA;
		else if (*text->line == '#' ||
			 (part == HEADER && strncmp(text->line, "NUMBER_OF", 9) != 0))
			continue;
		else if (part == DATA && strcmp(text->line, "END_DATA") != 0)
			cal->lines[cal->num_lines++] = text->line_number;

		if (strstr(text->line, ".INCLUDE"))
			return fail_at_line(reader, text, "names another file");

		for (; written < text->line_number; written++)
			fputc('\n', out);
		fputs(text->line, out);

		if (strstr(text->line, "END_DATA") && part == DATA)
			return true;
		if (strstr(text->line, "END_DATA"))
			part = HEADER;
	}

	return fail(reader, "is cut off after line %zu, before END_DATA", last);
}

static bool cal_read_row(struct reader *reader, cmsHANDLE sheet, const struct cal *cal, size_t row,
			 double *values)
{
	static const char * const names[FIELDS] = { "RGB_I", "RGB_R", "RGB_G", "RGB_B" };
	size_t line = cal->lines[row < cal->num_lines ? row : 0];
	double previous = values[INPUT];
	int field, column;

	for (field = 0; field < FIELDS; field++) {
		const char *cell;
		char *end;

		column = cmsIT8FindDataFormat(sheet, names[field]);
		if (column < 0)
			return fail(reader, "has no field %s, so it is not for a display",
				    names[field]);

		cell = cmsIT8GetDataRowCol(sheet, (int)row, column) ?: "";
		values[field] = strtod(cell, &end);
		if (end == cell || *end || !(values[field] >= 0 && values[field] <= 1 + SAME_INPUT))
			return fail(reader, "line %zu: %s is \"%.20s\", not a number from 0 to 1",
				    line, names[field], cell);
	}

	if (row ? values[INPUT] <= previous : values[INPUT] > SAME_INPUT)
		return fail(reader, "line %zu: RGB_I must rise from 0 to 1", line);

	return true;
}

/* Any number of rows, with straight lines between them */
static bool cal_resample(struct reader *reader, cmsHANDLE sheet, const struct cal *cal)
{
	size_t row, rows = (size_t)fmax(cmsIT8GetPropertyDbl(sheet, "NUMBER_OF_SETS"), 0);
	double low[FIELDS], high[FIELDS] = { 0 };
	int c, i = 0;

	for (row = 0; row < rows; row++) {
		memcpy(low, high, sizeof(low));
		if (!cal_read_row(reader, sheet, cal, row, high))
			return false;

		for (; i < TABLE_SIZE && (double)i / LAST_ENTRY <= high[INPUT] + SAME_INPUT; i++) {
			double below = high[INPUT] - (double)i / LAST_ENTRY;
			double back = below > SAME_INPUT ? below / (high[INPUT] - low[INPUT]) : 0;

			for (c = 1; c < FIELDS; c++)
				reader->table.rgb[i][c - 1] =
					to_16_bits(high[c] - back * (high[c] - low[c]));
		}
	}

	return i == TABLE_SIZE ||
	       fail(reader, "line %zu: RGB_I ends short of 1", cal->lines[cal->num_lines - 1]);
}

static bool cal_parse(struct reader *reader, const struct cal *cal)
{
	cmsContext context = start_lcms(reader);
	cmsHANDLE sheet;
	bool read;

	if (!context)
		return false;

	sheet = cmsIT8LoadFromMem(context, cal->text, cal->len);
	if (sheet && cal->num_lines)
		read = cal_resample(reader, sheet, cal);
	else
		read = !*reader->error && fail(reader, "is a .cal file without a table");
	if (sheet)
		cmsIT8Free(sheet);
	cmsDeleteContext(context);

	return read;
}

bool read_cal(struct reader *reader, struct text *text)
{
	/* A line of data has a character and a newline at the least. */
	struct cal cal = { .lines = calloc(strlen(text->next) / 2 + 1, sizeof(*cal.lines)) };
	FILE *out = open_memstream(&cal.text, &cal.len);
	bool read = out && cal.lines && cal_extract(reader, text, out, &cal);

	if (!out || fclose(out) || !cal.lines) {
		fail(reader, "out of memory");
		read = false;
	}
	read = read && cal_parse(reader, &cal);
	free(cal.text);
	free(cal.lines);

	return read;
}

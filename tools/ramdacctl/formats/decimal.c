// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rows of decimal numbers, and the formats that arrange them in a fixed way: GIMP, JASC,
 * setvtrgb and the kernel's parameters
 */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

/* A semicolon begins a comment, unless it stands between numbers as a comma would. */
static const char *skip_separator(const char *end, size_t count, bool *semicolons)
{
	const char *at = skip_blanks(end);

	*semicolons |= *at == ';' && count == 1;
	if (*at == ',' || (*at == ';' && (*semicolons || at == end))) {
		const char *next = skip_blanks(at + 1);

		if (*at == ',' || isdigit((unsigned char)*next))
			return next;
	}

	return at;
}

/* Go on to the next record, and read its numbers. Here '#' never begins a colour. */
bool next_row(struct text *text, struct row *row)
{
	bool semicolons = false;
	const char *at;
	char *end;

	do {
		if (!text_next_record(text))
			return false;
		at = text->line;
	} while (*at == '#');

	row->count = 0;
	row->has_comma = false;
	while (isdigit((unsigned char)*at) && row->count < ARRAY_SIZE(row->numbers)) {
		unsigned long number = strtoul(at, &end, 10);

		if (!strchr(BLANKS ",#", *end) && !is_comment(end))
			break;

		row->numbers[row->count++] = number;
		row->has_comma |= end[strspn(end, BLANKS)] == ',';
		at = skip_separator(end, row->count, &semicolons);
	}

	row->has_name = *at && *at != '#' && !is_comment(at);
	return true;
}

static bool has_bytes(const struct row *row, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (i == row->count || row->numbers[i] > UINT8_MAX)
			return false;

	return true;
}

/* In GIMP's and JASC's files, whatever follows the three numbers is a name or alpha. */
static bool add_row(struct reader *reader, const struct text *text, const struct row *row)
{
	if (!has_bytes(row, CHANNELS))
		return fail_at_line(reader, text, NOT_A_COLOR);

	add_color(reader, row->numbers[0], row->numbers[1], row->numbers[2]);
	return true;
}

static bool is_gimp_header(const char *line)
{
	return !strncasecmp(line, "Name:", 5) || !strncasecmp(line, "Columns:", 8) ||
	       !strncasecmp(line, "Channels:", 9);
}

bool read_gimp(struct reader *reader, struct text *text)
{
	struct row row;

	while (next_row(text, &row))
		if ((reader->table.count || !is_gimp_header(text->line)) &&
		    !add_row(reader, text, &row))
			return false;

	return true;
}

bool read_jasc(struct reader *reader, struct text *text)
{
	size_t count, last = text->line_number;
	struct row row;

	for (int i = 0; i < 2; i++, last = text->line_number) {
		if (!next_row(text, &row))
			return fail(reader, "is cut off after line %zu, before its colours", last);
		if (row.count != 1 || row.has_name)
			return fail_at_line(reader, text, i ? "is not a number of colours" :
							      "is not a JASC palette's version");
	}

	for (count = row.numbers[0]; next_row(text, &row); last = text->line_number) {
		if (reader->table.count == count)
			return fail_at_line(reader, text, "is more than the header announces");
		if (!add_row(reader, text, &row))
			return false;
	}

	return reader->table.count == count ||
	       fail(reader, "is cut off after line %zu: it has %zu of its %zu colours", last,
		    reader->table.count, count);
}

/* A line each of reds, greens and blues. This starts anywhere. */
bool read_setvtrgb(struct reader *reader, struct text *text)
{
	struct row row = { 0 };

	text_rewind(text);
	for (int channel = 0; channel < CHANNELS; channel++) {
		size_t last = text->line_number;

		if (!next_row(text, &row))
			return fail(reader, "is cut off after line %zu of setvtrgb's three", last);
		if (row.count > CONSOLE_COLORS || row.has_name || !has_bytes(&row, CONSOLE_COLORS))
			return fail_at_line(reader, text,
					    "is not setvtrgb's 16 numbers from 0 to 255");
		for (int i = 0; i < CONSOLE_COLORS; i++)
			reader->table.rgb[i][channel] = row.numbers[i] * EXPAND;
	}

	reader->table.count = CONSOLE_COLORS;

	return !next_row(text, &row) || fail_at_line(reader, text, "follows setvtrgb's 3 lines");
}

/* The kernel takes these numbers as C does, with "0x" for hex and "0" for octal. */
static bool read_vt_parameter(struct reader *reader, const struct text *text, char *at,
			      int channel, size_t *count)
{
	size_t i = 0;

	do {
		bool is_number = isdigit((unsigned char)*++at);
		unsigned long value = strtoul(at, &at, 0);

		if (!is_number || value > UINT8_MAX || i == CONSOLE_COLORS || isalnum(*at))
			return fail_at_line(reader, text, "is not up to 16 numbers from 0 to 255");
		if (i < *count && reader->table.rgb[i][channel] != value * EXPAND)
			return fail_at_line(reader, text, "repeats a list, as with several themes");
		reader->table.rgb[i++][channel] = value * EXPAND;
	} while (*at == ',');

	*count = i;
	return true;
}

bool read_vt_parameters(struct reader *reader, struct text *text)
{
	static const char * const names[] = { "default_red=", "default_grn=", "default_blu=" };
	size_t counts[CHANNELS] = { 0 };

	for (text_rewind(text); text_next_record(text);) {
		for (int c = 0; c < CHANNELS; c++) {
			char *at = strcasestr(text->line, names[c]);

			reader->is_theme |= !!at;
			if (at && !read_vt_parameter(reader, text, strchr(at, '='), c, &counts[c]))
				return false;
		}
	}

	reader->table.count = counts[0];

	return (counts[0] == counts[1] && counts[0] == counts[2]) ||
	       fail(reader, "has %zu values of vt.default_red, %zu of _grn and %zu of _blu",
		    counts[0], counts[1], counts[2]);
}

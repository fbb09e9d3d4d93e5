// SPDX-License-Identifier: GPL-2.0-only
/*
 * The formats that have decimal numbers in a fixed arrangement: GIMP, JASC and setvtrgb
 */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

/* Take a number up to @most, and the blanks after it. */
static bool take_number(const char **at, unsigned long most, unsigned int *number)
{
	unsigned long value;
	char *end;

	if (!strspn(*at, DIGITS))
		return false;

	value = strtoul(*at, &end, 10);
	if (value > most || !(strchr(BLANKS ",#", *end) || is_comment(end)))
		return false;

	*number = value;
	*at = end + strspn(end, BLANKS);
	return true;
}

/* In GIMP's and JASC's files, whatever follows the three numbers is a name or alpha. */
static bool read_color(struct reader *reader, const struct text *text)
{
	const char *at = text->line;
	unsigned int c, rgb[CHANNELS];

	for (c = 0; c < CHANNELS; c++)
		if (!take_number(&at, UINT8_MAX, &rgb[c]))
			return fail_at_line(reader, text, NOT_A_COLOR);

	add_color(reader, rgb[0], rgb[1], rgb[2]);
	return true;
}

static bool is_gimp_header(const char *line)
{
	return !strncasecmp(line, "Name:", 5) || !strncasecmp(line, "Columns:", 8) ||
	       !strncasecmp(line, "Channels:", 9);
}

bool read_gimp(struct reader *reader, struct text *text)
{
	while (text_next_decimal(text))
		if ((reader->table.count || !is_gimp_header(text->line)) &&
		    !read_color(reader, text))
			return false;

	return true;
}

static bool read_jasc_header(struct reader *reader, struct text *text, const char *what,
			     unsigned int *number)
{
	size_t last = text->line_number;
	const char *at;

	if (!text_next_decimal(text))
		return fail(reader, "is cut off after line %zu, before its %s", last, what);

	at = text->line;
	if (!take_number(&at, INT32_MAX, number) || (*at && *at != '#' && !is_comment(at)))
		return fail(reader, "line %zu: \"%.40s\" is not a JASC palette's %s",
			    text->line_number, text->line, what);

	return true;
}

bool read_jasc(struct reader *reader, struct text *text)
{
	unsigned int version, count = 0;
	size_t last;

	if (!read_jasc_header(reader, text, "version", &version) ||
	    !read_jasc_header(reader, text, "number of colours", &count))
		return false;

	for (last = text->line_number; text_next_decimal(text); last = text->line_number) {
		if (reader->table.count == count)
			return fail_at_line(reader, text, "is more than the header announces");
		if (!read_color(reader, text))
			return false;
	}

	return reader->table.count == count ||
	       fail(reader, "is cut off after line %zu: it has %zu of its %u colours", last,
		    reader->table.count, count);
}

static bool read_setvtrgb_line(struct reader *reader, const struct text *text, int channel)
{
	const char *at = text->line;
	unsigned int i, value;

	for (i = 0; i < CONSOLE_COLORS && take_number(&at, UINT8_MAX, &value); i++) {
		reader->table.rgb[i][channel] = value * EXPAND;
		if (*at == ',')
			at += 1 + strspn(at + 1, BLANKS);
	}

	return (i == CONSOLE_COLORS && (!*at || *at == '#' || is_comment(at))) ||
	       fail_at_line(reader, text, "is not setvtrgb's 16 numbers from 0 to 255");
}

/* A line each of reds, greens and blues */
bool read_setvtrgb(struct reader *reader, struct text *text)
{
	int channel;

	for (channel = 0; channel < CHANNELS; channel++) {
		size_t last = text->line_number;

		if (channel && !text_next_decimal(text))
			return fail(reader, "is cut off after line %zu of setvtrgb's three", last);
		if (!read_setvtrgb_line(reader, text, channel))
			return false;
	}

	reader->table.count = CONSOLE_COLORS;

	return !text_next_decimal(text) ||
	       fail_at_line(reader, text, "follows setvtrgb's three lines");
}

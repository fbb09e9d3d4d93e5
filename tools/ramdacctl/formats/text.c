// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text as people save it
 *
 * All that matters in these formats is ASCII. So a code page need not be known,
 * and any other character just becomes a question mark.
 */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define BYTE_ORDER_MARK		0xfeff
#define NO_BREAK_SPACE		0xa0
#define DOS_END_OF_FILE		0x1a

struct encoding {
	size_t width;
	bool big_endian;
};

static uint32_t unit_at(const uint8_t *bytes, struct encoding encoding)
{
	uint32_t unit = 0;
	size_t i;

	for (i = 0; i < encoding.width; i++)
		unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.width - 1 - i];

	return unit;
}

/* UTF-16 and UTF-32 show by their mark, or else by the zeros round the first character. */
static struct encoding find_encoding(const uint8_t *bytes, size_t size)
{
	static const struct encoding wide[] = {
		{ 4, false }, { 4, true }, { 2, false }, { 2, true },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(wide); i++) {
		uint32_t first = size >= wide[i].width ? unit_at(bytes, wide[i]) : 0;

		if (first == BYTE_ORDER_MARK || (first && first < 0x7f))
			return wide[i];
	}

	return (struct encoding) { 1, false };
}

static bool starts_with(const uint8_t *bytes, size_t size, const char *start)
{
	return size >= strlen(start) && !memcmp(bytes, start, strlen(start));
}

static bool is_control(uint32_t unit)
{
	return unit < ' ' && !isspace(unit);
}

/* Returns false if there is no memory. The caller frees text->all. */
bool text_decode(struct text *text, const uint8_t *bytes, size_t size)
{
	struct encoding encoding = find_encoding(bytes, size);
	uint32_t unit, previous = 0;
	char *out = malloc(2 * (size + 2));
	size_t at;

	*text = (struct text) { .all = out };
	if (!out)
		return false;

	for (at = 0; at + encoding.width <= size; at += encoding.width, previous = unit) {
		unit = unit_at(bytes + at, encoding);
		if (encoding.width == 1 &&
		    starts_with(bytes + at, size - at, UTF8_BYTE_ORDER_MARK)) {
			unit = BYTE_ORDER_MARK;
			at += 2;
		} else if (encoding.width == 1 &&
			   starts_with(bytes + at, size - at, UTF8_NO_BREAK_SPACE)) {
			unit = NO_BREAK_SPACE;
			at++;
		}

		text->has_nul |= !unit;
		text->has_control |= is_control(unit);
		text->foreign += unit >= 0x7f && unit != BYTE_ORDER_MARK;
		text->length++;
		text->has_newline |= unit == '\r' || unit == '\n';
		if (unit == '\r' || (unit == '\n' && previous != '\r'))
			*out++ = '\n';
		else if (unit == NO_BREAK_SPACE || unit == BYTE_ORDER_MARK ||
			 unit == DOS_END_OF_FILE)
			*out++ = ' ';
		else if (unit != '\n')
			*out++ = (char)(unit && unit < 0x7f ? unit : '?');
	}

	/* Half a character */
	if (at < size)
		*out++ = '?';
	*out++ = '\n';
	*out++ = 0;
	text->lines = out;
	text_rewind(text);

	return true;
}

void text_rewind(struct text *text)
{
	text->next = memcpy(text->lines, text->all, text->lines - text->all);
	text->line_number = 0;
}

bool text_next_line(struct text *text)
{
	char *end = strchr(text->next, '\n');

	if (!end)
		return false;

	text->line = text->next + strspn(text->next, " \t\f\v");
	text->next = end + 1;
	text->line_number++;
	while (end > text->line && isspace((unsigned char)end[-1]))
		end--;
	*end = 0;

	return true;
}

/*
 * '#' also begins a colour. A word that is nearly one counts as one, since a
 * mistyped colour that passed for a comment would move all the colours after it.
 */
bool is_comment(const char *text)
{
	size_t len = 0, hex = 0;

	if (*text != '#')
		return *text == ';' || !strncmp(text, "//", 2);

	for (text++; isalnum((unsigned char)text[len]); len++)
		hex += !!isxdigit((unsigned char)text[len]);

	/* One wrong character */
	if (len == 6 && hex == 5)
		return false;

	/* The wrong length, unless it is the first word of a sentence */
	return !len || hex < len || (len < 5 && text[len] == ' ');
}

/* #N/A, #DIV/0! and the like, which a spreadsheet writes in place of a value */
bool is_spreadsheet_error(const char *line)
{
	size_t len = strcspn(line, BLANKS ",;");

	return *line == '#' && isupper((unsigned char)line[1]) &&
	       (strchr("!?", line[len - 1]) || (len == 4 && !strncmp(line, "#N/A", len)));
}

/* Go on to the next line that is neither empty nor a comment. */
bool text_next_record(struct text *text)
{
	while (text_next_line(text))
		if (*text->line && !is_comment(text->line))
			return true;

	return false;
}

/* The same in a format of decimal numbers, where '#' never begins a colour */
bool text_next_decimal(struct text *text)
{
	while (text_next_record(text))
		if (*text->line != '#')
			return true;

	return false;
}

bool starts_with_word(const char *line, const char *word)
{
	size_t len = strlen(word);

	return !strncasecmp(line, word, len) && (!line[len] || isblank((unsigned char)line[len]));
}

/* Pass over the '#' or "0x" before hex digits. */
const char *skip_prefix(const char *word)
{
	return word + (*word == '#' ? 1 : !strncasecmp(word, "0x", 2) ? 2 : 0);
}

/* The first @count characters, up to eight, are hex digits. */
unsigned int hex_value(const char *digits, size_t count)
{
	char number[9] = "";

	memcpy(number, digits, count);

	return strtoul(number, NULL, 16);
}

/* RGB stands for RRGGBB. */
unsigned int short_color(const char *digits)
{
	unsigned int rgb = hex_value(digits, SHORT_DIGITS);

	return ((rgb & 0xf00) << 8 | (rgb & 0xf0) << 4 | (rgb & 0xf)) * 0x11;
}

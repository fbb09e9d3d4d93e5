// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lists of RRGGBB, with or without '#' or "0x", and Paint.NET's lists of AARRGGBB
 */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define RGB_DIGITS	6
#define ARGB_DIGITS	8

static const char *skip_prefix(const char *word)
{
	return word + (*word == '#' ? 1 : !strncasecmp(word, "0x", 2) ? 2 : 0);
}

/* The number of digits, if the word has nothing else */
static size_t count_digits(const char *word)
{
	const char *digits = skip_prefix(word);
	size_t count = strspn(digits, HEX_DIGITS);

	return strchr(" \t,;", digits[count]) || is_comment(digits + count) ? count : 0;
}

bool is_hex_list(const char *line)
{
	return skip_prefix(line) != line || count_digits(line) == RGB_DIGITS ||
	       count_digits(line) == ARGB_DIGITS;
}

/* Every colour is as long as the first, so that one cut short is noticed. */
bool read_hex_list(struct reader *reader, struct text *text)
{
	/* After '#', alpha comes first for some programs and last for others. */
	bool has_alpha = *text->line != '#' && count_digits(text->line) == ARGB_DIGITS;
	size_t digits = has_alpha ? ARGB_DIGITS : RGB_DIGITS;

	do {
		const char *word = text->line;

		if (count_digits(word) != digits)
			return fail_at_line(reader, text,
					    has_alpha ? "is not a colour as AARRGGBB" :
							"is not a colour as #RRGGBB");

		/* More colours can follow, and then a name. */
		while (count_digits(word) == digits) {
			char *end;
			unsigned long color = strtoul(skip_prefix(word), &end, 16);

			add_color(reader, color >> 16 & 0xff, color >> 8 & 0xff, color & 0xff);
			word = end + strspn(end, " \t,");
		}
		if (*word == '#' && !is_comment(word))
			return fail_at_line(reader, text, "has a colour that is not #RRGGBB");
	} while (text_next_record(text));

	return true;
}

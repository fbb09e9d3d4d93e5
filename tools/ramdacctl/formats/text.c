// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text as people save it
 *
 * All that matters in these formats is ASCII. So a code page need not be known,
 * and any other character just becomes a question mark.
 */

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define DOS_END_OF_FILE		0x1a

/* Convert @bytes to UTF-8 in @out if they have the mark of UTF-16 or UTF-32, or else copy them. */
static size_t narrow(char *out, const uint8_t *bytes, size_t size)
{
	size_t mark = big_endian(bytes, size < 4 ? 0 : 4), left = size, room = 2 * size;
	const char *encoding = mark == 0xfeff || mark == 0xfffe0000 ? "UTF-32" :
			       mark >> 16 == 0xfeff || mark >> 16 == 0xfffe ? "UTF-16" : "UTF-8";
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *from = (char *)bytes, *to = out;

	if ((intptr_t)converter != -1) {
		iconv(converter, &from, &left, &to, &room);
		iconv_close(converter);
	}
	if (left)
		to = mempcpy(out, bytes, size);

	*to = 0;
	return to - out;
}

/* Returns false if there is no memory. The caller frees text->all. */
bool text_decode(struct text *text, const uint8_t *bytes, size_t size)
{
	char *end, *out = malloc(4 * (size + 1));

	*text = (struct text) { .all = out };
	if (!out)
		return false;

	end = out + narrow(out, bytes, size);
	for (const char *at = out; at < end; at++, text->length++) {
		size_t blank = !strncmp(at, UTF8_BYTE_ORDER_MARK, 3) ? 3 :
			       !strncmp(at, UTF8_NO_BREAK_SPACE, 2) ? 2 :
			       *at == UTF8_NO_BREAK_SPACE[1] || *at == DOS_END_OF_FILE;
		uint8_t byte = *at;

		text->has_nul |= !byte;
		text->has_control |= byte < ' ' && !isspace(byte);
		text->has_newline |= byte == '\r' || byte == '\n';
		text->foreign += byte > '~' && !blank;
		at += blank ? blank - 1 : byte == '\r' && at[1] == '\n';
		byte = byte == '\r' ? '\n' : byte && byte <= '~' ? byte : '?';
		*out++ = (char)(blank ? ' ' : byte);
	}

	text->lines = stpcpy(out, "\n") + 1;
	text_rewind(text);

	return true;
}

const char *skip_blanks(const char *text)
{
	return text + strspn(text, BLANKS);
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

	text->line = text->next + strspn(text->next, INDENTATION);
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

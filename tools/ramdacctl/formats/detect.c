// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling the formats apart
 */

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define ICC_SIGNATURE_AT	36

bool fail(struct reader *reader, const char *format, ...)
{
	va_list args;
	char *at;

	va_start(args, format);
	vsnprintf(reader->error, sizeof(reader->error), format, args);
	va_end(args);

	/* The message can quote the file. */
	for (at = reader->error; *at; at++)
		if (*at < ' ' || *at > '~')
			*at = *at == '\t' ? ' ' : '?';

	return false;
}

bool fail_at_line(struct reader *reader, const struct text *text, const char *fault)
{
	return fail(reader, "line %zu: \"%.40s%s\" %s", text->line_number, text->line,
		    strlen(text->line) > 40 ? "..." : "", fault);
}

void add_color(struct reader *reader, unsigned int red, unsigned int green, unsigned int blue)
{
	struct table *table = &reader->table;

	if (table->count < TABLE_SIZE) {
		table->rgb[table->count][0] = red * EXPAND;
		table->rgb[table->count][1] = green * EXPAND;
		table->rgb[table->count][2] = blue * EXPAND;
	}
	table->count++;
}

/* The table is a ramp, whose levels go from 0 to 1. */
void set_level(struct reader *reader, int entry, int channel, double level)
{
	reader->table.is_ramp = true;
	reader->table.count = TABLE_SIZE;
	reader->table.rgb[entry][channel] = (uint16_t)lround(UINT16_MAX * fmin(fmax(level, 0), 1));
}

bool starts_with_word(const char *line, const char *word)
{
	size_t len = strlen(word);

	return !strncasecmp(line, word, len) && (!line[len] || isblank((unsigned char)line[len]));
}

static text_reader *choose_text_reader(const char *line)
{
	size_t digits = strspn(line, DIGITS);
	const char *rest = line + digits + strspn(line + digits, " \t");

	if (starts_with_word(line, "GIMP Palette"))
		return read_gimp;
	if (starts_with_word(line, "JASC-PAL"))
		return read_jasc;
	if (starts_with_word(line, "CAL"))
		return read_cal;
	if (is_hex_list(line))
		return read_hex_list;
	if (digits && *rest == ',')
		return read_setvtrgb;

	return digits && isdigit((unsigned char)*rest) ? read_triples : NULL;
}

/* A list of 96 colours can have just the size of a raw palette, which has no signature. */
static bool read_unsigned(struct reader *reader, struct text *text, const uint8_t *bytes,
			  size_t size)
{
	bool has_record = text_next_record(text);
	text_reader *read = has_record && !text->has_nul ? choose_text_reader(text->line) : NULL;

	if (read)
		return read(reader, text);
	if (is_raw_size(size) && (text->has_unprintable || !text->has_newline))
		return read_raw(reader, bytes, size);
	if (text->has_nul)
		return fail(reader, "%zu bytes in no known format; a raw palette has 768 or 772",
			    size);
	if (has_record)
		return fail_at_line(reader, text, "starts no known format; see ramdacctl(1)");

	return true;
}

bool read_table(struct reader *reader, const uint8_t *bytes, size_t size)
{
	struct text text;
	bool read;

	if (size >= ICC_SIGNATURE_AT + 4 && !memcmp(bytes + ICC_SIGNATURE_AT, "acsp", 4) &&
	    memchr(bytes, 0, ICC_SIGNATURE_AT))
		return read_icc(reader, bytes, size);

	if (size >= 4 && !memcmp(bytes, "RIFF", 4)) {
		read = read_riff(reader, bytes, size);
	} else {
		if (!text_decode(&text, bytes, size))
			return fail(reader, "out of memory");
		read = read_unsigned(reader, &text, bytes, size);
		free(text.all);
	}

	return read && (reader->table.count || fail(reader, "has no colours in it"));
}

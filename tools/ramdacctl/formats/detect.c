// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling the formats apart
 */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define ICC_SIGNATURE_AT	36
/* A file in which more than 1/8 of the characters are not ASCII may be binary. */
#define FOREIGN_SHARE		8

static text_reader *choose_text_reader(const char *line)
{
	if (starts_with_word(line, "GIMP Palette"))
		return read_gimp;
	if (starts_with_word(line, "JASC-PAL"))
		return read_jasc;
	if (starts_with_word(line, "CAL"))
		return read_cal;
	if (is_hex_list(line))
		return read_hex_list;

	return is_decimal_list(line) ? read_decimal_list : NULL;
}

/* A raw palette has no signature, and a text can have just its size. */
static bool may_be_raw(const struct reader *reader, const struct text *text, size_t size)
{
	return is_raw_size(size) && (reader->raw_bits || text->has_control || !text->has_newline ||
				     text->foreign > text->length / FOREIGN_SHARE);
}

/* A theme can begin with a comment that is like a colour, such as "#2024" or "#base16". */
static bool is_commented_theme(const struct reader *reader, struct text *text)
{
	struct reader trial = *reader;

	return read_theme(&trial, text) && trial.table.count >= CONSOLE_COLORS / 2;
}

static bool read_text_or_raw(struct reader *reader, struct text *text, const uint8_t *bytes,
			     size_t size)
{
	if (!text->has_nul) {
		text_reader *read = text_next_record(text) ? choose_text_reader(text->line) : NULL;
		const char *foreign;
		bool read_well;

		if (read && !(*text->line == '#' && is_commented_theme(reader, text)))
			return read(reader, text);

		foreign = foreign_text(text);
		if (foreign)
			return fail(reader, "%s", foreign);

		read_well = read_theme(reader, text);
		if (!reader->is_theme)
			read_well = read_vt_parameters(reader, text);
		if (reader->is_theme)
			return read_well;
	}

	if (may_be_raw(reader, text, size)) {
		if (!text->has_control && !text->foreign && !reader->raw_bits)
			notice(reader, "read as a raw palette, although it is all text");
		return read_raw(reader, bytes, size);
	}
	if (text->has_nul)
		return fail(reader, "%zu bytes in no known format; a raw palette has 768, and %s",
			    size, "UTF-16 needs a byte order mark");
	if (*reader->error)
		return false;

	text_rewind(text);
	if (text_next_record(text))
		return fail_at_line(reader, text, "starts no known format; see ramdacctl(1)");

	/* Short colours with names, such as "#a00 red", have passed for comments so far. */
	return read_hex_list(reader, text);
}

bool read_table(struct reader *reader, const uint8_t *bytes, size_t size)
{
	const char *foreign = foreign_binary(bytes, size);
	struct text text;
	bool read;

	if (size >= ICC_SIGNATURE_AT + 4 && !memcmp(bytes + ICC_SIGNATURE_AT, "acsp", 4) &&
	    memchr(bytes, 0, ICC_SIGNATURE_AT))
		return read_icc(reader, bytes, size);
	if (foreign)
		return fail(reader, "%s", foreign);

	if (size >= 4 && !memcmp(bytes, "RIFF", 4)) {
		read = read_riff(reader, bytes, size);
	} else if (size >= 5 && !memcmp(bytes, "ICOL", 5) && !is_raw_size(size)) {
		read = read_icol(reader, bytes, size);
	} else {
		if (!text_decode(&text, bytes, size))
			return fail(reader, "out of memory");
		read = read_text_or_raw(reader, &text, bytes, size);
		free(text.all);
	}

	return read && (reader->table.count || fail(reader, "has no colours in it"));
}

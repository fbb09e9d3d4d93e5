// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw palettes, ImageJ's lookup tables, Adobe's colour tables, and RIFF palettes
 */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define RAW_SIZE	((size_t)TABLE_SIZE * CHANNELS)
/* Adobe adds the number of colours and a transparent index, both big-endian. */
#define ACT_SIZE	(RAW_SIZE + 4)
#define FEW_COLORS_SIZE	(RAW_SIZE / 4)
#define VGA_MAX		63

#define ICOL_HEADER	32

#define RIFF_HEADER	12
#define CHUNK_HEADER	8
/* A version and the number of colours, and then red, green, blue and flags */
#define PAL_HEADER	4
#define PAL_ENTRY	4

bool is_raw_size(size_t size)
{
	return size == RAW_SIZE || size == ACT_SIZE;
}

static unsigned int widen(uint8_t value, bool six_bits)
{
	return six_bits ? (value * UINT8_MAX + VGA_MAX / 2) / VGA_MAX : value;
}

/* None of three parts has more than two thirds of @all. */
static bool is_even(const unsigned int *parts, unsigned int all)
{
	return 3 * parts[0] <= 2 * all && 3 * parts[1] <= 2 * all && 3 * parts[2] <= 2 * all;
}

/*
 * ImageJ's tables hold all reds, then all greens, then all blues. There, adjacent bytes differ
 * little at every offset. In triples, bytes three apart differ least. Grey triples also have
 * equal neighbours, but only within a triple, which is_even() detects.
 */
static bool looks_like_planes(const struct reader *reader, const uint8_t *bytes)
{
	const char *suffix = reader->file_name ? strrchr(reader->file_name, '.') : NULL;
	unsigned int to_next[CHANNELS] = { 0 }, to_third = 0, all = 0;
	size_t i;

	/* A few colours and then a filler are triples. */
	if (!memcmp(bytes + FEW_COLORS_SIZE, bytes + FEW_COLORS_SIZE + CHANNELS,
		    RAW_SIZE - FEW_COLORS_SIZE - CHANNELS))
		return false;

	for (i = 0; i < RAW_SIZE; i++) {
		if (i % TABLE_SIZE < CHANNELS)
			continue;

		to_next[i % CHANNELS] += abs(bytes[i] - bytes[i - 1]);
		to_third += abs(bytes[i] - bytes[i - CHANNELS]);
		all += abs(bytes[i] - bytes[i - 1]);
	}

	if (!all)
		return bytes[0] != bytes[TABLE_SIZE] || bytes[0] != bytes[RAW_SIZE - 1];

	/* If the colours are in no order, only ImageJ's name for its files tells. */
	if (suffix && !strcasecmp(suffix, ".lut"))
		return 4 * all <= 5 * to_third && is_even(to_next, all);

	return 2 * all < to_third && is_even(to_next, all);
}

static void read_planes(struct reader *reader, const uint8_t *bytes)
{
	bool six_bits = reader->raw_bits == 6;
	size_t i;

	for (i = 0; i < TABLE_SIZE; i++, bytes++)
		add_color(reader, widen(bytes[0], six_bits), widen(bytes[TABLE_SIZE], six_bits),
			  widen(bytes[RAW_SIZE - TABLE_SIZE], six_bits));
}

bool read_raw(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t i, first_large = 0, count = TABLE_SIZE;
	bool six_bits = reader->raw_bits == 6;
	uint8_t all_bits = 0;

	if (size == ACT_SIZE) {
		count = bytes[RAW_SIZE] << 8 | bytes[RAW_SIZE + 1];
		if (!count || count == UINT16_MAX)
			count = TABLE_SIZE;
		if (count > TABLE_SIZE)
			return fail(reader, "has the size of an ACT file, but claims %zu colours",
				    count);
	}

	for (i = 0; i < count * CHANNELS && all_bits <= VGA_MAX; first_large = i++)
		all_bits |= bytes[i];
	if (six_bits && all_bits > VGA_MAX)
		return fail(reader, "is not 6-bit: byte %zu is %u", first_large,
			    bytes[first_large]);

	reader->is_raw = true;
	if (reader->layout == LAYOUT_PLANES && size != RAW_SIZE)
		return fail(reader, "is an ACT file, which always has triples");
	if (reader->layout == LAYOUT_PLANES ||
	    (!reader->layout && size == RAW_SIZE && looks_like_planes(reader, bytes))) {
		if (!reader->layout)
			notice(reader, "read as all reds, greens and then blues, as ImageJ has %s",
			       "them; --layout triples says otherwise");
		read_planes(reader, bytes);
		return true;
	}

	if (!reader->raw_bits && size == RAW_SIZE && all_bits <= VGA_MAX) {
		notice(reader, "read as 6-bit, since no value is above 63; %s",
		       "--bits 8 says otherwise");
		six_bits = true;
	}
	for (i = 0; i < count; i++, bytes += CHANNELS)
		add_color(reader, widen(bytes[0], six_bits), widen(bytes[1], six_bits),
			  widen(bytes[2], six_bits));

	return true;
}

/* ImageJ also has the same table after NIH Image's header. */
bool read_icol(struct reader *reader, const uint8_t *bytes, size_t size)
{
	if (size != ICOL_HEADER + RAW_SIZE)
		return fail(reader, "is an ImageJ table of %zu bytes, and a whole one has %zu",
			    size, ICOL_HEADER + RAW_SIZE);

	read_planes(reader, bytes + ICOL_HEADER);
	return true;
}

static size_t little_endian(const uint8_t *bytes, int count)
{
	size_t value = 0;

	while (count--)
		value = value << 8 | bytes[count];

	return value;
}

static bool read_riff_data(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t i, count;

	if (size < PAL_HEADER)
		return fail(reader, "is cut off before its colours");

	count = little_endian(bytes + 2, 2);
	if (count > (size - PAL_HEADER) / PAL_ENTRY)
		return fail(reader, "is cut off: it has %zu of its %zu colours",
			    (size - PAL_HEADER) / PAL_ENTRY, count);

	for (i = 0, bytes += PAL_HEADER; i < count; i++, bytes += PAL_ENTRY)
		add_color(reader, bytes[0], bytes[1], bytes[2]);

	return true;
}

/* Writers disagree on what the two sizes cover, so the number of colours decides. */
bool read_riff(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t len, at = RIFF_HEADER;

	if (size >= RIFF_HEADER && memcmp(bytes + 8, "PAL ", 4) != 0)
		return fail(reader, "is a RIFF file, but no palette");

	for (; at + CHUNK_HEADER <= size; at += CHUNK_HEADER + len + len % 2) {
		if (!memcmp(bytes + at, "data", 4))
			return read_riff_data(reader, bytes + at + CHUNK_HEADER,
					      size - at - CHUNK_HEADER);

		len = little_endian(bytes + at + 4, 4);
		if (len > size)
			break;
	}

	return fail(reader, "is cut off before its colours");
}

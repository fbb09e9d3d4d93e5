// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw palettes, as Adobe, Doom and NES emulators also have them; ImageJ's tables; RIFF palettes
 */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define RAW_SIZE	((size_t)TABLE_SIZE * CHANNELS)
/* Adobe adds the number of colours and a transparent index, both big-endian. */
#define ACT_SIZE	(RAW_SIZE + 4)
#define NES_SIZE	(RAW_SIZE / 4)
/* Doom's PLAYPAL has its palette, and then 13 tinted copies. */
#define PLAYPAL_SIZE	(14 * RAW_SIZE)
#define FEW_COLORS_SIZE	(RAW_SIZE / 4)
#define VGA_MAX		63

#define ICOL_COUNT_AT	6
#define ICOL_HEADER	32

#define RIFF_HEADER	12
#define CHUNK_HEADER	8
/* A version and the number of colours, and then red, green, blue and flags */
#define PAL_HEADER	4
#define PAL_ENTRY	4

size_t big_endian(const uint8_t *bytes, size_t count)
{
	size_t value = 0;

	while (count--)
		value = value << 8 | *bytes++;

	return value;
}

size_t little_endian(const uint8_t *bytes, size_t count)
{
	size_t value = 0;

	while (count--)
		value = value << 8 | bytes[count];

	return value;
}

bool is_raw_size(size_t size)
{
	return size == RAW_SIZE || size == ACT_SIZE || size == NES_SIZE || size == PLAYPAL_SIZE;
}

static bool has_suffix(const struct reader *reader, const char *suffix)
{
	return reader->file_name && !strcasecmp(strrchr(reader->file_name, '.') ?: "", suffix);
}

/* A colour begins every @step bytes, and its channels lie @gap bytes apart. */
static void add_colors(struct reader *reader, const uint8_t *bytes, size_t count, size_t step,
		       size_t gap, unsigned int most)
{
	for (; count--; bytes += step)
		add_color(reader, (bytes[0] * UINT8_MAX + most / 2) / most,
			  (bytes[gap] * UINT8_MAX + most / 2) / most,
			  (bytes[2 * gap] * UINT8_MAX + most / 2) / most);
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
	unsigned int to_next[CHANNELS] = { 0 }, to_third = 0, all = 0;

	/* A few colours and then a filler are triples. */
	if (!memcmp(bytes + FEW_COLORS_SIZE, bytes + FEW_COLORS_SIZE + CHANNELS,
		    RAW_SIZE - FEW_COLORS_SIZE - CHANNELS))
		return false;

	for (size_t i = 0; i < RAW_SIZE; i++) {
		if (i % TABLE_SIZE < CHANNELS)
			continue;

		to_next[i % CHANNELS] += abs(bytes[i] - bytes[i - 1]);
		to_third += abs(bytes[i] - bytes[i - CHANNELS]);
		all += abs(bytes[i] - bytes[i - 1]);
	}

	if (!all)
		return bytes[0] != bytes[TABLE_SIZE] || bytes[0] != bytes[RAW_SIZE - 1];

	/* If the colours are in no order, only ImageJ's name for its files tells. */
	if (has_suffix(reader, ".lut"))
		return 4 * all <= 5 * to_third && is_even(to_next, all);

	return 2 * all < to_third && is_even(to_next, all);
}

bool read_raw(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t small = 0, count = size == NES_SIZE ? size / CHANNELS : TABLE_SIZE;
	/* Any other has triples of 8 bits. */
	bool may_vary = size == RAW_SIZE && !has_suffix(reader, ".act");
	bool planes = reader->layout == LAYOUT_PLANES, six_bits = reader->raw_bits == 6;

	if (size == ACT_SIZE && big_endian(bytes + RAW_SIZE, 2) != UINT16_MAX)
		count = big_endian(bytes + RAW_SIZE, 2) ?: TABLE_SIZE;
	if (count > TABLE_SIZE)
		return fail(reader, "has the size of an ACT file, but claims %zu colours", count);
	if (planes && size != RAW_SIZE)
		return fail(reader, "has %zu bytes, and so always has triples", size);

	while (small < count * CHANNELS && bytes[small] <= VGA_MAX)
		small++;
	if (six_bits && small < count * CHANNELS)
		return fail(reader, "is not 6-bit: byte %zu is %u", small, bytes[small]);

	if (may_vary && !reader->layout && looks_like_planes(reader, bytes)) {
		notice(reader, "read as all reds, greens and then blues, as ImageJ has them; %s",
		       "--layout triples says otherwise");
		planes = true;
	} else if (may_vary && !planes && !reader->raw_bits && small == RAW_SIZE) {
		notice(reader, "read as 6-bit, as no value is above 63; --bits 8 says otherwise");
		six_bits = true;
	}

	reader->is_raw = true;
	add_colors(reader, bytes, count, planes ? 1 : CHANNELS, planes ? count : 1,
		   six_bits ? VGA_MAX : UINT8_MAX);
	return true;
}

/* ImageJ also has its table after NIH Image's header, and then with any number of colours. */
bool read_icol(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t count = big_endian(bytes + ICOL_COUNT_AT, size < ICOL_HEADER ? 0 : 2) ?: TABLE_SIZE;

	if (size < ICOL_HEADER + count * CHANNELS)
		return fail(reader, "is an ImageJ table of %zu bytes, and a whole one has %zu",
			    size, ICOL_HEADER + count * CHANNELS);

	add_colors(reader, bytes + ICOL_HEADER, count, 1, count, UINT8_MAX);
	return true;
}

static bool read_riff_data(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t count;

	if (size < PAL_HEADER)
		return fail(reader, "is cut off before its colours");

	count = little_endian(bytes + 2, 2);
	if (count > (size - PAL_HEADER) / PAL_ENTRY)
		return fail(reader, "is cut off: it has %zu of its %zu colours",
			    (size - PAL_HEADER) / PAL_ENTRY, count);

	add_colors(reader, bytes + PAL_HEADER, count, PAL_ENTRY, 1, UINT8_MAX);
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

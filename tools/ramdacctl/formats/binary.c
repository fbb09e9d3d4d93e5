// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw palettes, Adobe's colour tables, and RIFF palettes
 */

#include <string.h>

#include "reader.h"

#define RAW_SIZE	((size_t)TABLE_SIZE * CHANNELS)
/* Adobe adds the number of colours and a transparent index, both big-endian. */
#define ACT_SIZE	(RAW_SIZE + 4)
#define VGA_MAX		63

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
	reader->guessed_6_bits = !reader->raw_bits && size == RAW_SIZE && all_bits <= VGA_MAX;
	six_bits |= reader->guessed_6_bits;
	for (i = 0; i < count; i++, bytes += CHANNELS)
		add_color(reader, widen(bytes[0], six_bits), widen(bytes[1], six_bits),
			  widen(bytes[2], six_bits));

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

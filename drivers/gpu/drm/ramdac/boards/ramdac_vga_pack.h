/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Helpers that split pixels among VGA's four memory planes. A u32 holds one byte for each
 * plane, with plane 0 in the lowest byte. A set of planes is a mask with bit N for plane N.
 */

#ifndef RAMDAC_VGA_PACK_H
#define RAMDAC_VGA_PACK_H

#include <linux/bitops.h>
#include <linux/unaligned.h>

#define ALL_PLANES	0x0f
#define EACH_BYTE	0x01010101U

/* Exchange the bits in @mask with those that are @distance higher. */
static inline u32 exchange(u32 bits, u32 mask, unsigned int distance)
{
	u32 differing = (bits ^ bits >> distance) & mask;

	return bits ^ differing ^ differing << distance;
}

static inline u32 to_planes(const u8 *pixels, bool planar)
{
	u32 bits;

	if (!planar)
		return get_unaligned_le32(pixels);

	/* Transpose 8 pixels of 4 bits: plane N gets bit N of each, the leftmost in bit 7. */
	bits = exchange(get_unaligned_be32(pixels), 0x0a0a0a0a, 3);
	bits = exchange(bits, 0x00cc00cc, 6);
	bits = exchange(bits, 0x0000f0f0, 12);

	return exchange(bits, 0x0000ff00, 8);
}

/* Return the set of planes whose byte in @planes is not 0. */
static inline u8 nonzero_planes(u32 planes)
{
	u32 top_bits = (((planes & 0x7f7f7f7f) + 0x7f7f7f7f) | planes) & 0x80808080;

	return (top_bits >> 7 | top_bits >> 14 | top_bits >> 21 | top_bits >> 28) & ALL_PLANES;
}

/* Return the set of planes whose byte in @planes equals that of the lowest plane in @set. */
static inline u8 equal_planes(u32 planes, u8 set)
{
	u8 value = planes >> 8 * __ffs(set);

	return ~nonzero_planes(planes ^ value * EACH_BYTE) & ALL_PLANES;
}

#endif /* RAMDAC_VGA_PACK_H */

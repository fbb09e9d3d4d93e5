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

/* Turn the to_planes() of four addresses into one word for each plane, with @a lowest. */
static inline void gather_planes(u32 *words, u32 a, u32 b, u32 c, u32 d)
{
	u32 even_ab = (a & 0x00ff00ff) | (b & 0x00ff00ff) << 8;
	u32 even_cd = (c & 0x00ff00ff) | (d & 0x00ff00ff) << 8;
	u32 odd_ab = (a & 0xff00ff00) >> 8 | (b & 0xff00ff00);
	u32 odd_cd = (c & 0xff00ff00) >> 8 | (d & 0xff00ff00);

	words[0] = (even_ab & 0xffff) | even_cd << 16;
	words[1] = (odd_ab & 0xffff) | odd_cd << 16;
	words[2] = even_ab >> 16 | (even_cd & 0xffff0000);
	words[3] = odd_ab >> 16 | (odd_cd & 0xffff0000);
}

/* Return the set of planes whose byte in @planes is not 0. */
static inline u8 nonzero_planes(u32 planes)
{
	u32 top_bits = (((planes & 0x7f7f7f7f) + 0x7f7f7f7f) | planes) & 0x80808080;

	/* The multiplication moves bits 7, 15, 23 and 31 to the top four. */
	return top_bits * 0x00204081 >> 28;
}

static inline u32 equal_pair(const u32 *words, unsigned int a, unsigned int b)
{
	return words[a] == words[b] ? BIT(8 * a + b) | BIT(8 * b + a) : 0;
}

/* Return, in the byte of each plane, the set of planes whose word in @words is the same. */
static inline u32 equal_planes(const u32 *words)
{
	const u32 itself = 0x08040201;

	return itself | equal_pair(words, 0, 1) | equal_pair(words, 0, 2) |
	       equal_pair(words, 0, 3) | equal_pair(words, 1, 2) | equal_pair(words, 1, 3) |
	       equal_pair(words, 2, 3);
}

/* Return the set of planes in which pixels differ. @bits is their XOR, read as little-endian. */
static inline u8 differing_planes(u32 bits, bool planar)
{
	if (!planar)
		return nonzero_planes(bits);

	bits |= bits >> 16;
	bits |= bits >> 8;

	return (bits | bits >> 4) & ALL_PLANES;
}

#endif /* RAMDAC_VGA_PACK_H */

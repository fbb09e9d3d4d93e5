// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing VGA's four planes in the fewest bus cycles
 *
 * One write reaches all the planes in the map mask. In text, most planes of an
 * address are either equal or unchanged, and the same ones all along a line. So a
 * line is swept once for each mask that it needs, starting with the one in force.
 */

#include <linux/minmax.h>

#include "ramdac_vga.h"
#include "ramdac_vga_pack.h"

#define LINE_ADDRESSES	80

/**
 * struct ramdac_vga_span - what some consecutive addresses are to hold
 * @planes: a byte for each plane, plane 0 lowest
 * @pending: the set of planes that still differ
 * @count: how many addresses there are
 */
struct ramdac_vga_span {
	u32 planes[LINE_ADDRESSES];
	u8 pending[LINE_ADDRESSES];
	unsigned int count;
};

/*
 * Write every address that the current map mask suits: all planes in the mask get the
 * same byte, and no plane outside it is waiting for that byte too.
 */
static void ramdac_vga_sweep(struct ramdac_vga *vga, struct ramdac_vga_span *span,
			     u8 __iomem *to, unsigned int first)
{
	u8 equal, mask = vga->map_mask;
	unsigned int i;

	for (i = first; i < span->count; i++) {
		if (!(span->pending[i] & mask))
			continue;

		equal = equal_planes(span->planes[i], mask);
		if ((mask & ~equal) || (span->pending[i] & equal & ~mask))
			continue;

		writeb(span->planes[i] >> 8 * __ffs(mask), to + i);
		span->pending[i] &= ~mask;
	}
}

static void ramdac_vga_write_span(struct ramdac_vga *vga, struct ramdac_vga_span *span,
				  u8 __iomem *to)
{
	unsigned int i;

	ramdac_vga_sweep(vga, span, to, 0);
	for (i = 0; i < span->count; i++) {
		while (span->pending[i]) {
			u8 mask = equal_planes(span->planes[i], span->pending[i]);

			/* A panic between these lines must not find a wrong value cached. */
			WRITE_ONCE(vga->map_mask, 0);
			vga_io_wseq(VGA_SEQ_PLANE_WRITE, mask);
			WRITE_ONCE(vga->map_mask, mask);
			ramdac_vga_sweep(vga, span, to, i);
		}
	}
}

void ramdac_vga_write_memory(void *ctx, enum ramdac_memory memory, u32 offset, const u8 *data,
			     const u8 *old, size_t len)
{
	struct ramdac_vga *vga = ctx;
	struct ramdac_vga_span span;
	size_t i, at = 0;

	while (at < len) {
		u8 __iomem *to = vga->memory + (offset + at) / RAMDAC_VGA_PLANES;

		span.count = min_t(size_t, (len - at) / RAMDAC_VGA_PLANES, LINE_ADDRESSES);
		for (i = 0; i < span.count; i++, at += RAMDAC_VGA_PLANES) {
			span.planes[i] = to_planes(data + at, vga->planar);
			span.pending[i] = ALL_PLANES;
			if (old)
				span.pending[i] = nonzero_planes(span.planes[i] ^
								 to_planes(old + at, vga->planar));
		}
		ramdac_vga_write_span(vga, &span, to);
	}
}

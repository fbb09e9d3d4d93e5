// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing VGA's four planes in the fewest bus cycles
 *
 * Neighbouring addresses that have changed are written together, up to four at a time. One
 * write reaches all the planes in the map mask. In text, most planes of an address are either
 * equal or unchanged, and the same ones all along a line. So a line is swept once for each
 * mask that it needs, starting with the one in force.
 */

#include "ramdac_vga.h"
#include "ramdac_vga_pack.h"

/*
 * Write every group that the current map mask suits: all planes in the mask get the
 * same value, and no plane outside it is waiting for that value too.
 */
static void ramdac_vga_sweep(struct ramdac_plain_vga *plain, struct ramdac_vga_group *group,
			     const struct ramdac_vga_group *end)
{
	u8 mask = plain->map_mask, plane = __ffs(mask);
	u8 __iomem *memory = plain->vga.memory;

	for (; group < end; group++) {
		if (!(group->pending & mask) ||
		    (group->equal[plane] & (group->pending | mask)) != mask)
			continue;

		group->pending &= ~mask;
		if (group->size == 4)
			writel(group->planes[plane], memory + group->address);
		else if (group->size == 2)
			writew(group->planes[plane], memory + group->address);
		else
			writeb(group->planes[plane], memory + group->address);
	}
}

static void ramdac_vga_write_groups(struct ramdac_plain_vga *plain, struct ramdac_vga_group *group,
				    const struct ramdac_vga_group *end)
{
	if (plain->map_mask)
		ramdac_vga_sweep(plain, group, end);

	for (; group < end; group++) {
		while (group->pending) {
			u8 mask = group->equal[__ffs(group->pending)];

			/* A panic between these lines must not find a wrong value cached. */
			WRITE_ONCE(plain->map_mask, 0);
			vga_io_wseq(VGA_SEQ_PLANE_WRITE, mask);
			WRITE_ONCE(plain->map_mask, mask);
			ramdac_vga_sweep(plain, group, end);
		}
	}
}

/* Return the bits that change at the @i-th address of @data. Without @old, all of them do. */
static u32 ramdac_vga_change(const u8 *data, const u8 *old, size_t i)
{
	if (!old)
		return U32_MAX;

	return get_unaligned_le32(data + i * RAMDAC_VGA_PLANES) ^
	       get_unaligned_le32(old + i * RAMDAC_VGA_PLANES);
}

static void ramdac_vga_fill_group(struct ramdac_vga_group *group, const u8 *data, bool planar)
{
	u32 a = to_planes(data, planar), b = 0, c = 0, d = 0;

	if (group->size >= 2)
		b = to_planes(data + RAMDAC_VGA_PLANES, planar);
	if (group->size == 4) {
		c = to_planes(data + 2 * RAMDAC_VGA_PLANES, planar);
		d = to_planes(data + 3 * RAMDAC_VGA_PLANES, planar);
	}

	gather_planes(group->planes, a, b, c, d);
	put_unaligned_le32(equal_planes(group->planes), group->equal);
}

/* A wide write is split up on a narrow bus, so a group is no wider than its changes need. */
void ramdac_vga_write_memory(void *ctx, enum ramdac_memory memory, u32 offset, const u8 *data,
			     const u8 *old, size_t len)
{
	struct ramdac_plain_vga *plain = to_ramdac_plain_vga(ctx);
	bool planar = plain->vga.raster.pixels == RAMDAC_VGA_PLANAR;
	struct ramdac_vga_group *group = plain->groups;
	size_t i = 0, count = len / RAMDAC_VGA_PLANES;

	while (i < count) {
		u32 change = ramdac_vga_change(data, old, i), second = 0, rest = 0;
		unsigned int address = offset / RAMDAC_VGA_PLANES + i;

		if (!change) {
			i++;
			continue;
		}

		if (address % 2 == 0 && count - i >= 2)
			second = ramdac_vga_change(data, old, i + 1);
		if (address % 4 == 0 && count - i >= 4)
			rest = ramdac_vga_change(data, old, i + 2) |
			       ramdac_vga_change(data, old, i + 3);

		group->address = address;
		group->size = rest ? 4 : second ? 2 : 1;
		group->pending = differing_planes(change | second | rest, planar);
		ramdac_vga_fill_group(group, data + i * RAMDAC_VGA_PLANES, planar);
		i += group->size;

		if (++group == plain->groups + ARRAY_SIZE(plain->groups)) {
			ramdac_vga_write_groups(plain, plain->groups, group);
			group = plain->groups;
		}
	}

	ramdac_vga_write_groups(plain, plain->groups, group);
}

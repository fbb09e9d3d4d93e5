// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drawing on a console in DRM_FORMAT_C4, which has the left pixel in the high nibble. The
 * generic fbdev blitters cannot be used, because their nibble order follows the CPU's byte
 * order.
 */

#include <linux/fb.h>
#include <linux/unaligned.h>

#include "../pixel/ramdac_pixel.h"
#include "ramdac_screen.h"

static u8 *c4_line(struct fb_info *info, u32 y)
{
	return (u8 *)info->screen_buffer + y * info->fix.line_length;
}

static void c4_put(u8 *line, u32 x, u8 color)
{
	if (x & 1)
		line[x / 2] = (line[x / 2] & 0xf0) | (color & 0x0f);
	else
		line[x / 2] = (line[x / 2] & 0x0f) | color << 4;
}

void ramdac_c4_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	bool whole_bytes = !((rect->dx | rect->width) & 1);
	u8 color = rect->color & 0x0f;
	u32 x, y;

	for (y = rect->dy; y < rect->dy + rect->height; y++) {
		u8 *line = c4_line(info, y);

		if (whole_bytes && rect->rop == ROP_COPY) {
			memset(line + rect->dx / 2, color * 0x11, rect->width / 2);
			continue;
		}

		for (x = rect->dx; x < rect->dx + rect->width; x++)
			c4_put(line, x,
			       rect->rop == ROP_XOR ? color ^ ramdac_unpack(line, x, 4) : color);
	}
}

/* The areas can overlap, so copy backwards on an axis where the destination is after the source. */
void ramdac_c4_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	u32 i, j;

	for (j = 0; j < area->height; j++) {
		u32 y = area->dy > area->sy ? area->height - 1 - j : j;
		const u8 *from = c4_line(info, area->sy + y);
		u8 *to = c4_line(info, area->dy + y);

		for (i = 0; i < area->width; i++) {
			u32 x = area->dx > area->sx ? area->width - 1 - i : i;

			c4_put(to, area->dx + x, ramdac_unpack(from, area->sx + x, 4));
		}
	}
}

/* Each bit of the index expanded to a nibble: 0 becomes 0x0, and 1 becomes 0xf. */
static __be32 c4_spread[256];

/* This only sets bits, so it may run again while another card draws. */
void ramdac_c4_init(void)
{
	unsigned int bits, i;

	for (bits = 0; bits < ARRAY_SIZE(c4_spread); bits++)
		for (i = 0; i < 8; i++)
			if (bits & BIT(i))
				c4_spread[bits] |= cpu_to_be32(0xfU << 4 * i);
}

/* The usual case: glyphs that start on a byte, and are a multiple of 8 pixels wide */
static void c4_blit_words(struct fb_info *info, const struct fb_image *image)
{
	__be32 background = cpu_to_be32((image->bg_color & 0x0f) * 0x11111111);
	__be32 contrast = background ^ cpu_to_be32((image->fg_color & 0x0f) * 0x11111111);
	u32 i, words = image->width / 8, pitch = info->fix.line_length;

	/* Columns are the outer loop, because an image is often one glyph. */
	for (i = 0; i < words; i++) {
		const u8 *from = image->data + i, *end = from + words * image->height;
		u8 *to = c4_line(info, image->dy) + image->dx / 2 + 4 * i;

		for (; from < end; from += words, to += pitch)
			put_unaligned(background ^ (contrast & c4_spread[*from]), (__be32 *)to);
	}
}

/* @image has 1 bit per pixel for glyphs, and 1 byte per pixel for the boot logo. */
void ramdac_c4_imageblit(struct fb_info *info, const struct fb_image *image)
{
	u32 x, y, pitch = image->depth == 1 ? DIV_ROUND_UP(image->width, 8) : image->width;
	u8 fg = image->fg_color & 0x0f, bg = image->bg_color & 0x0f;
	const u8 pairs[] = { bg << 4 | bg, bg << 4 | fg, fg << 4 | bg, fg << 4 | fg };

	if (image->depth == 1 && image->dx % 2 == 0 && image->width % 8 == 0) {
		c4_blit_words(info, image);
		return;
	}

	for (y = 0; y < image->height; y++) {
		const u8 *from = (const u8 *)image->data + y * pitch;
		u8 *to = c4_line(info, image->dy + y);

		x = 0;
		if (image->depth == 1 && !(image->dx & 1))
			for (; x + 1 < image->width; x += 2)
				to[(image->dx + x) / 2] = pairs[from[x / 8] >> (6 - x % 8) & 3];

		for (; x < image->width; x++) {
			if (image->depth == 1)
				c4_put(to, image->dx + x, from[x / 8] & (0x80 >> x % 8) ? fg : bg);
			else
				c4_put(to, image->dx + x, from[x]);
		}
	}
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Video memory: a ring on which the picture can flip or scroll, and a shadow that
 * spares the bus every byte that is there already
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <drm/drm_managed.h>

#include "ramdac_drv.h"

static void ramdac_vram_free(struct drm_device *drm, void *data)
{
	struct ramdac_vram *vram = data;

	kvfree(vram->shadow);
}

int ramdac_vram_init(struct ramdac_device *rdev, enum ramdac_memory memory, unsigned int bpp)
{
	struct ramdac_vram *vram = &rdev->vram[memory];
	struct drm_device *drm = &rdev->drm;

	vram->board = &rdev->board;
	vram->memory = memory;
	vram->bpp = bpp;
	vram->word = rdev->board.word_size ?: 1;
	if (!rdev->board.memory_size[memory])
		return 0;

	vram->pixels = drmm_kmalloc_array(drm, RAMDAC_MAX_SIZE, sizeof(u32), GFP_KERNEL);
	vram->bytes = drmm_kmalloc(drm, RAMDAC_MAX_SIZE * bpp / 8, GFP_KERNEL);
	if (!vram->pixels || !vram->bytes)
		return -ENOMEM;

	if (memory == RAMDAC_MEMORY_PICTURE && rdev->board.has_start) {
		vram->votes = drmm_kmalloc(drm, 2 * RAMDAC_MAX_SIZE, GFP_KERNEL);
		if (!vram->votes)
			return -ENOMEM;
	}

	vram->shadow = kvzalloc(rdev->board.memory_size[memory], GFP_KERNEL);
	if (!vram->shadow)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, ramdac_vram_free, vram);
}

static u32 ramdac_vram_page_size(const struct ramdac_vram *vram)
{
	return vram->pitch * vram->screen.y2;
}

/* @bytes is less than a whole turn. */
static u32 ramdac_vram_offset(const struct ramdac_vram *vram, u32 bytes)
{
	u32 offset = vram->start + bytes;

	return offset < vram->ring ? offset : offset - vram->ring;
}

/* Put the page at @start, and the hidden one after it. Neither is up to date. */
static void ramdac_vram_place(struct ramdac_vram *vram, u32 start)
{
	u32 page_size = ramdac_vram_page_size(vram);
	bool two_pages = vram->votes && vram->ring / 2 >= page_size;

	vram->start = start;
	vram->hidden_start = two_pages ? ramdac_vram_offset(vram, page_size) : start;
	vram->stale = vram->screen;
	vram->hidden_stale = vram->screen;
}

void ramdac_vram_set_mode(struct ramdac_vram *vram, const struct drm_display_mode *mode)
{
	drm_rect_init(&vram->screen, 0, 0, mode->hdisplay, mode->vdisplay);
	vram->pitch = mode->hdisplay * vram->bpp / 8;
	vram->ring = vram->board->memory_size[vram->memory];
	if (vram->board->ops->set_wrap)
		vram->ring = rounddown(vram->ring, vram->pitch);

	ramdac_vram_place(vram, 0);
}

/* Go on to the hidden page, unless there is none, or no picture yet to keep whole. */
void ramdac_vram_flip(struct ramdac_vram *vram)
{
	if (vram->hidden_start == vram->start || drm_rect_visible(&vram->stale))
		return;

	swap(vram->start, vram->hidden_start);
	swap(vram->stale, vram->hidden_stale);
}

/* The page holds a picture, has room to move, and no pixel would straddle the wrap. */
bool ramdac_vram_can_scroll(const struct ramdac_vram *vram)
{
	return vram->votes && !drm_rect_visible(&vram->stale) && vram->ring % sizeof(u32) == 0 &&
	       vram->ring >= ramdac_vram_page_size(vram) + vram->pitch;
}

/* Move the picture up by @lines, if the lines that come into view can be drawn out of sight. */
void ramdac_vram_scroll(struct ramdac_vram *vram, int lines)
{
	u32 bytes = abs(lines) * vram->pitch;

	if (!lines || bytes > vram->ring - ramdac_vram_page_size(vram))
		return;

	/* The known part of the shadow only grows forwards. */
	if (lines > 0)
		ramdac_vram_place(vram, ramdac_vram_offset(vram, bytes));
	else if (bytes <= vram->start || vram->known >= vram->ring)
		ramdac_vram_place(vram, ramdac_vram_offset(vram, vram->ring - bytes));
}

/* The number of lines before the end of the ring, if the picture has more */
unsigned int ramdac_vram_wrap(const struct ramdac_vram *vram)
{
	u32 left = vram->ring - vram->start;

	return left < ramdac_vram_page_size(vram) ? left / vram->pitch : 0;
}

/* Returns NULL for the line that straddles the end of the ring. */
const u8 *ramdac_vram_line(const struct ramdac_vram *vram, unsigned int y)
{
	u32 offset = ramdac_vram_offset(vram, y * vram->pitch);

	return vram->ring - offset >= vram->pitch ? vram->shadow + offset : NULL;
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_vram_line);

/* Grow @rect to cover @other. An empty rectangle covers nothing. */
void ramdac_rect_union(struct drm_rect *rect, const struct drm_rect *other)
{
	if (!drm_rect_visible(other))
		return;

	if (!drm_rect_visible(rect)) {
		*rect = *other;
		return;
	}

	rect->x1 = min(rect->x1, other->x1);
	rect->y1 = min(rect->y1, other->y1);
	rect->x2 = max(rect->x2, other->x2);
	rect->y2 = max(rect->y2, other->y2);
}

/*
 * Note that @damage has changed, and grow it to what the caller must now write
 * to this page, in whole words. Returns false if that is nothing.
 */
bool ramdac_vram_prepare(struct ramdac_vram *vram, struct drm_rect *damage)
{
	unsigned int word_pixels = DIV_ROUND_UP(8 * vram->word, vram->bpp);

	drm_rect_intersect(damage, &vram->screen);
	ramdac_rect_union(&vram->hidden_stale, damage);
	ramdac_rect_union(damage, &vram->stale);
	vram->stale = (struct drm_rect) {};

	damage->x1 = round_down(damage->x1, word_pixels);
	damage->x2 = round_up(damage->x2, word_pixels);

	return drm_rect_visible(damage);
}

/* Give the first offset from @at on where @a and @b differ, or @len. */
static size_t ramdac_next_difference(const u8 *a, const u8 *b, size_t at, size_t len)
{
	while (len - at >= sizeof(long) && get_unaligned((const unsigned long *)(a + at)) ==
					   get_unaligned((const unsigned long *)(b + at)))
		at += sizeof(long);
	while (at < len && a[at] == b[at])
		at++;

	return at;
}

/* Where what differs from @first on should end, for one call of the board */
static size_t ramdac_run_end(const u8 *a, const u8 *b, size_t first, size_t len, unsigned int word)
{
	size_t end = first + 1;

	if (word == 1) {
		while (end < len && a[end] != b[end])
			end++;
		return end;
	}

	while (len > end && a[len - 1] == b[len - 1])
		len--;

	return round_up(len, word);
}

/* @bytes may be a client's, which can be drawing to them. */
static void ramdac_vram_store(struct ramdac_vram *vram, u32 offset, const u8 *bytes, size_t len,
			      bool known)
{
	const struct ramdac_board *board = vram->board;

	/* The card must get what the shadow gets. If this is the source, its start is spent. */
	bytes = memmove(vram->bytes, bytes, len);
	board->ops->write_memory(board->ctx, vram->memory, offset, bytes,
				 known ? vram->shadow + offset : NULL, len);
	memcpy(vram->shadow + offset, bytes, len);
}

static void ramdac_vram_update(struct ramdac_vram *vram, u32 offset, const u8 *bytes, size_t len)
{
	const u8 *shadow = vram->shadow + offset;
	size_t first, end = 0;

	if (offset + len > vram->known) {
		ramdac_vram_store(vram, offset, bytes, len, false);
		if (offset <= vram->known)
			vram->known = offset + len;
		return;
	}

	while ((first = ramdac_next_difference(shadow, bytes, end, len)) < len) {
		end = ramdac_run_end(shadow, bytes, first, len, vram->word);
		first = round_down(first, vram->word);
		ramdac_vram_store(vram, offset + first, bytes + first, end - first, true);
	}
}

/* Write @count packed pixels at @x, @y of this page. */
void ramdac_vram_write(struct ramdac_vram *vram, unsigned int x, unsigned int y, const u8 *bytes,
		       unsigned int count)
{
	u32 offset = ramdac_vram_offset(vram, y * vram->pitch + x * vram->bpp / 8);
	u32 len = count * vram->bpp / 8, before_wrap = min(len, vram->ring - offset);

	ramdac_vram_update(vram, offset, bytes, before_wrap);
	if (before_wrap < len)
		ramdac_vram_update(vram, 0, bytes + before_wrap, len - before_wrap);
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_vram_write);

/* The same for the first @count of &ramdac_vram.pixels */
void ramdac_vram_write_pixels(struct ramdac_vram *vram, unsigned int x, unsigned int y,
			      unsigned int count)
{
	ramdac_pack(vram->bytes, vram->pixels, count, vram->bpp);
	ramdac_vram_write(vram, x, y, vram->bytes, count);
}

u32 ramdac_vram_pixel(const struct ramdac_vram *vram, unsigned int x, unsigned int y)
{
	u32 offset = ramdac_vram_offset(vram, y * vram->pitch + x * vram->bpp / 8);

	return ramdac_unpack(vram->shadow + offset, vram->bpp < 8 ? x % 2 : 0, vram->bpp);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Video memory: its pages, and a shadow that spares the bus every byte that is
 * there already
 */

#include <linux/slab.h>
#include <linux/string.h>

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

	vram->shadow = kvzalloc(rdev->board.memory_size[memory], GFP_KERNEL);
	if (!vram->shadow)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, ramdac_vram_free, vram);
}

void ramdac_vram_set_mode(struct ramdac_vram *vram, const struct drm_display_mode *mode)
{
	u32 size = vram->board->memory_size[vram->memory];
	unsigned int page;

	drm_rect_init(&vram->screen, 0, 0, mode->hdisplay, mode->vdisplay);
	vram->pitch = mode->hdisplay * vram->bpp / 8;
	vram->page = 0;
	vram->num_pages = 1;
	if (vram->memory == RAMDAC_MEMORY_PICTURE && vram->board->has_start &&
	    size / RAMDAC_MAX_PAGES >= vram->pitch * mode->vdisplay)
		vram->num_pages = RAMDAC_MAX_PAGES;

	for (page = 0; page < vram->num_pages; page++)
		vram->stale[page] = vram->screen;
}

/* Go on to the hidden page, unless there is none, or no picture yet to keep whole. */
void ramdac_vram_flip(struct ramdac_vram *vram)
{
	if (!drm_rect_visible(&vram->stale[vram->page]))
		vram->page = (vram->page + 1) % vram->num_pages;
}

u32 ramdac_vram_start(const struct ramdac_vram *vram)
{
	return vram->page * vram->pitch * drm_rect_height(&vram->screen);
}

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
	unsigned int page, word_pixels = DIV_ROUND_UP(8 * vram->word, vram->bpp);

	drm_rect_intersect(damage, &vram->screen);
	for (page = 0; page < vram->num_pages; page++)
		ramdac_rect_union(&vram->stale[page], damage);

	*damage = vram->stale[vram->page];
	vram->stale[vram->page] = (struct drm_rect) {};
	damage->x1 = round_down(damage->x1, word_pixels);
	damage->x2 = round_up(damage->x2, word_pixels);

	return drm_rect_visible(damage);
}

static void ramdac_vram_store(struct ramdac_vram *vram, u32 offset, const u8 *bytes, size_t len)
{
	const struct ramdac_board *board = vram->board;

	/* A client can be drawing to @bytes. The card must get what the shadow got. */
	memcpy(vram->shadow + offset, bytes, len);
	board->ops->write_memory(board->ctx, vram->memory, offset, vram->shadow + offset, len);
}

static bool ramdac_words_differ(const u8 *a, const u8 *b, unsigned int word)
{
	return word == 1 ? *a != *b : memcmp(a, b, word);
}

/* Write @count packed pixels at @x, @y of this page. */
void ramdac_vram_write(struct ramdac_vram *vram, unsigned int x, unsigned int y, const u8 *bytes,
		       unsigned int count)
{
	u32 offset = ramdac_vram_start(vram) + y * vram->pitch + x * vram->bpp / 8;
	size_t first, end, len = count * vram->bpp / 8;
	const u8 *shadow = vram->shadow + offset;

	if (offset + len > vram->known) {
		ramdac_vram_store(vram, offset, bytes, len);
		if (offset <= vram->known)
			vram->known = offset + len;
		return;
	}

	if (!memcmp(shadow, bytes, len))
		return;

	for (first = 0; first < len; first = end + vram->word) {
		end = first;
		while (end < len && ramdac_words_differ(shadow + end, bytes + end, vram->word))
			end += vram->word;
		if (end > first)
			ramdac_vram_store(vram, offset + first, bytes + first, end - first);
	}
}

/* The same for the first @count of &ramdac_vram.pixels */
void ramdac_vram_write_pixels(struct ramdac_vram *vram, unsigned int x, unsigned int y,
			      unsigned int count)
{
	ramdac_pack(vram->bytes, vram->pixels, count, vram->bpp);
	ramdac_vram_write(vram, x, y, vram->bytes, count);
}

u32 ramdac_vram_pixel(const struct ramdac_vram *vram, unsigned int x, unsigned int y)
{
	return ramdac_unpack(vram->shadow + ramdac_vram_start(vram) + y * vram->pitch, x,
			     vram->bpp);
}

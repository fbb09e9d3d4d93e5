// SPDX-License-Identifier: GPL-2.0-only
/*
 * Uploading framebuffers to video memory, and the CRC of the result
 */

#include <linux/crc32.h>
#include <linux/iosys-map.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <trace/events/ramdac.h>

#include "ramdac_hw_state.h"

/*
 * Return the framebuffer's bytes for @count pixels from @x, @y on the screen. @skip gets
 * the number of pixels that precede those in the first byte.
 */
static const u8 *ramdac_source_line(struct ramdac_hw *hw, const struct ramdac_source *source,
				    int x, int y, unsigned int count, unsigned int *skip)
{
	unsigned int bit = (source->x + x) * source->bpp;
	size_t offset = (size_t)(source->y + y) * source->pitch + bit / 8;

	*skip = bit % 8 / source->bpp;
	if (!source->map->is_iomem)
		return source->map->vaddr + offset;

	iosys_map_memcpy_from(hw->scratch.bounce, source->map, offset,
			      DIV_ROUND_UP((*skip + count) * source->bpp, 8));
	return hw->scratch.bounce;
}

/* Return @count pixels from @x, @y on the screen, converted and packed for video memory. */
static const u8 *ramdac_picture_line(struct ramdac_hw *hw, const struct ramdac_conversion *conv,
				     const struct ramdac_source *source, int x, int y,
				     unsigned int count)
{
	struct ramdac_vram *vram = &hw->vram[RAMDAC_MEMORY_PICTURE];
	const u8 *line = NULL;
	unsigned int skip = 0;

	if (source) {
		line = ramdac_source_line(hw, source, x, y, count, &skip);
		if (!skip && conv->verbatim && source->bpp == vram->bpp)
			return line;
	}

	ramdac_convert(conv, hw->scratch.pixels, line, skip, x, y, count);
	ramdac_pack(vram->bytes, hw->scratch.pixels, count, vram->bpp);

	return vram->bytes;
}

/* Return the first line from @y on that may have changed. This skips only verbatim lines. */
static int ramdac_next_line(struct ramdac_hw *hw, const struct ramdac_conversion *conv,
			    const struct ramdac_source *source, const struct drm_rect *rect, int y)
{
	const struct ramdac_vram *vram = &hw->vram[RAMDAC_MEMORY_PICTURE];
	unsigned int skip;
	const u8 *line;

	if (!source || source->map->is_iomem || !conv->verbatim || source->bpp != vram->bpp ||
	    drm_rect_width(rect) != vram->screen.x2)
		return y;

	line = ramdac_source_line(hw, source, 0, y, vram->screen.x2, &skip);

	return skip ? y : ramdac_vram_skip_same(vram, y, rect->y2, line, source->pitch);
}

static void ramdac_draw_yield(const struct ramdac_hw *hw)
{
	if (!hw->emergency)
		cond_resched();
}

static void ramdac_trace_upload(struct ramdac_hw *hw, struct ramdac_vram *vram,
				const struct drm_rect *rect)
{
	trace_ramdac_upload(hw->card.dev, vram->memory == RAMDAC_MEMORY_OVERLAY, rect,
			    vram->bytes_written);
	hw->counters.memory_bytes += vram->bytes_written;
	vram->bytes_written = 0;
}

/*
 * Upload @rect of the screen, and whatever else is stale in the page. @rect may be empty.
 * @source covers the screen, and is NULL if @colors were planned without a framebuffer.
 */
void ramdac_hw_draw(struct ramdac_hw *hw, const struct ramdac_colors *colors,
		    const struct ramdac_source *source, struct drm_rect rect)
{
	struct ramdac_vram *vram = &hw->vram[RAMDAC_MEMORY_PICTURE];
	unsigned int count;
	const u8 *bytes;
	int y;

	if (!ramdac_vram_prepare(vram, &rect))
		return;

	count = drm_rect_width(&rect);
	for (y = rect.y1; y < rect.y2; y++) {
		y = ramdac_next_line(hw, &colors->conv, source, &rect, y);
		if (y == rect.y2)
			break;

		bytes = ramdac_picture_line(hw, &colors->conv, source, rect.x1, y, count);
		ramdac_vram_write(vram, rect.x1, y, bytes, count);
		ramdac_draw_yield(hw);
	}
	ramdac_trace_upload(hw, vram, &rect);
}

/* Draw to the hidden page from now on, if there is one. The next flush shows it. */
void ramdac_hw_flip(struct ramdac_hw *hw)
{
	ramdac_vram_flip(&hw->vram[RAMDAC_MEMORY_PICTURE]);
}

struct ramdac_scroll_pictures {
	struct ramdac_hw *hw;
	const struct ramdac_conversion *conv;
	const struct ramdac_source *source;
};

static const u8 *ramdac_scroll_old_line(void *data, int y)
{
	const struct ramdac_scroll_pictures *pictures = data;

	return ramdac_vram_line(&pictures->hw->vram[RAMDAC_MEMORY_PICTURE], y);
}

static const u8 *ramdac_scroll_new_line(void *data, int y)
{
	const struct ramdac_scroll_pictures *pictures = data;

	return ramdac_picture_line(pictures->hw, pictures->conv, pictures->source, 0, y,
				   drm_rect_width(&pictures->source->dst));
}

/* If @source is the current picture scrolled, move the page to match. Follow this with a draw. */
void ramdac_hw_scroll(struct ramdac_hw *hw, const struct ramdac_colors *colors,
		      const struct ramdac_source *source)
{
	struct ramdac_scroll_pictures pictures = { hw, &colors->conv, source };
	struct ramdac_vram *vram = &hw->vram[RAMDAC_MEMORY_PICTURE];
	const struct ramdac_scroll_search search = {
		.line_bytes = ramdac_vram_line_bytes(vram),
		.height = vram->screen.y2,
		.old_line = ramdac_scroll_old_line,
		.new_line = ramdac_scroll_new_line,
		.data = &pictures,
		.votes = hw->scratch.votes,
	};

	if (ramdac_vram_can_scroll(vram))
		ramdac_vram_scroll(vram, ramdac_scroll_find(&search));
}

/*
 * Upload @rect of the overlay memory, and whatever else is stale there. Pixels outside
 * @source become transparent, as do all if it is NULL. Does nothing without an overlay.
 */
void ramdac_hw_draw_overlay(struct ramdac_hw *hw, const struct ramdac_source *source,
			    struct drm_rect rect)
{
	struct ramdac_vram *vram = &hw->vram[RAMDAC_MEMORY_OVERLAY];
	bool mono = hw->card.caps.wiring == DRM_RAMDAC_WIRING_MONO;
	u32 *pixels = hw->scratch.pixels;
	unsigned int skip, count;
	struct drm_rect inside;
	const u8 *line;
	int y;

	if (!ramdac_has_overlay(&hw->card) || !ramdac_vram_prepare(vram, &rect))
		return;

	inside = rect;
	if (source && !drm_rect_intersect(&inside, &source->dst))
		source = NULL;

	for (y = rect.y1; y < rect.y2; y++) {
		memset32(pixels, 0, drm_rect_width(&rect));
		if (source && y >= inside.y1 && y < inside.y2) {
			count = drm_rect_width(&inside);
			line = ramdac_source_line(hw, source, inside.x1, y, count, &skip);
			ramdac_convert_overlay(source->format, mono, pixels + inside.x1 - rect.x1,
					       line, skip, count);
		}
		ramdac_pack(vram->bytes, pixels, drm_rect_width(&rect), vram->bpp);
		ramdac_vram_write(vram, rect.x1, y, vram->bytes, drm_rect_width(&rect));
		ramdac_draw_yield(hw);
	}
	ramdac_trace_upload(hw, vram, &rect);
}

static void ramdac_shown_color(struct ramdac_hw *hw, const struct ramdac_colors *colors,
			       unsigned int x, unsigned int y, u8 *rgb)
{
	unsigned int c, overlay = 0, boost = hw->card.caps.overlay_boost;

	if (ramdac_has_overlay(&hw->card))
		overlay = ramdac_vram_pixel(&hw->vram[RAMDAC_MEMORY_OVERLAY], x, y);

	if ((overlay & RAMDAC_OVERLAY_OPAQUE) && !boost) {
		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++)
			rgb[c] = overlay & RAMDAC_OVERLAY_WHITE(c) ? U8_MAX : 0;
	} else if (hw->signals[RAMDAC_REFERENCE_WHITE]) {
		memset(rgb, U8_MAX, RAMDAC_NUM_CHANNELS);
	} else if (hw->cleared) {
		memset(rgb, 0, RAMDAC_NUM_CHANNELS);
	} else {
		ramdac_colors_decode(colors, hw->dac.format,
				     ramdac_vram_pixel(&hw->vram[RAMDAC_MEMORY_PICTURE], x, y),
				     rgb);
	}

	if ((overlay & RAMDAC_OVERLAY_OPAQUE) && !hw->signals[RAMDAC_BRIGHT])
		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++)
			rgb[c] = min_t(unsigned int, rgb[c] + boost, U8_MAX);
}

/* Return the CRC-32 of the picture that the next flush will show, as red, green and blue bytes. */
u32 ramdac_hw_crc(struct ramdac_hw *hw, const struct ramdac_colors *colors)
{
	const struct drm_rect *screen = &hw->vram[RAMDAC_MEMORY_PICTURE].screen;
	u8 *line = hw->scratch.bounce;
	u32 crc = ~0U;
	int x, y;

	for (y = 0; y < screen->y2; y++) {
		for (x = 0; x < screen->x2; x++)
			ramdac_shown_color(hw, colors, x, y, line + x * RAMDAC_NUM_CHANNELS);
		crc = crc32_le(crc, line, screen->x2 * RAMDAC_NUM_CHANNELS);
		cond_resched();
	}

	return ~crc;
}

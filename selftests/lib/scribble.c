// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "dice.h"
#include "scribble.h"

struct sheet {
	const struct scribble *job;
	unsigned int seed;
	int width;
	int height;
	struct indices *indices;
	struct buffer buffers[2];
	int shown;
};

/* Noise, or two colours as in text, so that a card's planes are sometimes equal */
static void paint(struct sheet *sheet, struct drm_clip_rect area)
{
	int colors = sheet->job->format == DRM_FORMAT_C4 ? 16 : 256;
	int pair[] = { below(&sheet->seed, colors), below(&sheet->seed, colors) };
	int noise = below(&sheet->seed, 2);

	for (int y = area.y1; y < area.y2; y++)
		for (int x = area.x1; x < area.x2; x++)
			sheet->indices->at[y][x] = noise ? below(&sheet->seed, colors) :
							   pair[below(&sheet->seed, 2)];
}

static void copy_to_buffer(const struct sheet *sheet)
{
	for (int y = 0; y < sheet->height; y++)
		for (int x = 0; x < sheet->width; x++)
			buffer_put(&sheet->buffers[sheet->shown], x, y, sheet->indices->at[y][x]);
}

static struct drm_clip_rect some_area(struct sheet *sheet)
{
	int x = below(&sheet->seed, sheet->width), y = below(&sheet->seed, sheet->height);

	return (struct drm_clip_rect) {
		x, y, x + 1 + below(&sheet->seed, sheet->width - x),
		y + 1 + below(&sheet->seed, sheet->height - y)
	};
}

/* Up by @lines, sometimes under a status bar that stays */
static struct drm_clip_rect scroll(struct sheet *sheet, int lines)
{
	int top = below(&sheet->seed, 3) ? 0 : 16, count = abs(lines);
	int kept = sheet->height - top - count;
	uint8_t (*rows)[MAX_WIDTH] = sheet->indices->at + top;
	int fresh = lines > 0 ? top + kept : top;

	memmove(rows[lines > 0 ? 0 : count], rows[lines > 0 ? count : 0], kept * sizeof(rows[0]));
	paint(sheet, (struct drm_clip_rect) { 0, fresh, sheet->width, fresh + count });

	return (struct drm_clip_rect) { 0, top, sheet->width, sheet->height };
}

/* Returns the lines scrolled. */
static int step(struct sheet *sheet)
{
	const struct kms *kms = sheet->job->kms;
	struct drm_clip_rect area = some_area(sheet);
	int kind = below(&sheet->seed, 10), lines = 0;

	if (kind < 4) {
		paint(sheet, area);
	} else {
		lines = kind == 4 ? -1 - below(&sheet->seed, 40) :
				    1 + below(&sheet->seed, sheet->height / 2);
		area = scroll(sheet, lines);
	}

	sheet->shown ^= kind < 2;
	copy_to_buffer(sheet);
	if (kind < 2)
		kms_flip(kms, &sheet->buffers[sheet->shown]);
	else
		MUST(!kms_dirty(kms, &sheet->buffers[sheet->shown], area.x1, area.y1, area.x2,
				area.y2));

	return lines;
}

bool scribble(const struct scribble *job, unsigned int seed)
{
	struct sheet sheet = {
		job, seed, job->mode->hdisplay, job->mode->vdisplay, indices_random(seed, 16)
	};
	const struct lut *palette = lut_random(seed);
	int count = 0;

	for (int i = 0; i < 2; i++)
		sheet.buffers[i] = kms_buffer(job->kms, job->format, sheet.width, sheet.height);
	copy_to_buffer(&sheet);
	MUST(!kms_set_mode(job->kms, &sheet.buffers[0], job->mode) &&
	     !kms_set_gamma(job->kms, palette));

	for (int moved = 0; moved < job->distance; count++) {
		moved += step(&sheet);
		if (!job->shows(picture_of(job->chip, sheet.indices, palette, 0xff, NULL)))
			return complain("at step %d of seed %u", count, seed);
	}

	return true;
}

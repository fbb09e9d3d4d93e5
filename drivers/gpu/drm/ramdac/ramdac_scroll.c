// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noticing that a picture has scrolled
 *
 * fbcon scrolls by redrawing, and so do most programs. A few of the new lines are
 * looked for on the screen, and each votes for the distances at which it is found.
 * The whole picture is compared afterwards, so a wrong guess costs only time.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/string.h>

#include "ramdac_drv.h"

#define SAMPLES		24
/* Fewer could be chance. */
#define MIN_VOTES	2

/* Not evenly spaced, or all could fall between the rows of a text. */
static int ramdac_scroll_sample_line(int sample, int height)
{
	int stride = max(height / SAMPLES, 1);

	return (sample * stride + sample * 7 % stride) % height;
}

/* @votes is indexed by distance, which can be negative. */
static void ramdac_scroll_vote(const struct ramdac_vram *vram, const u8 *line, int y, u8 *votes)
{
	const u8 *mark = memchr_inv(line, line[0], vram->pitch);
	int other;

	/* A line of one colour is found everywhere. */
	if (!mark)
		return;

	for (other = 0; other < vram->screen.y2; other++) {
		const u8 *shown = ramdac_vram_line(vram, other);

		if (shown && shown[mark - line] == *mark && !memcmp(shown, line, vram->pitch))
			votes[other - y]++;
	}
}

/*
 * Give the number of lines by which the new picture has moved up, or 0. @get_line
 * gives a line of it as it would be in video memory.
 */
int ramdac_scroll_find(const struct ramdac_vram *vram, const u8 *(*get_line)(void *data, int y),
		       void *data)
{
	int sample, distance, best = 0, height = vram->screen.y2;
	u8 *votes = vram->votes + height;

	memset(vram->votes, 0, 2 * height);
	for (sample = 0; sample < SAMPLES; sample++) {
		int y = ramdac_scroll_sample_line(sample, height);

		ramdac_scroll_vote(vram, get_line(data, y), y, votes);
	}

	/* Of equals, the nearest */
	for (distance = 1; distance < height; distance++) {
		if (votes[distance] > votes[best])
			best = distance;
		if (votes[-distance] > votes[best])
			best = -distance;
	}

	return votes[best] >= MIN_VOTES ? best : 0;
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_scroll_find);

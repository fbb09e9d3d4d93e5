// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detecting that a picture has scrolled
 *
 * fbcon scrolls by redrawing, and so do most programs. A few of the new lines are
 * looked for on the screen, and each votes for the distances at which it is found.
 * The whole picture is compared afterwards, so a wrong guess costs only time.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/string.h>

#include "ramdac_pixel.h"

#define SAMPLES		24
/* A single matching line could be chance. */
#define MIN_VOTES	2

/* Evenly spaced samples could all fall into the gaps between rows of text. */
static int ramdac_scroll_sample_line(int sample, int height)
{
	int stride = max(height / SAMPLES, 1);

	return (sample * stride + sample * 7 % stride) % height;
}

/* @votes is indexed by distance, which can be negative. */
static void ramdac_scroll_vote(const struct ramdac_scroll_search *search, int y, u8 *votes)
{
	const u8 *line = search->new_line(search->data, y);
	const u8 *mark = memchr_inv(line, line[0], search->line_bytes);
	int other;

	/* A line of one colour is found everywhere. */
	if (!mark)
		return;

	for (other = 0; other < search->height; other++) {
		const u8 *shown = search->old_line(search->data, other);

		if (shown && shown[mark - line] == *mark &&
		    !memcmp(shown, line, search->line_bytes))
			votes[other - y]++;
	}
}

/* Return the number of lines by which the picture has moved up, or down if negative, or 0. */
int ramdac_scroll_find(const struct ramdac_scroll_search *search)
{
	int sample, distance, best = 0, height = search->height;
	u8 *votes = search->votes + height;

	memset(search->votes, 0, 2 * height);
	for (sample = 0; sample < SAMPLES; sample++)
		ramdac_scroll_vote(search, ramdac_scroll_sample_line(sample, height), votes);

	/* The shortest distance wins a tie. */
	for (distance = 1; distance < height; distance++) {
		if (votes[distance] > votes[best])
			best = distance;
		if (votes[-distance] > votes[best])
			best = -distance;
	}

	return votes[best] >= MIN_VOTES ? best : 0;
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_scroll_find);

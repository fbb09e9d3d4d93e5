// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detecting that a picture has scrolled
 *
 * Most programs scroll by redrawing. A few of the new lines are
 * looked for on the screen, and each votes for the distances at which it is found.
 * The whole picture is compared afterwards, so a wrong guess costs only time.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/string.h>

#include "ramdac_pixel.h"

#define SAMPLES		24
/* A single matching line could be chance. */
#define MIN_VOTES	2
/* The search ends when so many samples in a row agree with the leading distance. */
#define ENOUGH_CONFIRMED	5

/*
 * Evenly spaced samples could all fall into the gaps between rows of text. They are taken
 * out of order, so that the first few already cover the screen.
 */
static int ramdac_scroll_sample_line(int turn, int height)
{
	int stride = max(height / SAMPLES, 1), sample = turn * 5 % SAMPLES;

	return (sample * stride + sample * 7 % stride) % height;
}

/* @mark is the offset of a byte that is likely to tell lines apart. */
static bool ramdac_scroll_is_at(const struct ramdac_scroll_search *search, const u8 *line,
				size_t mark, int y)
{
	const u8 *shown = y >= 0 && y < search->height ? search->old_line(search->data, y) : NULL;

	return shown && shown[mark] == line[mark] &&
	       !memcmp(shown + mark, line + mark, search->line_bytes - mark) &&
	       !memcmp(shown, line, mark);
}

/* Return the number of lines by which the picture has moved up, or down if negative, or 0. */
int ramdac_scroll_find(const struct ramdac_scroll_search *search)
{
	int turn, other, best = 0, confirmed = 0, height = search->height;
	/* This is indexed by distance, which can be negative. */
	u8 *votes = search->votes + height;

	memset(search->votes, 0, 2 * height);
	for (turn = 0; turn < SAMPLES && confirmed < ENOUGH_CONFIRMED; turn++) {
		int y = ramdac_scroll_sample_line(turn, height);
		const u8 *line = search->new_line(search->data, y);
		const u8 *mark = memchr_inv(line, line[0], search->line_bytes);

		/* A line of one colour is found everywhere. */
		if (!mark)
			continue;

		if (ramdac_scroll_is_at(search, line, mark - line, y + best)) {
			votes[best]++;
			confirmed++;
			continue;
		}

		confirmed = 0;
		for (other = 0; other < height; other++) {
			int distance = other - y;

			if (!ramdac_scroll_is_at(search, line, mark - line, other))
				continue;

			/* The shortest distance wins a tie. */
			if (++votes[distance] > votes[best] ||
			    (votes[distance] == votes[best] && abs(distance) < abs(best)))
				best = distance;
		}
	}

	return votes[best] >= MIN_VOTES ? best : 0;
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_scroll_find);

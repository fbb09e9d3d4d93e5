// SPDX-License-Identifier: GPL-2.0-only
/*
 * Timing a bit of VGA's status register
 *
 * Interrupts stay on, so some of the bit's edges are missed. The time between two that are
 * seen is a whole number of periods all the same. An edge that does not fit is ignored.
 */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/sort.h>
#include <linux/timekeeping.h>

#include "ramdac_vga_common.h"

/* An edge counts if the polls on either side of it are no further apart. */
#define MAX_UNCERTAINTY_NS	(30 * NSEC_PER_USEC)
/* The median of so many intervals is the first estimate. */
#define FIRST_INTERVALS		7
/* The limit for a measurement, as a multiple of what it should take at most */
#define PATIENCE		4

/* Return the time of the next rising edge, or 0 after @deadline. */
static ktime_t ramdac_vga_next_edge(u8 status_bit, ktime_t deadline)
{
	ktime_t before_last_poll = 0, before_poll = ktime_get(), now;
	bool was_set = true, set;

	while (before_poll < deadline) {
		set = vga_io_r(VGA_IS1_RC) & status_bit;
		now = ktime_get();
		if (set && !was_set && now - before_last_poll <= MAX_UNCERTAINTY_NS)
			return now;

		was_set = set;
		before_last_poll = before_poll;
		before_poll = now;
	}

	return 0;
}

static int ramdac_vga_compare_ns(const void *a, const void *b)
{
	return *(const s32 *)a - *(const s32 *)b;
}

/* Return a rough period, or 0. @edge gets the time of an edge that ended such a period. */
static u32 ramdac_vga_estimate_ns(u8 status_bit, ktime_t deadline, ktime_t *edge)
{
	s32 intervals_ns[FIRST_INTERVALS];
	ktime_t edges[FIRST_INTERVALS + 1];
	u32 median_ns;
	int i;

	for (i = 0; i <= FIRST_INTERVALS; i++) {
		edges[i] = ramdac_vga_next_edge(status_bit, deadline);
		if (!edges[i])
			return 0;
		if (i)
			intervals_ns[i - 1] = edges[i] - edges[i - 1];
	}

	sort(intervals_ns, FIRST_INTERVALS, sizeof(s32), ramdac_vga_compare_ns, NULL);
	median_ns = intervals_ns[FIRST_INTERVALS / 2];
	for (i = FIRST_INTERVALS; edges[i] - edges[i - 1] != median_ns; i--)
		;

	*edge = edges[i];
	return median_ns;
}

/*
 * Return the period of @status_bit, as the mean of at least @periods. Returns 0 if the bit
 * stands still, or the kernel's clock is too coarse to tell. This polls all the time.
 */
u32 ramdac_vga_measure_ns(u8 status_bit, unsigned int periods, u32 max_period_ns)
{
	u32 limit_ns = max_period_ns * PATIENCE * (FIRST_INTERVALS + periods);
	ktime_t first, edge, deadline = ktime_get() + limit_ns;
	u32 period_ns = ramdac_vga_estimate_ns(status_bit, deadline, &first);
	u32 elapsed_ns, nearest, count = 0;

	while (period_ns && count < periods) {
		edge = ramdac_vga_next_edge(status_bit, deadline);
		if (!edge)
			return 0;

		elapsed_ns = edge - first;
		nearest = DIV_ROUND_CLOSEST(elapsed_ns, period_ns);
		if (nearest > count && abs_diff(elapsed_ns, nearest * period_ns) < period_ns / 4) {
			count = nearest;
			period_ns = DIV_ROUND_CLOSEST(elapsed_ns, count);
		}
	}

	return period_ns;
}
EXPORT_SYMBOL_GPL(ramdac_vga_measure_ns);

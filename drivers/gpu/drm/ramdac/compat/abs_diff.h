/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/math.h>
#include <linux/types.h>

#ifdef COMPAT_PROBE
static unsigned long probe(void) { return abs_diff(1UL, 2UL); }
#else
static inline u64 abs_diff(u64 a, u64 b)
{
	return a > b ? a - b : b - a;
}
#endif

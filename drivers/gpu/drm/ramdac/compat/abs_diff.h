/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/math.h>
#include <linux/minmax.h>

#ifdef COMPAT_PROBE
static unsigned long probe(void) { return abs_diff(1UL, 2UL); }
#else
#define abs_diff(a, b)	(max(a, b) - min(a, b))
#endif

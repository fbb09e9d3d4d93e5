/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/hrtimer.h>

#ifdef COMPAT_PROBE
static void *probe = hrtimer_setup;
#else
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

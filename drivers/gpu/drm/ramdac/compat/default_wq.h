/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/workqueue.h>

#ifdef COMPAT_PROBE
static void *probe = &system_dfl_wq;
#else
#define system_dfl_wq	system_unbound_wq
#endif

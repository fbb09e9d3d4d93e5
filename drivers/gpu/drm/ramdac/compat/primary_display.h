/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/screen_info.h>
#include <linux/sysfb.h>

#ifdef COMPAT_PROBE
static void *probe = &sysfb_primary_display.screen;
#else
struct compat_display_info {
	struct screen_info screen;
};

#define sysfb_primary_display	(*(struct compat_display_info *)&screen_info)
#endif

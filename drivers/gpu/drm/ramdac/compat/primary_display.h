/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/screen_info.h>
#include <linux/sysfb.h>
#include <video/edid.h>

#ifdef COMPAT_PROBE
static void *probe = &sysfb_primary_display.screen;
#else
/* The two members were variables of their own. */
#define sysfb_primary_display	(*(struct compat_display_info *)&screen_info)
#define RAMDAC_FIRMWARE_EDID	edid_info

struct compat_display_info {
	struct screen_info screen;
};
#endif

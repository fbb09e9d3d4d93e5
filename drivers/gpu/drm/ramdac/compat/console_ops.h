/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/console.h>

#ifdef COMPAT_PROBE
static void probe(struct consw *ops, void (*cursor)(struct vc_data *vc, bool enable))
{
	ops->con_cursor = cursor;
}
#else
/* This kernel's &struct consw has ints. The driver only passes the cursor's on to fbcon. */
#define ramdac_text_putcs(vc, cells, ...) \
	ramdac_text_putcs(vc, cells, int count, int row, int column)
#define ramdac_text_cursor(vc, ...)	ramdac_text_cursor(vc, int enable)

/* The definition begins with "static bool", which is spent on a variable. */
#define ramdac_text_switch(vc)						\
	compat_unused __maybe_unused;					\
	static typeof(((struct consw *)NULL)->con_switch(NULL)) ramdac_text_switch(vc)
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/build_bug.h>
#include <linux/math.h>

#include <drm/drm_color_mgmt.h>

#ifdef COMPAT_PROBE
static void __used probe(void) { BUILD_BUG_ON(drm_color_lut_extract(0xaaaa, 8) != 0xaa); }
#else
/* This kernel's own can round a bright value to the code above the nearest. */
#define drm_color_lut_extract(value, bits) \
	DIV_ROUND_CLOSEST((u32)(value) * (u32)GENMASK((bits) - 1, 0), 0xffffU)
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/fb.h>

#ifdef COMPAT_PROBE
static void *probe = fb_set_var_from_user;
#else
#include <linux/fbcon.h>

static inline int fb_set_var_from_user(struct fb_info *info, struct fb_var_screeninfo *var)
{
	int ret = fb_set_var(info, var);

	if (!ret)
		fbcon_update_vcs(info, var->activate & FB_ACTIVATE_ALL);

	return ret;
}
#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Repairing the foreground terminal where fbcon and the VT layer leave it unusable
 */

#include <linux/console.h>
#include <linux/sched.h>
#include <linux/vt_kern.h>

#include <drm/drm_print.h>

#include "ramdac_screen.h"

#ifdef CONFIG_VT
static bool ramdac_vt_owner_is_dead(const struct vc_data *vc)
{
	struct task_struct *owner;
	bool dead;

	if (vc->vt_mode.mode != VT_PROCESS)
		return false;

	rcu_read_lock();
	owner = pid_task(vc->vt_pid, PIDTYPE_PID);
	dead = !owner || (owner->flags & PF_EXITING);
	rcu_read_unlock();

	return dead;
}
#endif

/*
 * Return to text mode after a program that had /dev/fb* open has died in graphics mode. fbi does
 * that when it finds 4 bits per pixel, and leaves the screen black. The VT layer resets such a
 * terminal too, but only when the user next tries to switch away from it.
 */
void ramdac_vt_recover(struct work_struct *work)
{
#ifdef CONFIG_VT
	struct ramdac_fbdev *fbdev = container_of(work, struct ramdac_fbdev, vt_work);
	struct vc_data *vc;

	console_lock();
	vc = vc_cons[fg_console].d;
	if (vc && vc->vc_mode == KD_GRAPHICS && ramdac_vt_owner_is_dead(vc) &&
	    ramdac_console_is_shown(ramdac_fbdev_card(fbdev))) {
		vc->vc_mode = KD_TEXT;
		do_unblank_screen(true);
	}
	console_unlock();
#endif
}

#ifdef CONFIG_VT
static bool ramdac_vt_has_size(const struct vc_data *vc, unsigned int width, unsigned int height)
{
	return width - vc->vc_cols * vc->vc_font.width < vc->vc_font.width &&
	       height - vc->vc_rows * vc->vc_font.height < vc->vc_font.height;
}
#endif

/* Move the terminal to the current mode if it has the size of another, rotated or not. */
void ramdac_vt_fit(struct work_struct *work)
{
#ifdef CONFIG_VT
	struct ramdac_fbdev *fbdev = container_of(work, struct ramdac_fbdev, fit_work);
	struct fb_info *info = fbdev->info;
	struct fb_var_screeninfo var;
	struct vc_data *vc;
	int ret = 0;

	console_lock();
	lock_fb_info(info);
	vc = vc_cons[fg_console].d;
	var = info->var;
	var.activate = FB_ACTIVATE_NOW;
	/* The same var again changes nothing, and cannot fail and come back here. */
	info->var.activate = var.activate;
	if (fbdev->registered && vc && vc->vc_mode == KD_TEXT &&
	    !ramdac_vt_has_size(vc, var.xres, var.yres) &&
	    !ramdac_vt_has_size(vc, var.yres, var.xres))
		ret = fb_set_var_from_user(info, &var);
	unlock_fb_info(info);
	console_unlock();

	if (ret)
		drm_notice(fbdev->client.dev, "the terminal does not fit the mode: %pe\n",
			   ERR_PTR(ret));
#endif
}

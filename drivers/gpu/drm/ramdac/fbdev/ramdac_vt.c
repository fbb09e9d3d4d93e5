// SPDX-License-Identifier: GPL-2.0-only
/*
 * Returning to text mode after a program has died in graphics mode
 *
 * fbi does that when it finds 4 bits per pixel, and leaves the screen black. The VT layer
 * resets such a terminal too, but only when the user next tries to switch away from it.
 */

#include <linux/console.h>
#include <linux/sched.h>
#include <linux/vt_kern.h>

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

/* This runs after a process that had /dev/fb* open has exited. */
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

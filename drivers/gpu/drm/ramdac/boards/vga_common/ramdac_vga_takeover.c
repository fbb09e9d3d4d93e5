// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking the VGA over from text mode or from the firmware's framebuffer, and giving it back
 */

#include <linux/aperture.h>
#include <linux/console.h>
#include <linux/export.h>
#include <linux/platform_device.h>
#include <linux/screen_info.h>
#include <linux/sysfb.h>
#include <linux/vt.h>

#include "ramdac_vga_common.h"

/* Without the CRT controller's ports, which vgacon claims for a CGA if there is no VGA. */
#define VGA_NUM_PORTS	16
#define TEXT_COLUMNS	80

/* This fails on an empty bus, and on an EGA, whose registers cannot be read. */
static bool ramdac_vga_answers(void)
{
	u8 old = vga_io_rgfx(VGA_GFX_BIT_MASK);
	bool answers = true;
	unsigned int pattern;

	for (pattern = 0x55; pattern <= 0xaa; pattern <<= 1) {
		vga_io_wgfx(VGA_GFX_BIT_MASK, pattern);
		answers &= vga_io_rgfx(VGA_GFX_BIT_MASK) == pattern;
	}
	vga_io_wgfx(VGA_GFX_BIT_MASK, old);

	return answers;
}

/*
 * If vgacon stayed registered, it would be handed the screen when fbcon lets go,
 * which is before the text mode is back. vga_remove_vgacon() is for PCI alone.
 */
static int ramdac_vga_stop_vgacon(struct ramdac_vga *vga)
{
#ifdef CONFIG_VGA_CONSOLE
	int ret;

	if (!con_is_bound(&vga_con))
		return 0;

	ret = do_take_over_console(&dummy_con, 0, MAX_NR_CONSOLES - 1, true);
	if (ret)
		return ret;

	vga->had_vgacon = true;
	do_unregister_con_driver(&vga_con);
#endif
	return 0;
}

static void ramdac_vga_start_vgacon(struct ramdac_vga *vga)
{
#ifdef CONFIG_VGA_CONSOLE
	if (vga->had_vgacon && con_is_bound(&dummy_con))
		do_take_over_console(&vga_con, 0, MAX_NR_CONSOLES - 1, true);
#endif
}

void ramdac_vga_restore_boot_state(struct ramdac_vga *vga)
{
	int ret;

	if (!vga->has_boot_state)
		return;

	ret = ramdac_vga_claim(vga);
	if (ret) {
		dev_notice(vga->dev, "cannot restore the first mode: %pe\n", ERR_PTR(ret));
		return;
	}

	ramdac_vga_run(vga, false);
	if (vga->restore)
		vga->restore(vga);
	restore_vga(&vga->boot_state);
	ramdac_vga_set_syncs(!vga->text_forbidden);
	vga->has_boot_state = false;
	ramdac_vga_release(vga);
}

static void ramdac_vga_give_back(void *data)
{
	struct ramdac_vga *vga = data;

	ramdac_vga_restore_boot_state(vga);
	if (vga->has_boot_state || ramdac_vga_claim(vga))
		return;

	console_lock();
	ramdac_vga_start_vgacon(vga);
	console_unlock();
	ramdac_vga_release(vga);
}

/* UEFI's and VESA's modes need not show in VGA's registers. */
bool ramdac_vga_booted_with_framebuffer(void)
{
	u8 type = sysfb_primary_display.screen.orig_video_isVGA;

	return type == VIDEO_TYPE_VLFB || type == VIDEO_TYPE_EFI;
}
EXPORT_SYMBOL_GPL(ramdac_vga_booted_with_framebuffer);

static int ramdac_vga_find_mode(struct ramdac_vga *vga)
{
	if (!ramdac_vga_answers())
		return dev_err_probe(vga->dev, -ENODEV, "no VGA answers at port %#x\n", VGA_GFX_I);

	vga->in_text_mode = !(vga_io_rgfx(VGA_GFX_MISC) & VGA_GR06_GRAPHICS_MODE) &&
			    !ramdac_vga_booted_with_framebuffer();
	vga->clock_is_vgas = vga->in_text_mode &&
		ramdac_vga_read(ramdac_vga_crtc_port(), VGA_CRTC_H_DISP) < TEXT_COLUMNS;
	return 0;
}

/*
 * Check that there is a VGA, and return what @inspect makes of it. That runs under the console
 * lock, which keeps the present console away from the registers. It must leave the card as it was.
 */
int ramdac_vga_inspect(struct ramdac_vga *vga, int (*inspect)(struct ramdac_vga *vga))
{
	int ret = ramdac_vga_claim_to_probe(vga);

	if (ret)
		return ret;

	console_lock();
	ret = ramdac_vga_find_mode(vga) ?: inspect(vga);
	console_unlock();
	ramdac_vga_release(vga);

	return ret;
}
EXPORT_SYMBOL_GPL(ramdac_vga_inspect);

static int ramdac_vga_leave_boot_state(struct ramdac_vga *vga)
{
	int ret = ramdac_vga_stop_vgacon(vga);

	if (ret)
		return dev_err_probe(vga->dev, ret, "cannot take the console from vgacon\n");

	/* This is tested here, so that the monitor gets no timing that it did not have already. */
	vga->has_status = ramdac_vga_status_works();

	/* The state is saved without syncs, so that it can be restored without them. */
	ramdac_vga_set_syncs(false);

	/* vgacon keeps the text itself. A depth of 4 undoes our planar settings. */
	vga->boot_state.flags = VGA_SAVE_MODE | VGA_SAVE_CMAP |
				(vga->in_text_mode ? VGA_SAVE_FONT0 : 0);
	vga->boot_state.depth = 4;
	if (save_vga(&vga->boot_state)) {
		ramdac_vga_set_syncs(true);
		ramdac_vga_start_vgacon(vga);
		return -ENOMEM;
	}

	vga->has_boot_state = true;
	return 0;
}

static int ramdac_vga_acquire(struct ramdac_vga *vga)
{
	const struct screen_info *screen = &sysfb_primary_display.screen;
	bool had_framebuffer = ramdac_vga_booted_with_framebuffer();
	struct device *dev = vga->dev;
	int ret = 0;

	vga->memory = devm_ioremap(dev, VGA_FB_PHYS_BASE, VGA_FB_PHYS_SIZE);
	if (!vga->memory)
		return -ENOMEM;

	if (had_framebuffer)
		ret = aperture_remove_conflicting_devices(screen->lfb_base, screen->lfb_linelength,
							  dev_name(dev));

	/* The aperture also lets the card's own driver remove this device, should it come later. */
	ret = ret ?: devm_aperture_acquire_for_platform_device(to_platform_device(dev),
							       VGA_FB_PHYS_BASE, VGA_FB_PHYS_SIZE);
	if (ret == -ENOMEM)
		return ret;

	/* vesafb keeps the ports for as long as a program has its device open. */
	if (ret || (!devm_request_region(dev, VGA_ATT_W, VGA_NUM_PORTS, dev_name(dev)) &&
		    !had_framebuffer))
		return dev_err_probe(dev, -EBUSY,
				     "VGA's ports or memory are in use; /proc/ioports names the owner\n");

	return 0;
}

/* Logs the cause of any error. The card is given back when the device is unbound. */
int ramdac_vga_take_over(struct ramdac_vga *vga)
{
	return ramdac_vga_acquire(vga) ?: ramdac_vga_inspect(vga, ramdac_vga_leave_boot_state) ?:
	       devm_add_action_or_reset(vga->dev, ramdac_vga_give_back, vga);
}
EXPORT_SYMBOL_GPL(ramdac_vga_take_over);

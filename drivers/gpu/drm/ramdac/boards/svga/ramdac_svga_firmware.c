// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the card's BIOS offers: its name, and for an unknown card, a linear mode of 256 colours
 *
 * In that mode, only the memory and the DAC are written. It is fixed, and stays after an unbind.
 */

#include <linux/aperture.h>
#include <linux/io.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/platform_device.h>
#include <linux/screen_info.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/sysfb.h>

#include "ramdac_svga.h"

#define VIDEO_ROM		0xc0000

#define MEASURED_FRAMES		8
#define MAX_FRAME_NS		(25 * NSEC_PER_MSEC)
#define GUESSED_HZ		60

static bool force_ports;
module_param(force_ports, bool, 0444);
MODULE_PARM_DESC(force_ports, "In a firmware's mode, use a DAC that cannot be read back");

bool ramdac_svga_rom_has(const char *text)
{
	const char *rom = memremap(VIDEO_ROM, SZ_4K, MEMREMAP_WB);
	bool found = false;
	unsigned int at;

	for (at = 0; rom && !found && at < SZ_4K - strlen(text); at++)
		found = !strncasecmp(rom + at, text, strlen(text));
	if (rom)
		memunmap((void *)rom);

	return found;
}

/* Return a vertical value whose bits 8 and 9 are at @bit_8 and @bit_9 of the overflow register. */
static u16 ramdac_svga_read_lines(u8 index, unsigned int bit_8, unsigned int bit_9)
{
	u8 overflow = vga_io_rcrt(VGA_CRTC_OVERFLOW);

	return vga_io_rcrt(index) | (overflow >> bit_8 & 1) << 8 | (overflow >> bit_9 & 1) << 9;
}

/*
 * Take the timing from VGA's registers and its retrace. Returns false if those do not fit the
 * size of @mode, as in a mode that is interlaced or needs the card's own registers.
 */
static bool ramdac_svga_read_timing(struct ramdac_vga *vga, struct drm_display_mode *mode)
{
	struct ramdac_vga_axis *v = &vga->raster.v;
	u8 misc = vga_io_r(VGA_MIS_R), hsync = vga_io_rcrt(VGA_CRTC_H_SYNC_START);
	u32 frame_ns;

	if (!(misc & VGA_MIS_COLOR) || (vga_io_rcrt(VGA_CRTC_H_DISP) + 1) * 8 != mode->hdisplay)
		return false;

	v->visible = ramdac_svga_read_lines(VGA_CRTC_V_DISP_END, 1, 6) + 1;
	v->sync_start = ramdac_svga_read_lines(VGA_CRTC_V_SYNC_START, 2, 7);
	v->sync_end = v->sync_start + ((vga_io_rcrt(VGA_CRTC_V_SYNC_END) - v->sync_start) & 15);
	v->total = ramdac_svga_read_lines(VGA_CRTC_V_TOTAL, 0, 5) + 2;
	mode->hsync_start = hsync * 8;
	mode->hsync_end = (hsync + ((vga_io_rcrt(VGA_CRTC_H_SYNC_END) - hsync) & 31)) * 8;
	mode->htotal = (vga_io_rcrt(VGA_CRTC_H_TOTAL) + 5) * 8;
	if (v->visible != mode->vdisplay || v->sync_start < v->visible || v->sync_end >= v->total ||
	    mode->hsync_start < mode->hdisplay || mode->hsync_end > mode->htotal ||
	    !ramdac_vga_status_works())
		return false;

	frame_ns = ramdac_vga_measure_ns(RAMDAC_VGA_STATUS_VSYNC, MEASURED_FRAMES, MAX_FRAME_NS);
	if (!frame_ns)
		return false;

	vga->raster.line_ns = frame_ns / v->total;
	vga->raster.gap_ns = vga->raster.line_ns / mode->htotal * (mode->htotal - mode->hdisplay);
	mode->clock = div_u64((u64)mode->htotal * v->total * NSEC_PER_MSEC, frame_ns);
	mode->vsync_start = v->sync_start;
	mode->vsync_end = v->sync_end;
	mode->vtotal = v->total;
	mode->flags = misc & RAMDAC_VGA_MISC_HSYNC_LOW ? DRM_MODE_FLAG_NHSYNC :
		DRM_MODE_FLAG_PHSYNC;
	mode->flags |= misc & RAMDAC_VGA_MISC_VSYNC_LOW ? DRM_MODE_FLAG_NVSYNC :
		DRM_MODE_FLAG_PVSYNC;
	return true;
}

static int ramdac_svga_examine_firmware(struct ramdac_vga *vga, const struct screen_info *screen,
					struct ramdac_board *board)
{
	const struct drm_display_mode guess = {
		DRM_MODE_INIT(GUESSED_HZ, screen->lfb_width, screen->lfb_height, 0, 0)
	};
	int ret = ramdac_vga_claim_to_probe(vga);

	if (ret)
		return ret;

	drm_mode_init(&board->fixed_mode, &guess);
	vga->has_status = ramdac_svga_read_timing(vga, &board->fixed_mode);
	if (!vga->has_status)
		drm_mode_init(&board->fixed_mode, &guess);
	drm_mode_set_name(&board->fixed_mode);
	board->lacks_mask = !ramdac_vga_mask_works();
	vga->running = true;
	ramdac_vga_release(vga);

	return 0;
}

/*
 * Find out by trying whether the DAC answers, and how wide it is. GRUB says nothing of the first,
 * and reports 8 bits for any DAC that cannot be switched. The entry gets its colour back.
 */
static int ramdac_svga_try_dac(struct ramdac_vga *vga)
{
	static const u8 pattern[] = { 0xd5, 0xaa, 0xff };
	u8 old[sizeof(pattern)], found[sizeof(pattern)], difference = 0;
	const u8 entry = 0xff;
	int i;

	vga_io_w(VGA_PEL_IR, entry);
	insb(VGA_PEL_D, old, sizeof(old));
	vga_io_w(VGA_PEL_IW, entry);
	outsb(VGA_PEL_D, pattern, sizeof(pattern));
	vga_io_w(VGA_PEL_IR, entry);
	insb(VGA_PEL_D, found, sizeof(found));
	vga_io_w(VGA_PEL_IW, entry);
	outsb(VGA_PEL_D, old, sizeof(old));

	for (i = 0; i < sizeof(pattern); i++)
		difference |= pattern[i] ^ found[i];
	if ((difference & GENMASK(5, 0)) && !force_ports)
		return dev_err_probe(vga->dev, -ENODEV,
				     "the DAC does not answer in the firmware's mode: force_ports=1 overrides that\n");

	/* Some DACs keep all 8 bits, although they use 6. */
	to_ramdac_svga(vga)->dac = sysfb_primary_display.screen.green_size == 8 && !difference ?
				   "ramdac,vga-8bit" : "ramdac,vga-6bit";
	return 0;
}

static int ramdac_svga_check_firmware(struct device *dev, const struct screen_info *screen)
{
	if (screen->lfb_depth != 8)
		return dev_err_probe(dev, -ENODEV,
				     "the firmware's mode has %u bits per pixel: boot with vga=0x303\n",
				     screen->lfb_depth);
	if (!screen->lfb_base || !screen->lfb_width || !screen->lfb_height ||
	    screen->lfb_linelength < screen->lfb_width ||
	    (screen->lfb_width | screen->lfb_linelength) % sizeof(u32))
		return dev_err_probe(dev, -ENODEV,
				     "cannot use the firmware's %ux%u, with lines of %u bytes at %#x\n",
				     screen->lfb_width, screen->lfb_height, screen->lfb_linelength,
				     screen->lfb_base);

	return 0;
}

int ramdac_svga_probe_firmware(struct ramdac_svga *svga)
{
	const struct screen_info *screen = &sysfb_primary_display.screen;
	u32 size = (u32)screen->lfb_linelength * screen->lfb_height;
	struct ramdac_board board = {
		.ops.write_memory = ramdac_svga_write_memory,
		.memory_size[RAMDAC_MEMORY_PICTURE] = size,
		.pitch = screen->lfb_linelength,
	};
	struct device *dev = svga->vga.dev;
	int ret;

	/* Nothing is taken from the firmware's driver unless these pass. */
	ret = ramdac_svga_check_firmware(dev, screen) ?:
	      ramdac_vga_inspect(&svga->vga, ramdac_svga_try_dac);
	if (ret)
		return ret;

	board.chip = ramdac_chip_by_name(svga->dac);
	svga->linear = devm_ioremap_wc(dev, screen->lfb_base, size);
	if (!svga->linear)
		return -ENOMEM;

	/* The aperture lets the card's own driver remove this device, should it come later. */
	ret = aperture_remove_conflicting_devices(screen->lfb_base, size, dev_name(dev)) ?:
	      devm_aperture_acquire_for_platform_device(to_platform_device(dev), screen->lfb_base,
							size);
	if (ret)
		return dev_err_probe(dev, ret, "cannot take the firmware's mode over\n");

	ret = ramdac_svga_examine_firmware(&svga->vga, screen, &board);
	if (ret)
		return ret;

	dev_info(dev, "the firmware's %s at %d Hz, and the DAC %s\n", board.fixed_mode.name,
		 drm_mode_vrefresh(&board.fixed_mode), board.chip->compatible);

	return ramdac_vga_register(&svga->vga, &board);
}

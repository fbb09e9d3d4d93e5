// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programming VGA's standard registers: the mode, the syncs and the start address
 *
 * The syncs are off while a mode is written, so that no mixture of two reaches the monitor.
 */

#include <linux/export.h>

#include "ramdac_vga_common.h"

#define MISC_CLOCK_SHIFT	2
#define SEQ_HALF_CLOCK		BIT(3)
#define CRTC_LINE_COMPARE_8	BIT(4)
#define CRTC_LINE_COMPARE_9	BIT(6)
/* Byte addresses, without CGA's interleaving */
#define CRTC_MODE_LINEAR	0x63
#define GFX_MODE_256_COLORS	BIT(6)
#define GFX_MISC_64K_WINDOW	BIT(2)
#define ATC_MODE_GRAPHICS	BIT(0)
#define ATC_MODE_TWO_DOTS	BIT(6)

static void ramdac_vga_program_crtc(struct ramdac_vga *vga, const struct ramdac_vga_raster *raster)
{
	const struct ramdac_vga_axis *h = &raster->h, *v = &raster->v;
	unsigned int i, total = v->total - 2, last = v->visible - 1;
	const u8 values[VGA_CRT_C] = {
		[VGA_CRTC_H_TOTAL] = h->total - 5,
		[VGA_CRTC_H_DISP] = h->visible - 1,
		[VGA_CRTC_H_BLANK_START] = h->blank_start,
		[VGA_CRTC_H_BLANK_END] = BIT(7) | h->blank_end % 32,
		[VGA_CRTC_H_SYNC_START] = h->sync_start,
		[VGA_CRTC_H_SYNC_END] = move_bit(h->blank_end, 5, 7) | h->sync_end % 32,
		[VGA_CRTC_V_TOTAL] = total,
		[VGA_CRTC_OVERFLOW] = move_bit(total, 8, 0) | move_bit(total, 9, 5) |
				      move_bit(last, 8, 1) | move_bit(last, 9, 6) |
				      move_bit(v->sync_start, 8, 2) |
				      move_bit(v->sync_start, 9, 7) |
				      move_bit(v->blank_start, 8, 3) | CRTC_LINE_COMPARE_8,
		[VGA_CRTC_MAX_SCAN] = move_bit(v->blank_start, 9, 5) | CRTC_LINE_COMPARE_9 |
				      (raster->flags & DRM_MODE_FLAG_DBLSCAN ? 1 : 0),
		[VGA_CRTC_V_SYNC_START] = v->sync_start,
		[VGA_CRTC_V_SYNC_END] = VGA_CR11_LOCK_CR0_CR7 | v->sync_end % 16,
		[VGA_CRTC_V_DISP_END] = last,
		[VGA_CRTC_OFFSET] = raster->pitch / RAMDAC_VGA_PLANES / 2,
		[VGA_CRTC_V_BLANK_START] = v->blank_start,
		[VGA_CRTC_V_BLANK_END] = v->blank_end,
		[VGA_CRTC_MODE] = CRTC_MODE_LINEAR,
		[VGA_CRTC_LINE_COMPARE] = 0xff,
	};

	vga_io_wcrt(VGA_CRTC_V_SYNC_END, 0);
	for (i = 0; i < VGA_CRT_C; i++)
		vga_io_wcrt(i, values[i]);
	memcpy(vga->crtc, values, sizeof(values));
}

/* The CPU's bytes go unchanged to the planes that are enabled, and pixels straight to the DAC. */
static void ramdac_vga_program_pixels(enum ramdac_vga_pixels pixels)
{
	const u8 graphics[VGA_GFX_C] = {
		[VGA_GFX_MODE] = pixels == RAMDAC_VGA_PLANAR ? 0 : GFX_MODE_256_COLORS,
		[VGA_GFX_MISC] = VGA_GR06_GRAPHICS_MODE | GFX_MISC_64K_WINDOW,
		[VGA_GFX_COMPARE_MASK] = 0x0f,
		[VGA_GFX_BIT_MASK] = 0xff,
	};
	const u8 attributes[VGA_ATT_C] = {
		[VGA_ATC_MODE] = ATC_MODE_GRAPHICS |
				 (pixels == RAMDAC_VGA_UNCHAINED ? ATC_MODE_TWO_DOTS : 0),
		[VGA_ATC_PLANE_ENABLE] = 0x0f,
	};
	unsigned int i;

	for (i = 0; i < VGA_GFX_C; i++)
		vga_io_wgfx(i, graphics[i]);

	vga_io_r(VGA_IS1_RC);
	for (i = 0; i < VGA_ATT_C; i++)
		vga_io_wattr(i, i <= VGA_ATC_PALETTEF ? i : attributes[i]);
}

static void ramdac_vga_program_sequencer(const struct ramdac_vga_raster *raster)
{
	u8 chain = raster->pixels == RAMDAC_VGA_PACKED ? VGA_SR04_CHN_4M : 0;
	unsigned long flags = ramdac_vga_halt();

	vga_io_w(VGA_MIS_W, VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS | VGA_MIS_SEL_HIGH_PAGE |
		 raster->clock << MISC_CLOCK_SHIFT |
		 (raster->flags & DRM_MODE_FLAG_NHSYNC ? RAMDAC_VGA_MISC_HSYNC_LOW : 0) |
		 (raster->flags & DRM_MODE_FLAG_NVSYNC ? RAMDAC_VGA_MISC_VSYNC_LOW : 0));
	vga_io_wseq(VGA_SEQ_CLOCK_MODE, VGA_SR01_CHAR_CLK_8DOTS | VGA_SR01_SCREEN_OFF |
		    (raster->half_clock ? SEQ_HALF_CLOCK : 0));
	vga_io_wseq(VGA_SEQ_PLANE_WRITE, VGA_SR02_ALL_PLANES);
	vga_io_wseq(VGA_SEQ_CHARACTER_MAP, 0);
	vga_io_wseq(VGA_SEQ_MEMORY_MODE, VGA_SR04_EXT_MEM | VGA_SR04_SEQ_MODE | chain);
	ramdac_vga_restart(flags);
}

/* Stop the card, and write @raster to it. */
void ramdac_vga_program(struct ramdac_vga *vga, const struct ramdac_vga_raster *raster)
{
	ramdac_vga_run(vga, false);
	ramdac_vga_program_sequencer(raster);
	ramdac_vga_program_crtc(vga, raster);
	ramdac_vga_program_pixels(raster->pixels);
	vga->raster = *raster;
}
EXPORT_SYMBOL_GPL(ramdac_vga_program);

/* This leaves the screen on or off, and works in text mode too. */
void ramdac_vga_set_syncs(bool on)
{
	u16 crtc = ramdac_vga_crtc_port();
	u8 mode = ramdac_vga_read(crtc, VGA_CRTC_MODE) & ~VGA_CR17_H_V_SIGNALS_ENABLED;

	vga_io_w(crtc + 1, mode | (on ? VGA_CR17_H_V_SIGNALS_ENABLED : 0));
}

int ramdac_vga_run(void *ctx, bool on)
{
	u8 clocking = vga_io_rseq(VGA_SEQ_CLOCK_MODE) & ~VGA_SR01_SCREEN_OFF;
	struct ramdac_vga *vga = ctx;

	ramdac_vga_set_syncs(on);
	vga_io_wseq(VGA_SEQ_CLOCK_MODE, clocking | (on ? 0 : VGA_SR01_SCREEN_OFF));

	vga_io_r(ramdac_vga_status_port());
	vga_io_w(VGA_ATT_IW, on ? VGA_AR_ENABLE_DISPLAY : 0);

	ramdac_vga_beam_reset(vga);
	vga->running = on;
	return 0;
}
EXPORT_SYMBOL_GPL(ramdac_vga_run);

void ramdac_vga_update_crtc(struct ramdac_vga *vga, u8 index, u8 mask, u8 bits)
{
	u8 value = (vga->crtc[index] & ~mask) | (bits & mask);

	if (value != vga->crtc[index])
		vga_io_wcrt(index, value);
	vga->crtc[index] = value;
}
EXPORT_SYMBOL_GPL(ramdac_vga_update_crtc);

/* This writes the 16 bits of the address that VGA has. */
int ramdac_vga_set_start(void *ctx, u32 offset)
{
	u16 address = offset / RAMDAC_VGA_PLANES;

	ramdac_vga_update_crtc(ctx, VGA_CRTC_START_HI, 0xff, address >> 8);
	ramdac_vga_update_crtc(ctx, VGA_CRTC_START_LO, 0xff, address);
	return 0;
}
EXPORT_SYMBOL_GPL(ramdac_vga_set_start);

/* Only IBM's own card wraps at 256 KiB, but all go to address 0 after the compared line. */
int ramdac_vga_set_wrap(void *ctx, unsigned int lines)
{
	struct ramdac_vga *vga = ctx;
	unsigned int last = (vga->raster.flags & DRM_MODE_FLAG_DBLSCAN ? 2 * lines : lines) - 1;

	ramdac_vga_update_crtc(vga, VGA_CRTC_LINE_COMPARE, 0xff, last);
	ramdac_vga_update_crtc(vga, VGA_CRTC_OVERFLOW, CRTC_LINE_COMPARE_8, last >> 4);
	ramdac_vga_update_crtc(vga, VGA_CRTC_MAX_SCAN, CRTC_LINE_COMPARE_9, last >> 3);
	return 0;
}
EXPORT_SYMBOL_GPL(ramdac_vga_set_wrap);

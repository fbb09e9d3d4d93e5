// SPDX-License-Identifier: GPL-2.0-only
/*
 * VGA's modes and its start address
 *
 * A fixed-frequency monitor can be harmed by any other timing, so every mode is
 * one of IBM's three rasters, and the syncs are off while the registers change.
 */

#include <linux/irqflags.h>

#include "ramdac_vga.h"

#define MISC_HSYNC_LOW		BIT(6)
#define MISC_VSYNC_LOW		BIT(7)
#define SEQ_HALT		0x01
#define SEQ_RUN			0x03
#define CRTC_LINE_COMPARE_8	BIT(4)
#define CRTC_LINE_COMPARE_9	BIT(6)
/* Byte addresses, without CGA's interleaving */
#define CRTC_MODE_LINEAR	0x63
#define GFX_MODE_256_COLORS	BIT(6)
#define GFX_MISC_64K_WINDOW	BIT(2)
#define ATC_MODE_GRAPHICS	BIT(0)
#define ATC_MODE_256_COLORS	BIT(6)

#define NEGATIVE	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
/* The monitor tells the number of lines from the polarities. */
#define FOR_400_LINES	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC)
#define FOR_350_LINES	(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC)

/* DRM cannot say that a double-scanned frame has an odd number of lines, so it is told one more. */
const struct ramdac_board_mode ramdac_vga_modes[RAMDAC_VGA_NUM_MODES] = {
	{ { DRM_MODE("640x480", 0, 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0,
		     NEGATIVE) }, 4 },
	{ { DRM_MODE("640x400", 0, 25175, 640, 656, 752, 800, 0, 400, 412, 414, 449, 0,
		     FOR_400_LINES) }, 4 },
	{ { DRM_MODE("640x350", 0, 25175, 640, 656, 752, 800, 0, 350, 387, 389, 449, 0,
		     FOR_350_LINES) }, 4 },
	{ { DRM_MODE("320x240", 0, 12588, 320, 328, 376, 400, 0, 240, 245, 246, 263, 0,
		     NEGATIVE | DRM_MODE_FLAG_DBLSCAN) }, 8 },
	{ { DRM_MODE("320x200", 0, 12588, 320, 328, 376, 400, 0, 200, 206, 207, 225, 0,
		     FOR_400_LINES | DRM_MODE_FLAG_DBLSCAN) }, 8 },
};

static const struct ramdac_vga_raster *ramdac_vga_raster(unsigned int lines)
{
	static const struct ramdac_vga_raster rasters[] = {
		{ 350, 355, 387, 442, 449 },
		{ 400, 406, 412, 441, 449 },
		{ 480, 487, 490, 516, 525 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rasters); i++)
		if (rasters[i].visible == lines)
			return &rasters[i];

	return NULL;
}

/* Move bit 8 of @value to bit @to_8, and bit 9 to bit @to_9. */
static u8 overflow(unsigned int value, unsigned int to_8, unsigned int to_9)
{
	return (value >> 8 & 1) << to_8 | (value >> 9 & 1) << to_9;
}

static void ramdac_vga_program_crtc(struct ramdac_vga *vga, const struct ramdac_vga_raster *raster,
				    bool doubled)
{
	unsigned int total = raster->total - 2, last = raster->visible - 1;
	const u8 values[VGA_CRT_C] = {
		/* In characters of 8 dots: 100 to a line, 80 of them visible */
		[VGA_CRTC_H_TOTAL] = 100 - 5,
		[VGA_CRTC_H_DISP] = 80 - 1,
		[VGA_CRTC_H_BLANK_START] = 80,
		[VGA_CRTC_H_BLANK_END] = BIT(7) | 98 % 32,
		[VGA_CRTC_H_SYNC_START] = 84,
		[VGA_CRTC_H_SYNC_END] = 98 / 32 % 2 << 7 | 96 % 32,
		[VGA_CRTC_V_TOTAL] = total,
		[VGA_CRTC_OVERFLOW] = overflow(total, 0, 5) | overflow(last, 1, 6) |
				      overflow(raster->sync_start, 2, 7) |
				      (raster->blank_start >> 8) << 3 | CRTC_LINE_COMPARE_8,
		[VGA_CRTC_MAX_SCAN] = CRTC_LINE_COMPARE_9 | doubled,
		[VGA_CRTC_V_SYNC_START] = raster->sync_start,
		[VGA_CRTC_V_SYNC_END] = VGA_CR11_LOCK_CR0_CR7 |
					(raster->sync_start + RAMDAC_VGA_VSYNC_LINES) % 16,
		[VGA_CRTC_V_DISP_END] = last,
		[VGA_CRTC_OFFSET] = 80 / 2,
		[VGA_CRTC_V_BLANK_START] = raster->blank_start,
		[VGA_CRTC_V_BLANK_END] = raster->blank_end,
		[VGA_CRTC_MODE] = CRTC_MODE_LINEAR,
		[VGA_CRTC_LINE_COMPARE] = 0xff,
	};
	unsigned int i;

	vga_io_wcrt(VGA_CRTC_V_SYNC_END, 0);
	for (i = 0; i < VGA_CRT_C; i++)
		vga_io_wcrt(i, values[i]);
	memcpy(vga->crtc, values, sizeof(values));
}

/* The CPU's bytes go unchanged to the planes that are enabled, and pixels straight to the DAC. */
static void ramdac_vga_program_pixels(bool planar)
{
	const u8 graphics[VGA_GFX_C] = {
		[VGA_GFX_MODE] = planar ? 0 : GFX_MODE_256_COLORS,
		[VGA_GFX_MISC] = VGA_GR06_GRAPHICS_MODE | GFX_MISC_64K_WINDOW,
		[VGA_GFX_COMPARE_MASK] = 0x0f,
		[VGA_GFX_BIT_MASK] = 0xff,
	};
	const u8 attributes[VGA_ATT_C] = {
		[VGA_ATC_MODE] = ATC_MODE_GRAPHICS | (planar ? 0 : ATC_MODE_256_COLORS),
		[VGA_ATC_PLANE_ENABLE] = 0x0f,
	};
	unsigned int i;

	for (i = 0; i < VGA_GFX_C; i++)
		vga_io_wgfx(i, graphics[i]);

	vga_io_r(VGA_IS1_RC);
	for (i = 0; i < VGA_ATT_C; i++)
		vga_io_wattr(i, i <= VGA_ATC_PALETTEF ? i : attributes[i]);
}

int ramdac_vga_run(void *ctx, bool on)
{
	struct ramdac_vga *vga = ctx;
	bool color = vga_io_r(VGA_MIS_R) & VGA_MIS_COLOR;
	u16 crtc = color ? VGA_CRT_IC : VGA_CRT_IM;
	u8 clocking = vga_io_rseq(VGA_SEQ_CLOCK_MODE) & ~VGA_SR01_SCREEN_OFF;
	u8 mode;

	vga_io_w(crtc, VGA_CRTC_MODE);
	mode = vga_io_r(crtc + 1) & ~VGA_CR17_H_V_SIGNALS_ENABLED;
	vga_io_w(crtc + 1, mode | (on ? VGA_CR17_H_V_SIGNALS_ENABLED : 0));
	vga_io_wseq(VGA_SEQ_CLOCK_MODE, clocking | (on ? 0 : VGA_SR01_SCREEN_OFF));

	vga_io_r(color ? VGA_IS1_RC : VGA_IS1_RM);
	vga_io_w(VGA_ATT_IW, on ? VGA_AR_ENABLE_DISPLAY : 0);

	ramdac_vga_beam_reset(vga);
	vga->running = on;
	return 0;
}

/* The 256-colour modes are unchained, so that all of the memory is there for pages. */
int ramdac_vga_set_mode(void *ctx, const struct drm_display_mode *mode)
{
	bool doubled = mode->flags & DRM_MODE_FLAG_DBLSCAN;
	const struct ramdac_vga_raster *raster = ramdac_vga_raster(mode->vdisplay << doubled);
	struct ramdac_vga *vga = ctx;
	unsigned long flags;

	if (!raster)
		return -EINVAL;

	ramdac_vga_run(vga, false);

	/* The clock can change only with the sequencer halted, which stops memory refresh. */
	local_irq_save(flags);
	vga_io_wseq(VGA_SEQ_RESET, SEQ_HALT);
	vga_io_w(VGA_MIS_W, VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS | VGA_MIS_SEL_HIGH_PAGE |
			    (mode->flags & DRM_MODE_FLAG_NHSYNC ? MISC_HSYNC_LOW : 0) |
			    (mode->flags & DRM_MODE_FLAG_NVSYNC ? MISC_VSYNC_LOW : 0));
	vga_io_wseq(VGA_SEQ_CLOCK_MODE, VGA_SR01_CHAR_CLK_8DOTS | VGA_SR01_SCREEN_OFF);
	vga_io_wseq(VGA_SEQ_CHARACTER_MAP, 0);
	vga_io_wseq(VGA_SEQ_MEMORY_MODE, VGA_SR04_EXT_MEM | VGA_SR04_SEQ_MODE);
	vga_io_wseq(VGA_SEQ_RESET, SEQ_RUN);
	local_irq_restore(flags);

	ramdac_vga_program_crtc(vga, raster, doubled);
	ramdac_vga_program_pixels(!doubled);

	vga->planar = !doubled;
	vga->map_mask = 0;
	vga->beam.raster = raster;
	return 0;
}

static void ramdac_vga_update_crtc(struct ramdac_vga *vga, u8 index, u8 mask, u8 bits)
{
	u8 value = (vga->crtc[index] & ~mask) | (bits & mask);

	if (value != vga->crtc[index])
		vga_io_wcrt(index, value);
	vga->crtc[index] = value;
}

int ramdac_vga_set_start(void *ctx, u32 offset)
{
	u16 address = offset / RAMDAC_VGA_PLANES;

	ramdac_vga_update_crtc(ctx, VGA_CRTC_START_HI, 0xff, address >> 8);
	ramdac_vga_update_crtc(ctx, VGA_CRTC_START_LO, 0xff, address);
	return 0;
}

/* Only IBM's own card wraps at 256 KiB, but all go to address 0 after the compared line. */
int ramdac_vga_set_wrap(void *ctx, unsigned int lines)
{
	struct ramdac_vga *vga = ctx;
	unsigned int last = (vga->planar ? lines : 2 * lines) - 1;

	ramdac_vga_update_crtc(vga, VGA_CRTC_LINE_COMPARE, 0xff, last);
	ramdac_vga_update_crtc(vga, VGA_CRTC_OVERFLOW, CRTC_LINE_COMPARE_8, last >> 4);
	ramdac_vga_update_crtc(vga, VGA_CRTC_MAX_SCAN, CRTC_LINE_COMPARE_9, last >> 3);
	return 0;
}

/* Scan the first mode with the screen off, so that the status register can be tested. */
void ramdac_vga_start_syncs(struct ramdac_vga *vga)
{
	ramdac_vga_set_mode(vga, &ramdac_vga_modes[0].mode);
	vga_io_wcrt(VGA_CRTC_MODE, CRTC_MODE_LINEAR | VGA_CR17_H_V_SIGNALS_ENABLED);
}

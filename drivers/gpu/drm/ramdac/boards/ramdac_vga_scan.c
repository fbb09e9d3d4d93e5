// SPDX-License-Identifier: GPL-2.0-only
/*
 * VGA's modes, its start address, and finding its vertical blanking
 *
 * A fixed-frequency monitor can be harmed by any other timing, so every mode is
 * one of IBM's three rasters, and the syncs are off while the registers change.
 */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/irqflags.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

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
#define STATUS_NO_PICTURE	BIT(0)
#define STATUS_VSYNC		BIT(3)

/* 800 dots at 25.175 MHz */
#define LINE_NS			31778
#define VSYNC_LINES		2
/* A margin at the end of blanking, for the write that follows the last poll */
#define GUARD_LINES		3
/* A little more than the front porch of the 400-line modes */
#define PORCH_US		400
#define FRAME_US		16700
#define TOGGLE_READS		32
#define SYNC_POLL_US		10
#define SYNC_POLLS		(12 * FRAME_US / SYNC_POLL_US)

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

/* The lines at which things happen, as the CRT controller is given them */
struct ramdac_vga_raster {
	u16 visible;
	u16 blank_start;
	u16 sync_start;
	u16 blank_end;
	u16 total;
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
					(raster->sync_start + VSYNC_LINES) % 16,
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
	vga->quiet_ns = (raster->blank_end - raster->sync_start - VSYNC_LINES - GUARD_LINES) *
			LINE_NS;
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

/*
 * VGA reports vertical sync but not vertical blanking, and the 64 us pulse is too short
 * for a timer to find. It also reports when there is no picture, which begins some lines
 * before the pulse. So whenever there is no picture, this waits for either sync or the
 * next visible line. The blanking that follows sync is then measured by the clock.
 */
bool ramdac_vga_in_blanking(void *ctx)
{
	struct ramdac_vga *vga = ctx;
	s64 since_quiet_ns = ktime_get() - atomic64_read(&vga->quiet_until);
	u8 status;

	if (!vga->running || since_quiet_ns < 0)
		return true;
	/* This is the border above the picture, so sync is a whole frame away. */
	if (since_quiet_ns < vga->quiet_ns)
		return false;

	read_poll_timeout_atomic(vga_io_r, status,
				 (status & STATUS_VSYNC) || !(status & STATUS_NO_PICTURE), 1,
				 PORCH_US, false, VGA_IS1_RC);
	if (!(status & STATUS_VSYNC))
		return false;

	atomic64_set(&vga->quiet_until, ktime_get() + vga->quiet_ns);
	return true;
}

/* The timeout counts polls, because a busy machine may spend most of the time elsewhere. */
static bool ramdac_vga_sync_comes_to(u8 level)
{
	unsigned int polls;

	for (polls = 0; polls < SYNC_POLLS; polls++) {
		if ((vga_io_r(VGA_IS1_RC) & STATUS_VSYNC) == level)
			return true;
		cond_resched();
		udelay(SYNC_POLL_US);
	}

	return false;
}

/* This leaves the syncs on. It rejects the emulators that toggle the bit at every read. */
bool ramdac_vga_retrace_works(struct ramdac_vga *vga)
{
	u8 status, last;
	unsigned int i;

	ramdac_vga_set_mode(vga, &ramdac_vga_modes[0].mode);
	vga_io_wcrt(VGA_CRTC_MODE, CRTC_MODE_LINEAR | VGA_CR17_H_V_SIGNALS_ENABLED);

	last = vga_io_r(VGA_IS1_RC);
	for (i = 0; i < TOGGLE_READS; i++, last = status) {
		status = vga_io_r(VGA_IS1_RC);
		if (!((status ^ last) & STATUS_VSYNC))
			break;
	}

	return i < TOGGLE_READS && ramdac_vga_sync_comes_to(STATUS_VSYNC) &&
	       ramdac_vga_sync_comes_to(0);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers are decoded as VGADOC describes them. The rules are those that X's vgaHW and its
 * Cirrus driver, svgalib and s3fb keep.
 */

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "../../vga/lib/vga.h"
#include "rules.h"

#define REFERENCE_KHZ	14318.18
#define RULE(condition)	(held &= (condition) || complain("%s breaks: %s", what, #condition))

/* In steps of a counter. The ends are the first values at which their comparators match. */
struct axis {
	int total, visible, blank_start, blank_end, sync_start, sync_end;
};

static const char *what;
static bool held;

static int cr(int index)
{
	return vga_register(CRTC, index);
}

static int sr(int index)
{
	return vga_register(SEQUENCER, index);
}

/* Bochs ignores writes to some of the sequencer's registers. */
static bool is_read_only(int index, int bit)
{
	int old = sr(index), changed;

	vga_out(SEQUENCER + 1, old ^ bit);
	changed = sr(index);
	vga_out(SEQUENCER + 1, old);

	return changed == old;
}

/* Bit @from of a CRTC register as bit @to. An @index of 0 is a register that the chip lacks. */
static int cr_bit(int index, int from, int to)
{
	return index ? (cr(index) >> from & 1) << to : 0;
}

static int first_match(int start, int value, int bits)
{
	return start + 1 + ((value - start - 1) & ((1 << bits) - 1));
}

static struct axis read_line(enum svga_family family)
{
	int overflow = family == S3 ? 0x5d : family == ET4000 ? 0x3f : 0;
	int blank_end = (cr(0x03) & 31) | cr_bit(0x05, 7, 5);
	struct axis h = {
		.total = cr(0x00) + cr_bit(overflow, 0, 8) + 5,
		.visible = cr(0x01) + cr_bit(family == S3 ? overflow : 0, 1, 8) + 1,
		.blank_start = cr(0x02) + cr_bit(overflow, 2, 8),
		.sync_start = cr(0x04) + cr_bit(overflow, 4, 8),
	};

	h.blank_end = family == CIRRUS ?
		first_match(h.blank_start, blank_end | (cr(0x1a) >> 4 & 3) << 6, 8) :
		first_match(h.blank_start, blank_end, 6);
	h.sync_end = first_match(h.sync_start, cr(0x05), 5);

	return h;
}

static struct axis read_frame(enum svga_family family)
{
	int s3 = family == S3 ? 0x5e : 0, tseng = family == ET4000 ? 0x35 : 0;
	struct axis v = {
		.total = cr(0x06) + cr_bit(0x07, 0, 8) + cr_bit(0x07, 5, 9) + cr_bit(s3, 0, 10) +
			 cr_bit(tseng, 1, 10) + 2,
		.visible = cr(0x12) + cr_bit(0x07, 1, 8) + cr_bit(0x07, 6, 9) + cr_bit(s3, 1, 10) +
			   cr_bit(tseng, 2, 10) + 1,
		.blank_start = cr(0x15) + cr_bit(0x07, 3, 8) + cr_bit(0x09, 5, 9) +
			       cr_bit(s3, 2, 10) + cr_bit(tseng, 0, 10),
		.sync_start = cr(0x10) + cr_bit(0x07, 2, 8) + cr_bit(0x07, 7, 9) +
			      cr_bit(s3, 4, 10) + cr_bit(tseng, 3, 10),
	};

	/* IBM's chip compares only 7 of the register's bits. */
	v.blank_end = family == CIRRUS ?
		first_match(v.blank_start, cr(0x16) | cr(0x1a) >> 6 << 8, 10) :
		first_match(v.blank_start, cr(0x16), 7);
	v.sync_end = first_match(v.sync_start, cr(0x11), 4);

	return v;
}

/* Blanking goes from @start to the last step but one, unless that is longer than @longest. */
static void check_blanking(struct axis axis, int start, int longest)
{
	RULE(axis.blank_end <= axis.total - 2);
	RULE(axis.blank_end - axis.blank_start == MIN(axis.total - 2 - start, longest));
	RULE(axis.blank_start >= start && axis.blank_start <= axis.sync_start);
	RULE(axis.sync_end <= axis.blank_end);
}

/* This and the next return the pixel rate, before the sequencer's divider. */
static double check_cirrus(int step, int bpp, int bus_bytes)
{
	double vco_khz = REFERENCE_KHZ * (sr(0x0e) & 127) / (sr(0x1e) >> 1 & 31);
	double memory_khz = REFERENCE_KHZ * (sr(0x1f) & 63 ?: 0x1c) / 8;
	int clocking = sr(0x07) >> 1 & 3, is_5430 = cr(0x27) >> 2 == 0x28;
	int clocks = clocking == 1 ? 2 : clocking == 2 && is_5430 ? 3 : 1;
	double khz = vco_khz / (1 + (sr(0x1e) & 1)) / clocks * step / 8;

	what = "The Cirrus";
	RULE(cr(0x1b) & 0x20);
	/* One slower setting is in X's table of those that work. */
	RULE((vco_khz > 28600 && vco_khz < 111100) || (sr(0x0e) == 0x2c && sr(0x1e) == 0x33));
	RULE((step == 16) == (bpp == 8 && clocking == 3));
	RULE(step == 16 || khz < 85600);
	RULE(khz * bpp / 8 < memory_khz / 2 * bus_bytes);
	RULE((sr(0x16) & 15) >= (is_5430 ? 4 : 8) + (khz * bpp / 8 > 16000 * bus_bytes ? 2 : 0));
	RULE(!is_5430 || (sr(0x0f) & 0x20) || is_read_only(0x0f, 0x20));

	return khz;
}

/* DOSBox-X gives back neither SR18, nor CR42, nor the start of the FIFO. */
static double check_s3(int bpp)
{
	double vco_khz = REFERENCE_KHZ * ((sr(0x13) & 127) + 2) / ((sr(0x12) & 31) + 2);
	int shift = sr(0x12) >> 5 & 3;
	double khz = vco_khz / (1 << shift);
	bool doubled = cr(0x67) == 0x10;

	what = "The S3";
	RULE(vco_khz < 271000 && (vco_khz > 134000 || (shift == 3 && (sr(0x01) & 8))));
	RULE(doubled == (bpp == 8 && khz > 80400));
	RULE(doubled == !!(sr(0x15) & 0x10));

	return khz;
}

bool rules_hold(enum svga_family family, const struct drm_mode_modeinfo *mode, int bpp,
		int bus_bytes)
{
	int scans = mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1, misc = vga_in(MISC);
	struct axis h = read_line(family), v = read_frame(family);
	int step = mode->hdisplay / h.visible, lines = mode->vdisplay * scans / v.visible;
	double khz;

	held = true;
	what = "The line";
	check_blanking(h, h.visible - (family == CIRRUS), 63);
	RULE(h.visible * step == mode->hdisplay && abs(h.total * step - mode->htotal) <= step / 2);
	RULE(abs((h.sync_start - 1) * step - mode->hsync_start) <= step / 2);
	RULE(!(misc & 0x40) == !(mode->flags & DRM_MODE_FLAG_NHSYNC));

	what = "The frame";
	check_blanking(v, v.visible - 1, 127);
	RULE(v.visible * lines == mode->vdisplay * scans);
	RULE(v.total == mode->vtotal * scans / lines);
	RULE(v.sync_start == mode->vsync_start * scans / lines);
	RULE(!(misc & 0x80) == !(mode->flags & DRM_MODE_FLAG_NVSYNC));
	RULE(family == S3 || !(mode->flags & DRM_MODE_FLAG_INTERLACE) ==
	     !(family == CIRRUS ? cr(0x1a) & 1 : cr(0x35) & 0x80));

	/* No register says what an ET4000's clock is. */
	if (family == ET4000)
		return held;

	khz = family == S3 ? check_s3(bpp) : check_cirrus(step, bpp, bus_bytes);
	khz /= sr(0x01) & 8 ? 2 : 1;
	RULE((misc & 0x0c) == 0x0c);
	RULE(fabs(khz / (h.total * step) * mode->htotal / mode->clock - 1) <= 0.005);

	return held;
}

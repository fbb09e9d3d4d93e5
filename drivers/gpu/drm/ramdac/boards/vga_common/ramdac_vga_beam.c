// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding VGA's vertical blanking
 *
 * The status register has a bit for vertical sync, whose 64 us are too short for a timer to
 * find, and one for "no picture", which is also set at the end of every line. If that bit
 * outlasts a line's gap, the beam is between two pictures. The register does not say for how
 * much longer, so that is worked out from the clock. The borders count as blanking here: they
 * have one colour, which a write to the DAC does not disturb.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include "ramdac_vga_common.h"

#define STATUS_NO_PICTURE	RAMDAC_VGA_STATUS_NO_PICTURE
#define STATUS_VSYNC		RAMDAC_VGA_STATUS_VSYNC
#define STATUS_BEAM		(STATUS_NO_PICTURE | STATUS_VSYNC)

/* Reads that are so far apart, and span more than a gap between lines, cannot all be in gaps. */
#define GAP_READ_US		4
#define VGA_GAP_NS		6400
/* A margin at the end of blanking, for the writes that follow the last poll */
#define GUARD_NS		(95 * NSEC_PER_USEC)
/* A frame may be this much shorter than it should be: about 0.2 % */
#define DRIFT_LINES		1

#define FRAME_US		16700
#define TOGGLE_READS		32
#define SYNC_POLL_US		10
#define SYNC_POLLS		(12 * FRAME_US / SYNC_POLL_US)

/* Call this when the card starts or stops. No poll runs at that time. */
void ramdac_vga_beam_reset(struct ramdac_vga *vga)
{
	atomic64_set(&vga->beam.picture_seen, 0);
	atomic64_set(&vga->beam.safe_until, 0);
}

/* Return 0 during the picture, even between two of its lines. Interrupts must be off. */
static u8 ramdac_vga_vertical_status(const struct ramdac_vga_raster *raster)
{
	u32 ns, gap_ns = max_t(u32, raster->gap_ns, VGA_GAP_NS);
	u8 status = vga_io_r(VGA_IS1_RC) & STATUS_BEAM;

	for (ns = 0; ns <= gap_ns && status == STATUS_NO_PICTURE; ns += GAP_READ_US * 1000) {
		udelay(GAP_READ_US);
		status = vga_io_r(VGA_IS1_RC) & STATUS_BEAM;
	}

	return status;
}

/*
 * This blanking began after the picture was last seen, and it ends a frame after the previous
 * one. If both of those lie too far back, the time that is returned has already passed.
 */
static ktime_t ramdac_vga_earliest_end(const struct ramdac_vga *vga, ktime_t now)
{
	const struct ramdac_vga_raster *raster = &vga->raster;
	const struct ramdac_vga_beam *beam = &vga->beam;
	s32 length_ns = (raster->v.total - raster->v.visible) * raster->line_ns - GUARD_NS;
	ktime_t by_picture = atomic64_read(&beam->picture_seen) + length_ns;
	ktime_t previous = atomic64_read(&beam->safe_until);
	ktime_t by_previous = previous + (raster->v.total - DRIFT_LINES) * raster->line_ns;

	return max(by_picture, by_previous < now + length_ns ? by_previous : previous);
}

/* Bring &ramdac_vga.beam up to date, and return true during the picture. */
static bool ramdac_vga_poll(struct ramdac_vga *vga, ktime_t now)
{
	const struct ramdac_vga_raster *raster = &vga->raster;
	u32 after_sync_ns = (raster->v.total - raster->v.sync_end) * raster->line_ns;
	struct ramdac_vga_beam *beam = &vga->beam;
	u8 status = ramdac_vga_vertical_status(raster);

	if (!status)
		atomic64_set(&beam->picture_seen, now);
	else if (status & STATUS_VSYNC)
		atomic64_set(&beam->safe_until, now + after_sync_ns - GUARD_NS);
	else
		atomic64_set(&beam->safe_until, ramdac_vga_earliest_end(vga, now));

	return !status;
}

static bool ramdac_vga_known_blank(const struct ramdac_vga *vga, ktime_t now)
{
	return !vga->running || now < atomic64_read(&vga->beam.safe_until);
}

enum ramdac_beam ramdac_vga_beam(void *ctx)
{
	struct ramdac_vga *vga = ctx;
	ktime_t now = ktime_get();

	if (ramdac_vga_known_blank(vga, now))
		return RAMDAC_BEAM_BLANKING;
	if (ramdac_vga_poll(vga, now))
		return RAMDAC_BEAM_PICTURE;

	return ramdac_vga_known_blank(vga, ktime_get()) ? RAMDAC_BEAM_BLANKING : RAMDAC_BEAM_LATE;
}

/* The timeout counts polls, because a busy machine may spend most of the time elsewhere. */
static bool ramdac_vga_status_comes_to(u16 port, u8 mask, u8 bits)
{
	unsigned int polls;

	for (polls = 0; polls < SYNC_POLLS; polls++) {
		if ((vga_io_r(port) & mask) == bits)
			return true;
		cond_resched();
		udelay(SYNC_POLL_US);
	}

	return false;
}

/* The syncs must be on. This rejects the emulators that toggle the bits at every read. */
bool ramdac_vga_status_works(void)
{
	u16 port = ramdac_vga_status_port();
	u8 status, last = vga_io_r(port);
	unsigned int i;

	for (i = 0; i < TOGGLE_READS; i++, last = status) {
		status = vga_io_r(port);
		if (!((status ^ last) & STATUS_VSYNC))
			break;
	}

	return i < TOGGLE_READS && ramdac_vga_status_comes_to(port, STATUS_VSYNC, STATUS_VSYNC) &&
	       ramdac_vga_status_comes_to(port, STATUS_BEAM, 0);
}
EXPORT_SYMBOL_GPL(ramdac_vga_status_works);

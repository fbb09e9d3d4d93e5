// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making sure of VGA's first dot clock before a monitor gets it
 *
 * MISC selects one of two clocks on a VGA. Later chips have further select lines in registers
 * of their own, which a wide text mode may have set. On an ET4000, clock 0 can then be 40 MHz,
 * and 640x480 would run at 50 kHz.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math64.h>

#include "ramdac_vga_common.h"

/* Some boards need a long time to change their clock. */
#define CLOCK_SETTLE_MS	60
#define MEASURED_LINES	128
#define MAX_LINE_NS	(400 * NSEC_PER_USEC)
/* With these clocks, a line of 800 dots has the 31 to 32 kHz of a VGA monitor. */
#define MIN_KHZ		24800
#define MAX_KHZ		25600
/* An interrupt can spoil one measurement, but hardly so many. */
#define ATTEMPTS	3

/* Both syncs are due beyond the totals, so the monitor gets none. Every line is visible. */
const struct ramdac_vga_raster ramdac_vga_silent_raster = {
	.h = { 180, 180, 255, 255, 238, 240 },
	.v = { 100, 1023, 1023, 1023, 1023, 100 },
};
EXPORT_SYMBOL_GPL(ramdac_vga_silent_raster);

/*
 * Return the selected clock, or 0 if the status register does not show it. The card must have
 * been given @raster, which is such a silent one.
 */
unsigned int ramdac_vga_measure_khz(const struct ramdac_vga_raster *raster)
{
	u64 clocks = raster->h.total * 8 << raster->half_clock;
	u32 line_ns;

	ramdac_vga_set_syncs(true);
	msleep(CLOCK_SETTLE_MS);
	line_ns = ramdac_vga_measure_ns(RAMDAC_VGA_STATUS_NO_PICTURE, MEASURED_LINES, MAX_LINE_NS);
	ramdac_vga_set_syncs(false);

	return line_ns ? div_u64(clocks * NSEC_PER_MSEC, line_ns) : 0;
}
EXPORT_SYMBOL_GPL(ramdac_vga_measure_khz);

static unsigned int ramdac_vga_measure_clock(struct ramdac_vga *vga)
{
	unsigned int khz, attempt = 0;

	ramdac_vga_program(vga, &ramdac_vga_silent_raster);
	do
		khz = ramdac_vga_measure_khz(&ramdac_vga_silent_raster);
	while (khz && (khz < MIN_KHZ || khz > MAX_KHZ) && ++attempt < ATTEMPTS);

	return khz;
}

/*
 * Check that clock 0 is VGA's 25.175 MHz. If it cannot be timed, only a standard text mode shows
 * that. The card must be claimed, and is left stopped. Logs the cause of any error.
 */
int ramdac_vga_check_clock(struct ramdac_vga *vga)
{
	unsigned int khz = vga->has_status ? ramdac_vga_measure_clock(vga) : 0;

	dev_dbg(vga->dev, "clock 0 gives %u kHz\n", khz);
	if (!khz && vga->in_text_mode && !vga->clock_is_vgas)
		return dev_err_probe(vga->dev, -ENODEV,
				     "the dot clock cannot be timed after a wide text mode: %s\n",
				     RAMDAC_VGA_BOOT_NARROW);
	if (khz && (khz < MIN_KHZ || khz > MAX_KHZ))
		return dev_err_probe(vga->dev, -ENODEV,
				     "the dot clock is %u kHz, and not VGA's 25175: %s\n",
				     khz, RAMDAC_VGA_BOOT_NARROW);

	return 0;
}
EXPORT_SYMBOL_GPL(ramdac_vga_check_clock);

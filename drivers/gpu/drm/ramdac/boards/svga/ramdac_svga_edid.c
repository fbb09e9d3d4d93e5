// SPDX-License-Identifier: GPL-2.0-only
/*
 * The monitor's EDID, over DDC or from the firmware
 *
 * It is fetched once, at probe. Later, DDC would have to share the sequencer's index register with
 * commits. An EDID that is not valid is ignored, since old BIOSes and cables often give noise.
 */

#include <linux/i2c.h>
#include <linux/i2c-algo-bit.h>
#include <linux/module.h>
#include <linux/sysfb.h>

#include <video/edid.h>

#include "ramdac_svga.h"

#ifndef RAMDAC_FIRMWARE_EDID
#define RAMDAC_FIRMWARE_EDID	sysfb_primary_display.edid
#endif

/* Half a clock of 50 kHz, and the limit for a slow clock edge */
#define DDC_DELAY_US	10
#define DDC_TIMEOUT_MS	20

static void ramdac_svga_set_line(struct ramdac_svga *svga, u8 line, bool high)
{
	svga->ddc_lines = (svga->ddc_lines & ~line) | (high ? line : 0);
	svga->family->drive_ddc(svga, svga->ddc_lines);
}

static void ramdac_svga_set_scl(void *svga, int high)
{
	ramdac_svga_set_line(svga, RAMDAC_SVGA_SCL, high);
}

static void ramdac_svga_set_sda(void *svga, int high)
{
	ramdac_svga_set_line(svga, RAMDAC_SVGA_SDA, high);
}

static int ramdac_svga_get_scl(void *data)
{
	struct ramdac_svga *svga = data;

	return !!(svga->family->drive_ddc(svga, svga->ddc_lines) & RAMDAC_SVGA_SCL);
}

static int ramdac_svga_get_sda(void *data)
{
	struct ramdac_svga *svga = data;

	return !!(svga->family->drive_ddc(svga, svga->ddc_lines) & RAMDAC_SVGA_SDA);
}

static bool ramdac_svga_read_ddc(struct ramdac_svga *svga)
{
	struct i2c_algo_bit_data bus = {
		.data = svga,
		.setscl = ramdac_svga_set_scl,
		.setsda = ramdac_svga_set_sda,
		.getscl = ramdac_svga_get_scl,
		.getsda = ramdac_svga_get_sda,
		.udelay = DDC_DELAY_US,
		.timeout = msecs_to_jiffies(DDC_TIMEOUT_MS),
	};
	/* The adapter is never registered, so that nothing else can reach the card through it. */
	struct i2c_adapter *adapter __free(kfree) = kzalloc(sizeof(*adapter), GFP_KERNEL);
	u8 offset = 0;
	struct i2c_msg messages[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = svga->edid },
	};

	if (!IS_REACHABLE(CONFIG_I2C_ALGOBIT) || !adapter || !svga->family->open_ddc ||
	    !svga->family->open_ddc(svga))
		return false;

	adapter->algo_data = &bus;
	adapter->retries = 3;
	ramdac_svga_set_line(svga, RAMDAC_SVGA_SCL | RAMDAC_SVGA_SDA, true);

	return i2c_bit_algo.master_xfer(adapter, messages, ARRAY_SIZE(messages)) ==
	       ARRAY_SIZE(messages);
}

static bool ramdac_svga_copy_firmwares(struct ramdac_svga *svga)
{
#ifdef CONFIG_FIRMWARE_EDID
	memcpy(svga->edid, &RAMDAC_FIRMWARE_EDID, EDID_LENGTH);
#endif
	return IS_ENABLED(CONFIG_FIRMWARE_EDID);
}

static bool ramdac_svga_edid_is_valid(const u8 *edid)
{
	u8 sum = 0;
	int i;

	for (i = 0; i < EDID_LENGTH; i++)
		sum += edid[i];

	return !sum && drm_edid_header_is_valid(edid) == 8 &&
	       edid[offsetof(struct edid, version)] == 1;
}

/* The card must be claimed. */
void ramdac_svga_fetch_edid(struct ramdac_svga *svga)
{
	struct edid *edid = (struct edid *)svga->edid;
	bool by_ddc = ramdac_svga_read_ddc(svga) && ramdac_svga_edid_is_valid(svga->edid);

	svga->has_edid = (by_ddc || ramdac_svga_copy_firmwares(svga)) &&
			 ramdac_svga_edid_is_valid(svga->edid);
	if (!svga->has_edid)
		return;

	/* The first block has all that an analogue monitor needs to say. */
	edid->checksum += edid->extensions;
	edid->extensions = 0;
	dev_info(svga->vga.dev, "the monitor's EDID is from %s\n", by_ddc ? "DDC" : "the firmware");
}

int ramdac_svga_read_edid(void *ctx, unsigned int offset, u8 *data, size_t len)
{
	struct ramdac_svga *svga = to_ramdac_svga(ctx);

	if (offset + len > EDID_LENGTH)
		return -ENODATA;

	memcpy(data, svga->edid + offset, len);
	return 0;
}

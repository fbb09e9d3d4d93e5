// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "edid.h"

#define CONNECTOR	"/sys/kernel/debug/dri/0/VGA-1/edid_override"

void edid_put_timing(uint8_t *to, const struct drm_mode_modeinfo *mode)
{
	int hblank = mode->htotal - mode->hdisplay, vblank = mode->vtotal - mode->vdisplay;

	/* The porches and pulses are taken to be short, and the syncs negative. */
	memcpy(to, (uint8_t[18]) {
		mode->clock / 10 & 0xff, mode->clock / 10 >> 8,
		mode->hdisplay & 0xff, hblank & 0xff, mode->hdisplay >> 8 << 4 | hblank >> 8,
		mode->vdisplay & 0xff, vblank & 0xff, mode->vdisplay >> 8 << 4 | vblank >> 8,
		mode->hsync_start - mode->hdisplay, mode->hsync_end - mode->hsync_start,
		(mode->vsync_start - mode->vdisplay) << 4 | (mode->vsync_end - mode->vsync_start),
		[17] = mode->flags & DRM_MODE_FLAG_INTERLACE ? 0x98 : 0x18
	}, 18);
}

void edid_sum(uint8_t *bytes, size_t size)
{
	bytes[size - 1] = 0;
	for (size_t i = 0; i < size - 1; i++)
		bytes[size - 1] -= bytes[i];
}

void edid_make(uint8_t *to, const struct drm_mode_modeinfo *mode, int min_khz, int max_khz)
{
	/* Version 1.3, with a preferred timing. The descriptors after it are dummies. */
	uint8_t edid[EDID_SIZE] = {
		0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0x31, 0xd8, [18] = 1, 3, [24] = 0x0a,
		[75] = 0x10, [93] = 0x10, [111] = 0x10
	};
	const uint8_t range[] = {
		0xfd, 0, mode->vrefresh, mode->vrefresh, min_khz, max_khz, mode->clock / 10000 + 1
	};

	memset(edid + 38, 1, 16);
	edid_put_timing(edid + 54, mode);
	if (min_khz)
		memcpy(edid + 75, range, sizeof(range));
	edid_sum(edid, EDID_SIZE);
	memcpy(to, edid, EDID_SIZE);
}

void edid_write(const char *path, const struct drm_mode_modeinfo *mode, int min_khz, int max_khz)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
	uint8_t edid[EDID_SIZE];

	edid_make(edid, mode, min_khz, max_khz);
	MUST(fd >= 0 && write(fd, edid, EDID_SIZE) == EDID_SIZE && !close(fd));
}

void edid_name_files(const char *list)
{
	int fd = open(EDID_PARAMETER, O_WRONLY | O_CLOEXEC);

	/* The kernel looks for firmware from outside the guest's chroot. */
	MUST(write_file("/sys/module/firmware_class/parameters/path", "/root/tmp"));
	MUST(write(fd, list, strlen(list) + 1) > 0 && !close(fd));
}

void edid_use_file(const struct drm_mode_modeinfo *mode, int min_khz, int max_khz)
{
	if (mode)
		edid_write("/tmp/monitor.bin", mode, min_khz, max_khz);
	edid_name_files(mode ? "monitor.bin" : "");
}

void edid_override(const struct drm_mode_modeinfo *mode, int min_khz, int max_khz)
{
	if (mode)
		edid_write(CONNECTOR, mode, min_khz, max_khz);
	else
		MUST(write_file(CONNECTOR, "reset"));

	MUST(write_file("/sys/class/drm/card0-VGA-1/status", "detect"));
}

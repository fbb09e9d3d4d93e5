// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include "../../include/uapi/drm/ramdac_drm.h"
#include "card.h"
#include "kms.h"
#include "vt.h"

struct vt vt;

static int index_of(int color)
{
	return (color & 0xa) | (color & 1) << 2 | (color & 4) >> 2;
}

void vt_send(const char *bytes)
{
	MUST(write(vt.fd, bytes, strlen(bytes)) == (ssize_t)strlen(bytes));
}

void vt_expect_color(int color, int red, int green, int blue)
{
	uint16_t *rgb = vt.palette.rgb[index_of(color)];

	rgb[0] = red * 257;
	rgb[1] = green * 257;
	rgb[2] = blue * 257;
}

void vt_clear(void)
{
	struct console_font_op op = {
		.op = KD_FONT_OP_GET, .width = 32, .height = 32, .charcount = 512, .data = vt.font,
	};

	MUST(!ioctl(vt.fd, KDFONTOP, &op));
	vt.font_width = (int)op.width;
	vt.font_height = (int)op.height;

	vt_send("\033[0m\033[?25l\033[2J");
	memset(&vt.pixels, 0, sizeof(vt.pixels));
}

void vt_put(int column, int row, int foreground, int background, const char *text)
{
	int x, y, pitch = (vt.font_width + 7) / 8;
	char sequence[256];

	snprintf(sequence, sizeof(sequence), "\033[%d;%dH\033[%d;3%d;4%dm%s\033[0m", row + 1,
		 column + 1, foreground >> 3, foreground & 7, background, text);
	vt_send(sequence);

	for (; *text; text++, column++) {
		for (y = 0; y < vt.font_height; y++) {
			int first = (*text * 32 + y) * pitch, left = column * vt.font_width;
			uint8_t *to = &vt.pixels.at[row * vt.font_height + y][left];

			for (x = 0; x < vt.font_width; x++)
				to[x] = index_of(vt.font[first + x / 8] & 0x80 >> x % 8 ?
						 foreground : background);
		}
	}
}

void vt_start(void)
{
	static const uint8_t vga[16][3] = {
		{ 0, 0, 0 }, { 170, 0, 0 }, { 0, 170, 0 }, { 170, 85, 0 },
		{ 0, 0, 170 }, { 170, 0, 170 }, { 0, 170, 170 }, { 170, 170, 170 },
		{ 85, 85, 85 }, { 255, 85, 85 }, { 85, 255, 85 }, { 255, 255, 85 },
		{ 85, 85, 255 }, { 255, 85, 255 }, { 85, 255, 255 }, { 255, 255, 255 },
	};
	struct console_font_op default_font = { .op = KD_FONT_OP_SET_DEFAULT };
	int color, column, next = 0;
	struct winsize size;

	vt.fd = open("/dev/tty1", O_RDWR | O_NOCTTY | O_CLOEXEC);
	MUST(vt.fd >= 0 && !ioctl(vt.fd, PIO_CMAP, vga) && !ioctl(vt.fd, KDFONTOP, &default_font));
	for (color = 0; color < 16; color++)
		vt_expect_color(color, vga[color][0], vga[color][1], vga[color][2]);

	vt_clear();
	MUST(!ioctl(vt.fd, TIOCGWINSZ, &size));
	for (color = 0; color < 16; color++) {
		for (column = 0; column < 8 && column < size.ws_col / 10; column++) {
			char text[11] = "";
			int i;

			for (i = 0; i < 10; i++)
				text[i] = (char)('!' + next++ % 94);
			vt_put(10 * column, color, color, 7 - column, text);
		}
	}
}

/* Where Debian's programs cannot run, the ioctl that it makes stands in for it. */
int vt_setvtrgb(void)
{
	char text[256] = "";
	int i, c, len = 0;
	uint8_t rgb[16][3];

	for (c = 0; c < 3; c++) {
		for (i = 0; i < 16; i++) {
			rgb[i][c] = (i * 37 + c * 91 + 13) % 256;
			len += sprintf(text + len, "%d%c", rgb[i][c], i < 15 ? ',' : '\n');
		}
	}
	for (i = 0; i < 16; i++)
		vt_expect_color(i, rgb[i][0], rgb[i][1], rgb[i][2]);

	if (!has_debian())
		return ioctl(vt.fd, PIO_CMAP, rgb);

	MUST(write_file("/tmp/palette", text));
	return run("setvtrgb -C /dev/tty1 /tmp/palette");
}

void vt_switch(int number)
{
	MUST(!ioctl(vt.fd, VT_ACTIVATE, number) && !ioctl(vt.fd, VT_WAITACTIVE, number));
	/* That can return in mid-switch. This waits for the console lock, and so for the end. */
	MUST(!ioctl(vt.fd, VT_GETMODE, &(struct vt_mode) {}));
}

void vt_switch_away_and_back(void)
{
	vt_switch(2);
	vt_switch(1);
}

int vt_set_timing(const struct drm_mode_modeinfo *mode, int depth, int activate)
{
	struct fb_var_screeninfo var = {
		.xres = mode->hdisplay, .right_margin = mode->hsync_start - mode->hdisplay,
		.hsync_len = mode->hsync_end - mode->hsync_start,
		.left_margin = mode->htotal - mode->hsync_end,
		.yres = mode->vdisplay, .lower_margin = mode->vsync_start - mode->vdisplay,
		.vsync_len = mode->vsync_end - mode->vsync_start,
		.upper_margin = mode->vtotal - mode->vsync_end,
		.bits_per_pixel = depth, .activate = activate,
		.reserved = { DRM_RAMDAC_FB_EXACT_TIMING, mode->clock, mode->flags },
	};
	int error, fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);

	MUST(fd >= 0);
	error = ioctl(fd, FBIOPUT_VSCREENINFO, &var) ? errno : 0;
	close(fd);

	return error;
}

int vt_depth(void)
{
	return (int)strtol(read_file("/sys/class/graphics/fb0/bits_per_pixel", NULL), NULL, 10);
}

void vt_blank(bool blank)
{
	int fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);

	MUST(fd >= 0 && !ioctl(fd, FBIOBLANK, blank ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK));
	close(fd);
}

struct picture vt_picture(const struct chip *chip, int mask, const struct lut *ramp)
{
	return picture_of(chip, &vt.pixels, &vt.palette, mask, ramp);
}

bool vt_is_exact(const struct chip *chip, int width, int height)
{
	picture_width = width;
	picture_height = height;
	vt_start();
	vt_put(1, height / vt.font_height - 1, 11, 4, "The last row");

	return card_comes_to_show(vt_picture(chip, 0xff, NULL));
}

void vt_expect_scroll(void)
{
	int kept = HEIGHT - vt.font_height;

	memmove(vt.pixels.at[0], vt.pixels.at[vt.font_height], kept * sizeof(vt.pixels.at[0]));
	memset(vt.pixels.at[kept], 0, vt.font_height * sizeof(vt.pixels.at[0]));
}

bool vt_is_shown(const struct chip *chip)
{
	return card_comes_to_show(vt_picture(chip, 0xff, NULL));
}

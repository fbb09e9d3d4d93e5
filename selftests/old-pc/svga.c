// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: svga EMULATOR CARD [TEST...]
 *
 * Pictures on ramdac-svga, for machines/old_pc.py to judge
 */

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>

#include "../lib/card.h"
#include "../lib/scribble.h"
#include "../lib/vt.h"
#include "../vga/lib/vga.h"
#include "lib/shots.h"

#define ALL_MODES	"640x480@60 1024x768@60 800x600@60 800x600@56 "
#define RATE_FRAMES	31

/**
 * struct card - what is expected of one
 * @name: its name on the command line
 * @log: what the driver says of it
 * @modes: its modes, the preferred one first; NULL if it is refused
 * @bits: its DAC's
 * @memory_kb: how much memory there is to scroll through
 * @hicolor_width: the widest mode that has HiColor
 * @hicolor_green: the bits of green in it
 */
struct card {
	const char *name;
	const char *log;
	const char *modes;
	int bits;
	int memory_kb;
	int hicolor_width;
	int hicolor_green;
};

static const struct card cards[] = {
	{ "cirrus", "Cirrus GD5446 with 4096 KiB of linear memory, and the DAC cirrus,gd5446",
	  ALL_MODES, 6, 4096, 1024, 6 },
	{ "isa-cirrus", "Cirrus GD5430 with 2048 KiB of banked memory, and the DAC cirrus,gd5430",
	  ALL_MODES, 6, 2048, 800, 6 },
	{ "et4000", "Tseng ET4000 with 1024 KiB of banked memory, and the DAC sierra,sc1148x",
	  ALL_MODES, 6, 1024, 800, 5 },
	{ "et4000-512k", "Tseng ET4000 with 512 KiB of banked memory, and the DAC ramdac,vga-6bit",
	  "640x480@60 800x600@60 800x600@56 ", 6, 512 },
	{ "firmware", "the firmware's 800x600 at 60 Hz, and the DAC ramdac,vga-8bit",
	  "800x600@60 ", 8 },
	{ "s3-firmware", "the firmware's 800x600 at 70 Hz, and the DAC ramdac,vga-8bit",
	  "800x600@70 ", 8 },
	{ "et4000-256k", "the Tseng ET4000 has 256 KiB of memory, and needs 512" },
	{ "et3000", "the Tseng chip is older than the ET4000AX" },
	{ "std", "the card is no Cirrus GD54xx or ET4000" },
};

static const struct card *card;
static char **wanted;

static bool begin(const char *name, const struct drm_mode_modeinfo *mode)
{
	static char text[64];

	sprintf(text, mode ? "%s_%s@%u" : "%s", name, mode ? mode->name : "",
		mode ? mode->vrefresh : 0);
	shots.test = text;
	shots.hicolor_green = 0;
	if (mode)
		shots.mode = *mode;
	picture_width = shots.mode.hdisplay;
	picture_height = shots.mode.vdisplay;

	return shots_wanted(text, wanted);
}

static void set_console(const struct drm_mode_modeinfo *mode, int depth)
{
	int fd = open("/dev/fb0", O_RDWR);
	struct fb_var_screeninfo var;

	MUST(!ioctl(fd, FBIOGET_VSCREENINFO, &var));
	var.xres = mode->hdisplay;
	var.xres_virtual = var.xres;
	var.yres = mode->vdisplay;
	var.yres_virtual = var.yres;
	var.pixclock = 1000000000 / mode->clock;
	var.right_margin = mode->hsync_start - mode->hdisplay;
	var.hsync_len = mode->hsync_end - mode->hsync_start;
	var.left_margin = mode->htotal - mode->hsync_end;
	var.lower_margin = mode->vsync_start - mode->vdisplay;
	var.vsync_len = mode->vsync_end - mode->vsync_start;
	var.upper_margin = mode->vtotal - mode->vsync_end;
	var.sync = mode->flags & DRM_MODE_FLAG_PHSYNC ?
		FB_SYNC_HOR_HIGH_ACT | FB_SYNC_VERT_HIGH_ACT : 0;
	var.bits_per_pixel = depth;
	var.activate = FB_ACTIVATE_ALL;
	MUST(!ioctl(fd, FBIOPUT_VSCREENINFO, &var) && var.pixclock == 1000000000 / mode->clock);
	close(fd);

	vt_start();
	vt_put(mode->hdisplay / 8 - 8, mode->vdisplay / 16 - 1, 14, 1, "The end");
	usleep(SETTLE_US);
}

static int compare_doubles(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
		(*(const double *)a < *(const double *)b);
}

/* The median time between two vertical syncs. QEMU ignores the clock, and so has no rate. */
static void check_rate(void)
{
	double last = 0, periods[RATE_FRAMES + 1], hz;
	double nominal = 1000.0 * shots.mode.clock / shots.mode.htotal / shots.mode.vtotal;

	if (strchr(shots.emulator, '/'))
		return;

	MUST(!ioperm(STATUS, 1, 1));
	for (int i = 0; i <= RATE_FRAMES; i++) {
		while (inb(STATUS) & 8)
			;
		while (!(inb(STATUS) & 8))
			;
		periods[i] = now_s() - last;
		last += periods[i];
	}
	qsort(periods + 1, RATE_FRAMES, sizeof(periods[0]), compare_doubles);
	hz = 1 / periods[1 + RATE_FRAMES / 2];
	printf("# %s: %.2f Hz for %.2f\n", shots.test, hz, nominal);
	MUST(fabs(hz / nominal - 1) < 0.005);
}

static void console(void)
{
	struct lut *ramp = lut_gamma(2.2, 1, 0.6);

	set_console(&shots.mode, 8);
	shots_console(ALL, NULL);
	check_rate();
	MUST(!vt_setvtrgb());
	kms_leave(ramp, 0x0d);
	shots_console(0x0d, ramp);
	kms_leave(lut_gamma(1, 1, 1), ALL);
	vt_start();
}

static void palette(void)
{
	struct indices *noise = indices_random(1, 256);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, noise);

	MUST(!kms_set_mode(kms, &buffer, &shots.mode) && !kms_set_gamma(kms, lut_random(2)));
	shots_show(picture_of(shots.chip, noise, lut_random(2), ALL, NULL));
	MUST(!kms_set(kms, "pixel_mask", 0xad));
	shots_show(picture_of(shots.chip, noise, lut_random(2), 0xad, NULL));
	MUST(!kms_set(kms, "pixel_mask", ALL));
	kms_close(kms);
	free(noise);
}

static struct picture hicolor_picture(const struct indices *indices, const struct lut *colors,
				      const struct lut *ramp)
{
	const struct chip five = { .bits = 5 }, green = { .bits = card->hicolor_green };
	struct picture picture = picture_of(&five, indices, colors, ALL, ramp);
	struct picture other = picture_of(&green, indices, colors, ALL, ramp);

	for (int i = 0; i < picture.width * picture.height; i++)
		picture.rgb[i][1] = other.rgb[i][1];
	free(other.rgb);

	return picture;
}

/* An RGB client, and then a console of 32 bits. With 256 colours, both would be dithered. */
static void hicolor(void)
{
	struct lut *colors = lut_random(3), *ramp = lut_gamma(2.2, 1, 0.6);
	struct indices *noise = indices_random(1, 256);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_XRGB8888, picture_width, picture_height);
	uint32_t pixels[256] = {};

	for (int i = 0; i < 256 * 3; i++) {
		pixels[i / 3] = pixels[i / 3] << 8 | colors->rgb[i / 3][i % 3] >> 8;
		colors->rgb[i / 3][i % 3] = (colors->rgb[i / 3][i % 3] >> 8) * 257;
	}
	for (int y = 0; y < picture_height; y++)
		for (int x = 0; x < picture_width; x++)
			buffer_put(&buffer, x, y, pixels[noise->at[y][x]]);

	shots.hicolor_green = card->hicolor_green;
	MUST(!kms_set(kms, "GAMMA_LUT", 0) && !kms_set_mode(kms, &buffer, &shots.mode));
	shots_show(hicolor_picture(noise, colors, NULL));
	check_rate();
	MUST(!kms_set_gamma(kms, ramp));
	shots_show(hicolor_picture(noise, colors, ramp));
	kms_close(kms);
	free(noise);

	set_console(&shots.mode, 32);
	usleep(2 * SETTLE_US);
	shots_show(hicolor_picture(&vt.pixels, &vt.palette, NULL));
}

static void scrolling(void)
{
	int rows = card->memory_kb * 1024 / shots.mode.hdisplay / 16 + 20;

	set_console(&shots.mode, 8);
	for (int i = 1; i <= rows; i++) {
		shots_add_row(i);
		usleep(SETTLE_US / 10);
		if (i % (rows / 6) == 0)
			shots_console(ALL, NULL);
	}
}

static void drawing(void)
{
	const struct scribble job = {
		kms_open(), shots.chip, &shots.mode, DRM_FORMAT_C8,
		card->memory_kb * 1024 / shots.mode.hdisplay + 200, shots_show
	};

	MUST(scribble(&job, 1));
	kms_close_all();
}

static void flips(void)
{
	shots.kms = kms_open();
	shots_animate(DRM_FORMAT_C8, true, true, false);
	kms_close_all();
}

static void test_modes(void)
{
	struct kms kms = *kms_open();
	char listed[128] = "";

	kms_close_all();
	for (uint32_t i = 0; i < kms.num_modes; i++)
		sprintf(listed + strlen(listed), "%s@%u ",
			kms.modes[i].name, kms.modes[i].vrefresh);
	MUST(!strcmp(listed, card->modes) || complain("the modes are %s", listed));

	if (begin("starts", kms.modes)) {
		vt_start();
		MUST(vt_depth() == 8);
		shots_console(ALL, NULL);
	}

	for (const struct drm_mode_modeinfo *mode = kms.modes;
	     mode < kms.modes + kms.num_modes; mode++) {
		if (begin("console", mode))
			console();
		if (begin("palette", mode))
			palette();
		if (mode->vdisplay == 600 && mode->vrefresh != 56 && begin("scrolling", mode))
			scrolling();
		/* Bochs is too slow to go through 4 MiB. */
		if (mode == kms.modes &&
		    (card->memory_kb < 4096 || strcmp(shots.emulator, "bochs") != 0) &&
		    begin("drawing", mode))
			drawing();
		if (mode == kms.modes && card->memory_kb >= 1024 &&
		    !strcmp(shots.emulator, "dosbox") && begin("flips", mode))
			flips();
		if (mode->hdisplay <= card->hicolor_width && begin("hicolor", mode))
			hicolor();
	}
}

/* A monitor that nobody has described gets 640x480, and another mode only if root names it. */
static void undescribed_monitor(void)
{
	MUST(!card_try_load("", "create_default_dev=0") && !module_load("ramdac-svga", ""));
	MUST(!strcmp(kms_mode_list(), "640x480@60* "));
	MUST(kms_try_mode(&svga_mode) == EINVAL);
	MUST(!vt_set_timing(&svga_mode, 8, FB_ACTIVATE_ALL));
	MUST(!strcmp(kms_mode_list(), "800x600@60* 640x480@60 "));
	vt_start();
	shots_console(ALL, NULL);
	module_unload("ramdac_svga");
}

/* The sequencer, the graphics controller, the CRT controller and the DAC's command */
static void read_registers(uint8_t (*values)[0x40])
{
	static const int ports[] = { SEQUENCER, 0x3ce, CRTC }, counts[] = { 0x20, 0x0c, 0x40 };

	for (int i = 0; i < 3; i++)
		for (int index = 0; index < counts[i]; index++)
			values[i][index] = vga_register(ports[i], index);
	vga_in(0x3c8);
	for (int i = 0; i < 5; i++)
		values[3][0] = vga_in(DAC_MASK);
	vga_in(0x3c8);
	values[3][1] = vga_in(MISC);

	/* The start of the text and the cursor's place are vgacon's, and 22h to 26h are latches. */
	memset(&values[2][0x0c], 0, 4);
	memset(&values[2][0x22], 0, 5);
}

static void write_crtc(int index, int value)
{
	vga_out(CRTC, index);
	vga_out(CRTC + 1, value);
}

/* An ET4000's BIOS takes the clock for 132 columns by the third select line, in CR34. */
static void set_wide_text(bool wide)
{
	int protect = vga_register(CRTC, 0x11);

	vga_out(0x3bf, 0x03);
	vga_out(0x3d8, 0xa0);
	write_crtc(0x11, protect & 0x7f);
	write_crtc(0x01, wide ? 131 : 79);
	write_crtc(0x34, (vga_register(CRTC, 0x34) & ~2) | (wide ? 2 : 0));
	write_crtc(0x11, protect);
}

/* ramdac-vga cannot select another clock, and ramdac-svga can. */
static void after_wide_text(void)
{
	set_wide_text(true);
	MUST(module_load("ramdac-vga", "") == ENODEV && log_take("kHz, and not VGA's 25175"));
	MUST(!module_load("ramdac-svga", ""));
	vt_start();
	shots_console(ALL, NULL);
	check_rate();
	module_unload("ramdac_svga");
	set_wide_text(false);
}

static void show_text_mode(uint8_t (*registers)[0x40])
{
	MUST(write_file("/dev/tty1",
			"\033]R\033[?25l\033[0m\033[H\033[2J\033[1;33;44mText\033[0m"));
	usleep(SETTLE_US);
	read_registers(registers);
	shots_take(1);
}

int main(int argc, char **argv)
{
	uint8_t before[4][0x40] = {}, after[4][0x40] = {};
	struct chip chip = { .bits = 6 };
	bool from_text, force;
	int error;

	MUST(argc >= 3);
	for (card = cards; strcmp(card->name, argv[2]) != 0; card++)
		MUST(card + 1 < cards + ARRAY_SIZE(cards));
	from_text = !strstr(card->name, "firmware");
	wanted = argv + 3;
	shots.emulator = argv[1];
	shots.chip = &chip;
	shots.mode = vga_mode;

	if (from_text) {
		begin("text_mode_returns", NULL);
		show_text_mode(before);
		shots_expect(1, NULL, 0);
	}

	/* QEMU's firmware denies the ports, although they work. */
	force = !from_text && strchr(shots.emulator, '/');
	if (force) {
		const char *owner = read_file("/proc/fb", NULL);

		MUST(module_load("ramdac-svga", "") == ENODEV &&
		     log_take("VGA's ports do not work"));
		MUST(!strcmp(owner, read_file("/proc/fb", NULL)));
	}

	/* The tests of the modes need a monitor that takes them all. */
	MUST(!card_try_load("monitor=any", "create_default_dev=0"));
	error = module_load("ramdac-svga", force ? "force_ports=1" : "");
	MUST(error == (card->modes ? 0 : ENODEV) && log_take(card->log));
	chip.bits = card->bits ?: 6;
	if (card->modes)
		test_modes();
	module_unload("ramdac_svga");

	if (from_text) {
		begin("text_mode_returns", NULL);
		show_text_mode(after);
		for (int i = 0; i < 4 * 0x40; i++)
			MUST(before[i / 0x40][i % 0x40] == after[i / 0x40][i % 0x40] ||
			     complain("register %#x was %#x, and is %#x", i,
				      before[i / 0x40][i % 0x40], after[i / 0x40][i % 0x40]));
		shots_expect(1, NULL, 0);
	}

	if (from_text && card->modes && begin("named", &svga_mode))
		undescribed_monitor();
	if (!strcmp(card->name, "et4000") && begin("after_wide_text", &vga_mode))
		after_wide_text();

	return 0;
}

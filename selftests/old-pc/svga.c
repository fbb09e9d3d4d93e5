// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: svga EMULATOR CARD [TEST...]
 *
 * Pictures on ramdac-svga, for machines/old_pc.py to judge. A test in one mode is named
 * TEST_MODE@HZ, and TEST alone stands for it in every mode that has it.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <linux/fb.h>

#include "../lib/vt.h"
#include "../vga/lib/vga.h"
#include "lib/pictures.h"

#define REGISTERS	0x70
#define OTHER_VGA_MODES	"640x400@70 640x350@70 320x240@60 320x200@70 "
#define NEGATIVE	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)

/* Three for a television, one with double scan, and one with an odd number of dots */
static const struct drm_mode_modeinfo modelines[] = {
	{ 6294, 320, 336, 368, 400, 0, 240, 244, 247, 262, 0, 60, NEGATIVE, 0, "320x240" },
	{ 12588, 640, 664, 720, 800, 0, 240, 244, 247, 262, 0, 60, NEGATIVE, 0, "640x240" },
	{ 12588, 640, 664, 720, 800, 0, 480, 488, 494, 525, 0, 60,
	  NEGATIVE | DRM_MODE_FLAG_INTERLACE, 0, "640x480i" },
	{ 20000, 400, 424, 488, 528, 0, 300, 301, 303, 314, 0, 60,
	  DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_DBLSCAN, 0, "400x300" },
	{ 28220, 720, 738, 846, 893, 0, 400, 412, 414, 449, 0, 70, NEGATIVE, 0, "720x400" },
};

static char **wanted;

static bool begin(const char *name, const struct drm_mode_modeinfo *mode)
{
	static char text[64];

	sprintf(text, mode ? "%s_%s@%u" : "%s", name, mode ? mode->name : "",
		mode ? mode->vrefresh : 0);
	shots.test = text;
	shots.direct_bits = 0;
	if (mode)
		shots.mode = *mode;
	picture_width = shots.mode.hdisplay;
	picture_height = shots.mode.vdisplay;

	return shots_wanted(text, wanted) || shots_wanted(name, wanted);
}

/* The mode @marginal may be listed too, as the card's clock for it is just at a limit. */
static bool lists(const char *expected, const char *marginal)
{
	char *listed = strdupa(kms_mode_list()), *at = marginal ? strstr(listed, marginal) : NULL;

	if (at)
		memmove(at, at + strlen(marginal), strlen(at + strlen(marginal)) + 1);

	return !strcmp(listed, expected) ||
	       complain("the modes are %s, and not %s", listed, expected);
}

static void test_mode(const struct drm_mode_modeinfo *mode, bool is_first)
{
	bool is_vgas = mode->clock <= 25175, is_dosbox = !strcmp(shots.emulator, "dosbox");
	bool is_bochs = !strcmp(shots.emulator, "bochs");

	/* Bochs's window is no larger, and an ET4000 has that width only by chance. */
	if (mode->hdisplay > 1024 && (is_bochs || card->family == ET4000))
		return;

	if (begin("depths", mode))
		show_depths();
	if ((is_first || mode->vdisplay == 200 || (mode->vdisplay > 600 && mode->vrefresh == 60 &&
						   mode->vdisplay % 256 == 0)) &&
	    begin("console", mode))
		show_console();
	if (is_first && begin("palette", mode))
		show_palette();
	if (mode->vdisplay == 600 && (is_first || mode->vrefresh == 60) && begin("scrolling", mode))
		show_scrolling();
	/* Bochs is too slow to go through 4 MiB. */
	if (is_first && (card->memory_kb < 4096 || !is_bochs) && begin("drawing", mode))
		show_drawing();
	if (is_vgas && is_dosbox && 2 * mode->hdisplay * mode->vdisplay <= 1024 * card->memory_kb &&
	    begin("flips", mode))
		show_flips();
	if (is_first && card->green && begin("ramp", mode))
		show_ramp_in_direct_colour();
	if (is_first && card->green && begin("rgb_console", mode))
		show_rgb_consoles();
}

static void test_modes(void)
{
	struct kms kms = *kms_open();

	kms_close_all();
	MUST(lists(card_modes(card), card->family == ET4000 ? "1280x768@60 " : NULL));

	if (begin("starts", kms.modes)) {
		vt_start();
		MUST(vt_depth() == 8);
		shots_console(ALL, NULL);
	}
	for (uint32_t i = 0; i < kms.num_modes; i++)
		test_mode(kms.modes + i, !i);
	/* The first needs an ET4000's divider, which DOSBox-X lacks. */
	for (size_t i = card->family == ET4000; card->family && i < ARRAY_SIZE(modelines); i++)
		if (begin("modeline", modelines + i))
			show_depths();
}

/* A monitor that nobody has described gets VGA's rates, and another only if root names it. */
static void undescribed_monitor(void)
{
	MUST(!card_try_load("", "create_default_dev=0") && !module_load("ramdac-svga", ""));
	MUST(lists("640x480@60* " OTHER_VGA_MODES, "848x480@60 "));
	MUST(kms_try_mode(&svga_mode) == EINVAL);
	MUST(!vt_set_timing(&svga_mode, 8, FB_ACTIVATE_ALL));
	MUST(lists("800x600@60* 640x480@60 " OTHER_VGA_MODES, "848x480@60 "));
	vt_start();
	shots_console(ALL, NULL);
	module_unload("ramdac_svga");
}

/* The guest has video=1024x768, and only the EDID can allow that at more than 60 Hz. */
static void monitor_with_edid(void)
{
	bool has_ddc = card->bus_bytes == 8;

	MUST(!card_try_load("", "create_default_dev=0") && !module_load("ramdac-svga", ""));
	MUST(log_take(has_ddc ? "EDID is from DDC" : "EDID is from the firmware"));
	begin("edid", kms_open()->modes);
	kms_close_all();
	MUST(shots.mode.hdisplay == 1024 && shots.mode.vrefresh == (has_ddc ? 85 : 75));
	vt_start();
	shots_console(ALL, NULL);
	check_signal(8);
}

static void television(void)
{
	MUST(!card_try_load("monitor=ntsc", "create_default_dev=0"));
	MUST(!module_load("ramdac-svga", ""));
	begin("television", kms_open()->modes);
	kms_close_all();
	MUST(!strcmp(shots.mode.name, "720x480i") || complain("the modes: %s", kms_mode_list()));
	vt_start();
	shots_console(ALL, NULL);
	check_signal(8);
	module_unload("ramdac_svga");
}

/*
 * The firmware's driver is gone by now. QEMU's timing cannot be read, so not even a monitor that
 * is too slow for the mode must turn it black.
 */
static void second_load(void)
{
	const char *monitor = strchr(shots.emulator, '/') ? "monitor=vga" : "";

	MUST(!card_try_load(monitor, "create_default_dev=0"));
	MUST(!module_load("ramdac-svga", "") && log_take(card->log));
	vt_start();
	shots_console(ALL, NULL);
	module_unload("ramdac_svga");
}

/* The sequencer, the graphics controller, the CRT controller and the DAC's command */
static void read_registers(uint8_t (*values)[REGISTERS])
{
	static const int ports[] = { SEQUENCER, 0x3ce, CRTC }, counts[] = { 0x20, 0x0c, 0x40 };

	for (int i = 0; i < 3; i++)
		for (int index = 0; index < (i == 2 && card->family == S3 ? REGISTERS : counts[i]);
		     index++)
			values[i][index] = vga_register(ports[i], index);
	vga_in(0x3c8);
	for (int i = 0; i < 5; i++)
		values[3][0] = vga_in(DAC_MASK);
	vga_in(0x3c8);
	values[3][1] = vga_in(MISC);

	/* The start of the text and the cursor's place are vgacon's, and 22h to 26h are latches. */
	memset(&values[2][0x0c], 0, 4);
	memset(&values[2][0x22], 0, 5);
	/* This is an S3's test register, which changes with each read. */
	if (strstr(card->log, " S3 ") || card->family == S3)
		values[0][0x17] = 0;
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
	check_signal(8);
	module_unload("ramdac_svga");
	set_wide_text(false);
}

static void show_text_mode(uint8_t (*registers)[REGISTERS])
{
	MUST(write_file("/dev/tty1",
			"\033]R\033[?25l\033[0m\033[H\033[2J\033[1;33;44mText\033[0m"));
	usleep(SETTLE_US);
	read_registers(registers);
	shots_take(1);
}

static void text_mode_returns(uint8_t (*before)[REGISTERS])
{
	uint8_t after[4][REGISTERS] = {};
	bool same = true;

	begin("text_mode_returns", NULL);
	show_text_mode(after);
	for (int set = 0; set < 4; set++)
		for (int i = 0; i < REGISTERS; i++)
			same &= before[set][i] == after[set][i] ||
				complain("register %#x of set %d was %#x, and is %#x", i, set,
					 before[set][i], after[set][i]);
	MUST(same);
	shots_expect(1, NULL, 0);
}

int main(int argc, char **argv)
{
	const char *owner = read_file("/proc/fb", NULL);
	bool from_text = !*owner;
	uint8_t before[4][REGISTERS] = {};
	struct chip chip = { .bits = 6 };

	MUST(argc >= 3);
	card = card_by_name(argv[2]);
	wanted = argv + 3;
	shots.emulator = argv[1];
	shots.chip = &chip;
	shots.mode = vga_mode;
	if (*wanted && !strcmp(*wanted, "edid")) {
		monitor_with_edid();
		return 0;
	}

	if (from_text) {
		begin("text_mode_returns", NULL);
		show_text_mode(before);
		shots_expect(1, NULL, 0);
	} else {
		printf("# /proc/fb: %s", owner);
		MUST(module_load("ramdac-vga", "") == ENODEV && log_take("owns the card"));
	}

	/* The tests of the modes need a monitor that takes them all. */
	MUST(!card_try_load("monitor=any", "create_default_dev=0"));
	MUST(module_load("ramdac-svga", "") == (card->bits ? 0 : ENODEV) && log_take(card->log));
	MUST(card->bits || !strcmp(owner, read_file("/proc/fb", NULL)));
	chip.bits = card->bits ?: 6;
	if (card->bits)
		test_modes();
	module_unload("ramdac_svga");

	if (from_text)
		text_mode_returns(before);
	if (!from_text && card->bits && begin("second_load", card->family ? &vga_mode : NULL))
		second_load();
	if (card->family && begin("named", &svga_mode))
		undescribed_monitor();
	if (!strcmp(card->name, "et4000") && begin("after_wide_text", &vga_mode))
		after_wide_text();
	/* This leaves text mode without syncs. */
	if (card->family && card->family != ET4000 && begin("television", NULL))
		television();

	return 0;
}

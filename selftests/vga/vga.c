// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdac-vga on one of QEMU's cards
 */

#include <linux/kd.h>

#include "../lib/scribble.h"
#include "../lib/test.h"
#include "lib/vga.h"

#define CHIP	(&chip_hd153109cp)

VGA_FIXTURE(card)
FIXTURE_SETUP(card)
{
	vga_watch();
}

CARD_TEST(card, console_is_the_same_as_under_bochs)
{
	struct picture bochs = picture_read(BOCHS_PICTURE);

	vga_load();
	vt_start();
	EXPECT_TRUE(card_comes_to_show(bochs));
}

CARD_TEST(card, console_takes_palette_ramp_and_mask)
{
	struct lut *ramp = lut_gamma(2.2, 2.2, 2.2);

	vga_load();
	vt_start();
	vt_send("\033]P1804020");
	vt_expect_color(1, 0x80, 0x40, 0x20);
	ASSERT_EQ(0, run("ramdacctl gamma 2.2 && ramdacctl set pixel_mask=13"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, 13, ramp)));

	/* One cell, among others that share none of its bytes */
	vt_put(41, 20, 13, 4, "M");
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, 13, ramp)));
}

CARD_TEST(card, unloading_gives_back_text_mode_and_font)
{
	struct console_font_op font = { KD_FONT_OP_SET, 0, 8, 16, 256, vt.font };
	static const char text[] = "\033[?25l\033[H\033[2J\033[1;33;44mText \033[0;32mmode\033[0m";
	struct picture before, empty;

	/* A font that no ROM has */
	memcpy(vt.font, bytes_random(1), sizeof(vt.font));
	memset(&vt.font[' ' * 32], 0, 32);
	vt.fd = open("/dev/tty1", O_RDWR | O_NOCTTY | O_CLOEXEC);
	ASSERT_EQ(0, ioctl(vt.fd, KDFONTOP, &font));
	vt_send("\033]R\033[?25l\033[2J");
	empty = vga_camera();
	vt_send(text);
	before = vga_camera();
	ASSERT_EQ(720, before.width);
	ASSERT_FALSE(picture_matches(&before, &empty, false));

	for (int round = 0; round < 2; round++) {
		struct picture seen;

		vga_load();
		vt_start();
		kms_leave(lut_random(1), 3);
		ASSERT_TRUE(card_comes_to_show(vt_picture(CHIP, 3, lut_random(1))));
		module_unload("ramdac_vga");

		vt_send(text);
		seen = vga_camera();
		EXPECT_TRUE(picture_matches(&seen, &before, true));
		EXPECT_TRUE(vga_register(CRTC, 0x17) & 0x80);
	}
}

CARD_TEST(card, off_stops_the_syncs)
{
	vga_load();
	vt_start();
	ASSERT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));

	vt_blank(true);
	EXPECT_FALSE(vga_register(CRTC, 0x17) & 0x80);
	EXPECT_TRUE(vga_register(SEQUENCER, 1) & 0x20);
	EXPECT_TRUE(card_shows(picture_flat(0)));

	kms_leave(lut_random(1), ALL);
	vt_blank(false);
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, lut_random(1))));
	EXPECT_TRUE(vga_register(CRTC, 0x17) & 0x80);
}

/* The fifth read in a row gives a Cirrus card's hidden register. QEMU's own card gives 0. */
CARD_TEST(card, mask_test_leaves_the_hidden_register_alone)
{
	for (int reads = 0; reads < 4; reads++) {
		module_unload("ramdac_vga");
		vga_out(DAC_MASK, 0xff);
		for (int i = 0; i < reads; i++)
			vga_in(DAC_MASK);
		vga_load();
		EXPECT_TRUE(log_take("pixel mask in software"));

		vga_out(DAC_MASK, 0xff);
		for (int i = 0; i < 4; i++)
			vga_in(DAC_MASK);
		EXPECT_EQ(0, vga_in(DAC_MASK));
	}
}

CARD_TEST(card, info_explains_the_chips_name)
{
	vga_load();
	ASSERT_EQ(0, run("ramdacctl info"));
	EXPECT_NE(NULL, strstr(run_output, "\nchip: hd153109cp\n"));
	EXPECT_NE(NULL, strstr(run_output, "\nnote: plain VGA cannot tell its DAC"));
}

static void load_for_monitor(const char *params)
{
	MUST(!card_try_load(params, ""));
	module_unload("ramdac_emu");
	vga_load();
}

CARD_TEST(card, obeys_the_monitors_limits)
{
	load_for_monitor("monitor=31000-32000:69-71");
	EXPECT_EQ(2, run("ramdacctl mode 640x480"));
	EXPECT_EQ(400, vga_screen().height);
	module_unload("ramdac_vga");
	EXPECT_TRUE(vga_register(CRTC, 0x17) & 0x80);

	/* No mode suits a television, and text mode does not either. */
	load_for_monitor("monitor=pal");
	EXPECT_TRUE(log_take("the output stays off"));
	vt_blank(false);
	EXPECT_FALSE(vga_register(CRTC, 0x17) & 0x80);
	module_unload("ramdac_vga");
	EXPECT_FALSE(vga_register(CRTC, 0x17) & 0x80);

	load_for_monitor("");
	EXPECT_TRUE(vga_register(CRTC, 0x17) & 0x80);
}

static void set_text_columns(int columns)
{
	int protect = vga_register(CRTC, 0x11);

	vga_out(CRTC + 1, protect & 0x7f);
	vga_out(CRTC, 0x01);
	vga_out(CRTC + 1, columns - 1);
	vga_out(CRTC, 0x11);
	vga_out(CRTC + 1, protect);
}

/* QEMU's status register shows no line without a sync pulse, so the clock cannot be timed. */
CARD_TEST(card, wide_text_mode_with_an_unknown_clock_is_left_alone)
{
	module_unload("ramdac_vga");
	set_text_columns(132);
	EXPECT_EQ(ENODEV, module_load("ramdac-vga", ""));
	EXPECT_TRUE(log_take("the dot clock cannot be timed after a wide text mode"));
	EXPECT_TRUE(vga_register(CRTC, 0x17) & 0x80);
	set_text_columns(80);
	EXPECT_EQ(720, vga_camera().width);
}

static uint8_t swap_bios_flags(uint8_t flags)
{
	int fd = open("/dev/mem", O_RDWR | O_CLOEXEC);
	uint8_t old;

	MUST(pread(fd, &old, 1, 0x489) == 1 && pwrite(fd, &flags, 1, 0x489) == 1 && !close(fd));

	return old;
}

CARD_TEST(card, monochrome_monitor_gets_every_colour_as_grey)
{
	uint8_t flags = swap_bios_flags(0x57);
	struct picture grey;

	vga_load();
	vt_start();
	grey = vt_picture(CHIP, ALL, NULL);
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		memset(grey.rgb[i], (30 * grey.rgb[i][0] + 59 * grey.rgb[i][1] +
				     11 * grey.rgb[i][2] + 50) / 100, 3);
	/* One step of a DAC of 6 bits */
	grey.tolerance = 4;
	EXPECT_TRUE(card_comes_to_show(grey));

	/* The BIOS takes some colour monitors for monochrome ones. */
	module_unload("ramdac_vga");
	module_unload("ramdac_vga_common");
	ASSERT_EQ(0, module_load("ramdac-vga-common", "grey=0"));
	vga_load();
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));

	module_unload("ramdac_vga");
	module_unload("ramdac_vga_common");
	swap_bios_flags(flags);
}

CARD_TEST(card, nothing_would_load_it_unasked)
{
	ASSERT_EQ(0, run("modinfo -F alias ramdac-vga ramdac-svga"));
	EXPECT_STREQ("", run_output);
}

CARD_TEST(card, any_other_timing_is_refused)
{
	struct drm_mode_modeinfo modes[] = {
		{ 40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628 },
		vga_mode, vga_mode, vga_mode, vga_mode,
	};
	struct buffer buffer;
	struct kms *kms;

	modes[1].clock = 28322;
	modes[2].vtotal = 527;
	modes[3].hsync_end = 760;
	modes[4].flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC;

	vga_load();
	vt_start();
	kms = kms_open();
	buffer = kms_buffer(kms, DRM_FORMAT_C4, 800, 600);
	EXPECT_EQ(5, kms->num_modes);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		EXPECT_EQ(EINVAL, kms_set_mode(kms, &buffer, &modes[i]));
	}
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
}

FIXTURE_VARIANT(mode) {
	int width;
	int height;
	int colors;
	int hz;
	bool two_pages;
	/* As the BIOS sets them in modes 12h, 13h and 10h: MISC, CRTC 0-7, 10h-12h, 15h and 16h */
	const char *registers;
};

VGA_FIXTURE(mode)

#define LINES_480	"e3 5f 4f 50 82 54 80 0b 3e ea 8c df e7 04"
#define LINES_400	"63 5f 4f 50 82 54 80 bf 1f 9c 8e 8f 96 b9"
#define LINES_350	"a3 5f 4f 50 82 54 80 bf 1f 83 85 5d 63 ba"

FIXTURE_VARIANT_ADD(mode, 640x480) { 640, 480, 16, 60, false, LINES_480 };
FIXTURE_VARIANT_ADD(mode, 640x400) { 640, 400, 16, 70, true, LINES_400 };
FIXTURE_VARIANT_ADD(mode, 640x350) { 640, 350, 16, 70, true, LINES_350 };
FIXTURE_VARIANT_ADD(mode, 320x240) { 320, 240, 256, 60, true, LINES_480 };
FIXTURE_VARIANT_ADD(mode, 320x200) { 320, 200, 256, 70, true, LINES_400 };

static struct kms *kms;
static const struct drm_mode_modeinfo *timing;

FIXTURE_SETUP(mode)
{
	vga_load();
	vt_start();
	kms = kms_open();
	for (timing = kms->modes; timing->vdisplay != variant->height; timing++)
		MUST(timing < kms->modes + kms->num_modes);
}

static bool shows_top_left(struct picture wanted)
{
	return card_shows(vga_scan(wanted, timing->hdisplay, timing->vdisplay));
}

static bool shows(const struct indices *indices, const struct lut *palette, int mask,
		  const struct lut *ramp)
{
	return shows_top_left(picture_of(CHIP, indices, palette, mask, ramp));
}

CARD_TEST(mode, has_ibms_timing_and_its_rate)
{
	static const int indices[] = { 0, 1, 2, 3, 4, 5, 6, 7, 0x10, 0x11, 0x12, 0x15, 0x16 };
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
	char registers[64];

	ASSERT_EQ(0, kms_set_mode(kms, &buffer, timing));
	sprintf(registers, "%02x", vga_in(MISC));
	for (size_t i = 0; i < ARRAY_SIZE(indices); i++)
		sprintf(registers + 2 + 3 * i, " %02x", vga_register(CRTC, indices[i]));
	EXPECT_STREQ(variant->registers, registers);
	EXPECT_EQ(0x01, vga_register(SEQUENCER, 1));

	EXPECT_EQ(variant->hz, timing->vrefresh);
	EXPECT_TRUE(kms_vblanks_come_at(kms, variant->hz == 60 ? 59.94 : 70.09));
}

CARD_TEST(mode, shows_palette_and_mask_and_then_the_console_again)
{
	struct indices *indices = indices_random(1, variant->colors), *few = indices_random(2, 16);
	struct buffer c8 = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices);
	struct buffer c4 = kms_indexed_buffer(kms, DRM_FORMAT_C4, few);
	struct lut *palette = lut_random(3);

	ASSERT_EQ(0, kms_set_gamma(kms, palette) ?: kms_set_mode(kms, &c4, timing));
	EXPECT_TRUE(shows(few, palette, ALL, NULL));

	EXPECT_EQ(variant->colors == 256 ? 0 : EINVAL, kms_set_mode(kms, &c8, timing));
	if (variant->colors == 16)
		indices = few;
	EXPECT_TRUE(shows(indices, palette, ALL, NULL));
	ASSERT_EQ(0, kms_set(kms, "pixel_mask", TABLE_3_MASK));
	EXPECT_TRUE(shows(indices, palette, TABLE_3_MASK, NULL));

	/* One pixel, in the middle of an address */
	indices->at[7][101] ^= 1;
	buffer_put(variant->colors == 16 ? &c4 : &c8, 101, 7, indices->at[7][101]);
	ASSERT_EQ(0, kms_dirty(kms, variant->colors == 16 ? &c4 : &c8, 101, 7, 102, 8));
	EXPECT_TRUE(shows(indices, palette, TABLE_3_MASK, NULL));

	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
}

/* The corners of the colour cube are never dithered, and a ramp moves them. */
CARD_TEST(mode, shows_rgb_under_a_ramp)
{
	static const uint32_t formats[][4] = {
		{ DRM_FORMAT_XRGB8888, 0xff0000, 0xff00, 0xff },
		{ DRM_FORMAT_RGB565, 0xf800, 0x07e0, 0x001f },
	};
	struct indices *indices = indices_random(1, 8);
	struct lut corners, ramp;

	for (int i = 0; i < 256 * 3; i++) {
		corners.rgb[i / 3][i % 3] = i / 3 >> i % 3 & 1 ? 0xffff : 0;
		ramp.rgb[i / 3][i % 3] = 5000 * (i % 3 + 1) + i / 3 * (200 - 50 * (i % 3));
	}

	for (size_t f = 0; f < ARRAY_SIZE(formats); f++) {
		struct buffer buffer = kms_buffer(kms, formats[f][0], WIDTH, HEIGHT);

		for (int i = 0; i < WIDTH * HEIGHT; i++) {
			int corner = indices->at[i / WIDTH][i % WIDTH];
			uint32_t pixel = 0;

			for (int c = 0; c < 3; c++)
				pixel |= (corner >> c & 1) * formats[f][c + 1];
			buffer_put(&buffer, i % WIDTH, i / WIDTH, pixel);
		}

		ASSERT_EQ(0, kms_set(kms, "GAMMA_LUT", 0) ?: kms_set_mode(kms, &buffer, timing));
		EXPECT_TRUE(shows(indices, &corners, ALL, NULL));
		ASSERT_EQ(0, kms_set_gamma(kms, &ramp));
		EXPECT_TRUE(shows(indices, &corners, ALL, &ramp));
	}
}

/* Memory holds 819 lines. */
CARD_TEST(mode, random_drawing_always_gives_the_whole_picture)
{
	const struct scribble job = {
		kms, CHIP, timing, variant->colors == 16 ? DRM_FORMAT_C4 : DRM_FORMAT_C8, 1700,
		shows_top_left
	};

	EXPECT_TRUE(scribble(&job, variant->height));
}

static int start_address(void)
{
	return vga_register(CRTC, 0x0c) << 8 | vga_register(CRTC, 0x0d);
}

static void set_start_address(int address)
{
	for (int i = 0; i < 2; i++) {
		vga_out(CRTC, 0x0c + i);
		vga_out(CRTC + 1, i ? address : address >> 8);
	}
}

CARD_TEST(mode, flip_leaves_the_shown_page_whole_where_there_are_two)
{
	struct indices *indices[] = { indices_random(1, 16), indices_random(2, 16),
				      indices_random(3, 16) };
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C4, indices[0]);
	struct lut *palette = lut_random(4);

	ASSERT_EQ(0, kms_set_mode(kms, &buffer, timing) ?: kms_set_gamma(kms, palette));
	for (int i = 1; i < 3; i++) {
		int old = start_address(), new;

		buffer = kms_indexed_buffer(kms, DRM_FORMAT_C4, indices[i]);
		kms_flip(kms, &buffer);
		EXPECT_TRUE(shows(indices[i], palette, ALL, NULL));

		new = start_address();
		set_start_address(old);
		EXPECT_TRUE(shows(indices[i - variant->two_pages], palette, ALL, NULL));
		set_start_address(new);
	}
}

TEST_HARNESS_MAIN

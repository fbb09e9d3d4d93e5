// SPDX-License-Identifier: GPL-2.0-only
/*
 * A short run for each kernel, on VGA and on the emulator. After the first test come the
 * places where kernels behave differently, with no compile error to show it.
 */

#include <sys/mman.h>

#include <linux/fb.h>

#include "../lib/test.h"
#include "lib/board.h"

BOARD_FIXTURE(basics, vt_start)

static struct picture console(const struct board *board, const struct lut *ramp)
{
	return vt_picture(board->chip, ALL, ramp);
}

/* All of the driver goes, and the log must stay clean. */
static void unload(const struct board *board)
{
	module_unload(board->module);
	module_unload("ramdac_mmio");
	module_unload("ramdac_vga_common");
	module_unload("ramdac");
}

CARD_TEST(basics, console_appears_takes_a_ramp_from_redshift_and_unloads)
{
	const struct board *board = variant->board;

	EXPECT_TRUE(card_comes_to_show(console(board, NULL)));
	EXPECT_STREQ("0 ramdacdrmfb\n", read_file("/proc/fb", NULL));

	ASSERT_EQ(0, run("redshift -m drm -P -O 3000"));
	EXPECT_TRUE(card_comes_to_show(console(board, lut_redshift_3000())));

	unload(board);
	EXPECT_STREQ("", read_file("/proc/fb", NULL));
	EXPECT_NE(0, access("/sys/class/drm/card0", F_OK));
}

/* Older kernels mark each page that is mapped, and must not find the mark when it is freed. */
CARD_TEST(basics, mapped_screen_can_be_freed)
{
	int fd = open("/dev/fb0", O_RDWR | O_CLOEXEC), lit = 0;
	struct fb_fix_screeninfo fix;
	uint8_t *bytes;

	ASSERT_EQ(0, ioctl(fd, FBIOGET_FSCREENINFO, &fix));
	bytes = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	ASSERT_NE(MAP_FAILED, bytes);

	for (size_t i = 0; i < fix.smem_len; i++)
		lit += !!bytes[i];
	EXPECT_GT(lit, 0);
	memset(bytes, 0, fix.line_length);
	memset(vt.pixels.at[0], 0, WIDTH);
	EXPECT_TRUE(card_comes_to_show(console(variant->board, NULL)));

	/* The last close then frees the console, and the client with it. */
	ASSERT_EQ(0, board_try_bind(variant->board, false));
	munmap(bytes, fix.smem_len);
	close(fd);
	unload(variant->board);
}

/* Newer kernels make a device hold its firmware node, and an open file holds the device. */
CARD_TEST(basics, board_is_reloaded_under_an_open_file)
{
	struct kms *kms = kms_open();

	module_unload(variant->board->module);
	ASSERT_EQ(0, run("modprobe %s", variant->board->module));
	kms_close(kms);

	vt_start();
	EXPECT_TRUE(card_comes_to_show(console(variant->board, NULL)));
}

/* The callback for this has changed its arguments, and who calls it. */
CARD_TEST(basics, console_returns_after_a_client)
{
	struct indices *indices = indices_random(1, 16);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C4, indices);
	struct lut *palette = lut_random(2);

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, palette));
	EXPECT_TRUE(card_shows(picture_of(variant->board->chip, indices, palette, ALL, NULL)));
	kms_close(kms);
	EXPECT_TRUE(card_comes_to_show(console(variant->board, NULL)));
}

/* Older kernels warn if a driver has no date, and take a framebuffer in any format. */
CARD_TEST(basics, version_is_told_and_an_unknown_format_is_refused)
{
	struct buffer buffer = { .format = DRM_FORMAT_ARGB1555, .width = WIDTH, .height = HEIGHT };
	char name[16] = "", date[16] = "";
	struct drm_version version = { .name_len = 15, .name = name, .date_len = 15, .date = date };
	struct kms *kms = kms_open();

	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_VERSION, &version));
	EXPECT_STREQ("ramdac", name);
	EXPECT_STREQ("0", date);
	EXPECT_EQ(EINVAL, kms_try_buffer(kms, &buffer));
}

/* A macro of compat/ can rename a parameter. The description then stays with the old name. */
TEST(every_parameter_has_the_name_in_its_description)
{
	static const char * const modules[] = { "", "-emu", "-isa", "-pci", "-svga" };

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++) {
		ASSERT_EQ(0, run("modinfo -p ramdac%s >/tmp/parameters", modules[i]));
		run("grep '^[a-z_]*: (' /tmp/parameters");
		EXPECT_STREQ("", run_output);
	}
}

TEST_HARNESS_MAIN

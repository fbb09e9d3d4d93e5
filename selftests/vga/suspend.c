// SPDX-License-Identifier: GPL-2.0-only
/*
 * ACPI S3, through which QEMU resets its card. The host's files do not survive it, so
 * this runs from the initramfs, and has the folder for screendumps only while awake.
 */

#include <sys/mman.h>
#include <sys/mount.h>

#include <linux/kd.h>

#include "../lib/test.h"
#include "lib/vga.h"

#define CHIP		(&chip_hd153109cp)
#define VRAM_BYTES	0x40000
#define CARD		"/sys/bus/pci/devices/0000:00:02.0"
#define ISA_BRIDGE	"/sys/bus/pci/devices/0000:00:01.0/config"
#define PIRQ_ROUTES	0x60

static void share_files(void)
{
	MUST(!run("modprobe -a virtio_pci 9pnet_virtio 9p && mkdir -p /build") &&
	     !mount("build", "/build", "9p", 0, "trans=virtio,version=9p2000.L,msize=512000"));
}

static void unshare_files(void)
{
	MUST(!umount("/build"));
	module_unload("9pnet_virtio");
}

static bool is_cirrus(void)
{
	return !strcmp(read_file(CARD "/vendor", NULL), "0x1013\n");
}

static void unload(void)
{
	module_unload(is_cirrus() ? "ramdac_svga" : "ramdac_vga");
}

/* QEMU's video memory would outlast the sleep, and a real card's may not. */
static void scramble_memory(void)
{
	int fd = open(CARD "/resource0", O_RDWR | O_CLOEXEC);
	uint8_t *window = mmap(NULL, VRAM_BYTES, PROT_WRITE, MAP_SHARED, fd, 0);

	MUST(window != MAP_FAILED);
	memcpy(window, bytes_random(9), VRAM_BYTES);
	munmap(window, VRAM_BYTES);
	close(fd);
}

static bool sleep_and_wake(void)
{
	int bridge = open(ISA_BRIDGE, O_RDWR | O_CLOEXEC);
	uint32_t routes;
	bool slept;

	MUST(pread(bridge, &routes, sizeof(routes), PIRQ_ROUTES) == sizeof(routes));
	/* Nobody can map the memory that ramdac-svga has claimed. */
	if (!is_cirrus())
		scramble_memory();
	unshare_files();
	/* An alarm that comes before the machine is asleep cannot wake it. */
	slept = write_file("/sys/power/mem_sleep", "deep") &&
		write_file("/sys/class/rtc/rtc0/wakealarm", "+8") &&
		write_file("/sys/power/state", "mem");
	/* The debug kernel runs with acpi=noirq, so nothing else gives the folder its interrupt. */
	MUST(pwrite(bridge, &routes, sizeof(routes), PIRQ_ROUTES) == sizeof(routes));
	close(bridge);
	share_files();

	return slept && log_comes_to_say("Waking up from system sleep state S3", sync);
}

FIXTURE(suspend) {};
FIXTURE_SETUP(suspend)
{
	share_files();
	vga_watch();
	MUST(!module_load(is_cirrus() ? "ramdac-svga" : "ramdac-vga", ""));
	vt_start();
	MUST(card_comes_to_show(vt_picture(CHIP, ALL, NULL)));
}

FIXTURE_TEARDOWN(suspend)
{
	kms_close_all();
	unload();
	EXPECT_TRUE(vga_finish());
	unshare_files();
}

CARD_TEST(suspend, console_palette_ramp_and_mask_return_and_then_text_mode)
{
	struct lut *ramp = lut_gamma(2, 1, 0.5);

	vt_send("\033]P1804020");
	vt_expect_color(1, 0x80, 0x40, 0x20);
	kms_leave(ramp, 0x0d);
	ASSERT_TRUE(card_comes_to_show(vt_picture(CHIP, 0x0d, ramp)));

	ASSERT_TRUE(sleep_and_wake());
	EXPECT_TRUE(card_comes_to_show(vt_picture(CHIP, 0x0d, ramp)));

	unload();
	EXPECT_EQ(720, vga_screen().width);
}

CARD_TEST(suspend, clients_mode_picture_and_vblanks_return)
{
	struct indices *indices = indices_random(1, 256);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C8, indices);
	const struct drm_mode_modeinfo *mode = kms->modes;

	while (mode->vdisplay != (is_cirrus() ? 400 : 240))
		mode++;

	/* As a display server does, to keep the console from drawing */
	ASSERT_EQ(0, ioctl(vt.fd, KDSETMODE, KD_GRAPHICS));
	EXPECT_EQ(0, kms_set_mode(kms, &buffer, mode) ?: kms_set_gamma(kms, lut_random(2)));
	EXPECT_TRUE(sleep_and_wake());
	EXPECT_TRUE(card_shows(vga_scan(picture_of(CHIP, indices, lut_random(2), ALL, NULL),
					mode->hdisplay, mode->vdisplay)));
	kms_flip(kms, &buffer);

	kms_close(kms);
	ASSERT_EQ(0, ioctl(vt.fd, KDSETMODE, KD_TEXT));
}

TEST_HARNESS_MAIN

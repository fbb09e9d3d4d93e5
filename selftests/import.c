// SPDX-License-Identifier: GPL-2.0-only
/*
 * Framebuffers that are imported from another driver. Most of this guest's memory lies
 * above 4 GiB.
 */

#include <sys/mman.h>

#include <linux/dma-heap.h>

#include "lib/test.h"

#define CHIP		(&chip_am8151a)
#define FAILURES	"/sys/module/flaky_buffer/parameters/failures"
#define SIZE		((size_t)WIDTH * HEIGHT * 4)

CARD_FIXTURE(import)
FIXTURE_SETUP(import)
{
	card_load(CHIP, "");
}

/* Closes @dma_buf. */
static struct buffer import_buffer(const struct kms *kms, int dma_buf, uint32_t format, int bytes)
{
	struct buffer buffer = { 0, format, WIDTH, HEIGHT, (size_t)WIDTH * bytes };
	struct drm_prime_handle prime = { .fd = dma_buf };
	struct drm_mode_fb_cmd2 fb = { 0, WIDTH, HEIGHT, format, .pitches = { WIDTH * bytes } };

	MUST(dma_buf >= 0 && !kms_ioctl(kms, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime));
	fb.handles[0] = prime.handle;
	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_ADDFB2, &fb));
	buffer.fb = fb.fb_id;
	buffer.bytes = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, dma_buf, 0);
	MUST(buffer.bytes != MAP_FAILED);
	close(dma_buf);

	return buffer;
}

static int flaky_dma_buf(void)
{
	int control, error = module_load("flaky-buffer", "");

	control = open("/sys/kernel/debug/flaky-buffer", O_RDWR | O_CLOEXEC);
	MUST((!error || error == EEXIST) && control >= 0);

	return ioctl(control, 0x100, SIZE);
}

static struct picture picture_from(unsigned int seed)
{
	return picture_of(CHIP, indices_random(seed, 256), lut_random(1), ALL, NULL);
}

CARD_TEST(import, dma_heap_buffer_is_shown_and_not_overwritten)
{
	struct dma_heap_allocation_data allocation = { SIZE, .fd_flags = O_RDWR | O_CLOEXEC };
	int heap = open("/dev/dma_heap/system", O_RDONLY | O_CLOEXEC);
	struct kms *kms = kms_open();
	struct buffer buffer;

	if (heap < 0)
		SKIP(return, "this kernel has no system dma-heap");

	ASSERT_NE(NULL, strstr(read_file("/proc/iomem", NULL), "\n100000000-"));
	ASSERT_EQ(0, ioctl(heap, DMA_HEAP_IOCTL_ALLOC, &allocation));
	buffer = import_buffer(kms, (int)allocation.fd, DRM_FORMAT_C8, 1);
	memcpy(buffer.bytes, bytes_random(2), WIDTH * HEIGHT);

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(1)));
	EXPECT_TRUE(card_shows(picture_from(2)));
	EXPECT_EQ(0, memcmp(buffer.bytes, bytes_random(2), WIDTH * HEIGHT));
}

CARD_TEST(import, cards_own_buffer_can_be_imported_by_another_file)
{
	struct kms *kms = kms_open(), *other = kms_open();
	struct buffer own = kms_buffer(other, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT), buffer;
	struct drm_prime_handle prime = { own.handle, DRM_RDWR | DRM_CLOEXEC };

	ASSERT_EQ(0, kms_ioctl(other, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime));
	buffer = import_buffer(kms, prime.fd, DRM_FORMAT_C8, 1);
	memcpy(own.bytes, bytes_random(2), WIDTH * HEIGHT);

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(1)));
	EXPECT_TRUE(card_shows(picture_from(2)));
	munmap(buffer.bytes, SIZE);
}

CARD_TEST(import, picture_arrives_after_cpu_access_has_failed)
{
	struct kms *kms = kms_open();
	struct buffer buffer = import_buffer(kms, flaky_dma_buf(), DRM_FORMAT_C8, 1);

	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(1)));
	memcpy(buffer.bytes, bytes_random(3), WIDTH * HEIGHT);
	ASSERT_TRUE(write_file(FAILURES, "3"));
	ASSERT_EQ(0, kms_dirty(kms, &buffer, 0, 0, WIDTH, HEIGHT));

	EXPECT_TRUE(card_comes_to_show(picture_from(3)));
	EXPECT_STREQ("0\n", read_file(FAILURES, NULL));
}

CARD_TEST(import, overlay_moves_after_cpu_access_has_failed)
{
	struct kms *kms = kms_open();
	struct buffer black = kms_buffer(kms, DRM_FORMAT_C8, WIDTH, HEIGHT);
	struct buffer white = import_buffer(kms, flaky_dma_buf(), DRM_FORMAT_ARGB8888, 4);
	struct drm_mode_set_plane plane = {
		kms->planes[1], kms->crtc, white.fb, .crtc_w = WIDTH, .crtc_h = 8,
		.src_w = WIDTH << 16, .src_h = 8 << 16,
	};
	struct picture wanted = picture_flat(0);

	memset(white.bytes, 0xff, SIZE);
	ASSERT_EQ(0, kms_show(kms, &black) ?: kms_ioctl(kms, DRM_IOCTL_MODE_SETPLANE, &plane));
	ASSERT_TRUE(write_file(FAILURES, "1"));
	plane.crtc_y = 100;
	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_MODE_SETPLANE, &plane));

	memset(wanted.rgb[(size_t)100 * WIDTH], 0xff, sizeof(wanted.rgb[0]) * 8 * WIDTH);
	EXPECT_TRUE(card_comes_to_show(wanted));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The memory of /dev/fb0: all of it can be reached, and it has only the pages that are used
 */

#include <sys/mman.h>
#include <sys/stat.h>

#include <linux/fb.h>

#include "lib/test.h"

#define CHIP		(&chip_hd153109fs)
#define PICTURE_SIZE	(1L * WIDTH * HEIGHT)

static uint8_t *written, *read_back;
static long size;
static int fb0;

FIXTURE(pages) {};

FIXTURE_SETUP(pages)
{
	struct fb_fix_screeninfo fix;

	start_console(CHIP, "");
	fb0 = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	MUST(fb0 >= 0 && !ioctl(fb0, FBIOGET_FSCREENINFO, &fix));
	size = fix.smem_len;
	written = malloc(size + 1);
	read_back = memset(malloc(size + 1), 1, size + 1);
	for (long i = 0; i <= size; i++)
		written[i] = 1 + i % 13;
}

FIXTURE_TEARDOWN(pages)
{
	close(fb0);
	free(written);
	free(read_back);
	EXPECT_TRUE(card_finish());
}

static uint8_t *map(int fd)
{
	uint8_t *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	MUST(bytes != MAP_FAILED);
	return bytes;
}

/* Unlike MemFree, this includes the free pages on each CPU's own lists. */
static long free_bytes(void)
{
	char *text = read_file("/proc/zoneinfo", NULL);
	long pages = 0;

	for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n"))
		if (strstr(line, "pages free") || strstr(line, " count:"))
			pages += strtol(strrchr(line, ' '), NULL, 10);
	free(text);

	return pages * getpagesize();
}

CARD_TEST(pages, read_write_and_mappings_reach_them_all)
{
	uint8_t *mapped = map(fb0);

	EXPECT_EQ(size, write(fb0, written, size + 1));
	EXPECT_EQ(-1, write(fb0, written, 1));
	EXPECT_EQ(ENOSPC, errno);
	EXPECT_EQ(size - 5, pread(fb0, read_back, size, 5));
	EXPECT_EQ(0, memcmp(read_back, written + 5, size - 5));
	EXPECT_EQ(0, pread(fb0, read_back, 1, size));
	EXPECT_EQ(0, memcmp(mapped, written, size));
	munmap(mapped, size);

	for (int y = 0; y < HEIGHT; y++)
		memcpy(vt.pixels.at[y], written + 1L * y * WIDTH, WIDTH);
	EXPECT_TRUE(vt_is_shown(CHIP));
}

CARD_TEST(pages, write_from_a_mapping_of_them_works)
{
	uint8_t *mapped = map(fb0);

	EXPECT_EQ(PICTURE_SIZE, pwrite(fb0, mapped + size - PICTURE_SIZE, PICTURE_SIZE, 0));
	munmap(mapped, size);
	memset(&vt.pixels, 0, sizeof(vt.pixels));
	EXPECT_TRUE(vt_is_shown(CHIP));
}

CARD_TEST(pages, come_when_written_and_go_when_cleared)
{
	long before, beyond = size - PICTURE_SIZE;

	ASSERT_TRUE(vt_is_shown(CHIP));
	before = free_bytes();
	ASSERT_EQ(beyond, pread(fb0, read_back, beyond, PICTURE_SIZE));
	EXPECT_TRUE(!read_back[0] && !memcmp(read_back, read_back + 1, beyond - 1));
	EXPECT_LT(before - free_bytes(), beyond / 4);

	ASSERT_EQ(beyond, pwrite(fb0, written, beyond, PICTURE_SIZE));
	close(fb0);
	EXPECT_GT(before - free_bytes(), beyond * 3 / 4);

	fb0 = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	ASSERT_EQ(beyond, pread(fb0, read_back, beyond, PICTURE_SIZE));
	EXPECT_EQ(0, memcmp(read_back, written, beyond));
	close(fb0);
	fb0 = -1;

	/* A change of layout clears the memory. */
	ASSERT_EQ(0, vt_set_timing(&vga_mode, 4, FB_ACTIVATE_NOW));
	EXPECT_LT(before - free_bytes(), beyond / 4);
}

CARD_TEST(pages, mappings_of_two_device_nodes_are_both_shown)
{
	uint8_t *mapped[2];
	struct stat node;
	int other;

	ASSERT_EQ(0, fstat(fb0, &node));
	ASSERT_EQ(0, mknod("/dev/other-fb0", S_IFCHR | 0600, node.st_rdev));
	other = open("/dev/other-fb0", O_RDWR | O_CLOEXEC);
	unlink("/dev/other-fb0");
	mapped[0] = map(fb0);
	mapped[1] = map(other);

	for (int round = 0; round < 3; round++) {
		for (int i = 0; i < 4; i++) {
			mapped[i % 2][(300 + i) * WIDTH + round] = 9 + i;
			vt.pixels.at[300 + i][round] = 9 + i;
		}
		EXPECT_TRUE(vt_is_shown(CHIP));
	}

	/* The last write is still shown, although its file and its node have gone by then. */
	mapped[1][400L * WIDTH] = 15;
	vt.pixels.at[400][0] = 15;
	munmap(mapped[1], size);
	close(other);
	EXPECT_TRUE(vt_is_shown(CHIP));
	munmap(mapped[0], size);
}

TEST_HARNESS_MAIN

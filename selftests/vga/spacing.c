// SPDX-License-Identifier: GPL-2.0-only
/*
 * reg-shift on a kernel whose regmap lacks it, through machines/spaced-bridge
 */

#include <sys/mman.h>

#include "../lib/test.h"
#include "lib/vga.h"

#define RESOURCE	"/sys/bus/pci/devices/0000:00:02.0/resource"
#define DUMP		"build/selftests/spacing.bin"
#define REGS_OFFSET	0x100000
#define REGS_SIZE	0x8000
#define DAC_WINDOW	0x400
#define UNWRITTEN	0xee

static void wipe_registers(void)
{
	int fd = open(RESOURCE "0", O_RDWR | O_CLOEXEC);
	uint8_t *regs = mmap(NULL, REGS_SIZE, PROT_WRITE, MAP_SHARED, fd, REGS_OFFSET);

	MUST(regs != MAP_FAILED);
	memset(regs, UNWRITTEN, REGS_SIZE);
	munmap(regs, REGS_SIZE);
	close(fd);
}

/* From outside, since the kernel lets nobody map what a driver has claimed */
static const char *read_registers(void)
{
	char range[64];

	sprintf(range, ", 'val': %lu, 'size': %d",
		strtoul(read_file(RESOURCE, NULL), NULL, 0) + REGS_OFFSET, REGS_SIZE);
	vga_dump("pmemsave", DUMP, range);

	return read_file(DUMP, NULL);
}

TEST(table_lands_in_registers_so_far_apart)
{
	static uint8_t wanted[REGS_SIZE];
	char params[16];

	vga_watch();
	for (int shift = 0; shift <= 4; shift++) {
		struct lut *palette = lut_random(shift);
		struct buffer buffer;
		struct kms *kms;

		wipe_registers();
		sprintf(params, "shift=%d", shift);
		ASSERT_EQ(0, module_load("spaced-bridge", params));
		kms = kms_open();
		buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
		ASSERT_EQ(0, kms_set_mode(kms, &buffer, kms->modes) ?: kms_set_gamma(kms, palette));

		memset(wanted, UNWRITTEN, REGS_SIZE);
		for (int i = 0; i < 16 * 3; i++)
			wanted[(DAC_WINDOW + (i % 3 << 8) + i / 3) << shift] =
				(palette->rgb[i / 3][i % 3] * 15 + 0x7fff) / 0xffff;
		EXPECT_EQ(0, memcmp(wanted, read_registers(), REGS_SIZE))
			TH_LOG("%s", params);

		kms_close(kms);
		module_unload("spaced_bridge");
	}
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every register layout, which on 6.1 is the work of compat/. The memory of QEMU's VGA stands
 * in for a card on the ISA bus, and keeps what the driver wrote.
 */

#include <sys/mman.h>

#include "../lib/test.h"
#include "lib/vga.h"

#define RESOURCE	"/sys/bus/pci/devices/0000:00:02.0/resource"
#define REGS_OFFSET	0x100000
#define REGS_SIZE	0x8000
#define VRAM_OFFSET	0x200000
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

static void expect_table_in_layout(struct __test_metadata *_metadata, int shift, int width,
				   bool big_endian)
{
	unsigned long base = strtoul(read_file(RESOURCE, NULL), NULL, 0);
	struct lut *palette = lut_random(shift + width);
	static uint8_t wanted[REGS_SIZE];
	struct buffer buffer;
	char params[160];
	struct kms *kms;

	wipe_registers();
	sprintf(params, "chip=ne5150 regs=%#lx vram=%#lx vram_kb=256", base + REGS_OFFSET,
		base + VRAM_OFFSET);
	sprintf(strchr(params, 0), " reg_shift=%d reg_io_width=%d big_endian=%d", shift, width,
		big_endian);
	ASSERT_EQ(0, module_load("ramdac-isa", params));
	kms = kms_open();
	buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
	ASSERT_EQ(0, kms_set_mode(kms, &buffer, kms->modes) ?: kms_set_gamma(kms, palette));

	memset(wanted, UNWRITTEN, REGS_SIZE);
	for (int i = 0; i < 16 * 3; i++) {
		uint8_t *reg = &wanted[(DAC_WINDOW + (i % 3 << 8) + i / 3) << shift];
		int level = (palette->rgb[i / 3][i % 3] * 15 + 0x7fff) / 0xffff;

		memset(reg, 0, width);
		reg[big_endian ? width - 1 : 0] = level;
	}
	EXPECT_EQ(0, memcmp(wanted, vga_read_memory(base + REGS_OFFSET, REGS_SIZE), REGS_SIZE))
		TH_LOG("%s", params);

	kms_close(kms);
	module_unload("ramdac_isa");
}

CARD_FIXTURE(spacing)
FIXTURE_SETUP(spacing)
{
	vga_watch();
}

CARD_TEST(spacing, table_lands_in_registers_of_every_spacing_width_and_byte_order)
{
	for (int shift = 0; shift <= 4; shift++) {
		for (int width = 1; width <= 4 && width <= 1 << shift; width *= 2) {
			expect_table_in_layout(_metadata, shift, width, false);
			expect_table_in_layout(_metadata, shift, width, true);
		}
	}
}

TEST_HARNESS_MAIN

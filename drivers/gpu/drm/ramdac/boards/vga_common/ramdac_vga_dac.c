// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bus to VGA's DAC
 */

#include <linux/export.h>
#include <linux/io.h>
#include <linux/regmap.h>

#include "ramdac_vga_common.h"

/* An 8-bit cycle on the ISA bus. A card on a faster one makes the CPU wait for its DAC. */
#define ACCESS_NS	720
/* So many table entries take 36 us on the ISA bus. A serial port's byte takes 87 us at best. */
#define ENTRIES_PER_POLL	16

/* The regmap's registers: one that is harmless to read, and then the chip's by RS1:RS0 */
#define REG_IDLE	0
#define REG_DAC		1
static const u16 ramdac_vga_ports[] = { VGA_MIS_R, VGA_PEL_IW, VGA_PEL_D, VGA_PEL_MSK, VGA_PEL_IR };

static int ramdac_vga_reg_read(void *ctx, unsigned int reg, unsigned int *value)
{
	*value = vga_io_r(ramdac_vga_ports[reg]);
	return 0;
}

static int ramdac_vga_reg_write(void *ctx, unsigned int reg, unsigned int value)
{
	vga_io_w(ramdac_vga_ports[reg], value);
	return 0;
}

static int ramdac_vga_reg_write_many(void *ctx, unsigned int reg, const void *values, size_t count)
{
	outsb(ramdac_vga_ports[reg], values, count);
	return 0;
}

static const struct regmap_bus ramdac_vga_regmap_bus = {
	.reg_read = ramdac_vga_reg_read,
	.reg_write = ramdac_vga_reg_write,
	.reg_noinc_write = ramdac_vga_reg_write_many,
};

/* The core makes one access at a time, and must be able to during a panic, so there is no lock. */
static const struct regmap_config ramdac_vga_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = ARRAY_SIZE(ramdac_vga_ports) - 1,
	.disable_locking = true,
};

int ramdac_vga_port_init(struct ramdac_vga *vga, struct ramdac_board *board)
{
	board->entries_per_poll = ENTRIES_PER_POLL;
	board->port = (struct ramdac_port) {
		.regmap = devm_regmap_init(vga->dev, &ramdac_vga_regmap_bus, NULL,
					   &ramdac_vga_regmap_config),
		.base = REG_DAC,
		.idle_reg = REG_IDLE,
		.access_ns = ACCESS_NS,
	};

	return PTR_ERR_OR_ZERO(board->port.regmap);
}

/*
 * After four reads of the mask in a row, a Cirrus card or a HiColor DAC sends the
 * next access to a hidden command register. Any other access to the DAC starts the
 * count again.
 */
bool ramdac_vga_mask_works(void)
{
	bool works = true;
	unsigned int pattern;

	for (pattern = 0x55; pattern <= 0xaa; pattern <<= 1) {
		vga_io_r(VGA_PEL_IW);
		vga_io_w(VGA_PEL_MSK, pattern);
		works &= vga_io_r(VGA_PEL_MSK) == pattern;
	}
	vga_io_r(VGA_PEL_IW);
	vga_io_w(VGA_PEL_MSK, 0xff);

	return works;
}
EXPORT_SYMBOL_GPL(ramdac_vga_mask_works);

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_SVGA_H
#define RAMDAC_SVGA_H

#include "../vga_common/ramdac_vga_common.h"

#define RAMDAC_SVGA_BANK_SIZE		0x10000
#define RAMDAC_SVGA_MAX_REGISTERS	8
/* Four timings, at 8 and at 16 bits */
#define RAMDAC_SVGA_MAX_MODES		8
/* The clock that text mode had, and then the 16 that can be selected */
#define RAMDAC_ET4000_CLOCKS		17

struct ramdac_svga;

/**
 * struct ramdac_svga_register - one of a family's own registers
 * @port: its index port. VGA_CRT_IC stands for the CRT controller's, wherever that is.
 * @index: its index
 */
struct ramdac_svga_register {
	u16 port;
	u8 index;
};

/**
 * struct ramdac_svga_family - how the chips of one family differ from VGA
 *
 * All callbacks run with the card claimed.
 */
struct ramdac_svga_family {
	/** @pci_vendor: A PCI card of any other vendor is not tried. 0 if there is none. */
	u16 pci_vendor;
	/** @registers: Those that the other callbacks change, which text mode gets back. */
	struct ramdac_svga_register registers[RAMDAC_SVGA_MAX_REGISTERS];
	/**
	 * @identify: In text mode. Return 0, and fill in the name, the DAC and the greatest
	 * size of memory. Return -ENXIO if reads alone show that this is another family, or
	 * else log an error. The card is left as it was.
	 */
	int (*identify)(struct ramdac_svga *svga);
	/** @unlock: Make the family's own registers answer. */
	void (*unlock)(void);
	/**
	 * @examine: Optional. Find out what takes more than text mode. The card is
	 * stopped in 640x480, and its status register works.
	 */
	void (*examine)(struct ramdac_svga *svga);
	/** @nearest_khz: Return the pixel rate nearest to @khz that the card has at @bpp. */
	unsigned int (*nearest_khz)(const struct ramdac_svga *svga, unsigned int khz,
				    unsigned int bpp);
	/**
	 * @program: Set the clock and the family's own registers on the stopped card, and
	 * pass @raster to ramdac_vga_program(). It counts pixels, and may be changed.
	 */
	void (*program)(struct ramdac_svga *svga, struct ramdac_vga_raster *raster,
			unsigned int khz, unsigned int bpp);
	/** @set_bank: Show this part of memory in the window, to reads and to writes. */
	void (*set_bank)(const struct ramdac_svga *svga, unsigned int bank);
	/** @set_start_high: Write the bits of the start address from bit 16 on. */
	void (*set_start_high)(const struct ramdac_svga *svga, unsigned int bits);
};

/**
 * struct ramdac_svga - the machine's SVGA card
 * @vga: what it has in common with plain VGA
 * @family: its family, or NULL in a mode that firmware has set
 * @name: its chip, for the log
 * @id: private to @family, to tell its chips apart
 * @dac: the compatible of its DAC
 * @has_hicolor: the DAC has a hidden command register
 * @saved: the values of &ramdac_svga_family.registers in text mode
 * @memory_size: how much memory it has, or until that is known, may have
 * @linear: all of that memory, or NULL if it is reached in banks
 * @bank: the bank in the window, or -1 if unknown
 * @start_high: the upper bits of the start address, or -1 if unknown
 * @clocks_khz: an ET4000's pixel rates at 8 and at 16 bits, or 0 where there is none
 * @modes: the modes that it can show
 */
struct ramdac_svga {
	struct ramdac_vga vga;
	const struct ramdac_svga_family *family;
	const char *name;
	u8 id;
	const char *dac;
	bool has_hicolor;
	u8 saved[RAMDAC_SVGA_MAX_REGISTERS];
	u32 memory_size;
	u8 __iomem *linear;
	int bank;
	int start_high;
	u32 clocks_khz[2][RAMDAC_ET4000_CLOCKS];
	struct ramdac_board_mode modes[RAMDAC_SVGA_MAX_MODES];
};

static inline struct ramdac_svga *to_ramdac_svga(struct ramdac_vga *vga)
{
	return container_of(vga, struct ramdac_svga, vga);
}

/* On a HiColor DAC, the next access to the mask's port then reaches the command register. */
static inline void ramdac_svga_open_command(void)
{
	int i;

	vga_io_r(VGA_PEL_IW);
	for (i = 0; i < 4; i++)
		vga_io_r(VGA_PEL_MSK);
}

static inline void ramdac_svga_write_command(u8 command)
{
	ramdac_svga_open_command();
	vga_io_w(VGA_PEL_MSK, command);
	vga_io_r(VGA_PEL_IW);
}

extern const struct ramdac_svga_family ramdac_svga_cirrus;
extern const struct ramdac_svga_family ramdac_svga_et4000;

/* ramdac_svga_firmware.c */
bool ramdac_svga_has_firmware_mode(void);
int ramdac_svga_probe_firmware(struct ramdac_svga *svga);

/* ramdac_svga_memory.c */
void ramdac_svga_write_memory(void *ctx, enum ramdac_memory memory, u32 offset, const u8 *data,
			      const u8 *old, size_t len);
u32 ramdac_svga_test_memory(struct ramdac_svga *svga);

/* ramdac_svga_modes.c */
extern const struct ramdac_board_mode ramdac_svga_first_mode;
unsigned int ramdac_svga_list_modes(struct ramdac_svga *svga);
int ramdac_svga_set_mode(void *ctx, const struct ramdac_board_mode *mode);
int ramdac_svga_set_start(void *ctx, u32 offset);

#endif /* RAMDAC_SVGA_H */

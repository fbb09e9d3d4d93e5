/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Helpers for the models of chips that have no host registers. Such a chip has either plain
 * RAM behind the bridge's DAC window or no RAM, and has a maximum dot clock.
 */

#ifndef EMU_RAM_H
#define EMU_RAM_H

#include <linux/bits.h>
#include <linux/prandom.h>
#include <linux/types.h>

#include "emu_model.h"

#define EMU_RAM_MAX_ENTRIES	256
/* What a read gives when no chip drives the data bus */
#define EMU_OPEN_BUS		0xff

/* The order of &emu_output.uv, of the window's colours and of the latch's sync gates */
enum { RED, GREEN, BLUE, NUM_COLOURS };

#define ALL_COLOURS		GENMASK(BLUE, RED)

/*
 * A family's violation_names[] ends at the first NULL, so the violations that not every
 * family can have come last.
 */
enum emu_ram_violation {
	EMU_OVERCLOCK,
	EMU_NO_SUCH_RAM,
	EMU_VISIBLE_ACCESS,
	EMU_WRITE_ONLY_READ,
	EMU_RAM_NUM_VIOLATIONS
};

/**
 * struct emu_ram - the look-up tables behind the window
 * @cells: DAC codes, by colour and address
 * @entries: addresses in each table
 * @colours: a bit for each colour whose table is fitted; 0 on a part without RAM
 * @data_mask: the data lines that reach the tables
 * @garbage: generates random values for whatever the datasheet leaves undefined
 */
struct emu_ram {
	u8 cells[NUM_COLOURS][EMU_RAM_MAX_ENTRIES];
	unsigned int entries;
	u8 colours;
	u8 data_mask;
	struct rnd_state garbage;
};

static inline void emu_ram_power_on(struct emu_ram *ram, u8 colours, unsigned int entries,
				    u8 data_mask, u64 seed)
{
	unsigned int colour, i;

	ram->colours = colours;
	ram->entries = entries;
	ram->data_mask = data_mask;
	prandom_seed_state(&ram->garbage, seed);

	for (colour = 0; colour < NUM_COLOURS; colour++)
		for (i = 0; i < entries; i++)
			ram->cells[colour][i] = prandom_u32_state(&ram->garbage) & data_mask;
}

/* Count the violations in an access. Returns the RAM cell that it addresses, or NULL. */
static inline u8 *emu_ram_select(struct emu_chip *chip, struct emu_ram *ram,
				 const struct emu_cycle *cycle)
{
	unsigned int colour = cycle->address / EMU_RAM_MAX_ENTRIES;
	unsigned int entry = cycle->address % EMU_RAM_MAX_ENTRIES;

	/* Any access, even to missing RAM, switches the address lines away from the pixels. */
	if (ram->colours && !cycle->blank)
		chip->violations[EMU_VISIBLE_ACCESS]++;

	if (colour >= NUM_COLOURS || !(ram->colours & BIT(colour)) || entry >= ram->entries) {
		chip->violations[EMU_NO_SUCH_RAM]++;
		return NULL;
	}

	return &ram->cells[colour][entry];
}

static inline void emu_ram_write(struct emu_chip *chip, struct emu_ram *ram,
				 const struct emu_cycle *cycle, u8 data)
{
	u8 *cell = emu_ram_select(chip, ram, cycle);

	if (cell)
		*cell = data & ram->data_mask;
}

static inline u8 emu_ram_read(struct emu_chip *chip, struct emu_ram *ram,
			      const struct emu_cycle *cycle)
{
	const u8 *cell = emu_ram_select(chip, ram, cycle);

	return cell ? *cell : EMU_OPEN_BUS;
}

static inline u8 emu_ram_read_write_only(struct emu_chip *chip, struct emu_ram *ram,
					 const struct emu_cycle *cycle)
{
	if (!emu_ram_select(chip, ram, cycle))
		return EMU_OPEN_BUS;

	chip->violations[EMU_WRITE_ONLY_READ]++;
	return prandom_u32_state(&ram->garbage);
}

/* The two window callbacks of a family that has no RAM at all */
static inline void emu_no_ram_write(struct emu_chip *chip, const struct emu_cycle *cycle, u8 data)
{
	chip->violations[EMU_NO_SUCH_RAM]++;
}

static inline u8 emu_no_ram_read(struct emu_chip *chip, const struct emu_cycle *cycle)
{
	chip->violations[EMU_NO_SUCH_RAM]++;
	return EMU_OPEN_BUS;
}

/* Set *@clock_hz to @hz. Setting the same excessive rate again is not a second violation. */
static inline void emu_change_clock(struct emu_chip *chip, u32 *clock_hz, u32 hz, u32 max_hz)
{
	if (hz > max_hz && hz != *clock_hz)
		chip->violations[EMU_OVERCLOCK]++;

	*clock_hz = hz;
}

/*
 * Return the byte of @pixel that the 8-bit chip for @colour receives. In the direct wiring
 * each chip has its own byte. In the others the pixel is one byte, which all chips share.
 */
static inline u8 emu_pixel_byte(const struct emu_chip *chip, u32 pixel, unsigned int colour)
{
	if (chip->fitting.wiring == EMU_WIRING_DIRECT)
		return pixel >> (8 * (BLUE - colour));

	return pixel;
}

#endif /* EMU_RAM_H */

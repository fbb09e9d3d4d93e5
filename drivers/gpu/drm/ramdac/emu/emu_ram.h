/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the models of chips without host registers have in common: bare RAM behind the bridge's
 * DAC window, or none, and a limit to the dot clock.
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

/* Ordered so that each family can name the first few and leave out those it cannot commit */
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
 * @garbage: the source of whatever the datasheet leaves undefined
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

/* Judge an access, and give the cell that it reaches or NULL. */
static inline u8 *emu_ram_select(struct emu_chip *chip, struct emu_ram *ram,
				 const struct emu_cycle *cycle)
{
	unsigned int colour = cycle->address / EMU_RAM_MAX_ENTRIES;
	unsigned int entry = cycle->address % EMU_RAM_MAX_ENTRIES;

	/* Even an access that selects nothing takes the address lines from the pixels. */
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

/* Move *@clock_hz to @hz. Setting the same excessive rate again is not a second fault. */
static inline void emu_change_clock(struct emu_chip *chip, u32 *clock_hz, u32 hz, u32 max_hz)
{
	if (hz > max_hz && hz != *clock_hz)
		chip->violations[EMU_OVERCLOCK]++;

	*clock_hz = hz;
}

/* The byte that one 8-bit chip of three gets: its own of a direct pixel, otherwise the only one */
static inline u8 emu_pixel_byte(const struct emu_chip *chip, u32 pixel, unsigned int colour)
{
	if (chip->fitting.wiring == EMU_WIRING_DIRECT)
		return pixel >> (8 * (BLUE - colour));

	return pixel;
}

#endif /* EMU_RAM_H */

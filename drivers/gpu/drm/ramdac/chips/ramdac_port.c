// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bus accesses, for the chip back-ends
 */

#include <linux/math.h>
#include <linux/regmap.h>
#include <linux/time64.h>

#include <drm/ramdac_chip.h>

/* Bare RAM lies in the window as one block a channel. */
#define RAM_REG(channel, index)	((channel) << 8 | (index))

/*
 * A CPU delay says nothing about when a posted write arrives, so time is spent
 * in bus cycles. Half an access passes between two strobes in any case, which
 * on a slow bus is enough. An access that ended in the error @ret may still have
 * reached the chip.
 */
static int ramdac_port_recover(const struct ramdac_port *port, unsigned int clocks, int ret)
{
	unsigned int due_ns, idle_ns, ignored;

	if (!clocks)
		return ret;

	due_ns = DIV_ROUND_UP_ULL((u64)clocks * NSEC_PER_SEC, port->clock_hz);
	for (idle_ns = port->access_ns / 2; idle_ns < due_ns; idle_ns += port->access_ns)
		ret = regmap_read(port->regmap, port->idle_reg, &ignored) ?: ret;

	return ret;
}

/**
 * ramdac_port_write() - write to a chip
 * @port: the way to it
 * @reg: the address within its window
 * @value: the data
 * @recovery_clocks: dot clocks that must pass before the next strobe
 *
 * Return: 0, or the bus's error.
 */
int ramdac_port_write(const struct ramdac_port *port, unsigned int reg, u8 value,
		      unsigned int recovery_clocks)
{
	int ret = regmap_write(port->regmap, port->base + reg, value);

	return ramdac_port_recover(port, recovery_clocks, ret);
}

/**
 * ramdac_port_read() - read from a chip
 * @port: the way to it
 * @reg: the address within its window
 * @value: returns the data
 * @recovery_clocks: dot clocks that must pass before the next strobe
 *
 * Return: 0, or the bus's error.
 */
int ramdac_port_read(const struct ramdac_port *port, unsigned int reg, u8 *value,
		     unsigned int recovery_clocks)
{
	unsigned int data = 0;
	int ret = regmap_read(port->regmap, port->base + reg, &data);

	*value = data;
	return ramdac_port_recover(port, recovery_clocks, ret);
}

/**
 * ramdac_ram_write_entry() - &ramdac_chip_ops.write_entry for a chip with bare RAM
 * @port: the way to the chip
 * @index: the entry
 * @rgb: its DAC codes
 * @channels: the set of them to store
 * @follows: unused, as there is no address register
 *
 * Return: 0, or the bus's error.
 */
int ramdac_ram_write_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			   unsigned int channels, bool follows)
{
	int c, ret = 0;

	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++)
		if (channels & BIT(c))
			ret = ramdac_port_write(port, RAM_REG(c, index), rgb[c], 0);

	return ret;
}

/**
 * ramdac_ram_read_entry() - &ramdac_chip_ops.read_entry for a chip with bare RAM
 * @port: the way to the chip
 * @index: the entry
 * @rgb: returns its DAC codes
 * @channels: the set of them to fetch
 *
 * Return: 0, or the bus's error.
 */
int ramdac_ram_read_entry(const struct ramdac_port *port, unsigned int index, u8 *rgb,
			  unsigned int channels)
{
	int c, ret = 0;

	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++)
		if (channels & BIT(c))
			ret = ramdac_port_read(port, RAM_REG(c, index), &rgb[c], 0);

	return ret;
}

/**
 * ramdac_ram_check_entry() - &ramdac_chip_ops.check_entry for a chip with bare RAM
 * @port: the way to the chip
 * @index: the entry
 * @rgb: its DAC codes
 * @channels: the set of them that was stored
 * @check: the search so far
 *
 * Reads back the first and the last code of the load to put each level on each line.
 *
 * Return: 0, or the bus's error.
 */
int ramdac_ram_check_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			   unsigned int channels, struct ramdac_check *check)
{
	int c, ret = 0;
	u8 code;

	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++) {
		if (!(channels & BIT(c)) ||
		    !((check->final & BIT(c)) || (ramdac_levels(rgb[c]) & ~check->levels[c])))
			continue;

		ret = ramdac_port_read(port, RAM_REG(c, index), &code, 0);
		check->levels[c] |= ramdac_levels(rgb[c]);
		check->failed |= code != rgb[c];
	}

	return ret;
}

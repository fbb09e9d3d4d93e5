// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bus accesses, for the chip back-ends
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/time64.h>

#include "ramdac_chips.h"

/* Bare RAM appears in the window as one block of 256 bytes for each channel. */
#define RAM_REG(channel, index)	((channel) << 8 | (index))

static unsigned int ramdac_port_recovery_ns(const struct ramdac_port *port, unsigned int clocks)
{
	clocks = max(clocks, port->recovery_clocks);
	if (!clocks)
		return 0;

	return DIV_ROUND_UP_ULL((u64)clocks * NSEC_PER_SEC, port->clock_hz);
}

/*
 * Let @clocks dot clocks pass before the next strobe. A CPU delay would not do, because
 * a posted write can arrive late, so the time is spent in dummy reads. Half an access
 * passes between two strobes in any case, which is enough on a slow bus. The wait is
 * also made after the error @ret, as the failed access may have reached the chip.
 */
static int ramdac_port_recover(const struct ramdac_port *port, unsigned int clocks, int ret)
{
	unsigned int due_ns = ramdac_port_recovery_ns(port, clocks), idle_ns, ignored;

	for (idle_ns = port->access_ns / 2; idle_ns < due_ns; idle_ns += port->access_ns)
		ret = regmap_read(port->regmap, port->idle_reg, &ignored) ?: ret;

	return ret;
}

/**
 * ramdac_port_write() - write to a chip
 * @port: the bus to the chip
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
 * ramdac_port_write_many() - write to one address of a chip several times
 * @port: the bus to the chip
 * @reg: the address within its window
 * @values: the data
 * @count: the number of writes
 * @recovery_clocks: dot clocks that must pass after each strobe
 *
 * This is for &ramdac_chip_ops.write_run only, since it may use regmap_noinc_write().
 *
 * Return: 0, or the bus's error.
 */
int ramdac_port_write_many(const struct ramdac_port *port, unsigned int reg, const u8 *values,
			   size_t count, unsigned int recovery_clocks)
{
	int ret = 0;

	if (ramdac_port_recovery_ns(port, recovery_clocks) <= port->access_ns / 2)
		return regmap_noinc_write(port->regmap, port->base + reg, values, count);

	while (count-- && !ret)
		ret = ramdac_port_write(port, reg, *values++, recovery_clocks);

	return ret;
}

/**
 * ramdac_port_read() - read from a chip
 * @port: the bus to the chip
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
 * @port: the bus to the chip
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
 * @port: the bus to the chip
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
 * @port: the bus to the chip
 * @index: the entry
 * @rgb: its DAC codes
 * @channels: the set of them that was stored
 * @check: the state of the read-back
 *
 * For each data line and each level, this reads back the first and the last code of
 * the load that drives the line to that level.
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

// SPDX-License-Identifier: GPL-2.0-only
/*
 * VGA's four palette registers. Figures and tables are those of the HD153109's datasheet.
 */

#include "ramdac_palette.h"

/* Table 8: fetching an entry takes longer than other accesses. */
#define FETCH_CLOCKS	7

static int ramdac_palette_write(const struct ramdac_port *port, unsigned int reg, u8 value)
{
	return ramdac_port_write(port, reg, value, PALETTE_ACCESS_CLOCKS);
}

static int ramdac_palette_read(const struct ramdac_port *port, unsigned int reg, u8 *value)
{
	return ramdac_port_read(port, reg, value, PALETTE_ACCESS_CLOCKS);
}

/* Figure 7: blue stores all three colours, and advances the address. */
int ramdac_palette_write_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			       unsigned int channels, bool follows)
{
	int c, ret = follows ? 0 : ramdac_palette_write(port, PALETTE_WRITE_ADDRESS, index);

	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++)
		ret = ramdac_palette_write(port, PALETTE_DATA, rgb[c]);

	return ret;
}

int ramdac_palette_write_run(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			     unsigned int count, bool follows)
{
	int ret = follows ? 0 : ramdac_palette_write(port, PALETTE_WRITE_ADDRESS, index);

	return ret ?: ramdac_port_write_many(port, PALETTE_DATA, rgb, count * RAMDAC_NUM_CHANNELS,
					     PALETTE_ACCESS_CLOCKS);
}

/* Figure 8: setting the address fetches an entry, and so does reading blue. */
int ramdac_palette_read_entry(const struct ramdac_port *port, unsigned int index, u8 *rgb,
			      unsigned int channels)
{
	int c, ret;

	ret = ramdac_port_write(port, PALETTE_READ_ADDRESS, index, FETCH_CLOCKS);
	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++)
		ret = ramdac_port_read(port, PALETTE_DATA, &rgb[c],
				       c == RAMDAC_BLUE ? FETCH_CLOCKS : PALETTE_ACCESS_CLOCKS);

	return ret;
}

int ramdac_palette_write_mask(const struct ramdac_port *port, u8 mask)
{
	return ramdac_palette_write(port, PALETTE_MASK, mask);
}

static int ramdac_palette_expect_address(const struct ramdac_port *port, u8 wanted,
					 struct ramdac_check *check)
{
	u8 address;
	int ret = ramdac_palette_read(port, PALETTE_WRITE_ADDRESS, &address);

	check->levels[0] |= ramdac_levels(wanted);
	check->failed |= address != wanted;

	return ret;
}

static int ramdac_palette_try_address(const struct ramdac_port *port, u8 address,
				      struct ramdac_check *check)
{
	return ramdac_palette_write(port, PALETTE_WRITE_ADDRESS, address) ?:
	       ramdac_palette_expect_address(port, address, check);
}

/*
 * Reading back a 6-bit table would not test D7 and D6, which carry only addresses. So the
 * address and mask registers are read instead, until every line has been seen both
 * high and low, and once more at the end of the load. They are read only between
 * runs of entries, because figure 7 shows no other access within a run.
 */
int ramdac_palette_check_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			       unsigned int channels, struct ramdac_check *check)
{
	u8 mask, next = index + 1;
	int ret;

	if (check->continues || !(check->last || (ramdac_levels(next) & ~check->levels[0])))
		return 0;

	ret = ramdac_palette_expect_address(port, next, check);
	if (ret || !check->last)
		return ret;

	ret = ramdac_palette_read(port, PALETTE_MASK, &mask);
	if (ret || (ramdac_levels(next) | ramdac_levels(mask)) == RAMDAC_ALL_LEVELS)
		return ret;

	return ramdac_palette_try_address(port, (u8)~next, check);
}

int ramdac_palette_check_mask(const struct ramdac_port *port, u8 mask, struct ramdac_check *check)
{
	u8 held;
	int ret = ramdac_palette_read(port, PALETTE_MASK, &held);

	check->failed |= held != mask;
	if (ret || mask != 0xff || check->last)
		return ret;

	/* An empty socket also reads as all ones, so that value needs a second test. */
	return ramdac_palette_try_address(port, 0, check);
}

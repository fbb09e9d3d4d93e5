// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hitachi HD153109: a 256 x 18 colour look-up table (CLT) with VGA's registers
 */

#include "ramdac_chips.h"

/* Table 2 */
#define HD_WRITE_ADDRESS	0
#define HD_CLT			1
#define HD_PIXEL_MASK		2
#define HD_READ_ADDRESS		3

#define HD_CLT_DATA		GENMASK(5, 0)

/* Table 8: dot clocks between strobes. Fetching an entry takes longer. */
#define HD_ACCESS_CLOCKS	4
#define HD_FETCH_CLOCKS		7

/* The board ignores a pin that its part lacks. */
static u32 hd153109_pins(const struct ramdac_chip *chip, const u8 *signals)
{
	u32 pins = 0;

	if (signals[RAMDAC_SYNC])
		pins |= RAMDAC_PIN_SYNC_GATE | RAMDAC_PIN_SSEL;
	if (signals[RAMDAC_PEDESTAL] == DRM_RAMDAC_PEDESTAL_0_IRE)
		pins |= RAMDAC_PIN_BSEL;
	/* Table 4 prohibits one without the other. */
	if (signals[RAMDAC_OUTPUT] != DRM_RAMDAC_OUTPUT_ANALOG)
		pins |= RAMDAC_PIN_OSL1 | RAMDAC_PIN_OSL2;
	if (signals[RAMDAC_OUTPUT] != DRM_RAMDAC_OUTPUT_DIGITAL)
		pins |= RAMDAC_PIN_PS;

	return pins;
}

static unsigned int hd153109_powered_channels(const u8 *signals)
{
	if (signals[RAMDAC_OUTPUT] == DRM_RAMDAC_OUTPUT_DIGITAL)
		return BIT(RAMDAC_GREEN);

	return RAMDAC_ALL_CHANNELS;
}

/* Figure 7: blue stores all three colours, and advances the address. */
static int hd153109_write_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
				unsigned int channels, bool follows)
{
	int c, ret = 0;

	if (!follows)
		ret = ramdac_port_write(port, HD_WRITE_ADDRESS, index, HD_ACCESS_CLOCKS);
	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++)
		ret = ramdac_port_write(port, HD_CLT, rgb[c], HD_ACCESS_CLOCKS);

	return ret;
}

static int hd153109_write_run(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			      unsigned int count, bool follows)
{
	int ret = follows ? 0 : ramdac_port_write(port, HD_WRITE_ADDRESS, index, HD_ACCESS_CLOCKS);

	return ret ?: ramdac_port_write_many(port, HD_CLT, rgb, count * RAMDAC_NUM_CHANNELS,
					     HD_ACCESS_CLOCKS);
}

/* Figure 8: setting the address fetches an entry, and so does reading blue. */
static int hd153109_read_entry(const struct ramdac_port *port, unsigned int index, u8 *rgb,
			       unsigned int channels)
{
	int c, ret;

	ret = ramdac_port_write(port, HD_READ_ADDRESS, index, HD_FETCH_CLOCKS);
	for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++) {
		ret = ramdac_port_read(port, HD_CLT, &rgb[c],
				       c == RAMDAC_BLUE ? HD_FETCH_CLOCKS : HD_ACCESS_CLOCKS);
		rgb[c] &= HD_CLT_DATA;
	}

	return ret;
}

static int hd153109_write_mask(const struct ramdac_port *port, u8 mask)
{
	return ramdac_port_write(port, HD_PIXEL_MASK, mask, HD_ACCESS_CLOCKS);
}

static int hd153109_read_mask(const struct ramdac_port *port, u8 *mask)
{
	return ramdac_port_read(port, HD_PIXEL_MASK, mask, HD_ACCESS_CLOCKS);
}

static int hd153109_expect_address(const struct ramdac_port *port, u8 wanted,
				   struct ramdac_check *check)
{
	u8 address;
	int ret = ramdac_port_read(port, HD_WRITE_ADDRESS, &address, HD_ACCESS_CLOCKS);

	check->levels[0] |= ramdac_levels(wanted);
	check->failed |= address != wanted;

	return ret;
}

static int hd153109_try_address(const struct ramdac_port *port, u8 address,
				struct ramdac_check *check)
{
	return ramdac_port_write(port, HD_WRITE_ADDRESS, address, HD_ACCESS_CLOCKS) ?:
	       hd153109_expect_address(port, address, check);
}

/*
 * Reading back the CLT would not test D7 and D6, which carry only addresses. So the
 * address and mask registers are read instead, until every line has been seen both
 * high and low, and once more at the end of the load. They are read only between
 * runs of entries, because figure 7 shows no other access within a run.
 */
static int hd153109_check_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
				unsigned int channels, struct ramdac_check *check)
{
	u8 mask, next = index + 1;
	int ret;

	if (check->continues || !(check->last || (ramdac_levels(next) & ~check->levels[0])))
		return 0;

	ret = hd153109_expect_address(port, next, check);
	if (ret || !check->last)
		return ret;

	ret = hd153109_read_mask(port, &mask);
	if (ret || (ramdac_levels(next) | ramdac_levels(mask)) == RAMDAC_ALL_LEVELS)
		return ret;

	return hd153109_try_address(port, (u8)~next, check);
}

static int hd153109_check_mask(const struct ramdac_port *port, u8 mask, struct ramdac_check *check)
{
	u8 held;
	int ret = hd153109_read_mask(port, &held);

	check->failed |= held != mask;

	/* An empty socket also reads as all ones, so that value needs a second test. */
	return ret || mask != 0xff || check->last ? ret : hd153109_try_address(port, 0, check);
}

static const struct ramdac_chip_ops hd153109_ops = {
	.active_pins = hd153109_pins,
	.powered_channels = hd153109_powered_channels,
	.write_entry = hd153109_write_entry,
	.write_run = hd153109_write_run,
	.read_entry = hd153109_read_entry,
	.write_mask = hd153109_write_mask,
	.check_entry = hd153109_check_entry,
	.check_mask = hd153109_check_mask,
};

#define HD_WITHOUT_PS	(BIT(DRM_RAMDAC_OUTPUT_ANALOG) | BIT(DRM_RAMDAC_OUTPUT_BOTH))
#define HD_WITH_PS	(HD_WITHOUT_PS | BIT(DRM_RAMDAC_OUTPUT_DIGITAL))

#define HD153109(_suffix, _max_clock_khz, _outputs) {					\
	.compatible = "hit,hd153109" _suffix,						\
	.ops = &hd153109_ops,								\
	.caps = {									\
		.wiring = DRM_RAMDAC_WIRING_INDEXED,					\
		.max_clock_khz = (_max_clock_khz),					\
		.bits = 6,								\
		.entries = 256,								\
		.signals = {								\
			[RAMDAC_SYNC] = BIT(DRM_RAMDAC_SYNC_NONE) |			\
					BIT(DRM_RAMDAC_SYNC_ALL),			\
			[RAMDAC_PEDESTAL] = BIT(DRM_RAMDAC_PEDESTAL_0_IRE) |		\
					    BIT(DRM_RAMDAC_PEDESTAL_7_5_IRE),		\
			[RAMDAC_OUTPUT] = (_outputs),					\
		},									\
	},										\
}

const struct ramdac_chip ramdac_hd153109_chips[] = {
	HD153109("cp",    50000, HD_WITHOUT_PS),
	HD153109("cp-65", 65000, HD_WITHOUT_PS),
	HD153109("fs",    50000, HD_WITH_PS),
	HD153109("fs-65", 65000, HD_WITH_PS),
	HD153109("ma",    50000, HD_WITH_PS),
	HD153109("ma-65", 65000, HD_WITH_PS),
	{ }
};

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a chip back-end offers to the ramdac core. A back-end knows no DRM
 * object and no bus.
 */

#ifndef _DRM_RAMDAC_CHIP_H
#define _DRM_RAMDAC_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#include <uapi/drm/ramdac_drm.h>

struct device;
struct fwnode_handle;
struct regmap;

enum ramdac_channel {
	RAMDAC_RED,
	RAMDAC_GREEN,
	RAMDAC_BLUE,
	RAMDAC_NUM_CHANNELS
};

#define RAMDAC_ALL_CHANNELS	GENMASK(RAMDAC_BLUE, RAMDAC_RED)

/**
 * enum ramdac_signal - what a chip's control pins can do
 * @RAMDAC_SYNC: the channels with composite sync, a DRM_RAMDAC_SYNC_* sum
 * @RAMDAC_PEDESTAL: black above blank, a DRM_RAMDAC_PEDESTAL_* value
 * @RAMDAC_BRIGHT: 1 for the 10 % bright current
 * @RAMDAC_REFERENCE_WHITE: 1 for a white picture
 * @RAMDAC_OUTPUT: a DRM_RAMDAC_OUTPUT_* value
 * @RAMDAC_CLEAR: 1 for a black picture. The core uses it, and it is no property.
 * @RAMDAC_NUM_SIGNALS: how many there are
 */
enum ramdac_signal {
	RAMDAC_SYNC,
	RAMDAC_PEDESTAL,
	RAMDAC_BRIGHT,
	RAMDAC_REFERENCE_WHITE,
	RAMDAC_OUTPUT,
	RAMDAC_CLEAR,
	RAMDAC_NUM_SIGNALS
};

/* Sets for &ramdac_caps.signals */
#define RAMDAC_OFF_OR_ON	(BIT(0) | BIT(1))
#define RAMDAC_SYNC_ANY		GENMASK(DRM_RAMDAC_SYNC_ALL, DRM_RAMDAC_SYNC_NONE)

/**
 * struct ramdac_port - the way to a chip
 * @regmap: the board's 8-bit registers
 * @base: the register at which the chip's window starts
 * @idle_reg: a register that can be read at any time, without effect
 * @access_ns: the least time that an access takes. The strobe lasts half of it
 *	       at most.
 * @clock_hz: the dot clock now, kept up by the core
 */
struct ramdac_port {
	struct regmap *regmap;
	unsigned int base;
	unsigned int idle_reg;
	unsigned int access_ns;
	unsigned long clock_hz;
};

/**
 * struct ramdac_caps - what a chip can do, as it is fitted to one card
 * @wiring: a DRM_RAMDAC_WIRING_* value
 * @max_clock_khz: the fastest dot clock
 * @bits: the resolution of each DAC
 * @entries: the size of the look-up table, or 0
 * @signals: for each signal, the set of values that the chip can produce, as
 *	     BIT(value). The lowest is the default. Empty where the signal has
 *	     no meaning.
 * @shared_address: a table access takes the address lines from the pixels
 * @white_excludes_sync: reference white must not be asserted with sync
 * @inverted: the chip complements the pixels
 * @overlay: the chip has overlay inputs
 */
struct ramdac_caps {
	unsigned int wiring;
	unsigned int max_clock_khz;
	unsigned int bits;
	unsigned int entries;
	u8 signals[RAMDAC_NUM_SIGNALS];
	bool shared_address;
	bool white_excludes_sync;
	bool inverted;
	bool overlay;
};

/* For &ramdac_check.levels */
#define RAMDAC_ALL_LEVELS	0xffff

/**
 * struct ramdac_check - the search for a fault during one load of the table
 * @levels: for the back-end, and 0 as the load begins: the ramdac_levels() that
 *	    each channel's data lines have been seen to carry
 * @final: the channels in which this entry is the load's last to give some data
 *	   line its level. If a line has done harm by sticking at any point in the
 *	   load, and is still stuck, it has harmed such a code.
 * @continues: the next access is to write the entry after this one
 * @last: this entry ends the load
 * @failed: set by the back-end if the chip gives a wrong answer
 */
struct ramdac_check {
	u16 levels[RAMDAC_NUM_CHANNELS];
	u8 final;
	bool continues;
	bool last;
	bool failed;
};

/**
 * ramdac_levels() - the levels that a byte puts on the data lines
 * @data: the byte
 *
 * Return: A bit for each line that is high, and above those for each that is low.
 */
static inline u16 ramdac_levels(u8 data)
{
	return (u8)~data << 8 | data;
}

struct ramdac_chip;

/**
 * struct ramdac_chip_ops - how a chip family is programmed
 *
 * The callbacks that take a port run one at a time, in vertical blanking where
 * the board can tell, with interrupts off. Each makes at most four accesses,
 * leaves the chip ready for the next, and returns 0 or the bus's error.
 */
struct ramdac_chip_ops {
	/**
	 * @configure: Optional. Adjust @caps to the family's own properties in
	 * @node. May sleep. Returns 0, or an error after logging it for @dev.
	 */
	int (*configure)(const struct ramdac_chip *chip, struct device *dev,
			 const struct fwnode_handle *node, struct ramdac_caps *caps);
	/**
	 * @pins: Give the control pins for @signals, in the order of the
	 * bridge's pin latch. Every value is one from &ramdac_caps.signals, or
	 * 0 where that is empty.
	 */
	u8 (*pins)(const struct ramdac_chip *chip, const u8 *signals);
	/**
	 * @powered_channels: Optional. Give the set of channels whose table
	 * works under @signals. The core reloads a table that was without power.
	 */
	unsigned int (*powered_channels)(const u8 *signals);
	/**
	 * @write_entry: Needed with a table. Store at least the set @channels
	 * of @rgb, which holds DAC codes, at @index. @follows says that the last
	 * access was to write the entry before.
	 */
	int (*write_entry)(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			   unsigned int channels, bool follows);
	/** @read_entry: Optional. Fetch at least the set @channels of entry @index. */
	int (*read_entry)(const struct ramdac_port *port, unsigned int index, u8 *rgb,
			  unsigned int channels);
	/** @write_mask: Optional. Set the pixel mask register. */
	int (*write_mask)(const struct ramdac_port *port, u8 mask);
	/**
	 * @check_entry: Optional. Follows each @write_entry at once, with its
	 * arguments. Over a whole load, read just enough to notice a missing chip,
	 * or a data line that has done harm and is still stuck at the end.
	 */
	int (*check_entry)(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			   unsigned int channels, struct ramdac_check *check);
	/** @check_mask: Optional. The same after @write_mask. */
	int (*check_mask)(const struct ramdac_port *port, u8 mask, struct ramdac_check *check);
};

/**
 * struct ramdac_chip - one part number
 * @compatible: "vendor,name"
 * @ops: its family
 * @caps: what it can do in its usual wiring
 * @other_wirings: further wirings that it allows, as BIT(wiring)
 * @flags: what else sets it apart, for @ops
 */
struct ramdac_chip {
	const char *compatible;
	const struct ramdac_chip_ops *ops;
	struct ramdac_caps caps;
	unsigned int other_wirings;
	unsigned int flags;
};

int ramdac_port_write(const struct ramdac_port *port, unsigned int reg, u8 value,
		      unsigned int recovery_clocks);
int ramdac_port_read(const struct ramdac_port *port, unsigned int reg, u8 *value,
		     unsigned int recovery_clocks);
int ramdac_ram_write_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			   unsigned int channels, bool follows);
int ramdac_ram_read_entry(const struct ramdac_port *port, unsigned int index, u8 *rgb,
			  unsigned int channels);
int ramdac_ram_check_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			   unsigned int channels, struct ramdac_check *check);

#endif /* _DRM_RAMDAC_CHIP_H */

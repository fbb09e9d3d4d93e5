// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the bad data and address lines of the chip's table, or of a memory
 *
 * The card must be claimed. A test overwrites the cells that it uses, and invalidates the driver's
 * cache of them, so that the next update writes them again.
 */

#include <linux/log2.h>

#include "ramdac_hw_state.h"
#include "ramdac_lines.h"

#define BYTE_LANES	4

/**
 * struct ramdac_cells - an array of bytes under test
 * @hw: the card
 * @access: writes or reads one of them
 * @which: the chip's channel, or the memory
 * @count: how many there are
 * @mask: the bits that each holds
 * @address: the one to access
 * @writing: whether to write it
 * @value: its value
 * @error: the first error of the bus
 */
struct ramdac_cells {
	struct ramdac_hw *hw;
	int (*access)(struct ramdac_cells *cells);
	unsigned int which;
	u32 count;
	u8 mask;
	u32 address;
	bool writing;
	u8 value;
	int error;
};

static u8 ramdac_cells_access(struct ramdac_cells *cells, u32 address, bool writing, u8 value)
{
	cells->address = address;
	cells->writing = writing;
	cells->value = value & cells->mask;
	cells->error = cells->error ?: cells->access(cells);

	return cells->value & cells->mask;
}

static u8 ramdac_cells_read(struct ramdac_cells *cells, u32 address)
{
	return ramdac_cells_access(cells, address, false, 0);
}

static void ramdac_cells_write(struct ramdac_cells *cells, u32 address, u8 value)
{
	ramdac_cells_access(cells, address, true, value);
}

/* A write elsewhere comes before each read, so that a floating bus cannot pass. */
static void ramdac_cells_test_data(struct ramdac_cells *cells, unsigned int lane,
				   struct ramdac_lines *lines)
{
	/* Any two lines differ in one of these, both ways round. */
	static const u8 patterns[] = { 0x55, 0xaa, 0x33, 0xcc, 0x0f, 0xf0 };
	unsigned int i, shift = lane * BITS_PER_BYTE;

	lines->tested |= (u32)cells->mask << shift;
	for (i = 0; i < ARRAY_SIZE(patterns); i++) {
		u32 sent = patterns[i] & cells->mask, got;

		ramdac_cells_write(cells, lane, sent);
		ramdac_cells_write(cells, cells->count - BYTE_LANES + lane, ~sent);
		got = ramdac_cells_read(cells, lane);
		lines->low |= (sent & ~got) << shift;
		lines->high |= (got & ~sent) << shift;
	}
}

/* If an address line has no effect, a write with only that line high changes cell 0. */
static void ramdac_cells_test_address(struct ramdac_cells *cells, struct ramdac_lines *lines)
{
	u32 address;
	u8 before;

	for (address = 1; address < cells->count; address <<= 1) {
		ramdac_cells_write(cells, 0, 0);
		before = ramdac_cells_read(cells, 0);
		ramdac_cells_write(cells, address, U8_MAX);
		if (ramdac_cells_read(cells, 0) != before)
			lines->address |= address;
	}
}

static int ramdac_chip_access_blanked(struct ramdac_hw *hw, void *data)
{
	struct ramdac_cells *cells = data;
	u8 rgb[RAMDAC_NUM_CHANNELS] = { cells->value, cells->value, cells->value };
	const struct ramdac_chip_ops *ops = hw->dac.chip->ops;
	const struct ramdac_port *port = &hw->dac.port;
	int ret;

	if (cells->writing)
		return ops->write_entry(port, cells->address, rgb, BIT(cells->which), false);

	ret = ops->read_entry(port, cells->address, rgb, BIT(cells->which));
	cells->value = rgb[cells->which];
	return ret;
}

static int ramdac_chip_access(struct ramdac_cells *cells)
{
	return ramdac_blanking_call(cells->hw, ramdac_chip_access_blanked, cells);
}

/* The chip must have read_entry(). Returns 0, -ETIMEDOUT without blanking, or the bus's error. */
int ramdac_lines_test_chip(struct ramdac_hw *hw, struct ramdac_lines *lines)
{
	const struct ramdac_caps *caps = &hw->card.caps;
	struct ramdac_cells cells = {
		.hw = hw, .access = ramdac_chip_access, .count = caps->entries,
		.mask = BIT(min(hw->dac.format->bits, caps->bits)) - 1,
	};

	*lines = (struct ramdac_lines) {};
	bitmap_zero(hw->dac.known, DRM_RAMDAC_LUT_SIZE);
	for (cells.which = 0; cells.which < RAMDAC_NUM_CHANNELS; cells.which++) {
		if (!(hw->dac.powered & BIT(cells.which)))
			continue;

		ramdac_cells_test_data(&cells, 0, lines);
		ramdac_cells_test_address(&cells, lines);
	}

	/*
	 * A chip with an address register receives the address over its data lines, so a bad
	 * address bit means a stuck data line. With 6-bit codes, the data test alone would miss the
	 * top two lines.
	 */
	if (!caps->shared_address) {
		lines->stuck = lines->address & ~lines->low & ~lines->high;
		lines->address = 0;
	}

	return cells.error;
}

static int ramdac_memory_access(struct ramdac_cells *cells)
{
	const struct ramdac_board *board = &cells->hw->card.board;

	if (cells->writing)
		board->ops.write_memory(board->ctx, cells->which, cells->address, &cells->value,
					 NULL, 1);
	else
		cells->value = board->ops.read_memory(board->ctx, cells->which, cells->address);

	return 0;
}

/* A bad line of a narrow bus shows in several byte lanes. Keep only the first. */
static u32 ramdac_fold_lanes(u32 lines)
{
	if (upper_16_bits(lines) != lower_16_bits(lines))
		return lines;

	return (u8)(lines >> BITS_PER_BYTE) == (u8)lines ? (u8)lines : lower_16_bits(lines);
}

/* The board must have &ramdac_board_ops.read_memory. */
void ramdac_lines_test_memory(struct ramdac_hw *hw, enum ramdac_memory memory,
			      struct ramdac_lines *lines)
{
	struct ramdac_cells cells = {
		.hw = hw, .access = ramdac_memory_access, .which = memory, .mask = U8_MAX,
		.count = round_down(hw->card.board.memory_size[memory], BYTE_LANES),
	};
	struct ramdac_vram *vram = &hw->vram[memory];
	unsigned int lane;

	*lines = (struct ramdac_lines) {};
	vram->known = 0;
	vram->stale = vram->screen;
	vram->hidden_stale = vram->screen;
	for (lane = 0; lane < BYTE_LANES; lane++)
		ramdac_cells_test_data(&cells, lane, lines);
	ramdac_cells_test_address(&cells, lines);

	lines->tested = (lines->low | lines->high) == U32_MAX ? U8_MAX : U32_MAX;
	lines->low = ramdac_fold_lanes(lines->low);
	lines->high = ramdac_fold_lanes(lines->high);
}

/* For example, "D5 reads low, A3 has no effect". It is empty if no line is bad. */
void ramdac_lines_describe(const struct ramdac_lines *lines, char *text, size_t size)
{
	const struct {
		unsigned long set;
		char bus;
		const char *fault;
	} kinds[] = {
		{ lines->low, 'D', "reads low" },
		{ lines->high, 'D', "reads high" },
		{ lines->stuck, 'D', "is stuck" },
		{ lines->address, 'A', "has no effect" },
	};
	unsigned int i, line;
	size_t len = 0;

	*text = '\0';
	if (lines->tested && !(lines->tested & ~lines->low & ~lines->high)) {
		strscpy(text, "no data line works", size);
		return;
	}

	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		for_each_set_bit(line, &kinds[i].set, BITS_PER_TYPE(u32))
			len += scnprintf(text + len, size - len, "%s%c%u %s", len ? ", " : "",
					 kinds[i].bus, line, kinds[i].fault);
}

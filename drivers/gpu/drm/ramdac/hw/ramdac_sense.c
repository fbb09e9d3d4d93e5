// SPDX-License-Identifier: GPL-2.0-only
/*
 * Asking the board what is plugged in
 */

#include "ramdac_hw_state.h"

/* Returns 1 if a monitor is connected or the board cannot tell, 0 if none is, or an error. */
int ramdac_hw_sense(struct ramdac_hw *hw)
{
	const struct ramdac_board *board = &hw->card.board;

	return board->ops.sense ? board->ops.sense(board->ctx) : 1;
}

/* Returns 0, -ENODATA if the board or the monitor does not have these bytes, or the bus's error. */
int ramdac_hw_read_edid(struct ramdac_hw *hw, unsigned int offset, u8 *data, size_t len)
{
	const struct ramdac_board *board = &hw->card.board;

	if (!board->ops.read_edid)
		return -ENODATA;

	return board->ops.read_edid(board->ctx, offset, data, len);
}

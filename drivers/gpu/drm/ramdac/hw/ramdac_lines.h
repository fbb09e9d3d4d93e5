/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_LINES_H
#define RAMDAC_LINES_H

#include <drm/ramdac_board.h>

struct ramdac_hw;

#define RAMDAC_LINES_TEXT_SIZE	120

/**
 * struct ramdac_lines - the bad lines of a bus, as sets of line numbers
 * @tested: the data lines that were tested
 * @low: the data lines that read 0 where 1 was written
 * @high: those that read 1 where 0 was written
 * @stuck: the data lines that are bad, but whose level could not be seen
 * @address: the address lines that select nothing
 */
struct ramdac_lines {
	u32 tested;
	u32 low;
	u32 high;
	u32 stuck;
	u32 address;
};

int ramdac_lines_test_chip(struct ramdac_hw *hw, struct ramdac_lines *lines);
void ramdac_lines_test_memory(struct ramdac_hw *hw, enum ramdac_memory memory,
			      struct ramdac_lines *lines);
void ramdac_lines_describe(const struct ramdac_lines *lines, char *text, size_t size);

#endif /* RAMDAC_LINES_H */

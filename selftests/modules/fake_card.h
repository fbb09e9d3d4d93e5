/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The registers and memory of a test board, which it shows in the debugfs file fake-card
 */

#ifndef FAKE_CARD_H
#define FAKE_CARD_H

#include <linux/types.h>

#define FAKE_MEMORY_SIZE	(2 << 20)

/* The chip has VGA's registers, and these bits in a command register. */
#define FAKE_COMMAND_8_BITS	0x02
#define FAKE_COMMAND_SYNC_SHIFT	2
#define FAKE_COMMAND_RGB565	0x80

struct fake_card {
	__u32 size;
	__u32 width;
	__u32 height;
	__u32 bpp;
	__u32 pitch;
	__u32 start;
	__u32 running;
	__u32 pins;
	__u32 command;
	__u32 mask;
	/* Counters */
	__u32 bytes_written;
	__u32 bad_writes;
	__u32 start_writes;
	__u32 torn_starts;
	__u8 table[256 * 3];
	__u8 memory[FAKE_MEMORY_SIZE];
};

#endif /* FAKE_CARD_H */

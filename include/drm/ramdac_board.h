/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a board driver offers to the ramdac core: a bus, video memory and timing.
 */

#ifndef _DRM_RAMDAC_BOARD_H
#define _DRM_RAMDAC_BOARD_H

#include <linux/types.h>

#include <drm/drm_modes.h>
#include <drm/ramdac_chip.h>

struct ramdac_device;

/**
 * enum ramdac_memory - a board's memories
 * @RAMDAC_MEMORY_PICTURE: the pixels, in the chip's wiring, lines without a gap
 * @RAMDAC_MEMORY_OVERLAY: four bits a pixel: opaque, red, green, blue
 * @RAMDAC_NUM_MEMORIES: how many there are
 */
enum ramdac_memory {
	RAMDAC_MEMORY_PICTURE,
	RAMDAC_MEMORY_OVERLAY,
	RAMDAC_NUM_MEMORIES
};

/**
 * struct ramdac_board_mode - one of a board's few modes
 * @mode: its timing
 * @bits_per_pixel: 4 or 8, for an indexed chip
 */
struct ramdac_board_mode {
	struct drm_display_mode mode;
	unsigned int bits_per_pixel;
};

/**
 * struct ramdac_board_ops - how a board is driven
 *
 * Each callback gets &ramdac_board.ctx, and none is called once the board's
 * device is unbound. Those that return int give 0 or the bus's error.
 */
struct ramdac_board_ops {
	/**
	 * @claim: Optional. Wait until the bus reaches this board, and keep it so
	 * until @release. The core makes no access outside the pair, but for
	 * @in_blanking on a board without &ramdac_board.shares_bus.
	 */
	void (*claim)(void *ctx);
	/** @release: Undo @claim. */
	void (*release)(void *ctx);
	/**
	 * @mode_valid: Judge the timing of @mode. The core judges clock and
	 * memory. May sleep, and touches no hardware. Unused with a list of
	 * modes, as is the next.
	 */
	enum drm_mode_status (*mode_valid)(void *ctx, const struct drm_display_mode *mode);
	/**
	 * @clock_hz: Give the dot clock that @set_mode would produce for @mode,
	 * or 0. May sleep. Unused with a fixed mode, as are the next two.
	 */
	unsigned long (*clock_hz)(void *ctx, const struct drm_display_mode *mode);
	/** @set_mode: Stop scanning, and program @mode. May sleep. */
	int (*set_mode)(void *ctx, const struct drm_display_mode *mode);
	/** @run: Start or stop scanning. A stopped board is blanked. May sleep. */
	int (*run)(void *ctx, bool on);
	/**
	 * @write_memory: Store @len bytes at @offset. @old is what is there now,
	 * or NULL if that is unknown. With words of one byte, every byte differs.
	 * With longer ones the first and last word do, and the rest of the
	 * comparing is left to the board. May sleep.
	 */
	void (*write_memory)(void *ctx, enum ramdac_memory memory, u32 offset, const u8 *data,
			     const u8 *old, size_t len);
	/**
	 * @in_blanking: With &ramdac_board.has_status. Say whether enough
	 * vertical blanking is left for one table entry. Runs in any context.
	 */
	bool (*in_blanking)(void *ctx);
	/**
	 * @set_irq: With &ramdac_board.has_irq. Begin or cease to call
	 * ramdac_handle_retrace(). Runs with interrupts off.
	 */
	int (*set_irq)(void *ctx, bool on);
	/**
	 * @set_start: With &ramdac_board.has_start. Show the picture at @offset
	 * from the next frame on. Runs with interrupts off.
	 */
	int (*set_start)(void *ctx, u32 offset);
	/**
	 * @set_wrap: Optional. Go on from offset 0 after @lines of the picture, or
	 * never if that is 0. A board without this does so at the end of its
	 * memory. Runs with interrupts off.
	 */
	int (*set_wrap)(void *ctx, unsigned int lines);
	/**
	 * @set_pins: With &ramdac_board.latched_signals. Drive the chip's control
	 * pins. Runs with interrupts off.
	 */
	int (*set_pins)(void *ctx, u8 pins);
};

/**
 * struct ramdac_board - the description of one card
 * @ops: how it is driven
 * @ctx: the argument to @ops
 * @port: the way to its chip
 * @dac_node: the chip's compatible, wiring and start-up values; used only
 *	      during devm_ramdac_alloc()
 * @memory_size: bytes in each memory; the overlay may have none
 * @word_size: the bytes that can only be written together; 0 counts as 1
 * @bits_per_pixel: in the picture memory at most, or 0 for what suits the chip
 * @fixed_mode: its only mode; without a clock if it has a timing generator
 * @modes: if not NULL, all the modes of that generator, the preferred one first.
 *	   Memory loses its contents when the size of a pixel changes.
 * @num_modes: how many there are
 * @latched_signals: the signals that @ops can change, as BIT(signal)
 * @has_status: it can tell when it is in vertical blanking
 * @has_irq: it interrupts when vertical blanking begins
 * @has_start: the picture can start anywhere in its memory
 * @latches_start: it takes the start address as vertical blanking begins
 * @lacks_mask: the chip's pixel mask register does not work on this board
 * @checks_chip: a few reads may be spent on each table load, to see that it arrived
 * @shares_bus: another board answers at its addresses while it is not claimed
 */
struct ramdac_board {
	const struct ramdac_board_ops *ops;
	void *ctx;
	struct ramdac_port port;
	const struct fwnode_handle *dac_node;
	u32 memory_size[RAMDAC_NUM_MEMORIES];
	unsigned int word_size;
	unsigned int bits_per_pixel;
	struct drm_display_mode fixed_mode;
	const struct ramdac_board_mode *modes;
	unsigned int num_modes;
	unsigned int latched_signals;
	bool has_status;
	bool has_irq;
	bool has_start;
	bool latches_start;
	bool lacks_mask;
	bool checks_chip;
	bool shares_bus;
};

int ramdac_signal_by_name(const char *name);

struct ramdac_device *devm_ramdac_alloc(struct device *dev, const struct ramdac_board *board);
int devm_ramdac_register(struct ramdac_device *rdev);
void ramdac_handle_retrace(struct ramdac_device *rdev);
void ramdac_shutdown(struct ramdac_device *rdev);
int ramdac_suspend(struct ramdac_device *rdev);
int ramdac_resume(struct ramdac_device *rdev);

#endif /* _DRM_RAMDAC_BOARD_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between the ramdac core and a board driver, which supplies the bus,
 * the video memory and the timing.
 */

#ifndef _DRM_RAMDAC_BOARD_H
#define _DRM_RAMDAC_BOARD_H

#include <linux/types.h>

#include <drm/drm_modes.h>
#include <drm/ramdac_chip.h>

/* VESA allows a dot clock to be out by one part in this many. */
#define RAMDAC_CLOCK_TOLERANCE	200

struct ramdac_device;

/**
 * enum ramdac_memory - a board's memories
 * @RAMDAC_MEMORY_PICTURE: the pixels, in the chip's format
 * @RAMDAC_MEMORY_OVERLAY: four bits per pixel: opaque, red, green, blue
 * @RAMDAC_NUM_MEMORIES: how many there are
 */
enum ramdac_memory {
	RAMDAC_MEMORY_PICTURE,
	RAMDAC_MEMORY_OVERLAY,
	RAMDAC_NUM_MEMORIES
};

/**
 * struct ramdac_board_mode - a timing, and a layout of the picture memory for it
 * @mode: the timing
 * @bits_per_pixel: a depth that the chip takes, or 0 for &ramdac_board.bits_per_pixel
 * @pitch: bytes from one line to the next, or 0 for &ramdac_board.pitch
 */
struct ramdac_board_mode {
	struct drm_display_mode mode;
	unsigned int bits_per_pixel;
	unsigned int pitch;
};

/**
 * struct ramdac_rates - a range of sync rates
 * @min_hz: the least
 * @max_hz: the greatest
 */
struct ramdac_rates {
	u32 min_hz;
	u32 max_hz;
};

/**
 * struct ramdac_range - one set of timings that a monitor takes
 * @line: the horizontal rates
 * @field: the vertical rates, at which an interlaced mode has fields
 * @max_clock_khz: the fastest dot clock, or 0 for no limit
 */
struct ramdac_range {
	struct ramdac_rates line;
	struct ramdac_rates field;
	u32 max_clock_khz;
};

/**
 * struct ramdac_monitor - the description of a monitor; all 0 if there is none
 * @num_ranges: how many @ranges there are
 * @ranges: it takes a timing that lies within any one of these
 * @num_modes: how many @modes there are
 * @modes: optional; its own modes, the preferred one first
 */
struct ramdac_monitor {
	unsigned int num_ranges;
	const struct ramdac_range *ranges;
	unsigned int num_modes;
	const struct drm_display_mode *modes;
};

/**
 * struct ramdac_board_ops - how a board is driven
 *
 * Each callback gets &ramdac_board.ctx, and none is called once the board's
 * device is unbound. Those that return int return 0 or the bus's error.
 */
struct ramdac_board_ops {
	/**
	 * @claim: Optional. Wait until the bus is routed to this board, and keep it
	 * so until @release. The core makes no access outside this pair, except to
	 * call @in_blanking, @in_picture, @set_irq, @sense and @read_edid on a board
	 * without &ramdac_board.shares_bus. After an error, the core touches nothing.
	 */
	int (*claim)(void *ctx);
	/**
	 * @try_claim: Optional. Commits use this in place of @claim. It may give up
	 * with -EBUSY after a time, or with -EINTR on a signal. The core then sends
	 * the state to the card later.
	 */
	int (*try_claim)(void *ctx);
	/** @release: Undo a @claim or a @try_claim that succeeded. */
	void (*release)(void *ctx);
	/**
	 * @mode_valid: Check the timing of @mode. The core checks the clock and the
	 * memory. May sleep, and touches no hardware. Unused with &ramdac_board.modes,
	 * and optional with a fixed mode.
	 */
	enum drm_mode_status (*mode_valid)(void *ctx, const struct drm_display_mode *mode);
	/**
	 * @describe_limit: Optional. Write to @text which limit made @mode_valid
	 * return @status, as a clause for the log.
	 */
	void (*describe_limit)(void *ctx, enum drm_mode_status status, char *text, size_t size);
	/**
	 * @clock_hz: Return the dot clock that @set_mode would produce for @mode,
	 * or 0. May sleep. Unused with a fixed mode or a list of modes.
	 */
	unsigned long (*clock_hz)(void *ctx, const struct drm_display_mode *mode);
	/** @set_mode: Stop scanning, and program @mode. May sleep. Unused with a fixed mode. */
	int (*set_mode)(void *ctx, const struct drm_display_mode *mode);
	/**
	 * @set_board_mode: Optional. Replaces @set_mode on a board that must also be
	 * told the depth and the pitch. Both are filled in.
	 */
	int (*set_board_mode)(void *ctx, const struct ramdac_board_mode *mode);
	/**
	 * @run: Start or stop scanning. A stopped board is blanked. May sleep. Unused
	 * with a fixed mode.
	 */
	int (*run)(void *ctx, bool on);
	/**
	 * @write_memory: Store @len bytes at @offset. @old is what is there now,
	 * or NULL if that is unknown. If &ramdac_board.word_size is 1, every byte
	 * differs from @old. Otherwise the first and last words differ, and the board
	 * may skip unchanged words between them. May sleep.
	 */
	void (*write_memory)(void *ctx, enum ramdac_memory memory, u32 offset, const u8 *data,
			     const u8 *old, size_t len);
	/**
	 * @read_memory: With &ramdac_board.memory_readable. Return the byte at @offset.
	 * Only the self-test uses this. May sleep.
	 */
	u8 (*read_memory)(void *ctx, enum ramdac_memory memory, u32 offset);
	/**
	 * @in_blanking: With &ramdac_board.has_status. Return true if enough
	 * vertical blanking is left for &ramdac_board.entries_per_poll table entries.
	 * Runs in any context.
	 */
	bool (*in_blanking)(void *ctx);
	/**
	 * @in_picture: Optional, for a board that cannot always tell how much blanking
	 * is left. Return true from the first visible line to the last. The default is
	 * the opposite of @in_blanking. Runs with interrupts off.
	 */
	bool (*in_picture)(void *ctx);
	/**
	 * @set_irq: With &ramdac_board.has_irq. Start or stop calling
	 * ramdac_handle_retrace(). Runs with interrupts off.
	 */
	int (*set_irq)(void *ctx, bool on);
	/**
	 * @set_start: With &ramdac_board.has_start. Show the picture at @offset
	 * from the next frame on. Runs with interrupts off.
	 */
	int (*set_start)(void *ctx, u32 offset);
	/**
	 * @set_wrap: Optional. Continue scanning from offset 0 after @lines of the
	 * picture, or never if @lines is 0. A board without this callback must wrap at
	 * the end of its memory, or set &ramdac_board.lacks_wrap. Runs with interrupts off.
	 */
	int (*set_wrap)(void *ctx, unsigned int lines);
	/**
	 * @drive_pins: With &ramdac_board.latched_signals. Drive the chip's control
	 * pins to @pins, a set of RAMDAC_PIN_*. Runs with interrupts off.
	 */
	int (*drive_pins)(void *ctx, u32 pins);
	/**
	 * @set_pins: Deprecated form of @drive_pins, which gets the result of
	 * ramdac_latch_value().
	 */
	int (*set_pins)(void *ctx, u8 pins);
	/**
	 * @sense: With &ramdac_board.has_sense. Return 1 if a monitor is connected, 0
	 * if none is, or the bus's error. Runs without a claim, and may sleep.
	 */
	int (*sense)(void *ctx);
	/**
	 * @read_edid: With &ramdac_board.has_edid. Copy @len bytes from @offset in the
	 * monitor's EDID, or return -ENODATA if they are not to be had. Runs without a
	 * claim, and may sleep.
	 */
	int (*read_edid)(void *ctx, unsigned int offset, u8 *data, size_t len);
};

/**
 * struct ramdac_board - the description of one card
 * @ops: how it is driven
 * @ctx: the argument to @ops
 * @port: the bus to its chip
 * @chip: its chip, or NULL to take that from the compatible of @dac_node. It must
 *	  stay valid while the board's device is bound.
 * @dac_node: the chip's wiring and start-up values; optional with @chip. It is
 *	      used only during devm_ramdac_alloc().
 * @memory_size: bytes in each memory; the overlay may have none
 * @word_size: the bytes that can only be written together, a power of 2; 0 counts as 1
 * @bits_per_pixel: the depth of the picture memory, or 0 for the chip's usual one
 * @pitch: bytes from one line of the picture to the next, or 0 for lines without a gap
 * @fixed_mode: its only mode. The clock is 0 if the board has a timing generator.
 * @modes: if not NULL, all the modes of that generator, the preferred one first. A
 *	   timing may be listed with several depths. The core takes the least depth
 *	   that is as deep as the framebuffer, or else the greatest. Memory may lose
 *	   its contents when the depth changes.
 * @num_modes: how many there are
 * @monitor: its monitor, if the board knows that. The parameter monitor= replaces the ranges.
 * @latched_signals: the signals that @ops can change, as BIT(signal)
 * @entries_per_poll: how many table entries may be written in one go, with interrupts
 *		      off; 0 counts as 1. With more than 1, the port's regmap must
 *		      support regmap_noinc_write().
 * @has_status: it can tell when it is in vertical blanking
 * @status_from_vsync: &ramdac_board_ops.in_blanking becomes true only at vertical sync
 * @has_irq: it interrupts when vertical blanking begins. This needs @has_status, and
 *	     excludes @shares_bus.
 * @has_start: the picture can start anywhere in its memory
 * @latches_start: it takes the start address early in vertical blanking
 * @has_composite_sync: it obeys DRM_MODE_FLAG_CSYNC, which modes for a television then get
 * @for_television: it may well have a television, so an undescribed monitor gets no timing
 * @monochrome: its monitor shows only green, so each entry of the table is summed to grey
 * @memory_readable: its memories can be read, and written by the byte
 * @lacks_wrap: a picture must not run past the end of its memory
 * @lacks_mask: the chip's pixel mask register does not work on this board
 * @checks_chip: read back part of each table load, to check that it arrived
 * @atomic_access: &ramdac_board_ops.write_memory and &ramdac_board_ops.run never sleep,
 *		   and no access waits for a lock. The core can then show a panic and a halt.
 * @shares_bus: another board answers at its addresses while it is not claimed
 * @has_sense: it can tell whether a monitor is connected, and calls ramdac_handle_hotplug()
 *	       when that changes. This excludes @shares_bus.
 * @has_edid: it can read the monitor's EDID. This excludes @shares_bus.
 */
struct ramdac_board {
	const struct ramdac_board_ops *ops;
	void *ctx;
	struct ramdac_port port;
	const struct ramdac_chip *chip;
	const struct fwnode_handle *dac_node;
	u32 memory_size[RAMDAC_NUM_MEMORIES];
	unsigned int word_size;
	unsigned int bits_per_pixel;
	unsigned int pitch;
	struct drm_display_mode fixed_mode;
	const struct ramdac_board_mode *modes;
	unsigned int num_modes;
	struct ramdac_monitor monitor;
	unsigned int latched_signals;
	unsigned int entries_per_poll;
	bool has_status;
	bool status_from_vsync;
	bool has_irq;
	bool has_start;
	bool latches_start;
	bool has_composite_sync;
	bool for_television;
	bool monochrome;
	bool memory_readable;
	bool lacks_wrap;
	bool lacks_mask;
	bool checks_chip;
	bool atomic_access;
	bool shares_bus;
	bool has_sense;
	bool has_edid;
};

int ramdac_signal_by_name(const char *name);
const struct ramdac_range *ramdac_range_by_name(const char *name);
struct ramdac_range ramdac_range_of_mode(const struct drm_display_mode *mode);

struct ramdac_device *devm_ramdac_alloc(struct device *dev, const struct ramdac_board *board);
int devm_ramdac_register(struct ramdac_device *rdev);
void ramdac_handle_retrace(struct ramdac_device *rdev);
void ramdac_handle_hotplug(struct ramdac_device *rdev);
bool ramdac_monitor_takes(struct ramdac_device *rdev, const struct drm_display_mode *mode);
void ramdac_shutdown(struct ramdac_device *rdev);
int ramdac_suspend(struct ramdac_device *rdev);
int ramdac_resume(struct ramdac_device *rdev);

#endif /* _DRM_RAMDAC_BOARD_H */

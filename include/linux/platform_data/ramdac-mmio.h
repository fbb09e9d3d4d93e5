/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _LINUX_PLATFORM_DATA_RAMDAC_MMIO_H
#define _LINUX_PLATFORM_DATA_RAMDAC_MMIO_H

#include <linux/types.h>

struct regmap;

/**
 * struct ramdac_mmio_memory - a memory behind a parent's bus
 * @size: in bytes; 0 if absent
 * @write: store @len bytes at @offset; may sleep
 * @ctx: the argument to @write and @read
 * @read: return the byte at @offset; may sleep; needed with ramdac,readable-memory
 */
struct ramdac_mmio_memory {
	u32 size;
	void (*write)(void *ctx, u32 offset, const u8 *data, size_t len);
	void *ctx;
	u8 (*read)(void *ctx, u32 offset);
};

/**
 * struct ramdac_mmio_bus - a bridge reached through its parent, in place of "reg"
 * @regmap: the registers; must not sleep
 * @vram: video memory
 * @overlay: overlay memory
 * @atomic_access: the memories do not sleep either, and all three may be used during a panic
 */
struct ramdac_mmio_bus {
	struct regmap *regmap;
	struct ramdac_mmio_memory vram;
	struct ramdac_mmio_memory overlay;
	bool atomic_access;
};

#endif /* _LINUX_PLATFORM_DATA_RAMDAC_MMIO_H */

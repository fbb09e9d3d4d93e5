// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board that latches its start address early in blanking, like VGA. Its list has modes
 * that it cannot show.
 */

#include <linux/property.h>

#include "fake_board.h"

#define FRAME_US	16683
#define BLANKING_US	15000
#define LATCH_US	15300

static unsigned int memory_kb = 400;
module_param(memory_kb, uint, 0444);

static const struct ramdac_board_mode modes[] = {
	/* Too large, too fast, and with lines that end within a word */
	{ { MODE_800 }, 8 },
	{ { DRM_MODE("640x400", 0, 90000, 640, 656, 752, 3200, 0, 400, 412, 414, 449, 0, 0) }, 4 },
	{ { DRM_MODE("636x480", 0, 25175, 636, 656, 752, 800, 0, 480, 490, 492, 525, 0, 0) }, 4 },
	{ { MODE_640 }, 4 },
};

static u32 beam_us(void)
{
	u64 us = ktime_to_us(ktime_get());

	return do_div(us, FRAME_US);
}

/* Wherever the caller could be preempted after a poll, it is, until the worst moment. */
static enum ramdac_beam plain_beam(void *ctx)
{
	if (!card->running || beam_us() >= BLANKING_US)
		return RAMDAC_BEAM_BLANKING;

	while (!irqs_disabled() && beam_us() < LATCH_US)
		cpu_relax();

	return RAMDAC_BEAM_PICTURE;
}

static int plain_set_start(void *ctx, u32 offset)
{
	card->start = offset;
	card->start_writes++;
	card->torn_starts += card->running && beam_us() >= LATCH_US;
	return 0;
}

static int plain_drive_pins(void *ctx, u32 pins)
{
	card->pins = pins;
	return 0;
}

static int fake_probe(struct platform_device *pdev)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING("compatible", "hit,hd153109fs"),
		{ }
	};
	struct fwnode_handle *node = fwnode_create_software_node(properties, NULL);
	struct ramdac_board board = {
		.ops = {
			.write_memory = fake_write_memory,
			.set_mode = fake_set_mode,
			.run = fake_run,
			.beam = plain_beam,
			.set_start = plain_set_start,
			.drive_pins = plain_drive_pins,
		},
		.dac_node = node,
		.memory_size[RAMDAC_MEMORY_PICTURE] = memory_kb * 1024,
		.modes = modes,
		.num_modes = ARRAY_SIZE(modes),
		.latched_signals = BIT(ramdac_signal_by_name("sync")),
		.wraps_at_end = true,
		.latches_start = true,
	};
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);

	ret = fake_register(&pdev->dev, &board);
	fwnode_remove_software_node(node);

	return ret;
}

MODULE_DESCRIPTION("A test board that latches its start address");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board written against the first release of <drm/ramdac_board.h>. It must stay so.
 *
 * Like VGA, it latches its start address early in blanking. Its list has modes that it
 * cannot show.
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
static bool plain_in_blanking(void *ctx)
{
	if (!card->running || beam_us() >= BLANKING_US)
		return true;

	while (!irqs_disabled() && beam_us() < LATCH_US)
		cpu_relax();

	return false;
}

static int plain_set_start(void *ctx, u32 offset)
{
	card->start = offset;
	card->start_writes++;
	card->torn_starts += card->running && beam_us() >= LATCH_US;
	return 0;
}

static int plain_set_mode(void *ctx, const struct drm_display_mode *mode)
{
	fake_set_layout(mode, 4, mode->hdisplay / 2);
	return 0;
}

static int plain_set_pins(void *ctx, u8 pins)
{
	card->latch = pins;
	return 0;
}

static int fake_probe(struct platform_device *pdev)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING("compatible", "hit,hd153109fs"),
		{ }
	};
	static const struct ramdac_board_ops ops = {
		.set_mode = plain_set_mode,
		.run = fake_run,
		.write_memory = fake_write_memory,
		.in_blanking = plain_in_blanking,
		.set_start = plain_set_start,
		.set_pins = plain_set_pins,
	};
	struct fwnode_handle *node = fwnode_create_software_node(properties, NULL);
	struct ramdac_board board = {
		.ops = &ops,
		.dac_node = node,
		.memory_size[RAMDAC_MEMORY_PICTURE] = memory_kb * 1024,
		.modes = modes,
		.num_modes = ARRAY_SIZE(modes),
		.latched_signals = BIT(ramdac_signal_by_name("sync")),
		.has_status = true,
		.has_start = true,
		.latches_start = true,
	};
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);

	ret = fake_register(&pdev->dev, &board);
	fwnode_remove_software_node(node);

	return ret;
}

MODULE_DESCRIPTION("A test board that uses only the first release's interface");

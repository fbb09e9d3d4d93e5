// SPDX-License-Identifier: GPL-2.0-only
/*
 * The dot clock of a card with a timing generator: a synthesiser in 1 kHz steps
 */

#include <linux/clkdev.h>
#include <linux/device.h>
#include <linux/units.h>

#include "emu.h"

static unsigned long emu_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	struct emu_card *card = container_of(hw, struct emu_card, clock);

	guard(spinlock_irqsave)(&card->lock);

	return card->clock_hz;
}

static int emu_clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *req)
{
	const struct emu_card *card = container_of(hw, struct emu_card, clock);

	req->rate = clamp_val(req->rate, card->config.min_clock_hz, EMU_MAX_CLOCK_HZ);
	req->rate = rounddown(req->rate, HZ_PER_KHZ);
	return 0;
}

static int emu_clock_set_rate(struct clk_hw *hw, unsigned long rate, unsigned long parent_rate)
{
	emu_bridge_set_clock(container_of(hw, struct emu_card, clock), rate, EMU_BY_DRIVER);
	return 0;
}

static const struct clk_ops emu_clock_ops = {
	.recalc_rate = emu_clock_recalc_rate,
	.determine_rate = emu_clock_determine_rate,
	.set_rate = emu_clock_set_rate,
};

static void emu_clock_unregister(void *hw)
{
	clk_hw_unregister(hw);
}

int emu_clock_init(struct emu_card *card, const char *consumer)
{
	/* The rate must not be cached, because debugfs can change it too. */
	struct clk_init_data init = {
		.name = dev_name(card->dev),
		.ops = &emu_clock_ops,
		.flags = CLK_GET_RATE_NOCACHE,
	};

	if (!emu_has(&card->config, EMU_TIMING))
		return 0;

	card->clock.init = &init;

	/*
	 * Register the clock without a device, so that it has no owner module. Otherwise the
	 * bridge's driver would pin this module, as it would through the interrupt.
	 */
	return clk_hw_register(NULL, &card->clock) ?:
	       devm_add_action_or_reset(card->dev, emu_clock_unregister, &card->clock) ?:
	       devm_clk_hw_register_clkdev(card->dev, &card->clock, NULL, consumer);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Monitor sense, its interrupt and the EDID window
 */

#include <linux/device.h>

#include "emu.h"

#define NO_EDID		0xff

static enum hrtimer_restart emu_sense_timer(struct hrtimer *timer)
{
	emu_irq_deliver(container_of(timer, struct emu_card, sense.timer));

	return HRTIMER_NORESTART;
}

/* The line can rise during a bus cycle, when the handler cannot run. So a timer delivers it. */
static void emu_sense_set(struct emu_card *card, bool irq_enabled, bool changed)
{
	bool was_asserted = emu_irq_is_asserted(card);

	card->sense.irq_enabled = irq_enabled && emu_has(&card->config, EMU_IRQ);
	card->sense.changed = changed;
	if (!was_asserted && emu_irq_is_asserted(card) && card->fault.kind != EMU_LOST_IRQ)
		hrtimer_start(&card->sense.timer, 0, HRTIMER_MODE_REL);
}

/* A write to MONITOR. This function and the next need the card's lock. */
void emu_sense_write(struct emu_card *card, bool irq_enabled, bool clear)
{
	emu_sense_set(card, irq_enabled, card->sense.changed && !clear);
}

u8 emu_sense_read_edid(const struct emu_card *card, unsigned int offset)
{
	const struct emu_plug *plug = &card->sense.plug;

	return plug->connected && offset < plug->edid_size ? plug->edid[offset] : NO_EDID;
}

/* Unplug the monitor, if there is one, and plug in whatever &emu_config.plug now has. */
void emu_sense_replug(struct emu_card *card)
{
	guard(spinlock_irqsave)(&card->lock);

	if (card->sense.plug.connected || card->config.plug->connected)
		emu_sense_set(card, card->sense.irq_enabled, true);
	card->sense.plug = *card->config.plug;
}

static void emu_sense_stop(void *data)
{
	struct emu_card *card = data;

	hrtimer_cancel(&card->sense.timer);
}

int emu_sense_init(struct emu_card *card)
{
	hrtimer_setup(&card->sense.timer, emu_sense_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	if (card->config.plug)
		card->sense.plug = *card->config.plug;

	return devm_add_action_or_reset(card->dev, emu_sense_stop, card);
}

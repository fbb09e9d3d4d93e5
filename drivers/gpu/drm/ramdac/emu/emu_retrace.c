// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vertical blanking: the RETRACE bit and the retrace interrupt
 *
 * The start of each frame is timed by the host's clock, so that frames come at the mode's
 * rate. The length of blanking is measured in bus cycles instead, from the frame's first read
 * of STATUS. A slow or busy host then fits as many accesses into it as a real card would.
 *
 * Blanking also ends after half a frame of host time, unless a task is still in a burst of
 * accesses. Timers and interrupt handlers never see that extension.
 */

#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/math64.h>
#include <linux/preempt.h>

#include "emu.h"

/* RETRACE falls this many lines before the first visible line. */
#define GUARD_LINES	2
/* DAC accesses closer together than this, by the host's clock, are one burst. */
#define BURST_GAP_NS	NSEC_PER_MSEC

static void emu_retrace_catch_up(struct emu_retrace *retrace, ktime_t now)
{
	u32 phase_ns;

	if (now - retrace->began < retrace->period_ns)
		return;

	div_u64_rem(now - retrace->began, retrace->period_ns, &phase_ns);
	retrace->began = now - phase_ns;
	retrace->unpolled = true;
}

static void emu_retrace_arm(struct emu_card *card)
{
	struct emu_retrace *retrace = &card->retrace;
	ktime_t next, spurious, now = ktime_get();

	if (!retrace->irq_enabled || !card->scan.running)
		return;

	emu_retrace_catch_up(retrace, now);
	next = retrace->began + retrace->period_ns;
	spurious = retrace->began + retrace->period_ns / 8 * 5;
	if (card->fault.kind == EMU_SPURIOUS_IRQ && spurious > now)
		next = spurious;
	hrtimer_start(&retrace->timer, next, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart emu_retrace_timer(struct hrtimer *timer)
{
	struct emu_card *card = container_of(timer, struct emu_card, retrace.timer);

	scoped_guard(spinlock_irqsave, &card->lock) {
		/*
		 * Emulate an edge-triggered interrupt, which is the harder case for the
		 * driver: no new one arrives while PENDING is still set.
		 */
		bool edge = !card->retrace.pending;

		if (!card->retrace.irq_enabled || !card->scan.running)
			return HRTIMER_NORESTART;

		card->retrace.pending = true;
		emu_retrace_arm(card);
		if (!edge || card->fault.kind == EMU_LOST_IRQ)
			return HRTIMER_NORESTART;

		emu_count(card, EMU_INTERRUPTS, 1);
	}

	generic_handle_irq_safe(card->irq);

	return HRTIMER_NORESTART;
}

/* Call this when scanning begins. This function and the next three need the card's lock. */
void emu_retrace_start(struct emu_card *card)
{
	struct emu_retrace *retrace = &card->retrace;
	u64 line = (u64)card->scan.h.total * NSEC_PER_SEC;

	retrace->line_ns = div_u64(line, card->clock_hz);
	retrace->period_ns = div_u64(line * card->scan.v.total, card->clock_hz);
	retrace->began = ktime_get();
	retrace->unpolled = true;
	emu_retrace_arm(card);
}

void emu_retrace_set_irq(struct emu_card *card, bool enabled)
{
	bool was_enabled = card->retrace.irq_enabled;

	card->retrace.pending = false;
	card->retrace.irq_enabled = enabled;
	if (!was_enabled)
		emu_retrace_arm(card);
}

/* Return the RETRACE bit for a read of STATUS. Bus time already includes that read. */
bool emu_retrace_read(struct emu_card *card)
{
	int lines = card->scan.v.total - card->scan.v.visible - GUARD_LINES;
	struct emu_retrace *retrace = &card->retrace;
	ktime_t now = ktime_get();
	bool overdue;

	if (card->fault.kind == EMU_STUCK_RETRACE)
		return card->fault.retrace_level;
	if (!card->scan.running)
		return true;

	emu_retrace_catch_up(retrace, now);
	overdue = now - retrace->began >= retrace->period_ns / 2;
	/*
	 * The driver's timer and interrupt handler measure the frame in host time, and would
	 * take extended blanking for a stuck RETRACE bit. So only tasks see the extension.
	 */
	if (overdue && !in_task())
		return false;

	if (retrace->unpolled)
		retrace->falls_ns = card->bus_ns + (u64)max(lines, 0) * retrace->line_ns;
	else if (retrace->accessed && now - retrace->last_poll < retrace->period_ns / 4)
		retrace->held_until = now + BURST_GAP_NS;
	retrace->unpolled = false;
	retrace->accessed = false;
	retrace->last_poll = now;

	if (overdue && now >= retrace->held_until)
		retrace->falls_ns = 0;
	if (card->bus_ns >= retrace->falls_ns)
		return false;

	retrace->blank_until_ns = card->bus_ns + GUARD_LINES * retrace->line_ns;
	return true;
}

/*
 * Return whether the bus cycle that has just ended was guaranteed to be in blanking: scanning
 * is stopped, or a read of STATUS promised it. An access that falls in blanking by chance
 * counts as visible. This also records the access, to detect bursts.
 */
bool emu_retrace_is_blank(struct emu_card *card)
{
	card->retrace.accessed = true;

	return !card->scan.running || card->bus_ns <= card->retrace.blank_until_ns;
}

static void emu_retrace_stop(void *data)
{
	struct emu_card *card = data;

	scoped_guard(spinlock_irqsave, &card->lock)
		card->retrace.irq_enabled = false;
	hrtimer_cancel(&card->retrace.timer);
}

int emu_retrace_init(struct emu_card *card)
{
	hrtimer_setup(&card->retrace.timer, emu_retrace_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	if (!emu_has(&card->config, EMU_IRQ))
		return 0;

	/*
	 * The interrupt has no owner module. Otherwise the bridge's driver would pin this
	 * module by requesting it, and the bridge is removed only when this module is
	 * unloaded.
	 */
	card->irq = __devm_irq_alloc_descs(card->dev, -1, 1, 1, NUMA_NO_NODE, NULL, NULL);
	if (card->irq < 0)
		return card->irq;

	irq_set_chip_and_handler(card->irq, &dummy_irq_chip, handle_simple_irq);
	irq_modify_status(card->irq, IRQ_NOREQUEST | IRQ_NOAUTOEN, IRQ_NOPROBE);

	return devm_add_action_or_reset(card->dev, emu_retrace_stop, card);
}

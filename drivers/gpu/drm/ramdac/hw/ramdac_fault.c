// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping track of hardware faults, and logging the start and the end of each once
 */

#include <linux/device.h>
#include <linux/jiffies.h>

#include "ramdac_fault.h"

/* The end of a fault is logged only if it stays away for this long. */
#define RECOVERY_MS		2000
/* A busy machine also misses a frame or two, so some faults must last this long to count. */
#define FRAMES_IN_A_ROW		60

static const struct {
	const char *begins;
	const char *ends;
	u8 threshold;
} ramdac_fault_kinds[RAMDAC_NUM_FAULTS] = {
	[RAMDAC_FAULT_BUS] = {
		"the bus fails: trying again until it works",
		"the bus works again", 1,
	},
	[RAMDAC_FAULT_BUS_TAKEN] = {
		"another card holds the bus: trying again until it is free",
		"the bus is free again", 1,
	},
	[RAMDAC_FAULT_CHIP] = {
		"the chip does not give back what it was sent: trying again until it does",
		"the chip answers again", 1,
	},
	[RAMDAC_FAULT_RETRACE_LOW] = {
		"the retrace bit never rises: writing in mid-frame",
		"the retrace bit rises again", 1,
	},
	[RAMDAC_FAULT_RETRACE_HIGH] = {
		"the retrace bit never falls: writes may land in mid-frame",
		"the retrace bit falls again", FRAMES_IN_A_ROW,
	},
	[RAMDAC_FAULT_LOST_IRQ] = {
		"retrace interrupts do not arrive: using a timer",
		"retrace interrupts arrive again", FRAMES_IN_A_ROW,
	},
	[RAMDAC_FAULT_SPURIOUS_IRQ] = {
		"interrupts arrive in mid-frame: ignoring those",
		"interrupts have ceased to arrive in mid-frame", FRAMES_IN_A_ROW,
	},
};

bool ramdac_fault_present(const struct ramdac_faults *faults, enum ramdac_fault kind)
{
	return READ_ONCE(faults->count[kind]) == ramdac_fault_kinds[kind].threshold;
}

/* A logged fault counts as still present while its count exceeds an eighth of the threshold. */
static bool ramdac_fault_persists(const struct ramdac_faults *faults, enum ramdac_fault kind)
{
	lockdep_assert_held(&faults->lock);

	return faults->count[kind] > ramdac_fault_kinds[kind].threshold / 8;
}

static const char *ramdac_fault_detail(const struct ramdac_faults *faults, enum ramdac_fault kind)
{
	lockdep_assert_held(&faults->lock);

	return kind == RAMDAC_FAULT_CHIP ? faults->bad_lines : "";
}

/* Say which lines are behind %RAMDAC_FAULT_CHIP, before it is recorded. @text may be empty. */
void ramdac_faults_name_lines(struct ramdac_faults *faults, const char *text)
{
	guard(spinlock_irqsave)(&faults->lock);

	snprintf(faults->bad_lines, sizeof(faults->bad_lines), *text ? " (%s)" : "%s", text);
}

/* Put a line in @text for each fault that is present, and return how many there are. */
unsigned int ramdac_faults_list(struct ramdac_faults *faults, char *text, size_t size)
{
	unsigned int kind, count = 0;
	size_t len = 0;

	guard(spinlock_irqsave)(&faults->lock);

	for (kind = 0; kind < RAMDAC_NUM_FAULTS; kind++) {
		if (!ramdac_fault_present(faults, kind))
			continue;

		len += scnprintf(text + len, size - len, "%s%s\n", ramdac_fault_kinds[kind].begins,
				 ramdac_fault_detail(faults, kind));
		count++;
	}

	return count;
}

/* Record whether one test of the card found this fault. Runs in any context. */
void ramdac_fault_update(struct ramdac_faults *faults, enum ramdac_fault kind, bool found)
{
	guard(spinlock_irqsave)(&faults->lock);

	if (!found) {
		if (test_bit(kind, &faults->logged) && ramdac_fault_persists(faults, kind))
			mod_delayed_work(system_freezable_wq, &faults->log_recovery,
					 msecs_to_jiffies(RECOVERY_MS));
		WRITE_ONCE(faults->count[kind], 0);
		return;
	}

	/* While the bus fails, every other test fails too, and is not worth reporting. */
	if (ramdac_fault_present(faults, kind) || ramdac_fault_present(faults, RAMDAC_FAULT_BUS))
		return;

	WRITE_ONCE(faults->count[kind], faults->count[kind] + 1);
	if (ramdac_fault_present(faults, kind) && !__test_and_set_bit(kind, &faults->logged))
		dev_err(faults->dev, "%s%s\n", ramdac_fault_kinds[kind].begins,
			ramdac_fault_detail(faults, kind));
}

static void ramdac_faults_log_recovery(struct work_struct *work)
{
	struct ramdac_faults *faults = container_of(work, struct ramdac_faults, log_recovery.work);
	unsigned int kind;

	guard(spinlock_irqsave)(&faults->lock);

	for (kind = 0; kind < RAMDAC_NUM_FAULTS; kind++)
		if (!ramdac_fault_persists(faults, kind) &&
		    __test_and_clear_bit(kind, &faults->logged))
			dev_info(faults->dev, "%s\n", ramdac_fault_kinds[kind].ends);
}

void ramdac_faults_init(struct ramdac_faults *faults, struct device *dev)
{
	faults->dev = dev;
	spin_lock_init(&faults->lock);
	INIT_DELAYED_WORK(&faults->log_recovery, ramdac_faults_log_recovery);
}

/* Call this after the last ramdac_fault_update(). */
void ramdac_faults_stop(struct ramdac_faults *faults)
{
	cancel_delayed_work_sync(&faults->log_recovery);
}

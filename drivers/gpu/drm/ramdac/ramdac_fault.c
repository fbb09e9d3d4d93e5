// SPDX-License-Identifier: GPL-2.0-only
/*
 * Faults of the hardware: saying so once, and trying again until they clear
 *
 * A card that fails stays registered, as its owner may have no other screen.
 * Whatever it may have missed is forgotten, so that any commit sends it again.
 */

#include <linux/device.h>
#include <linux/jiffies.h>

#include "ramdac_drv.h"

#define FIRST_RETRY_MS		20
#define LAST_RETRY_MS		1000
/* A fault that returns within this time is still the same one. */
#define ALL_CLEAR_MS		2000
/* A busy machine also misses a frame or two. */
#define FRAMES_IN_A_ROW		60

static const struct {
	const char *begins;
	const char *ends;
	u8 sightings;
} ramdac_fault_kinds[RAMDAC_NUM_FAULTS] = {
	[RAMDAC_FAULT_BUS] = {
		"the bus fails: trying again until it works",
		"the bus works again", 1,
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
	[RAMDAC_FAULT_STRAY_IRQ] = {
		"interrupts arrive in mid-frame: ignoring those",
		"interrupts have ceased to arrive in mid-frame", FRAMES_IN_A_ROW,
	},
};

bool ramdac_fault_present(const struct ramdac_device *rdev, enum ramdac_fault kind)
{
	return READ_ONCE(rdev->faults.sightings[kind]) == ramdac_fault_kinds[kind].sightings;
}

/* It takes fewer sightings to keep a fault in the log than to put it there. */
static bool ramdac_fault_lingers(const struct ramdac_faults *faults, enum ramdac_fault kind)
{
	return faults->sightings[kind] > ramdac_fault_kinds[kind].sightings / 8;
}

/* Say whether one look at the card showed this fault. Runs in any context. */
void ramdac_fault_note(struct ramdac_device *rdev, enum ramdac_fault kind, bool seen)
{
	struct ramdac_faults *faults = &rdev->faults;

	guard(spinlock_irqsave)(&faults->lock);

	if (!seen) {
		if (faults->registered && test_bit(kind, &faults->logged) &&
		    ramdac_fault_lingers(faults, kind))
			mod_delayed_work(system_freezable_wq, &faults->all_clear,
					 msecs_to_jiffies(ALL_CLEAR_MS));
		WRITE_ONCE(faults->sightings[kind], 0);
		return;
	}

	/* Without a bus, everything else seems to fail too. */
	if (ramdac_fault_present(rdev, kind) || ramdac_fault_present(rdev, RAMDAC_FAULT_BUS))
		return;

	WRITE_ONCE(faults->sightings[kind], faults->sightings[kind] + 1);
	if (ramdac_fault_present(rdev, kind) && !__test_and_set_bit(kind, &faults->logged))
		dev_err(rdev->drm.dev, "%s\n", ramdac_fault_kinds[kind].begins);
}

static void ramdac_fault_all_clear(struct work_struct *work)
{
	struct ramdac_device *rdev = container_of(work, typeof(*rdev), faults.all_clear.work);
	unsigned int kind;

	guard(spinlock_irqsave)(&rdev->faults.lock);

	for (kind = 0; kind < RAMDAC_NUM_FAULTS; kind++)
		if (!ramdac_fault_lingers(&rdev->faults, kind) &&
		    __test_and_clear_bit(kind, &rdev->faults.logged))
			dev_info(rdev->drm.dev, "%s\n", ramdac_fault_kinds[kind].ends);
}

static void ramdac_fault_retry_later(struct ramdac_faults *faults)
{
	guard(spinlock_irqsave)(&faults->lock);

	if (faults->registered && queue_delayed_work(system_freezable_wq, &faults->retry,
						     msecs_to_jiffies(faults->retry_ms)))
		faults->retry_ms = min(2 * faults->retry_ms, LAST_RETRY_MS);
}

static void ramdac_fault_reset_backoff(struct ramdac_faults *faults)
{
	guard(spinlock_irqsave)(&faults->lock);

	faults->retry_ms = FIRST_RETRY_MS;
}

static void ramdac_fault_distrust_load(struct ramdac_device *rdev)
{
	rdev->faults.spoilt = true;
	ramdac_dac_forget(&rdev->dac);
}

/* An access outside a commit has failed. Runs in any context. */
void ramdac_fault_bus_error(struct ramdac_device *rdev)
{
	ramdac_fault_note(rdev, RAMDAC_FAULT_BUS, true);
	ramdac_fault_retry_later(&rdev->faults);
}

/* The commit in progress has not reached the card whole. */
void ramdac_fault_spoil(struct ramdac_device *rdev, enum ramdac_fault kind)
{
	ramdac_fault_note(rdev, kind, true);
	ramdac_fault_distrust_load(rdev);
	ramdac_blanking_forget(rdev);
}

/* The chip has come right, but perhaps only in the course of this load. Send another. */
void ramdac_fault_confirm(struct ramdac_device *rdev)
{
	ramdac_fault_distrust_load(rdev);
	ramdac_fault_reset_backoff(&rdev->faults);
}

/* The commit in progress has made its last access. */
void ramdac_fault_settle(struct ramdac_device *rdev)
{
	struct ramdac_faults *faults = &rdev->faults;

	if (faults->spoilt || rdev->scan_lost) {
		faults->spoilt = false;
		ramdac_fault_retry_later(faults);
		return;
	}

	ramdac_fault_note(rdev, RAMDAC_FAULT_BUS, false);
	ramdac_fault_reset_backoff(faults);
}

static bool ramdac_fault_resend(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_device *rdev = data;

	/* This has the helpers do a whole mode set. */
	state->base.connectors_changed = state->base.active && READ_ONCE(rdev->scan_lost);

	return true;
}

static void ramdac_fault_retry(struct work_struct *work)
{
	struct ramdac_device *rdev = container_of(work, typeof(*rdev), faults.retry.work);

	if (ramdac_crtc_change(rdev, ramdac_fault_resend, rdev))
		ramdac_fault_retry_later(&rdev->faults);
}

/* The card can take commits, and may have failed already. */
void ramdac_fault_start(struct ramdac_device *rdev)
{
	scoped_guard(spinlock_irqsave, &rdev->faults.lock)
		rdev->faults.registered = true;

	if (READ_ONCE(rdev->faults.logged))
		ramdac_fault_retry_later(&rdev->faults);
}

void ramdac_fault_stop(struct ramdac_device *rdev)
{
	scoped_guard(spinlock_irqsave, &rdev->faults.lock)
		rdev->faults.registered = false;

	cancel_delayed_work_sync(&rdev->faults.retry);
	cancel_delayed_work_sync(&rdev->faults.all_clear);
}

void ramdac_fault_init(struct ramdac_device *rdev)
{
	struct ramdac_faults *faults = &rdev->faults;

	spin_lock_init(&faults->lock);
	faults->retry_ms = FIRST_RETRY_MS;
	INIT_DELAYED_WORK(&faults->retry, ramdac_fault_retry);
	INIT_DELAYED_WORK(&faults->all_clear, ramdac_fault_all_clear);
}

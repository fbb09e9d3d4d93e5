// SPDX-License-Identifier: GPL-2.0-only
/*
 * Repeating a commit that did not reach the card
 *
 * A card that fails stays registered, since its owner may have no other screen. A worker
 * commits the current state again, at growing intervals, until that succeeds.
 */

#include <linux/jiffies.h>

#include "ramdac_state.h"

#define FIRST_DELAY_MS	20
#define MAX_DELAY_MS	1000

/* Runs in any context. */
void ramdac_retry_schedule(struct ramdac_device *rdev)
{
	struct ramdac_retry *retry = &rdev->retry;

	guard(spinlock_irqsave)(&retry->lock);

	if (!retry->enabled)
		retry->postponed = true;
	else if (queue_delayed_work(system_freezable_wq, &retry->work,
				    msecs_to_jiffies(retry->delay_ms)))
		retry->delay_ms = min(2 * retry->delay_ms, MAX_DELAY_MS);
}

/* Act on the result of an update. -EAGAIN asks for a retry without the accumulated delay. */
void ramdac_retry_on_error(struct ramdac_device *rdev, int err)
{
	if (!err || err == -EAGAIN) {
		guard(spinlock_irqsave)(&rdev->retry.lock);

		rdev->retry.delay_ms = FIRST_DELAY_MS;
	}

	if (err)
		ramdac_retry_schedule(rdev);
}

static int ramdac_retry_edit(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_device *rdev = data;

	state->resend = true;
	/* This makes the helpers do a full mode set. */
	state->base.connectors_changed = state->base.active &&
		(READ_ONCE(rdev->missed_mode_set) || ramdac_hw_mode_lost(rdev->hw));

	return 1;
}

/* Send whatever the caches have forgotten. No modeset lock may be held. */
void ramdac_retry_now(struct ramdac_device *rdev)
{
	if (ramdac_state_change(rdev, ramdac_retry_edit, rdev))
		ramdac_retry_schedule(rdev);
}

static void ramdac_retry_work(struct work_struct *work)
{
	ramdac_retry_now(container_of(work, struct ramdac_device, retry.work.work));
}

void ramdac_retry_enable(struct ramdac_device *rdev)
{
	struct ramdac_retry *retry = &rdev->retry;

	guard(spinlock_irqsave)(&retry->lock);

	retry->enabled = true;
	if (retry->postponed)
		queue_delayed_work(system_freezable_wq, &retry->work,
				   msecs_to_jiffies(retry->delay_ms));
}

void ramdac_retry_disable(struct ramdac_device *rdev)
{
	scoped_guard(spinlock_irqsave, &rdev->retry.lock)
		rdev->retry.enabled = false;

	cancel_delayed_work_sync(&rdev->retry.work);
}

void ramdac_retry_init(struct ramdac_device *rdev)
{
	spin_lock_init(&rdev->retry.lock);
	rdev->retry.delay_ms = FIRST_DELAY_MS;
	INIT_DELAYED_WORK(&rdev->retry.work, ramdac_retry_work);
}

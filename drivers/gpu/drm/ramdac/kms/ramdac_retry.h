/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_RETRY_H
#define RAMDAC_RETRY_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

struct ramdac_device;

/**
 * struct ramdac_retry - the work that repeats a commit after a fault
 * @lock: protects the members after @work
 * @work: commits the current state again
 * @enabled: the card takes commits, so @work may be queued
 * @postponed: a retry was requested while @enabled was false
 * @delay_ms: the wait before the next retry
 */
struct ramdac_retry {
	spinlock_t lock; /* see above */
	struct delayed_work work;
	bool enabled;
	bool postponed;
	unsigned int delay_ms;
};

void ramdac_retry_init(struct ramdac_device *rdev);
void ramdac_retry_enable(struct ramdac_device *rdev);
void ramdac_retry_disable(struct ramdac_device *rdev);
void ramdac_retry_now(struct ramdac_device *rdev);
void ramdac_retry_schedule(struct ramdac_device *rdev);
void ramdac_retry_on_error(struct ramdac_device *rdev, int err);

#endif /* RAMDAC_RETRY_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_FAULT_H
#define RAMDAC_FAULT_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

struct device;

enum ramdac_fault {
	RAMDAC_FAULT_BUS,
	RAMDAC_FAULT_BUS_TAKEN,
	RAMDAC_FAULT_CHIP,
	RAMDAC_FAULT_RETRACE_LOW,
	RAMDAC_FAULT_RETRACE_HIGH,
	RAMDAC_FAULT_LOST_IRQ,
	RAMDAC_FAULT_SPURIOUS_IRQ,
	RAMDAC_NUM_FAULTS
};

/**
 * struct ramdac_faults - what is wrong with a card
 * @dev: the device to log for
 * @lock: protects @count, @logged and @bad_lines
 * @count: for each fault, how many tests in a row have found it
 * @logged: the set of faults whose start has been logged, but not their end
 * @bad_lines: more about %RAMDAC_FAULT_CHIP, or ""
 * @log_recovery: logs the end of the faults that are gone
 */
struct ramdac_faults {
	struct device *dev;
	spinlock_t lock; /* see above */
	u8 count[RAMDAC_NUM_FAULTS];
	unsigned long logged;
	char bad_lines[128];
	struct delayed_work log_recovery;
};

void ramdac_faults_init(struct ramdac_faults *faults, struct device *dev);
void ramdac_faults_stop(struct ramdac_faults *faults);
bool ramdac_fault_present(const struct ramdac_faults *faults, enum ramdac_fault kind);
void ramdac_fault_update(struct ramdac_faults *faults, enum ramdac_fault kind, bool found);
void ramdac_faults_name_lines(struct ramdac_faults *faults, const char *text);
unsigned int ramdac_faults_list(struct ramdac_faults *faults, char *text, size_t size);

#endif /* RAMDAC_FAULT_H */

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bridge's monitor sense and its EDID window
 *
 * CHANGED is polled even on a card with an interrupt. If its edge were lost, the line would
 * stay asserted, and the new monitor could go on getting a mode that harms it.
 */

#include <linux/timer.h>

#include "ramdac_mmio.h"

#define POLL_JIFFIES	HZ
/* What the window holds without an EDID. An EDID begins with 0. */
#define NO_EDID		0xff

int ramdac_mmio_sense(void *ctx)
{
	struct ramdac_mmio *mmio = ctx;

	return regmap_test_bits(mmio->bus.regmap, REG_STATUS, STATUS_SENSE);
}

int ramdac_mmio_read_edid(void *ctx, unsigned int offset, u8 *data, size_t len)
{
	struct ramdac_mmio *mmio = ctx;
	unsigned int at, value;
	int ret;

	if (offset + len > EDID_WINDOW_BYTES)
		return -ENODATA;

	for (at = offset; at < offset + len; at++) {
		ret = regmap_read(mmio->bus.regmap, REG_EDID + at, &value);
		if (ret)
			return ret;
		if (!at && (u8)value == NO_EDID)
			return -ENODATA;
		*data++ = value;
	}

	return 0;
}

static int ramdac_mmio_write_monitor(struct ramdac_mmio *mmio, bool clear)
{
	lockdep_assert_held(&mmio->irq_lock);

	return regmap_write(mmio->bus.regmap, REG_MONITOR,
			    (mmio->watching && mmio->has_irq ? MONITOR_IRQ_ENABLE : 0) |
			    (clear ? MONITOR_CLEAR : 0));
}

/* Report the change that @status shows, and return whether there is one. Runs in any context. */
bool ramdac_mmio_sense_handle(struct ramdac_mmio *mmio, u8 status)
{
	if (!mmio->has_sense || !(status & STATUS_CHANGED))
		return false;

	guard(spinlock_irqsave)(&mmio->irq_lock);

	if (!mmio->watching)
		return false;

	/* If this write fails, CHANGED stays set for the next poll. */
	ramdac_mmio_write_monitor(mmio, true);
	ramdac_handle_hotplug(mmio->rdev);
	return true;
}

static void ramdac_mmio_schedule_poll(struct ramdac_mmio *mmio)
{
	queue_delayed_work(system_freezable_wq, &mmio->sense_work,
			   round_jiffies_relative(POLL_JIFFIES));
}

static void ramdac_mmio_sense_work(struct work_struct *work)
{
	struct ramdac_mmio *mmio = container_of(work, struct ramdac_mmio, sense_work.work);

	ramdac_mmio_sense_handle(mmio, ramdac_mmio_status(mmio));
	ramdac_mmio_schedule_poll(mmio);
}

static void ramdac_mmio_set_watching(struct ramdac_mmio *mmio, bool watching)
{
	guard(spinlock_irqsave)(&mmio->irq_lock);

	mmio->watching = watching;
	ramdac_mmio_write_monitor(mmio, false);
}

/* Report changes from now on, including any since ramdac_mmio_sense_reset(). */
void ramdac_mmio_sense_start(struct ramdac_mmio *mmio)
{
	if (!mmio->has_sense)
		return;

	ramdac_mmio_set_watching(mmio, true);
	ramdac_mmio_schedule_poll(mmio);
}

void ramdac_mmio_sense_stop(struct ramdac_mmio *mmio)
{
	if (!mmio->has_sense)
		return;

	cancel_delayed_work_sync(&mmio->sense_work);
	ramdac_mmio_set_watching(mmio, false);
}

/* Disable the interrupt and forget earlier changes, before the connector is first probed. */
int ramdac_mmio_sense_reset(struct ramdac_mmio *mmio)
{
	guard(spinlock_irqsave)(&mmio->irq_lock);

	return mmio->has_sense ? ramdac_mmio_write_monitor(mmio, true) : 0;
}

void ramdac_mmio_sense_init(struct ramdac_mmio *mmio)
{
	INIT_DELAYED_WORK(&mmio->sense_work, ramdac_mmio_sense_work);
}

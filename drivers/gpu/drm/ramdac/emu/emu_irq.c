// SPDX-License-Identifier: GPL-2.0-only
/*
 * The interrupt line, which the retrace and monitor sense share
 *
 * It is edge-triggered, which is the harder case for the driver: no new interrupt arrives while
 * either source still asserts the line.
 */

#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/irq.h>

#include "emu.h"

bool emu_irq_is_asserted(const struct emu_card *card)
{
	lockdep_assert_held(&card->lock);

	return card->retrace.pending || (card->sense.changed && card->sense.irq_enabled);
}

/* Run the handler, which takes the card's lock. */
void emu_irq_deliver(struct emu_card *card)
{
	guard(spinlock_irqsave)(&card->irq_lock);

	generic_handle_irq_safe(card->irq);
}

int emu_irq_init(struct emu_card *card)
{
	spin_lock_init(&card->irq_lock);
	if (!emu_has(&card->config, EMU_IRQ))
		return 0;

	/*
	 * The interrupt has no owner module. Otherwise the bridge's driver would pin this
	 * module by requesting it, and a bridge from the parameters is removed only
	 * when this module is unloaded.
	 */
	card->irq = __devm_irq_alloc_descs(card->dev, -1, 1, 1, NUMA_NO_NODE, NULL, NULL);
	if (card->irq < 0)
		return card->irq;

	irq_set_chip_and_handler(card->irq, &dummy_irq_chip, handle_simple_irq);
	irq_modify_status(card->irq, IRQ_NOREQUEST | IRQ_NOAUTOEN, IRQ_NOPROBE);

	return 0;
}

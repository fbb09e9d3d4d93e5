// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharing VGA's addresses with other cards, through the kernel's VGA arbiter
 *
 * A program can lock another card for as long as it likes, and vga_get() has no timeout.
 * A commit must not wait that long, because it holds the modeset locks and even closing a
 * file needs those. So a worker calls vga_get(), and the commit waits for the worker.
 */

#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/pci.h>
#include <linux/vgaarb.h>

#include "ramdac_vga_common.h"

/* Every commit waits this long, even after a signal or an earlier timeout. */
#define SHORT_WAIT_MS	50
#define LONG_WAIT_MS	2000

/* This fails if the card has been removed, or a bridge on the way to it cannot be set. */
int ramdac_vga_claim(void *ctx)
{
	struct ramdac_vga *vga = ctx;

	return vga->pci ? vga_get_uninterruptible(vga->pci, VGA_RSRC_LEGACY_MASK) : 0;
}

/* The same, but an error is logged. */
int ramdac_vga_claim_to_probe(struct ramdac_vga *vga)
{
	int ret = ramdac_vga_claim(vga);

	return ret ? dev_err_probe(vga->dev, ret, "the VGA arbiter refuses the card\n") : 0;
}
EXPORT_SYMBOL_GPL(ramdac_vga_claim_to_probe);

void ramdac_vga_release(void *ctx)
{
	struct ramdac_vga *vga = ctx;

	if (vga->pci)
		vga_put(vga->pci, VGA_RSRC_LEGACY_MASK);
}
EXPORT_SYMBOL_GPL(ramdac_vga_release);

static void ramdac_vga_claim_work(struct work_struct *work)
{
	struct ramdac_vga *vga = container_of(work, struct ramdac_vga, claim_work);

	if (!atomic_read(&vga->claim_wanted))
		return;

	/* A worker gets no signals. Waiting interruptibly keeps it from counting as hung. */
	vga->claim_error = vga_get_interruptible(vga->pci, VGA_RSRC_LEGACY_MASK);
	if (atomic_xchg(&vga->claim_wanted, 0))
		complete(&vga->claim_granted);
	else if (!vga->claim_error)
		ramdac_vga_release(vga);
}

int ramdac_vga_try_claim(void *ctx)
{
	struct ramdac_vga *vga = ctx;
	long left;

	atomic_set(&vga->claim_wanted, 1);
	queue_work(system_dfl_wq, &vga->claim_work);

	left = wait_for_completion_timeout(&vga->claim_granted, msecs_to_jiffies(SHORT_WAIT_MS));
	if (!left && !vga->claim_timed_out)
		left = wait_for_completion_killable_timeout(&vga->claim_granted,
							    msecs_to_jiffies(LONG_WAIT_MS));
	if (left <= 0) {
		if (atomic_xchg(&vga->claim_wanted, 0)) {
			/* After a kill too, so that the commits of the file's close are quick. */
			vga->claim_timed_out = true;
			return left ? -EINTR : -EBUSY;
		}

		/* The worker got its answer at the last moment. */
		wait_for_completion(&vga->claim_granted);
	}

	vga->claim_timed_out = false;
	return vga->claim_error;
}

static void ramdac_vga_arbiter_fini(void *data)
{
	struct ramdac_vga *vga = data;

	cancel_work_sync(&vga->claim_work);
}

int ramdac_vga_arbiter_init(struct ramdac_vga *vga)
{
	struct device *dev = vga->dev;
	struct pci_dev *other = NULL;

	if (!dev->parent || !dev_is_pci(dev->parent))
		return 0;

	vga->pci = to_pci_dev(dev->parent);
	for_each_pci_dev(other)
		vga->has_other_vga |= other != vga->pci && pci_is_vga(other);

	INIT_WORK(&vga->claim_work, ramdac_vga_claim_work);
	init_completion(&vga->claim_granted);

	return devm_add_action_or_reset(dev, ramdac_vga_arbiter_fini, vga);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * How late an interrupt can be on a machine with one CPU, and where that CPU spends its time
 *
 * A timer interrupts at random moments. It is late by the rest of any stretch in which
 * interrupts are off, so over thousands of samples its worst delay approaches the longest
 * stretch, plus the time that the kernel takes to reach a handler. Samples that waited for
 * the kernel's own tick are left out.
 *
 * Opening irq-sampler in debugfs starts the timer, and reading stops it. The first line has
 * the worst delay in microseconds and the function that ended it. The others are a profile.
 */

#include <linux/debugfs.h>
#include <linux/hash.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/seq_file.h>

#include <asm/irq_regs.h>

#define MIN_GAP_NS	(300 * NSEC_PER_USEC)
#define GAP_SPREAD_NS	BIT(19)
/* The interrupt for a tick is over after this long. */
#define TICK_BUSY_NS	(200 * NSEC_PER_USEC)
#define PLACE_BITS	13
#define PLACE_BYTES	16
#define USER_PLACE	1

struct place {
	unsigned long address;
	unsigned int samples;
};

static struct {
	struct hrtimer timer;
	s64 worst_ns;
	unsigned long worst_address;
	struct place places[BIT(PLACE_BITS)];
} sampler;
static struct dentry *sampler_file;

static void sampler_count(unsigned long address)
{
	unsigned int i, first = hash_long(address, PLACE_BITS);

	for (i = 0; i < ARRAY_SIZE(sampler.places); i++) {
		struct place *place = &sampler.places[(first + i) % ARRAY_SIZE(sampler.places)];

		if (!place->address || place->address == address) {
			place->address = address;
			place->samples++;
			return;
		}
	}
}

/* Ticks come at multiples of their period. */
static bool sampler_met_tick(ktime_t due, s64 late_ns)
{
	u32 since_tick_ns;

	div_u64_rem(due, TICK_NSEC, &since_tick_ns);

	return since_tick_ns < TICK_BUSY_NS ||
	       (since_tick_ns + late_ns > TICK_NSEC && TICK_NSEC - since_tick_ns < TICK_BUSY_NS);
}

static enum hrtimer_restart sampler_fire(struct hrtimer *timer)
{
	ktime_t now = ktime_get(), due = hrtimer_get_expires(timer);
	struct pt_regs *regs = get_irq_regs();
	unsigned long address = instruction_pointer(regs);

	if (now - due > sampler.worst_ns && !sampler_met_tick(due, now - due)) {
		sampler.worst_ns = now - due;
		sampler.worst_address = address;
	}

	sampler_count(user_mode(regs) ? USER_PLACE : round_down(address, PLACE_BYTES));
	hrtimer_set_expires(timer, now + MIN_GAP_NS + get_random_u32() % GAP_SPREAD_NS);

	return HRTIMER_RESTART;
}

static int sampler_show(struct seq_file *file, void *unused)
{
	const struct place *place;

	hrtimer_cancel(&sampler.timer);
	seq_printf(file, "%lld\t%ps\n", div_s64(sampler.worst_ns, NSEC_PER_USEC),
		   (void *)sampler.worst_address);

	for (place = sampler.places; place < sampler.places + ARRAY_SIZE(sampler.places); place++) {
		if (place->address == USER_PLACE)
			seq_printf(file, "%u\tuser space\n", place->samples);
		else if (place->address)
			seq_printf(file, "%u\t%ps\n", place->samples, (void *)place->address);
	}

	return 0;
}

static int sampler_open(struct inode *inode, struct file *file)
{
	hrtimer_cancel(&sampler.timer);
	memset(sampler.places, 0, sizeof(sampler.places));
	sampler.worst_ns = 0;
	hrtimer_start(&sampler.timer, MIN_GAP_NS, HRTIMER_MODE_REL_HARD);

	return single_open_size(file, sampler_show, NULL, 64 * ARRAY_SIZE(sampler.places));
}

static const struct file_operations sampler_fops = {
	.owner = THIS_MODULE,
	.open = sampler_open,
	.read = seq_read,
	.release = single_release,
};

static int __init sampler_init(void)
{
	hrtimer_init(&sampler.timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	sampler.timer.function = sampler_fire;
	sampler_file = debugfs_create_file("irq-sampler", 0400, NULL, NULL, &sampler_fops);

	return 0;
}
module_init(sampler_init);

static void __exit sampler_exit(void)
{
	debugfs_remove(sampler_file);
	hrtimer_cancel(&sampler.timer);
}
module_exit(sampler_exit);

MODULE_DESCRIPTION("Interrupt latency and a profile, for the slow PC's benchmark");
MODULE_LICENSE("GPL");

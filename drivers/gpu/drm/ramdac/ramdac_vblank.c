// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks: from the board's interrupt, from a timer locked to its status bit, or
 * from a free-running timer. Each of them stands in when the one before fails.
 */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "ramdac_drv.h"

#define POLLS_PER_BLANKING	8
#define MIN_POLL_NS		(50 * NSEC_PER_USEC)
/* A board may be able to recognise only the first few lines of blanking. */
#define MAX_POLL_NS		(150 * NSEC_PER_USEC)
/* The share of a late sighting that is put down to drift, not to latency */
#define DRIFT_DIVISOR		16
/* Vblanks stop after so long. A blinking cursor would otherwise lock on anew at each blink. */
#define IDLE_MS			250
/* Frames in which the timer may find blanking at its first look, before it doubts the bit */
#define MAX_BLIND_FRAMES	8

static ktime_t ramdac_vblank_last(const struct ramdac_vblank *vblank, ktime_t now)
{
	u32 phase_ns;

	div_u64_rem(max_t(s64, now - vblank->epoch, 0), vblank->period_ns, &phase_ns);

	return now - phase_ns;
}

/* From a retrace to a moment well inside the picture */
static u32 ramdac_vblank_picture_ns(const struct ramdac_vblank *vblank)
{
	return vblank->period_ns / 4 * 3;
}

/* Forget when retraces come. */
static void ramdac_vblank_lose_phase(struct ramdac_vblank *vblank, ktime_t now)
{
	vblank->locked = false;
	vblank->seen_picture = false;
	vblank->blind_frames = 0;
	vblank->deadline = now + 2 * vblank->period_ns;
}

/* A retrace can be seen late, but never early. */
static void ramdac_vblank_sighted(struct ramdac_vblank *vblank, ktime_t now)
{
	ktime_t expected = ramdac_vblank_last(vblank, now + vblank->period_ns / 8);

	if (expected <= vblank->epoch)
		expected = vblank->epoch + vblank->period_ns;

	if (!vblank->locked || now <= expected)
		vblank->epoch = now;
	else
		vblank->epoch = expected + (u32)(now - expected) / DRIFT_DIVISOR;
	vblank->locked = true;
}

static void ramdac_vblank_report(struct ramdac_device *rdev)
{
	drm_crtc_handle_vblank(&rdev->crtc);
	ramdac_crc_report(rdev);
}

/*
 * An interrupt that comes when it is due is believed. Any other needs the status bit,
 * and so do all while there are strays, or a late stray could take over the beat.
 */
static bool ramdac_vblank_irq_is_true(struct ramdac_device *rdev, ktime_t now)
{
	const struct ramdac_vblank *vblank = &rdev->vblank;
	s64 since_ns = now - vblank->epoch;

	if (vblank->locked && since_ns < vblank->period_ns / 2)
		return false;

	if (vblank->locked && !vblank->wary && since_ns > vblank->period_ns - vblank->period_ns / 8)
		return true;

	return rdev->board.ops->in_blanking(rdev->board.ctx);
}

/* Returns whether the interrupt makes a vblank. */
static bool ramdac_vblank_take_irq(struct ramdac_device *rdev, ktime_t now)
{
	struct ramdac_vblank *vblank = &rdev->vblank;

	ramdac_fault_note(rdev, RAMDAC_FAULT_LOST_IRQ, false);
	/* The timer has the phase, and may have reported this very retrace. */
	if (!vblank->by_irq) {
		vblank->by_irq = true;
		vblank->deadline = now + 2 * vblank->period_ns;
		return ramdac_vblank_irq_is_true(rdev, now);
	}

	if (!ramdac_vblank_irq_is_true(rdev, now)) {
		vblank->strayed = true;
		vblank->wary = true;
		return false;
	}

	ramdac_fault_note(rdev, RAMDAC_FAULT_STRAY_IRQ, vblank->strayed);
	vblank->wary = vblank->strayed;
	vblank->strayed = false;
	vblank->deadline = now + 2 * vblank->period_ns;
	return true;
}

/**
 * ramdac_handle_retrace() - report that vertical blanking has begun
 * @rdev: the card
 *
 * Context: The board's interrupt handler.
 */
void ramdac_handle_retrace(struct ramdac_device *rdev)
{
	scoped_guard(spinlock_irqsave, &rdev->vblank.lock) {
		ktime_t now = ktime_get();

		if (!rdev->vblank.enabled || !ramdac_vblank_take_irq(rdev, now))
			return;
		ramdac_vblank_sighted(&rdev->vblank, now);
	}

	ramdac_vblank_report(rdev);
}
EXPORT_SYMBOL_GPL(ramdac_handle_retrace);

/*
 * Blanking at the very first look may be nearly over: the timer is late, or the
 * board's clock is fast. So aim to see the picture once or twice before it.
 */
static void ramdac_vblank_adjust_lead(struct ramdac_vblank *vblank)
{
	if (vblank->looks == 1 && vblank->lead_ns < vblank->period_ns / 16)
		vblank->lead_ns += vblank->poll_ns / 2;
	else if (vblank->looks > 2 && vblank->lead_ns > vblank->poll_ns)
		vblank->lead_ns -= vblank->poll_ns / 8;
	vblank->looks = 0;
}

/*
 * Sleep until just before the retrace is due, and poll from there. To lock on
 * takes a rising edge. A bit that stays put still gives vblanks, at the deadline.
 */
static bool ramdac_vblank_poll(struct ramdac_device *rdev, ktime_t now, ktime_t *next)
{
	bool blanking = rdev->board.ops->in_blanking(rdev->board.ctx);
	struct ramdac_vblank *vblank = &rdev->vblank;

	vblank->looks++;
	if (blanking && vblank->seen_picture) {
		ramdac_vblank_sighted(vblank, now);
		ramdac_vblank_adjust_lead(vblank);
		*next = vblank->epoch + vblank->period_ns - vblank->lead_ns;
		vblank->deadline = now + 2 * vblank->period_ns;
		if (++vblank->blind_frames > MAX_BLIND_FRAMES) {
			vblank->seen_picture = false;
			*next = vblank->epoch + ramdac_vblank_picture_ns(vblank);
		}
		return true;
	}

	if (!blanking) {
		vblank->seen_picture = true;
		vblank->blind_frames = 0;
		ramdac_fault_note(rdev, RAMDAC_FAULT_RETRACE_HIGH, false);
	}

	/* Not from @now: a look can outlast the interval, and the CPU would get no rest. */
	*next = ktime_get() + vblank->poll_ns;
	if (now < vblank->deadline)
		return false;

	if (!vblank->seen_picture && !vblank->mostly_blank)
		ramdac_fault_note(rdev, RAMDAC_FAULT_RETRACE_HIGH, true);
	vblank->deadline = now + vblank->period_ns;
	return true;
}

/* While the interrupt works, look once a frame, late in the picture. Returns when to look next. */
static ktime_t ramdac_vblank_keep_watch(struct ramdac_device *rdev, ktime_t now)
{
	struct ramdac_vblank *vblank = &rdev->vblank;
	ktime_t due = ramdac_vblank_last(vblank, now) + ramdac_vblank_picture_ns(vblank);

	if (now >= vblank->deadline) {
		vblank->by_irq = false;
		ramdac_vblank_lose_phase(vblank, now);
		return now;
	}

	if (now < due)
		return due;

	if (vblank->locked && !vblank->mostly_blank)
		ramdac_fault_note(rdev, RAMDAC_FAULT_RETRACE_HIGH,
				  rdev->board.ops->in_blanking(rdev->board.ctx));

	return due + vblank->period_ns;
}

/* An edge that was lost leaves the interrupt pending, and no other would follow. */
static void ramdac_vblank_ask_for_irq(struct ramdac_device *rdev)
{
	if (rdev->board.ops->set_irq(rdev->board.ctx, true))
		ramdac_fault_bus_error(rdev);
}

/* Timers that wait for the next tick, as on a 486, cannot find a retrace. */
bool ramdac_vblank_needs_watching(const struct ramdac_device *rdev)
{
	return rdev->board.has_status && !READ_ONCE(rdev->vblank.by_irq) &&
	       hrtimer_resolution > MIN_POLL_NS;
}

/* Do the timer's job: sleep until the last tick before the retrace, and spin from there. */
void ramdac_vblank_watch(struct ramdac_device *rdev)
{
	struct ramdac_vblank *vblank = &rdev->vblank;
	bool retrace = false;
	ktime_t wake;

	scoped_guard(spinlock_irqsave, &vblank->lock)
		wake = ramdac_vblank_last(vblank, ktime_get()) + vblank->period_ns -
		       vblank->poll_ns - hrtimer_resolution;

	if (wake > ktime_get()) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}

	scoped_guard(spinlock_irqsave, &vblank->lock)
		ramdac_vblank_lose_phase(vblank, ktime_get());

	while (!retrace) {
		cond_resched();
		scoped_guard(spinlock_irqsave, &vblank->lock)
			retrace = ramdac_vblank_poll(rdev, ktime_get(), &wake);
	}

	ramdac_vblank_report(rdev);
}

static bool ramdac_vblank_timer_polls(const struct ramdac_device *rdev)
{
	return rdev->board.has_status && !ramdac_vblank_needs_watching(rdev) &&
	       (rdev->vblank.claimed || !rdev->board.shares_bus);
}

void ramdac_vblank_set_claimed(struct ramdac_device *rdev, bool claimed)
{
	guard(spinlock_irqsave)(&rdev->vblank.lock);

	rdev->vblank.claimed = claimed;
	/* The timer has been running free. */
	if (claimed && rdev->board.shares_bus)
		ramdac_vblank_lose_phase(&rdev->vblank, ktime_get());
}

static enum hrtimer_restart ramdac_vblank_timer(struct hrtimer *timer)
{
	struct ramdac_device *rdev = container_of(timer, struct ramdac_device, vblank.timer);
	struct ramdac_vblank *vblank = &rdev->vblank;
	bool retrace = true;

	scoped_guard(spinlock_irqsave, &vblank->lock) {
		ktime_t next, now = ktime_get();

		if (!vblank->enabled)
			return HRTIMER_NORESTART;

		if (vblank->by_irq) {
			retrace = false;
			next = ramdac_vblank_keep_watch(rdev, now);
		} else if (ramdac_vblank_timer_polls(rdev)) {
			retrace = ramdac_vblank_poll(rdev, now, &next);
		} else {
			next = ramdac_vblank_last(vblank, now) + vblank->period_ns;
		}

		if (retrace && rdev->board.has_irq) {
			ramdac_vblank_ask_for_irq(rdev);
			ramdac_fault_note(rdev, RAMDAC_FAULT_LOST_IRQ, true);
		}

		/* Not HRTIMER_RESTART: that would race with ramdac_vblank_enable(). */
		hrtimer_start(timer, next, HRTIMER_MODE_ABS_SOFT);
	}

	if (retrace)
		ramdac_vblank_report(rdev);

	return HRTIMER_NORESTART;
}

int ramdac_vblank_enable(struct drm_crtc *crtc)
{
	struct ramdac_device *rdev = to_ramdac(crtc->dev);
	struct ramdac_vblank *vblank = &rdev->vblank;
	ktime_t next, now = ktime_get();

	guard(spinlock_irqsave)(&vblank->lock);

	ramdac_vblank_lose_phase(vblank, now);
	if (rdev->board.has_irq)
		ramdac_vblank_ask_for_irq(rdev);

	if (!vblank->by_irq && ramdac_vblank_timer_polls(rdev))
		next = now;
	else
		next = ramdac_vblank_last(vblank, now) + vblank->period_ns;
	hrtimer_start(&vblank->timer, next, HRTIMER_MODE_ABS_SOFT);

	vblank->enabled = true;
	return 0;
}

void ramdac_vblank_disable(struct drm_crtc *crtc)
{
	struct ramdac_device *rdev = to_ramdac(crtc->dev);

	guard(spinlock_irqsave)(&rdev->vblank.lock);

	rdev->vblank.enabled = false;
	if (rdev->board.has_irq)
		rdev->board.ops->set_irq(rdev->board.ctx, false);
	/* The caller holds a lock that a running timer may be waiting for. */
	hrtimer_try_to_cancel(&rdev->vblank.timer);
}

/* With these, DRM also counts the frames that passed while vblanks were disabled. */
bool ramdac_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	struct ramdac_vblank *vblank = &to_ramdac(crtc->dev)->vblank;

	guard(spinlock_irqsave)(&vblank->lock);

	if (!vblank->period_ns)
		return false;

	*time = ramdac_vblank_last(vblank, ktime_get());
	return true;
}

/* The board has just begun to scan @mode. */
void ramdac_vblank_on(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = IDLE_MS };
	struct ramdac_vblank *vblank = &rdev->vblank;
	u32 lines = mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 * mode->vtotal : mode->vtotal;
	u32 period_ns = div_u64((u64)mode->htotal * lines * NSEC_PER_SEC, rdev->dac.port.clock_hz);
	u32 blanking_ns = period_ns / mode->vtotal * (mode->vtotal - mode->vdisplay);

	scoped_guard(spinlock_irqsave, &vblank->lock) {
		vblank->period_ns = period_ns;
		vblank->poll_ns = clamp_t(u32, blanking_ns / POLLS_PER_BLANKING, MIN_POLL_NS,
					  MAX_POLL_NS);
		vblank->lead_ns = vblank->poll_ns;
		vblank->mostly_blank = blanking_ns > period_ns / 2;
		vblank->epoch = ktime_get();
	}

	drm_crtc_vblank_on_config(&rdev->crtc, &config);
}

void ramdac_vblank_off(struct ramdac_device *rdev)
{
	ramdac_crc_stop(rdev);
	drm_crtc_vblank_off(&rdev->crtc);
	hrtimer_cancel(&rdev->vblank.timer);
}

void ramdac_vblank_init(struct ramdac_device *rdev)
{
	spin_lock_init(&rdev->vblank.lock);
	rdev->vblank.by_irq = rdev->board.has_irq;
	/* Soft, so that polls of a slow bus do not hold up the CPU's timer interrupt */
	hrtimer_setup(&rdev->vblank.timer, ramdac_vblank_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
}

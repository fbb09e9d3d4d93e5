// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing the control pins, the start address and the table in vertical blanking
 *
 * No write relies on being prompt. Each follows its own look at the board's
 * status bit, so a late or slow load stops when blanking ends, and carries on in
 * the next frame.
 */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/jiffies.h>
#include <linux/regmap.h>
#include <linux/sched.h>

#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "ramdac_drv.h"

/* Two frames of the slowest mode */
#define FRAME_TIMEOUT_MS	100
/* Frames without progress, after which a disturbed picture is better than none */
#define MAX_MISSES		20
#define POLL_US			50
/* Looks in a second of the caller's own time, however long a busy machine makes that */
#define MAX_LOOKS		(USEC_PER_SEC / POLL_US)

static bool ramdac_start_pending(const struct ramdac_device *rdev)
{
	return rdev->board.has_start &&
	       rdev->blanking.start != rdev->vram[RAMDAC_MEMORY_PICTURE].start;
}

static bool ramdac_wrap_pending(const struct ramdac_device *rdev)
{
	return rdev->board.ops->set_wrap &&
	       rdev->blanking.wrap != ramdac_vram_wrap(&rdev->vram[RAMDAC_MEMORY_PICTURE]);
}

static bool ramdac_blanking_pending(const struct ramdac_device *rdev)
{
	return rdev->dac.pins_dirty || ramdac_start_pending(rdev) || ramdac_wrap_pending(rdev) ||
	       ramdac_dac_table_pending(&rdev->dac);
}

static int ramdac_write_start(struct ramdac_device *rdev)
{
	rdev->blanking.start = rdev->vram[RAMDAC_MEMORY_PICTURE].start;

	return rdev->board.ops->set_start(rdev->board.ctx, rdev->blanking.start);
}

/* The pins come first, since they can power the table. */
static int ramdac_blanking_write_next(struct ramdac_dac *dac, void *data)
{
	struct ramdac_device *rdev = data;
	const struct ramdac_board *board = &rdev->board;

	if (dac->pins_dirty) {
		dac->pins_dirty = false;
		return board->latched_signals ? board->ops->set_pins(board->ctx, dac->pins) : 0;
	}

	if (ramdac_wrap_pending(rdev)) {
		rdev->blanking.wrap = ramdac_vram_wrap(&rdev->vram[RAMDAC_MEMORY_PICTURE]);
		return board->ops->set_wrap(board->ctx, rdev->blanking.wrap);
	}

	return ramdac_start_pending(rdev) ? ramdac_write_start(rdev) : ramdac_dac_write_next(dac);
}

/* Returns -EAGAIN outside blanking, or else what @fn returns. */
static int ramdac_blanking_try(struct ramdac_device *rdev, bool force,
			       int (*fn)(struct ramdac_dac *dac, void *data), void *data)
{
	const struct ramdac_board *board = &rdev->board;

	guard(spinlock_irqsave)(&rdev->blanking.lock);

	if (!force && board->has_status) {
		if (!board->ops->in_blanking(board->ctx))
			return -EAGAIN;
		if (ramdac_fault_present(rdev, RAMDAC_FAULT_RETRACE_LOW))
			ramdac_fault_note(rdev, RAMDAC_FAULT_RETRACE_LOW, false);
	}

	return fn(&rdev->dac, data);
}

/*
 * Call @fn in vertical blanking, without the help of vblanks. Returns -ETIMEDOUT
 * if there is none, or else what @fn returns.
 */
int ramdac_blanking_call(struct ramdac_device *rdev, int (*fn)(struct ramdac_dac *dac, void *data),
			 void *data)
{
	unsigned long restless = jiffies + msecs_to_jiffies(FRAME_TIMEOUT_MS);
	unsigned int looks = 0;
	int ret;

	while ((ret = ramdac_blanking_try(rdev, false, fn, data)) == -EAGAIN) {
		if (time_before(jiffies, restless)) {
			usleep_range(POLL_US, 2 * POLL_US);
			continue;
		}

		if (ramdac_fault_present(rdev, RAMDAC_FAULT_RETRACE_LOW) || ++looks > MAX_LOOKS)
			return -ETIMEDOUT;

		/* With a coarse clock or a busy CPU, sleeps can step over every retrace. */
		cond_resched();
		udelay(POLL_US);
	}

	return ret;
}

/* The board's registers may hold anything. */
void ramdac_blanking_forget(struct ramdac_device *rdev)
{
	rdev->blanking.start = -1;
	rdev->blanking.wrap = -1;
}

/* A wrong answer has not stopped the load, since some colours are better than none. */
static void ramdac_blanking_finish(struct ramdac_device *rdev, int err)
{
	struct ramdac_dac *dac = &rdev->dac;

	if (err) {
		ramdac_fault_spoil(rdev, RAMDAC_FAULT_BUS);
	} else if (dac->checked) {
		if (dac->check.failed)
			ramdac_fault_spoil(rdev, RAMDAC_FAULT_CHIP);
		else if (dac->suspect)
			ramdac_fault_confirm(rdev);
		else
			ramdac_fault_note(rdev, RAMDAC_FAULT_CHIP, false);
		dac->suspect = dac->check.failed;
	}
	dac->checked = false;
}

/* A dead bus looks like an endless picture, which is not worth a second wait. */
static int ramdac_blanking_bus_error(struct ramdac_device *rdev)
{
	const struct ramdac_port *port = &rdev->dac.port;
	unsigned int ignored;

	if (!ramdac_fault_present(rdev, RAMDAC_FAULT_BUS))
		return 0;

	return regmap_read(port->regmap, port->idle_reg, &ignored);
}

/* Write what is pending, while the CRTC has no vblanks. A stopped board causes no wait. */
void ramdac_blanking_flush_polled(struct ramdac_device *rdev)
{
	int ret = ramdac_blanking_bus_error(rdev);
	bool forced;

	while (!ret && ramdac_blanking_pending(rdev))
		ret = ramdac_blanking_call(rdev, ramdac_blanking_write_next, rdev);

	forced = ret == -ETIMEDOUT;
	if (forced)
		ret = 0;
	while (!ret && ramdac_blanking_pending(rdev))
		ret = ramdac_blanking_try(rdev, true, ramdac_blanking_write_next, rdev);

	if (forced && !ret)
		ramdac_fault_note(rdev, RAMDAC_FAULT_RETRACE_LOW, true);
	ramdac_blanking_finish(rdev, ret);
}

/* Write while blanking lasts. Returns -EAGAIN if that was not long enough. */
static int ramdac_blanking_run(struct ramdac_device *rdev)
{
	int ret = 0;

	while (!ret && ramdac_blanking_pending(rdev)) {
		ret = ramdac_blanking_try(rdev, false, ramdac_blanking_write_next, rdev);
		rdev->blanking.progress |= !ret;
	}

	return ret;
}

static void ramdac_blanking_work(struct kthread_work *work)
{
	struct ramdac_device *rdev = container_of(to_drm_vblank_work(work), struct ramdac_device,
						  blanking.work);

	rdev->blanking.error = ramdac_blanking_run(rdev);
	complete(&rdev->blanking.done);
}

/* Run the work at the next vblank. Returns its result, which is -EAGAIN if it did not finish. */
static int ramdac_blanking_one_frame(struct ramdac_device *rdev)
{
	struct ramdac_blanking *blanking = &rdev->blanking;

	blanking->error = -EAGAIN;
	reinit_completion(&blanking->done);
	drm_vblank_work_schedule(&blanking->work, drm_crtc_vblank_count(&rdev->crtc) + 1, true);
	if (!wait_for_completion_timeout(&blanking->done, msecs_to_jiffies(FRAME_TIMEOUT_MS)))
		drm_vblank_work_cancel_sync(&blanking->work);
	else
		drm_vblank_work_flush(&blanking->work);

	return blanking->error;
}

/*
 * A start address that is latched as blanking begins has to be there beforehand.
 * Written during the picture, it is whole by then, and shows after the next vblank.
 */
static int ramdac_write_start_early(struct ramdac_device *rdev)
{
	const struct ramdac_board *board = &rdev->board;
	bool blanking;

	if (!board->latches_start || !board->has_status || !ramdac_start_pending(rdev))
		return 0;

	read_poll_timeout(board->ops->in_blanking, blanking, !blanking, POLL_US,
			  FRAME_TIMEOUT_MS * USEC_PER_MSEC, false, board->ctx);

	guard(spinlock_irqsave)(&rdev->blanking.lock);

	return ramdac_write_start(rdev);
}

/* Write what is pending. Returns after one vblank at the least. */
void ramdac_blanking_flush(struct ramdac_device *rdev)
{
	bool watch = ramdac_vblank_needs_watching(rdev) && ramdac_blanking_pending(rdev);
	bool stuck = ramdac_fault_present(rdev, RAMDAC_FAULT_RETRACE_LOW);
	int ret = ramdac_blanking_bus_error(rdev) ?: ramdac_write_start_early(rdev) ?: -EAGAIN;
	unsigned int misses = 0;

	if (!drm_crtc_vblank_get(&rdev->crtc)) {
		while (ret == -EAGAIN && misses < (stuck ? 1 : MAX_MISSES)) {
			rdev->blanking.progress = false;
			if (watch)
				ramdac_vblank_watch(rdev);
			ret = watch ? ramdac_blanking_run(rdev) : ramdac_blanking_one_frame(rdev);
			misses = rdev->blanking.progress ? 0 : misses + 1;
		}
		drm_crtc_vblank_put(&rdev->crtc);
	}

	if (ret != -EAGAIN) {
		ramdac_blanking_finish(rdev, ret);
		return;
	}

	drm_dbg_kms(&rdev->drm, "vblanks do not arrive in time: polling instead\n");
	ramdac_blanking_flush_polled(rdev);
}

void ramdac_blanking_init(struct ramdac_device *rdev)
{
	spin_lock_init(&rdev->blanking.lock);
	init_completion(&rdev->blanking.done);
	drm_vblank_work_init(&rdev->blanking.work, &rdev->crtc, ramdac_blanking_work);
}

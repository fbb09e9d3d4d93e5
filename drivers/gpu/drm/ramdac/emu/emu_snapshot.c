// SPDX-License-Identifier: GPL-2.0-only
/*
 * Copying a memory as it was at one moment, while the driver goes on writing to it
 *
 * The copy can take longer than a frame, and by then the driver may be drawing the next picture
 * on the same page. So the memory is copied in chunks, and a write first saves the chunks that it
 * is about to change. Neither side waits for more than one chunk of the other's work.
 */

#include <linux/bitmap.h>
#include <linux/minmax.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "emu.h"

#define CHUNK	SZ_2K

static unsigned int emu_chunks(const struct emu_memory *memory)
{
	return DIV_ROUND_UP(memory->size, CHUNK);
}

void emu_snapshot_free(struct emu_snapshot *snapshot)
{
	kvfree(snapshot->bytes);
	bitmap_free(snapshot->unsaved);
}

/* Make room for @len bytes, if the card has this memory. Free it even after an error. */
int emu_snapshot_alloc(struct emu_snapshot *snapshot, const struct emu_memory *memory, size_t len)
{
	if (!memory->size || snapshot->len == len)
		return 0;

	emu_snapshot_free(snapshot);
	snapshot->len = len;
	snapshot->bytes = kvmalloc(len, GFP_KERNEL);
	snapshot->unsaved = bitmap_alloc(emu_chunks(memory), GFP_KERNEL);

	return snapshot->bytes && snapshot->unsaved ? 0 : -ENOMEM;
}

/* Fix the moment. The caller keeps the card's snapshot_lock until emu_snapshot_finish(). */
void emu_snapshot_begin(struct emu_snapshot *snapshot, struct emu_memory *memory, u32 start)
{
	if (!memory->size)
		return;

	lockdep_assert_held(&memory->card->snapshot_lock);
	lockdep_assert_held(&memory->card->lock);

	snapshot->start = start % memory->size;
	bitmap_fill(snapshot->unsaved, emu_chunks(memory));
	WRITE_ONCE(memory->snapshot, snapshot);
}

static void emu_snapshot_save_chunk(struct emu_memory *memory, unsigned int chunk)
{
	long offset = chunk * CHUNK, size = min_t(long, CHUNK, memory->size - offset);
	struct emu_snapshot *snapshot;
	long at, first, end;

	guard(spinlock_irqsave)(&memory->card->lock);

	snapshot = memory->snapshot;
	if (!snapshot || !__test_and_clear_bit(chunk, snapshot->unsaved))
		return;

	/* A picture that wraps can show the chunk in several places, each beginning at "at". */
	for (at = offset - (long)snapshot->start; at < (long)snapshot->len; at += memory->size) {
		first = max(at, 0L);
		end = min_t(long, at + size, snapshot->len);
		if (first < end)
			memcpy(snapshot->bytes + first, memory->bytes + offset + (first - at),
			       end - first);
	}
}

/* Call this before @len bytes at @offset are overwritten. */
void emu_snapshot_save(struct emu_memory *memory, u32 offset, size_t len)
{
	unsigned int chunk = offset / CHUNK;

	for (; READ_ONCE(memory->snapshot) && chunk * CHUNK < offset + len; chunk++)
		emu_snapshot_save_chunk(memory, chunk);
}

void emu_snapshot_finish(struct emu_memory *memory)
{
	const struct emu_snapshot *snapshot = memory->snapshot;
	size_t len;

	if (!snapshot)
		return;

	len = min_t(size_t, snapshot->len, memory->size - snapshot->start);
	emu_snapshot_save(memory, snapshot->start, len);
	emu_snapshot_save(memory, 0, min_t(size_t, snapshot->len - len, snapshot->start));

	guard(spinlock_irqsave)(&memory->card->lock);

	WRITE_ONCE(memory->snapshot, NULL);
}

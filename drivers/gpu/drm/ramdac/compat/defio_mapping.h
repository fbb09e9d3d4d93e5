/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/fb.h>
#include <linux/mm.h>
#include <linux/vmalloc.h>

#ifdef COMPAT_PROBE
/* Deferred I/O had stopped setting page->mapping by the time that page->index was renamed. */
static struct page probe = { .__folio_index = 0 };
#else
/*
 * This kernel's deferred I/O sets the mapping of each page that a program touches. It
 * may clear only those that were written, and the page allocator refuses the others.
 */
static inline void compat_deferred_io_cleanup(struct fb_info *info)
{
	size_t offset;

	fb_deferred_io_cleanup(info);
	for (offset = 0; offset < info->fix.smem_len; offset += PAGE_SIZE)
		vmalloc_to_page(info->screen_buffer + offset)->mapping = NULL;
}

#define fb_deferred_io_cleanup	compat_deferred_io_cleanup
#endif

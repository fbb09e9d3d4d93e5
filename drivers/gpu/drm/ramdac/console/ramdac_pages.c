// SPDX-License-Identifier: GPL-2.0-only
/*
 * The memory of /dev/fb*, which gets its pages only as they are used
 *
 * The pages of the current picture always exist, and are mapped at &fb_info.screen_buffer. Any
 * other is allocated when a program touches it. The fbdev core's deferred I/O would need them all.
 */

#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/swap.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "ramdac_screen.h"

/* How long writes through a mapping are gathered */
#define MMAP_DELAY_MS	20
/* Our pages cannot be reclaimed, so leave enough for commits, and for the console's next view. */
#define RESERVE_PAGES	(SZ_512K / PAGE_SIZE)

static unsigned int ramdac_pages_count(const struct ramdac_fbdev *fbdev)
{
	return fbdev->info->fix.smem_len / PAGE_SIZE;
}

/* Returns NULL if there is no memory. The program then gets an error, and nothing is killed. */
static struct page *ramdac_pages_get(struct ramdac_pages *pages, unsigned int index)
{
	lockdep_assert_held(&pages->lock);

	if (pages->page[index])
		return pages->page[index];

	/* The first picture may use the reserve, or there would be no console. */
	if (!pages->in_picture || si_mem_available() + get_nr_swap_pages() > RESERVE_PAGES)
		pages->page[index] = alloc_page(GFP_KERNEL | __GFP_ZERO | __GFP_RETRY_MAYFAIL |
						__GFP_NOWARN);

	return pages->page[index];
}

/* Return the address at which the kernel uses a page, or NULL if it does not exist. */
static void *ramdac_pages_address(struct ramdac_fbdev *fbdev, unsigned int index)
{
	struct page *page = fbdev->pages.page[index];

	lockdep_assert_held(&fbdev->pages.lock);

	if (index < fbdev->pages.in_picture)
		return fbdev->info->screen_buffer + index * PAGE_SIZE;

	return page ? page_address(page) : NULL;
}

/* Free the pages beyond the picture that hold only zeros, unless a program may have mapped them. */
static void ramdac_pages_trim(struct ramdac_fbdev *fbdev)
{
	struct ramdac_pages *pages = &fbdev->pages;
	unsigned int i;

	for (i = pages->in_picture; i < ramdac_pages_count(fbdev) && !fbdev->users; i++) {
		if (pages->page[i] && !memchr_inv(ramdac_pages_address(fbdev, i), 0, PAGE_SIZE)) {
			put_page(pages->page[i]);
			pages->page[i] = NULL;
		}
	}
}

static int ramdac_pages_remap(struct ramdac_fbdev *fbdev, unsigned int count)
{
	void *new, *old = fbdev->info->screen_buffer;
	struct ramdac_pages *pages = &fbdev->pages;
	unsigned int i;

	for (i = 0; i < count; i++)
		if (!ramdac_pages_get(pages, i))
			return -ENOMEM;

	new = vmap(pages->page, count, VM_MAP, PAGE_KERNEL);
	if (!new)
		return -ENOMEM;

	fbdev->info->screen_buffer = new;
	pages->in_picture = count;
	vunmap(old);
	return 0;
}

/* Make the first @size bytes the picture. Nothing may be drawing to it, or copying from it. */
int ramdac_pages_resize(struct ramdac_fbdev *fbdev, size_t size)
{
	unsigned int count = DIV_ROUND_UP(size, PAGE_SIZE);
	int ret;

	guard(mutex)(&fbdev->pages.lock);

	ret = count == fbdev->pages.in_picture ? 0 : ramdac_pages_remap(fbdev, count);
	ramdac_pages_trim(fbdev);

	return ret;
}

void ramdac_pages_clear(struct ramdac_fbdev *fbdev)
{
	unsigned int i;

	guard(mutex)(&fbdev->pages.lock);

	for (i = 0; i < ramdac_pages_count(fbdev); i++)
		if (fbdev->pages.page[i])
			clear_page(ramdac_pages_address(fbdev, i));
}

/* Take the written pages out of the programs' page tables, so that the next write faults again. */
static void ramdac_pages_unmap_written(struct ramdac_fbdev *fbdev)
{
	struct ramdac_pages *pages = &fbdev->pages;
	size_t i, offset = pages->first_written * PAGE_SIZE;
	size_t len = (pages->last_written + 1) * PAGE_SIZE - offset;

	lockdep_assert_held(&pages->lock);

	if (!pages->writer)
		return;

	/* A fault keeps its page locked until that is in the page table. */
	for (i = pages->first_written; i <= pages->last_written; i++)
		if (pages->page[i])
			folio_wait_locked(page_folio(pages->page[i]));

	unmap_mapping_range(pages->writer, offset, len, 0);
	pages->writer = NULL;
	ramdac_damage_range(fbdev, offset, len);
}

static void ramdac_pages_work(struct work_struct *work)
{
	struct ramdac_fbdev *fbdev = container_of(work, struct ramdac_fbdev, pages.work.work);

	guard(mutex)(&fbdev->pages.lock);

	ramdac_pages_unmap_written(fbdev);
}

static vm_fault_t ramdac_pages_fault(struct vm_fault *vmf)
{
	struct ramdac_fbdev *fbdev = vmf->vma->vm_private_data;

	guard(mutex)(&fbdev->pages.lock);

	if (vmf->pgoff >= ramdac_pages_count(fbdev) || !ramdac_pages_get(&fbdev->pages, vmf->pgoff))
		return VM_FAULT_SIGBUS;

	vmf->page = fbdev->pages.page[vmf->pgoff];
	get_page(vmf->page);
	return 0;
}

static vm_fault_t ramdac_pages_mkwrite(struct vm_fault *vmf)
{
	struct ramdac_fbdev *fbdev = vmf->vma->vm_private_data;
	struct address_space *writer = vmf->vma->vm_file->f_mapping;
	struct ramdac_pages *pages = &fbdev->pages;

	guard(mutex)(&pages->lock);

	/* Each device node has an address space of its own, and only one is remembered. */
	if (pages->writer != writer) {
		ramdac_pages_unmap_written(fbdev);
		pages->writer = writer;
		pages->first_written = vmf->pgoff;
		pages->last_written = vmf->pgoff;
	}
	pages->first_written = min(pages->first_written, vmf->pgoff);
	pages->last_written = max(pages->last_written, vmf->pgoff);
	schedule_delayed_work(&pages->work, msecs_to_jiffies(MMAP_DELAY_MS));

	lock_page(vmf->page);
	return VM_FAULT_LOCKED;
}

static const struct vm_operations_struct ramdac_pages_vm_ops = {
	.fault = ramdac_pages_fault,
	.page_mkwrite = ramdac_pages_mkwrite,
};

int ramdac_pages_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	vma->vm_ops = &ramdac_pages_vm_ops;
	vma->vm_private_data = info->par;

	return 0;
}

/* Copy @len bytes within one page. @user may lie in a mapping of it, hence the @bounce buffer. */
static int ramdac_pages_copy(struct ramdac_fbdev *fbdev, size_t offset, char __user *user,
			     size_t len, void *bounce, bool write)
{
	unsigned int index = offset / PAGE_SIZE;
	void *page;

	if (write && copy_from_user(bounce, user, len))
		return -EFAULT;

	scoped_guard(mutex, &fbdev->pages.lock) {
		if (write && !ramdac_pages_get(&fbdev->pages, index))
			return -ENOMEM;

		page = ramdac_pages_address(fbdev, index);
		if (write)
			memcpy(page + offset_in_page(offset), bounce, len);
		else if (page)
			memcpy(bounce, page + offset_in_page(offset), len);
		else
			memset(bounce, 0, len);
	}

	return !write && copy_to_user(user, bounce, len) ? -EFAULT : 0;
}

/* Do a read() or a write(). An error is returned only if nothing was copied. */
ssize_t ramdac_pages_transfer(struct ramdac_fbdev *fbdev, char __user *user, size_t count,
			      loff_t *ppos, bool write)
{
	size_t len, done = 0, size = fbdev->info->fix.smem_len;
	void *bounce;
	int ret = 0;

	if (*ppos >= size)
		return write && count ? -ENOSPC : 0;

	bounce = kmalloc(PAGE_SIZE, GFP_KERNEL);
	if (!bounce)
		return -ENOMEM;

	for (; done < count && *ppos < size; done += len, *ppos += len) {
		len = min_t(size_t, count - done, PAGE_SIZE - offset_in_page(*ppos));
		ret = ramdac_pages_copy(fbdev, *ppos, user + done, len, bounce, write);
		if (ret)
			break;
	}
	kfree(bounce);

	return done ?: ret;
}

/* A program has opened /dev/fb*. */
void ramdac_pages_open(struct ramdac_fbdev *fbdev)
{
	guard(mutex)(&fbdev->pages.lock);

	WRITE_ONCE(fbdev->users, fbdev->users + 1);
}

/* A program has closed and unmapped /dev/fb*. The file's address space may be about to go. */
void ramdac_pages_close(struct ramdac_fbdev *fbdev)
{
	guard(mutex)(&fbdev->pages.lock);

	ramdac_pages_unmap_written(fbdev);
	WRITE_ONCE(fbdev->users, fbdev->users - 1);
	ramdac_pages_trim(fbdev);
}

/* Set up &fb_fix_screeninfo.smem_len bytes. Call ramdac_pages_fini() even if this fails. */
int ramdac_pages_init(struct ramdac_fbdev *fbdev, size_t picture_size)
{
	mutex_init(&fbdev->pages.lock);
	INIT_DELAYED_WORK(&fbdev->pages.work, ramdac_pages_work);
	fbdev->pages.page = kvcalloc(ramdac_pages_count(fbdev), sizeof(struct page *), GFP_KERNEL);

	return fbdev->pages.page ? ramdac_pages_resize(fbdev, picture_size) : -ENOMEM;
}

void ramdac_pages_fini(struct ramdac_fbdev *fbdev)
{
	struct ramdac_pages *pages = &fbdev->pages;
	unsigned int i;

	vunmap(fbdev->info->screen_buffer);
	for (i = 0; pages->page && i < ramdac_pages_count(fbdev); i++)
		if (pages->page[i])
			put_page(pages->page[i]);
	kvfree(pages->page);
	mutex_destroy(&pages->lock);
}

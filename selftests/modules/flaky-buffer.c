// SPDX-License-Identifier: GPL-2.0-only
/*
 * A dma-buf whose begin_cpu_access() fails on request. Any ioctl on the debugfs file
 * flaky-buffer returns a new buffer, with the argument as its size.
 */

#include <linux/debugfs.h>
#include <linux/dma-buf.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

static unsigned int failures;
module_param(failures, uint, 0644);
MODULE_PARM_DESC(failures, "How many of the next accesses fail");

static struct dentry *control;

static int flaky_begin_cpu_access(struct dma_buf *buf, enum dma_data_direction direction)
{
	if (!failures)
		return 0;

	failures--;
	return -EINTR;
}

/* No card does DMA, so the driver has no reason to ask for this. */
static struct sg_table *flaky_map(struct dma_buf_attachment *attachment,
				  enum dma_data_direction direction)
{
	return ERR_PTR(-EIO);
}

static void flaky_unmap(struct dma_buf_attachment *attachment, struct sg_table *table,
			enum dma_data_direction direction)
{
}

static int flaky_vmap(struct dma_buf *buf, struct iosys_map *map)
{
	iosys_map_set_vaddr(map, buf->priv);
	return 0;
}

static int flaky_mmap(struct dma_buf *buf, struct vm_area_struct *vma)
{
	return remap_vmalloc_range(vma, buf->priv, vma->vm_pgoff);
}

static void flaky_release(struct dma_buf *buf)
{
	vfree(buf->priv);
}

static const struct dma_buf_ops flaky_ops = {
	.begin_cpu_access = flaky_begin_cpu_access,
	.map_dma_buf = flaky_map,
	.unmap_dma_buf = flaky_unmap,
	.vmap = flaky_vmap,
	.mmap = flaky_mmap,
	.release = flaky_release,
};

static long flaky_ioctl(struct file *file, unsigned int command, unsigned long size)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);
	struct dma_buf *buf;
	int fd;

	info.ops = &flaky_ops;
	info.size = PAGE_ALIGN(size);
	info.flags = O_RDWR;
	info.priv = vmalloc_user(info.size);
	if (!info.priv)
		return -ENOMEM;

	buf = dma_buf_export(&info);
	if (IS_ERR(buf)) {
		vfree(info.priv);
		return PTR_ERR(buf);
	}

	fd = dma_buf_fd(buf, O_CLOEXEC);
	if (fd < 0)
		dma_buf_put(buf);

	return fd;
}

static const struct file_operations flaky_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = flaky_ioctl,
};

static int __init flaky_init(void)
{
	control = debugfs_create_file("flaky-buffer", 0600, NULL, NULL, &flaky_fops);

	return PTR_ERR_OR_ZERO(control);
}
module_init(flaky_init);

static void __exit flaky_exit(void)
{
	debugfs_remove(control);
}
module_exit(flaky_exit);

/* MODULE_IMPORT_NS() takes a string on some kernels, and a bare name on others. */
MODULE_INFO(import_ns, "DMA_BUF");
MODULE_DESCRIPTION("A dma-buf whose CPU access fails on request");
MODULE_LICENSE("GPL");

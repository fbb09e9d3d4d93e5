/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/seq_file.h>

#ifdef COMPAT_PROBE
#ifndef DEFINE_SHOW_STORE_ATTRIBUTE
#error missing
#endif
#else
#define DEFINE_SHOW_STORE_ATTRIBUTE(stem)					\
	static int stem##_open(struct inode *inode, struct file *file)		\
	{									\
		return single_open(file, stem##_show, inode->i_private);	\
	}									\
	static const struct file_operations stem##_fops = {			\
		.owner = THIS_MODULE,						\
		.open = stem##_open,						\
		.release = single_release,					\
		.llseek = seq_lseek,						\
		.read = seq_read,						\
		.write = stem##_write,						\
	}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/list.h>

#ifdef COMPAT_PROBE
static size_t probe(struct list_head *head) { return list_count_nodes(head); }
#else
static inline size_t list_count_nodes(const struct list_head *head)
{
	const struct list_head *node = head;
	size_t nodes = 0;

	while ((node = node->next) != head)
		nodes++;

	return nodes;
}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/property.h>

#ifdef COMPAT_PROBE
static struct software_node probe(void) { return SOFTWARE_NODE("", NULL, NULL); }
#else
#define SOFTWARE_NODE(node_name, entries, above) \
	((struct software_node) { .name = (node_name), .properties = (entries), .parent = (above) })
#endif

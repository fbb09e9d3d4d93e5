/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/property.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#ifdef COMPAT_PROBE
static void *probe = fwnode_property_match_property_string;
#else
static inline int fwnode_property_match_property_string(const struct fwnode_handle *node,
							const char *name,
							const char * const *choices, size_t count)
{
	const char *value;

	return fwnode_property_read_string(node, name, &value) ?:
	       match_string(choices, count, value);
}
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/build_bug.h>
#include <linux/module.h>

#ifdef COMPAT_PROBE
/* An older kernel takes the string too, but quotes it again. */
#undef MODULE_INFO
#define MODULE_INFO(tag, info)	static_assert(sizeof(info) == sizeof("name"), #tag)
MODULE_IMPORT_NS("name");
#else
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name)	MODULE_INFO(import_ns, name)
#endif

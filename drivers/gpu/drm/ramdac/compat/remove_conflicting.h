/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/aperture.h>

#ifdef COMPAT_PROBE
static int probe(void) { return aperture_remove_conflicting_devices(0, 0, ""); }
#else
#define aperture_remove_conflicting_devices(base, size, name) \
	aperture_remove_conflicting_devices(base, size, false, name)
#endif

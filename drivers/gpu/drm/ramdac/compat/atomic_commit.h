/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_atomic.h>

#ifdef COMPAT_PROBE
static struct drm_atomic_commit probe = { .dev = NULL };
#else
/* The structure shares its new name with a function, so the macro below renames both. */
static inline int drm_atomic_state(struct drm_atomic_state *state)
{
	return drm_atomic_commit(state);
}

#define drm_atomic_commit	drm_atomic_state
#define drm_atomic_commit_alloc	drm_atomic_state_alloc
#define drm_atomic_commit_clear	drm_atomic_state_clear
#define drm_atomic_commit_put	drm_atomic_state_put
#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_COMMIT_H
#define RAMDAC_COMMIT_H

#include <drm/drm_atomic.h>

int ramdac_atomic_check(struct drm_device *drm, struct drm_atomic_commit *state);
int ramdac_atomic_commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock);
void ramdac_atomic_commit_tail(struct drm_atomic_commit *state);

#endif /* RAMDAC_COMMIT_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What kms/ offers: the DRM device of a card. ramdac_state.h adds commits from within the kernel.
 */

#ifndef RAMDAC_KMS_H
#define RAMDAC_KMS_H

#include "ramdac_device.h"

struct drm_file;

/**
 * struct ramdac_mode_name - a mode as a person names it, such as 720x576i@50
 * @width: its width
 * @height: its height
 * @hz: its field rate, or 0 for any
 * @interlaced: it must be interlaced. Otherwise a progressive mode is only preferred.
 */
struct ramdac_mode_name {
	unsigned int width;
	unsigned int height;
	unsigned int hz;
	bool interlaced;
};

/* ramdac_kms.c */
int ramdac_kms_init(struct ramdac_device *rdev, const struct ramdac_board *board,
		    const struct drm_mode_config_funcs *funcs);
int ramdac_kms_register(struct ramdac_device *rdev);
int ramdac_kms_resume(struct ramdac_device *rdev);

/* ramdac_commit.c */
int ramdac_atomic_check(struct drm_device *drm, struct drm_atomic_commit *state);
int ramdac_atomic_commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock);

/* ramdac_diagnose.c */
int ramdac_faults_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int ramdac_selftest_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
void ramdac_debugfs_init(struct drm_minor *minor);

/* ramdac_choice.c */
bool ramdac_modes_find(struct ramdac_device *rdev, const struct ramdac_mode_name *name,
		       bool by_root, struct drm_display_mode *mode);

/* ramdac_connector.c */
struct drm_connector_tv_margins ramdac_connector_margins(struct ramdac_device *rdev);

/* ramdac_hotplug.c */
void ramdac_hotplug_schedule(struct ramdac_device *rdev);
void ramdac_hotplug_repeat(struct ramdac_device *rdev);
void ramdac_hotplug_reprobe(struct ramdac_device *rdev);

/* ramdac_limits.c */
enum drm_mode_status ramdac_modes_check(struct ramdac_device *rdev,
					const struct drm_display_mode *mode,
					struct ramdac_refusal *why);
enum drm_mode_status ramdac_modes_check_named(struct ramdac_device *rdev,
					      const struct drm_display_mode *mode,
					      struct ramdac_refusal *why);
bool ramdac_monitor_allows(struct ramdac_device *rdev, const struct drm_display_mode *mode);
struct ramdac_named_mode ramdac_modes_name(struct ramdac_device *rdev,
					   const struct drm_display_mode *mode);
void ramdac_modes_restore_name(struct ramdac_device *rdev, const struct ramdac_named_mode *old);
void ramdac_modes_log_adjustment(struct ramdac_device *rdev, const struct drm_display_mode *mode);

/* ramdac_modes.c */
const struct drm_display_mode *ramdac_modes_stand_in(struct ramdac_device *rdev);
struct drm_rect ramdac_modes_bounds(struct ramdac_device *rdev);

/* ramdac_emergency.c */
void ramdac_emergency_freeze(struct ramdac_device *rdev);
void ramdac_emergency_take_screen(struct ramdac_device *rdev, u32 format);
void ramdac_emergency_draw(struct ramdac_device *rdev, const struct ramdac_source *source,
			   struct drm_rect rect);

#endif /* RAMDAC_KMS_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What kms/ offers: the DRM device of a card, and its support for a console
 */

#ifndef RAMDAC_KMS_H
#define RAMDAC_KMS_H

#include "ramdac_device.h"

struct drm_file;
struct drm_format_info;
struct drm_mode_fb_cmd2;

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
int ramdac_kms_init(struct ramdac_device *rdev, const struct ramdac_board *board);
int ramdac_kms_register(struct ramdac_device *rdev);
int ramdac_kms_resume(struct ramdac_device *rdev);

/* ramdac_master.c, for &struct drm_driver and &struct drm_mode_config_funcs */
int ramdac_open(struct drm_device *drm, struct drm_file *file);
void ramdac_postclose(struct drm_device *drm, struct drm_file *file);
void ramdac_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);
void ramdac_master_drop(struct drm_device *drm, struct drm_file *file);
struct drm_framebuffer *ramdac_fb_create(struct drm_device *drm, struct drm_file *file,
					 const struct drm_format_info *info,
					 const struct drm_mode_fb_cmd2 *request);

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

/* ramdac_console.c */
void ramdac_console_attach(struct ramdac_device *rdev, struct drm_client_dev *client,
			   int (*restore)(struct drm_client_dev *client, bool force));
void ramdac_console_add_fb(struct ramdac_device *rdev, const struct drm_framebuffer *fb);
void ramdac_console_remove_fb(struct ramdac_device *rdev, const struct drm_framebuffer *fb);
bool ramdac_console_is_shown(struct ramdac_device *rdev);
void ramdac_console_request_refresh(struct ramdac_device *rdev);
int ramdac_console_finish_refresh(struct ramdac_device *rdev);
bool ramdac_console_takes_c8(struct ramdac_device *rdev, const struct drm_display_mode *mode);
int ramdac_console_set_colors(struct ramdac_device *rdev, unsigned int start, unsigned int count,
			      const u16 *red, const u16 *green, const u16 *blue);
void ramdac_console_restore(struct ramdac_device *rdev, bool force);

/* ramdac_emergency.c */
void ramdac_emergency_freeze(struct ramdac_device *rdev);
void ramdac_emergency_take_screen(struct ramdac_device *rdev, u32 format);
void ramdac_emergency_draw(struct ramdac_device *rdev, const struct ramdac_source *source,
			   struct drm_rect rect);

#endif /* RAMDAC_KMS_H */

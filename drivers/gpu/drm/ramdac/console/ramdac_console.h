/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What console/ offers to ramdac_drv.c: a console and a /dev/fb* for a card, which get the
 * screen and their colours back when a DRM client leaves
 */

#ifndef RAMDAC_CONSOLE_H
#define RAMDAC_CONSOLE_H

#include "../kms/ramdac_device.h"

/**
 * struct ramdac_console - a card that can have a console
 * @rdev: the card
 * @fbdev: its fbdev device, or NULL. It stays valid until the card is unplugged.
 * @last_file_id: the ID of the DRM file that was opened last
 * @master_id: the ID of the file that is DRM master, or 0
 */
struct ramdac_console {
	struct ramdac_device rdev;
	struct ramdac_fbdev *fbdev;
	atomic_t last_file_id;
	int master_id;
};

static inline struct ramdac_console *to_ramdac_console(struct drm_device *drm)
{
	return container_of(drm, struct ramdac_console, rdev.drm);
}

/* ramdac_client.c */
void ramdac_console_setup(struct ramdac_device *rdev);
void ramdac_console_set_suspend(struct ramdac_device *rdev, bool suspend);
bool ramdac_console_prepare_halt(struct ramdac_device *rdev);

/* ramdac_master.c */
int ramdac_console_open(struct drm_device *drm, struct drm_file *file);
void ramdac_console_postclose(struct drm_device *drm, struct drm_file *file);
void ramdac_console_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);
void ramdac_console_master_drop(struct drm_device *drm, struct drm_file *file);
void ramdac_console_note_framebuffer(struct drm_file *file);

#endif /* RAMDAC_CONSOLE_H */

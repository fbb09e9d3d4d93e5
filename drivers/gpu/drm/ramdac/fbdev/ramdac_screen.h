/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files in fbdev/ share
 */

#ifndef RAMDAC_SCREEN_H
#define RAMDAC_SCREEN_H

#include <linux/fb.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>
#include <drm/drm_rect.h>

#define RAMDAC_CONSOLE_COLORS	16

/**
 * struct ramdac_screen - the pixels that fbcon and programs draw to
 * @info: the fbdev device. Its &fb_info.screen_buffer holds the pixels.
 * @buffer: the DRM framebuffer that they are copied to
 * @defio: reports writes through a mapping
 * @flush_work: copies the damage to @buffer, and commits it
 * @drawn: the damage from fbcon, under the console lock
 * @lock: protects @written
 * @written: the damage from write() and from mappings
 */
struct ramdac_screen {
	struct fb_info *info;
	struct drm_client_buffer *buffer;
	struct fb_deferred_io defio;
	struct work_struct flush_work;
	struct drm_rect drawn;
	spinlock_t lock; /* see above */
	struct drm_rect written;
};

/**
 * struct ramdac_fbdev - a card's fbdev device, which is also &fb_info.par
 * @client: its access to DRM
 * @screen: its pixels
 * @pseudo_palette: fbcon's colours as pixel values, at 16 and 32 bits
 * @registered: register_framebuffer() has succeeded
 * @blanked: fbdev has asked for the display to be off; under the console lock
 */
struct ramdac_fbdev {
	struct drm_client_dev client;
	struct ramdac_screen screen;
	u32 pseudo_palette[RAMDAC_CONSOLE_COLORS];
	bool registered;
	bool blanked;
};

/* ramdac_c4.c */
void ramdac_c4_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void ramdac_c4_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void ramdac_c4_imageblit(struct fb_info *info, const struct fb_image *image);

/* ramdac_fb_ops.c */
int ramdac_fb_init(struct ramdac_fbdev *fbdev, struct fb_info *info, u32 width, u32 height,
		   u32 format);
void ramdac_fb_destroy(struct fb_info *info);

/* ramdac_screen.c */
int ramdac_screen_init(struct ramdac_screen *screen, struct drm_client_dev *client,
		       struct fb_info *info, u32 format);
void ramdac_screen_fini(struct ramdac_screen *screen);
void ramdac_screen_set_suspend(struct ramdac_screen *screen, bool suspend);
void ramdac_screen_damage_area(struct ramdac_screen *screen, u32 x, u32 y, u32 width, u32 height);
void ramdac_screen_damage_range(struct ramdac_screen *screen, size_t offset, size_t len);

#endif /* RAMDAC_SCREEN_H */

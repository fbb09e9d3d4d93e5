/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files in fbdev/ share
 */

#ifndef RAMDAC_SCREEN_H
#define RAMDAC_SCREEN_H

#include <linux/fb.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/sched.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>
#include <drm/drm_rect.h>

#include "../kms/ramdac_kms.h"
#include "ramdac_cells.h"

#define RAMDAC_CONSOLE_COLORS	16
#define RAMDAC_HAS_TILES	(IS_ENABLED(CONFIG_FB_TILEBLITTING) && IS_ENABLED(CONFIG_VT))

/**
 * enum ramdac_show_rule - whether the console is shown while there is a DRM master
 * @RAMDAC_SHOW_WITHOUT_MASTER: it is not
 * @RAMDAC_SHOW_IF_SHOWN: only if the master has left it on the screen, as one that sets only
 *			  the colours does
 * @RAMDAC_SHOW_ALWAYS: it replaces the master's picture
 */
enum ramdac_show_rule {
	RAMDAC_SHOW_WITHOUT_MASTER,
	RAMDAC_SHOW_IF_SHOWN,
	RAMDAC_SHOW_ALWAYS,
};

/**
 * struct ramdac_view - the DRM framebuffers for one mode and depth of the fbdev device
 * @mode: the mode
 * @area: the part of the screen that shows a page
 * @bpp: the depth of the fbdev pixels
 * @bgr: they have red in their lowest bits, and blue in their highest
 * @pitch: the length of a line of them, in bytes
 * @height: the number of lines, on all pages together
 * @exact: the framebuffer that shows those pixels without loss
 * @dithered: an RGB framebuffer if there are 8 bits per pixel but only 16 colours, or NULL.
 *	      @exact then has 4 bits, and serves while only the first 16 colours are visible.
 * @shown: the one of those two that is up to date
 * @many_colors: with @dithered, the lines that use a colour beyond the first 16
 */
struct ramdac_view {
	struct drm_display_mode mode;
	struct drm_rect area;
	unsigned int bpp;
	bool bgr;
	unsigned int pitch;
	unsigned int height;
	struct drm_client_buffer *exact;
	struct drm_client_buffer *dithered;
	struct drm_client_buffer *shown;
	DECLARE_BITMAP(many_colors, RAMDAC_MAX_SIZE);
};

/**
 * struct ramdac_tiles - the state of fbcon's tile operations, under the console lock
 * @start_work: switches fbcon from pixels to tiles, if that is safe
 * @probe: if not NULL, fbcon's drawing only stores its area here
 * @starter: the task in which fbcon is redrawing in order to switch, and must change nothing else
 * @space_is_empty: the font's space has no pixel set
 * @cursor: fbcon's last request for the cursor
 * @cursor_lit: the cursor is in the grid
 * @cursor_changed: when that last changed, in jiffies
 * @relight_work: ends a dark phase of the cursor that fbcon did not end
 */
struct ramdac_tiles {
	struct work_struct start_work;
	struct drm_rect *probe;
	struct task_struct *starter;
	bool space_is_empty;
#ifdef CONFIG_FB_TILEBLITTING
	struct fb_tilecursor cursor;
#endif
	bool cursor_lit;
	unsigned long cursor_changed;
	struct delayed_work relight_work;
};

/**
 * struct ramdac_fbdev - a card's fbdev device, which is also &fb_info.par
 * @client: its access to DRM
 * @info: the device. Its &fb_info.screen_buffer holds the pixels, and never moves.
 * @modes: the connector's modes, the one to start in first; under the console lock
 * @num_modes: how many there are
 * @exact_mode: the last timing that a program gave exactly, or all 0; under the console lock
 * @margins: the connector's margins; under the console lock
 * @pseudo_palette: fbcon's colours as pixel values, at 16 and 32 bits
 * @colors: the colour map as XRGB8888, for &ramdac_view.dithered
 * @reduces_colors: the view has a &ramdac_view.dithered; read without a lock
 * @registered: the device is registered. Clearing this needs the console lock.
 * @vt_work: runs ramdac_vt_recover()
 * @fit_work: runs ramdac_vt_fit()
 * @defio: reports writes through a mapping
 * @flush_work: copies the damage to the view, and commits it
 * @next_update: until then, @flush_work waits for fbcon to pause
 * @fbcon_has_drawn: fbcon has drawn since @flush_work last looked
 * @drawn: the damage from fbcon, under the console lock
 * @tiles: how fbcon's characters arrive, once it has been switched to tiles
 * @cells: those characters
 * @text_deferred: @cells are drawn only when the pixels are to be shown
 * @has_picture: a program has written to the pixels since the last switch to tiles
 * @written_lock: protects @written and @users
 * @written: the damage from write() and from mappings
 * @users: how often /dev/fb* is open. @text_deferred is set only while this is 0.
 * @commit_lock: protects the next four members; taken inside the console lock
 * @view: the current mode and depth. Changing the pointer needs the console lock too.
 * @yoffset: the first visible line
 * @blanked: fbdev has asked for the display to be off
 * @needs_commit: &ramdac_view.shown has changed since the last successful commit
 * @panic_notifier: sets @emergency
 * @emergency: the machine is stopping, so fbcon's drawing goes straight to the card
 * @emergency_shown: the framebuffer that has been sent whole since then, or NULL
 */
struct ramdac_fbdev {
	struct drm_client_dev client;
	struct fb_info *info;
	struct drm_display_mode *modes;
	unsigned int num_modes;
	struct drm_display_mode exact_mode;
	struct drm_connector_tv_margins margins;
	u32 pseudo_palette[RAMDAC_CONSOLE_COLORS];
	u32 colors[DRM_RAMDAC_LUT_SIZE];
	bool reduces_colors;
	bool registered;
	struct work_struct vt_work;
	struct work_struct fit_work;

	struct fb_deferred_io defio;
	struct delayed_work flush_work;
	ktime_t next_update;
	unsigned int fbcon_has_drawn;
	struct drm_rect drawn;
	struct ramdac_tiles tiles;
	struct ramdac_cells cells;
	bool text_deferred;
	bool has_picture;
	spinlock_t written_lock; /* see above */
	struct drm_rect written;
	unsigned int users;

	struct mutex commit_lock; /* see above */
	struct ramdac_view *view;
	unsigned int yoffset;
	bool blanked;
	bool needs_commit;

	struct notifier_block panic_notifier;
	bool emergency;
	struct drm_client_buffer *emergency_shown;
};

static inline struct ramdac_fbdev *to_ramdac_fbdev(struct drm_client_dev *client)
{
	return container_of(client, struct ramdac_fbdev, client);
}

static inline struct ramdac_device *ramdac_fbdev_card(const struct ramdac_fbdev *fbdev)
{
	return to_ramdac(fbdev->client.dev);
}

static inline bool ramdac_var_is_bgr(const struct fb_var_screeninfo *var)
{
	return var->bits_per_pixel > 8 && var->blue.offset > var->red.offset;
}

static inline bool ramdac_tiles_are_starting(const struct ramdac_fbdev *fbdev)
{
	return READ_ONCE(fbdev->tiles.starter) == current;
}

/* ramdac_c4.c */
void ramdac_c4_init(void);
void ramdac_c4_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void ramdac_c4_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void ramdac_c4_imageblit(struct fb_info *info, const struct fb_image *image);

static inline void ramdac_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (info->var.bits_per_pixel == 4)
		ramdac_c4_imageblit(info, image);
	else
		sys_imageblit(info, image);
}

/* ramdac_damage.c */
void ramdac_damage_area(struct ramdac_fbdev *fbdev, struct drm_rect area);
void ramdac_damage_cells(struct ramdac_fbdev *fbdev, const struct drm_rect *area);
void ramdac_damage_range(struct ramdac_fbdev *fbdev, size_t offset, size_t len);
void ramdac_damage_add(struct ramdac_fbdev *fbdev, const struct drm_rect *area);
struct drm_rect ramdac_damage_take(struct ramdac_fbdev *fbdev);
bool ramdac_damage_defer_text(struct ramdac_fbdev *fbdev);
void ramdac_damage_draw_text(struct ramdac_fbdev *fbdev);
void ramdac_damage_open(struct ramdac_fbdev *fbdev);
void ramdac_damage_close(struct ramdac_fbdev *fbdev);

/* ramdac_draw.c */
void ramdac_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void ramdac_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void ramdac_fb_imageblit(struct fb_info *info, const struct fb_image *image);

/* ramdac_fb_ops.c */
int ramdac_fb_init(struct ramdac_fbdev *fbdev, unsigned int bpp);
void ramdac_fb_destroy(struct fb_info *info);

/* ramdac_last_words.c */
void ramdac_last_words_init(struct ramdac_fbdev *fbdev);
void ramdac_last_words_fini(struct ramdac_fbdev *fbdev);
void ramdac_last_words_draw(struct ramdac_fbdev *fbdev, struct drm_rect rect);

/* ramdac_mode_list.c */
int ramdac_mode_list_init(struct ramdac_fbdev *fbdev);
int ramdac_mode_list_hotplug(struct drm_client_dev *client);

/* ramdac_screen.c */
int ramdac_screen_init(struct ramdac_fbdev *fbdev);
void ramdac_screen_fini(struct ramdac_fbdev *fbdev);
void ramdac_screen_retry(struct ramdac_fbdev *fbdev, int error);
int ramdac_screen_show(struct ramdac_fbdev *fbdev, bool force);
int ramdac_screen_set_var(struct ramdac_fbdev *fbdev, const struct fb_var_screeninfo *var,
			  bool force);
int ramdac_screen_pan(struct ramdac_fbdev *fbdev, unsigned int yoffset);
void ramdac_screen_set_suspend(struct ramdac_fbdev *fbdev, bool suspend);

/* ramdac_show.c */
int ramdac_show(struct ramdac_fbdev *fbdev, enum ramdac_show_rule rule);

/* ramdac_tiles.c */
#if RAMDAC_HAS_TILES
void ramdac_tiles_init(struct ramdac_fbdev *fbdev);
void ramdac_tiles_fini(struct ramdac_fbdev *fbdev);
#else
static inline void ramdac_tiles_init(struct ramdac_fbdev *fbdev) { }
static inline void ramdac_tiles_fini(struct ramdac_fbdev *fbdev) { }
#endif

/* ramdac_var.c */
size_t ramdac_var_memory_size(const struct ramdac_fbdev *fbdev);
unsigned int ramdac_var_pitch(unsigned int width, unsigned int bpp);
void ramdac_var_describe_timing(struct fb_var_screeninfo *var, const struct drm_display_mode *mode,
				const struct drm_connector_tv_margins *margins);
void ramdac_var_describe(struct fb_var_screeninfo *var, const struct drm_display_mode *mode,
			 const struct drm_connector_tv_margins *margins, unsigned int bpp);
struct drm_rect ramdac_var_area(const struct fb_var_screeninfo *var,
				const struct drm_display_mode *mode);
const struct drm_display_mode *ramdac_var_find_mode(const struct ramdac_fbdev *fbdev,
						    const struct fb_var_screeninfo *var);
bool ramdac_var_has_mode(const struct ramdac_fbdev *fbdev, const struct fb_var_screeninfo *var);
bool ramdac_var_exact_mode(const struct fb_var_screeninfo *var, struct drm_display_mode *mode);
int ramdac_var_check(struct fb_var_screeninfo *var, struct fb_info *info);

/* ramdac_view.c */
struct ramdac_view *ramdac_view_create(struct ramdac_fbdev *fbdev,
				       const struct drm_display_mode *mode,
				       const struct fb_var_screeninfo *var);
void ramdac_view_destroy(struct ramdac_fbdev *fbdev, struct ramdac_view *view);
bool ramdac_view_update(struct ramdac_fbdev *fbdev, struct ramdac_view *view, unsigned int yoffset,
			struct drm_rect *damage);

/* ramdac_vt.c */
void ramdac_vt_recover(struct work_struct *work);
void ramdac_vt_fit(struct work_struct *work);

#endif /* RAMDAC_SCREEN_H */

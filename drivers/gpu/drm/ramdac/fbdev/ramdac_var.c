// SPDX-License-Identifier: GPL-2.0-only
/*
 * Translating between fbdev's description of a screen and the card's modes
 */

#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/ratelimit.h>

#include "ramdac_screen.h"

#define MAX_CLOCK_KHZ	1000000
/* The syncs, interlace and double scan */
#define EXACT_FLAGS	(DRM_MODE_FLAG_HSKEW - 1)

/* sys_imageblit() writes 32-bit words, and overruns lines that do not start on one. */
unsigned int ramdac_var_pitch(unsigned int width, unsigned int bpp)
{
	return ALIGN(width * bpp, 32) / 8;
}

static unsigned int ramdac_var_first_height(unsigned int visible)
{
	return clamp_t(u32, visible * CONFIG_DRM_FBDEV_OVERALLOC / 100, visible, RAMDAC_MAX_SIZE);
}

/*
 * Programs such as SDL map the memory once, before they choose a mode. So it has room from
 * the start for any mode at 32 bits, and for at least two pages of the first mode. A mode
 * that comes later, as a modeline or with an EDID, has room at 8 bits.
 */
size_t ramdac_var_memory_size(const struct ramdac_fbdev *fbdev)
{
	const struct drm_display_mode *first = &fbdev->modes[0];
	size_t lines = max(2U * first->vdisplay, ramdac_var_first_height(first->vdisplay));
	const struct ramdac_card *card = ramdac_fbdev_card(fbdev)->card;
	size_t pixels = card->board.memory_size[RAMDAC_MEMORY_PICTURE] / card->format->bpp * 8;
	size_t i, width = 0, height = 0;

	for (i = 0; i < fbdev->num_modes; i++) {
		width = max_t(size_t, width, fbdev->modes[i].hdisplay);
		height = max_t(size_t, height, fbdev->modes[i].vdisplay);
	}

	return PAGE_ALIGN(max(max(width * height, first->hdisplay * lines) * sizeof(u32), pixels));
}

static void ramdac_var_describe_timing(struct fb_var_screeninfo *var,
				       const struct drm_display_mode *mode)
{
	var->xres = mode->hdisplay;
	var->yres = mode->vdisplay;
	var->pixclock = KHZ2PICOS(mode->clock);
	var->right_margin = mode->hsync_start - mode->hdisplay;
	var->hsync_len = mode->hsync_end - mode->hsync_start;
	var->left_margin = mode->htotal - mode->hsync_end;
	var->lower_margin = mode->vsync_start - mode->vdisplay;
	var->vsync_len = mode->vsync_end - mode->vsync_start;
	var->upper_margin = mode->vtotal - mode->vsync_end;
	var->sync = (mode->flags & DRM_MODE_FLAG_PHSYNC ? FB_SYNC_HOR_HIGH_ACT : 0) |
		    (mode->flags & DRM_MODE_FLAG_PVSYNC ? FB_SYNC_VERT_HIGH_ACT : 0);
	var->vmode = (mode->flags & DRM_MODE_FLAG_DBLSCAN ? FB_VMODE_DOUBLE : 0) |
		     (mode->flags & DRM_MODE_FLAG_INTERLACE ? FB_VMODE_INTERLACED : 0);
}

/* Return whether @var has an exact timing, and put that in @mode. It is all 0 if it is absurd. */
bool ramdac_var_exact_mode(const struct fb_var_screeninfo *var, struct drm_display_mode *mode)
{
	u64 htotal = (u64)var->xres + var->right_margin + var->hsync_len + var->left_margin;
	u64 vtotal = (u64)var->yres + var->lower_margin + var->vsync_len + var->upper_margin;

	if (var->reserved[0] != DRM_RAMDAC_FB_EXACT_TIMING)
		return false;

	*mode = (struct drm_display_mode) {};
	if (!var->xres || !var->yres || htotal > U16_MAX || vtotal > U16_MAX || !var->reserved[1] ||
	    var->reserved[1] > MAX_CLOCK_KHZ || (var->reserved[2] & ~EXACT_FLAGS))
		return true;

	mode->clock = var->reserved[1];
	mode->flags = var->reserved[2];
	mode->hdisplay = var->xres;
	mode->hsync_start = mode->hdisplay + var->right_margin;
	mode->hsync_end = mode->hsync_start + var->hsync_len;
	mode->htotal = htotal;
	mode->vdisplay = var->yres;
	mode->vsync_start = mode->vdisplay + var->lower_margin;
	mode->vsync_end = mode->vsync_start + var->vsync_len;
	mode->vtotal = vtotal;
	drm_mode_set_name(mode);

	return true;
}

/* Fill in the size, the timing and the pixel format. The rest of @var stays. */
void ramdac_var_describe(struct fb_var_screeninfo *var, const struct drm_display_mode *mode,
			 unsigned int bpp)
{
	ramdac_var_describe_timing(var, mode);
	var->xres_virtual = mode->hdisplay;
	var->yres_virtual = ramdac_var_first_height(mode->vdisplay);
	var->bits_per_pixel = bpp;

	if (bpp <= 8) {
		var->red = (struct fb_bitfield) { .length = bpp };
		var->green = var->red;
		var->blue = var->red;
	} else if (bpp == 16) {
		var->red = (struct fb_bitfield) { .offset = 11, .length = 5 };
		var->green = (struct fb_bitfield) { .offset = 5, .length = 6 };
		var->blue = (struct fb_bitfield) { .offset = 0, .length = 5 };
	} else {
		var->red = (struct fb_bitfield) { .offset = 16, .length = 8 };
		var->green = (struct fb_bitfield) { .offset = 8, .length = 8 };
		var->blue = (struct fb_bitfield) { .offset = 0, .length = 8 };
	}
}

static bool ramdac_var_has_timing(const struct fb_var_screeninfo *var,
				  const struct drm_display_mode *mode)
{
	struct fb_var_screeninfo with_timing = *var;

	ramdac_var_describe_timing(&with_timing, mode);

	return !memcmp(&with_timing, var, sizeof(*var));
}

/*
 * Return the mode of @var's size that has its timing, or NULL if no mode has that size. If
 * none has that timing, the current mode is preferred, and then the first in the list.
 */
const struct drm_display_mode *ramdac_var_find_mode(const struct ramdac_fbdev *fbdev,
						    const struct fb_var_screeninfo *var)
{
	const struct drm_display_mode *mode, *best = NULL;
	unsigned int i;

	for (i = 0; i <= fbdev->num_modes; i++) {
		mode = i ? &fbdev->modes[i - 1] : &fbdev->exact_mode;
		if (!mode->clock || mode->hdisplay != var->xres || mode->vdisplay != var->yres)
			continue;
		if (ramdac_var_has_timing(var, mode))
			return mode;
		if (!best || ramdac_var_has_timing(&fbdev->info->var, mode))
			best = mode;
	}

	return best;
}

/* An ioctl cannot say why it fails, so the log does. */
static bool ramdac_var_mode_works(struct ramdac_fbdev *fbdev, const struct drm_display_mode *mode)
{
	/* Without the flag, a program that tries many modes causes a warning on the console. */
	static struct ratelimit_state limit =
		RATELIMIT_STATE_INIT_FLAGS(limit, DEFAULT_RATELIMIT_INTERVAL,
					   DEFAULT_RATELIMIT_BURST, RATELIMIT_MSG_ON_RELEASE);
	struct ramdac_device *rdev = ramdac_fbdev_card(fbdev);
	struct ramdac_refusal why;

	if (!mode->clock)
		return false;
	if (ramdac_modes_check(rdev, mode, &why) == MODE_OK)
		return true;

	if (__ratelimit(&limit))
		dev_notice(rdev->drm.dev, "mode %s at %d kHz %s\n", mode->name, mode->clock,
			   why.text);

	return false;
}

/*
 * A size or a depth that the card lacks is refused. The timing and the layout of the colour
 * channels are answered with the values that will be in force, unless the timing is exact.
 */
int ramdac_var_check(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct drm_display_mode *mode = ramdac_var_find_mode(info->par, var);
	unsigned int height = max(var->yres_virtual, var->yres), bpp = var->bits_per_pixel;
	struct fb_var_screeninfo answer = info->var;
	struct drm_display_mode exact;

	if (ramdac_var_exact_mode(var, &exact)) {
		mode = ramdac_var_mode_works(info->par, &exact) ? &exact : NULL;
		memcpy(answer.reserved, var->reserved, sizeof(answer.reserved));
	}

	if (!mode || bpp < 4 || bpp > 32 || !is_power_of_2(bpp) || var->grayscale || var->nonstd)
		return -EINVAL;

	/* There is no panning sideways. fbset leaves the old virtual width in a smaller mode. */
	if (var->xres_virtual > max(var->xres, info->var.xres_virtual) || var->xoffset)
		return -EINVAL;

	if (height > RAMDAC_MAX_SIZE || var->yoffset > height - var->yres ||
	    height * ramdac_var_pitch(var->xres, bpp) > info->fix.smem_len)
		return -EINVAL;

	ramdac_var_describe(&answer, mode, bpp);
	/* mplayer asks for this order after an indexed mode, and ignores the answer. */
	if (ramdac_var_is_bgr(var))
		swap(answer.red, answer.blue);
	answer.yres_virtual = height;
	answer.yoffset = var->yoffset;
	answer.activate = var->activate;
	*var = answer;

	return 0;
}

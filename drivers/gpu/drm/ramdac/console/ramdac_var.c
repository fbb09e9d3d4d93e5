// SPDX-License-Identifier: GPL-2.0-only
/*
 * Translating between fbdev's description of a screen and the card's modes
 */

#include <linux/capability.h>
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
 * the start for any known mode at 32 bits, and for at least two pages of the first. A mode
 * that comes later, as a modeline or with an EDID, has room at 8 bits.
 */
size_t ramdac_var_memory_size(const struct ramdac_fbdev *fbdev)
{
	const struct drm_display_mode *first = &fbdev->modes[0];
	size_t lines = max(2U * first->vdisplay, ramdac_var_first_height(first->vdisplay));
	const struct ramdac_card *card = ramdac_fbdev_card(fbdev)->card;
	size_t pixels = card->board.memory_size[RAMDAC_MEMORY_PICTURE] / card->format->bpp * 8;
	struct drm_rect bounds = ramdac_modes_bounds(ramdac_fbdev_card(fbdev));
	size_t rgb_pixels = max_t(size_t, bounds.x2 * bounds.y2, first->hdisplay * lines);

	return PAGE_ALIGN(max(rgb_pixels * sizeof(u32), pixels));
}

/* Margins that would take more than half of the width or the height are not used there. */
static struct drm_rect ramdac_var_inset(const struct drm_display_mode *mode,
					const struct drm_connector_tv_margins *margins)
{
	struct drm_rect area = DRM_RECT_INIT(0, 0, mode->hdisplay, mode->vdisplay);

	if (margins && margins->left + margins->right <= mode->hdisplay / 2) {
		area.x1 += margins->left;
		area.x2 -= margins->right;
	}
	if (margins && margins->top + margins->bottom <= mode->vdisplay / 2) {
		area.y1 += margins->top;
		area.y2 -= margins->bottom;
	}

	return area;
}

/* The part of @mode that a @var shows. fbdev counts the connector's margins among its own. */
struct drm_rect ramdac_var_area(const struct fb_var_screeninfo *var,
				const struct drm_display_mode *mode)
{
	return DRM_RECT_INIT(var->left_margin - (mode->htotal - mode->hsync_end),
			     var->upper_margin - (mode->vtotal - mode->vsync_end), var->xres,
			     var->yres);
}

/* Describe the part of @mode that lies within @margins, or all of it if that is NULL. */
void ramdac_var_describe_timing(struct fb_var_screeninfo *var, const struct drm_display_mode *mode,
				const struct drm_connector_tv_margins *margins)
{
	struct drm_rect area = ramdac_var_inset(mode, margins);

	var->xres = drm_rect_width(&area);
	var->yres = drm_rect_height(&area);
	var->pixclock = KHZ2PICOS(mode->clock);
	var->right_margin = mode->hsync_start - area.x2;
	var->hsync_len = mode->hsync_end - mode->hsync_start;
	var->left_margin = mode->htotal - mode->hsync_end + area.x1;
	var->lower_margin = mode->vsync_start - area.y2;
	var->vsync_len = mode->vsync_end - mode->vsync_start;
	var->upper_margin = mode->vtotal - mode->vsync_end + area.y1;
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
			 const struct drm_connector_tv_margins *margins, unsigned int depth)
{
	ramdac_var_describe_timing(var, mode, margins);
	var->xres_virtual = var->xres;
	var->yres_virtual = ramdac_var_first_height(var->yres);
	var->bits_per_pixel = depth == 15 ? 16 : depth;

	var->blue = (struct fb_bitfield) { .length = depth <= 8 ? depth : depth <= 16 ? 5 : 8 };
	var->green = var->blue;
	var->red = var->blue;
	if (depth > 8) {
		var->green.length += depth == 16;
		var->green.offset = var->blue.length;
		var->red.offset = var->green.offset + var->green.length;
	}
}

/* How well a var fits a mode, from worst to best */
enum ramdac_var_fit { FIT_NONE, FIT_SIZE, FIT_CURRENT, FIT_TIMING };

static bool ramdac_var_has_timing(const struct fb_var_screeninfo *var,
				  const struct drm_display_mode *mode,
				  const struct drm_connector_tv_margins *margins)
{
	struct fb_var_screeninfo with_timing = *var;

	ramdac_var_describe_timing(&with_timing, mode, margins);

	return !memcmp(&with_timing, var, sizeof(*var));
}

static enum ramdac_var_fit ramdac_var_fit(const struct ramdac_fbdev *fbdev,
					  const struct fb_var_screeninfo *var,
					  const struct drm_display_mode *mode,
					  const struct drm_connector_tv_margins *margins)
{
	struct drm_rect area = ramdac_var_inset(mode, margins);

	if (!mode->clock || drm_rect_width(&area) != var->xres ||
	    drm_rect_height(&area) != var->yres)
		return FIT_NONE;
	if (ramdac_var_has_timing(var, mode, margins))
		return FIT_TIMING;

	return ramdac_var_has_timing(&fbdev->info->var, mode, margins) ? FIT_CURRENT : FIT_SIZE;
}

/*
 * Find a mode of @var's size. Prefer one with @var's timing, then the current mode, then the first
 * in the list. A mode matches if its size does, with or without the connector's margins. @margins
 * gets those margins in the first case, and NULL in the second.
 */
static const struct drm_display_mode *
ramdac_var_search(const struct ramdac_fbdev *fbdev,
		  const struct fb_var_screeninfo *var,
		  const struct drm_connector_tv_margins **margins)
{
	const struct drm_connector_tv_margins *choices[] = { &fbdev->margins, NULL };
	const struct drm_display_mode *mode, *best = NULL;
	enum ramdac_var_fit fit, best_fit = FIT_NONE;
	unsigned int i, c;

	for (c = 0; c < ARRAY_SIZE(choices); c++) {
		for (i = 0; i <= fbdev->num_modes; i++) {
			mode = i ? &fbdev->modes[i - 1] : &fbdev->exact_mode;
			fit = ramdac_var_fit(fbdev, var, mode, choices[c]);
			if (fit > best_fit) {
				best_fit = fit;
				best = mode;
				*margins = choices[c];
			}
		}
	}

	return best;
}

/* Returns NULL if no mode has the size of @var. */
const struct drm_display_mode *ramdac_var_find_mode(const struct ramdac_fbdev *fbdev,
						    const struct fb_var_screeninfo *var)
{
	const struct drm_connector_tv_margins *margins;

	return ramdac_var_search(fbdev, var, &margins);
}

/* Return whether @var still has the timing of a mode, within the present margins. */
bool ramdac_var_has_mode(const struct ramdac_fbdev *fbdev, const struct fb_var_screeninfo *var)
{
	const struct drm_display_mode *mode = ramdac_var_find_mode(fbdev, var);

	return mode && ramdac_var_has_timing(var, mode, &fbdev->margins);
}

/* An ioctl cannot say why it fails, so the log does. */
static bool ramdac_var_mode_works(struct ramdac_device *rdev, const struct drm_display_mode *mode,
				  bool by_root)
{
	/*
	 * Without RATELIMIT_MSG_ON_RELEASE, a program that tries many modes would cause a
	 * "callbacks suppressed" warning on the console.
	 */
	static struct ratelimit_state limit =
		RATELIMIT_STATE_INIT_FLAGS(limit, DEFAULT_RATELIMIT_INTERVAL,
					   DEFAULT_RATELIMIT_BURST, RATELIMIT_MSG_ON_RELEASE);
	struct ramdac_refusal why;

	if (!mode->clock)
		return false;
	if (!(by_root ? ramdac_modes_check_named(rdev, mode, &why) :
			ramdac_modes_check(rdev, mode, &why)))
		return true;

	if (__ratelimit(&limit))
		dev_notice(rdev->drm.dev, "mode %s at %d kHz %s\n", mode->name, mode->clock,
			   why.text);

	return false;
}

/*
 * Put in @mode the timing that @var asks for with DRM_RAMDAC_FB_EXACT_TIMING or
 * DRM_RAMDAC_FB_MODE_BY_NAME, and check it.
 */
static int ramdac_var_read_request(struct ramdac_device *rdev, const struct fb_var_screeninfo *var,
				   struct drm_display_mode *mode)
{
	const struct ramdac_mode_name name = {
		var->xres, var->yres, var->reserved[1], var->vmode & FB_VMODE_INTERLACED
	};
	bool by_root = capable(CAP_SYS_ADMIN);

	if (!ramdac_var_exact_mode(var, mode) && !ramdac_modes_find(rdev, &name, by_root, mode))
		return -ENOENT;

	mode->flags &= EXACT_FLAGS;
	if (!ramdac_var_mode_works(rdev, mode, by_root))
		return -EINVAL;

	if ((var->activate & FB_ACTIVATE_MASK) == FB_ACTIVATE_NOW)
		ramdac_modes_log_adjustment(rdev, mode);
	ramdac_mode_adjust(rdev->card, mode);

	return 0;
}

/*
 * A size or a depth that the card lacks is refused. The timing and the layout of the colour
 * channels are answered with the values that will be in force.
 */
int ramdac_var_check(struct fb_var_screeninfo *var, struct fb_info *info)
{
	unsigned int height = max(var->yres_virtual, var->yres), depth = ramdac_var_depth(var);
	const struct drm_connector_tv_margins *margins = NULL;
	struct fb_var_screeninfo answer = info->var;
	struct ramdac_fbdev *fbdev = info->par;
	const struct drm_display_mode *mode;
	struct drm_display_mode exact;
	int ret;

	if (var->reserved[0] == DRM_RAMDAC_FB_EXACT_TIMING ||
	    var->reserved[0] == DRM_RAMDAC_FB_MODE_BY_NAME) {
		ret = ramdac_var_read_request(ramdac_fbdev_card(fbdev), var, &exact);
		if (ret)
			return ret;

		mode = &exact;
		answer.reserved[0] = DRM_RAMDAC_FB_EXACT_TIMING;
		answer.reserved[1] = exact.clock;
		answer.reserved[2] = exact.flags;
	} else {
		mode = ramdac_var_search(fbdev, var, &margins);
	}

	if (!mode || !ramdac_is_depth(depth) || var->grayscale || var->nonstd)
		return -EINVAL;

	/* There is no panning sideways. fbset leaves the old virtual width in a smaller mode. */
	if (var->xres_virtual > max(var->xres, info->var.xres_virtual) || var->xoffset)
		return -EINVAL;

	ramdac_var_describe(&answer, mode, margins, depth);
	if (height > RAMDAC_MAX_SIZE || var->yoffset > height - var->yres ||
	    height * ramdac_var_pitch(var->xres, answer.bits_per_pixel) > info->fix.smem_len)
		return -EINVAL;

	/* mplayer asks for this order after an indexed mode, and ignores the answer. */
	if (ramdac_var_is_bgr(var))
		swap(answer.red, answer.blue);
	answer.yres_virtual = height;
	answer.yoffset = var->yoffset;
	answer.activate = var->activate;
	*var = answer;

	return 0;
}

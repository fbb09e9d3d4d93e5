// SPDX-License-Identifier: GPL-2.0-only
/*
 * The modes for televisions
 */

#include "ramdac_objects.h"

#define TV_MODE(_name, _khz, _h1, _h2, _h3, _h4, _v1, _v2, _v3, _v4, _flags)			\
	{ DRM_MODE(_name, DRM_MODE_TYPE_DRIVER, _khz, _h1, _h2, _h3, _h4, 0,			\
		   _v1, _v2, _v3, _v4, 0, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC | (_flags)) }

/*
 * Each has sync pulses of 4.7 us, and room for equalising pulses. In the interlaced ones, row 0
 * is line 23 of the standard. Vertical sync begins with line 4 of 525, and with line 1 of 625.
 */
static const struct drm_display_mode ramdac_tv_modes[] = {
	TV_MODE("720x480i", 13500, 720, 739, 802, 858, 480, 486, 492, 525, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("640x480i", 12273, 640, 658, 716, 780, 480, 486, 492, 525, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("720x240", 13500, 720, 739, 802, 858, 240, 243, 246, 262, 0),
	TV_MODE("640x240", 12273, 640, 658, 716, 780, 240, 243, 246, 262, 0),
	TV_MODE("320x240", 6136, 320, 329, 358, 390, 240, 243, 246, 262, 0),
	TV_MODE("720x576i", 13500, 720, 732, 795, 864, 576, 580, 585, 625, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("768x576i", 14750, 768, 790, 859, 944, 576, 580, 585, 625, DRM_MODE_FLAG_INTERLACE),
	TV_MODE("720x288", 13500, 720, 732, 795, 864, 288, 291, 294, 312, 0),
	TV_MODE("384x288", 7375, 384, 395, 430, 472, 288, 291, 294, 312, 0),
};

/*
 * Add the television modes to @list. If @preferred is set, mark the two BT.601 modes, 720x480i and
 * 720x576i, as preferred.
 */
void ramdac_tv_modes_add(struct ramdac_device *rdev, struct list_head *list, bool preferred)
{
	struct drm_display_mode *mode;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ramdac_tv_modes); i++) {
		mode = drm_mode_duplicate(&rdev->drm, &ramdac_tv_modes[i]);
		if (!mode)
			return;

		if (preferred && mode->hdisplay == 720 && (mode->flags & DRM_MODE_FLAG_INTERLACE))
			mode->type |= DRM_MODE_TYPE_PREFERRED;
		/* A television's connector has only one pin for sync. */
		if (rdev->card->board.has_composite_sync)
			mode->flags |= DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_NCSYNC;
		list_add_tail(&mode->head, list);
	}
}

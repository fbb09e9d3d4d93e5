// SPDX-License-Identifier: GPL-2.0-only
/*
 * Showing the kernel's last messages, after a panic or on the way to a halt
 *
 * No worker runs by then, so whatever fbcon draws is sent to the card at once. This takes
 * no lock and does not sleep.
 */

#include <linux/panic_notifier.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "ramdac_screen.h"

void ramdac_last_words_draw(struct ramdac_fbdev *fbdev, struct drm_rect rect)
{
	const struct drm_rect all = DRM_RECT_INIT(0, 0, RAMDAC_MAX_SIZE, RAMDAC_MAX_SIZE);
	struct ramdac_view *view = fbdev->view;
	unsigned int yoffset = min(fbdev->yoffset, view->height - drm_rect_height(&view->area));
	struct ramdac_source source;
	struct drm_framebuffer *fb;

	/* The first time, this also takes in what the worker had not yet copied. */
	if (!fbdev->emergency_shown)
		rect = all;
	ramdac_view_update(fbdev, view, yoffset, &rect);

	fb = view->shown->fb;
	source = (struct ramdac_source) {
		.map = &view->shown->map,
		.format = fb->format->format,
		.bpp = drm_format_info_bpp(fb->format, 0),
		.pitch = fb->pitches[0],
		.dst = view->area,
		.x = -view->area.x1,
		.y = yoffset - view->area.y1,
	};

	if (fbdev->emergency_shown != view->shown) {
		fbdev->emergency_shown = view->shown;
		ramdac_emergency_take_screen(ramdac_fbdev_card(fbdev), source.format);
	}

	drm_rect_translate(&rect, -source.x, -source.y);
	ramdac_emergency_draw(ramdac_fbdev_card(fbdev), &source, rect);
}

/*
 * The other CPUs have stopped by now. There is no need to draw here, because a panic always
 * prints another line before it waits.
 */
static int ramdac_last_words_panic(struct notifier_block *notifier, unsigned long event, void *text)
{
	WRITE_ONCE(container_of(notifier, struct ramdac_fbdev, panic_notifier)->emergency, true);

	return NOTIFY_DONE;
}

void ramdac_last_words_init(struct ramdac_fbdev *fbdev)
{
	fbdev->panic_notifier.notifier_call = ramdac_last_words_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &fbdev->panic_notifier);
}

void ramdac_last_words_fini(struct ramdac_fbdev *fbdev)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, &fbdev->panic_notifier);
}

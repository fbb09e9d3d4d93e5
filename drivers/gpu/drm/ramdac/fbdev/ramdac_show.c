// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commit that puts the console on the screen
 *
 * drm_client_modeset_commit() can neither place the picture within margins, nor decide under the
 * modeset locks whether it may replace what is shown.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>

#include "../kms/ramdac_state.h"
#include "ramdac_screen.h"

struct ramdac_show {
	struct ramdac_fbdev *fbdev;
	enum ramdac_show_rule rule;
};

/*
 * The caller holds the CRTC's lock. A master is known before it can take that, so its first
 * commit either shows in @state, or comes after ours.
 */
static bool ramdac_show_is_allowed(const struct ramdac_show *show,
				   const struct ramdac_crtc_state *state)
{
	if (!READ_ONCE(ramdac_fbdev_card(show->fbdev)->master_id))
		return true;
	if (show->fbdev->blanked)
		return false;

	return show->rule == RAMDAC_SHOW_ALWAYS ||
	       (show->rule == RAMDAC_SHOW_IF_SHOWN && state->console);
}

static int ramdac_show_place(struct ramdac_fbdev *fbdev, struct drm_crtc_state *crtc)
{
	struct drm_plane_state *plane = drm_atomic_get_plane_state(crtc->state,
								   crtc->crtc->primary);
	const struct ramdac_view *view = fbdev->view;

	if (IS_ERR(plane))
		return PTR_ERR(plane);

	drm_atomic_set_fb_for_plane(plane, view->shown->fb);
	plane->crtc_x = view->area.x1;
	plane->crtc_y = view->area.y1;
	plane->crtc_w = drm_rect_width(&view->area);
	plane->crtc_h = drm_rect_height(&view->area);
	plane->src_x = 0;
	plane->src_y = fbdev->yoffset << 16;
	plane->src_w = plane->crtc_w << 16;
	plane->src_h = plane->crtc_h << 16;

	return drm_atomic_set_crtc_for_plane(plane, crtc->crtc);
}

static int ramdac_show_edit(struct ramdac_crtc_state *state, void *data)
{
	const struct ramdac_show *show = data;
	struct ramdac_fbdev *fbdev = show->fbdev;
	int ret;

	/* The console waits unseen for a mode that the monitor takes. */
	if (ramdac_modes_check(ramdac_fbdev_card(fbdev), &fbdev->view->mode, NULL))
		return 0;
	if (!ramdac_show_is_allowed(show, state))
		return -EBUSY;

	ret = ramdac_state_set_mode(state, &fbdev->view->mode) ?:
	      ramdac_state_clear_planes(state) ?:
	      ramdac_show_place(fbdev, &state->base);
	state->base.active = !fbdev->blanked;

	return ret ?: 1;
}

/* Show the view, or keep the display off if it is blanked. Returns -EBUSY if @rule forbids it. */
int ramdac_show(struct ramdac_fbdev *fbdev, enum ramdac_show_rule rule)
{
	struct ramdac_show show = { fbdev, rule };
	int ret;

	lockdep_assert_held(&fbdev->commit_lock);

	ret = ramdac_state_change(ramdac_fbdev_card(fbdev), ramdac_show_edit, &show);
	if (!ret)
		fbdev->needs_commit = false;

	return ret;
}

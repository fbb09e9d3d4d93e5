// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's commits: of its view, its damage and its palette
 *
 * drm_client_modeset_commit() can neither place the picture within margins, nor decide under the
 * modeset locks whether it may replace what is shown.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_framebuffer.h>

#include "ramdac_screen.h"

struct ramdac_show {
	struct ramdac_fbdev *fbdev;
	enum ramdac_show_rule rule;
};

/*
 * The caller holds the CRTC's lock. A new master sets &ramdac_console.master_id before it can take
 * that lock, so its first commit is either already visible in @state, or comes after this one.
 */
static bool ramdac_show_is_allowed(const struct ramdac_show *show,
				   const struct ramdac_crtc_state *state)
{
	if (!READ_ONCE(to_ramdac_console(show->fbdev->client.dev)->master_id))
		return true;
	if (show->fbdev->blanked)
		return false;

	return show->rule == RAMDAC_SHOW_ALWAYS ||
	       (show->rule == RAMDAC_SHOW_IF_SHOWN && state->has_palette);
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
	drm_framebuffer_assign(&state->palette_fb, fbdev->view->shown->fb);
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

/* Return whether the console is what the card shows, or would show if it were on. */
bool ramdac_show_has_screen(struct ramdac_fbdev *fbdev)
{
	struct drm_crtc *crtc = &ramdac_fbdev_card(fbdev)->crtc;
	bool shown;

	drm_modeset_lock(&crtc->mutex, NULL);
	shown = to_ramdac_crtc_state(crtc->state)->has_palette;
	drm_modeset_unlock(&crtc->mutex);

	return shown;
}

struct ramdac_update {
	struct ramdac_fbdev *fbdev;
	const struct ramdac_damage *damage;
};

/* Fill in up to two @clips, and return their number. */
static int ramdac_show_clips(const struct ramdac_update *update,
			     const struct ramdac_crtc_state *state, struct drm_mode_rect *clips)
{
	const struct ramdac_fbdev *fbdev = update->fbdev;
	const struct drm_rect page = DRM_RECT_INIT(0, fbdev->yoffset,
						   drm_rect_width(&fbdev->view->area),
						   drm_rect_height(&fbdev->view->area));
	struct drm_rect parts[2] = { state->scroll ? page : update->damage->area };
	int i, count = 0;

	/*
	 * After a scroll, leave out the lines that have only moved, unless there has been another
	 * commit since the last commit of damage. That commit may have uploaded the scrolled pixels
	 * already, and this one would then move them a second time.
	 */
	if (state->scroll && state->serial == fbdev->damage_serial + 1 &&
	    drm_rect_visible(&update->damage->moved)) {
		parts[1] = page;
		parts[0].y2 = update->damage->moved.y1;
		parts[1].y1 = update->damage->moved.y2;
	}

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (drm_rect_intersect(&parts[i], &page))
			clips[count++] = (struct drm_mode_rect) {
				parts[i].x1, parts[i].y1, parts[i].x2, parts[i].y2
			};

	return count;
}

static int ramdac_show_edit_damage(struct ramdac_crtc_state *state, void *data)
{
	const struct ramdac_update *update = data;
	struct drm_crtc *crtc = state->base.crtc;
	struct drm_property_blob *blob;
	struct drm_plane_state *plane;
	struct drm_mode_rect clips[2];
	int count;

	state->unpaced = true;
	state->scroll = update->fbdev->yoffset ? 0 : update->damage->scroll;
	count = ramdac_show_clips(update, state, clips);
	if (!count || !state->has_palette || !state->base.active)
		return 0;

	plane = drm_atomic_get_plane_state(state->base.state, crtc->primary);
	if (IS_ERR(plane))
		return PTR_ERR(plane);

	blob = drm_property_create_blob(crtc->dev, count * sizeof(*clips), clips);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	plane->fb_damage_clips = blob;
	update->fbdev->damage_serial = state->serial;
	return 1;
}

/* Upload @damage if it is on the screen. A pan, or the console's return, uploads a whole page. */
int ramdac_show_damage(struct ramdac_fbdev *fbdev, const struct ramdac_damage *damage)
{
	struct ramdac_update update = { fbdev, damage };

	lockdep_assert_held(&fbdev->commit_lock);

	return ramdac_state_change(ramdac_fbdev_card(fbdev), ramdac_show_edit_damage, &update);
}

static int ramdac_show_edit_colors(struct ramdac_crtc_state *state, void *data)
{
	const size_t size = DRM_RAMDAC_LUT_SIZE * sizeof(struct drm_color_lut);
	struct drm_property_blob *old = state->palette, *new;
	const struct fb_cmap *cmap = data;
	struct drm_color_lut *entry;
	unsigned int i;
	bool changed;

	new = drm_property_create_blob(state->base.crtc->dev, size, old ? old->data : NULL);
	if (IS_ERR(new))
		return PTR_ERR(new);

	entry = (struct drm_color_lut *)new->data + cmap->start;
	for (i = 0; i < cmap->len; i++) {
		entry[i].red = cmap->red[i];
		entry[i].green = cmap->green[i];
		entry[i].blue = cmap->blue[i];
	}

	changed = !old || memcmp(old->data, new->data, size);
	state->palette = new;
	state->skip_hardware = !state->has_palette || !state->base.active;
	drm_property_blob_put(old);

	return changed;
}

/*
 * Put @cmap into the console's palette, which is left unchanged on error. While a client's picture
 * is shown, the colours are only stored, and take effect when the console returns.
 */
int ramdac_show_colors(struct ramdac_fbdev *fbdev, struct fb_cmap *cmap)
{
	return ramdac_state_change(ramdac_fbdev_card(fbdev), ramdac_show_edit_colors, cmap);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the KMS code does for a console: keeping its palette, and bringing it back
 */

#include <drm/drm_client.h>

#include "ramdac_kms.h"
#include "ramdac_state.h"

void ramdac_console_attach(struct ramdac_device *rdev, struct drm_client_dev *client,
			   int (*restore)(struct drm_client_dev *client, bool force))
{
	rdev->restore_console = restore;
	/* Pairs with the load in ramdac_console_restore(). */
	smp_store_release(&rdev->console, client);
}

static void ramdac_console_replace_fb(struct ramdac_device *rdev, const struct drm_framebuffer *old,
				      const struct drm_framebuffer *new)
{
	int i;

	for (i = 0; i < RAMDAC_MAX_CONSOLE_FBS; i++) {
		if (rdev->console_fbs[i] == old) {
			WRITE_ONCE(rdev->console_fbs[i], new);
			return;
		}
	}
}

/* From now on, @fb is shown in the console's palette. The console serialises these two calls. */
void ramdac_console_add_fb(struct ramdac_device *rdev, const struct drm_framebuffer *fb)
{
	ramdac_console_replace_fb(rdev, NULL, fb);
}

void ramdac_console_remove_fb(struct ramdac_device *rdev, const struct drm_framebuffer *fb)
{
	ramdac_console_replace_fb(rdev, fb, NULL);
}

bool ramdac_console_is_shown(struct ramdac_device *rdev)
{
	bool shown;

	drm_modeset_lock(&rdev->crtc.mutex, NULL);
	shown = to_ramdac_crtc_state(rdev->crtc.state)->console;
	drm_modeset_unlock(&rdev->crtc.mutex);

	return shown;
}

/*
 * Another program may have written to the card. Have the next commit send the mode, the
 * table and the picture again. Follow that commit with ramdac_console_finish_refresh().
 */
void ramdac_console_request_refresh(struct ramdac_device *rdev)
{
	WRITE_ONCE(rdev->refresh_wanted, true);
}

static int ramdac_console_edit_refresh(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_device *rdev = data;

	return READ_ONCE(rdev->refresh_wanted) && state->base.active;
}

/* If the console could not commit, as under a DRM master, refresh whatever is on the screen. */
int ramdac_console_finish_refresh(struct ramdac_device *rdev)
{
	if (!READ_ONCE(rdev->refresh_wanted))
		return 0;

	return ramdac_state_change(rdev, ramdac_console_edit_refresh, rdev);
}

bool ramdac_console_takes_c8(struct ramdac_device *rdev, const struct drm_display_mode *mode)
{
	return ramdac_format_takes_c8(ramdac_mode_layout(rdev->card, mode, 8).format);
}

struct ramdac_new_colors {
	unsigned int start;
	unsigned int count;
	const u16 *red;
	const u16 *green;
	const u16 *blue;
};

static int ramdac_console_edit_palette(struct ramdac_crtc_state *state, void *data)
{
	const size_t size = DRM_RAMDAC_LUT_SIZE * sizeof(struct drm_color_lut);
	const struct ramdac_new_colors *colors = data;
	struct drm_property_blob *old = state->palette, *new;
	struct drm_color_lut *entry;
	unsigned int i;
	bool changed;

	new = drm_property_create_blob(state->base.crtc->dev, size, old ? old->data : NULL);
	if (IS_ERR(new))
		return PTR_ERR(new);

	entry = (struct drm_color_lut *)new->data + colors->start;
	for (i = 0; i < colors->count; i++) {
		entry[i].red = colors->red[i];
		entry[i].green = colors->green[i];
		entry[i].blue = colors->blue[i];
	}

	changed = !old || memcmp(old->data, new->data, size);
	state->palette = new;
	state->skip_hardware = !state->console || !state->base.active;
	drm_property_blob_put(old);

	return changed;
}

/*
 * Change @count entries of the console's palette, from @start on. After an error, nothing
 * has changed. While a client has the screen, the colours are kept for the console's return.
 */
int ramdac_console_set_colors(struct ramdac_device *rdev, unsigned int start, unsigned int count,
			      const u16 *red, const u16 *green, const u16 *blue)
{
	struct ramdac_new_colors colors = { start, count, red, green, blue };

	return ramdac_state_change(rdev, ramdac_console_edit_palette, &colors);
}

/* Show the console. If there is a DRM master, this does nothing unless @force is set. */
void ramdac_console_restore(struct ramdac_device *rdev, bool force)
{
	/* Pairs with the store in ramdac_console_attach(). */
	struct drm_client_dev *client = smp_load_acquire(&rdev->console);

	/* After an error, the console tries again by itself. */
	if (client)
		rdev->restore_console(client, force);
}

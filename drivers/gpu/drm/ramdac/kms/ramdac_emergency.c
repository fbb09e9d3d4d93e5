// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drawing without a commit, when the machine has panicked or is about to halt
 *
 * The card keeps its mode. These functions read the atomic state without its locks, which
 * is safe because the other CPUs have stopped, or because commits no longer reach the card.
 */

#include <drm/drm_fourcc.h>
#ifdef CONFIG_DRM_PANIC
#include <drm/drm_panic.h>
#endif

#include "ramdac_kms.h"
#include "ramdac_objects.h"
#include "ramdac_state.h"

static int ramdac_emergency_edit(struct ramdac_crtc_state *state, void *data)
{
	struct ramdac_device *rdev = data;

	WRITE_ONCE(rdev->frozen, true);

	/* The commit waits for any nonblocking one that is still using the card. */
	return 1;
}

/* Keep all further commits from touching the card. This sleeps. */
void ramdac_emergency_freeze(struct ramdac_device *rdev)
{
	ramdac_retry_disable(rdev);
	ramdac_state_change(rdev, ramdac_emergency_edit, rdev);
	WRITE_ONCE(rdev->frozen, true);
}

static bool ramdac_emergency_begin(struct ramdac_device *rdev, const struct ramdac_scene *scene)
{
	const struct ramdac_crtc_state *state = to_ramdac_crtc_state(rdev->crtc.state);

	return !rdev->drm.unplugged && ramdac_hw_emergency_begin(rdev->hw, scene, state->signals);
}

/* Prepare the card to show pixels of this @format, in the state's palette. */
void ramdac_emergency_take_screen(struct ramdac_device *rdev, u32 format)
{
	const struct ramdac_crtc_state *state = to_ramdac_crtc_state(rdev->crtc.state);
	const struct drm_property_blob *lut = state->base.gamma_lut;
	const struct ramdac_scene scene = {
		.format = format,
		/* GAMMA_LUT is known to be a ramp only while the palette_fb is shown. */
		.lut = state->has_palette && lut ? lut->data : NULL,
		.palette = state->palette ? state->palette->data : NULL,
		.mask = DRM_RAMDAC_PIXEL_MASK_ALL,
		.has_border = true,
	};

	/*
	 * If drm_panic has drawn over a client's picture, leave its screen there. The caller's
	 * pixels may not fit the client's mode.
	 */
	if (rdev->panic_screen_drawn && !state->has_palette)
		return;

	rdev->emergency_drawing = ramdac_emergency_begin(rdev, &scene);
}

/* Send @rect of @source to the card. The first call sends all of it. */
void ramdac_emergency_draw(struct ramdac_device *rdev, const struct ramdac_source *source,
			   struct drm_rect rect)
{
	if (rdev->emergency_drawing)
		ramdac_hw_emergency_draw(rdev->hw, source, rect);
}

#ifdef CONFIG_DRM_PANIC
/* drm_panic draws on one plane at a time, and not every kernel passes it to set_pixel(). */
static struct ramdac_hw *ramdac_panic_hw;

static void ramdac_panic_set_pixel(struct drm_scanout_buffer *buffer, unsigned int x,
				   unsigned int y, u32 color)
{
	u8 grey = ramdac_luma((u8)(color >> 16), (u8)(color >> 8), (u8)color);

	ramdac_hw_emergency_put(ramdac_panic_hw, x, y, grey >> 4);
}

/* Every card can show 16 greys, which is what C4 without a palette means. */
int ramdac_panic_get_scanout_buffer(struct drm_plane *plane, struct drm_scanout_buffer *buffer)
{
	const struct ramdac_scene greys = { DRM_FORMAT_C4, .mask = DRM_RAMDAC_PIXEL_MASK_ALL };
	struct ramdac_device *rdev = to_ramdac(plane->dev);
	struct drm_rect screen;

	if (rdev->emergency_drawing || !ramdac_emergency_begin(rdev, &greys))
		return -ENODEV;

	screen = ramdac_hw_emergency_screen(rdev->hw);
	buffer->format = drm_format_info(DRM_FORMAT_XRGB8888);
	buffer->width = screen.x2;
	buffer->height = screen.y2;
	buffer->set_pixel = ramdac_panic_set_pixel;
	ramdac_panic_hw = rdev->hw;

	return 0;
}

void ramdac_panic_flush(struct drm_plane *plane)
{
	struct ramdac_device *rdev = to_ramdac(plane->dev);

	ramdac_hw_emergency_flush(rdev->hw);
	rdev->panic_screen_drawn = true;
}
#endif

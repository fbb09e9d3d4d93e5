// SPDX-License-Identifier: GPL-2.0-only
/*
 * The connector, and its properties in the atomic state
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "ramdac_kms.h"
#include "ramdac_objects.h"
#include "ramdac_state.h"

/* The limit of DRM's margin properties, in pixels */
#define MAX_MARGIN	100

struct ramdac_connector_state {
	struct drm_connector_state base;
	u8 signals[RAMDAC_NUM_SIGNALS];
};

#define to_ramdac_connector_state(state) \
	container_of_const(state, struct ramdac_connector_state, base)

/*
 * Copy changed signals to the CRTC's state. They apply even while the connector has no
 * CRTC, and adding the CRTC orders this commit after the others that use the hardware.
 */
static int ramdac_connector_atomic_check(struct drm_connector *connector,
					 struct drm_atomic_commit *state)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	struct drm_connector_state *old = drm_atomic_get_old_connector_state(state, connector);
	const u8 *signals = to_ramdac_connector_state(new)->signals;
	struct drm_crtc_state *crtc_state;

	if (!memcmp(signals, to_ramdac_connector_state(old)->signals, RAMDAC_NUM_SIGNALS))
		return 0;

	crtc_state = drm_atomic_get_crtc_state(state, &to_ramdac(connector->dev)->crtc);
	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	memcpy(to_ramdac_crtc_state(crtc_state)->signals, signals, RAMDAC_NUM_SIGNALS);
	return 0;
}

static const struct drm_connector_helper_funcs ramdac_connector_helper_funcs = {
	.get_modes = ramdac_modes_get,
	.atomic_check = ramdac_connector_atomic_check,
};

static void ramdac_connector_destroy_state(struct drm_connector *connector,
					   struct drm_connector_state *state)
{
	__drm_atomic_helper_connector_destroy_state(state);
	kfree(to_ramdac_connector_state(state));
}

static void ramdac_connector_reset(struct drm_connector *connector)
{
	struct ramdac_connector_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (connector->state)
		ramdac_connector_destroy_state(connector, connector->state);

	if (state) {
		memcpy(state->signals, to_ramdac(connector->dev)->card->startup_signals,
		       sizeof(state->signals));
		state->base.tv.margins = connector->cmdline_mode.tv_margins;
	}
	__drm_atomic_helper_connector_reset(connector, state ? &state->base : NULL);
}

static struct drm_connector_state *ramdac_connector_duplicate_state(struct drm_connector *connector)
{
	struct ramdac_connector_state *state;

	if (!connector->state)
		return NULL;

	state = kmemdup(to_ramdac_connector_state(connector->state), sizeof(*state), GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_connector_duplicate_state(connector, &state->base);

	return &state->base;
}

static int ramdac_connector_signal(struct drm_connector *connector, struct drm_property *property)
{
	int signal;

	for (signal = 0; signal < RAMDAC_NUM_SIGNALS; signal++)
		if (to_ramdac(connector->dev)->signal_properties[signal] == property)
			return signal;

	return -EINVAL;
}

/* DRM has checked @value against the property, which offers only what the card can do. */
static int ramdac_connector_set_property(struct drm_connector *connector,
					 struct drm_connector_state *state,
					 struct drm_property *property, u64 value)
{
	int signal = ramdac_connector_signal(connector, property);

	if (signal < 0)
		return signal;

	to_ramdac_connector_state(state)->signals[signal] = value;
	return 0;
}

static int ramdac_connector_get_property(struct drm_connector *connector,
					 const struct drm_connector_state *state,
					 struct drm_property *property, u64 *value)
{
	int signal = ramdac_connector_signal(connector, property);

	if (signal < 0)
		return signal;

	*value = to_ramdac_connector_state(state)->signals[signal];
	return 0;
}

static const struct drm_connector_funcs ramdac_connector_funcs = {
	.reset = ramdac_connector_reset,
	.detect = ramdac_hotplug_detect,
	.fill_modes = ramdac_modes_fill,
	.atomic_duplicate_state = ramdac_connector_duplicate_state,
	.atomic_destroy_state = ramdac_connector_destroy_state,
	.atomic_set_property = ramdac_connector_set_property,
	.atomic_get_property = ramdac_connector_get_property,
};

/* No card can scale, so the margins change no commit. They tell a client where to draw. */
struct drm_connector_tv_margins ramdac_connector_margins(struct ramdac_device *rdev)
{
	struct drm_modeset_lock *lock = &rdev->drm.mode_config.connection_mutex;
	struct drm_connector_tv_margins margins;

	drm_modeset_lock(lock, NULL);
	margins = rdev->connector.state->tv.margins;
	drm_modeset_unlock(lock);

	return margins;
}

static int ramdac_connector_add_margins(struct drm_connector *connector)
{
	struct drm_connector_tv_margins *margins = &connector->cmdline_mode.tv_margins;
	int ret = drm_mode_create_tv_margin_properties(connector->dev);

	if (ret)
		return ret;

	if (max(max3(margins->left, margins->right, margins->top), margins->bottom) > MAX_MARGIN) {
		drm_notice(connector->dev, "video=: a margin can be %d at most, so none is used\n",
			   MAX_MARGIN);
		*margins = (struct drm_connector_tv_margins) {};
	}

	drm_connector_attach_tv_margin_properties(connector);
	return 0;
}

int ramdac_connector_init(struct ramdac_device *rdev)
{
	struct drm_connector *connector = &rdev->connector;
	bool is_panel = rdev->card->board.monitor.is_panel;
	int ret;

	ret = drmm_encoder_init(&rdev->drm, &rdev->encoder, NULL,
				is_panel ? DRM_MODE_ENCODER_DPI : DRM_MODE_ENCODER_DAC, NULL);
	if (ret)
		return ret;

	rdev->encoder.possible_crtcs = drm_crtc_mask(&rdev->crtc);

	ret = drmm_connector_init(&rdev->drm, connector, &ramdac_connector_funcs,
				  is_panel ? DRM_MODE_CONNECTOR_DPI : DRM_MODE_CONNECTOR_VGA, NULL);
	if (ret)
		return ret;

	/* The board refuses these if it cannot do them, and says why. */
	connector->interlace_allowed = true;
	connector->doublescan_allowed = true;
	connector->polled = rdev->card->board.ops.sense ? DRM_CONNECTOR_POLL_HPD : 0;
	drm_connector_helper_add(connector, &ramdac_connector_helper_funcs);

	return ramdac_attach_connector_properties(rdev) ?:
	       ramdac_connector_add_margins(connector) ?:
	       drm_connector_attach_encoder(connector, &rdev->encoder);
}

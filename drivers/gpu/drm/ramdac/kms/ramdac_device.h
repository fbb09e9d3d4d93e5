/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_DEVICE_H
#define RAMDAC_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "../hw/ramdac_hw.h"
#include "ramdac_crc.h"
#include "ramdac_retry.h"
#include "ramdac_vblank.h"

struct drm_client_dev;

/**
 * struct ramdac_device - a card as DRM sees it
 * @drm: the DRM device
 * @hw: the hardware. Whatever touches it needs drm_dev_enter().
 * @card: the description of @hw
 * @primary: the picture
 * @overlay: the chip's overlay inputs, if the board drives them
 * @crtc: the only CRTC
 * @encoder: the only encoder
 * @connector: the only connector
 * @mask_property: the CRTC's "pixel_mask"
 * @signal_properties: the connector's property for each signal, or NULL
 * @console: the console's DRM client, or NULL. It stays valid until the card is unplugged.
 * @console_fb: the console's framebuffer, only to compare pointers against
 * @last_file_id: the ID of the file that was opened last
 * @master_id: the ID of the file that is DRM master, or 0
 * @refusal_logged: the refusal of the mode from video= has been logged
 * @vblank: the work that writes to the card in blanking
 * @crc: the CRC of the picture
 * @retry: the work that repeats a commit after a fault
 * @claimed: the commit in progress may touch the hardware
 * @plane_error: why that commit could not read a framebuffer, or 0
 * @missed_mode_set: a mode set could not claim the card, which still has the old mode
 */
struct ramdac_device {
	struct drm_device drm;
	struct ramdac_hw *hw;
	const struct ramdac_card *card;
	struct drm_plane primary;
	struct drm_plane overlay;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_property *mask_property;
	struct drm_property *signal_properties[RAMDAC_NUM_SIGNALS];
	struct drm_client_dev *console;
	const struct drm_framebuffer *console_fb;
	atomic_t last_file_id;
	int master_id;
	bool refusal_logged;
	struct ramdac_vblank vblank;
	struct ramdac_crc crc;
	struct ramdac_retry retry;
	bool claimed;
	int plane_error;
	bool missed_mode_set;
};

static inline struct ramdac_device *to_ramdac(struct drm_device *drm)
{
	return container_of(drm, struct ramdac_device, drm);
}

#endif /* RAMDAC_DEVICE_H */

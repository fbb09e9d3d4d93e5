/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Giving the kernel an EDID with one mode. Its range of line rates is in kHz, or 0 for none.
 * A mode of NULL takes the EDID away again.
 */

#ifndef EDID_H
#define EDID_H

#include "kms.h"

#define EDID_PARAMETER	"/sys/module/drm/parameters/edid_firmware"

#define EDID_SIZE	128

/* A detailed timing of 18 bytes */
void edid_put_timing(uint8_t *to, const struct drm_mode_modeinfo *mode);
/* Make the last of @size bytes their checksum. */
void edid_sum(uint8_t *bytes, size_t size);
void edid_make(uint8_t *to, const struct drm_mode_modeinfo *mode, int min_khz, int max_khz);
/* Set drm.edid_firmware. Its files are in /tmp. */
void edid_name_files(const char *list);
/* To any file; @mode is not NULL. */
void edid_write(const char *path, const struct drm_mode_modeinfo *mode, int min_khz, int max_khz);
/* By drm.edid_firmware, for the cards that come later */
void edid_use_file(const struct drm_mode_modeinfo *mode, int min_khz, int max_khz);
/* By debugfs, for the first card, which is then probed. DRM leaks one that is not taken away. */
void edid_override(const struct drm_mode_modeinfo *mode, int min_khz, int max_khz);

#endif /* EDID_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Seeded drawing, scrolling and flipping, with the picture checked after every step
 */

#ifndef SCRIBBLE_H
#define SCRIBBLE_H

#include "kms.h"

struct scribble {
	const struct kms *kms;
	const struct chip *chip;
	const struct drm_mode_modeinfo *mode;
	uint32_t format;
	/* Go on until the picture has moved up by so many lines. */
	int distance;
	/* Judge the top left of a picture, and free it. */
	bool (*shows)(struct picture wanted);
};

bool scribble(const struct scribble *job, unsigned int seed);

#endif /* SCRIBBLE_H */

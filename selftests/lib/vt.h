/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writing on the first virtual terminal, and predicting its pixels from its font
 */

#ifndef VT_H
#define VT_H

#include "picture.h"

struct drm_mode_modeinfo;

struct vt {
	int fd;
	int font_width;
	int font_height;
	uint8_t font[512 * 32 * 4];
	/* By the index in the framebuffer, which has blue in bit 0 */
	struct lut palette;
	struct indices pixels;
};

extern struct vt vt;

/* Give it the usual palette, no cursor, and text in every colour on every background. */
void vt_start(void);
void vt_clear(void);
/* Colours are numbered as in escape sequences, with 8 added for bold. */
void vt_put(int column, int row, int foreground, int background, const char *text);
void vt_send(const char *bytes);
void vt_expect_color(int color, int red, int green, int blue);
/* The text moves up by a row, and the last is empty. */
void vt_expect_scroll(void);
/* Load other colours by that program, and expect them. Returns its status. */
int vt_setvtrgb(void);
void vt_switch(int number);
void vt_switch_away_and_back(void);
/* Ask /dev/fb0 for exactly this timing, with FB_ACTIVATE_* in @activate. Returns 0 or an errno. */
int vt_set_timing(const struct drm_mode_modeinfo *mode, int depth, int activate);
/* The bits per pixel of /dev/fb0 */
int vt_depth(void);
void vt_blank(bool blank);
struct picture vt_picture(const struct chip *chip, int mask, const struct lut *ramp);
/* Wait for the card to show that picture, with no mask and no ramp. */
bool vt_is_shown(const struct chip *chip);
/* Fill a screen of this size with text, down to its last row, and wait for the card to show it. */
bool vt_is_exact(const struct chip *chip, int width, int height);

#endif /* VT_H */

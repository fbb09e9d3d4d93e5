/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pictures on an SVGA card, in the mode that &shots names
 */

#ifndef PICTURES_H
#define PICTURES_H

#include "cards.h"
#include "shots.h"

extern const struct card *card;

/* Noise at each depth that the card has, with the rate and the registers of each */
void show_depths(void);
/* The console with a mask and a ramp */
void show_console(void);
/* The console at each of its RGB depths, where the card has direct colour */
void show_rgb_consoles(void);
void show_palette(void);
/* An XRGB8888 client with a ramp, at the greatest depth that the card has */
void show_ramp_in_direct_colour(void);
void show_scrolling(void);
void show_drawing(void);
void show_flips(void);
/* The rate and the registers of what is on the screen */
void check_signal(int bpp);

#endif /* PICTURES_H */

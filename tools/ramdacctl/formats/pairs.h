/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A terminal's theme as a flat list of keys and values, whatever its syntax
 */

#ifndef PAIRS_H
#define PAIRS_H

#include "reader.h"

#define MAX_PAIRS	10000
#define KEY_SIZE	160
/* This follows the key of a macro or a YAML anchor, which only a value can refer to. */
#define MACRO		"()"

struct pair {
	/* A path such as "colors.normal.red". The items of a list are numbered from 0. */
	char key[KEY_SIZE];
	char value[64];
	/* 0 if it is not known */
	size_t line_number;
	/* It has a colon, and is no YAML. */
	bool is_x_resource;
	bool is_used;
};

struct pairs {
	/* Room for MAX_PAIRS */
	struct pair *all;
	size_t count;
	/* The file has no sections or conditions, so a key that comes again overrides. */
	bool later_wins;
	/* Why the list is not complete */
	char error[MESSAGE_SIZE];
};

/* trees.c */
struct pair *pairs_add(struct pairs *pairs, const char *key, const char *value, size_t line_number);
void pairs_from_json(struct pairs *pairs, const char *text);
void pairs_from_yaml(struct pairs *pairs, const char *key, const char *text, size_t line_number);

/* lines.c */
void pairs_from_lines(struct pairs *pairs, const char *text);

/* color.c. These return what is wrong with @text, or NULL. */
const char *parse_color(const char *text, bool is_x_resource, uint32_t *rgb);
const char *parse_color_name(const char *text, uint32_t *rgb);

#endif /* PAIRS_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The names and values in a terminal's theme, whatever its syntax
 */

#ifndef PAIRS_H
#define PAIRS_H

#include "reader.h"

#define PAIR_NAME_SIZE	48
#define PAIR_VALUE_SIZE	128

/* Names are in lower case. Whatever is too long ends in '?'. */
struct pair {
	size_t line_number;
	/* The section, object or prefix that it belongs to, such as "bright"; or "" */
	char parent[PAIR_NAME_SIZE];
	/* "]p" and a hex digit for the console's escape sequence */
	char name[PAIR_NAME_SIZE];
	/* One word, or what was in quotes */
	char value[PAIR_VALUE_SIZE];
	/* The rest of the line */
	const char *rest;
	bool is_define;
};

/* Call @take for each pair of @text, from its start. */
void pairs_read(struct text *text, void (*take)(void *data, const struct pair *pair), void *data);

#endif /* PAIRS_H */

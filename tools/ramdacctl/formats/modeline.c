// SPDX-License-Identifier: GPL-2.0-only
/*
 * X's modelines: MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL FLAG...
 *
 * People paste them with whatever stands before the numbers: the keyword, a name of several words
 * whose quotes a shell may have removed, or the start of a line in Xorg's log. That is skipped.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <drm_mode.h>

#include "formats.h"

#define BLANKS		" \t\r\n\""
#define DIGITS		"0123456789"
#define MAX_LENGTH	1023
#define NUM_EDGES	8
#define MAX_MHZ		1000
#define MAX_EDGE	UINT16_MAX

#define HSYNC	(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)
#define VSYNC	(DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)
#define CSYNC	(DRM_MODE_FLAG_PCSYNC | DRM_MODE_FLAG_NCSYNC)

static const struct {
	const char *name;
	uint32_t flags;
	/* It cannot follow a flag from this set. */
	uint32_t excludes;
} flag_names[] = {
	{ "+hsync", DRM_MODE_FLAG_PHSYNC, HSYNC },
	{ "-hsync", DRM_MODE_FLAG_NHSYNC, HSYNC },
	{ "+vsync", DRM_MODE_FLAG_PVSYNC, VSYNC },
	{ "-vsync", DRM_MODE_FLAG_NVSYNC, VSYNC },
	{ "+csync", DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_PCSYNC, CSYNC },
	{ "-csync", DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_NCSYNC, CSYNC },
	{ "composite", DRM_MODE_FLAG_CSYNC },
	{ "interlace", DRM_MODE_FLAG_INTERLACE },
	{ "doublescan", DRM_MODE_FLAG_DBLSCAN },
	/* It says how HDMI would carry the mode, and leaves the timing as it is. */
	{ "dblclk" },
	{ "vclk2" },
};

static const char * const edge_names[NUM_EDGES] = {
	"width", "start of HSYNC", "end of HSYNC", "horizontal total",
	"height", "start of VSYNC", "end of VSYNC", "vertical total",
};

static bool is_number(const char *word, const char *characters)
{
	return word && strspn(word, DIGITS) && !word[strspn(word, characters)];
}

static bool refuse(struct modeline *mode, const char *word, const char *what)
{
	if (word)
		snprintf(mode->error, sizeof(mode->error), "the modeline has \"%.23s\" for its %s",
			 word, what);
	else
		snprintf(mode->error, sizeof(mode->error), "the modeline ends before its %s", what);

	return false;
}

/* Copy @text without its comments, and with what a web page does to blanks and dashes undone. */
static void clean(char *to, const char *text)
{
	static const char * const typeset[][2] = {
		{ UTF8_NO_BREAK_SPACE, " " }, { "\xe2\x80\x93", "-" }, { "\xe2\x88\x92", "-" },
		{ ",", "." },
	};
	bool quoted = false;

	for (; *text; to++) {
		quoted ^= *text == '"';
		*to = *text;
		if (*text == '#' && !quoted) {
			*to = ' ';
			text += strcspn(text, "\r\n") - 1;
		}

		for (size_t i = 0; i < ARRAY_SIZE(typeset); i++) {
			if (!strncmp(text, typeset[i][0], strlen(typeset[i][0]))) {
				*to = *typeset[i][1];
				text += strlen(typeset[i][0]) - 1;
			}
		}
		text++;
	}
	*to = 0;
}

static size_t count_numbers(char **words)
{
	size_t count = 0;

	while (is_number(words[count], DIGITS "."))
		count++;

	return count;
}

/* Return the first run of numbers that is long enough for a timing, or else the first of two. */
static char **find_numbers(char **words)
{
	char **pair = NULL;

	for (; *words && count_numbers(words) <= NUM_EDGES; words++)
		if (!pair && count_numbers(words) > 1)
			pair = words;

	return *words || !pair ? words : pair;
}

static bool take_flag(struct modeline *mode, const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(flag_names); i++) {
		if (!strcasecmp(word, flag_names[i].name) &&
		    !(mode->flags & flag_names[i].excludes)) {
			mode->flags |= flag_names[i].flags;
			return true;
		}
	}

	return refuse(mode, word, "next flag");
}

static bool read_timing(char **word, struct modeline *mode)
{
	char *end = NULL;
	double mhz = is_number(*word, DIGITS ".") ? strtod(*word, &end) : 0;
	bool in_remark = false;

	if (!end || *end || mhz < 1 || mhz > MAX_MHZ)
		return refuse(mode, *word, "clock, which is from 1 to 1000 MHz");
	mode->khz = (uint32_t)(mhz * 1000 + 0.5);

	for (size_t i = 0; i < NUM_EDGES; i++) {
		unsigned long edge = is_number(*++word, DIGITS) ? strtoul(*word, NULL, 10) : 0;

		if (edge > MAX_EDGE || edge < (i % 4 ? mode->edges[i - 1] : 1))
			return refuse(mode, *word, edge_names[i]);
		mode->edges[i] = edge;
	}

	/* Xorg's log ends the line with a remark such as "(31.5 kHz e)". */
	for (mode->flags = 0; *++word; in_remark &= !strchr(*word, ')')) {
		in_remark |= **word == '(';
		if (!in_remark && !take_flag(mode, *word))
			return false;
	}

	return !in_remark || refuse(mode, NULL, "closing bracket");
}

bool modeline_read(const char *text, struct modeline *mode)
{
	char cleaned[MAX_LENGTH + 1], *words[MAX_LENGTH], **word = words;
	struct modeline later;

	if (strlen(text) > MAX_LENGTH) {
		snprintf(mode->error, sizeof(mode->error), "the modeline has more than %d bytes",
			 MAX_LENGTH);
		return false;
	}

	clean(cleaned, text);
	for (*word = strtok(cleaned, BLANKS); *word;)
		*++word = strtok(NULL, BLANKS);
	word = find_numbers(words);
	if (read_timing(word, mode))
		return true;

	/* The name may end in numbers. */
	while (count_numbers(word) > 1 + NUM_EDGES)
		word++;
	if (!read_timing(word, &later))
		return false;

	*mode = later;
	return true;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * X's modelines: MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL FLAG...
 *
 * People paste them with whatever stands before the numbers: the keyword, a name of several words
 * whose quotes a shell may have removed, or the start of a line in Xorg's log. That is skipped.
 */

#include <ctype.h>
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

/* Move @text to its next word, and return the length of that. */
static size_t next_word(const char **text, size_t done)
{
	*text += done;
	*text += strspn(*text, BLANKS);

	return strcspn(*text, BLANKS);
}

static bool word_is(const char *word, size_t len, const char *name)
{
	return len == strlen(name) && !strncasecmp(word, name, len);
}

static bool is_number(const char *word, size_t len, const char *characters)
{
	return len && isdigit((unsigned char)*word) && strspn(word, characters) == len;
}

static bool refuse(struct modeline *mode, const char *word, size_t len, const char *what)
{
	char shown[24] = "";

	for (size_t i = 0; i < len && i < sizeof(shown) - 1; i++)
		shown[i] = isprint((unsigned char)word[i]) ? word[i] : '?';

	if (len)
		snprintf(mode->error, sizeof(mode->error), "the modeline has \"%s\" for its %s",
			 shown, what);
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

static size_t count_numbers(const char *text)
{
	size_t count = 0;

	for (size_t len = next_word(&text, 0); is_number(text, len, DIGITS "."); count++)
		len = next_word(&text, len);

	return count;
}

/* Return the first run of numbers that is long enough for a timing, or else the first of two. */
static const char *find_numbers(const char *text)
{
	const char *pair = NULL;

	for (size_t len = next_word(&text, 0); len; len = next_word(&text, len)) {
		size_t count = count_numbers(text);

		if (count > NUM_EDGES)
			return text;
		if (count > 1 && !pair)
			pair = text;
	}

	return pair ?: text;
}

static bool take_flag(struct modeline *mode, const char *word, size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(flag_names); i++) {
		if (word_is(word, len, flag_names[i].name) &&
		    !(mode->flags & flag_names[i].excludes)) {
			mode->flags |= flag_names[i].flags;
			return true;
		}
	}

	return refuse(mode, word, len, "next flag");
}

static bool read_timing(const char *text, struct modeline *mode)
{
	size_t len = next_word(&text, 0);
	char *end;
	double mhz = strtod(text, &end);

	*mode = (struct modeline) { 0 };
	if (!is_number(text, len, DIGITS ".") || end != text + len || mhz < 1 || mhz > MAX_MHZ)
		return refuse(mode, text, len, "clock, which is from 1 to 1000 MHz");
	mode->khz = (uint32_t)(mhz * 1000 + 0.5);

	for (size_t i = 0; i < NUM_EDGES; i++) {
		unsigned long edge;

		len = next_word(&text, len);
		edge = strtoul(text, NULL, 10);
		if (!is_number(text, len, DIGITS) || edge > MAX_EDGE ||
		    edge < (i % 4 ? mode->edges[i - 1] : 1))
			return refuse(mode, text, len, edge_names[i]);
		mode->edges[i] = edge;
	}

	/* Xorg's log ends the line with a remark such as "(31.5 kHz e)". */
	for (len = next_word(&text, len); len; len = next_word(&text, len)) {
		if (*text == '(' && strchr(text, ')'))
			len = strchr(text, ')') + 1 - text;
		else if (!take_flag(mode, text, len))
			return false;
	}

	return true;
}

bool modeline_read(const char *text, struct modeline *mode)
{
	char cleaned[MAX_LENGTH + 1];
	struct modeline later;

	if (strlen(text) > MAX_LENGTH) {
		snprintf(mode->error, sizeof(mode->error), "the modeline has more than %d bytes",
			 MAX_LENGTH);
		return false;
	}

	clean(cleaned, text);
	text = find_numbers(cleaned);
	if (read_timing(text, mode))
		return true;

	/* The name may end in numbers. */
	while (count_numbers(text) > 1 + NUM_EDGES)
		next_word(&text, strcspn(text, BLANKS));
	if (!read_timing(text, &later))
		return false;

	*mode = later;
	return true;
}

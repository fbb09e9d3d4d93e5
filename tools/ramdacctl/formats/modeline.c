// SPDX-License-Identifier: GPL-2.0-only
/*
 * X's modelines: [Modeline] ["NAME"] MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL FLAG...
 */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <drm_mode.h>

#include "formats.h"

#define BLANKS		" \t"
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

/* Skip the keyword and the name. A shell may have taken the quotes off the name. */
static size_t skip_heading(const char **text)
{
	size_t len = next_word(text, 0);
	const char *quote;

	if (word_is(*text, len, "modeline"))
		len = next_word(text, len);

	quote = **text == '"' ? strchr(*text + 1, '"') : NULL;
	if (quote)
		return next_word(text, quote + 1 - *text);

	return is_number(*text, len, "0123456789.") ? len : next_word(text, len);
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

bool modeline_read(const char *text, struct modeline *mode)
{
	size_t len = skip_heading(&text);
	char *end;
	double mhz = strtod(text, &end);

	*mode = (struct modeline) { 0 };
	if (!is_number(text, len, "0123456789.") || end != text + len || mhz < 1 || mhz > MAX_MHZ)
		return refuse(mode, text, len, "clock, which is from 1 to 1000 MHz");
	mode->khz = (uint32_t)(mhz * 1000 + 0.5);

	for (size_t i = 0; i < NUM_EDGES; i++) {
		unsigned long edge;

		len = next_word(&text, len);
		edge = strtoul(text, NULL, 10);
		if (!is_number(text, len, "0123456789") || edge > MAX_EDGE ||
		    edge < (i % 4 ? mode->edges[i - 1] : 1))
			return refuse(mode, text, len, edge_names[i]);
		mode->edges[i] = edge;
	}

	for (len = next_word(&text, len); len; len = next_word(&text, len))
		if (!take_flag(mode, text, len))
			return false;

	return true;
}

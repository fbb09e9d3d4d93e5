// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ways in which a theme writes one colour
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pairs.h"

#define X_COLOR_NAMES	"/usr/share/X11/rgb.txt"
#define NO_COLOR	"is not a colour"

/* Three numbers in @radix, with any of @separators between them. Returns their end, or NULL. */
static const char *parse_channels(const char *text, int radix, const char *separators,
				  uint32_t *rgb)
{
	*rgb = 0;
	for (int c = 0; c < CHANNELS; c++) {
		size_t skip = strspn(text, c ? separators : BLANKS);
		size_t digits = strspn(text + skip, radix == 16 ? HEX_DIGITS : DIGITS);
		unsigned long value = strtoul(text + skip, NULL, radix);
		/* X scales each channel by its number of digits. */
		unsigned long most = radix == 16 && digits <= 4 ? (1UL << 4 * digits) - 1 : 255;

		if (!digits || value > most)
			return NULL;

		*rgb = *rgb << 8 | (value * UINT8_MAX + most / 2) / most;
		text += skip + digits;
	}

	return text;
}

/* With one digit for each channel, X takes that as the upper half, and others repeat it. */
static const char *parse_hex(const char *text, bool is_x_resource, uint32_t *rgb)
{
	const char *digits = skip_prefix(text);
	size_t count = strspn(digits, HEX_DIGITS), width = count / CHANNELS;

	if (count % CHANNELS || !width || width > 4 || (count != RGB_DIGITS && *text != '#'))
		return NULL;

	if (width == 1)
		*rgb = short_color(digits) & (is_x_resource ? 0xf0f0f0 : 0xffffff);
	else
		*rgb = hex_value(digits, 2) << 16 | hex_value(digits + width, 2) << 8 |
		       hex_value(digits + 2 * width, 2);

	return digits + count;
}

const char *parse_color(const char *text, bool is_x_resource, uint32_t *rgb)
{
	const char *end;

	/* urxvt's opacity comes first. */
	if (*text == '[' && strchr(text, ']'))
		text = strchr(text, ']') + 1;
	if (!strncasecmp(text, "rgb", 3) && strspn(text + 3, ":("))
		text += strlen("rgb:");

	end = parse_hex(text, is_x_resource, rgb) ?: parse_channels(text, 10, BLANKS ",", rgb) ?:
	      parse_channels(text, 16, "/", rgb);
	if (!end || !strchr(BLANKS ");\"'", *end))
		return NO_COLOR;

	/* A comment can follow, or in setcolors a name. */
	end = skip_prefix(skip_blanks(end));
	return strlen(end) == RGB_DIGITS && strspn(end, HEX_DIGITS) == RGB_DIGITS &&
	       strpbrk(end, DIGITS) ? "is followed by another colour" : NULL;
}

const char *parse_color_name(const char *text, uint32_t *rgb)
{
	size_t len = strcspn(text, "#!;/");
	FILE *names = fopen(X_COLOR_NAMES, "re");
	bool found = false;
	char line[128];

	if (!names)
		return "is not in hex, and names need " X_COLOR_NAMES;

	while (len && strchr(BLANKS, text[len - 1]))
		len--;
	while (!found && fgets(line, sizeof(line), names)) {
		const char *name = skip_blanks(parse_channels(line, 10, BLANKS, rgb) ?: "");

		found = len && !strncasecmp(name, text, len) && name[len] == '\n';
	}

	fclose(names);
	return found ? NULL : NO_COLOR;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Naming the formats that are not read, and a way to convert each
 */

#include <string.h>

#include "reader.h"

#define PICTURE(name)	"is a picture (" name "); for its colours, try: convert FILE " \
			"-colors 16 -unique-colors -depth 8 txt: | " \
			"grep -oE '#[0-9A-F]{6}' | ramdacctl palette -"
#define SWATCHES(name)	"is an Adobe " name " file; import it as a palette into GIMP 3, " \
			"and load the .gpl file that GIMP makes"
#define ITERM		"is an iTerm theme; iTerm2-Color-Schemes has it for kitty, or converts " \
			"it with tools/gen.py"
#define CUBE		"is a .cube table; a card has three ramps only, so calibrate with " \
			"dispcal, and load its .cal file with \"gamma\""
#define ST		"is st's config.h; write its colours as X resources, or one to a line"
#define PUTTY		"is a PuTTY session; iTerm2-Color-Schemes has most such themes for kitty"

#define ACO_HEADER	4
#define ACO_ENTRY	10

#define SIGNATURE(at, bytes)	at, bytes, sizeof(bytes) - 1

static const struct {
	size_t at;
	const char *bytes;
	size_t len;
	const char *advice;
	/* So short that a raw palette could begin with it */
	bool weak;
} signatures[] = {
	{ SIGNATURE(0, "\x89PNG\r\n"), PICTURE("PNG") },
	{ SIGNATURE(0, "GIF87a"), PICTURE("GIF") },
	{ SIGNATURE(0, "GIF89a"), PICTURE("GIF") },
	{ SIGNATURE(6, "JFIF\0"), PICTURE("JPEG") },
	{ SIGNATURE(8, "WEBPVP8"), PICTURE("WebP") },
	{ SIGNATURE(8, "ILBMBMHD"), PICTURE("Deluxe Paint") },
	{ SIGNATURE(0, "/* XPM */"), PICTURE("XPM") },
	{ SIGNATURE(0, "ASEF\0\1"), SWATCHES("ASE") },
	{ SIGNATURE(0, "\xff\xd8\xff"), PICTURE("JPEG"), true },
	{ SIGNATURE(0, "II*\0"), PICTURE("TIFF"), true },
	{ SIGNATURE(0, "MM\0*"), PICTURE("TIFF"), true },
	{ SIGNATURE(0, "\x0a\x05\x01"), PICTURE("PCX"), true },
	{ SIGNATURE(0, "P3\n"), PICTURE("PPM"), true },
	{ SIGNATURE(0, "P6\n"), PICTURE("PPM"), true },
};

/* A version and a count. Version 1 has entries of one size, and version 2 can follow it. */
static bool is_aco(const uint8_t *bytes, size_t size)
{
	size_t end;

	if (size < ACO_HEADER + ACO_ENTRY || bytes[0] || !(bytes[2] | bytes[3]))
		return false;

	end = ACO_HEADER + ACO_ENTRY * big_endian(bytes + 2, 2);
	if (bytes[1] != 1)
		return bytes[1] == 2 && end < size && !is_raw_size(size);

	return end == size || (end + ACO_HEADER < size && !bytes[end] && bytes[end + 1] == 2 &&
			       !memcmp(bytes + end + 2, bytes + 2, 2));
}

const char *foreign_binary(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++)
		if (size >= signatures[i].at + signatures[i].len &&
		    !memcmp(bytes + signatures[i].at, signatures[i].bytes, signatures[i].len) &&
		    !(signatures[i].weak && is_raw_size(size)))
			return signatures[i].advice;

	if (size > 6 && !memcmp(bytes, "BM", 2) && little_endian(bytes + 2, 4) == size)
		return PICTURE("BMP");

	return is_aco(bytes, size) ? SWATCHES("ACO") : NULL;
}

const char *foreign_text(struct text *text)
{
	for (text_rewind(text); text_next_record(text);) {
		if (starts_with_word(text->line, "LUT_1D_SIZE") ||
		    starts_with_word(text->line, "LUT_3D_SIZE"))
			return CUBE;
		if (strcasestr(text->line, "<key>Ansi 0 Color"))
			return ITERM;
		if (strstr(text->line, "colorname["))
			return ST;
		if (!strncasecmp(text->line + (*text->line == '"'), "Colour0", strlen("Colour0")))
			return PUTTY;
	}

	return NULL;
}

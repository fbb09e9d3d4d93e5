// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 16 colours of a terminal's theme, by the names that terminals give them
 *
 * A file can use names of several styles, as a script does that sets variables and then prints
 * escape sequences. Each style is collected by itself, and the most complete one is taken.
 */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pairs.h"

#define NORMAL_COLORS	8
#define MAX_SYMBOLS	512
#define BACKGROUND	0
#define FOREGROUND	7

/* Of two that are equally complete, the first is taken. */
enum style { ESCAPES, VT_PARAMETERS, NUMBERED, NAMED, BASE16, NUM_STYLES };

struct color {
	/* Where it was given, or 0 if it was not */
	size_t line_number;
	uint32_t rgb;
	/* Only for a background or foreground: its value could not be read. */
	bool is_bad;
};

struct collection {
	/* base24 has 24, and the others 16. */
	struct color colors[24];
	/* Only the first is kept, and it matters only if this style is taken. */
	char error[MESSAGE_SIZE];
};

/* Anything whose value is a colour can be named as the value of something else. */
struct symbol {
	char name[PAIR_NAME_SIZE];
	uint32_t rgb;
	bool is_ambiguous;
};

struct theme {
	struct collection styles[NUM_STYLES];
	struct color foreground, background;
	/* How many values each of vt.default_red, _grn and _blu has */
	size_t vt_counts[CHANNELS];
	struct symbol symbols[MAX_SYMBOLS];
	size_t num_symbols;
};

/* A prefix and a number from @first to @last, which stands for the colours from @color on */
static const struct {
	const char *prefix;
	int radix, first, last, color;
	enum style style;
} numbered_names[] = {
	{ "color", 10, 0, 15, 0, NUMBERED },	/* X resources, kitty, Ghostty, pywal */
	{ "color_", 10, 1, 16, 0, NUMBERED },	/* Gogh */
	{ "regular", 10, 0, 7, 0, NUMBERED },	/* foot */
	{ "bright", 10, 0, 7, 8, NUMBERED },
	{ "", 10, 0, 15, 0, NUMBERED },		/* setcolors */
	{ "]p", 16, 0, 15, 0, ESCAPES },
	{ "base", 16, 0, 0x17, 0, BASE16 },
};

/* Alacritty and Windows Terminal */
static const struct {
	const char *name;
	int color;
} color_names[] = {
	{ "black", 0 }, { "red", 1 }, { "green", 2 }, { "yellow", 3 }, { "blue", 4 },
	{ "magenta", 5 }, { "purple", 5 }, { "cyan", 6 }, { "white", 7 },
};

/* Where a background is the terminal's, and not that of a selection, a tab or a menu */
static const char * const main_parents[] = {
	"", "primary", "special", "colors", "colors-dark", "colors-light", "schemes", "root",
	"urxvt", "rxvt", "xterm", "uxterm", "vt100", "st",
};

/* The slot of each colour. base16 lacks those from 0x12 on, and repeats the normal colours. */
static const uint8_t terminal_bases[CONSOLE_COLORS] = {
	0x00, 0x08, 0x0b, 0x0a, 0x0d, 0x0e, 0x0c, 0x05,
	0x03, 0x12, 0x14, 0x13, 0x16, 0x17, 0x15, 0x07,
};

/* X writes each channel with one to four digits, and scales it. */
static bool parse_slashed(const char *text, uint32_t *rgb)
{
	*rgb = 0;
	for (int c = 0; c < CHANNELS; c++) {
		size_t digits = strspn(text, HEX_DIGITS);
		unsigned int most = digits && digits <= 4 ? (1U << 4 * digits) - 1 : 0;

		if (!most || text[digits] != (c < CHANNELS - 1 ? '/' : 0))
			return false;

		*rgb = *rgb << 8 | (hex_value(text, digits) * UINT8_MAX + most / 2) / most;
		text += digits + 1;
	}

	return true;
}

static bool parse_color(const char *text, uint32_t *rgb)
{
	const char *digits = skip_prefix(text);
	size_t count = strspn(digits, HEX_DIGITS), width = count / CHANNELS;

	if (strchr(text, '/'))
		return parse_slashed(text + (strncasecmp(text, "rgb:", 4) ? 0 : 4), rgb);
	if (digits[count] || count % CHANNELS || !width || width > 4 ||
	    (count != RGB_DIGITS && *text != '#'))
		return false;

	*rgb = width == 1 ? short_color(digits) :
	       hex_value(digits, 2) << 16 | hex_value(digits + width, 2) << 8 |
	       hex_value(digits + 2 * width, 2);
	return true;
}

static struct symbol *find_symbol(struct theme *theme, const char *name, size_t len)
{
	for (size_t i = 0; i < theme->num_symbols; i++)
		if (strlen(theme->symbols[i].name) == len &&
		    !strncasecmp(theme->symbols[i].name, name, len))
			return &theme->symbols[i];

	return NULL;
}

static void define_symbol(struct theme *theme, const char *name, uint32_t rgb)
{
	struct symbol *symbol = find_symbol(theme, name, strlen(name));

	if (symbol) {
		symbol->is_ambiguous |= symbol->rgb != rgb;
	} else if (theme->num_symbols < MAX_SYMBOLS) {
		symbol = &theme->symbols[theme->num_symbols++];
		memcpy(symbol->name, name, sizeof(symbol->name));
		symbol->rgb = rgb;
	}
}

/* Returns what is wrong with the value, or NULL. */
static const char *read_value(struct theme *theme, const struct pair *pair, uint32_t *rgb)
{
	const char *text = pair->value, *name, *next = pair->rest + strspn(pair->rest, BLANKS);
	const struct symbol *symbol;

	/* urxvt's opacity */
	if (*text == '[' && strchr(text, ']'))
		text = strchr(text, ']') + 1;

	name = text + strspn(text, "${");
	symbol = find_symbol(theme, name, strcspn(name, "}"));
	if (symbol) {
		*rgb = symbol->rgb;
		return symbol->is_ambiguous ? "has several values, as in a file of several themes" :
					      NULL;
	}

	if (!parse_color(text, rgb))
		return *text == '$' ? "is made by the script, which is not run" : "is not a colour";

	/* A comment can follow, or in setcolors a name. */
	next += *next == '#';
	return strspn(next, HEX_DIGITS) == RGB_DIGITS && strcspn(next, DIGITS) < RGB_DIGITS &&
	       !next[RGB_DIGITS] ? "is followed by another colour" : NULL;
}

static int count_colors(const struct collection *style)
{
	int i, count = 0;

	for (i = 0; i < CONSOLE_COLORS; i++)
		count += style->colors[i].line_number > 0;

	return count;
}

static void keep_error(struct collection *style, const struct pair *pair, const char *fault)
{
	if (!*style->error)
		snprintf(style->error, sizeof(style->error), "line %zu: %s \"%.40s\" %s",
			 pair->line_number, pair->name, pair->value, fault);
}

static void set_color(struct collection *style, int index, const struct pair *pair, uint32_t rgb)
{
	struct color *color = &style->colors[index];

	if (!color->line_number)
		*color = (struct color) { pair->line_number, rgb };
	else if (color->rgb != rgb && !*style->error)
		snprintf(style->error, sizeof(style->error),
			 "has several themes: %s in line %zu differs from line %zu; %s", pair->name,
			 pair->line_number, color->line_number, "copy one to a file of its own");
}

/* These two return the index of a colour, or -1. */
static int find_numbered(const char *name, enum style *style)
{
	for (size_t i = 0; i < ARRAY_SIZE(numbered_names); i++) {
		size_t len = strlen(numbered_names[i].prefix), digits;
		long number;

		if (strncmp(name, numbered_names[i].prefix, len) != 0)
			continue;

		digits = strspn(name + len, numbered_names[i].radix == 10 ? DIGITS : HEX_DIGITS);
		number = strtol(name + len, NULL, numbered_names[i].radix);
		*style = numbered_names[i].style;
		if (digits && !name[len + digits] && (*style != BASE16 || digits == 2) &&
		    number >= numbered_names[i].first && number <= numbered_names[i].last)
			return (int)number - numbered_names[i].first + numbered_names[i].color;
	}

	return -1;
}

static int find_named(const struct pair *pair)
{
	const char *name = pair->name;
	bool bright = !strcmp(pair->parent, "bright");

	if (!strncmp(name, "bright", strlen("bright")) ||
	    !strncmp(name, "light", strlen("light"))) {
		name = strchr(name, 't') + 1;
		name += *name == '_' || *name == '-';
		bright = true;
	}

	for (size_t i = 0; i < ARRAY_SIZE(color_names); i++)
		if (!strcmp(name, color_names[i].name) && strcmp(pair->parent, "dim") != 0)
			return color_names[i].color + bright * NORMAL_COLORS;

	return -1;
}

static void take_main_color(struct theme *theme, const struct pair *pair, uint32_t rgb, bool is_bad)
{
	struct color *color = NULL;

	if (!strcmp(pair->name, "foreground") || !strcmp(pair->name, "foreground_color"))
		color = &theme->foreground;
	if (!strcmp(pair->name, "background") || !strcmp(pair->name, "background_color"))
		color = &theme->background;

	/* Where there are several, a later one overrides. */
	for (size_t i = 0; color && *pair->value && i < ARRAY_SIZE(main_parents); i++)
		if (!strcmp(pair->parent + strspn(pair->parent, ":"), main_parents[i]))
			*color = (struct color) { pair->line_number, rgb, is_bad };
}

/* The kernel takes these numbers as C does, with "0x" for hex and "0" for octal. */
static void take_vt_parameter(struct theme *theme, const struct pair *pair, int channel)
{
	struct collection *style = &theme->styles[VT_PARAMETERS];
	int shift = 8 * (CHANNELS - 1 - channel);
	size_t count = 0, known = theme->vt_counts[channel];
	const char *at = pair->value;
	char *end;

	do {
		unsigned long value = strtoul(at, &end, 0);
		struct color *color = &style->colors[count];

		if (!isdigit((unsigned char)*at) || value > UINT8_MAX || (*end && *end != ',') ||
		    count == CONSOLE_COLORS) {
			keep_error(style, pair, "is not up to 16 numbers from 0 to 255");
			break;
		}
		if (count < known && (color->rgb >> shift & UINT8_MAX) != value)
			keep_error(style, pair, "is given twice, as in a file of several themes");

		color->line_number = pair->line_number;
		color->rgb |= value << shift;
		count++;
		at = end + 1;
	} while (*end);

	theme->vt_counts[channel] = count > known ? count : known;
}

static void take_pair(void *data, const struct pair *pair)
{
	static const char * const vt_names[] = { "default_red", "default_grn", "default_blu" };
	struct theme *theme = data;
	enum style style = NUMBERED;
	int index = find_numbered(pair->name, &style);
	uint32_t rgb = 0;
	const char *fault = read_value(theme, pair, &rgb);

	for (int c = 0; c < CHANNELS; c++)
		if (!strcmp(pair->name, vt_names[c]))
			take_vt_parameter(theme, pair, c);

	/* A bare number is a name only before '#', or after other numbered colours. */
	if (isdigit((unsigned char)*pair->name) && *pair->value != '#' &&
	    !count_colors(&theme->styles[NUMBERED]))
		return;

	if (index < 0) {
		index = find_named(pair);
		style = NAMED;
	}

	if (!fault && style != ESCAPES)
		define_symbol(theme, pair->name, rgb);
	if (pair->is_define)
		return;

	if (!fault && (!strcmp(pair->name, "color_0") || !strcmp(pair->name, "color_00")))
		keep_error(&theme->styles[NUMBERED], pair, "counts from 0, and Gogh counts from 1");
	if (index >= 0 && fault)
		keep_error(&theme->styles[style], pair, fault);
	else if (index >= 0)
		set_color(&theme->styles[style], index, pair, rgb);
	else
		take_main_color(theme, pair, rgb, fault);
}

static void map_bases(struct collection *style)
{
	const struct collection bases = *style;
	bool is_base24 = false;
	int i;

	for (i = CONSOLE_COLORS; i < (int)ARRAY_SIZE(bases.colors); i++)
		is_base24 |= bases.colors[i].line_number;

	for (i = 0; i < CONSOLE_COLORS; i++) {
		bool as_normal = terminal_bases[i] >= CONSOLE_COLORS && !is_base24;

		style->colors[i] = bases.colors[terminal_bases[as_normal ? i - NORMAL_COLORS : i]];
	}
}

static void check_vt_parameters(struct theme *theme)
{
	struct collection *style = &theme->styles[VT_PARAMETERS];
	const size_t *counts = theme->vt_counts;

	if ((counts[0] != counts[1] || counts[0] != counts[2]) && !*style->error)
		snprintf(style->error, sizeof(style->error),
			 "has %zu values of vt.default_red, %zu of _grn and %zu of _blu", counts[0],
			 counts[1], counts[2]);
}

static bool differ(const struct collection *a, const struct collection *b)
{
	for (int i = 0; i < CONSOLE_COLORS; i++)
		if (a->colors[i].line_number && a->colors[i].rgb != b->colors[i].rgb)
			return true;

	return false;
}

/* A palette can end early, but cannot have a gap. */
static bool add_colors(struct reader *reader, const struct collection *style)
{
	char missing[CONSOLE_COLORS * sizeof(", 15")] = "";
	int i, len = 0, count = count_colors(style);
	bool has_gap = false;

	for (i = 0; i < CONSOLE_COLORS; i++) {
		if (style->colors[i].line_number) {
			add_packed_color(reader, style->colors[i].rgb);
		} else {
			len += sprintf(missing + len, "%s%d", len ? ", " : "", i);
			has_gap |= i < count;
		}
	}

	if (has_gap)
		return fail(reader, "is a theme that lacks colour%s %s, counting from 0",
			    count < CONSOLE_COLORS - 1 ? "s" : "", missing);
	if (len)
		notice(reader, "is a theme that lacks colour%s %s, counting from 0; %s",
		       count < CONSOLE_COLORS - 1 ? "s" : "", missing, "the console keeps its own");

	return true;
}

/* The console has no background or foreground of its own: text is colour 7 on colour 0. */
static bool use_main_color(struct reader *reader, struct collection *style, int index,
			   const struct color *color, const char *name)
{
	struct color *own = &style->colors[index];

	if (color->is_bad && reader->use_fg_bg)
		return fail(reader, "line %zu: its %s is not a colour in hex", color->line_number,
			    name);
	if (!color->line_number || (!color->is_bad && own->line_number && own->rgb == color->rgb))
		return true;

	if (color->is_bad)
		notice(reader, "line %zu: its %s is not in hex, and the console's is colour %d",
		       color->line_number, name, index);
	else if (reader->use_fg_bg)
		*own = *color;
	else if (own->line_number)
		notice(reader, "its %s is #%06x, but the console's is colour %d, #%06x; %s", name,
		       color->rgb, index, own->rgb, "--use-fg-bg replaces that");

	return true;
}

static bool finish_theme(struct reader *reader, struct theme *theme)
{
	struct collection *best = theme->styles, *style;

	map_bases(&theme->styles[BASE16]);
	check_vt_parameters(theme);
	for (style = theme->styles; style < theme->styles + NUM_STYLES; style++)
		if (count_colors(style) > count_colors(best))
			best = style;

	/* If no style has a colour, report an error, but not NAMED's: "red" occurs in any text. */
	for (style = theme->styles; style < theme->styles + NAMED && !count_colors(best); style++)
		if (*style->error && !*best->error)
			best = style;

	reader->is_theme = count_colors(best) || *best->error;
	if (*best->error)
		return fail(reader, "%s", best->error);
	if (!reader->is_theme)
		return false;

	for (style = theme->styles; style < theme->styles + BASE16; style++)
		if (style != best && count_colors(style) >= NORMAL_COLORS && differ(style, best))
			notice(reader, "has other colours under other names, which are not used");

	return use_main_color(reader, best, BACKGROUND, &theme->background, "background") &&
	       use_main_color(reader, best, FOREGROUND, &theme->foreground, "foreground") &&
	       add_colors(reader, best);
}

bool read_theme(struct reader *reader, struct text *text)
{
	struct theme theme = { 0 };

	pairs_read(text, take_pair, &theme);

	return finish_theme(reader, &theme);
}

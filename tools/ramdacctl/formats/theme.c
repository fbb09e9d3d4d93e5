// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 16 colours of a terminal's theme
 *
 * The file is read in each syntax, and searched for the keys of each format. The pairing that
 * has the most colours is taken.
 */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pairs.h"

#define NORMAL_COLORS	8
#define BACKGROUND	0
#define FOREGROUND	7
#define MAX_REFERENCES	4

static const uint8_t from_0[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16 };
static const uint8_t halves[] = { 0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7 };
static const uint8_t base16[] = { 0, 8, 11, 10, 13, 14, 12, 5, 3, 8, 11, 10, 13, 14, 12, 7 };
static const uint8_t base24[] = { 0, 8, 11, 10, 13, 14, 12, 5, 3, 18, 20, 19, 22, 23, 21, 7 };

/* Of two formats that have equally many colours, the first is taken. */
static const struct format {
	/* How the keys of the normal and the bright colours end, in printf's format */
	const char *normal, *bright;
	/* The number that goes into each key, or NULL for the colour's name */
	const uint8_t *numbers;
	/* Its values can be X's names of colours. */
	bool has_x_names;
} formats[] = {
	{ "]P%x", NULL, from_0 },			/* the console's escape sequences */
	{ "color%d", NULL, from_0, true },		/* X resources, kitty, pywal, setcolors */
	{ "color%02d", NULL, from_0 },			/* base16-shell */
	{ "color_%d", NULL, from_0 },			/* vconsole.conf */
	{ "color_%02d", NULL, from_0 + 1 },		/* Gogh */
	{ "color_%02d", NULL, from_0 },
	{ "palette.%d", NULL, from_0 },			/* Ghostty, GNOME, Terminator, Tilix */
	{ "ColorPalette.%d", NULL, from_0 },		/* Xfce */
	{ "regular%d", "bright%d", halves },		/* foot */
	{ "ansi.%d", "brights.%d", halves },		/* WezTerm */
	{ "Color%d.Color", "Color%dIntense.Color", halves },	/* Konsole */
	{ "normal.%s", "bright.%s" },			/* Alacritty */
	{ "%s", "bright%s" },				/* Windows Terminal */
	{ "%s", "Bold%s" },				/* mintty */
	{ "%s", "light_%s" },				/* Rio */
	{ "base%02x", NULL, base24 },
	{ "base%02x", NULL, base16 },
};

/* The terminal's own background or foreground has one of these keys, or is beside colour 0. */
static const char * const main_keys[] = {
	"%s_color", "%s-color", "%s.Color", "%sColour", "Color%s", "primary.%s", "special.%s",
	"rxvt.%s", "urxvt.%s", "xterm.%s", "uxterm.%s", "vt100.%s", "st.%s",
};

struct theme {
	struct pairs pairs;
	const struct format *format;
	/* The last pair for each colour, or NULL */
	struct pair *colors[CONSOLE_COLORS];
	int count;
};

/* Return the last pair before @end whose key is @name or ends in it, or NULL. */
static struct pair *find(const struct pairs *pairs, struct pair *end, const char *name)
{
	size_t len = strlen(name);

	for (struct pair *pair = end ?: pairs->all + pairs->count; pair-- > pairs->all;) {
		size_t at = strlen(pair->key) - len;

		if (at < KEY_SIZE && !strcasecmp(pair->key + at, name) &&
		    (!at || strchr(". ", pair->key[at - 1])))
			return pair;
	}

	return NULL;
}

static struct pair *find_color(const struct theme *theme, struct pair *end, int color)
{
	static const char * const names[] = {
		"black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
	};
	const struct format *format = theme->format;
	const char *form = (color < NORMAL_COLORS ? NULL : format->bright) ?: format->normal;
	char key[KEY_SIZE], other_key[KEY_SIZE] = "?";

	if (format->numbers)
		snprintf(key, sizeof(key), form, format->numbers[color]);
	else
		snprintf(key, sizeof(key), form, names[color % NORMAL_COLORS]);
	if (strstr(key, "magenta"))
		snprintf(other_key, sizeof(other_key), form, "purple");

	return find(&theme->pairs, end, key) ?: find(&theme->pairs, end, other_key);
}

static struct theme find_colors(const struct pairs *pairs, const struct format *format)
{
	struct theme theme = { *pairs, format };

	for (int i = 0; i < CONSOLE_COLORS && pairs->count; i++) {
		theme.colors[i] = find_color(&theme, NULL, i);
		theme.count += theme.colors[i] && !theme.colors[i]->is_used;
	}

	return theme;
}

/* A value can name a macro or a variable. Returns what is wrong with it, or NULL. */
static const char *read_value(const struct theme *theme, const struct pair *pair, uint32_t *rgb)
{
	const char *fault, *text = pair->value;
	char name[KEY_SIZE];

	for (int i = 0; (fault = parse_color(text, pair->is_x_resource, rgb)); i++) {
		const char *word = text + strspn(text, "${");
		int len = (int)strcspn(word, BLANKS "}");
		struct pair *target, *other;

		snprintf(name, sizeof(name), "%.*s%s", len, word, *text == '$' ? "" : MACRO);
		target = i < MAX_REFERENCES ? find(&theme->pairs, NULL, name) : NULL;
		if (!target && *text == '$')
			return "is made by the script, which is not run";
		if (!target)
			return theme->format->has_x_names && isalpha((unsigned char)*text) ?
			       parse_color_name(text, rgb) : fault;

		for (other = target; (other = find(&theme->pairs, other, name));)
			if (strcasecmp(other->value, target->value) != 0)
				return "has several values, as in a file of several themes";
		text = target->value;
	}

	return NULL;
}

#define PLACE(pair)	place((char[MESSAGE_SIZE]) { 0 }, pair)

static const char *place(char *text, const struct pair *pair)
{
	int len = pair->line_number ? sprintf(text, "line %zu: ", pair->line_number) : 0;

	sprintf(text + len, "%.60s", pair->key + strspn(pair->key, ".0"));
	return text;
}

static bool refuse(struct reader *reader, const struct pair *pair, const char *fault)
{
	return fail(reader, "%s \"%.40s\" %s", PLACE(pair), pair->value, fault);
}

static bool read_color(struct reader *reader, const struct theme *theme, int index, uint32_t *rgb)
{
	/* A colour's name may well come again in a block that is not understood. */
	bool can_override = theme->pairs.later_wins && theme->format->numbers;
	struct pair *pair, *last = theme->colors[index];
	uint32_t other;

	for (pair = last; pair; pair = find_color(theme, pair, index)) {
		const char *fault;

		pair->is_used = true;
		if (pair != last && can_override && !strcmp(pair->key, last->key))
			continue;

		fault = read_value(theme, pair, pair == last ? rgb : &other);
		if (fault)
			return refuse(reader, pair, fault);
		if (pair != last && other != *rgb)
			return fail(reader, "has several themes: %s differs from %s; %s",
				    PLACE(last), PLACE(pair), "copy one to a file of its own");
	}

	return true;
}

/* Where there are several, a later one overrides. */
static struct pair *find_main_color(const struct theme *theme, const char *name)
{
	const char *black = theme->colors[0] ? theme->colors[0]->key : "";
	struct pair *pair, *last = NULL;
	char key[KEY_SIZE];

	for (pair = NULL; !last && (pair = find(&theme->pairs, pair, name));)
		if (!strncmp(pair->key, black, strlen(pair->key) - strlen(name)) ||
		    strspn(pair->key, ".") == strlen(pair->key) - strlen(name))
			last = pair;

	for (size_t i = 0; i < ARRAY_SIZE(main_keys); i++) {
		snprintf(key, sizeof(key), main_keys[i], name);
		pair = find(&theme->pairs, NULL, key);
		if (pair && (!last || pair > last))
			last = pair;
	}

	return last;
}

/* The console has no background or foreground of its own: text is colour 7 on colour 0. */
static bool use_main_color(struct reader *reader, struct theme *theme, int index, uint32_t *own)
{
	const char *name = index == BACKGROUND ? "background" : "foreground";
	struct pair *pair = find_main_color(theme, name);
	const char *fault;
	uint32_t rgb;

	if (!pair || reader->use_fg_bg == FG_BG_IGNORE)
		return true;

	fault = read_value(theme, pair, &rgb);
	if (fault && reader->use_fg_bg)
		return refuse(reader, pair, fault);

	if (fault) {
		notice(reader, "%s %s, and the console's is colour %d", PLACE(pair), fault, index);
	} else if (reader->use_fg_bg) {
		theme->colors[index] = pair;
		*own = rgb;
	} else if (theme->colors[index] && *own != rgb) {
		notice(reader, "its %s is #%06x, but the console's is colour %d, #%06x; %s", name,
		       rgb, index, *own, "--use-fg-bg or the setting use_fg_bg replaces that");
	}

	return true;
}

/* A palette can end early, but cannot have a gap. */
static bool add_colors(struct reader *reader, struct theme *theme)
{
	char missing[CONSOLE_COLORS * sizeof(", 15")] = "";
	uint32_t rgb[CONSOLE_COLORS] = { 0 };
	const char *plural = theme->count < CONSOLE_COLORS - 1 ? "s" : "";
	int i, len = 0;

	if (theme->format->numbers == from_0 + 1 && find(&theme->pairs, NULL, "color_00"))
		return fail(reader, "counts both from 0 and from 1: it has color_00 and color_16");
	for (i = 0; i < CONSOLE_COLORS; i++)
		if (!read_color(reader, theme, i, &rgb[i]))
			return false;
	if (!use_main_color(reader, theme, BACKGROUND, &rgb[BACKGROUND]) ||
	    !use_main_color(reader, theme, FOREGROUND, &rgb[FOREGROUND]))
		return false;

	for (i = 0; i < CONSOLE_COLORS; i++)
		if (theme->colors[i])
			add_packed_color(reader, rgb[i]);
		else
			len += sprintf(missing + len, "%s%d", len ? ", " : "", i);

	for (i = 0; i < (int)reader->table.count; i++)
		if (!theme->colors[i])
			return fail(reader, "is a theme that lacks colour%s %s, counting from 0",
				    plural, missing);
	if (len)
		notice(reader, "is a theme that lacks colour%s %s, counting from 0; %s", plural,
		       missing, "the console keeps its own");

	return true;
}

/* Make @best the format with the most colours in @pairs that are not used yet, if it has fewer. */
static void find_best(const struct pairs *pairs, struct theme *best)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		struct theme theme = find_colors(pairs, &formats[i]);

		if (theme.count > best->count)
			*best = theme;
	}
}

/* Return a copy of the text, in which comments of any kind are blank. */
static char *copy_without_comments(struct text *text)
{
	char *at, *end, *copy = malloc(strlen(text->all) + 1);
	const char *start;

	if (!copy)
		return NULL;

	text_rewind(text);
	for (at = copy, start = text->next; text_next_line(text); start = text->next) {
		bool kept = !(strspn(text->line, "#!`") || is_comment(text->line)) ||
			    !strncmp(text->line, "#if", 3) || !strncmp(text->line, "#define", 7);

		at += sprintf(at, "%s\n", kept && *text->line ? start : "");
	}

	for (at = copy; (at = strstr(at, "/*")); at++) {
		if (at > copy && !isspace((unsigned char)at[-1]))
			continue;
		for (end = strstr(at, "*/") ?: strchr(at, 0) - 2; at < end + 2; at++)
			*at = *at == '\n' ? '\n' : ' ';
		at--;
	}

	return copy;
}

bool read_theme(struct reader *reader, struct text *text)
{
	static struct pair room[2][MAX_PAIRS];
	struct pairs tree = { room[0] }, lines = { room[1] };
	struct theme best = { 0 }, other = { .count = NORMAL_COLORS };
	char *copy = copy_without_comments(text);
	bool read;

	if (!copy) {
		snprintf(best.pairs.error, MESSAGE_SIZE, "out of memory");
	} else if (copy[strspn(copy, BLANKS "\n")] == '{') {
		pairs_from_json(&tree, copy);
		best.pairs = tree;
	} else {
		pairs_from_yaml(&tree, NULL, copy, 1);
		pairs_from_lines(&lines, copy);
	}
	find_best(&tree, &best);
	find_best(&lines, &best);

	reader->is_theme = best.count;
	read = *best.pairs.error ? fail(reader, "%s", best.pairs.error) :
				   best.count && add_colors(reader, &best);
	if (read)
		find_best(&best.pairs, &other);
	if (other.format)
		notice(reader, "has other colours under other names, which are not used");

	free(copy);
	return read;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding "name, value" in X resources, INI, TOML, YAML, JSON and shell scripts
 *
 * This is no parser for any of those, and runs nothing. It knows what they have in common:
 * a name, perhaps ':' or '=', and a value, inside sections, braces or indented blocks.
 */

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "pairs.h"

#define MAX_DEPTH	16
#define QUOTES		"\"'"

struct level {
	char name[PAIR_NAME_SIZE];
	/* A block of YAML ends at a line that is indented no more than this. -1 for a bracket. */
	long indent;
};

struct scanner {
	void (*take)(void *data, const struct pair *pair);
	void *data;
	struct pair pair;
	char section[PAIR_NAME_SIZE];
	/* Only the first MAX_DEPTH levels are kept. */
	struct level levels[MAX_DEPTH];
	size_t depth, brackets;
	long indent;
	bool in_comment;
};

static const char *skip_blanks(const char *at)
{
	return at + strspn(at, BLANKS);
}

static void copy_word(char *to, size_t size, const char *from, size_t len)
{
	size_t kept = len < size ? len : size - 1;

	memmove(to, from, kept);
	to[kept] = 0;
	if (kept < len)
		to[kept - 1] = '?';
}

/* Keep the end of a path like "colors.normal" or "URxvt*color0". Returns the length before it. */
static size_t copy_name(char *to, const char *path, size_t len)
{
	size_t start = len;

	while (start && !strchr(".*", path[start - 1]))
		start--;
	copy_word(to, PAIR_NAME_SIZE, path + start, len - start);
	for (; *to; to++)
		*to = (char)tolower((unsigned char)*to);

	while (start && strchr(".*", path[start - 1]))
		start--;
	return start;
}

static const char *parent_name(const struct scanner *scanner)
{
	if (scanner->depth > MAX_DEPTH)
		return "?";

	return scanner->depth ? scanner->levels[scanner->depth - 1].name : scanner->section;
}

/* A level without a name, such as an object in an array, has that of its parent. */
static void enter_level(struct scanner *scanner, const char *name, long indent)
{
	if (scanner->depth < MAX_DEPTH) {
		struct level *level = &scanner->levels[scanner->depth];

		name = *name ? name : parent_name(scanner);
		copy_word(level->name, sizeof(level->name), name, strlen(name));
		level->indent = indent;
	} else if (indent >= 0) {
		return;
	}

	scanner->depth++;
	scanner->brackets += indent < 0;
}

static void leave_blocks(struct scanner *scanner, long indent)
{
	while (scanner->depth && scanner->depth <= MAX_DEPTH &&
	       scanner->levels[scanner->depth - 1].indent >= indent)
		scanner->depth--;
}

static void leave_bracket(struct scanner *scanner)
{
	leave_blocks(scanner, 0);
	if (scanner->brackets) {
		scanner->brackets--;
		scanner->depth--;
	}
}

/* Find the word or the quoted text at *@at, and move past it. */
static size_t take_word(const char **at, const char **word, const char *ends)
{
	const char *close = **at && strchr(QUOTES, **at) ? strchr(*at + 1, **at) : NULL;
	size_t len = close ? (size_t)(close - *at - 1) : strcspn(*at, ends);

	*word = *at + !!close;
	*at = close ? close + 1 : *at + len;

	return len;
}

static void emit(struct scanner *scanner, const char *value, size_t len, const char *rest)
{
	copy_word(scanner->pair.value, sizeof(scanner->pair.value), value, len);
	scanner->pair.rest = rest;
	scanner->take(scanner->data, &scanner->pair);
}

static bool starts_comment(const char *at)
{
	return *at == '#' || *at == '!' || !strncmp(at, "//", 2);
}

/* "[90]" before an X resource's colour is its opacity. */
static bool opens_bracket(const char *at)
{
	if (*at != '[')
		return *at == '{';

	at += 1 + strcspn(at + 1, BLANKS QUOTES "[]{},");

	return *at != ']' || strchr(BLANKS ",}]", at[1]);
}

/* Read one name and its value. Returns where that ends. */
static const char *scan_pair(struct scanner *scanner, const char *at)
{
	struct pair *pair = &scanner->pair;
	const char *word, *parent = parent_name(scanner);
	size_t len = take_word(&at, &word, BLANKS ":=#,;{}[]" QUOTES);
	size_t prefix = copy_name(pair->name, word, len);
	bool has_colon;

	copy_word(pair->parent, sizeof(pair->parent), parent, strlen(parent));
	if (prefix)
		copy_name(pair->parent, word, prefix);

	at = skip_blanks(at);
	has_colon = *at == ':';
	if (has_colon || *at == '=')
		at = skip_blanks(at + 1);

	/* YAML's anchor, and Ghostty's "palette = 0=#000000" */
	if (*at == '&')
		at = skip_blanks(at + strcspn(at, BLANKS));
	if (!strcmp(pair->name, "palette") && isdigit((unsigned char)*at)) {
		len = strcspn(at, BLANKS "=");
		snprintf(pair->name, sizeof(pair->name), "color%.*s", len < 9 ? (int)len : 9, at);
		at += len + strspn(at + len, BLANKS "=");
	}

	if (opens_bracket(at)) {
		enter_level(scanner, pair->name, -1);
		return at + 1;
	}
	if (has_colon && (!*at || (*at == '#' && !isalnum((unsigned char)at[1]))))
		enter_level(scanner, pair->name, scanner->indent);

	len = take_word(&at, &word, scanner->brackets && *at != '$' ? BLANKS ",;}]" : BLANKS ";");
	emit(scanner, word, len, at);

	return at;
}

/* Pass over what else a statement has, such as the further words of a name. */
static const char *skip_statement(const struct scanner *scanner, const char *at)
{
	const char *ends = scanner->brackets ? ",;}]" : ";", *word;

	for (at = skip_blanks(at); *at && !strchr(ends, *at) && !starts_comment(at);
	     at = skip_blanks(at))
		take_word(&at, &word, scanner->brackets ? BLANKS ",;}]" : BLANKS ";");

	return at;
}

static void scan_statements(struct scanner *scanner, const char *at)
{
	static const char * const keywords[] = { "-", "export", "local", "readonly", "set" };
	size_t brackets;

	while (*(at = skip_blanks(at)) && !starts_comment(at)) {
		if (strchr("{[}],;", *at)) {
			if (*at == '{' || *at == '[')
				enter_level(scanner, "", -1);
			else if (*at == '}' || *at == ']')
				leave_bracket(scanner);
			at++;
			continue;
		}

		for (size_t i = 0; i < ARRAY_SIZE(keywords); i++)
			if (starts_with_word(at, keywords[i]))
				at = skip_blanks(at + strlen(keywords[i]));

		brackets = scanner->brackets;
		at = scan_pair(scanner, at);
		if (scanner->brackets == brackets)
			at = skip_statement(scanner, at);
	}
}

/* Find the console's escapes and the kernel's parameters, which can be anywhere in a line. */
static bool scan_embedded(struct scanner *scanner, const char *line)
{
	struct pair *pair = &scanner->pair;
	bool found = false;
	const char *at;

	*pair->parent = 0;
	for (at = line; *at; at++) {
		const char *value;
		size_t len;

		if (isblank((unsigned char)*at) && at[1] == '#')
			break;

		if (!strncasecmp(at, "]P", 2) && isxdigit((unsigned char)at[2])) {
			copy_name(pair->name, at, strlen("]P0"));
			value = at + strlen("]P0") + strspn(at + strlen("]P0"), QUOTES);
			len = *value == '$' ? strcspn(value, BLANKS QUOTES "\\;") :
					      strspn(value, HEX_DIGITS);
			/* The console takes six digits, and prints what follows. */
			len = *value != '$' && len > RGB_DIGITS ? RGB_DIGITS : len;
		} else if (!strncasecmp(at, "default_", strlen("default_")) &&
			   strnlen(at, sizeof("default_red")) == sizeof("default_red") &&
			   at[strlen("default_red")] == '=') {
			copy_name(pair->name, at, strlen("default_red"));
			value = at + strlen("default_red=");
			len = strcspn(value, BLANKS QUOTES);
		} else {
			continue;
		}

		emit(scanner, value, len, "");
		found = true;
		at = value + len - 1;
	}

	return found;
}

/* Blank out the comments of C, which X resources and JSON can have. */
static void remove_block_comments(struct scanner *scanner, char *line)
{
	char *at;

	for (at = line; *at; at++) {
		if (!scanner->in_comment && at == line && starts_comment(at) &&
		    strncmp(at, "#define", strlen("#define")) != 0)
			return;

		if (!strncmp(at, "/*", 2) && (at == line || strchr(BLANKS ",{[", at[-1])))
			scanner->in_comment = true;
		if (!scanner->in_comment)
			continue;

		if (!strncmp(at, "*/", 2)) {
			scanner->in_comment = false;
			*at++ = ' ';
		}
		*at = ' ';
	}
}

static bool is_section(const struct scanner *scanner, const char *line)
{
	size_t len = strcspn(line, "{,]");

	return *line == '[' && !scanner->brackets && line[len] == ']';
}

static void scan_line(struct scanner *scanner, const char *line)
{
	scanner->pair.is_define = starts_with_word(line, "#define");
	if (scanner->pair.is_define) {
		scan_pair(scanner, skip_blanks(line + strlen("#define")));
		return;
	}

	if (!*line || *line == ';' || starts_comment(line))
		return;

	leave_blocks(scanner, scanner->indent + starts_with_word(line, "-"));
	if (scan_embedded(scanner, line))
		return;

	if (is_section(scanner, line)) {
		line = skip_blanks(line + strspn(line, "["));
		copy_name(scanner->section, line, strcspn(line, BLANKS "]"));
		scanner->depth = 0;
	} else {
		scan_statements(scanner, line);
	}
}

void pairs_read(struct text *text, void (*take)(void *data, const struct pair *pair), void *data)
{
	struct scanner scanner = { .take = take, .data = data };
	const char *start;

	text_rewind(text);
	for (start = text->next; text_next_line(text); start = text->next) {
		scanner.indent = text->line - start;
		scanner.pair.line_number = text->line_number;
		remove_block_comments(&scanner, text->line);
		scan_line(&scanner, skip_blanks(text->line));
	}
}

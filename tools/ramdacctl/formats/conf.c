// SPDX-License-Identifier: GPL-2.0-only
/*
 * The syntax of the settings file. Users keep the file, so whatever it can say must
 * keep its meaning. It names other files, so unlike in text.c every byte is kept.
 */

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "reader.h"

/* The length of the blank at @text, or 0. Text pasted from the web can have no-break spaces. */
static size_t blank_size(const char *text)
{
	if (!strncmp(text, UTF8_NO_BREAK_SPACE, strlen(UTF8_NO_BREAK_SPACE)))
		return strlen(UTF8_NO_BREAK_SPACE);

	return *text == ' ' || *text == '\t';
}

static char *trim(char *text)
{
	char *at, *end;

	while (blank_size(text))
		text += blank_size(text);
	for (at = end = text; *at; at += blank_size(at) ?: 1)
		if (!blank_size(at))
			end = at + 1;
	*end = 0;

	return text;
}

/* A comment begins with one of @marks, at the start or after a blank. */
static void cut_comment(char *line, const char *marks)
{
	bool quoted = false, after_blank = true;
	char *at;

	for (at = line; *at && (!strchr(marks, *at) || quoted || !after_blank);
	     at += blank_size(at) ?: 1) {
		quoted ^= *at == '"';
		after_blank = blank_size(at);
	}

	*at = 0;
}

static bool is_end_of_line(const char *text)
{
	while (blank_size(text))
		text += blank_size(text);

	return !*text || *text == '#' || *text == ';';
}

/* What lies between the first character of @text and @close, which must be its last */
static char *unwrap(struct conf *conf, char *text, char close)
{
	char *end = strchr(text + 1, close);

	if (!end || end[1]) {
		snprintf(conf->error, sizeof(conf->error), "what begins with %c must end with %c",
			 *text, close);
		return NULL;
	}

	*end = 0;
	return text + 1;
}

/* The next line, which may end in any system's way */
static char *cut_line(struct conf *conf)
{
	char *line = conf->next, *at;

	conf->line_number++;
	for (at = line; at < conf->end && *at != '\n' && *at != '\r'; at++) {
		if (iscntrl((unsigned char)*at) && *at != '\t') {
			snprintf(conf->error, sizeof(conf->error),
				 "has byte 0x%02x, so it is not plain UTF-8 text", *at);
			return NULL;
		}
	}

	conf->next = at + (at[0] == '\r' && at[1] == '\n' ? 2 : 1);
	*at = 0;

	return line;
}

static bool read_section(struct conf *conf, char *line)
{
	char *end;

	cut_comment(line, "#");
	end = strchr(line, ']');
	if (end && is_end_of_line(end + 1))
		end[1] = 0;

	line = unwrap(conf, line, ']');
	if (!line)
		return false;

	conf->name = trim(line);
	conf->value = NULL;
	if (!*conf->name)
		snprintf(conf->error, sizeof(conf->error),
			 "[] needs the name of a chip or a device");

	return *conf->name;
}

static char *read_value(struct conf *conf, char *text)
{
	char *close = *text == '\'' || *text == '"' ? strchr(text + 1, *text) : NULL;

	if (close && is_end_of_line(close + 1)) {
		*close = 0;
		return text + 1;
	}

	cut_comment(text, "#;");
	text = trim(text);

	/* A modeline can begin with its name in quotes. */
	close = *text == '"' ? strchr(text + 1, '"') : NULL;
	if (close && close[1])
		return text;

	return *text == '"' ? unwrap(conf, text, '"') : text;
}

static bool read_setting(struct conf *conf, char *line)
{
	char *literal;

	/* Also keep the value with its single quotes and ';', in case a file has that name. */
	snprintf(conf->literal, sizeof(conf->literal), "%s", line);
	cut_comment(conf->literal, "#");
	literal = strchr(conf->literal, '=');
	if (!literal) {
		snprintf(conf->error, sizeof(conf->error), "\"%.60s\" is not NAME = VALUE",
			 trim(conf->literal));
		return false;
	}

	literal = trim(literal + 1);
	memmove(conf->literal, literal, strlen(literal) + 1);
	conf->name = trim(strsep(&line, "="));
	conf->value = read_value(conf, trim(line));

	/* In "palette = ;name", what follows is the value, since there is no other. */
	if (conf->value && !*conf->value && strchr("#;", *conf->literal))
		conf->value = conf->literal;
	if (*conf->literal == '"')
		*conf->literal = 0;

	return conf->value;
}

void conf_open(struct conf *conf, char *text, size_t size)
{
	*conf = (struct conf) { .next = text, .end = text + size };
	text[size] = 0;
	if (!strncmp(text, UTF8_BYTE_ORDER_MARK, strlen(UTF8_BYTE_ORDER_MARK)))
		conf->next += strlen(UTF8_BYTE_ORDER_MARK);
}

bool conf_next(struct conf *conf)
{
	while (conf->next < conf->end) {
		char *line = cut_line(conf);

		if (!line)
			return false;

		line = trim(line);
		if (!is_end_of_line(line))
			return *line == '[' ? read_section(conf, line) : read_setting(conf, line);
	}

	return false;
}

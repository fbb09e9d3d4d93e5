// SPDX-License-Identifier: GPL-2.0-only
/*
 * The keys and values of JSON, through json-c, and of YAML, through libyaml
 */

#include <stdio.h>
#include <string.h>

#include <json.h>
#include <yaml.h>

#include "pairs.h"

/* This is false if the key does not fit, which also limits the depth of a tree. */
#define MAKE_KEY(key, ...)	(snprintf(key, KEY_SIZE, __VA_ARGS__) < KEY_SIZE)

struct yaml {
	struct pairs *pairs;
	size_t first_line;
	yaml_parser_t parser;
	yaml_event_t event;
};

/* Returns NULL if there is no room. */
struct pair *pairs_add(struct pairs *pairs, const char *key, const char *value, size_t line_number)
{
	struct pair *pair = &pairs->all[pairs->count];

	if (pairs->count == MAX_PAIRS) {
		snprintf(pairs->error, MESSAGE_SIZE, "has more than %d settings", MAX_PAIRS);
		return NULL;
	}

	*pair = (struct pair) { .line_number = line_number };
	snprintf(pair->value, sizeof(pair->value), "%.*s", (int)sizeof(pair->value) - 1, value);
	pairs->count += MAKE_KEY(pair->key, "%s", key);
	return pair;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void walk_json(struct pairs *pairs, json_object *node, const char *key)
{
	char below[KEY_SIZE];

	if (json_object_is_type(node, json_type_string)) {
		pairs_add(pairs, key, json_object_get_string(node), 0);
	} else if (json_object_is_type(node, json_type_array)) {
		for (size_t i = 0; i < json_object_array_length(node); i++)
			if (MAKE_KEY(below, "%s.%zu", key, i))
				walk_json(pairs, json_object_array_get_idx(node, i), below);
	} else if (json_object_is_type(node, json_type_object)) {
		json_object_object_foreach(node, name, child) {
			if (MAKE_KEY(below, "%s.%s", key, name))
				walk_json(pairs, child, below);
		}
	}
}

/* The text is read as the inside of a list, since a scheme is often copied with its comma. */
void pairs_from_json(struct pairs *pairs, const char *text)
{
	json_tokener *tokener = json_tokener_new();
	size_t line_number = 1;
	json_object *root;

	if (!tokener)
		return;

	json_tokener_parse_ex(tokener, "[", 1);
	root = json_tokener_parse_ex(tokener, text, (int)strlen(text));
	for (size_t at = 0; at + 1 < json_tokener_get_parse_end(tokener); at++)
		line_number += text[at] == '\n';
	if (json_tokener_get_error(tokener) == json_tokener_continue)
		root = json_tokener_parse_ex(tokener, "]", -1);

	if (!root)
		snprintf(pairs->error, MESSAGE_SIZE, "line %zu: is not valid JSON: %s", line_number,
			 json_tokener_error_desc(json_tokener_get_error(tokener)));
	walk_json(pairs, root, "");
	json_object_put(root);
	json_tokener_free(tokener);
}

static yaml_event_type_t next_event(struct yaml *yaml)
{
	yaml_event_delete(&yaml->event);

	return yaml_parser_parse(&yaml->parser, &yaml->event) ? yaml->event.type : YAML_NO_EVENT;
}

/* Read the next node. Returns false if its parent ends instead, or after an error. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool walk_yaml(struct yaml *yaml, const char *key)
{
	yaml_event_type_t type = next_event(yaml);
	const yaml_event_t *event = &yaml->event;
	size_t i = 0, line_number = yaml->first_line + event->start_mark.line;
	const char *value = (char *)event->data.scalar.value;
	char below[KEY_SIZE];

	switch (type) {
	case YAML_MAPPING_START_EVENT:
		while (next_event(yaml) == YAML_SCALAR_EVENT &&
		       MAKE_KEY(below, "%s.%s", key, event->data.scalar.value) &&
		       walk_yaml(yaml, below))
			;
		return event->type == YAML_MAPPING_END_EVENT;
	case YAML_SEQUENCE_START_EVENT:
		while (MAKE_KEY(below, "%s.%zu", key, i++) && walk_yaml(yaml, below))
			;
		return event->type == YAML_SEQUENCE_END_EVENT;
	case YAML_ALIAS_EVENT:
		return pairs_add(yaml->pairs, key, (char *)event->data.alias.anchor, line_number);
	case YAML_SCALAR_EVENT:
		if (event->data.scalar.anchor &&
		    MAKE_KEY(below, "%s" MACRO, event->data.scalar.anchor))
			pairs_add(yaml->pairs, below, value, line_number);
		return !*value || pairs_add(yaml->pairs, key, value, line_number);
	default:
		return false;
	}
}

/* Read the first node of @text, which starts at @line_number, or without a @key, all documents. */
void pairs_from_yaml(struct pairs *pairs, const char *key, const char *text, size_t line_number)
{
	struct yaml yaml = { .pairs = pairs, .first_line = line_number };

	if (!yaml_parser_initialize(&yaml.parser))
		return;

	yaml_parser_set_input_string(&yaml.parser, (const yaml_char_t *)text, strlen(text));
	next_event(&yaml);
	while (next_event(&yaml) == YAML_DOCUMENT_START_EVENT && walk_yaml(&yaml, key ?: "") &&
	       !key)
		next_event(&yaml);

	if (!key && yaml.event.type != YAML_STREAM_END_EVENT && !*pairs->error)
		snprintf(pairs->error, MESSAGE_SIZE, "line %zu: is not valid YAML: %s",
			 line_number + yaml.parser.mark.line, yaml.parser.problem ?: "too complex");
	yaml_event_delete(&yaml.event);
	yaml_parser_delete(&yaml.parser);
}

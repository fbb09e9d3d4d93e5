// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the card's own properties
 */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ramdacctl.h"

const char * const setting_names[] = {
	DRM_RAMDAC_PROP_PIXEL_MASK,
	DRM_RAMDAC_PROP_SYNC,
	DRM_RAMDAC_PROP_PEDESTAL,
	DRM_RAMDAC_PROP_BRIGHT,
	DRM_RAMDAC_PROP_REFERENCE_WHITE,
	DRM_RAMDAC_PROP_OUTPUT,
	NULL
};

void print_choices(FILE *out, const drmModePropertyRes *info)
{
	int i;

	if (!info->count_enums)
		fprintf(out, "%" PRIu64 " to %" PRIu64, info->values[0], info->values[1]);
	for (i = 0; i < info->count_enums; i++)
		fprintf(out, "%s%s", i ? ", " : "", info->enums[i].name);
}

/* Case is free, and "pixel-mask" will do for "pixel_mask". */
bool is_setting_name(const char *text, const char *name)
{
	for (; *name; name++, text++)
		if (tolower((unsigned char)*text) != *name && !(*text == '-' && *name == '_'))
			return false;

	return !*text;
}

/* A decimal number, which may end in @unit */
int parse_between(const char *name, const char *text, const char *unit, int least, int most)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || (*end && strcasecmp(end + (*end == ' '), unit) != 0) || value < least ||
	    value > most)
		errx(EXIT_USAGE, "%s takes a number from %d to %d, not \"%s\"", name, least, most,
		     text);

	return (int)value;
}

/* Decimal, 0x hexadecimal or 0b binary. A leading zero does not mean octal. */
static bool parse_number(const char *text, uint64_t *value)
{
	int base = !strncasecmp(text, "0x", 2) ? 16 : !strncasecmp(text, "0b", 2) ? 2 : 10;
	const char *digits = base == 10 ? text : text + 2;
	char *end;

	if (!*digits || digits[strspn(digits, "0123456789abcdefABCDEF")])
		return false;

	errno = 0;
	*value = strtoull(digits, &end, base);

	return !*end && !errno;
}

/* Case is free, and "7.5", "7,5" or "7.5IRE" will do for "7.5 IRE". */
static bool is_spelling_of(const char *text, const char *name)
{
	for (; *name; name++) {
		if (*name == ' ' && !*text)
			return true;
		if (tolower((unsigned char)*text) == tolower((unsigned char)*name) ||
		    (*text == ',' && *name == '.'))
			text++;
		else if (*name != ' ')
			return false;
	}

	return !*text;
}

static uint64_t parse_value(const drmModePropertyRes *info, const char *text)
{
	uint64_t value;
	int i;

	for (i = 0; i < info->count_enums; i++)
		if (is_spelling_of(text, info->enums[i].name))
			return info->enums[i].value;

	if (!info->count_enums && parse_number(text, &value) && value >= info->values[0] &&
	    value <= info->values[1])
		return value;

	fprintf(stderr, "%s: %s cannot be \"%s\" on this card; it takes ",
		program_invocation_short_name, info->name, text);
	print_choices(stderr, info);
	fprintf(stderr, "\n");
	exit(EXIT_USAGE);
}

static void find_setting(const struct card *card, const char *name, struct property *property)
{
	size_t i;

	for (i = 0; setting_names[i]; i++)
		if (is_setting_name(name, setting_names[i]) &&
		    card_find_property(card, setting_names[i], property))
			return;

	fprintf(stderr, "%s: this card has no setting \"%s\"; it has",
		program_invocation_short_name, name);
	for (i = 0; setting_names[i]; i++) {
		if (card_find_property(card, setting_names[i], property)) {
			fprintf(stderr, " %s", setting_names[i]);
			drmModeFreeProperty(property->info);
		}
	}
	fprintf(stderr, "\n");
	exit(EXIT_USAGE);
}

void settings_add(const struct card *card, drmModeAtomicReq *request, const char *name,
		  const char *value)
{
	struct property property;

	find_setting(card, name, &property);
	card_add(request, &property, parse_value(property.info, value));
	drmModeFreeProperty(property.info);
}

static char *trim(char *text)
{
	size_t len = strlen(text);

	while (len && text[len - 1] == ' ')
		text[--len] = 0;

	return text + strspn(text, " ");
}

/* Does a setting's name stand here, as in "sync=all" or "sync = all"? */
static bool starts_setting(char * const *argv)
{
	return *argv && **argv != '=' && (strchr(*argv, '=') || (argv[1] && *argv[1] == '='));
}

/*
 * Spaces round '=', or before a unit, make several arguments of one setting. Join those in
 * @text, and return how many they were.
 */
static int join_setting(char * const *argv, char *text, size_t size)
{
	int count;

	if (!starts_setting(argv))
		errx(EXIT_USAGE, "\"%s\" is not NAME=VALUE", *argv);

	snprintf(text, size, "%s", *argv);
	for (count = 1; argv[count] && !starts_setting(argv + count); count++) {
		size_t len = strlen(text);

		if (strchr(text, '=') && text[len - 1] != '=' &&
		    strcasecmp(argv[count], "IRE") != 0)
			break;
		snprintf(text + len, size - len, "%s", argv[count]);
	}

	if (!strchr(text, '='))
		errx(EXIT_USAGE, "\"%s\" is not NAME=VALUE", *argv);

	return count;
}

void command_set(const struct options *options)
{
	drmModeAtomicReq *request;
	struct card card;
	char text[4096];
	int i;

	/* A bad command line is told even if there is no card. */
	for (i = 0; i < options->argc;)
		i += join_setting(options->argv + i, text, sizeof(text));

	card_open(&card, options->device);
	request = card_begin();
	for (i = 0; i < options->argc;) {
		char *value = text, *name;

		i += join_setting(options->argv + i, text, sizeof(text));
		name = trim(strsep(&value, "="));
		settings_add(&card, request, name, trim(value));
	}
	card_commit(&card, request);
	card_close(&card);
}

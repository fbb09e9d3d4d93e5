// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the card's own properties
 */

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <regex.h>
#include <string.h>

#include "ramdacctl.h"

const char * const setting_names[] = {
	DRM_RAMDAC_PROP_PIXEL_MASK, DRM_RAMDAC_PROP_SYNC, DRM_RAMDAC_PROP_PEDESTAL,
	DRM_RAMDAC_PROP_BRIGHT, DRM_RAMDAC_PROP_REFERENCE_WHITE, DRM_RAMDAC_PROP_OUTPUT, NULL
};

const char *setting_choices(const drmModePropertyRes *info)
{
	static char text[256];
	FILE *out = fmemopen(text, sizeof(text), "w");

	if (!out)
		return "?";

	if (!info->count_enums)
		fprintf(out, "%" PRIu64 " to %" PRIu64, info->values[0], info->values[1]);
	for (int i = 0; i < info->count_enums; i++)
		fprintf(out, "%s%s", i ? ", " : "", info->enums[i].name);

	fclose(out);
	return text;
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
		die_usage("%s takes a number from %d to %d, not \"%.60s\"", name, least, most,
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

	for (int i = 0; i < info->count_enums; i++)
		if (is_spelling_of(text, info->enums[i].name))
			return info->enums[i].value;

	if (!info->count_enums && parse_number(text, &value) && value >= info->values[0] &&
	    value <= info->values[1])
		return value;

	die_usage("%s cannot be \"%.60s\" on this card; it takes %s", info->name, text,
		  setting_choices(info));
}

void settings_add(const struct card *card, const char *name, const char *text)
{
	char others[128] = "", *end = others;

	for (const char * const *setting = setting_names; *setting; setting++) {
		const struct property *property = card_find(card, *setting);

		if (property && is_setting_name(name, *setting)) {
			card_set(card, *setting, parse_value(property->info, text));
			return;
		}
		if (property)
			end += sprintf(end, " %s", *setting);
	}

	die_usage("this card has no setting \"%.60s\"; it has%s", name, others);
}

/* Spaces round '=', or before a unit, make several arguments of one setting. */
void command_set(const struct options *options)
{
	char *rest = options->text;
	regmatch_t groups[3];
	struct card card;
	regex_t form;

	if (regcomp(&form, "^ *([^ =]+) *= *([^ =]*( *IRE)?)( |$)", REG_EXTENDED | REG_ICASE))
		die("out of memory");

	/* A bad command line is told even if there is no card. */
	for (const char *at = rest; at[strspn(at, " ")]; at += groups[0].rm_eo)
		if (regexec(&form, at, ARRAY_SIZE(groups), groups, 0))
			die_usage("\"%.*s\" is not NAME=VALUE", (int)strcspn(at, " "), at);

	card_open(&card, options->device);
	for (; !regexec(&form, rest, ARRAY_SIZE(groups), groups, 0); rest += groups[0].rm_eo) {
		rest[groups[1].rm_eo] = 0;
		rest[groups[2].rm_eo] = 0;
		settings_add(&card, rest + groups[1].rm_so, rest + groups[2].rm_so);
	}
	card_commit(&card);
	card_close(&card);
	regfree(&form);
}

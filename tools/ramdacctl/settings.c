// SPDX-License-Identifier: GPL-2.0-only
/*
 * Showing and changing the card's own properties
 */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ramdacctl.h"

static const char * const facts[] = {
	DRM_RAMDAC_PROP_CHIP,
	DRM_RAMDAC_PROP_WIRING,
	DRM_RAMDAC_PROP_DAC_BITS,
};

static const char * const settings[] = {
	DRM_RAMDAC_PROP_PIXEL_MASK,
	DRM_RAMDAC_PROP_SYNC,
	DRM_RAMDAC_PROP_PEDESTAL,
	DRM_RAMDAC_PROP_BRIGHT,
	DRM_RAMDAC_PROP_REFERENCE_WHITE,
	DRM_RAMDAC_PROP_OUTPUT,
};

static void print_choices(FILE *out, const drmModePropertyRes *info)
{
	int i;

	if (!info->count_enums)
		fprintf(out, "%" PRIu64 " to %" PRIu64, info->values[0], info->values[1]);
	for (i = 0; i < info->count_enums; i++)
		fprintf(out, "%s%s", i ? ", " : "", info->enums[i].name);
}

static void print_property(const struct card *card, const char *name)
{
	const drmModePropertyRes *info;
	struct property property;
	int i;

	if (!card_find_property(card, name, &property))
		return;

	info = property.info;
	printf("%s: ", name);
	if (!info->count_enums)
		printf("%" PRIu64, property.value);
	for (i = 0; i < info->count_enums; i++)
		if (info->enums[i].value == property.value)
			printf("%s", info->enums[i].name);

	if (!(info->flags & DRM_MODE_PROP_IMMUTABLE)) {
		printf(" (");
		print_choices(stdout, info);
		printf(")");
	}
	printf("\n");
	drmModeFreeProperty(property.info);
}

static void print_mode(const struct card *card)
{
	drmModeCrtc *crtc = drmModeGetCrtc(card->fd, card->crtc);

	if (!crtc)
		err(EXIT_FAILURE, "cannot read the mode of %s", card->path);

	if (crtc->mode_valid)
		printf("mode: %ux%u at %u Hz\n", crtc->mode.hdisplay, crtc->mode.vdisplay,
		       crtc->mode.vrefresh);
	else
		printf("mode: none\n");
	drmModeFreeCrtc(crtc);
}

int command_info(const char *device, int argc, char **argv)
{
	struct card card;
	size_t i;

	if (argc)
		errx(EXIT_USAGE, "info takes no argument, but got \"%s\"", argv[0]);

	card_open(&card, device);
	/* Opening may have made us master, and a slow reader must not lock others out. */
	drmDropMaster(card.fd);

	printf("device: %s\n", card.path);
	for (i = 0; i < ARRAY_SIZE(facts); i++)
		print_property(&card, facts[i]);
	print_mode(&card);
	gamma_print(&card);
	for (i = 0; i < ARRAY_SIZE(settings); i++)
		print_property(&card, settings[i]);
	card_close(&card);

	return EXIT_SUCCESS;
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

/* Case is free, and "7.5" or "7.5IRE" will do for "7.5 IRE". */
static bool is_spelling_of(const char *text, const char *name)
{
	for (; *name; name++) {
		if (*name == ' ' && !*text)
			return true;
		if (tolower((unsigned char)*text) == tolower((unsigned char)*name))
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

	for (i = 0; i < ARRAY_SIZE(settings); i++)
		if (!strcmp(name, settings[i]) && card_find_property(card, name, property))
			return;

	fprintf(stderr, "%s: this card has no setting \"%s\"; it has",
		program_invocation_short_name, name);
	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		if (card_find_property(card, settings[i], property)) {
			fprintf(stderr, " %s", settings[i]);
			drmModeFreeProperty(property->info);
		}
	}
	fprintf(stderr, "\n");
	exit(EXIT_USAGE);
}

int command_set(const char *device, int argc, char **argv)
{
	drmModeAtomicReq *request;
	struct property property;
	struct card card;
	int i;

	if (!argc)
		errx(EXIT_USAGE, "set needs NAME=VALUE; \"info\" lists the names");
	for (i = 0; i < argc; i++)
		if (!strchr(argv[i], '='))
			errx(EXIT_USAGE, "\"%s\" is not NAME=VALUE", argv[i]);

	card_open(&card, device);
	request = card_begin();
	for (i = 0; i < argc; i++) {
		char *value = argv[i];

		find_setting(&card, strsep(&value, "="), &property);
		card_add(request, &property, parse_value(property.info, value));
		drmModeFreeProperty(property.info);
	}
	card_commit(&card, request);
	card_close(&card);

	return EXIT_SUCCESS;
}

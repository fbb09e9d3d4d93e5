// SPDX-License-Identifier: GPL-2.0-only
/*
 * Describing a card, to people and as JSON
 */

#include <err.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "ramdacctl.h"

static const char * const fact_names[] = {
	DRM_RAMDAC_PROP_CHIP,
	DRM_RAMDAC_PROP_WIRING,
	DRM_RAMDAC_PROP_DAC_BITS,
	NULL
};

/* The name of an enum's value goes between @quotes. */
static void print_value(const struct property *property, const char *quotes)
{
	const drmModePropertyRes *info = property->info;
	int i;

	if (!info->count_enums)
		printf("%" PRIu64, property->value);
	for (i = 0; i < info->count_enums; i++)
		if (info->enums[i].value == property->value)
			printf("%s%s%s", quotes, info->enums[i].name, quotes);
}

static void print_property(const struct property *property)
{
	printf("%s: ", property->info->name);
	print_value(property, "");
	if (!(property->info->flags & DRM_MODE_PROP_IMMUTABLE)) {
		printf(" (");
		print_choices(stdout, property->info);
		printf(")");
	}
	printf("\n");
}

static void print_json_property(const struct property *property)
{
	printf(",\n  \"%s\": ", property->info->name);
	print_value(property, "\"");
}

static void print_json_choices(const struct property *property)
{
	const drmModePropertyRes *info = property->info;
	int i;

	/* Every card has the mask, and it comes first. */
	printf("%s\n    \"%s\": ", strcmp(info->name, setting_names[0]) ? "," : "", info->name);
	if (!info->count_enums) {
		printf("{\"min\": %" PRIu64 ", \"max\": %" PRIu64 "}", info->values[0],
		       info->values[1]);
		return;
	}

	for (i = 0; i < info->count_enums; i++)
		printf("%s\"%s\"", i ? ", " : "[", info->enums[i].name);
	printf("]");
}

static void print_each(const struct card *card, const char * const *names,
		       void (*print)(const struct property *property))
{
	struct property property;

	for (; *names; names++) {
		if (card_find_property(card, *names, &property)) {
			print(&property);
			drmModeFreeProperty(property.info);
		}
	}
}

/* Print each fault that the driver knows of. Its lines need no escapes in JSON. */
static bool print_faults(const struct card *card, const char *first, const char *between)
{
	struct drm_ramdac_report report = { 0 };
	char *rest = report.text;

	/* An older driver has no such request. */
	if (drmIoctl(card->fd, DRM_IOCTL_RAMDAC_FAULTS, &report))
		return false;

	for (uint32_t i = 0; i < report.faults && rest; i++)
		printf("%s%s", i ? between : first, strsep(&rest, "\n"));

	return report.faults;
}

static void print_text(const struct card *card, const drmModeCrtc *crtc, const double *gamma)
{
	printf("device: %s\n", card->path);
	print_each(card, fact_names, print_property);

	if (crtc->mode_valid)
		printf("mode: %ux%u at %u Hz\n", crtc->mode.hdisplay, crtc->mode.vdisplay,
		       crtc->mode.vrefresh);
	else
		printf("mode: none\n");

	if (gamma)
		printf("gamma: %.2f:%.2f:%.2f\n", gamma[0], gamma[1], gamma[2]);
	else
		printf("gamma: custom\n");

	print_each(card, setting_names, print_property);
	if (print_faults(card, "fault: ", "\nfault: "))
		putchar('\n');
	if (card_is_called(card, "ramdac-vga"))
		puts("note: plain VGA cannot tell its DAC; the chip named has the same registers");
}

static void print_json(const struct card *card, const drmModeCrtc *crtc, const double *gamma)
{
	const unsigned char *at;

	printf("{\n  \"device\": \"");
	for (at = (const unsigned char *)card->path; *at; at++)
		printf(*at < ' ' || *at == '"' || *at == '\\' ? "\\u%04x" : "%c", *at);
	printf("\"");
	print_each(card, fact_names, print_json_property);

	if (crtc->mode_valid)
		printf(",\n  \"mode\": {\"width\": %u, \"height\": %u, \"hz\": %u}",
		       crtc->mode.hdisplay, crtc->mode.vdisplay, crtc->mode.vrefresh);
	else
		printf(",\n  \"mode\": null");

	if (gamma)
		printf(",\n  \"gamma\": [%.2f, %.2f, %.2f]", gamma[0], gamma[1], gamma[2]);
	else
		printf(",\n  \"gamma\": null");

	print_each(card, setting_names, print_json_property);
	if (print_faults(card, ",\n  \"faults\": [\"", "\", \""))
		printf("\"]");
	printf(",\n  \"choices\": {");
	print_each(card, setting_names, print_json_choices);
	printf("\n  }\n}\n");
}

void command_info(const struct options *options)
{
	double *fitted, gamma[CHANNELS];
	struct table ramp;
	drmModeCrtc *crtc;
	struct card card;

	card_open(&card, options->device);
	card_get_lut(&card, &ramp);
	crtc = drmModeGetCrtc(card.fd, card.crtc);
	if (!crtc)
		err(EXIT_FAILURE, "cannot read the mode of %s", card.path);

	fitted = gamma_fit(&ramp, gamma) ? gamma : NULL;
	if (options->json)
		print_json(&card, crtc, fitted);
	else
		print_text(&card, crtc, fitted);
	drmModeFreeCrtc(crtc);
	card_close(&card);
}

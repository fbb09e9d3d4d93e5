// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gamma ramps: output = input ^ (1 / gamma), as in xgamma
 */

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "ramdacctl.h"

#define CHANNELS	3
#define LAST_ENTRY	(DRM_RAMDAC_LUT_SIZE - 1)
#define MIN_GAMMA	0.1
#define MAX_GAMMA	10.0

static uint16_t gamma_entry(double gamma, int i)
{
	return (uint16_t)lround(UINT16_MAX * pow((double)i / LAST_ENTRY, 1 / gamma));
}

static void parse_gamma(const char *text, double *gamma)
{
	const char *at = text;
	int count = 0;
	char *end;

	do {
		gamma[count] = strtod(at, &end);
		if (end == at || (*end && *end != ':'))
			errx(EXIT_USAGE, "gamma \"%s\" is not a number like 2.2, or R:G:B", text);
		if (!(gamma[count] >= MIN_GAMMA && gamma[count] <= MAX_GAMMA))
			errx(EXIT_USAGE, "gamma %.*s is not from %g to %g", (int)(end - at), at,
			     MIN_GAMMA, MAX_GAMMA);
		at = end + 1;
	} while (++count < CHANNELS && *end);

	if (*end || count == 2)
		errx(EXIT_USAGE, "gamma \"%s\" needs one number, or three as R:G:B", text);

	for (; count < CHANNELS; count++)
		gamma[count] = gamma[0];
}

int command_gamma(const char *device, int argc, char **argv)
{
	struct drm_color_lut lut[DRM_RAMDAC_LUT_SIZE] = { 0 };
	drmModeAtomicReq *request;
	double gamma[CHANNELS];
	struct card card;
	uint32_t blob;
	int i;

	if (argc != 1)
		errx(EXIT_USAGE, "gamma takes one argument, such as 2.2 or 1.0:0.9:0.8");

	parse_gamma(argv[0], gamma);
	for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++) {
		lut[i].red = gamma_entry(gamma[0], i);
		lut[i].green = gamma_entry(gamma[1], i);
		lut[i].blue = gamma_entry(gamma[2], i);
	}

	card_open(&card, device);
	if (drmModeCreatePropertyBlob(card.fd, lut, sizeof(lut), &blob))
		err(EXIT_FAILURE, "cannot hand the ramp to %s", card.path);

	request = card_begin();
	card_add_named(&card, request, "GAMMA_LUT", blob);
	card_commit(&card, request);
	card_close(&card);

	return EXIT_SUCCESS;
}

/* The signals stay: without its sync, a monitor would show nothing at all. */
int command_reset(const char *device, int argc, char **argv)
{
	drmModeAtomicReq *request;
	struct card card;

	if (argc)
		errx(EXIT_USAGE, "reset takes no argument, but got \"%s\"", argv[0]);

	card_open(&card, device);
	request = card_begin();
	card_add_named(&card, request, "GAMMA_LUT", 0);
	card_add_named(&card, request, DRM_RAMDAC_PROP_PIXEL_MASK, DRM_RAMDAC_PIXEL_MASK_ALL);
	card_commit(&card, request);
	card_close(&card);

	return EXIT_SUCCESS;
}

static int lut_channel(const struct drm_color_lut *entry, int channel)
{
	return channel == 0 ? entry->red : channel == 1 ? entry->green : entry->blue;
}

/* Returns the gamma that gives this channel to within an 8-bit step, or 0. */
static double fit_gamma(const struct drm_color_lut *lut, int channel)
{
	int i, sample = DRM_RAMDAC_LUT_SIZE * 3 / 4;
	double output = (double)lut_channel(&lut[sample], channel) / UINT16_MAX;
	double gamma;

	if (output <= 0 || output >= 1)
		return 0;

	gamma = log((double)sample / LAST_ENTRY) / log(output);
	for (i = 0; i < DRM_RAMDAC_LUT_SIZE; i++)
		if (abs(lut_channel(&lut[i], channel) - gamma_entry(gamma, i)) > UINT8_MAX + 2)
			return 0;

	return gamma;
}

void gamma_print(const struct card *card)
{
	double gamma[CHANNELS] = { 1, 1, 1 };
	drmModePropertyBlobRes *blob = NULL;
	struct property property;
	int channel;

	if (!card_find_property(card, "GAMMA_LUT", &property))
		return;

	drmModeFreeProperty(property.info);
	if (property.value) {
		blob = drmModeGetPropertyBlob(card->fd, property.value);
		if (!blob)
			err(EXIT_FAILURE, "cannot read the ramp of %s", card->path);
	}

	for (channel = 0; blob && channel < CHANNELS; channel++)
		gamma[channel] = fit_gamma(blob->data, channel);
	drmModeFreePropertyBlob(blob);

	if (gamma[0] > 0 && gamma[1] > 0 && gamma[2] > 0)
		printf("gamma: %.2f:%.2f:%.2f\n", gamma[0], gamma[1], gamma[2]);
	else
		printf("gamma: custom\n");
}

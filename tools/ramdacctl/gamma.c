// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gamma ramps. A gamma gives output = input ^ (1 / gamma), as in xgamma.
 */

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ramdacctl.h"

#define LAST_ENTRY	(TABLE_SIZE - 1)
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
			errx(EXIT_USAGE, "gamma \"%s\" is not a number like 2.2, R:G:B or a file",
			     text);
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

/* A file that is named like a number can be given as ./NAME. */
static bool is_file_name(const char *text)
{
	char *end;

	if (!strcmp(text, "-") || strchr(text, '/'))
		return true;
	if (!text[strspn(text, "0123456789.:")])
		return false;

	strtod(text, &end);
	return end == text || !access(text, F_OK);
}

static void make_ramp(struct table *ramp, const char *text)
{
	double gamma[CHANNELS];
	int i, c;

	parse_gamma(text, gamma);
	*ramp = (struct table) { .is_ramp = true, .count = TABLE_SIZE };
	for (i = 0; i < TABLE_SIZE; i++)
		for (c = 0; c < CHANNELS; c++)
			ramp->rgb[i][c] = gamma_entry(gamma[c], i);
}

/* From a gamma, or a file */
void gamma_load(const char *text, struct table *ramp)
{
	if (is_file_name(text))
		file_load(text, &(struct options) { 0 }, RAMP, ramp);
	else
		make_ramp(ramp, text);
}

void gamma_tint(struct table *ramp, int kelvin)
{
	double white[CHANNELS];
	int i, c;

	temperature_white(kelvin, white);
	for (i = 0; i < TABLE_SIZE; i++)
		for (c = 0; c < CHANNELS; c++)
			ramp->rgb[i][c] = (uint16_t)lround(ramp->rgb[i][c] * white[c]);
}

void command_gamma(const struct options *options)
{
	drmModeAtomicReq *request;
	struct table ramp;
	struct card card;

	if (!options->argc && !options->kelvin)
		errx(EXIT_USAGE, "gamma takes one argument, such as 2.2, 1.0:0.9:0.8 or a file");

	gamma_load(options->argc ? options->argv[0] : "1", &ramp);
	if (options->kelvin)
		gamma_tint(&ramp, options->kelvin);

	card_open(&card, options->device);
	request = card_begin();
	card_add_lut(&card, request, &ramp);
	card_commit(&card, request);
	card_close(&card);
}

/* The signals stay: without its sync, a monitor would show nothing at all. */
void command_reset(const struct options *options)
{
	drmModeAtomicReq *request;
	struct property ctm;
	struct card card;

	card_open(&card, options->device);
	request = card_begin();
	card_add_named(&card, request, "GAMMA_LUT", 0);
	/* An older driver has no matrix. */
	if (card_find_property(&card, "CTM", &ctm)) {
		card_add(request, &ctm, 0);
		card_add_named(&card, request, "DEGAMMA_LUT", 0);
		drmModeFreeProperty(ctm.info);
	}
	card_add_named(&card, request, DRM_RAMDAC_PROP_PIXEL_MASK, DRM_RAMDAC_PIXEL_MASK_ALL);
	card_commit(&card, request);
	card_close(&card);
}

/* Find the gammas that give @ramp to within an 8-bit step, if there are any. */
bool gamma_fit(const struct table *ramp, double *gamma)
{
	int i, c, sample = TABLE_SIZE * 3 / 4;

	for (c = 0; c < CHANNELS; c++) {
		double output = (double)ramp->rgb[sample][c] / UINT16_MAX;

		if (output <= 0 || output >= 1)
			return false;

		gamma[c] = log((double)sample / LAST_ENTRY) / log(output);
		for (i = 0; i < TABLE_SIZE; i++)
			if (abs(ramp->rgb[i][c] - gamma_entry(gamma[c], i)) > EXPAND)
				return false;
	}

	return true;
}

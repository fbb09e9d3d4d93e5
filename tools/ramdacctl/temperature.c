// SPDX-License-Identifier: GPL-2.0-only
/*
 * The colour of a black body on an sRGB monitor
 */

#include <math.h>

#include "ramdacctl.h"

#define NEUTRAL_KELVIN	6500

static void linear_rgb(int kelvin, double *rgb)
{
	static const double from_xyz[CHANNELS][3] = {
		{ 3.2406, -1.5372, -0.4986 },
		{ -0.9689, 1.8758, 0.0415 },
		{ 0.0557, -0.2040, 1.0570 },
	};
	/* Krystek's fit to the Planckian locus in CIE 1960, which holds from 1,000 to 15,000 K */
	double t = kelvin / 1000.0;
	double u = (0.860117757 + 0.154118254 * t + 0.128641212 * t * t) /
		   (1 + 0.842420235 * t + 0.708145163 * t * t);
	double v = (0.317398726 + 0.0422806245 * t + 0.0420481691 * t * t) /
		   (1 - 0.0289741816 * t + 0.161456053 * t * t);
	double x = 1.5 * u / v, z = (4 - u - 10 * v) / (2 * v);

	for (int c = 0; c < CHANNELS; c++)
		rgb[c] = fmax(from_xyz[c][0] * x + from_xyz[c][1] + from_xyz[c][2] * z, 0);
}

/* Scale each channel, so that white gets this temperature. The strongest stays as it is. */
void gamma_tint(struct table *ramp, int kelvin)
{
	double most = 0, rgb[CHANNELS], neutral[CHANNELS];

	linear_rgb(kelvin, rgb);
	linear_rgb(NEUTRAL_KELVIN, neutral);
	for (int c = 0; c < CHANNELS; c++) {
		rgb[c] /= neutral[c];
		most = fmax(most, rgb[c]);
	}

	for (int c = 0; c < CHANNELS; c++) {
		double light = rgb[c] / most;
		double scale = light < 0.0031308 ? 12.92 * light :
						   1.055 * pow(light, 1 / 2.4) - 0.055;

		for (int i = 0; i < TABLE_SIZE; i++)
			ramp->rgb[i][c] = (uint16_t)lround(ramp->rgb[i][c] * scale);
	}
}

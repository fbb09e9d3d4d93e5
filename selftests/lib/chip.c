// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <string.h>

#include "chip.h"

#define DEFINE_CHIP(variant, ...)	const struct chip chip_##variant = { __VA_ARGS__ };
FOR_EACH_CHIP(DEFINE_CHIP)

void chip_color(const struct chip *chip, const uint16_t *wanted, uint8_t *seen)
{
	int c, max = (1 << chip->bits) - 1;

	for (c = 0; c < 3; c++) {
		int value = wanted[c];

		if (chip->wiring == MONO)
			value = (299 * wanted[0] + 587 * wanted[1] + 114 * wanted[2] + 500) / 1000;
		seen[c] = ((value * max + 32767) / 65535 * 255 + max / 2) / max;
	}
}

static bool is(const char *value, const char *name)
{
	return value && !strcmp(value, name);
}

static const double *hd153109_levels(const struct chip *chip, const struct signals *signals)
{
	static const double figures_15_to_17[][NUM_LEVELS] = {
		{ 0, 302, 302, 1000 }, { 0, 286, 340, 1000 },
	};
	static const double figure_18[][NUM_LEVELS] = { { 0, 0, 0, 698 }, { 0, 0, 54, 698 } };
	static const double power_save[NUM_LEVELS];
	bool pedestal = is(signals->pedestal, "7.5 IRE");

	if (is(signals->output, "digital"))
		return power_save;
	if (strstr(chip->name, "fs") && !is(signals->sync, "all"))
		return figure_18[pedestal];

	return figures_15_to_17[pedestal];
}

static bool has_sync(const struct signals *signals, int channel)
{
	static const char * const channels[] = { "red", "green", "blue" };

	return signals->sync && (is(signals->sync, "all") ||
				 strstr(signals->sync, channels[channel]));
}

/* These chips add currents up from 0 V, and a channel without sync lacks that current. */
static void summed_levels(const struct signals *signals, int sync_mv, int video_mv,
			  int mv[NUM_LEVELS][3])
{
	for (int c = 0; c < 3; c++) {
		mv[SYNC][c] = 0;
		mv[BLANK][c] = has_sync(signals, c) ? sync_mv : 0;
		mv[BLACK][c] = mv[BLANK][c] + (is(signals->pedestal, "7.5 IRE") ? 54 : 0);
		mv[WHITE][c] = mv[BLACK][c] + video_mv;
	}
}

/* On these chips, a channel without sync stays at the blank level. */
static void tabled_levels(const struct chip *chip, const struct signals *signals,
			  int mv[NUM_LEVELS][3])
{
	/* Without and with the bright current */
	static const double sheets[][2][NUM_LEVELS] = {
		[NE515X] = { { -1031, -746, -674, -71 }, { -960, -674, -603, 0 } },
		[HDL380X] = {
			{ -71 - 637.5 - 53.25 - 285, -71 - 637.5 - 53.25, -71 - 637.5, -71 },
			{ -637.5 - 53.25 - 285, -637.5 - 53.25, -637.5, 0 },
		},
		[AM8151A] = { { -1067, -784, -714, -71 } },
		[USC185X] = {
			{ 0, 112 / .388, 133 / .388, 388 / .388 },
			{ 28 / .388, 140 / .388, 161 / .388, 416 / .388 },
		},
	};
	const double *sheet = chip->family == HD153109 ? hd153109_levels(chip, signals) :
							 sheets[chip->family][signals->bright];
	const char *sync = signals->sync ?: "none";
	/* An HDL-380x with sync must get its white from the table, not from the pin. */
	bool white_pin = signals->white && (chip->family != HDL380X || is(sync, "none"));
	int c;

	for (c = 0; c < 3; c++) {
		mv[SYNC][c] = (int)lround(sheet[has_sync(signals, c) ? SYNC : BLANK]);
		mv[BLANK][c] = (int)lround(sheet[BLANK]);
		mv[BLACK][c] = (int)lround(sheet[white_pin ? WHITE : BLACK]);
		mv[WHITE][c] = (int)lround(sheet[WHITE]);
	}
}

void chip_levels(const struct chip *chip, const struct signals *signals, int mv[NUM_LEVELS][3])
{
	switch (chip->family) {
	case IMSG17X:
	case RESISTOR:
		summed_levels(signals, 0, 700, mv);
		break;
	case BT477:
	case BT478:
		summed_levels(signals, 286, chip->bits == 8 ? 660 : 652, mv);
		break;
	case ADV7125:
		summed_levels(signals, 270, 700, mv);
		break;
	default:
		tabled_levels(chip, signals, mv);
	}
}

const char *chip_offers(const struct chip *chip, const char *property)
{
	enum family family = chip->family;

	if (is(property, "sync")) {
		if (family == IMSG17X || family == RESISTOR)
			return "none,";
		if (family == HD153109 || family == BT478 || chip->wiring == MONO)
			return "none,all,";
		if (family == NE515X || family == ADV7125)
			return "none,green,";
		return "none,red,green,red+green,blue,red+blue,green+blue,all,";
	}

	if (is(property, "pedestal")) {
		if (family == IMSG17X || family == ADV7125 || family == RESISTOR)
			return "0 IRE,";
		if (family == HD153109 || family == BT477 || family == BT478)
			return "0 IRE,7.5 IRE,";
		return family == NE515X || family == AM8151A ? "10 IRE," : "7.5 IRE,";
	}

	if (is(property, "output")) {
		if (family != HD153109)
			return "";
		return strstr(chip->name, "cp") ? "analog,analog+digital," :
						  "analog,analog+digital,digital,";
	}

	return family == NE515X || family == HDL380X || family == USC185X ? "0,1," : "";
}

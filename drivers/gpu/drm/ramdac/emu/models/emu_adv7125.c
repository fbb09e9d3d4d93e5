// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of the Analog Devices ADV7125: three 8-bit DACs without RAM, and sync on green
 *
 *   Part      CLOCK    Fastest grade
 *   ADV7125   50 MHz   330 MHz
 *
 * Documentation/adv7125.rst lists what is not modelled, and what no source confirms.
 *
 * Source: excerpts of Analog Devices' datasheet. The table numbers are those of revision C.
 */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/string.h>

#include "emu_model.h"
#include "emu_ram.h"

#define CODE_WHITE		255

/* Table 7: 18.67 mA and 7.2 mA, into 37.5 Ohm */
#define VIDEO_UV		700125
#define SYNC_UV			270000

/* The bridge's pin latch */
#define LATCH_SYNC_ENABLE	BIT(1)

static const char * const adv_violation_names[] = {
	[EMU_OVERCLOCK]		= "overclock",
	[EMU_NO_SUCH_RAM]	= "no_such_ram",
	NULL
};

struct adv_state {
	u32 clock_hz;
	bool sync_enabled;
	s32 code_uv[CODE_WHITE + 1];
};

static struct adv_state *adv_state(struct emu_chip *chip)
{
	return (struct adv_state *)chip->state;
}

static void adv_power_on(struct emu_chip *chip)
{
	struct adv_state *adv = adv_state(chip);
	int code;

	memset(adv, 0, sizeof(*adv));
	for (code = 0; code <= CODE_WHITE; code++)
		adv->code_uv[code] = DIV_ROUND_CLOSEST(VIDEO_UV * code, CODE_WHITE);
}

static void adv_set_clock(struct emu_chip *chip, u32 hz)
{
	emu_change_clock(chip, &adv_state(chip)->clock_hz, hz, emu_max_clock_hz(chip));
}

static void adv_set_latch(struct emu_chip *chip, u8 latch)
{
	adv_state(chip)->sync_enabled = latch & LATCH_SYNC_ENABLE;
}

/* Table 7: BLANK* switches only the video currents, and SYNC* only green's sync current. */
static void adv_drive(const struct emu_chip *chip, u32 pixel, bool sync, bool blank,
		      struct emu_output *out)
{
	const struct adv_state *adv = (const struct adv_state *)chip->state;
	unsigned int colour;

	for (colour = 0; colour < NUM_COLOURS; colour++)
		out->uv[colour] = blank ? 0 : adv->code_uv[emu_pixel_byte(chip, pixel, colour)];
	if (adv->sync_enabled && !sync)
		out->uv[GREEN] += SYNC_UV;
	out->digital = 0;
}

static void adv_clock(struct emu_chip *chip, const struct emu_dot *dot, struct emu_output *out)
{
	adv_drive(chip, dot->pixel, dot->hsync != dot->vsync, dot->blank, out);
}

static void adv_level(const struct emu_chip *chip, enum emu_level level, struct emu_output *out)
{
	adv_drive(chip, level == EMU_LEVEL_WHITE ? ~0U : 0, level == EMU_LEVEL_SYNC,
		  level == EMU_LEVEL_SYNC || level == EMU_LEVEL_BLANK, out);
}

static const struct emu_part adv_parts[] = {
	{
		.name = "adv7125",
		.compatible = "adi,adv7125",
		.family = &emu_adv7125_family,
		.pixel_bits = { [EMU_WIRING_DIRECT] = 32 },
		.default_wiring = EMU_WIRING_DIRECT,
		.default_mhz = 50,
		.fastest_mhz = 330,
	},
	{ }
};

const struct emu_family emu_adv7125_family = {
	.parts = adv_parts,
	.violation_names = adv_violation_names,
	.state_size = sizeof(struct adv_state),
	.pipeline_clocks = 0,
	.straps = 0,
	.power_on = adv_power_on,
	.set_clock = adv_set_clock,
	.set_latch = adv_set_latch,
	.write = emu_no_ram_write,
	.read = emu_no_ram_read,
	.clock = adv_clock,
	.level = adv_level,
};
EXPORT_SYMBOL_IF_KUNIT(emu_adv7125_family);

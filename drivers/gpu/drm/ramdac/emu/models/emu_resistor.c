// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of three resistor ladders of 1 to 8 bits each, on the bridge's pixel outputs
 *
 * There is no datasheet. Documentation/resistor.rst defines the layout of a pixel, the levels
 * and the clock limits, and lists what is not modelled.
 */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/string.h>

#include "emu_model.h"
#include "emu_ram.h"

#define MAX_BITS		8
#define WHITE_UV		700000

static const char * const ladder_violation_names[] = {
	[EMU_OVERCLOCK]		= "overclock",
	[EMU_NO_SUCH_RAM]	= "no_such_ram",
	NULL
};

struct ladder_state {
	u32 clock_hz;
	unsigned int bits;
	s32 code_uv[BIT(MAX_BITS)];
};

static struct ladder_state *ladder_state(struct emu_chip *chip)
{
	return (struct ladder_state *)chip->state;
}

static void ladder_power_on(struct emu_chip *chip)
{
	struct ladder_state *ladder = ladder_state(chip);
	int code, white;

	memset(ladder, 0, sizeof(*ladder));
	ladder->bits = emu_dac_bits(chip->part, &chip->fitting);
	white = BIT(ladder->bits) - 1;
	for (code = 0; code <= white; code++)
		ladder->code_uv[code] = DIV_ROUND_CLOSEST(WHITE_UV * code, white);
}

static void ladder_set_clock(struct emu_chip *chip, u32 hz)
{
	emu_change_clock(chip, &ladder_state(chip)->clock_hz, hz, emu_max_clock_hz(chip));
}

/* Blue has the lowest bits of @pins. Those above red are not connected. */
static void ladder_drive(const struct emu_chip *chip, u32 pins, struct emu_output *out)
{
	const struct ladder_state *ladder = (const struct ladder_state *)chip->state;
	int colour;

	for (colour = BLUE; colour >= RED; colour--, pins >>= ladder->bits)
		out->uv[colour] = ladder->code_uv[pins & (BIT(ladder->bits) - 1)];
	out->digital = 0;
}

/* The bridge drives every pin low during blanking. */
static void ladder_clock(struct emu_chip *chip, const struct emu_dot *dot, struct emu_output *out)
{
	ladder_drive(chip, dot->blank ? 0 : dot->pixel, out);
}

static void ladder_level(const struct emu_chip *chip, enum emu_level level, struct emu_output *out)
{
	ladder_drive(chip, level == EMU_LEVEL_WHITE ? ~0U : 0, out);
}

static const struct emu_part ladder_parts[] = {
	{
		.name = "resistor",
		.compatible = "ramdac,resistor",
		.family = &emu_resistor_family,
		.pixel_bits = { [EMU_WIRING_DIRECT] = 16 },
		.default_wiring = EMU_WIRING_DIRECT,
		.features = EMU_HAS_LADDERS,
		.default_bits = 4,
		.bits_choices = GENMASK(MAX_BITS, 1),
		.default_mhz = 50,
		.fastest_mhz = 200,
	},
	{ }
};

const struct emu_family emu_resistor_family = {
	.parts = ladder_parts,
	.violation_names = ladder_violation_names,
	.state_size = sizeof(struct ladder_state),
	.pipeline_clocks = 0,
	.power_on = ladder_power_on,
	.set_clock = ladder_set_clock,
	.write = emu_no_ram_write,
	.read = emu_no_ram_read,
	.clock = ladder_clock,
	.level = ladder_level,
};
EXPORT_SYMBOL_IF_KUNIT(emu_resistor_family);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of the Universal Semiconductor USC1850 and USC1852: one 8-bit DAC without RAM. One instance
 * of the model covers all of a card's chips: three, or only the green one in the mono wiring.
 *
 *   Part      Pins   CLOCK    SADJ, CADJ and BADJ
 *   USC1850   24     85 MHz   yes
 *   USC1852   20     85 MHz   no
 *
 * Documentation/usc185x.rst lists what is not modelled, and how unclear passages are read.
 *
 * Source: Universal Semiconductor's datasheet for the USC1850 and USC1852, as scanned text
 * that lacks the figures.
 */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "emu_model.h"
#include "emu_ram.h"

#define CODE_WHITE		255

/* The nominal currents of the composite output */
#define SYNC_LSB		112
#define BLANK_LSB		21
#define BRIGHT_LSB		28

#define LSB_PER_VOLT		388
#define UV_PER_VOLT		1000000

#define MAX_CLOCK_HZ		85000000

/* The bridge's pin latch */
#define LATCH_SYNC_GATE(colour)	BIT(colour)
#define LATCH_BRIGHT		BIT(3)
#define LATCH_SET		BIT(4)
#define LATCH_CLEAR		BIT(5)

static const char * const usc_violation_names[] = {
	[EMU_OVERCLOCK]		= "overclock",
	[EMU_NO_SUCH_RAM]	= "no_such_ram",
	NULL
};

struct usc_state {
	u32 clock_hz;

	/* The control pins, and values derived from them when the latch is written */
	u8 latch;
	s32 blanked_uv[2];			/* [SYNC* is low] */
	s32 visible_uv[2][CODE_WHITE + 1];	/* [SYNC* is low][code after INVERT] */
};

static struct usc_state *usc_state(struct emu_chip *chip)
{
	return (struct usc_state *)chip->state;
}

static void usc_power_on(struct emu_chip *chip)
{
	memset(usc_state(chip), 0, sizeof(struct usc_state));
}

static void usc_set_clock(struct emu_chip *chip, u32 hz)
{
	emu_change_clock(chip, &usc_state(chip)->clock_hz, hz, MAX_CLOCK_HZ);
}

static unsigned int usc_trimmed_lsb(const struct emu_chip *chip, int nominal_lsb, int trim_lsb)
{
	return chip->part->features & EMU_HAS_TRIMS ? nominal_lsb + trim_lsb : nominal_lsb;
}

/*
 * Return the voltage from one chip's DAC output and composite output, which share a load.
 * @sync and @blank mean that SYNC* and COMP* are low.
 */
static s32 usc_output_uv(const struct emu_chip *chip, u8 latch, u8 code, bool sync, bool blank)
{
	const struct emu_fitting *fitting = &chip->fitting;
	u64 lsb = code;

	/* The bridge keeps SET* high during blanking, since SET* would override blank and sync. */
	if ((latch & LATCH_SET) && !blank)
		lsb = CODE_WHITE;
	else if ((latch & LATCH_CLEAR) || sync || blank)
		lsb = 0;

	if (!sync)
		lsb += usc_trimmed_lsb(chip, SYNC_LSB, fitting->sync_trim_lsb);
	if (!blank)
		lsb += usc_trimmed_lsb(chip, BLANK_LSB, fitting->blank_trim_lsb);
	if (latch & LATCH_BRIGHT)
		lsb += usc_trimmed_lsb(chip, BRIGHT_LSB, fitting->bright_trim_lsb);

	return DIV_ROUND_CLOSEST_ULL(lsb * UV_PER_VOLT, LSB_PER_VOLT);
}

static void usc_set_latch(struct emu_chip *chip, u8 latch)
{
	struct usc_state *usc = usc_state(chip);
	unsigned int sync, code;

	usc->latch = latch;

	for (sync = 0; sync < 2; sync++) {
		usc->blanked_uv[sync] = usc_output_uv(chip, latch, 0, sync, true);
		for (code = 0; code <= CODE_WHITE; code++)
			usc->visible_uv[sync][code] = usc_output_uv(chip, latch, code, sync, false);
	}
}

/*
 * Set the three outputs. @codes holds the DAC codes in the layout of a pixel, with INVERT
 * already applied. @sync is composite sync before the latch's gates.
 */
static void usc_drive(const struct emu_chip *chip, u32 codes, bool sync, bool blank,
		      struct emu_output *out)
{
	const struct usc_state *usc = (const struct usc_state *)chip->state;
	bool mono = chip->fitting.wiring == EMU_WIRING_MONO;
	unsigned int colour;

	for (colour = 0; colour < NUM_COLOURS; colour++) {
		bool gated = sync && (usc->latch & LATCH_SYNC_GATE(mono ? GREEN : colour));
		u8 code = emu_pixel_byte(chip, codes, colour);

		out->uv[colour] = blank ? usc->blanked_uv[gated] : usc->visible_uv[gated][code];
	}
	out->digital = 0;
}

static void usc_clock(struct emu_chip *chip, const struct emu_dot *dot, struct emu_output *out)
{
	usc_drive(chip, chip->fitting.invert ? ~dot->pixel : dot->pixel, dot->hsync != dot->vsync,
		  dot->blank, out);
}

static void usc_level(const struct emu_chip *chip, enum emu_level level, struct emu_output *out)
{
	bool sync = level == EMU_LEVEL_SYNC;

	usc_drive(chip, level == EMU_LEVEL_WHITE ? ~0U : 0, sync, sync || level == EMU_LEVEL_BLANK,
		  out);
}

#define USC_PART(_name, _compatible, _features) {				\
	.name = (_name),							\
	.compatible = (_compatible),						\
	.family = &emu_usc185x_family,						\
	.pixel_bits = { [EMU_WIRING_DIRECT] = 32, [EMU_WIRING_MONO] = 8 },	\
	.default_wiring = EMU_WIRING_DIRECT,					\
	.features = (_features),						\
}

static const struct emu_part usc_parts[] = {
	USC_PART("usc1850", "usc,usc1850", EMU_HAS_INVERT | EMU_HAS_TRIMS),
	USC_PART("usc1852", "usc,usc1852", EMU_HAS_INVERT),
	{ }
};

const struct emu_family emu_usc185x_family = {
	.parts = usc_parts,
	.violation_names = usc_violation_names,
	.state_size = sizeof(struct usc_state),
	.pipeline_clocks = 0,
	.straps = 0,
	.override_pins = LATCH_SET | LATCH_CLEAR,
	.power_on = usc_power_on,
	.set_clock = usc_set_clock,
	.set_latch = usc_set_latch,
	.write = emu_no_ram_write,
	.read = emu_no_ram_read,
	.clock = usc_clock,
	.level = usc_level,
};
EXPORT_SYMBOL_IF_KUNIT(emu_usc185x_family);

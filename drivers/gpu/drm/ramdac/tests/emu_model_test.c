// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip models alone, without a bridge: what must hold of every code of every part
 */

#include <kunit/test.h>
#include <linux/module.h>

#include "../emu/emu.h"

#define CLOCK_HZ	25000000
#define SLACK_UV	4000

/* From the datasheets, with the pins of a card that has no latch */
struct sheet {
	const char *name;
	const struct emu_family *family;
	int bits;
	int entries;
	u32 max_mhz;
	s32 blank_uv, black_uv, white_uv;
	/* Dot clocks between two strobes, on a chip with registers */
	int recovery_clocks;
	/* The first write to a Bt477, which has no defined command at power-on */
	u8 command;
};

static const struct sheet sheets[] = {
	{ "hd153109cp", &emu_hd153109_family, 6, 256, 50, 302000, 302000, 1000000, 4 },
	{ "hd153109cp-65", &emu_hd153109_family, 6, 256, 65, 302000, 302000, 1000000, 4 },
	{ "hd153109fs", &emu_hd153109_family, 6, 256, 50, 0, 0, 698000, 4 },
	{ "hd153109fs-65", &emu_hd153109_family, 6, 256, 65, 0, 0, 698000, 4 },
	{ "hd153109ma", &emu_hd153109_family, 6, 256, 50, 302000, 302000, 1000000, 4 },
	{ "hd153109ma-65", &emu_hd153109_family, 6, 256, 65, 302000, 302000, 1000000, 4 },
	{ "ne5150", &emu_ne515x_family, 4, 16, 110, -746000, -674000, -71000 },
	{ "ne5151", &emu_ne515x_family, 4, 0, 150, -746000, -674000, -71000 },
	{ "ne5152", &emu_ne515x_family, 4, 16, 110, -746000, -674000, -71000 },
	{ "hdl3805bm", &emu_hdl380x_family, 8, 256, 85, -761750, -708500, -71000 },
	{ "hdl3806bm", &emu_hdl380x_family, 8, 256, 85, -761750, -708500, -71000 },
	{ "hdl3806cm", &emu_hdl380x_family, 8, 256, 115, -761750, -708500, -71000 },
	{ "am8151a", &emu_am8151a_family, 8, 256, 83, -784000, -714000, -71000 },
	{ "usc1850", &emu_usc185x_family, 8, 0, 85, 288700, 342800, 1000000 },
	{ "usc1852", &emu_usc185x_family, 8, 0, 85, 288700, 342800, 1000000 },
	{ "imsg171", &emu_imsg17x_family, 6, 256, 35, 0, 0, 700000, 8 },
	{ "imsg176", &emu_imsg17x_family, 6, 256, 35, 0, 0, 700000, 8 },
	{ "adv476", &emu_imsg17x_family, 6, 256, 35, 0, 0, 700000, 8 },
	{ "bt476", &emu_imsg17x_family, 6, 256, 35, 0, 0, 700000, 8 },
	{ "bt477", &emu_bt477_family, 8, 256, 35, 0, 0, 660000, 8, 0x42 },
	{ "bt477", &emu_bt477_family, 6, 256, 35, 286000, 340000, 992000, 8, 0x7c },
	{ "bt478", &emu_bt478_family, 8, 256, 35, 0, 0, 660000, 8 },
	{ "bt478", &emu_bt478_family, 6, 256, 35, 0, 0, 652000, 8 },
	{ "adv7125", &emu_adv7125_family, 8, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 1, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 2, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 3, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 4, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 5, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 6, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 7, 0, 50, 0, 0, 700000 },
	{ "resistor", &emu_resistor_family, 8, 0, 50, 0, 0, 700000 },
};

static void describe_sheet(const struct sheet *sheet, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %d bits", sheet->name, sheet->bits);
}

KUNIT_ARRAY_PARAM(sheets, sheets, describe_sheet);

struct bench {
	const struct sheet *sheet;
	const struct emu_family *family;
	struct emu_chip *chip;
	u64 now_ns;
};

static void write_window(struct bench *bench, unsigned int address, u8 data, u64 pause_ns,
			 bool blank)
{
	struct emu_cycle cycle = { address, bench->now_ns + pause_ns, .blank = blank };

	cycle.strobe_end_ns = cycle.strobe_start_ns + 50;
	bench->now_ns = cycle.strobe_end_ns;
	bench->family->write(bench->chip, &cycle, data);
}

static struct bench power_on(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct emu_part *part = sheet->family->parts;
	struct emu_chip *chip;
	struct bench bench;

	while (part->name && strcmp(part->name, sheet->name))
		part++;
	KUNIT_ASSERT_NOT_NULL(test, part->name);

	chip = kunit_kzalloc(test, emu_chip_size(part), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, chip);
	chip->part = part;
	chip->fitting.wiring = part->default_wiring;
	if (part->bits_choices)
		chip->fitting.bits = sheet->bits;
	part->family->power_on(chip);
	part->family->set_clock(chip, CLOCK_HZ);
	emu_set_latch(chip, emu_straps(part));

	bench = (struct bench) { sheet, part->family, chip, NSEC_PER_SEC };
	if (sheet->command)
		write_window(&bench, 6, sheet->command, 1000, true);

	return bench;
}

/* Returns a pixel that has these codes, by way of entry @index if there is a table. */
static u32 prepare(struct bench *bench, int index, const u8 *codes)
{
	int c, bits = bench->sheet->bits;

	if (!bench->sheet->entries)
		return codes[0] << 2 * bits | codes[1] << bits | codes[2];

	if (bench->sheet->recovery_clocks) {
		write_window(bench, 2, 0xff, 1000, true);
		write_window(bench, 0, index, 1000, true);
	}
	for (c = 0; c < 3; c++)
		write_window(bench, bench->sheet->recovery_clocks ? 1 : c << 8 | index, codes[c],
			     1000, true);

	return index;
}

static struct emu_output settle(struct bench *bench, struct emu_dot dot)
{
	struct emu_output out;
	int i;

	dot.next_blank = dot.blank;
	for (i = 0; i < 5; i++)
		bench->family->clock(bench->chip, &dot, &out);

	return out;
}

static u64 violations(const struct bench *bench)
{
	u64 sum = 0;
	int i;

	for (i = 0; i < EMU_MAX_VIOLATION_KINDS; i++)
		sum += bench->chip->violations[i];

	return sum;
}

static void every_code_of_every_channel_lies_on_the_line(struct kunit *test)
{
	struct bench bench = power_on(test);
	const struct sheet *sheet = bench.sheet;
	int i, c, max = BIT(sheet->bits) - 1;

	for (i = 0; i < 256; i++) {
		u8 codes[] = { i & max, ~i & max, i * 7 & max };
		u32 pixel = prepare(&bench, i % (sheet->entries ?: 1), codes);
		struct emu_output out = settle(&bench, (struct emu_dot) { pixel });

		for (c = 0; c < 3; c++) {
			s32 above_black_uv = (sheet->white_uv - sheet->black_uv) * codes[c] / max;

			KUNIT_ASSERT_LE_MSG(test, abs(out.uv[c] - sheet->black_uv - above_black_uv),
					    SLACK_UV, "code %d of channel %d", codes[c], c);
		}
	}
	KUNIT_EXPECT_EQ(test, violations(&bench), 0);
}

static void blanking_overrides_a_white_pixel(struct kunit *test)
{
	struct bench bench = power_on(test);
	u8 max = BIT(bench.sheet->bits) - 1;
	struct emu_dot dot = { prepare(&bench, 1, (u8[]) { max, max, max }), .blank = true };
	struct emu_output out = settle(&bench, dot);
	int c;

	for (c = 0; c < 3; c++)
		KUNIT_EXPECT_LE(test, abs(out.uv[c] - bench.sheet->blank_uv), SLACK_UV);
}

/* The monitor relies on both. */
static void pipeline_and_levels_are_as_declared(struct kunit *test)
{
	struct bench bench = power_on(test);
	u8 max = BIT(bench.sheet->bits) - 1;
	struct emu_dot white = { prepare(&bench, 1, (u8[]) { max, max, max }) };
	struct emu_dot black = { prepare(&bench, 2, (u8[]) { 0, 0, 0 }) };
	struct emu_output out, level;
	int edge;

	settle(&bench, black);
	for (edge = 0; edge < 6; edge++) {
		bool due = edge == bench.family->pipeline_clocks;

		bench.family->clock(bench.chip, edge ? &black : &white, &out);
		bench.family->level(bench.chip, due ? EMU_LEVEL_WHITE : EMU_LEVEL_BLACK, &level);
		KUNIT_EXPECT_MEMEQ(test, out.uv, level.uv, sizeof(out.uv));
	}
}

static void one_hertz_over_the_limit_is_counted(struct kunit *test)
{
	struct bench bench = power_on(test);

	bench.family->set_clock(bench.chip, bench.sheet->max_mhz * 1000000);
	KUNIT_EXPECT_EQ(test, violations(&bench), 0);
	bench.family->set_clock(bench.chip, bench.sheet->max_mhz * 1000000 + 1);
	KUNIT_EXPECT_EQ(test, violations(&bench), 1);
}

/* Registers need their recovery time, bare RAM needs blanking, and no RAM takes no write. */
static void write_at_the_wrong_moment_is_counted(struct kunit *test)
{
	struct bench bench = power_on(test);
	u64 recovery_ns = bench.sheet->recovery_clocks * (NSEC_PER_SEC / CLOCK_HZ);
	bool has_registers = recovery_ns;
	u64 before;

	write_window(&bench, 0, 0, 1000, true);
	write_window(&bench, 0, 0, has_registers ? recovery_ns : 1, !has_registers);
	before = violations(&bench);
	KUNIT_EXPECT_EQ(test, before, bench.sheet->entries ? 0 : 2);

	write_window(&bench, 0, 0, has_registers ? recovery_ns - 1 : 1000, has_registers);
	KUNIT_EXPECT_EQ(test, violations(&bench), before + 1);
}

static struct kunit_case model_cases[] = {
	KUNIT_CASE_PARAM(every_code_of_every_channel_lies_on_the_line, sheets_gen_params),
	KUNIT_CASE_PARAM(blanking_overrides_a_white_pixel, sheets_gen_params),
	KUNIT_CASE_PARAM(pipeline_and_levels_are_as_declared, sheets_gen_params),
	KUNIT_CASE_PARAM(one_hertz_over_the_limit_is_counted, sheets_gen_params),
	KUNIT_CASE_PARAM(write_at_the_wrong_moment_is_counted, sheets_gen_params),
	{}
};

static struct kunit_suite model_suite = {
	.name = "ramdac_emu_model",
	.test_cases = model_cases,
};

kunit_test_suite(model_suite);

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests for the ramdac emulator's chip models");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The runs of changed entries, as a chip's back-end is told of them
 */

#include <kunit/test.h>

#include "../hw/ramdac_dac.h"
#include "../pixel/ramdac_pixel.h"

struct dac_test {
	struct ramdac_dac dac;
	struct ramdac_colors colors;
	/*
	 * "+" if it follows, then an entry's index, ":" and its channels, or a run's first
	 * and last index; "m" and the mask; "c" and the command
	 */
	char calls[4096];
};

static __printf(2, 3) int record(const struct ramdac_port *port, const char *format, ...)
{
	struct dac_test *t = container_of(port, struct dac_test, dac.port);
	size_t len = strlen(t->calls);
	va_list args;

	va_start(args, format);
	vsnprintf(t->calls + len, sizeof(t->calls) - len, format, args);
	va_end(args);

	return 0;
}

static int record_entry(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			unsigned int channels, bool follows)
{
	return record(port, "%s%u:%u ", follows ? "+" : "", index, channels);
}

static int record_run(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
		      unsigned int count, bool follows)
{
	return record(port, "%s%u-%u ", follows ? "+" : "", index, index + count - 1);
}

static int record_mask(const struct ramdac_port *port, u8 mask)
{
	return record(port, "m%u ", mask);
}

static int record_check(const struct ramdac_port *port, unsigned int index, const u8 *rgb,
			unsigned int channels, struct ramdac_check *check)
{
	return record(port, "%s", check->last ? "last " : check->continues ? "" : "gap ");
}

static int record_command(const struct ramdac_port *port, u16 command)
{
	return record(port, "c%u ", command);
}

static int record_command_check(const struct ramdac_port *port, u16 command,
				struct ramdac_check *check)
{
	return record(port, "checked ");
}

static const char *flush(struct dac_test *t)
{
	t->calls[0] = 0;
	ramdac_dac_stage_colors(&t->dac, &t->colors);
	while (ramdac_dac_pending(&t->dac))
		ramdac_dac_write_next(&t->dac);

	return t->calls;
}

static int dac_test_init(struct kunit *test)
{
	static const struct ramdac_chip_ops ops = {
		.write_entry = record_entry,
		.write_run = record_run,
		.write_mask = record_mask,
		.check_entry = record_check,
		.write_command = record_command,
		.check_command = record_command_check,
	};
	static const struct ramdac_chip chip = { .ops = &ops };
	struct dac_test *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);

	if (!t)
		return -ENOMEM;

	t->dac.chip = &chip;
	t->dac.powered = RAMDAC_ALL_CHANNELS;
	t->colors.entries = DRM_RAMDAC_LUT_SIZE;
	ramdac_dac_forget(&t->dac);
	flush(t);
	test->priv = t;

	return 0;
}

static void same_colours_are_not_written_again(struct kunit *test)
{
	KUNIT_EXPECT_STREQ(test, flush(test->priv), "");
}

static void changes_form_runs_with_the_mask_last(struct kunit *test)
{
	struct dac_test *t = test->priv;

	t->colors.mask = 9;
	t->colors.table[0][RAMDAC_RED] = 1;
	t->colors.table[7][RAMDAC_GREEN] = 1;
	t->colors.table[8][RAMDAC_BLUE] = 1;
	memset(t->colors.table[255], 1, RAMDAC_NUM_CHANNELS);
	KUNIT_EXPECT_STREQ(test, flush(t), "0:1 7:2 +8:4 255:7 m9 ");
}

static void run_does_not_go_on_from_the_load_before(struct kunit *test)
{
	struct dac_test *t = test->priv;

	t->colors.table[7][RAMDAC_RED] = 1;
	flush(t);
	t->colors.table[8][RAMDAC_RED] = 1;
	KUNIT_EXPECT_STREQ(test, flush(t), "8:1 ");
}

static void unwritten_change_survives_the_next(struct kunit *test)
{
	struct dac_test *t = test->priv;

	t->colors.table[5][RAMDAC_RED] = 1;
	ramdac_dac_stage_colors(&t->dac, &t->colors);
	t->colors.table[5][RAMDAC_BLUE] = 1;
	KUNIT_EXPECT_STREQ(test, flush(t), "5:5 ");
}

static void forgotten_chip_gets_all_that_the_pixels_can_reach(struct kunit *test)
{
	struct dac_test *t = test->priv;

	ramdac_dac_forget(&t->dac);
	t->colors.entries = 2;
	KUNIT_EXPECT_STREQ(test, flush(t), "0:7 +1:7 m0 ");
	t->colors.entries = 3;
	KUNIT_EXPECT_STREQ(test, flush(t), "2:7 ");
}

static void check_is_told_where_runs_end(struct kunit *test)
{
	struct dac_test *t = test->priv;

	t->dac.checks = true;
	t->colors.table[3][RAMDAC_RED] = 1;
	t->colors.table[4][RAMDAC_RED] = 1;
	t->colors.table[255][RAMDAC_RED] = 1;
	KUNIT_EXPECT_STREQ(test, flush(t), "3:1 +4:1 gap 255:1 last ");
}

static void runs_are_as_long_as_the_board_allows(struct kunit *test)
{
	struct dac_test *t = test->priv;

	t->dac.max_run = 16;
	memset(t->colors.table[3], 1, 20 * RAMDAC_NUM_CHANNELS);
	memset(t->colors.table[24], 1, RAMDAC_NUM_CHANNELS);
	memset(t->colors.table[250], 1, 6 * RAMDAC_NUM_CHANNELS);
	KUNIT_EXPECT_STREQ(test, flush(t), "3-18 +19-22 24-24 250-255 ");

	/* A load that is read back goes entry by entry. */
	t->dac.checks = true;
	memset(t->colors.table[3], 2, 2 * RAMDAC_NUM_CHANNELS);
	KUNIT_EXPECT_STREQ(test, flush(t), "3:7 +4:7 last ");
}

static void command_is_written_and_checked_before_the_table(struct kunit *test)
{
	struct dac_test *t = test->priv;

	t->dac.checks = true;
	t->dac.command = 66;
	t->dac.command_dirty = true;
	t->colors.table[3][RAMDAC_RED] = 1;
	KUNIT_EXPECT_STREQ(test, flush(t), "c66 checked 3:1 last ");
}

static struct kunit_case dac_cases[] = {
	KUNIT_CASE(same_colours_are_not_written_again),
	KUNIT_CASE(changes_form_runs_with_the_mask_last),
	KUNIT_CASE(run_does_not_go_on_from_the_load_before),
	KUNIT_CASE(unwritten_change_survives_the_next),
	KUNIT_CASE(forgotten_chip_gets_all_that_the_pixels_can_reach),
	KUNIT_CASE(check_is_told_where_runs_end),
	KUNIT_CASE(runs_are_as_long_as_the_board_allows),
	KUNIT_CASE(command_is_written_and_checked_before_the_table),
	{}
};

static struct kunit_suite dac_suite = {
	.name = "ramdac_dac",
	.init = dac_test_init,
	.test_cases = dac_cases,
};

kunit_test_suite(dac_suite);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * What every chip must do, in every wiring
 */

#include "lib/test.h"

CONSOLE_FIXTURE(chips)
#define ADD_CHIP(name, ...)	ON_CARD(chips, name, name, "");
FOR_EACH_CHIP(ADD_CHIP)

CARD_TEST(chips, console_under_ramp_and_mask)
{
	struct lut *ramp = lut_gamma(2.2, 0.8, 1.4);
	struct picture seen;

	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	kms_leave(ramp, 0xfb);
	EXPECT_TRUE(card_shows(vt_picture(variant->chip, 0xfb, ramp)));
	seen = card_frame();
	EXPECT_EQ(picture_crc(&seen), kms_read_crc());
}

CARD_TEST(chips, client_palette_and_mask)
{
	const struct chip *chip = variant->chip;
	struct indices *indices = indices_random(1, chip->colors), *few = indices_random(2, 16);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(chip), indices);
	struct buffer c4 = kms_indexed_buffer(kms, DRM_FORMAT_C4, few);
	struct buffer c8 = { .format = DRM_FORMAT_C8, .width = WIDTH, .height = HEIGHT };
	struct lut *palette = lut_random(3), greys;

	EXPECT_EQ(chip->colors == 256 ? 0 : EINVAL, kms_try_buffer(kms, &c8));

	/* Without a palette, the indices run from black to white. */
	for (int i = 0; i < 256 * 3; i++)
		greys.rgb[i / 3][i % 3] = i / 3 * 0x1111;
	ASSERT_EQ(0, kms_show(kms, &c4));
	EXPECT_TRUE(card_shows(picture_of(chip, few, &greys, ALL, NULL)));

	ASSERT_EQ(0, kms_set_gamma(kms, palette) ?: kms_show(kms, &buffer));
	EXPECT_TRUE(card_shows(picture_of(chip, indices, palette, ALL, NULL)));
	ASSERT_EQ(0, kms_set(kms, "pixel_mask", TABLE_3_MASK));
	EXPECT_TRUE(card_shows(picture_of(chip, indices, palette, TABLE_3_MASK, NULL)));

	/* Removing the shown buffer leaves black, whatever entry 0 is. */
	ASSERT_EQ(0, kms_ioctl(kms, DRM_IOCTL_MODE_RMFB, &buffer.fb));
	EXPECT_TRUE(card_shows(picture_flat(0)));
	ASSERT_EQ(0, kms_show(kms, &c4));
	EXPECT_TRUE(card_shows(picture_of(chip, few, palette, TABLE_3_MASK, NULL)));
}

static const char * const properties[] = {
	"sync", "pedestal", "bright", "reference_white", "output",
};

/* The names of a property's values, by their numbers in the uapi */
static const char *value_name(const char *property, int value)
{
	static const char * const names[][8] = {
		{ "none", "red", "green", "red+green", "blue", "red+blue", "green+blue", "all" },
		{ "0 IRE", "7.5 IRE", "10 IRE" },
		{ "0", "1" },
		{ "0", "1" },
		{ "analog", "analog+digital", "digital" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (!strcmp(property, properties[i]) && value < 8)
			return names[i][value];

	return NULL;
}

static bool is_offered(const struct chip *chip, const char *property, int value)
{
	char list[128], item[32];

	snprintf(list, sizeof(list), ",%s", chip_offers(chip, property));
	snprintf(item, sizeof(item), ",%s,", value_name(property, value) ?: "?");

	return strstr(list, item);
}

CARD_TEST(chips, properties_offer_what_the_chip_can_do_and_refuse_the_rest)
{
	struct kms *kms = kms_open();

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++) {
		const char *offers = chip_offers(variant->chip, properties[i]);

		EXPECT_STREQ(offers, kms_offers(kms, properties[i]));
		for (int value = 0; value <= 8; value++)
			if (!is_offered(variant->chip, properties[i], value))
				EXPECT_EQ(*offers ? EINVAL : ENOENT,
					  kms_set(kms, properties[i], value));
	}

	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) {}));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

/* Set the next combination of offered values. Returns false after the last. */
static bool next_combination(const struct chip *chip, const struct kms *kms, int *values)
{
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++) {
		int old = values[i];

		if (!*chip_offers(chip, properties[i]))
			continue;

		do
			values[i] = (values[i] + 1) % 8;
		while (!is_offered(chip, properties[i], values[i]));

		MUST(!kms_set(kms, properties[i], values[i]));
		if (values[i] > old)
			return true;
	}

	return false;
}

CARD_TEST(chips, every_combination_of_signals_gives_its_levels)
{
	const struct chip *chip = variant->chip;
	int values[ARRAY_SIZE(properties)] = {};
	struct kms *kms = kms_open();

	while (!is_offered(chip, "pedestal", values[1]))
		values[1]++;
	ASSERT_TRUE(card_comes_to_show(vt_picture(chip, ALL, NULL)));

	do {
		struct signals signals = {
			value_name("sync", values[0]), value_name("pedestal", values[1]),
			value_name("output", values[4]), values[2], values[3],
		};
		bool flat;

		EXPECT_TRUE(card_has_levels(chip, &signals))
			TH_LOG("sync=%s pedestal=%s bright=%d reference_white=%d output=%s",
			       signals.sync, signals.pedestal, signals.bright, signals.white,
			       signals.output);

		/* The picture is slow to get, and which channels have sync is nothing to it. */
		if (values[0] && values[0] != (is_offered(chip, "sync", 7) ? 7 : 2))
			continue;
		flat = signals.white || !strcmp(signals.output, "digital");
		EXPECT_TRUE(card_shows(flat ? picture_flat(signals.white * 255) :
					      vt_picture(chip, ALL, NULL)));
	} while (next_combination(chip, kms, values));

	EXPECT_TRUE(card_shows(vt_picture(chip, ALL, NULL)));
}

static bool clock_limit_is(const struct chip *chip, int khz)
{
	struct drm_mode_modeinfo mode = { khz + 1, 640, 656, 752, 2000, 0, 480, 490, 492, 900 };
	struct indices *indices = indices_random(1, chip->colors);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(chip), indices);
	bool holds;

	/* A slow clock would take that mode below 20 Hz. */
	if (khz < 50000)
		mode.vtotal = 600;

	if (kms_set_mode(kms, &buffer, &mode) != EINVAL)
		return complain("%d kHz was not refused", mode.clock);

	mode.clock = khz;
	holds = !kms_set_mode(kms, &buffer, &mode) && !kms_set_gamma(kms, lut_random(2)) &&
		card_shows(picture_of(chip, indices, lut_random(2), ALL, NULL));
	kms_close(kms);

	return holds;
}

CARD_TEST(chips, clock_limit_is_exact)
{
	EXPECT_TRUE(clock_limit_is(variant->chip, variant->chip->max_khz));
	if (variant->chip->family != AM8151A)
		return;

	ASSERT_TRUE(card_finish());
	card_load(variant->chip, "ecl=1");
	EXPECT_TRUE(clock_limit_is(variant->chip, 200000));
	ASSERT_TRUE(card_finish());
	card_load(variant->chip, "ecl=1 military=1");
	EXPECT_TRUE(clock_limit_is(variant->chip, 160000));
}

CARD_FIXTURE(options)
FIXTURE_SETUP(options)
{
}

CARD_TEST(options, speed_grade_moves_the_clock_limit)
{
	static const struct {
		const struct chip *chip;
		int mhz;
	} grades[] = {
		{ &chip_imsg171, 50 }, { &chip_imsg176, 66 }, { &chip_adv476, 66 },
		{ &chip_bt476, 80 }, { &chip_bt477, 80 }, { &chip_bt478, 80 },
		{ &chip_adv7125, 330 }, { &chip_resistor, 26 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(grades); i++) {
		char params[32];

		sprintf(params, "max_mhz=%d", grades[i].mhz);
		card_load(grades[i].chip, params);
		EXPECT_TRUE(clock_limit_is(grades[i].chip, grades[i].mhz * 1000))
			TH_LOG("%s", grades[i].chip->name);
		ASSERT_TRUE(card_finish());
	}
}

CARD_TEST(options, bt477_switches_sync_and_pedestal_without_a_latch)
{
	const struct signals signals = { .sync = "red+green", .pedestal = "7.5 IRE" };
	struct kms *kms;

	start_console(&chip_bt477, "omit=latch");
	ASSERT_TRUE(card_comes_to_show(vt_picture(&chip_bt477, ALL, NULL)));
	kms = kms_open();
	ASSERT_EQ(0, kms_set(kms, "sync", 3) ?: kms_set(kms, "pedestal", 1));
	EXPECT_TRUE(card_has_levels(&chip_bt477, &signals));
}

CARD_TEST(options, resistors_take_a_larger_pixel_than_they_need)
{
	start_console(&chip_resistor_1bit, "bpp=8");
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_resistor_1bit, ALL, NULL)));
}

CARD_FIXTURE(emulator)
FIXTURE_SETUP(emulator)
{
}

/* A lenient emulator would pass a driver that writes late, so it has to be asked for. */
CARD_TEST(emulator, is_strict)
{
	if (!card_strict_option())
		SKIP(return, "the kernel's command line asks for a lenient emulator");

	card_load(&chip_hd153109fs, "");
	EXPECT_TRUE(card_is_strict());
}

TEST_HARNESS_MAIN

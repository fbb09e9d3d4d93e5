// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making, configuring and removing emulated cards at run time
 */

#include <dirent.h>
#include <sys/syscall.h>

#include "lib/runtime.h"
#include "lib/test.h"

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

FIXTURE(configfs) {};

/* Without consoles, a card comes and goes quickly. */
FIXTURE_SETUP(configfs)
{
	runtime_start("fbdev=0");
}

FIXTURE_TEARDOWN(configfs)
{
	kms_close_all();
	EXPECT_TRUE(runtime_finish());
}

static bool shows_indices(const struct chip *chip)
{
	struct indices *indices = indices_random(1, chip->colors == 16 ? 16 : 256);
	struct kms *kms = kms_open();
	struct buffer buffer = kms_indexed_buffer(kms, indexed_format(chip), indices);
	struct lut *palette = lut_random(2);
	bool shown;

	MUST(!kms_set_gamma(kms, palette) && !kms_show(kms, &buffer));
	shown = card_shows(picture_of(chip, indices, palette, ALL, NULL));
	kms_close(kms);

	return shown;
}

CARD_TEST(configfs, card_comes_with_enabled_and_can_be_rebuilt_with_another_chip)
{
	const struct chip *chips[] = { &chip_hd153109fs, &chip_ne5150, &chip_adv7125, NULL };

	runtime_make("a", "vram_kb=1280");
	for (int i = 0; chips[i]; i++) {
		EXPECT_FALSE(exists("/dev/dri/card0") || exists(card_path("")));
		EXPECT_STREQ("0", runtime_get("a", "enabled"));
		EXPECT_STREQ("", runtime_get("a", "drm_card"));

		ASSERT_EQ(0, runtime_set("a", "chip", chips[i]->name) ?: runtime_enable("a"));
		EXPECT_EQ(0, runtime_enable("a"));
		EXPECT_TRUE(shows_indices(chips[i]));
		EXPECT_EQ(0, card_stat("violations"));
		ASSERT_EQ(0, runtime_set("a", "enabled", "0"));
	}
}

CARD_TEST(configfs, card_names_its_files_beside_cards_from_parameters)
{
	char *timing;

	ASSERT_EQ(0, card_try_load("fbdev=0", "chip=bt478,ne5150 vram_kb=512"));
	/* This frees the name card0, but not the number 0. */
	card_bind(false);

	runtime_make("a", "omit=timing,latch width=512 vram_kb=512");
	ASSERT_EQ(0, runtime_enable("a"));
	EXPECT_STREQ("2", runtime_get("a", "number"));
	EXPECT_STREQ("card0", runtime_get("a", "drm_card"));
	EXPECT_STREQ("timing,latch", runtime_get("a", "omit"));
	timing = read_file(card_path("timing"), NULL);
	EXPECT_STREQ("25175000 512 656 752 800 480 490 492 525 -hsync -vsync\n", timing);
	free(timing);

	EXPECT_EQ(-1, syscall(SYS_delete_module, "ramdac_emu", O_NONBLOCK));
	runtime_remove("a");
	EXPECT_FALSE(exists("/dev/dri/card0") || exists(card_path("")));
	EXPECT_TRUE(exists("/dev/dri/card1"));
}

CARD_TEST(configfs, each_module_parameter_has_a_file)
{
	DIR *parameters = opendir("/sys/module/ramdac_emu/parameters");
	struct dirent *entry;

	ASSERT_NE(NULL, parameters);
	runtime_make("a", "sync_trim=-5");
	while ((entry = readdir(parameters)))
		if (strcmp(entry->d_name, "create_default_dev") != 0)
			EXPECT_TRUE(exists(runtime_path("a", entry->d_name)) ||
				    complain("there is no file %s", entry->d_name));
	closedir(parameters);

	EXPECT_STREQ("-5", runtime_get("a", "sync_trim"));
	EXPECT_STREQ(card_is_strict() ? "1" : "0", runtime_get("a", "strict"));
}

CARD_TEST(configfs, bad_value_is_logged_and_changes_nothing)
{
	static const struct {
		const char *file, *value, *cause, *kept;
	} cases[] = {
		{ "chip", "bt999", "a: unknown chip \"bt999\"", "bt478" },
		{ "chip", "bt477,bt476", "a: chip has too many values", "bt478" },
		{ "chip", "", "a: chip needs a name", "bt478" },
		{ "wiring", "loose", "a: unknown wiring", "" },
		{ "omit", "irq,fan", "a: cannot omit \"fan\"", "start" },
		{ "with", "fan", "a: unknown option", "" },
		{ "monitor", "5-4:3-2", "a: bad monitor", "vga" },
		{ "access_ns", "99", "a: access_ns must be", "250" },
		{ "vram_kb", "-1", "a: vram_kb needs a number", "0" },
		{ "sync_trim", "113", "a: a trim can be", "0" },
		{ "ecl", "perhaps", "a: ecl needs 0 or 1", "0" },
		{ "ecl", "yes_no", "a: ecl needs 0 or 1", "0" },
		{ "bits", "4294967295", "a: bits must be from 1 to 8", "0" },
		{ "max_mhz", "331", "a: max_mhz must be from 26 to 330", "0" },
		{ "sync", "nonsense", "a: sync cannot be \"nonsense\"", "" },
		{ "pedestal", "7", "a: pedestal cannot be", "" },
		{ "output", "both", "a: output cannot be", "" },
		{ "enabled", "10", "a: enabled needs 0 or 1", "0" },
		{ "enabled", "2", "a: enabled needs 0 or 1", "0" },
		{ "connected", "2", "a: connected needs 0 or 1", "1" },
	};

	runtime_make("a", "chip=bt478 omit=start monitor=vga");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(EINVAL, runtime_set("a", cases[i].file, cases[i].value));
		EXPECT_TRUE(log_take(cases[i].cause));
		EXPECT_STREQ(cases[i].kept, runtime_get("a", cases[i].file));
	}
}

CARD_TEST(configfs, card_that_cannot_be_built_stays_disabled)
{
	runtime_make("a", "width=512 vram_kb=512");
	EXPECT_EQ(EINVAL, runtime_enable("a"));
	EXPECT_TRUE(log_take("a: width= needs omit=timing"));

	ASSERT_EQ(0, runtime_set("a", "width", "0") ?: runtime_set("a", "sync", "red"));
	EXPECT_EQ(ENODEV, runtime_enable("a"));
	EXPECT_TRUE(log_take("ramdac,sync"));
	EXPECT_STREQ("0", runtime_get("a", "enabled"));
	EXPECT_FALSE(exists(card_path("")));

	ASSERT_EQ(0, runtime_set("a", "sync", "") ?: runtime_enable("a"));
	EXPECT_EQ(EBUSY, runtime_set("a", "chip", "bt478"));
	EXPECT_TRUE(log_take("a: chip cannot change while the card is enabled"));
	EXPECT_STREQ("hd153109fs", runtime_get("a", "chip"));
}

TEST_HARNESS_MAIN

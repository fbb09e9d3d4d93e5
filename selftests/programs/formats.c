// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files that ramdacctl reads, through "show". This needs no card, and no guest.
 */

#include <math.h>

#include "../lib/test.h"
#include "lib/show.h"

#define LARGE	"build/selftests/formats.large"
#define THREE	"#00ff10\n#2e3440\n#abcdef\n"

/* The lines of a ramp, each channel from its start and in its step */
static char *ramp_text(const int *starts, const int *steps)
{
	static char text[256 * 18 + 1];
	int len = 0;

	for (int i = 0; i < 256; i++)
		len += sprintf(text + len, "%d %d %d\n", starts[0] + i * steps[0],
			       starts[1] + i * steps[1], starts[2] + i * steps[2]);

	return text;
}

#define CAL_START	"CAL\n\nDESCRIPTOR \"caf\xe9\"\n" \
			"BEGIN_ARGYLL_DISPCAL_ARGS\n-v2 -w0.3,0.3 \"\n" \
			"END_ARGYLL_DISPCAL_ARGS\nNUMBER_OF_FIELDS 4\nBEGIN_DATA_FORMAT\n" \
			"RGB_I RGB_G RGB_R RGB_B\nEND_DATA_FORMAT\nNUMBER_OF_SETS 3\nBEGIN_DATA\n"
#define CAL		CAL_START "0 0 0 1\n0.2 0 0.2 0.8\n1.0 0.0 1.0 0\nEND_DATA\n"
#define VTRGB_LINE(a)	a ",0,0,0,0,0,0,0,0,0,0,0,0,0,0,255\n"
#define FIVE_BLACKS	"#000000\n#000000\n#000000\n#000000\n#000000\n"

TEST(every_text_format_reads_the_same_however_it_is_saved)
{
	char *ramp = ramp_text((int[]) { 0, 0, 65535 }, (int[]) { 257, 0, -257 });
	const char *cases[][2] = {
		{ "GIMP Palette\nName: Caf\xe9\nColumns: 3\n#\n  0 255  16\tLime\n46 52 64 nord 0\n"
		  "#123456\n171 205 239\n", THREE },
		{ "GIMP Palette\nChannels: RGBA\n0 255 16 255 a\n46 52 64 0 b\n171 205 239 9 c\n",
		  THREE },
		{ "JASC-PAL\n0100\n3\n0 255 16\n46 52 64\n171 205 239\n", THREE },
		{ "00ff10\n2e3440\nabcdef\n", THREE },
		{ "#00ff10 lime\n#2e3440 ; night\n#abcdef // sky\n", THREE },
		{ "0x00ff10, 0x2e3440,\n0xabcdef\n", THREE },
		{ "; Paint.NET Palette File\nFF00ff10\n802e3440\n00abcdef\n", THREE },
		{ "123456\n", "#123456\n" },
		{ "0 255 16   The first of 3\n46 52 64\n171 205 239\n", THREE },
		{ VTRGB_LINE("1") VTRGB_LINE("2") VTRGB_LINE("3"),
		  "#010203\n" FIVE_BLACKS FIVE_BLACKS
		  "#000000\n#000000\n#000000\n#000000\n#ffffff\n" },
		{ CAL "CAL\nanother table\n", ramp },
		{ "CAL\nBEGIN_DATA_FORMAT SAMPLE_NAME RGB_I # input\n"
		  "RGB_R\tRGB_G RGB_B END_DATA_FORMAT\n"
		  "NUMBER_OF_SETS \"2\"\nBEGIN_DATA\n\"a b\" 0 0 0 1 # dark\n#123\n"
		  "c 1e0 \"1\" 0 0\nEND_DATA\n", ramp },
		{ ramp, ramp },
	};
	static char saved[4 * 16384];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (int how = 0; how < NUM_SAVINGS; how++) {
			EXPECT_TRUE(reads_as(saved, save(cases[i][0], how, saved), "", cases[i][1]))
				TH_LOG("format %zu, saving %d", i, how);
			EXPECT_STREQ("", run_output);
		}
	}
}

TEST(malformed_text_is_refused_with_its_line)
{
	static const char * const cases[][2] = {
		{ "", "has no colours" },
		{ "GIMP Palette\nName: empty\n", "has no colours" },
		{ "\n\nDear Sir,\n", "line 3: \"Dear Sir,\" starts no known format" },
		{ "GIMP Palette\n1 2 3\n4 5", "line 3: \"4 5\" is not three numbers" },
		{ "GIMP Palette\r\n1 2 256\r\n", "line 2:" },
		{ "GIMP Palette\r1 -2 3\r", "line 2:" },
		{ "GIMP Palette\n1 2 3.5\n", "line 2:" },
		{ "GIMP Palette\n1 2 18446744073709551617\n", "line 2:" },
		{ "JASC-PAL\n0100\n", "cut off after line 2" },
		{ "JASC-PAL\n0100\nmany\n", "line 3:" },
		{ "JASC-PAL\n0100\n1 2 3\n", "line 3:" },
		{ "JASC-PAL\n0100\n3\n1 2 3\n", "cut off after line 4: it has 1 of its 3" },
		{ "JASC-PAL\n0100\n1\n1 2 3\n4 5 6\n", "line 5:" },
		{ "#112233\n#11223", "line 2:" },
		{ "#112233\n#112\n#112233\n", "line 2:" },
		{ "#112233\n#11223g\n#112233\n", "line 2:" },
		{ "#112233 #11223\n", "line 1:" },
		{ "#112233ff\n", "line 1:" },
		{ "ff112233\nff1122", "line 2: \"ff1122\" is not a colour as AARRGGBB" },
		{ "1 2 3\n1 2 300\n4 5 6\n", "line 2: \"1 2 300\" is not three numbers" },
		{ "0 0 0\n1000 1000 1000\n", "ends at line 2 with 2 entries, but a ramp has 256" },
		{ "1000 1000 1000\n1 1 65536\n", "is not three numbers from 0 to 65535" },
		{ VTRGB_LINE("1") VTRGB_LINE("2"), "cut off after line 2" },
		{ VTRGB_LINE("1") "1,2,3\n", "line 2:" },
		{ VTRGB_LINE("1,1") VTRGB_LINE("2") VTRGB_LINE("3"), "line 1:" },
		{ VTRGB_LINE("1") VTRGB_LINE("2") VTRGB_LINE("3") VTRGB_LINE("4"), "line 4:" },
		{ CAL_START "0 0 0 0\n0.5 0.5", "cut off after line 14" },
		{ CAL_START "0 0 0 0\n1 1 1 1\nEND_DATA\n", "line 15:" },
		{ CAL_START "0 0 0 0\n0.5 0 1.5 0\n1 1 1 1\nEND_DATA\n",
		  "line 14: RGB_R is \"1.5\"" },
		{ CAL_START "0 0 0 0\n\n0.5 0 x 0\n1 1 1 1\nEND_DATA\n",
		  "line 15: RGB_R is \"x\"" },
		{ CAL_START "0 0 0 0\n0 0 0 0\n1 1 1 1\nEND_DATA\n", "line 14: RGB_I must rise" },
		{ CAL_START "0 0 0 0\n0.4 0 0 0\n0.9 1 1 1\nEND_DATA\n",
		  "line 15: RGB_I ends short" },
		{ CAL_START "0 0 0 0\n0.5 0 0\n1 1 1 1\nEND_DATA\n",
		  "line 14: \"0.5 0 0\" has too few" },
		{ CAL_START "0 0 0 0\n0.5 0 0 0 0\n1 1 1 1\nEND_DATA\n", "has too many values" },
		{ CAL_START "0 0 0 0\n0.5 0 0 nan\n1 1 1 1\nEND_DATA\n", "RGB_B is \"nan\"" },
		{ "CAL\nNUMBER_OF_SETS 2x\n", "line 2:" },
		{ "CAL\nBEGIN_DATA_FORMAT\nRGB_I\n", "cut off after line 3" },
		{ "CAL\nNUMBER_OF_FIELDS 1\nBEGIN_DATA_FORMAT\nA\nEND_DATA_FORMAT\n"
		  "NUMBER_OF_FIELDS 8\nBEGIN_DATA\n0 0 0 0 0 0 0 0\nEND_DATA\n",
		  "has no field RGB_I" },
		{ CAL_START ".INCLUDE \"other\"\nEND_DATA\n", "line 13:" },
		{ "CAL\nNUMBER_OF_FIELDS 1\nBEGIN_DATA_FORMAT\nK_I\nEND_DATA_FORMAT\n"
		  "NUMBER_OF_SETS 1\nBEGIN_DATA\n0\nEND_DATA\n", "not for a display" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_TRUE(is_refused(cases[i][0], strlen(cases[i][0]), "", cases[i][1]));
	}
}

TEST(control_characters_never_come_through)
{
	static const char * const cases[] = {
		"\033]0;title\a\n", "#112233\n\033[2J\x9b\x7f\b\n",
		CAL_START "0 0 \033c 0\nEND_DATA\n",
		CAL_START "0 0 \"\033c\" 0\n0.5 0 0 0\n1 1 1 1\nEND_DATA\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_TRUE(is_refused(cases[i], strlen(cases[i]), "", "line "));
		for (const char *at = run_output; at[1]; at++) {
			ASSERT_TRUE(*at >= ' ' && *at <= '~');
		}
	}

	EXPECT_EQ(1, run(TOOL " show '\033c'"));
	EXPECT_EQ(NULL, strchr(run_output, '\033'));
	EXPECT_EQ(1, run("LC_ALL=C.UTF-8 " TOOL " show 'caf\xc3\xa9\xc2\x9b\x9b'"));
	EXPECT_NE(NULL, strstr(run_output, "caf\xc3\xa9???: No such file"));
}

TEST(raw_palette_is_6_or_8_bit_and_act_has_a_count)
{
	uint8_t raw[772] = { 63, 32, 1, 0, 0, 0, 2, 4, 6 };

	EXPECT_TRUE(reads_as(raw, 768, "--first 1", "#ff8204\n"));
	EXPECT_NE(NULL, strstr(run_output, "read as 6-bit"));
	EXPECT_TRUE(reads_as(raw, 768, "--first 1 --bits 8", "#3f2001\n"));
	EXPECT_STREQ("", run_output);

	raw[767] = 64;
	EXPECT_TRUE(reads_as(raw, 768, "--first 1", "#3f2001\n"));
	EXPECT_TRUE(is_refused(raw, 768, "--bits 6", "byte 767 is 64"));
	EXPECT_TRUE(is_refused(raw, 767, "", "767 bytes in no known format"));
	EXPECT_TRUE(is_refused("#112233", 7, "--bits 6", "leave out --bits"));

	raw[769] = 3;
	EXPECT_TRUE(reads_as(raw, 772, "", "#3f2001\n#000000\n#020406\n"));
	raw[768] = 1;
	EXPECT_TRUE(is_refused(raw, 772, "", "claims 259 colours"));
}

TEST(games_palettes_and_a_dark_act_have_8_bits)
{
	static uint8_t raw[14 * 768] = { 63, 32, 1, [189] = 4, 5, 6, [765] = 7, 8, 9, 255 };

	ASSERT_EQ(0, show(raw, sizeof(raw), ""));
	EXPECT_EQ(shown, strstr(shown, "#3f2001\n"));
	EXPECT_STREQ("#070809\n", shown + 255 * 8);
	ASSERT_EQ(0, show(raw, 192, ""));
	EXPECT_EQ(shown, strstr(shown, "#3f2001\n"));
	EXPECT_STREQ("#040506\n", shown + 63 * 8);

	ASSERT_EQ(0, show(raw, 768, ""));
	ASSERT_EQ(0, run("cp %s build/selftests/dark.ACT && %s", input_path(),
			 TOOL " show --first 1 build/selftests/dark.ACT"));
	EXPECT_STREQ("#3f2001\n", run_output);
}

TEST(utf_16_without_a_mark_is_refused_as_such)
{
	EXPECT_TRUE(is_refused("1\0002\0003\0004\0005\0006\0", 12, "", "needs a byte order mark"));
}

TEST(text_and_raw_of_the_same_size_are_told_apart)
{
	static const enum saving savings[] = { AS_IS, UTF8_MARK, UTF16_LE };
	char bytes[769];

	for (int i = 0; i < 96; i++)
		sprintf(bytes + 8 * i, "#0000%02x\n", i);
	EXPECT_TRUE(reads_as(bytes, 768, "", bytes));

	/* A letter is no palette, in any encoding. */
	for (size_t i = 0; i < ARRAY_SIZE(savings); i++) {
		size_t size = save("Dear Sir,\n", savings[i], bytes);

		for (; size < 768; size++)
			bytes[size] = savings[i] == UTF16_LE && size % 2 ? 0 : ' ';
		EXPECT_TRUE(is_refused(bytes, size, "", "line 1: \"Dear Sir,\""));
	}

	/* Raw palettes that begin like UTF-16, and like a comment */
	memset(bytes, 0xc0, sizeof(bytes));
	memcpy(bytes, (char[]) { '\xff', '\xfe', '1' }, 3);
	EXPECT_TRUE(reads_as(bytes, 768, "--first 2", "#fffe31\n#c0c0c0\n"));
	memcpy(bytes, (char[]) { '#', ' ', '\n' }, 3);
	EXPECT_TRUE(reads_as(bytes, 768, "--first 2", "#23200a\n#c0c0c0\n"));
}

TEST(riff_palette_is_whole_or_refused)
{
	static const char riff[] = "RIFF\x26\0\0\0PAL LIST\1\0\0\0x\0data\x10\0\0\0\0\3\3\0"
				   "\x00\xff\x10\0\x2e\x34\x40\4\xab\xcd\xef\0";

	EXPECT_TRUE(reads_as(riff, sizeof(riff) - 1, "", THREE));
	for (size_t size = 4; size < sizeof(riff) - 1; size++) {
		EXPECT_TRUE(is_refused(riff, size, "", "cut off"));
	}
	EXPECT_TRUE(is_refused("RIFF\4\0\0\0WAVE", 12, "", "no palette"));
}

static uint8_t *put(uint8_t *at, uint32_t value, int bytes)
{
	while (bytes--)
		*at++ = value >> 8 * bytes;

	return at;
}

static void put_text(uint8_t *at, const char *text)
{
	while (*text)
		*at++ = *text++;
}

/* A profile with one tag, whose body after the type begins at 152 and ends at @end */
static size_t finish_profile(uint8_t *profile, const uint8_t *end, const char *tag)
{
	put(put(profile, end - profile, 4) + 4, 0x02100000, 4);
	put_text(profile + 12, "mntrRGB XYZ ");
	put_text(profile + 36, "acsp");
	put_text(put(profile + 128, 1, 4), tag);
	put_text(put(put(profile + 136, 144, 4), end - profile - 144, 4), tag);

	return end - profile;
}

TEST(icc_tables_of_any_length_and_width)
{
	static const int shapes[][2] = { { 256, 2 }, { 256, 1 }, { 2, 2 }, { 1021, 2 } };
	char *wanted = ramp_text((int[]) { 0, 65535, 13107 }, (int[]) { 257, -257, 0 });
	static uint8_t profile[8192];
	size_t size = 0;

	for (size_t s = 0; s < ARRAY_SIZE(shapes); s++) {
		int count = shapes[s][0], width = shapes[s][1], top = (1 << 8 * width) - 1;
		uint8_t *at = put(put(put(put(profile + 152, 0, 4), 3, 2), count, 2), width, 2);

		for (int i = 0; i < 3 * count; i++) {
			int rising = (int)lround((double)top * (i % count) / (count - 1));
			const int channels[] = { rising, top - rising, top / 5 };

			at = put(at, channels[i / count], width);
		}
		size = finish_profile(profile, at, "vcgt");
		EXPECT_TRUE(reads_as(profile, size, "", wanted));
	}

	EXPECT_TRUE(is_refused(profile, size - 1, "", "cut off"));
	EXPECT_TRUE(is_refused(profile, size, "--first 3", "leave out --first"));
	EXPECT_TRUE(is_refused(profile, finish_profile(profile, profile + 200, "vcgt"), "",
			       "damaged"));
	EXPECT_TRUE(is_refused(profile, finish_profile(profile, profile + 200, "text"), "",
			       "without a calibration"));
}

TEST(icc_formula)
{
	/* Gamma, least and greatest */
	static const double formula[3][3] = { { 2, 0, 1 }, { 1, 0.25, 0.75 }, { 0.5, 0, 0.5 } };
	uint8_t profile[256] = {}, *at = put(profile + 152, 1, 4);
	char *line;

	for (int i = 0; i < 9; i++)
		at = put(at, (uint32_t)(formula[i / 3][i % 3] * 65536), 4);
	ASSERT_EQ(0, show(profile, finish_profile(profile, at, "vcgt"), ""));

	line = shown;
	for (int i = 0; i < 256 * 3; i++) {
		const double *f = formula[i % 3];
		int input = i / 3;
		double wanted = 65535 * (f[1] + (f[2] - f[1]) * pow(input / 255.0, f[0]));

		ASSERT_TRUE(fabs(strtod(line, &line) - wanted) < 0.6);
	}
}

TEST(ramp_too_dark_to_tell_from_a_palette_reads_back_as_a_ramp)
{
	static const char cal[] = CAL_START "0 0 0 0\n0.5 0 0 0\n1 0.001 0 0\nEND_DATA\n";
	char *dump;

	ASSERT_EQ(0, show(cal, strlen(cal), ""));
	dump = strdup(shown);
	EXPECT_STREQ("00000 00066 00000\n", dump + 255 * 18);
	EXPECT_TRUE(reads_as(dump, strlen(dump), "", dump));
	free(dump);
}

TEST(more_than_256_colours_need_first)
{
	char list[300 * 8 + 1];

	for (int i = 0; i < 300; i++)
		sprintf(list + 8 * i, "#%06x\n", i);
	EXPECT_TRUE(is_refused(list, 300 * 8, "", "has 300 colours"));
	EXPECT_NE(NULL, strstr(run_output, "--first"));
	ASSERT_EQ(0, show(list, 300 * 8, "--first 256"));
	list[256 * 8] = 0;
	EXPECT_STREQ(list, shown);
	EXPECT_EQ(2, show(list, 8, "--first 257"));
}

TEST(input_can_be_a_pipe_and_is_limited_to_16_mib)
{
	static const char * const too_large[] = {
		"yes 112233 | " TOOL " show -", TOOL " show /dev/zero",
		"truncate -s 16777217 " LARGE " && " TOOL " show " LARGE,
	};

	EXPECT_EQ(0, run("yes '#112233' | head -c 16777216 | " TOOL " show --first 1 -"));
	EXPECT_STREQ("#112233\n", run_output);
	for (size_t i = 0; i < ARRAY_SIZE(too_large); i++) {
		EXPECT_EQ(1, run("%s", too_large[i]));
		EXPECT_NE(NULL, strstr(run_output, "above 16 MiB"));
	}

	EXPECT_EQ(1, run(TOOL " show build"));
	EXPECT_NE(NULL, strstr(run_output, "Is a directory"));
}

TEST(swatches_are_for_a_terminal)
{
	char on_terminal[256];

	sprintf(on_terminal, "script -qec '" TOOL " show %s' /dev/null </dev/null", input_path());
	ASSERT_TRUE(reads_as("010203", 6, "", "#010203\n"));
	ASSERT_EQ(0, run("NO_COLOR= TERM=xterm %s", on_terminal));
	EXPECT_STREQ("#010203\t\033[48;2;1;2;3m    \033[0m\r\n", run_output);
	ASSERT_EQ(0, run("NO_COLOR=1 TERM=xterm %s", on_terminal));
	EXPECT_STREQ("#010203\r\n", run_output);
}

TEST(cal_for_a_television_is_scaled_and_one_for_a_printer_is_refused)
{
	static const char television[] = "CAL\nDEVICE_CLASS \"DISPLAY\"\n"
		"KEYWORD \"TV_OUTPUT_ENCODING\"\nTV_OUTPUT_ENCODING \"YES\"\n" CAL;
	static const char monitor[] = "CAL\nTV_OUTPUT_ENCODING \"NO\"\n" CAL;
	static const char printer[] = "CAL\nDEVICE_CLASS \"OUTPUT\"\n" CAL;

	ASSERT_EQ(0, show(television, strlen(television), ""));
	/* 16 and 235, times 257 */
	EXPECT_EQ(shown, strstr(shown, "4112 4112 60395\n4333 4112 60174\n"));
	EXPECT_STREQ("60395 4112 4112\n", shown + strlen(shown) - 16);
	EXPECT_TRUE(reads_as(monitor, strlen(monitor), "",
			     ramp_text((int[]) { 0, 0, 65535 }, (int[]) { 257, 0, -257 })));
	EXPECT_TRUE(is_refused(printer, strlen(printer), "", "line 2: DEVICE_CLASS is \"OUTPUT\""));
}

TEST(icc_table_of_one_channel_is_for_all_three)
{
	char *wanted = ramp_text((int[]) { 65535, 65535, 65535 }, (int[]) { -257, -257, -257 });

	for (int width = 1; width <= 2; width++) {
		uint8_t profile[1024] = {};
		uint8_t *at = put(put(put(put(profile + 152, 0, 4), 1, 2), 16, 2), width, 2);

		for (int i = 15; i >= 0; i--)
			at = put(at, i * 0x1111, width);
		EXPECT_TRUE(reads_as(profile, finish_profile(profile, at, "vcgt"), "", wanted));
		EXPECT_TRUE(is_refused(profile, finish_profile(profile, at - 1, "vcgt"), "",
				       "damaged"));
	}
}

TEST(real_files_have_their_listed_entries)
{
	int wrong = count_wrong_samples(getenv("RAMDAC_SAMPLES") ?: "../shared/samples", 6);

	if (wrong < 0)
		SKIP(return, "no folder of real files");
	EXPECT_EQ(0, wrong);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lists and raw palettes that could be read in two ways. Each is read rightly, or reported.
 */

#include "../lib/test.h"
#include "lib/show.h"

#define BLACK	"#000000\n"
#define RED	"#aa0000\n"
#define GREEN	"#00aa00\n"
#define ALL_3	BLACK RED GREEN

/* A text, its colours, and words of its notice or NULL for none */
static bool all_read(const char * const cases[][3], size_t count)
{
	bool right = true;

	for (size_t i = 0; i < count; i++)
		right &= text_reads_as(cases[i][0], "", cases[i][1], cases[i][2]);

	return right;
}

TEST(every_word_of_a_hex_list_is_used_or_plainly_a_name_or_reported)
{
	static const char * const cases[][3] = {
		{ "#000000;#aa0000;#00aa00\n", ALL_3 },
		{ "000000; aa0000; 00aa00\n", ALL_3 },
		{ "000000 ; aa0000 ; 00aa00;\n", ALL_3 },
		{ "#000 #a00 #0a0\n", ALL_3 },
		{ "#000 black\n#a00 red\n#0a0 green\n", ALL_3 },
		{ "#000000 black\n#a00 red\n#00aa00 green\n", ALL_3, "line 2: \"#a00\" is read" },
		{ "#000000\n#a00\n#00aa00\n", ALL_3, "line 2: \"#a00\" is read as #aa0000" },
		{ "#000000 facade\n#aa0000 ; decade of reds\n#00aa00 nord14\n", ALL_3 },
		{ "#colors\n#loaded from a file\n#000000 # was #111111\n", BLACK },
		{ "#000000\n# aa0000\n#00aa00\n", BLACK GREEN, "line 2: \"aa0000\" is taken" },
		{ "#000000\n#aa00 red\n#00aa00\n", BLACK GREEN, "line 2: \"#aa00\" is taken" },
		{ "#000000\n#aaxx00\n#00aa00\n", BLACK GREEN, "line 2: \"#aaxx00\" is taken" },
		{ "#256 colours\n#add more\n#000000 black\n", BLACK, "line 1: \"#256\" is taken" },
		{ "#256 entries\n#000\n#a00\n", BLACK RED, "line 1: \"#256\" is taken" },
		{ "#000000 black\n#100 is the limit\n", BLACK, "line 2: \"#100\" is taken" },
		{ "#000000 black\n#800 maroon\n", BLACK "#880000\n", "is read as #880000" },
		{ "#000000\n#ffoooo\n#00aa00\n", BLACK GREEN, "line 2: \"#ffoooo\" is taken" },
		{ "#000000\n##aa0000\n#00aa00\n", BLACK GREEN, "line 2: \"##aa0000\" is taken" },
		{ "#000\n#aOO\n#0a0\n", BLACK GREEN, "line 2: \"#aOO\" is taken" },
		{ "#000000 ; #aa0000\n", BLACK, "\"#aa0000\" is taken for a comment" },
		{ "#000000 black #aa0000 red\n", BLACK, "\"#aa0000\" is taken for part of a name" },
		{ "000000 a00 00aa00\n", BLACK, "\"a00\" is taken for part of a name" },
	};

	EXPECT_TRUE(all_read(cases, ARRAY_SIZE(cases)));
}

TEST(every_number_of_a_decimal_list_is_used_or_reported)
{
	static const char * const cases[][3] = {
		{ "0 0 0 0\n1 170 0 0\n2 0 170 0\n", ALL_3, "the first column counts up" },
		{ "1,0,0,0,black\n2,170,0,0,red\n", BLACK RED, "the first column counts up" },
		{ "Index\tRed\tGreen\tBlue\n5\t0\t0\t0\n6\t170\t0\t0\n", BLACK RED },
		{ "0 0 0 128\n1 1 1 128\n", BLACK "#010101\n", "only the first three" },
		{ "0 0 0 black\n1 170 0 0 red\n", BLACK "#01aa00\n", "line 2:" },
		{ "0 0 0  170 0 0\n0 170 0  170 85 0\n", ALL_3 "#aa5500\n", "every three numbers" },
		{ "0,0,0\n170,0,0\n", BLACK RED },
		{ "0;0;0\n170;0;0\n", BLACK RED },
		{ "R, G, B\n0, 0, 0\n170 ; 0 ; 0\n0,170,0 ; 2 greens\n", ALL_3 },
		{ "0 0 0 255\n170 0 0 255\n", BLACK RED },
		{ "0 0 0 0\n170 0 0 1\n", BLACK RED },
		{ "0 0 0 256 colours\n170 0 0\n", BLACK RED },
		{ "0 0 0 255\n1 1 1 255\n", BLACK "#010101\n", "only the first three" },
		{ "0 0 0 7\n170 0 0 99\n", BLACK RED, "only the first three" },
		{ "0 0 0\n170 0 0 85\n", BLACK RED, "line 2: \"170 0 0 85\" has numbers that" },
		{ "0,0,0\n#N/A,0,0\n0,170,0\n", BLACK GREEN, "line 2: \"#N/A,0,0\" is taken" },
		{ "0 0 0\n#aa0000\n0 170 0\n", BLACK GREEN, "line 2: \"#aa0000\" is taken" },
	};

	EXPECT_TRUE(all_read(cases, ARRAY_SIZE(cases)));
}

TEST(alpha_is_the_byte_that_varies_least)
{
	static const char * const cases[][3] = {
		{ "0x000000ff\n0xaa0000ff\n0x00aa00ff\n", ALL_3, "read as RRGGBBAA" },
		{ "#000000bb\n#aa0000bb\n#00aa00bb\n", ALL_3, "read as RRGGBBAA" },
		{ "00000080\naa0000ff\n00aa00ff\n11223380\n", ALL_3 "#112233\n", "as RRGGBBAA" },
		{ "ff000000\nffaa0000\nff0000aa\n", BLACK RED "#0000aa\n" },
		{ "ff000000\n80aa0000\n", BLACK RED, "read as AARRGGBB" },
		{ "; paint.net\n000000ff\naa0000ff\n", "#0000ff\n#0000ff\n" },
	};

	EXPECT_TRUE(all_read(cases, ARRAY_SIZE(cases)));
	EXPECT_TRUE(text_reads_as("#aa0000ff\n", "--layout rgba", RED, NULL));
	EXPECT_TRUE(text_reads_as("00aa0000\n11aa0000\n", "--layout ARGB", RED RED, NULL));
}

TEST(mistyped_colour_is_named)
{
	static const char * const cases[][3] = {
		{ "#000000\n#aaOO00\n#00aa00\n", "", "line 2: \"#aaOO00\" is not a colour" },
		{ "#OOOOOO\n#aa0000\n", "", "line 1: \"#OOOOOO\" is not a colour" },
		{ "#000000\n#VALUE!\n", "", "line 2: \"#VALUE!\" is not a colour" },
		{ "000000 aa000 00aa00\n", "", "\"aa000\" is not a colour" },
		{ "000000;aa000;00aa00\n", "", "\"aa000\" is not a colour" },
		{ "0,0,0\n170,0\n", "", "line 2:" },
		{ "#aa0000ff\n", "", "give --layout argb or --layout rgba" },
		{ "#aa0000\n", "--layout rgba", "has no alpha, so leave out --layout" },
		{ "#aa0000\n", "--layout planes", "is no raw palette, so leave out --layout" },
		{ "#aa0000\n", "--use-fg-bg", "is no terminal theme" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_TRUE(is_refused(cases[i][0], strlen(cases[i][0]), cases[i][1], cases[i][2]));
	}
}

TEST(one_line_cannot_hide_colours_beyond_256)
{
	char line[257 * 6 + 1];

	for (int i = 0; i < 257; i++)
		sprintf(line + 6 * i, "1,2,3,");
	EXPECT_TRUE(is_refused(line, strlen(line), "", "has more than 256 colours"));
}

TEST(imagej_table_is_told_from_triples)
{
	uint8_t table[800] = "ICOL", *planes = table + 32, triples[768];
	char wanted[256 * 8 + 1];

	/* Like ImageJ's Fire, a grey ramp, and bands */
	for (int kind = 0; kind < 3; kind++) {
		for (int i = 0; i < 256; i++) {
			const uint8_t kinds[][3] = {
				{ i < 128 ? 2 * i : 255, i < 128 ? 0 : 2 * i - 256, i / 4 },
				{ i, i, i },
				{ i & 32 ? 255 : 0, i & 64 ? 255 : 0, i & 128 ? 255 : 0 },
			};
			const uint8_t *rgb = kinds[kind];

			for (int c = 0; c < 3; c++) {
				planes[256 * c + i] = rgb[c];
				triples[3 * i + c] = rgb[c];
			}
			sprintf(wanted + 8 * i, "#%02x%02x%02x\n", rgb[0], rgb[1], rgb[2]);
		}

		EXPECT_TRUE(reads_as(planes, 768, "", wanted));
		EXPECT_NE(NULL, strstr(run_output, "as ImageJ has them"));
		EXPECT_TRUE(reads_as(table, 800, "", wanted));
		EXPECT_TRUE(reads_as(triples, 768, "", wanted));
		EXPECT_STREQ("", run_output);
	}

	/* Two colours and then nothing */
	memset(triples, 0, sizeof(triples));
	memcpy(triples, (uint8_t[]) { 255, 255, 255, 255, 128, 0 }, 6);
	EXPECT_TRUE(reads_as(triples, 768, "--first 2", "#ffffff\n#ff8000\n"));

	EXPECT_TRUE(reads_as(planes, 768, "--layout triples --first 1", BLACK));
	EXPECT_TRUE(is_refused(table, 799, "", "ImageJ table of 799 bytes"));

	table[7] = 3;
	memcpy(planes, (uint8_t[]) { 0, 0xaa, 0, 0, 0, 0xaa, 0, 0, 0 }, 9);
	EXPECT_TRUE(reads_as(table, 32 + 9, "", ALL_3));
}

TEST(table_in_no_order_goes_by_its_name_or_the_option)
{
	char planes[9], triples[9];
	uint8_t bytes[768];
	unsigned int seed = 1;

	for (int i = 0; i < 768; i++)
		bytes[i] = rand_r(&seed) >> 8;
	sprintf(planes, "#%02x%02x%02x\n", bytes[0], bytes[256], bytes[512]);
	sprintf(triples, "#%02x%02x%02x\n", bytes[0], bytes[1], bytes[2]);

	EXPECT_TRUE(reads_as(bytes, 768, "--first 1", triples));
	EXPECT_TRUE(reads_as(bytes, 768, "--first 1 --layout planes", planes));
	ASSERT_EQ(0, run("cp %s build/selftests/noise.lut && %s", input_path(),
			 TOOL " show --first 1 build/selftests/noise.lut 2>/dev/null"));
	EXPECT_STREQ(planes, run_output);
}

TEST(text_of_768_bytes_is_not_raw_for_one_foreign_letter)
{
	char text[769];

	snprintf(text, sizeof(text), "%-768s", "Dear Fran\xc3\xa7ois,\n");
	EXPECT_TRUE(is_refused(text, 768, "", "starts no known format"));
	EXPECT_TRUE(reads_as(text, 768, "--bits 8 --first 1", "#446561\n"));

	memset(text, 'x', 768);
	EXPECT_TRUE(text_reads_as(text, "--first 1", "#787878\n", "although it is all text"));
}

TEST(format_that_is_not_read_is_named_with_a_way_to_convert_it)
{
#define FILE_OF(bytes)	bytes, sizeof(bytes) - 1
	static const struct {
		const char *bytes;
		size_t size;
		const char *message;
	} cases[] = {
		{ FILE_OF("<?xml?>\n<plist>\n<key>Ansi 0 Color</key>\n"), "iTerm theme; iTerm2" },
		{ FILE_OF("static const char *colorname[] = {\n[0] = \"#000000\",\n"), "is st's" },
		{ FILE_OF("REGEDIT4\n[HKEY_CURRENT_USER]\n\"Colour0\"=\"1,2,3\"\n"), "is a PuTTY" },
		{ FILE_OF("ASEF\0\1\0\0\0\0\0\0"), "ASE file; import it" },
		{ FILE_OF("\0\1\0\1\0\0\xff\xff\0\0\0\0\0\0"), "ACO file; import it" },
		{ FILE_OF("# A look\nTITLE \"x\"\nLUT_3D_SIZE 2\n0 0 0\n"), ".cube table; a card" },
		{ FILE_OF("\x89PNG\r\n\x1a\n"), "picture (PNG); for its colours, try: convert" },
		{ FILE_OF("\xff\xd8\xff\xe1"), "picture (JPEG)" },
		{ FILE_OF("GIF89a"), "picture (GIF)" },
		{ FILE_OF("BM\x08\0\0\0\0\0"), "picture (BMP)" },
		{ FILE_OF("RIFF\0\0\0\0WEBPVP8L"), "picture (WebP)" },
	};
	uint8_t raw[768] = "\x89PNG\r\n\x1a\n";

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_TRUE(is_refused(cases[i].bytes, cases[i].size, "", cases[i].message));
	}

	/* A picture can have the size of a raw palette, and that can begin like a picture. */
	EXPECT_TRUE(is_refused(raw, 768, "", "PNG"));
	memcpy(raw, (uint8_t[]) { 0xff, 0xd8, 0xff }, 3);
	EXPECT_TRUE(reads_as(raw, 768, "--first 1", "#ffd8ff\n"));
}

TEST(missing_file_is_called_missing_and_home_is_found)
{
	/* The limit makes malloc() set errno, as it does unasked early in the boot. */
	EXPECT_EQ(1, run("ulimit -v 16000 && " TOOL " show build/absent"));
	EXPECT_NE(NULL, strstr(run_output, "build/absent: No such file or directory"));

	ASSERT_TRUE(text_reads_as(RED, "", RED, NULL));
	EXPECT_EQ(0, run("HOME=. " TOOL " show '~/%s'", input_path()));
	EXPECT_STREQ(RED, run_output);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Terminal themes, through "ramdacctl show". One theme is written in each terminal's way.
 */

#include <stdarg.h>

#include "../lib/test.h"
#include "lib/show.h"

#define BACKGROUND	"fedcba"

static const char * const names[] = {
	"black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
};

static char text[8192];

/* No two bytes of the theme are equal. */
static unsigned int color(int i)
{
	return 0x0a50b0 + i * 0x030201;
}

static LIKE_PRINTF void add(const char *format, ...)
{
	size_t len = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + len, sizeof(text) - len, format, args);
	va_end(args);
}

/* @format takes a number and a colour. */
static void add_numbered(const char *format, int number, int first, int count)
{
	for (int i = 0; i < count; i++)
		add(format, number + i, color(first + i));
}

/* @format takes a name and a colour. */
static void add_named(const char *format, int first)
{
	for (int i = 7; i >= 0; i--)
		add(format, names[i], color(first + i));
}

static void xresources(void)
{
	add("! *color0: #ffffff\n/* Not this:\n*color1: #ffffff */\n#include \"fonts\"\n");
	add_numbered("#define t_%d #%06x\n", 0, 0, 8);
	for (int i = 0; i < 8; i++)
		add("URxvt*color%d: t_%d\n", i, i);
	for (int i = 8; i < 16; i++)
		add("*.color%d:\trgb:%02x/%02x/%02x%02x\n", i, color(i) >> 16, color(i) >> 8 & 255,
		    color(i) & 255, color(i) & 255);
	add("*background: [90]#" BACKGROUND "\ndmenu.background: #ffffff\n*colorBD: red\n");
}

static void kitty(void)
{
	add("#: color0 #ffffff\nbackground #" BACKGROUND "\nselection_background #ffffff\n");
	add_numbered("color%d   #%06x\n", 0, 0, 16);
	add("color16 #ffffff\n");
}

static void alacritty(void)
{
	add("[colors.primary]\nbackground = '#" BACKGROUND "'\n[colors.bright]\n");
	add_named("%s = '#%06x' # bold\n", 8);
	add("[colors.dim]\n");
	add_named("%s = '#%06x'\n", 30);
	add("[colors.search.matches]\nbackground = '#ffffff'\n[colors]\nnormal = { ");
	add_named("%s = \"#%06x\", ", 0);
	add("}\n");
}

static void alacritty_yaml(void)
{
	add("colors:\n  bright: # bold\n");
	add_named("    %s: '0x%06x'\n", 8);
	add("  primary:\n    background: '0x" BACKGROUND "'\n  normal:\n");
	add_named("    %s: '0x%06x'\n", 0);
	add("  selection:\n    background: '0xffffff'\n");
}

static void foot(void)
{
	add("[cursor]\ncolor=111111 dcdccc\n[colors]\nbackground=" BACKGROUND "\n16=ffffff\n");
	add_numbered("regular%d=%06x  # a name\n", 0, 0, 8);
	add_numbered("bright%d=%06x\n", 0, 8, 8);
	add_numbered("dim%d=%06x\n", 0, 30, 8);
}

static void ghostty(void)
{
	add_numbered("palette = %d=#%06x\n", 0, 0, 16);
	add("background = " BACKGROUND "\n");
}

static void windows_terminal(void)
{
	add("{\"profiles\":{\"defaults\":{\"x\":1}},\"schemes\":[{\"name\":\"red, white\",");
	add_named("\"%s\":\"#%06x\",", 0);
	add_named("\"bright%s\": \"#%06x\",", 8);
	add("\"background\":\"#" BACKGROUND "\"}],\"tab\":{\"background\":\"#ffffff\"}}\n");
}

static void pywal(void)
{
	add("{\n\"special\": {\n\"background\": \"#" BACKGROUND "\"\n},\n\"colors\": {\n");
	add("\"x\":1,/* \"y\":2, \"color1\": \"#ffffff\", */\n");
	add_numbered("\"color%d\": \"#%06x\",\n", 0, 0, 16);
	add("}\n}\n");
}

static void gogh(void)
{
	add("---\nname: Red Alert\nauthor: O'Neil\nbackground: '#" BACKGROUND "'\n");
	add_numbered("color_%02d: '#%06x'    # Black (Host)\n", 1, 0, 16);
}

static void gogh_script(void)
{
	add("#!/bin/bash\nexport BACKGROUND_COLOR=\"#" BACKGROUND "\"\n");
	add_numbered("export COLOR_%02d=\"#%06x\"\n", 1, 0, 16);
}

static void escapes(void)
{
	add("#!/bin/sh\n# printf '\\e]P0ffffff'\nlast=%06x\n[ \"$TERM\" = linux ] || exit\n",
	    color(15));
	add_numbered("echo -en \"\\e]P%X%06x\" # not \\e]P0ffffff\n", 0, 0, 8);
	add("printf '");
	add_numbered("\\033]P%x%06x", 8, 8, 7);
	add("'\necho -en \"\\e]PF${last}\"\nclear\n");
}

static void vt_parameters(void)
{
	static const char * const channels[] = { "red", "grn", "blu" };

	add("GRUB_CMDLINE_LINUX=\"quiet");
	for (int c = 0; c < 3; c++) {
		add(" vt.default_%s", channels[c]);
		for (int i = 0; i < 16; i++)
			add(c ? "%c%u" : "%c%#x", i ? ',' : '=', color(i) >> (16 - 8 * c) & 255);
	}
	add("\"\n");
}

static void setcolors(void)
{
	add_numbered("%d#%06x   base03\n", 0, 0, 16);
}

static void base24(void)
{
	static const int bases[] = { 0, 8, 11, 10, 13, 14, 12, 5, 3, 18, 20, 19, 22, 23, 21, 7 };

	add("system: \"base24\"\npalette:\n  base01: \"ffffff\"\n  base10: \"ffffff\"\n");
	for (int i = 0; i < 16; i++)
		add("  base%02X: \"%06x\"\n", bases[i], color(i));
}

static void vconsole(void)
{
	add("KEYMAP=us\n");
	add_numbered("COLOR_%d=%06x\n", 0, 0, 16);
}

/* @format takes red, green and blue. */
static void add_channels(const char *format, int i)
{
	add(format, color(i) >> 16, color(i) >> 8 & 255, color(i) & 255);
}

static void add_list(const char *format, const char *separator, int first, int count)
{
	for (int i = first; i < first + count; i++) {
		add("%s", i > first ? separator : "");
		add_channels(format, i);
	}
}

static void wezterm(void)
{
	add("[colors]\nbackground = '#" BACKGROUND "'\nansi = [\n");
	add_list("  \"#%02x%02x%02x\", # x = 1\n", "", 0, 8);
	add("]\nbrights = [");
	add_list("'#%02x%02x%02x'", ", ", 8, 8);
	add("]\n\tx = 1\n[colors.tab_bar]\nbackground = '#ffffff'\n");
}

static void konsole(void)
{
	/* A form feed or a vertical tab does not continue the value before it. */
	add("[BackgroundFaint]\nColor=1,2,3\n\f[General]\nOpacity=1\n\v [Foreground]\n");
	for (int i = 0; i < 16; i++) {
		add("[Color%dFaint]\nColor=1,2,3\n", i % 8);
		add("[Color%d%s]\n", i % 8, i < 8 ? "" : "Intense");
		add_channels("Color=%u,%u,%u\n", i);
	}
}

static void gnome_terminal(void)
{
	add("[legacy/profiles:/:b1dc]\nbackground-color='#" BACKGROUND "'\npalette=[");
	add_list("'rgb(%u,%u,%u)'", ", ", 0, 16);
	add("]\ncursor-background-color='#ffffff'\n");
}

static void xfce(void)
{
	add("[Scheme]\nColorBackground=#" BACKGROUND "\nColorPalette=");
	add_list("#%02x80%02x80%02x80", ";", 0, 16);
	add("\n");
}

static void tilix(void)
{
	add("{\"background-color\": \"\\u0023" BACKGROUND "\",\n");
	add("\"comment\": \"\\\"]\", \"palette\": [");
	add_list("\"#%02x%02x%02x\"", ",\n", 0, 16);
	add("]},\n");
}

static void terminator(void)
{
	add("[profiles]\n  [[x]]\n    background_color = \"#" BACKGROUND "\"\n    palette = \"");
	add_list("#%02x%02x%02x", ":", 0, 16);
	add("\"\n");
}

static void mintty(void)
{
	for (int i = 0; i < 16; i++) {
		add("%s%s=", i < 8 ? "" : "Bold", names[i % 8]);
		add_channels("%u, %u, %u\n", i);
	}
}

/* As "show" prints them, with BACKGROUND for colour 0 if asked */
static const char *listing(int count, bool background)
{
	static char lines[16 * 8 + 1];

	for (int i = 0; i < count; i++)
		sprintf(lines + 8 * i, "#%06lx\n",
			background && !i ? strtoul(BACKGROUND, NULL, 16) : color(i));

	return lines;
}

static char *written_by(void (*write)(void))
{
	*text = 0;
	write();

	return text;
}

TEST(each_terminals_theme_gives_its_colours_however_it_is_saved)
{
	static void (* const writers[])(void) = {
		xresources, kitty, alacritty, alacritty_yaml, foot, ghostty, windows_terminal,
		pywal, gogh, gogh_script, escapes, vt_parameters, setcolors, base24, vconsole,
		wezterm, konsole, gnome_terminal, xfce, tilix, terminator, mintty,
	};
	static char saved[4 * 16384];

	for (size_t i = 0; i < ARRAY_SIZE(writers); i++) {
		bool has_background = strstr(written_by(writers[i]), BACKGROUND);

		EXPECT_TRUE(text_reads_as(text, "", listing(16, false), !has_background ? NULL :
					  "background is #" BACKGROUND ", but the console's is"));
		EXPECT_TRUE(text_reads_as(text, "--use-fg-bg", listing(16, has_background), NULL));

		for (int how = 0; how < NUM_SAVINGS; how++) {
			/* These would change the meaning of indentation, directives and escapes. */
			if ((how == SPACED && writers[i] == alacritty_yaml) ||
			    (how == UPPER && (writers[i] == xresources || writers[i] == tilix)))
				continue;

			EXPECT_TRUE(reads_as(saved, save(text, how, saved), "", listing(16, false)))
				TH_LOG("theme %zu, saving %d", i, how);
		}
	}
}

TEST(base16_repeats_its_colours_in_bright)
{
	add("scheme: \"x\"\n");
	for (int i = 0; i < 16; i++)
		add("base%02X: 0000%02x\n", i, i);

	EXPECT_TRUE(text_reads_as(text, "",
				  "#000000\n#000008\n#00000b\n#00000a\n#00000d\n#00000e\n#00000c\n"
				  "#000005\n#000003\n#000008\n#00000b\n#00000a\n#00000d\n#00000e\n"
				  "#00000c\n#000007\n", NULL));
}

TEST(foreground_takes_the_place_of_colour_7_if_asked)
{
	char wanted[16 * 8 + 1];

	written_by(setcolors);
	add("foreground #fff\n");
	EXPECT_TRUE(text_reads_as(text, "", listing(16, false), "foreground is #ffffff, but"));

	memset(stpcpy(wanted, listing(16, false)) - 9 * 8 + 1, 'f', 6);
	EXPECT_TRUE(text_reads_as(text, "--use-fg-bg", wanted, NULL));

	add("foreground white\n");
	EXPECT_TRUE(text_reads_as(text, "--use-fg-bg", wanted, NULL));

	add("foreground none\n");
	EXPECT_TRUE(text_reads_as(text, "", listing(16, false), "line 19: foreground is not"));
	EXPECT_TRUE(is_refused(text, strlen(text), "--use-fg-bg", "line 19: foreground \"none\""));
}

TEST(x_resources_have_names_and_their_own_short_form)
{
	add("*VT100*color0: Black\n*VT100*color1: dark orange ! x\n*VT100*color2: green\n");
	add("*VT100*color3: #3a7\n*VT100*background: black\n*menu*background: white\n");
	add("#if PLANES > 8\n*bar.displayList:\\\nbackground gray90;\\\nlines 1\n#endif\n");
	EXPECT_TRUE(text_reads_as(text, "--use-fg-bg", "#000000\n#ff8c00\n#00ff00\n#30a070\n",
				  "lacks colours 4,"));
	EXPECT_TRUE(text_reads_as("color0 #3a7\n", "", "#33aa77\n", "lacks colours 1,"));
}

TEST(later_line_for_a_key_wins)
{
	add("color3 #123456\ncolor4 nonsense\n");
	add_numbered("color%d #%06x\n", 0, 0, 16);
	EXPECT_TRUE(text_reads_as(text, "", listing(16, false), NULL));
}

TEST(yaml_can_have_anchors_and_bare_colours)
{
	EXPECT_TRUE(text_reads_as("x: &a '#010203'\nnormal:\n  black: *a\n", "", "#010203\n",
				  "lacks colours 1,"));
	add_numbered("color_%02d: #%06x\n", 1, 0, 16);
	EXPECT_TRUE(text_reads_as(text, "", listing(16, false), NULL));
}

TEST(theme_of_768_bytes_is_no_raw_palette)
{
	add("# Caf\xc3\xa9\n");
	add_numbered("color_%02d: '#%06x'\n", 1, 0, 16);
	add("%*s", 768 - (int)strlen(text), "");
	EXPECT_TRUE(text_reads_as(text, "", listing(16, false), NULL));
}

TEST(first_comment_can_be_like_a_colour)
{
	add("#base16 theme\n");
	add_numbered("color%d #%06x\n", 0, 0, 16);
	EXPECT_TRUE(text_reads_as(text, "", listing(16, false), NULL));
}

TEST(missing_colours_are_told)
{
	add_numbered("color%d #%06x\n", 0, 0, 13);
	EXPECT_TRUE(text_reads_as(text, "", listing(13, false), "lacks colours 13, 14, 15,"));
	add_numbered("color%d #%06x\n", 14, 14, 2);
	EXPECT_TRUE(is_refused(text, strlen(text), "", "lacks colour 13,"));
}

TEST(bad_theme_is_refused_with_its_line)
{
	static const struct {
		void (*write)(void);
		const char *more, *cause;
	} cases[] = {
		{ foot, "[more]\nregular3=ffffff\n", "themes: line 31: more.regular3 differs" },
		{ windows_terminal, ",{\"red\": \"#ffffff\"}\n", "several themes: 1.red differs" },
		{ pywal, "}\n", "line 24: is not valid JSON" },
		{ alacritty_yaml, " x: 1\n", "line 24: is not valid YAML" },
		{ xresources, "#ifdef LIGHT\nURxvt*color1: #ffffff\n#endif\n", "several themes" },
		{ escapes, "printf '\\e]P1ffffff'\n", "several themes" },
		{ vt_parameters, "vt.default_red=1\n", "line 2: \"vt.default_red=1\" repeats" },
		{ xresources, "#define t_0 #ffffff\n*color0: t_0\n", "has several values" },
		{ kitty, "color3 #aaOO00\n", "line 21: color3 \"#aaOO00\" is not a colour" },
		{ kitty, "color3 #aa000080\n", "line 21: color3 \"#aa000080\" is not a colour" },
		{ kitty, "color3 #aa0000 #00aa00\n", "is followed by another colour" },
		{ xresources, "*color3: DarkOrang\n", "\"DarkOrang\" is not a colour" },
		{ gogh, "color_00: '#000000'\n", "counts both from 0 and from 1" },
		{ escapes, "printf \"\\e]P0$(touch build/selftests/ran)\"\n", "which is not run" },
		{ NULL, "printf '\\e]P0aa00'\n", "line 1: ]P0 \"aa00\" is not a colour" },
		{ NULL, "vt.default_red=1,2 vt.default_grn=1,2\n", "2 of _grn and 0 of _blu" },
		{ NULL, "vt.default_red=1,256\n", "is not up to 16 numbers from 0 to 255" },
		{ NULL, "red wine\n0.0 38/13/64\n", "starts no known format" },
	};

	unlink("build/selftests/ran");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		*text = 0;
		if (cases[i].write)
			cases[i].write();
		add("%s", cases[i].more);
		EXPECT_TRUE(is_refused(text, strlen(text), "", cases[i].cause));
	}
	EXPECT_NE(0, access("build/selftests/ran", F_OK));
}

TEST(real_themes_have_their_listed_entries)
{
	int wrong = count_wrong_samples(getenv("RAMDAC_THEMES") ?: "../shared/themes", 5);

	if (wrong < 0)
		SKIP(return, "no folder of real files");
	EXPECT_EQ(0, wrong);
}

TEST_HARNESS_MAIN

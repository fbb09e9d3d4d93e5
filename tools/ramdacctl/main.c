// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl: the command line
 */

#include <getopt.h>
#include <string.h>

#include "ramdacctl.h"

static const char usage[] =
	"Usage: ramdacctl [--device PATH] COMMAND [OPTION]...\n"
	"\n"
	"  info [--json]          the card, its settings and their possible values\n"
	"  palette FILE           load the console's colours from a palette or a theme\n"
	"  gamma G | R:G:B        load the ramp output = input^(1/G); above 1 is brighter\n"
	"  gamma FILE             load a calibration, or a ramp from \"dump\"\n"
	"  gamma --temperature K  warm or cool white; 6500 is neutral\n"
	"  set NAME=VALUE...      change settings together, such as sync=all pedestal=7.5\n"
	"  mode [WxH[-D][@HZ]|D]  list or set the console's mode and depth\n"
	"  mode 'MODELINE'        give the console an exact timing, written as for X\n"
	"  refresh                send the mode, colours and picture to the card again\n"
	"  selftest               test each part of the card, and name what is wrong\n"
	"  apply [FILE]           follow a settings file (default: /etc/ramdac.conf)\n"
	"  reset                  go back to a straight ramp, no matrix and a full pixel mask\n"
	"  dump [palette|gamma]   print what is loaded, in a form that loads again\n"
	"  show FILE              print what FILE would load; needs no card\n"
	"  pattern [bars|greys|black|palette|grid]\n"
	"                         show a test picture until Enter is pressed\n"
	"\n"
	"  -d, --device PATH      the card (default: the first ramdac card in /dev/dri)\n"
	"      --first N          take just a palette's first N colours\n"
	"      --bits 6|8         how to read a raw palette (default: guess)\n"
	"      --layout WORD      triples or planes if raw, argb or rgba if hex (default: guess)\n"
	"      --use-fg-bg        take a theme's background and foreground for colours 0 and 7\n"
	"      --seconds N        end a pattern after so long\n"
	"      --kmsg             send apply's errors to the kernel's log\n"
	"  -h, --help             this text\n"
	"  -V, --version          the version\n"
	"\n"
	"A FILE of - is standard input. ramdacctl(1) lists the formats.\n";

static const struct option long_options[] = {
	{ "bits", required_argument, NULL, 'b' },
	{ "device", required_argument, NULL, 'd' },
	{ "first", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "json", no_argument, NULL, 'j' },
	{ "kmsg", no_argument, NULL, 'k' },
	{ "layout", required_argument, NULL, 'l' },
	{ "seconds", required_argument, NULL, 's' },
	{ "temperature", required_argument, NULL, 't' },
	{ "use-fg-bg", no_argument, NULL, 'u' },
	{ "version", no_argument, NULL, 'V' },
	{ 0 }
};

static const struct command {
	const char *name;
	void (*run)(const struct options *options);
	/* By their letters above */
	const char *options;
	int min_args;
	int max_args;
	const char *needs;
} commands[] = {
	{ "apply", command_apply, "dk", 0, 1 },
	{ "dump", command_dump, "d", 0, 1 },
	{ "gamma", command_gamma, "dt", 0, INT_MAX },
	{ "info", command_info, "dj", 0, 0 },
	{ "mode", command_mode, "d", 0, INT_MAX },
	{ "palette", command_palette, "dbflu", 1, 1, "a FILE" },
	{ "pattern", command_pattern, "ds", 0, 1 },
	{ "refresh", command_refresh, "d", 0, 0 },
	{ "reset", command_reset, "d", 0, 0 },
	{ "selftest", command_selftest, "d", 0, 0 },
	{ "set", command_set, "d", 1, INT_MAX, "NAME=VALUE; \"info\" lists the names" },
	{ "show", command_show, "dbflu", 1, 1, "a FILE" },
};

static enum layout parse_layout(const char *text)
{
	static const char * const names[] = {
		[LAYOUT_TRIPLES] = "triples", [LAYOUT_PLANES] = "planes",
		[LAYOUT_ARGB] = "argb", [LAYOUT_RGBA] = "rgba",
	};

	for (size_t layout = LAYOUT_TRIPLES; layout < ARRAY_SIZE(names); layout++)
		if (!strcasecmp(text, names[layout]))
			return layout;

	die_usage("--layout takes triples, planes, argb or rgba, not \"%.60s\"", text);
}

static _Noreturn void finish(void)
{
	if (fflush(stdout) || ferror(stdout))
		die("cannot write the output: %m");

	exit(EXIT_SUCCESS);
}

static void take_option(struct options *options, int letter)
{
	switch (letter) {
	case 'b':
		if (strcmp(optarg, "6") != 0 && strcmp(optarg, "8") != 0)
			die_usage("--bits takes 6 or 8, not \"%.60s\"", optarg);
		options->bits = *optarg - '0';
		break;
	case 'd':
		options->device = optarg;
		break;
	case 'f':
		options->first = parse_between("--first", optarg, "", 1, TABLE_SIZE);
		break;
	case 'j':
		options->json = true;
		break;
	case 'k':
		options->kmsg = true;
		break;
	case 'l':
		options->layout = parse_layout(optarg);
		break;
	case 's':
		options->seconds = parse_between("--seconds", optarg, "s", 1, 24 * 60 * 60);
		break;
	case 't':
		options->kelvin = parse_between("--temperature", optarg, "K", MIN_KELVIN,
						MAX_KELVIN);
		break;
	case 'u':
		options->use_fg_bg = FG_BG_USE;
		break;
	case 'h':
		fputs(usage, stdout);
		finish();
	case 'V':
		printf("ramdacctl %d.%d.%d\n", DRM_RAMDAC_VERSION_MAJOR, DRM_RAMDAC_VERSION_MINOR,
		       DRM_RAMDAC_VERSION_PATCH);
		finish();
	default:
		fputs(usage, stderr);
		exit(EXIT_USAGE);
	}
}

/* A modeline's -hsync is not -h. With a space before it, getopt leaves it to the command. */
static void protect_sync_flags(int argc, char **argv)
{
	static char flags[][8] = { " -hsync", " -vsync", " -csync" };

	for (int i = 1; i < argc; i++)
		for (size_t f = 0; f < ARRAY_SIZE(flags); f++)
			if (!strcasecmp(argv[i], flags[f] + 1))
				argv[i] = flags[f];
}

int main(int argc, char **argv)
{
	bool given[UCHAR_MAX + 1] = { false };
	char text[PATH_MAX] = "";
	struct options options = { .text = text };
	const struct command *command = commands;
	int letter;

	protect_sync_flags(argc, argv);
	while ((letter = getopt_long(argc, argv, "d:hV", long_options, NULL)) != -1) {
		take_option(&options, letter);
		given[letter] = true;
	}

	if (optind == argc) {
		fputs(usage, stderr);
		exit(EXIT_USAGE);
	}

	while (strcasecmp(argv[optind], command->name) != 0)
		if (++command == commands + ARRAY_SIZE(commands))
			die_usage("unknown command \"%.60s\"; --help lists them", argv[optind]);
	options.argc = argc - optind - 1;
	options.argv = argv + optind + 1;

	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !strchr(command->options, option->val))
			die_usage("%s does not take --%s", command->name, option->name);
	if (options.argc < command->min_args)
		die_usage("%s needs %s", command->name, command->needs);
	if (options.argc > command->max_args)
		die_usage("%s takes %s argument, but got \"%.60s\"", command->name,
			  command->max_args ? "one" : "no", options.argv[command->max_args]);

	for (int i = 0; i < options.argc; i++)
		if (strlen(text) + strlen(options.argv[i]) + 1 < sizeof(text))
			sprintf(strchr(text, 0), i ? " %s" : "%s", options.argv[i]);
		else
			die_usage("the arguments have more than %zu bytes", sizeof(text));

	command->run(&options);
	finish();
}

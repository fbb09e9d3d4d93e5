// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl: the command line
 */

#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ramdacctl.h"

static const char usage[] =
	"Usage: ramdacctl [--device PATH] COMMAND\n"
	"\n"
	"  info               the card, its settings and their possible values\n"
	"  gamma G | R:G:B    load the ramp output = input^(1/G); above 1 is brighter\n"
	"  set NAME=VALUE...  change settings together, such as sync=all pedestal=7.5\n"
	"  reset              go back to a straight ramp and a full pixel mask\n"
	"\n"
	"  -d, --device PATH  the card (default: the first ramdac card in /dev/dri)\n"
	"  -h, --help         this text\n";

static const struct {
	const char *name;
	int (*run)(const char *device, int argc, char **argv);
} commands[] = {
	{ "info", command_info },
	{ "gamma", command_gamma },
	{ "set", command_set },
	{ "reset", command_reset },
};

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 }
	};
	const char *device = NULL;
	int option;
	size_t i;

	while ((option = getopt_long(argc, argv, "d:h", options, NULL)) != -1) {
		if (option == 'd') {
			device = optarg;
		} else {
			fputs(usage, option == 'h' ? stdout : stderr);
			return option == 'h' ? EXIT_SUCCESS : EXIT_USAGE;
		}
	}

	if (optind == argc) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[optind], commands[i].name))
			return commands[i].run(device, argc - optind - 1, argv + optind + 1);

	errx(EXIT_USAGE, "unknown command \"%s\"; --help lists them", argv[optind]);
}

int main(int argc, char **argv)
{
	int status = run(argc, argv);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the output");

	return status;
}

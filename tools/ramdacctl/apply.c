// SPDX-License-Identifier: GPL-2.0-only
/*
 * The settings file. Users keep it, so whatever it can say must keep its meaning.
 */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ramdacctl.h"

#define DEFAULT_FILE	"/etc/ramdac.conf"
#define BLANKS		" \t"
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

/* All that the file asks of one card. A table that it does not name has no entries. */
struct plan {
	struct card card;
	bool for_this_card;
	drmModeAtomicReq *request;
	struct table palette;
	struct table ramp;
	int kelvin;
};

static char *trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && strchr(BLANKS, end[-1]))
		*--end = 0;

	return text + strspn(text, BLANKS);
}

static void cut_comment(char *line)
{
	bool quoted = false;
	char *at;

	for (at = line; *at; at++) {
		quoted ^= *at == '"';
		if (*at == '#' && !quoted && (at == line || strchr(BLANKS, at[-1])))
			break;
	}

	*at = 0;
}

/* What lies between @open and @close, which must be the ends of @text */
static char *unwrap(char *text, char open, char close)
{
	char *end = strchr(text + 1, close);

	if (!end || end[1])
		errx(EXIT_USAGE, "what begins with %c must end with %c", open, close);

	*end = 0;
	return text + 1;
}

static bool is_known(const char *name)
{
	size_t i;

	for (i = 0; setting_names[i]; i++)
		if (!strcmp(name, setting_names[i]))
			return true;

	return !strcmp(name, "palette") || !strcmp(name, "gamma") || !strcmp(name, "temperature");
}

static void take_setting(struct plan *plan, const char *name, const char *value)
{
	/* No file here means standard input. */
	const char *path = strcmp(value, "-") ? value : "./-";

	if (!strcmp(name, "palette")) {
		file_load(path, &(struct options) { 0 }, PALETTE, &plan->palette);
		palette_await(&plan->card);
	} else if (!strcmp(name, "gamma")) {
		gamma_load(path, &plan->ramp);
	} else if (!strcmp(name, "temperature")) {
		plan->kelvin = parse_between(name, value, "K", MIN_KELVIN, MAX_KELVIN);
	} else {
		settings_add(&plan->card, plan->request, name, value);
	}
}

static void take_line(struct plan *plan, char *line)
{
	char *name, *value;

	cut_comment(line);
	value = trim(line);
	if (!*value)
		return;

	if (*value == '[') {
		name = trim(unwrap(value, '[', ']'));
		if (!*name)
			errx(EXIT_USAGE, "[] needs the name of a chip or a device");
		plan->for_this_card = card_is_called(&plan->card, name);
		return;
	}

	name = trim(strsep(&value, "="));
	if (!value)
		errx(EXIT_USAGE, "\"%.60s\" is not NAME = VALUE", name);
	if (!is_known(name))
		errx(EXIT_USAGE, "there is no setting \"%.60s\"; ramdacctl(1) lists them", name);

	value = trim(value);
	if (*value == '"')
		value = unwrap(value, '"', '"');
	if (!*value)
		errx(EXIT_USAGE, "%s has no value", name);

	if (plan->for_this_card)
		take_setting(plan, name, value);
}

/* End the line that begins at @at, in any system's way. Returns the next one. */
static char *cut_line(char *at, const char *end)
{
	char *next;

	for (; at < end && *at != '\n' && *at != '\r'; at++)
		if (iscntrl((unsigned char)*at) && *at != '\t')
			errx(EXIT_USAGE, "has byte 0x%02x, so it is not plain UTF-8 text", *at);

	next = at + (at + 1 < end && at[0] == '\r' && at[1] == '\n' ? 2 : 1);
	*at = 0;

	return next;
}

static void take_file(struct plan *plan, const char *path)
{
	char *program = program_invocation_short_name, *folder = strdup(path);
	static char place[PATH_MAX];
	char *text, *line, *next;
	unsigned int number = 0;
	size_t size;

	text = (char *)file_read(path, &size);
	text[size] = 0;
	if (!folder || chdir(dirname(folder)))
		err(EXIT_FAILURE, "cannot enter the folder of %s", file_name(path));

	/* errx() begins with this, so an error from any depth tells its line. */
	program_invocation_short_name = place;
	line = text + (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) ? 0 : 3);
	for (; line < text + size; line = next) {
		snprintf(place, sizeof(place), "%s: %s: line %u", program, file_name(path),
			 ++number);
		next = cut_line(line, text + size);
		take_line(plan, line);
	}
	program_invocation_short_name = program;

	free(folder);
	free(text);
}

/* Each write becomes a record. */
static void report_to_the_kernel(void)
{
	FILE *log = fopen("/dev/kmsg", "we");

	if (!log)
		fail_to_open("/dev/kmsg");

	dup2(fileno(log), STDERR_FILENO);
	fclose(log);
	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

void command_apply(const struct options *options)
{
	struct plan plan = { .for_this_card = true };
	bool commits;

	if (options->kmsg)
		report_to_the_kernel();
	if (!options->argc && access(DEFAULT_FILE, F_OK) && errno == ENOENT)
		return;

	card_open(&plan.card, options->device);
	plan.request = card_begin();
	take_file(&plan, options->argc ? options->argv[0] : DEFAULT_FILE);

	if (plan.kelvin && !plan.ramp.count)
		gamma_load("1", &plan.ramp);
	if (plan.kelvin)
		gamma_tint(&plan.ramp, plan.kelvin);
	if (plan.ramp.count)
		card_add_lut(&plan.card, plan.request, &plan.ramp);

	/* Both rights are proved before either is used. */
	commits = drmModeAtomicGetCursor(plan.request);
	if (commits)
		card_take_master(&plan.card);
	if (plan.palette.count)
		palette_set(&plan.card, &plan.palette);
	if (commits)
		card_commit(&plan.card, plan.request);
	else
		drmModeAtomicFree(plan.request);
	card_close(&plan.card);
}

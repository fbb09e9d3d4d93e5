// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applying a settings file, whole or not at all
 */

#include <err.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ramdacctl.h"

#define DEFAULT_FILE	"/etc/ramdac.conf"

/* All that the file asks of one card. A table that it does not name has no entries. */
struct plan {
	struct card card;
	bool for_this_card;
	drmModeAtomicReq *request;
	struct table palette;
	struct table ramp;
	/* From "temperature", and from a line like "gamma = 3500K" */
	int kelvin, gamma_kelvin;
	/* Its size is 0 if the file names no mode. */
	struct fb_var_screeninfo screen;
};

/* Returns the proper name of a setting, or NULL if there is none such. */
static const char *find_name(const char *text)
{
	static const char * const own_names[] = { "palette", "gamma", "temperature", "mode" };
	size_t i;

	for (i = 0; setting_names[i]; i++)
		if (is_setting_name(text, setting_names[i]))
			return setting_names[i];
	for (i = 0; i < ARRAY_SIZE(own_names); i++)
		if (is_setting_name(text, own_names[i]))
			return own_names[i];

	return NULL;
}

static void take_setting(struct plan *plan, const char *name, const struct conf *conf)
{
	const char *value = conf->value, *path = value;

	/* No file here means standard input, and a file's name can have quotes or ';' in it. */
	if (!strcmp(value, "-"))
		path = "./-";
	else if (!access(conf->literal, F_OK))
		path = conf->literal;

	if (!strcmp(name, "palette")) {
		file_load(path, &(struct options) { 0 }, PALETTE, &plan->palette);
		console_await(&plan->card);
	} else if (!strcmp(name, "mode")) {
		console_await(&plan->card);
		plan->screen = mode_plan(&plan->card, value);
	} else if (!strcmp(name, "gamma")) {
		plan->gamma_kelvin = gamma_load(path, &plan->ramp);
		plan->kelvin = plan->gamma_kelvin ? 0 : plan->kelvin;
	} else if (!strcmp(name, "temperature")) {
		plan->kelvin = parse_between(name, value, "K", MIN_KELVIN, MAX_KELVIN);
	} else {
		settings_add(&plan->card, plan->request, name, value);
	}
}

static void take_section(struct plan *plan, const char *name)
{
	plan->for_this_card = card_is_called(&plan->card, name);
	if (!plan->for_this_card && !any_card_is_called(name))
		warnx("[%.60s] matches no card, so its lines are not used", name);
}

static void take_line(struct plan *plan, const struct conf *conf)
{
	const char *name = find_name(conf->name);

	if (!conf->value)
		take_section(plan, conf->name);
	else if (!name)
		errx(EXIT_USAGE, "there is no setting \"%.60s\"; ramdacctl(1) lists them",
		     conf->name);
	else if (!*conf->value)
		errx(EXIT_USAGE, "%s has no value", name);
	else if (plan->for_this_card)
		take_setting(plan, name, conf);
}

static void take_file(struct plan *plan, const char *path)
{
	char *program = program_invocation_short_name, *folder = strdup(path);
	static char place[PATH_MAX];
	struct conf conf;
	size_t size;
	char *text;
	bool more;

	text = (char *)file_read(path, &size);
	conf_open(&conf, text, size);
	if (!folder)
		errx(EXIT_FAILURE, "out of memory");
	if (chdir(dirname(folder)))
		err(EXIT_FAILURE, "cannot enter the folder of %s", file_name(path));

	/* errx() begins with this, so an error from any depth tells its line. */
	program_invocation_short_name = place;
	do {
		more = conf_next(&conf);
		snprintf(place, sizeof(place), "%s: %s: line %zu", program, file_name(path),
			 conf.line_number);
		if (more)
			take_line(plan, &conf);
	} while (more);
	if (*conf.error)
		errx(EXIT_USAGE, "%s", conf.error);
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

/* Return a request that gives the ramp and each setting the value that it has now. */
static drmModeAtomicReq *save_properties(const struct card *card)
{
	drmModeAtomicReq *request = card_begin();
	struct property property;
	struct table ramp;

	for (const char * const *name = setting_names; *name; name++) {
		if (card_find_property(card, *name, &property)) {
			card_add(request, &property, property.value);
			drmModeFreeProperty(property.info);
		}
	}

	/* The present blob is freed when it is replaced. */
	card_get_property(card, "GAMMA_LUT", &property);
	card_get_lut(card, &ramp);
	if (property.value)
		card_add_lut(card, request, &ramp);
	else
		card_add(request, &property, 0);
	drmModeFreeProperty(property.info);

	return request;
}

/* A step that fails exits, so these run in a process of their own. Returns whether all worked. */
static bool try_console(const struct plan *plan, const struct table *palette, bool with_mode)
{
	pid_t child = fork();
	int status;

	if (child < 0)
		warn("cannot fork");
	if (child)
		return child > 0 && waitpid(child, &status, 0) == child && !status;

	if (palette->count)
		palette_set(&plan->card, plan->screen.bits_per_pixel, palette);
	if (with_mode)
		mode_set(&plan->card, &plan->screen);
	_exit(EXIT_SUCCESS);
}

/*
 * If a step fails, those before it are undone. The mode comes last, since it cannot be undone:
 * the terminals may have had different ones, or the output may have been off.
 */
static void carry_out(struct plan *plan)
{
	drmModeAtomicReq *old_properties = NULL;
	struct table old_palette = { 0 };

	/* Find out first if there is permission. An empty palette changes nothing. */
	if (plan->palette.count) {
		palette_set(&plan->card, 0, &old_palette);
		palette_get(&plan->card, plan->screen.bits_per_pixel, &old_palette);
	}
	if (drmModeAtomicGetCursor(plan->request)) {
		card_take_master(&plan->card);
		old_properties = save_properties(&plan->card);
		card_commit(&plan->card, plan->request);
		/* The console does not turn an output on while there is a master. */
		drmDropMaster(plan->card.fd);
	} else {
		drmModeAtomicFree(plan->request);
	}

	if (try_console(plan, &plan->palette, plan->screen.xres)) {
		drmModeAtomicFree(old_properties);
		return;
	}

	try_console(plan, &old_palette, false);
	if (old_properties)
		card_commit(&plan->card, old_properties);
	exit(EXIT_FAILURE);
}

void command_apply(const struct options *options)
{
	struct plan plan = { .for_this_card = true };

	if (options->kmsg)
		report_to_the_kernel();
	if (!options->argc && access(DEFAULT_FILE, F_OK) && errno == ENOENT)
		return;

	card_open(&plan.card, options->device);
	plan.request = card_begin();
	take_file(&plan, options->argc ? options->argv[0] : DEFAULT_FILE);

	if (plan.kelvin && !plan.ramp.count)
		gamma_load("1", &plan.ramp);
	if (plan.kelvin || plan.gamma_kelvin)
		gamma_tint(&plan.ramp, plan.kelvin ?: plan.gamma_kelvin);
	if (plan.ramp.count)
		card_add_lut(&plan.card, plan.request, &plan.ramp);

	carry_out(&plan);
	card_close(&plan.card);
}

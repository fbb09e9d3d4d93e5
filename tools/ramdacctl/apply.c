// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applying a settings file, whole or not at all
 */

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ramdacctl.h"

#define DEFAULT_FILE	"/etc/ramdac.conf"

/* All that the file asks of one card. A table that it does not name has no entries. */
struct plan {
	struct card card;
	bool for_this_card;
	enum fg_bg use_fg_bg;
	struct table palette;
	struct table ramp;
	/* From "temperature", and from a line like "gamma = 3500K" */
	int kelvin, gamma_kelvin;
	/* Its size is 0 if the file names no mode. */
	struct fb_var_screeninfo screen;
};

/* Returns the one of @names that @text is a spelling of, or NULL. */
static const char *find_name(const char *text, const char * const *names)
{
	while (*names && !is_setting_name(text, *names))
		names++;

	return *names;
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
		file_load(path, &(struct options) { .use_fg_bg = plan->use_fg_bg }, PALETTE,
			  &plan->palette);
		console_await(&plan->card);
	} else if (!strcmp(name, "mode")) {
		console_await(&plan->card);
		plan->screen = mode_plan(&plan->card, value);
	} else if (!strcmp(name, "gamma")) {
		plan->gamma_kelvin = gamma_load(path, &plan->ramp);
		plan->kelvin = plan->gamma_kelvin ? 0 : plan->kelvin;
	} else if (!strcmp(name, "temperature")) {
		plan->kelvin = parse_between(name, value, "K", MIN_KELVIN, MAX_KELVIN);
	} else if (!strcmp(name, "use_fg_bg")) {
		parse_between(name, value, "", 0, 1);
	} else {
		settings_add(&plan->card, name, value);
	}
}

static void take_line(struct plan *plan, const struct conf *conf)
{
	static const char * const own_names[] = {
		"palette", "use_fg_bg", "gamma", "temperature", "mode", NULL
	};
	const char *name = find_name(conf->name, own_names) ?: find_name(conf->name, setting_names);

	if (!conf->value) {
		plan->for_this_card = card_is_called(&plan->card, conf->name);
		if (!plan->for_this_card && !any_card_is_called(conf->name))
			say("[%.60s] matches no card, so its lines are not used", conf->name);
		return;
	}

	if (!name)
		die_usage("there is no setting \"%.60s\"; ramdacctl(1) lists them", conf->name);
	if (!*conf->value)
		die_usage("%s has no value", name);
	if (plan->for_this_card)
		take_setting(plan, name, conf);
}

/* This setting may follow the palette that it is for. Its value is checked later. */
static void find_use_fg_bg(struct plan *plan, char *text, size_t size)
{
	bool for_this_card = true;
	struct conf conf;

	for (conf_open(&conf, text, size); conf_next(&conf);)
		if (!conf.value)
			for_this_card = card_is_called(&plan->card, conf.name);
		else if (for_this_card && is_setting_name(conf.name, "use_fg_bg"))
			plan->use_fg_bg = strtol(conf.value, NULL, 10) ? FG_BG_USE : FG_BG_IGNORE;
}

static void take_file(struct plan *plan, const char *path)
{
	size_t size;
	char *text = (char *)file_read(path, &size), *copy = malloc(size + 1);
	struct conf conf;
	bool more;

	if (!copy)
		die("out of memory");
	if (chdir(dirname(strdupa(path))))
		die("cannot enter the folder of %s: %m", file_name(path));

	find_use_fg_bg(plan, memcpy(copy, text, size), size);
	conf_open(&conf, text, size);
	do {
		more = conf_next(&conf);
		snprintf(message_place, sizeof(message_place), "%s: line %zu: ", file_name(path),
			 conf.line_number);
		if (more)
			take_line(plan, &conf);
	} while (more);
	if (*conf.error)
		die_usage("%s", conf.error);

	*message_place = 0;
	free(copy);
	free(text);
}

/* Undo the last commit. Its @ramp must be passed, as a blob is freed when it is replaced. */
static void undo_commit(struct card *card, const struct table *ramp)
{
	for (const char * const *name = setting_names; *name; name++)
		if (card_find(card, *name))
			card_set(card, *name, card_find(card, *name)->value);

	if (card_find(card, "GAMMA_LUT")->value)
		card_set_lut(card, ramp);
	else
		card_set(card, "GAMMA_LUT", 0);
	card_commit(card);
}

/* A step that fails exits, so these run in a process of their own. Returns whether all worked. */
static bool try_console(const struct plan *plan, const struct table *palette, bool with_mode)
{
	pid_t child = fork();
	int status;

	if (child < 0)
		say("cannot fork: %m");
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
	bool commits = drmModeAtomicGetCursor(plan->card.request);
	struct table old_ramp, old_palette = { 0 };

	/* Find out first if there is permission. An empty palette changes nothing. */
	if (plan->palette.count) {
		palette_set(&plan->card, 0, &old_palette);
		palette_get(&plan->card, plan->screen.bits_per_pixel, &old_palette);
	}
	if (commits) {
		card_take_master(&plan->card);
		card_get_lut(&plan->card, &old_ramp);
		card_commit(&plan->card);
		/* The console does not turn an output on while there is a master. */
		drmDropMaster(plan->card.fd);
	}
	if (try_console(plan, &plan->palette, plan->screen.xres))
		return;

	try_console(plan, &old_palette, false);
	if (commits)
		undo_commit(&plan->card, &old_ramp);
	exit(EXIT_FAILURE);
}

void command_apply(const struct options *options)
{
	struct plan plan = { .for_this_card = true };

	/* Each line becomes a record. */
	if (options->kmsg && (access("/dev/kmsg", W_OK) || !freopen("/dev/kmsg", "we", stderr) ||
			      setvbuf(stderr, NULL, _IOLBF, BUFSIZ)))
		fail_to_open("/dev/kmsg");
	if (!options->argc && access(DEFAULT_FILE, F_OK) && errno == ENOENT)
		return;

	card_open(&plan.card, options->device);
	take_file(&plan, options->argc ? options->argv[0] : DEFAULT_FILE);

	if (plan.kelvin && !plan.ramp.count)
		gamma_load("1", &plan.ramp);
	if (plan.kelvin || plan.gamma_kelvin)
		gamma_tint(&plan.ramp, plan.kelvin ?: plan.gamma_kelvin);
	if (plan.ramp.count)
		card_set_lut(&plan.card, &plan.ramp);

	carry_out(&plan);
	card_close(&plan.card);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Palettes and ramps as files: loading one, and printing one
 */

#include <pwd.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ramdacctl.h"

#define MAX_FILE_MIB	16
#define MAX_FILE_SIZE	((size_t)MAX_FILE_MIB << 20)

/* What to call a file in a message */
const char *file_name(const char *path)
{
	static char name[256];

	snprintf(name, sizeof(name), "%s", strcmp(path, "-") ? path : "standard input");
	return name;
}

/* "~/" is the home folder, unless there is a folder called "~". udev sets no HOME. */
static const char *expand_home(const char *path)
{
	static char expanded[PATH_MAX + 1];
	const struct passwd *user = *path == '~' ? getpwuid(getuid()) : NULL;
	const char *home = getenv("HOME") ?: user ? user->pw_dir : NULL;

	if (!home || strncmp(path, "~/", 2) != 0 || !access(path, F_OK))
		return path;

	snprintf(expanded, sizeof(expanded), "%s%s", home, path + 1);
	return expanded;
}

/* The caller frees the result, which has room for one more byte. */
uint8_t *file_read(const char *path, size_t *size)
{
	const char *expanded = expand_home(path);
	FILE *file = strcmp(path, "-") ? fopen(expanded, "re") : stdin;
	struct stat status;
	uint8_t *bytes;

	if (!file || fstat(fileno(file), &status))
		die("cannot open %s: %m", file_name(expanded));

	/* Pages that are never read into cost nothing. */
	bytes = malloc(MAX_FILE_SIZE + 1);
	*size = bytes && status.st_size <= (off_t)MAX_FILE_SIZE ?
		fread(bytes, 1, MAX_FILE_SIZE + 1, file) : SIZE_MAX;
	if (!bytes || ferror(file))
		die("cannot read %s: %m", file_name(path));
	if (*size > MAX_FILE_SIZE)
		die("%s: is above %d MiB, which no palette or calibration is", file_name(path),
		    MAX_FILE_MIB);

	fclose(file);
	return bytes;
}

static void check_options(const struct reader *reader, const struct options *options,
			  const char *name)
{
	bool alpha_layout = options->layout == LAYOUT_ARGB || options->layout == LAYOUT_RGBA;

	if (options->bits && !reader->is_raw)
		die("%s: is no raw palette, so leave out --bits", name);
	if (options->layout && !(alpha_layout ? reader->has_alpha : reader->is_raw))
		die("%s: %s, so leave out --layout", name,
		    alpha_layout ? "has no alpha" : "is no raw palette");
	if (options->argv && options->use_fg_bg && !reader->is_theme)
		die("%s: is no terminal theme, so leave out --use-fg-bg", name);
	if (options->first && reader->table.is_ramp)
		die("%s: is a ramp, so leave out --first", name);
}

void file_load(const char *path, const struct options *options, enum table_kind kind,
	       struct table *table)
{
	struct reader reader = {
		.raw_bits = options->bits, .layout = options->layout, .file_name = path,
		.use_fg_bg = options->use_fg_bg,
	};
	size_t size;
	uint8_t *bytes = file_read(path, &size);
	bool read = read_table(&reader, bytes, size);
	const char *name = file_name(path);

	free(bytes);
	if (!read)
		die("%s: %s", name, reader.error);

	*table = reader.table;
	if (kind == PALETTE && table->is_ramp)
		die("%s: is a ramp, not a palette; load it with \"gamma\"", name);
	if (kind == RAMP && !table->is_ramp)
		die("%s: is a palette, not a ramp; load it with \"palette\"", name);
	check_options(&reader, options, name);

	if (options->first && table->count > (size_t)options->first)
		table->count = options->first;
	if (table->count > TABLE_SIZE)
		die("%s: has %zu colours, and %d is the most; %s", name,
		    table->count, TABLE_SIZE, "--first N takes N of them");

	for (size_t i = 0; i < reader.num_notices && i < MAX_NOTICES; i++)
		say("%s: %s", name, reader.notices[i]);
	if (reader.num_notices > MAX_NOTICES)
		say("%s: and %zu more such notices", name, reader.num_notices - MAX_NOTICES);
}

static void print_table(const struct table *table)
{
	int digits = looks_like_ramp(table) ? 1 : 5;
	bool swatches = isatty(STDOUT_FILENO) && !*(getenv("NO_COLOR") ?: "") &&
			strcmp(getenv("TERM") ?: "", "dumb") != 0;

	for (size_t i = 0; i < table->count; i++) {
		const uint16_t *rgb = table->rgb[i];
		int narrow[CHANNELS];

		for (size_t c = 0; c < CHANNELS; c++)
			narrow[c] = (rgb[c] + EXPAND / 2) / EXPAND;

		if (table->is_ramp)
			printf("%0*u %0*u %0*u", digits, rgb[0], digits, rgb[1], digits, rgb[2]);
		else
			printf("#%02x%02x%02x", narrow[0], narrow[1], narrow[2]);
		if (swatches)
			printf("\t\033[48;2;%d;%d;%dm    \033[0m", narrow[0], narrow[1], narrow[2]);
		putchar('\n');
	}
}

void command_show(const struct options *options)
{
	struct table table;

	file_load(options->argv[0], options, ANY_TABLE, &table);
	print_table(&table);
}

void command_dump(const struct options *options)
{
	const char *what = options->argc ? options->argv[0] : "palette";
	bool ramp = !strcmp(what, "gamma") || !strcmp(what, "ramp");
	struct table table;
	struct card card;

	if (!ramp && strcmp(what, "palette") != 0)
		die_usage("dump takes \"palette\" or \"gamma\", not \"%s\"", what);

	card_open(&card, options->device);
	if (ramp)
		card_get_lut(&card, &table);
	else
		palette_get(&card, 0, &table);
	card_close(&card);

	print_table(&table);
}

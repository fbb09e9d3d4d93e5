// SPDX-License-Identifier: GPL-2.0-only
/*
 * Palettes and ramps as files: loading one, and printing one
 */

#include <ctype.h>
#include <err.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ramdacctl.h"

#define MAX_FILE_MIB	16
#define MAX_FILE_SIZE	((size_t)MAX_FILE_MIB << 20)

/* A name, too, can come from someone else. */
const char *file_name(const char *path)
{
	static char name[256];
	size_t i;

	snprintf(name, sizeof(name), "%s", strcmp(path, "-") ? path : "standard input");
	for (i = 0; name[i]; i++)
		if (iscntrl((unsigned char)name[i]))
			name[i] = '?';

	return name;
}

/* "~/" is the home folder, unless there is a folder called "~". udev sets no HOME. */
static const char *expand_home(const char *path)
{
	static char expanded[PATH_MAX + 1];
	const char *home = getenv("HOME");
	const struct passwd *user;

	if (strncmp(path, "~/", 2) != 0 || !access(path, F_OK))
		return path;

	user = home ? NULL : getpwuid(getuid());
	if (!home && !user)
		return path;

	snprintf(expanded, sizeof(expanded), "%s%s", home ?: user->pw_dir, path + 1);
	return expanded;
}

static int file_open(const char *path, struct stat *status)
{
	const char *expanded = expand_home(path);
	int fd = strcmp(path, "-") ? open(expanded, O_RDONLY | O_CLOEXEC | O_NOCTTY) : STDIN_FILENO;

	/* Nothing may come between, as even a malloc() that succeeds can change errno. */
	if (fd < 0 || fstat(fd, status))
		err(EXIT_FAILURE, "cannot open %s", file_name(expanded));

	return fd;
}

/* The caller frees the result, which has room for one more byte. */
uint8_t *file_read(const char *path, size_t *size)
{
	struct stat status;
	int fd = file_open(path, &status);
	/* Pages that are never read into cost nothing. */
	uint8_t *bytes = malloc(MAX_FILE_SIZE + 1);
	ssize_t got = 1;

	if (!bytes)
		errx(EXIT_FAILURE, "out of memory");

	*size = status.st_size > (off_t)MAX_FILE_SIZE ? MAX_FILE_SIZE + 1 : 0;
	for (; got && *size <= MAX_FILE_SIZE; *size += got) {
		got = read(fd, bytes + *size, MAX_FILE_SIZE + 1 - *size);
		if (got < 0)
			err(EXIT_FAILURE, "cannot read %s", file_name(path));
	}

	if (*size > MAX_FILE_SIZE)
		errx(EXIT_FAILURE, "%s: is above %d MiB, which no palette or calibration is",
		     file_name(path), MAX_FILE_MIB);

	close(fd);
	return bytes;
}

static void check_options(const struct reader *reader, const struct options *options,
			  const char *name)
{
	bool alpha_layout = options->layout == LAYOUT_ARGB || options->layout == LAYOUT_RGBA;

	if (options->bits && !reader->is_raw)
		errx(EXIT_FAILURE, "%s: is no raw palette, so leave out --bits", name);
	if (options->layout && !(alpha_layout ? reader->has_alpha : reader->is_raw))
		errx(EXIT_FAILURE, "%s: %s, so leave out --layout", name,
		     alpha_layout ? "has no alpha" : "is no raw palette");
	if (options->use_fg_bg && !reader->is_theme)
		errx(EXIT_FAILURE, "%s: is no terminal theme, so leave out --use-fg-bg", name);
	if (options->first && reader->table.is_ramp)
		errx(EXIT_FAILURE, "%s: is a ramp, so leave out --first", name);
}

static void print_notices(const struct reader *reader, const char *name)
{
	size_t i;

	for (i = 0; i < reader->num_notices && i < MAX_NOTICES; i++)
		warnx("%s: %s", name, reader->notices[i]);
	if (i < reader->num_notices)
		warnx("%s: and %zu more such notices", name, reader->num_notices - i);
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
		errx(EXIT_FAILURE, "%s: %s", name, reader.error);

	*table = reader.table;
	if (kind == PALETTE && table->is_ramp)
		errx(EXIT_FAILURE, "%s: is a ramp, not a palette; load it with \"gamma\"", name);
	if (kind == RAMP && !table->is_ramp)
		errx(EXIT_FAILURE, "%s: is a palette, not a ramp; load it with \"palette\"", name);
	check_options(&reader, options, name);

	if (options->first && table->count > (size_t)options->first)
		table->count = options->first;
	if (table->count > TABLE_SIZE)
		errx(EXIT_FAILURE, "%s: has %zu colours, and %d is the most; %s", name,
		     table->count, TABLE_SIZE, "--first N takes N of them");
	print_notices(&reader, name);
}

static bool wants_swatches(void)
{
	const char *no_color = getenv("NO_COLOR"), *term = getenv("TERM");

	return isatty(STDOUT_FILENO) && !(no_color && *no_color) &&
	       !(term && !strcmp(term, "dumb"));
}

static void print_table(const struct table *table)
{
	int digits = looks_like_ramp(table) ? 1 : 5;
	bool swatches = wants_swatches();
	size_t i, c;

	for (i = 0; i < table->count; i++) {
		const uint16_t *rgb = table->rgb[i];
		int narrow[CHANNELS];

		for (c = 0; c < CHANNELS; c++)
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
		errx(EXIT_USAGE, "dump takes \"palette\" or \"gamma\", not \"%s\"", what);

	card_open(&card, options->device);
	if (ramp)
		card_get_lut(&card, &table);
	else
		palette_get(&card, 0, &table);
	card_close(&card);

	print_table(&table);
}

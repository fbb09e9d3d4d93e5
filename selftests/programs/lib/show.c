// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "show.h"

char *shown;

const char *input_path(void)
{
	static char path[128];

	snprintf(path, sizeof(path), "build/selftests/%s.in", program_invocation_short_name);
	return path;
}

static void store(const char *path, const void *bytes, size_t size)
{
	FILE *file = fopen(path, "we");

	MUST(file && fwrite(bytes, 1, size, file) == size && !fclose(file));
}

/* The fuzzer starts from these. It orders them by name, so the names must not vary. */
static void keep_as_seed(const uint8_t *bytes, size_t size)
{
	const char *folder = getenv("RAMDAC_SEEDS");
	uint32_t hash = 0;
	char path[512];

	if (!folder)
		return;

	for (size_t i = 0; i < size; i++)
		hash = hash * 31 + bytes[i];
	snprintf(path, sizeof(path), "%s/%zu-%08x", folder, size, hash);
	store(path, bytes, size);
}

int show(const void *bytes, size_t size, const char *options)
{
	char output[160];
	int status;

	snprintf(output, sizeof(output), "%s.out", input_path());
	store(input_path(), bytes, size);
	keep_as_seed(bytes, size);
	status = run(TOOL " show %s %s >%s", options, input_path(), output);
	free(shown);
	shown = read_file(output, NULL);

	return status;
}

bool reads_as(const void *bytes, size_t size, const char *options, const char *wanted)
{
	return (!show(bytes, size, options) && !strcmp(shown, wanted)) ||
	       complain("\"%.30s\" gave \"%.40s\", not \"%.40s\": %s", (const char *)bytes, shown,
			wanted, run_output);
}

bool is_refused(const void *bytes, size_t size, const char *options, const char *cause)
{
	return (show(bytes, size, options) == 1 && !*shown && strstr(run_output, cause)) ||
	       complain("\"%.30s\" was not refused with \"%s\": %s", (const char *)bytes, cause,
			run_output);
}

bool text_reads_as(const char *text, const char *options, const char *wanted, const char *words)
{
	return reads_as(text, strlen(text), options, wanted) &&
	       ((words ? !!strstr(run_output, words) : !*run_output) ||
		complain("\"%.30s\" gave the notice \"%s\", not \"%s\"", text, run_output,
			 words ?: ""));
}

size_t save(const char *text, enum saving how, char *out)
{
	static const char * const newlines[NUM_SAVINGS] = {
		[CRLF] = "\r\n", [CR] = "\r", [SPACED] = " \t\n\n\xc2\xa0 ", [UTF16_LE] = "\r\n",
		[COMMENTED] = "\n# a \xe4 comment\n;another\n// 1 2 3\n#note\n",
	};
	int width = how == UTF32 ? 4 : how >= UTF16_LE ? 2 : 1;
	char narrow[16384] = "", *at = narrow;
	size_t size = 0;

	if (how == UTF8_MARK || how == COMMENTED)
		at = stpcpy(at, how == UTF8_MARK ? "\xef\xbb\xbf" : "; first\n\n");
	for (; *text; text++) {
		if (*text == '\n' && newlines[how])
			at = stpcpy(at, newlines[how]);
		else if (how == UPPER)
			*at++ = (char)toupper(*text);
		else
			*at++ = (char)(how == LOWER ? tolower(*text) : *text);
	}
	at -= how == NO_LAST_NEWLINE;
	if (how == DOS_END)
		*at++ = 0x1a;

	for (int i = width > 1 ? -1 : 0; i < at - narrow; i++) {
		uint32_t unit = i < 0 ? 0xfeff : (uint8_t)narrow[i];

		for (int b = 0; b < width; b++)
			out[size++] = (char)(unit >> 8 * (how == UTF16_BE ? 1 - b : b));
	}

	return size;
}

/* As SOURCES.tsv has an entry, in the way that "show" prints it */
static bool is_entry(const char *line, const char *entry, bool six_bits)
{
	unsigned long color = strtoul(entry, NULL, 16);
	char wanted[32];

	for (int shift = 0; six_bits && shift < 24; shift += 8) {
		unsigned long code = color >> shift & 0xff;

		color ^= (code ^ lround((double)code * 255 / 63)) << shift;
	}

	if (strchr(entry, ','))
		snprintf(wanted, sizeof(wanted), "%s\n", entry);
	else
		snprintf(wanted, sizeof(wanted), "#%06lx\n", color);
	while (strchr(wanted, ','))
		*strchr(wanted, ',') = ' ';

	return !strncmp(line, wanted, strlen(wanted)) || complain("%.20s is not %s", line, wanted);
}

/* @cells has the number of entries, the first and the last. */
static bool is_sample(const char *path, char * const *cells)
{
	long entries = strtol(cells[0], NULL, 10), lines = 0;
	bool six_bits = strstr(path, "6bit");
	char *last, count[32];
	size_t size;
	char *bytes = read_file(path, &size);

	if (!entries || entries > 256) {
		sprintf(count, "has %ld colours", entries);
		return is_refused(bytes, size, "", entries ? count : "no vcgt");
	}

	if (show(bytes, size, ""))
		return complain("%s", run_output);
	for (char *at = last = shown; *at; at = strchr(at, '\n') + 1, lines++)
		last = at;

	return (lines == entries || complain("%s has %ld entries", path, lines)) &&
	       is_entry(shown, cells[1], six_bits) && is_entry(last, cells[2], six_bits);
}

int count_wrong_samples(const char *folder, int column)
{
	char path[512], *line, *table;
	int wrong = 0;

	snprintf(path, sizeof(path), "%s/SOURCES.tsv", folder);
	if (access(path, R_OK))
		return -1;

	table = strchr(read_file(path, NULL), '\n') + 1;
	MUST(*table);
	while ((line = strsep(&table, "\n")) && *line) {
		char *cells[16] = {};

		for (int i = 0; i < column + 3; i++)
			cells[i] = strsep(&line, "\t");
		MUST(cells[column] && cells[column + 1] && cells[column + 2] && !line);
		snprintf(path, sizeof(path), "%s/%s", folder, cells[0]);
		wrong += !is_sample(path, cells + column);
	}

	return wrong;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Giving "ramdacctl show" a file, and judging what it prints
 */

#ifndef SHOW_H
#define SHOW_H

#include "../../lib/util.h"

#define TOOL	"tools/ramdacctl/ramdacctl"

/* The file that show() writes */
const char *input_path(void);

/* The ways in which people save a text. Each gives the size of what it wrote. */
enum saving { AS_IS, CRLF, CR, NO_LAST_NEWLINE, UPPER, LOWER, SPACED, COMMENTED, UTF8_MARK, DOS_END,
	      UTF16_LE, UTF16_BE, UTF32, NUM_SAVINGS };

/* What show() has printed. Its messages go to run_output. */
extern char *shown;

size_t save(const char *text, enum saving how, char *out);
int show(const void *bytes, size_t size, const char *options);
bool reads_as(const void *bytes, size_t size, const char *options, const char *wanted);
bool is_refused(const void *bytes, size_t size, const char *options, const char *cause);
/* As reads_as(), with a notice that has @words in it, or with none if that is NULL */
bool text_reads_as(const char *text, const char *options, const char *wanted, const char *words);

/*
 * Other people's files are not the project's to ship. Check those in @folder against its
 * SOURCES.tsv, which has their number of entries in that @column, and then the first and the
 * last. Returns how many are wrong, or -1 if there is no such folder.
 */
int count_wrong_samples(const char *folder, int column);

#endif /* SHOW_H */

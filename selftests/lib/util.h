/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef UTIL_H
#define UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LIKE_PRINTF	__attribute__((format(printf, 1, 2)))
#define UNUSED		__attribute__((unused))

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif

/* How long anything that is on its way may take, on the busiest of hosts */
#define PATIENCE_S	15

/* Fail the test if a step on the way to its subject goes wrong. */
#define MUST(condition)	must(condition, #condition, __FILE__, __LINE__)

_Noreturn void give_up(const char *what, const char *file, int line);

static inline void must(bool held, const char *what, const char *file, int line)
{
	if (!held)
		give_up(what, file, line);
}

/* Print a diagnostic, and return false. */
LIKE_PRINTF bool complain(const char *format, ...);

double now_s(void);
char *read_file(const char *path, size_t *size);
bool write_file(const char *path, const char *text);

/* The small machines, and an initramfs, have only the tests on them. */
bool has_debian(void);
/* Run a shell command, and return its status. It prints to run_output. */
LIKE_PRINTF int run(const char *format, ...);
extern char run_output[4096];

#endif /* UTIL_H */

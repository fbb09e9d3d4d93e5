/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading the kernel's log. Each record is seen once, and a warning is a complaint.
 */

#ifndef LOG_H
#define LOG_H

#include "util.h"

/* Begin at its end, unless begun already. */
void log_start(void);
/* Say whether, or how often, the kernel has logged @text, and excuse all complaints so far. */
bool log_take(const char *text);
int log_count(const char *text);
/* Call @meanwhile until it has. False if another complaint comes first. */
bool log_comes_to_say(const char *text, void (*meanwhile)(void));
bool log_is_clean(void);

#endif /* LOG_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading the driver's tracepoints. Without tracefs, these do nothing.
 */

#ifndef TRACING_H
#define TRACING_H

#include <stdbool.h>

bool tracing_works(void);
/* @events is a folder under events/. */
void tracing_start(const char *events);
void tracing_stop(void);
/* Return what has been recorded, and forget it. */
const char *tracing_take(void);

#endif /* TRACING_H */

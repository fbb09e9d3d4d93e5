/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Emulated cards that are made through configfs. Calls that return int give 0 or an errno.
 */

#ifndef RUNTIME_H
#define RUNTIME_H

#include "util.h"

#define RUNTIME_ROOT	"/sys/kernel/config/ramdac-emu"

/* Load the emulator with no card. */
void runtime_start(const char *driver_params);
/* Remove every card, and then do as card_finish(). */
bool runtime_finish(void);

/* Make a card that is disabled. Its settings are written as module parameters are. */
__attribute__((format(printf, 2, 3))) void runtime_make(const char *name, const char *format, ...);
void runtime_remove(const char *name);
/* If this succeeds, card_number names the card. */
int runtime_enable(const char *name);

const char *runtime_path(const char *name, const char *file);
int runtime_write(const char *name, const char *file, const void *data, size_t size);
/* As echo would */
int runtime_set(const char *name, const char *file, const char *value);
/* The first line of a file, which lasts until the next call */
const char *runtime_get(const char *name, const char *file);

#endif /* RUNTIME_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDACCTL_H
#define RAMDACCTL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include <drm/ramdac_drm.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))

/* The command line was wrong. Other failures exit with EXIT_FAILURE. */
#define EXIT_USAGE		2

struct card {
	char *path;
	int fd;
	uint32_t crtc;
	uint32_t connector;
};

struct property {
	uint32_t object;
	uint64_t value;
	drmModePropertyRes *info;
};

/* card.c: these print the cause and exit on failure. */
void card_open(struct card *card, const char *path);
void card_close(struct card *card);
bool card_find_property(const struct card *card, const char *name, struct property *property);
drmModeAtomicReq *card_begin(void);
void card_add(drmModeAtomicReq *request, const struct property *property, uint64_t value);
void card_add_named(const struct card *card, drmModeAtomicReq *request, const char *name,
		    uint64_t value);
void card_commit(const struct card *card, drmModeAtomicReq *request);

/* gamma.c */
void gamma_print(const struct card *card);
int command_gamma(const char *device, int argc, char **argv);
int command_reset(const char *device, int argc, char **argv);

/* settings.c */
int command_info(const char *device, int argc, char **argv);
int command_set(const char *device, int argc, char **argv);

#endif /* RAMDACCTL_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A function here that fails prints the cause and exits.
 */

#ifndef RAMDACCTL_H
#define RAMDACCTL_H

#include <stdio.h>
#include <stdlib.h>

#include <linux/fb.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include <drm/ramdac_drm.h>

#include "formats/formats.h"

#define die(...)	(say(__VA_ARGS__), exit(EXIT_FAILURE))
/* The command line or a value was wrong. */
#define die_usage(...)	(say(__VA_ARGS__), exit(EXIT_USAGE))
#define EXIT_USAGE	2

/* The command line. An option that was not given is 0. */
struct options {
	const char *device;
	int first;
	int bits;
	enum layout layout;
	enum fg_bg use_fg_bg;
	int kelvin;
	int seconds;
	bool json;
	bool kmsg;
	/* What follows the command's name, and the same as one text with spaces */
	int argc;
	char **argv;
	char *text;
};

struct property {
	uint32_t object;
	uint64_t value;
	drmModePropertyRes *info;
};

struct card {
	char path[PATH_MAX];
	dev_t number;
	int fd;
	/* The file that @fd has replaced, which owns the blobs made so far; or -1 */
	int earlier_fd;
	uint32_t crtc;
	uint32_t connector;
	/* Those of both, as they were when the card was opened or we last became master */
	struct property properties[64];
	size_t num_properties;
	/* The changes for the next commit */
	drmModeAtomicReq *request;
};

/* A card's open /dev/fb*, and its present screen */
struct console {
	int fd;
	int number;
	struct fb_var_screeninfo screen;
};

enum table_kind { ANY_TABLE, PALETTE, RAMP };

/* apply.c */
void command_apply(const struct options *options);

/* card.c */
_Noreturn void fail_to_open(const char *path);
int card_open_file(const char *path);
void card_open(struct card *card, const char *path);
void card_close(struct card *card);
const char *card_sysfs_path(const struct card *card, const char *below);
bool card_is_called(const struct card *card, const char *name);
bool any_card_is_called(const char *name);
void card_read_properties(struct card *card);
const struct property *card_find(const struct card *card, const char *name);
const char *property_text(const struct property *property);
void card_set(const struct card *card, const char *name, uint64_t value);
void card_set_lut(const struct card *card, const struct table *table);
void card_get_lut(const struct card *card, struct table *table);

/* console.c */
void console_await(const struct card *card);
struct console console_open(const struct card *card);

/* file.c */
const char *file_name(const char *path);
uint8_t *file_read(const char *path, size_t *size);
void file_load(const char *path, const struct options *options, enum table_kind kind,
	       struct table *table);
void command_show(const struct options *options);
void command_dump(const struct options *options);

/* gamma.c */
int gamma_load(const char *text, struct table *ramp);
bool gamma_fit(const struct table *ramp, double *gamma);
void command_gamma(const struct options *options);
void command_reset(const struct options *options);

/* info.c */
void command_info(const struct options *options);

/* master.c */
void card_take_master(struct card *card);
void card_commit(struct card *card);

/* message.c. Each message begins with @message_place. */
extern char message_place[300];
__attribute__((format(printf, 1, 2))) void say(const char *format, ...);

/* mode.c */
struct fb_var_screeninfo mode_plan(const struct card *card, const char *text);
void mode_set(const struct card *card, const struct fb_var_screeninfo *screen);
void command_mode(const struct options *options);
void command_refresh(const struct options *options);

/* palette.c */
void palette_set(const struct card *card, unsigned int depth, const struct table *palette);
void palette_get(const struct card *card, unsigned int depth, struct table *palette);
void command_palette(const struct options *options);

/* pattern.c */
void command_pattern(const struct options *options);

/* selftest.c */
void command_selftest(const struct options *options);

/* settings.c */
extern const char * const setting_names[];
const char *setting_choices(const drmModePropertyRes *info);
bool is_setting_name(const char *text, const char *name);
int parse_between(const char *name, const char *text, const char *unit, int least, int most);
void settings_add(const struct card *card, const char *name, const char *text);
void command_set(const struct options *options);

/* temperature.c */
#define MIN_KELVIN	1000
#define MAX_KELVIN	15000
void gamma_tint(struct table *ramp, int kelvin);

/* terminals.c */
void terminals_set_palette(const struct console *console, const struct table *palette);

#endif /* RAMDACCTL_H */

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a card, and changing its properties
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ramdacctl.h"

/* Returns the open file, or -1 with errno set: to ENODEV if it is no ramdac card. */
int card_open_file(const char *path)
{
	int fd = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	drmVersion *version;
	bool ours;

	if (fd < 0)
		return -1;

	version = drmGetVersion(fd);
	ours = version && !strcmp(version->name, DRM_RAMDAC_DRIVER_NAME);
	drmFreeVersion(version);
	if (ours)
		return fd;

	close(fd);
	errno = ENODEV;
	return -1;
}

void fail_to_open(const char *path)
{
	if (errno == EACCES || errno == EPERM)
		errx(EXIT_FAILURE, "no permission to open %s; be root, or in its group", path);
	err(EXIT_FAILURE, "cannot open %s", path);
}

static void open_first(struct card *card)
{
	const char *refused = NULL;
	glob_t found = { 0 };
	size_t i;

	glob(DRM_DIR_NAME "/card*", 0, NULL, &found);
	for (i = 0; i < found.gl_pathc; i++) {
		card->fd = card_open_file(found.gl_pathv[i]);
		if (card->fd >= 0) {
			card->path = strdup(found.gl_pathv[i]);
			globfree(&found);
			return;
		}
		if (errno == EACCES || errno == EPERM)
			refused = found.gl_pathv[i];
	}

	errno = EACCES;
	if (refused)
		fail_to_open(refused);
	errx(EXIT_FAILURE, "no ramdac card in " DRM_DIR_NAME "; is the board's module loaded?");
}

static bool card_query(struct card *card)
{
	drmModeRes *resources;

	/* Opening may have made us master, which would lock a compositor out. */
	drmDropMaster(card->fd);
	card->earlier_fd = -1;
	if (drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1))
		return false;

	resources = drmModeGetResources(card->fd);
	if (!resources)
		return false;

	card->crtc = resources->crtcs[0];
	card->connector = resources->connectors[0];
	drmModeFreeResources(resources);

	return true;
}

void card_open(struct card *card, const char *path)
{
	if (path) {
		card->fd = card_open_file(path);
		if (card->fd < 0 && errno == ENODEV)
			errx(EXIT_FAILURE, "%s is not a ramdac card", path);
		if (card->fd < 0)
			fail_to_open(path);
		card->path = strdup(path);
	} else {
		open_first(card);
	}

	if (!card->path)
		errx(EXIT_FAILURE, "out of memory");
	if (!card_query(card))
		err(EXIT_FAILURE, "cannot query the card");
}

void card_close(struct card *card)
{
	if (card->earlier_fd >= 0)
		close(card->earlier_fd);
	close(card->fd);
	free(card->path);
}

static bool find_on_object(const struct card *card, uint32_t object, const char *name,
			   struct property *property)
{
	drmModeObjectProperties *all;
	uint32_t i;

	all = drmModeObjectGetProperties(card->fd, object, DRM_MODE_OBJECT_ANY);
	if (!all)
		err(EXIT_FAILURE, "cannot read the properties of %s", card->path);

	property->info = NULL;
	for (i = 0; i < all->count_props && !property->info; i++) {
		drmModePropertyRes *info = drmModeGetProperty(card->fd, all->props[i]);

		if (info && !strcmp(info->name, name))
			*property = (struct property) { object, all->prop_values[i], info };
		else
			drmModeFreeProperty(info);
	}

	drmModeFreeObjectProperties(all);
	return property->info;
}

/* The caller frees property->info. */
bool card_find_property(const struct card *card, const char *name, struct property *property)
{
	return find_on_object(card, card->crtc, name, property) ||
	       find_on_object(card, card->connector, name, property);
}

void card_get_property(const struct card *card, const char *name, struct property *property)
{
	if (!card_find_property(card, name, property))
		errx(EXIT_FAILURE, "%s has no property %s", card->path, name);
}

/* The path of something @below the card's device */
void card_sysfs_path(const struct card *card, const char *below, char *path, size_t size)
{
	struct stat status;

	if (fstat(card->fd, &status))
		err(EXIT_FAILURE, "cannot query %s", card->path);

	snprintf(path, size, "/sys/dev/char/%u:%u/device/%s", major(status.st_rdev),
		 minor(status.st_rdev), below);
}

/* Is @name that of its chip, or of its device? */
bool card_is_called(const struct card *card, const char *name)
{
	char link[SYSFS_PATH_MAX], device[PATH_MAX];
	struct property chip;
	bool called = false;
	int i;

	card_get_property(card, DRM_RAMDAC_PROP_CHIP, &chip);
	for (i = 0; i < chip.info->count_enums; i++)
		if (chip.info->enums[i].value == chip.value)
			called = !strcasecmp(name, chip.info->enums[i].name);
	drmModeFreeProperty(chip.info);

	card_sysfs_path(card, "", link, sizeof(link));
	return called || (realpath(link, device) && !strcasecmp(name, strrchr(device, '/') + 1));
}

/* The same for all cards that can be opened */
bool any_card_is_called(const char *name)
{
	glob_t found = { 0 };
	bool called = false;
	size_t i;

	glob(DRM_DIR_NAME "/card*", 0, NULL, &found);
	for (i = 0; i < found.gl_pathc && !called; i++) {
		struct card card = { found.gl_pathv[i], card_open_file(found.gl_pathv[i]) };

		if (card.fd < 0)
			continue;

		called = card_query(&card) && card_is_called(&card, name);
		close(card.fd);
	}

	globfree(&found);
	return called;
}

drmModeAtomicReq *card_begin(void)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	if (!request)
		errx(EXIT_FAILURE, "out of memory");

	return request;
}

void card_add(drmModeAtomicReq *request, const struct property *property, uint64_t value)
{
	if (drmModeAtomicAddProperty(request, property->object, property->info->prop_id, value) < 0)
		errx(EXIT_FAILURE, "out of memory");
}

void card_add_named(const struct card *card, drmModeAtomicReq *request, const char *name,
		    uint64_t value)
{
	struct property property;

	card_get_property(card, name, &property);
	card_add(request, &property, value);
	drmModeFreeProperty(property.info);
}

void card_add_lut(const struct card *card, drmModeAtomicReq *request, const struct table *table)
{
	struct drm_color_lut lut[DRM_RAMDAC_LUT_SIZE] = { 0 };
	uint32_t blob;
	size_t i;

	for (i = 0; i < table->count; i++)
		lut[i] = (struct drm_color_lut) {
			table->rgb[i][0], table->rgb[i][1], table->rgb[i][2], 0
		};

	if (drmModeCreatePropertyBlob(card->fd, lut, sizeof(lut), &blob))
		err(EXIT_FAILURE, "cannot hand the colours to %s", card->path);
	card_add_named(card, request, "GAMMA_LUT", blob);
}

void card_get_lut(const struct card *card, struct table *table)
{
	uint16_t planes[CHANNELS][TABLE_SIZE];
	size_t i, c;

	if (drmModeCrtcGetGamma(card->fd, card->crtc, TABLE_SIZE, planes[0], planes[1], planes[2]))
		err(EXIT_FAILURE, "cannot read the ramp of %s", card->path);

	*table = (struct table) { .is_ramp = true, .count = TABLE_SIZE };
	for (i = 0; i < TABLE_SIZE; i++)
		for (c = 0; c < CHANNELS; c++)
			table->rgb[i][c] = planes[c][i];
}

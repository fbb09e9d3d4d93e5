// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a card, and changing its properties
 */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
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
		die("no permission to open %s; be root, or in its group", path);
	die("cannot open %s: %m", path);
}

static void free_properties(struct card *card)
{
	while (card->num_properties)
		drmModeFreeProperty(card->properties[--card->num_properties].info);
}

static void read_object(struct card *card, uint32_t object)
{
	drmModeObjectProperties *all;

	all = drmModeObjectGetProperties(card->fd, object, DRM_MODE_OBJECT_ANY);
	for (uint32_t i = 0; all && i < all->count_props; i++) {
		struct property property = { object, all->prop_values[i] };

		if (card->num_properties < ARRAY_SIZE(card->properties))
			property.info = drmModeGetProperty(card->fd, all->props[i]);
		if (property.info)
			card->properties[card->num_properties++] = property;
	}
	drmModeFreeObjectProperties(all);
}

void card_read_properties(struct card *card)
{
	free_properties(card);
	read_object(card, card->crtc);
	read_object(card, card->connector);
}

/* Returns false with errno set. */
static bool card_try_open(struct card *card, const char *path)
{
	drmModeRes *resources;
	struct stat status;

	*card = (struct card) { .fd = card_open_file(path), .earlier_fd = -1 };
	if (card->fd < 0 || fstat(card->fd, &status))
		return false;

	/* Opening may have made us master, which would lock a compositor out. */
	drmDropMaster(card->fd);
	drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1);
	snprintf(card->path, sizeof(card->path), "%s", path);
	card->number = status.st_rdev;
	card->request = drmModeAtomicAlloc();
	resources = drmModeGetResources(card->fd);
	if (resources) {
		card->crtc = resources->crtcs[0];
		card->connector = resources->connectors[0];
		card_read_properties(card);
	}
	drmModeFreeResources(resources);
	if (card->request && card_find(card, DRM_RAMDAC_PROP_CHIP) && card_find(card, "DPMS"))
		return true;

	card_close(card);
	return false;
}

/* Open the first card that is called @name, or any if that is NULL. @refused gets a locked one. */
static bool card_search(struct card *card, const char *name, char *refused)
{
	glob_t found = { 0 };
	bool opened = false;

	glob(DRM_DIR_NAME "/card*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && !opened; i++) {
		opened = card_try_open(card, found.gl_pathv[i]);
		if (!opened && (errno == EACCES || errno == EPERM))
			snprintf(refused, PATH_MAX, "%s", found.gl_pathv[i]);
		if (opened && name && !card_is_called(card, name)) {
			card_close(card);
			opened = false;
		}
	}

	globfree(&found);
	return opened;
}

void card_open(struct card *card, const char *path)
{
	char refused[PATH_MAX] = "";

	if (path ? card_try_open(card, path) : card_search(card, NULL, refused))
		return;

	if (path && errno == ENODEV)
		die("%s is not a ramdac card", path);
	if (!path && !*refused)
		die("no ramdac card in " DRM_DIR_NAME "; is the board's module loaded?");
	errno = path ? errno : EACCES;
	fail_to_open(path ?: refused);
}

bool any_card_is_called(const char *name)
{
	char refused[PATH_MAX];
	struct card card;

	if (!card_search(&card, name, refused))
		return false;

	card_close(&card);
	return true;
}

void card_close(struct card *card)
{
	if (card->earlier_fd >= 0)
		close(card->earlier_fd);
	close(card->fd);
	free_properties(card);
	drmModeAtomicFree(card->request);
}

/* Returns NULL if the card has no such property. */
const struct property *card_find(const struct card *card, const char *name)
{
	for (size_t i = 0; i < card->num_properties; i++)
		if (!strcmp(card->properties[i].info->name, name))
			return &card->properties[i];

	return NULL;
}

/* Returns the name of the value, or NULL if it is a plain number. */
const char *property_text(const struct property *property)
{
	for (int i = 0; i < property->info->count_enums; i++)
		if (property->info->enums[i].value == property->value)
			return property->info->enums[i].name;

	return NULL;
}

/* The path of something @below the card's device */
const char *card_sysfs_path(const struct card *card, const char *below)
{
	static char path[96];

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/%s", major(card->number),
		 minor(card->number), below);
	return path;
}

/* Is @name that of its chip, or of its device? */
bool card_is_called(const struct card *card, const char *name)
{
	char device[PATH_MAX];

	return !strcasecmp(name, property_text(card_find(card, DRM_RAMDAC_PROP_CHIP))) ||
	       (realpath(card_sysfs_path(card, ""), device) && !strcasecmp(name, basename(device)));
}

/* Add a change to the next commit. */
void card_set(const struct card *card, const char *name, uint64_t value)
{
	const struct property *property = card_find(card, name);

	if (!property || drmModeAtomicAddProperty(card->request, property->object,
						  property->info->prop_id, value) < 0)
		die("cannot change the %s of %s", name, card->path);
}

void card_set_lut(const struct card *card, const struct table *table)
{
	struct drm_color_lut lut[DRM_RAMDAC_LUT_SIZE] = { 0 };
	uint32_t blob;

	for (size_t i = 0; i < table->count; i++)
		lut[i] = (struct drm_color_lut) {
			table->rgb[i][0], table->rgb[i][1], table->rgb[i][2], 0
		};

	if (drmModeCreatePropertyBlob(card->fd, lut, sizeof(lut), &blob))
		die("cannot hand the colours to %s: %m", card->path);
	card_set(card, "GAMMA_LUT", blob);
}

void card_get_lut(const struct card *card, struct table *table)
{
	uint16_t planes[CHANNELS][TABLE_SIZE];

	if (drmModeCrtcGetGamma(card->fd, card->crtc, TABLE_SIZE, planes[0], planes[1], planes[2]))
		die("cannot read the ramp of %s: %m", card->path);

	*table = (struct table) { .is_ramp = true, .count = TABLE_SIZE };
	for (size_t i = 0; i < TABLE_SIZE; i++)
		for (size_t c = 0; c < CHANNELS; c++)
			table->rgb[i][c] = planes[c][i];
}

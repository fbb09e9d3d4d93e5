// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding out whether drm.edid_firmware names a file for the connector
 *
 * If DRM cannot load that file, it goes on as if none had been named, and tells no driver. It
 * does not export the parameter either. So this reads the parameter's attribute in sysfs.
 */

#include <linux/kernfs.h>
#include <linux/kobject.h>
#include <linux/module.h>
#include <linux/string.h>

#include "ramdac_objects.h"

#if IS_ENABLED(CONFIG_DRM_LOAD_EDID_FIRMWARE) && IS_ENABLED(CONFIG_SYSFS)
/* Read /sys/module/drm/parameters/edid_firmware into @page. It is left empty if there is none. */
static void ramdac_edid_firmware_read(char *page)
{
#ifdef MODULE
	struct kobject *drm = kset_find_obj(THIS_MODULE->mkobj.kobj.kset, "drm");
#else
	struct kobject *drm = kset_find_obj(module_kset, "drm");
#endif
	struct kernfs_node *folder = drm ? sysfs_get_dirent(drm->sd, "parameters") : NULL;
	struct kernfs_node *file = folder ? sysfs_get_dirent(folder, "edid_firmware") : NULL;

	if (file)
		drm->ktype->sysfs_ops->show(drm, file->priv, page);

	sysfs_put(file);
	sysfs_put(folder);
	kobject_put(drm);
}

/* An item of the list is FILE for every connector, or PREFIX:FILE for those that begin so. */
bool ramdac_edid_firmware_is_given(struct drm_connector *connector)
{
	char *page = (char *)__get_free_page(GFP_KERNEL | __GFP_ZERO | __GFP_NOFAIL);
	char *item, *colon, *rest = page;
	bool given = false;

	ramdac_edid_firmware_read(page);
	while (!given && (item = strsep(&rest, ",\n"))) {
		colon = strchr(item, ':');
		given = colon ? !strncmp(connector->name, item, colon - item) : *item;
	}
	free_page((unsigned long)page);

	return given;
}
#else
bool ramdac_edid_firmware_is_given(struct drm_connector *connector)
{
	return false;
}
#endif

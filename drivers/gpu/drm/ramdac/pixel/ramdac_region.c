// SPDX-License-Identifier: GPL-2.0-only
/*
 * Damage, as a few rectangles that do not overlap
 */

#include <linux/kernel.h>

#include "ramdac_pixel.h"

static int area_of(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

/* Return the member of @region that @rect must be merged with, or NULL. */
static struct drm_rect *find_partner(struct ramdac_region *region, const struct drm_rect *rect)
{
	struct drm_rect *other, *nearest = NULL;
	int least_growth = INT_MAX;

	ramdac_for_each_rect(other, region) {
		struct drm_rect common = *other, both = *other;

		if (drm_rect_intersect(&common, rect))
			return other;

		ramdac_rect_union(&both, rect);
		if (area_of(&both) - area_of(other) < least_growth) {
			least_growth = area_of(&both) - area_of(other);
			nearest = other;
		}
	}

	return region->count == ARRAY_SIZE(region->rects) ? nearest : NULL;
}

/* @rect must lie on the screen. @region may come to cover more than it has been given. */
void ramdac_region_add(struct ramdac_region *region, struct drm_rect rect)
{
	struct drm_rect *partner;

	if (!drm_rect_visible(&rect))
		return;

	while ((partner = find_partner(region, &rect))) {
		ramdac_rect_union(&rect, partner);
		*partner = region->rects[--region->count];
	}
	region->rects[region->count++] = rect;
}

int ramdac_region_area(const struct ramdac_region *region)
{
	const struct drm_rect *rect;
	int area = 0;

	ramdac_for_each_rect(rect, region)
		area += area_of(rect);

	return area;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The primary plane: a framebuffer in system memory, uploaded where it is damaged
 */

#include <linux/iosys-map.h>
#include <linux/sched.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "ramdac_drv.h"

/* One part in so many of the screen */
#define SCROLL_SHARE	8

/* C8 comes last, as a 16-colour card cannot show it. */
static const u32 ramdac_primary_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB565,
#ifdef __BIG_ENDIAN
	DRM_FORMAT_HOST_XRGB8888,
	DRM_FORMAT_HOST_RGB565,
#endif
	DRM_FORMAT_C4,
	DRM_FORMAT_C8,
};

const u64 ramdac_plane_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID
};

const struct drm_plane_funcs ramdac_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

/* Mapped for each commit, a large buffer would make even the least damage slow. */
int ramdac_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	return drm_gem_plane_helper_prepare_fb(plane, state) ?:
	       drm_gem_begin_shadow_fb_access(plane, state);
}

/*
 * Give memory that holds @count pixels from *@x, @y of the plane's framebuffer,
 * and change *@x to their place in it.
 */
const u8 *ramdac_plane_line(struct drm_plane_state *state, unsigned int y, unsigned int *x,
			    unsigned int count)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	unsigned int bpp = drm_format_info_bpp(state->fb->format, 0);
	size_t offset = (size_t)y * state->fb->pitches[0] + *x * bpp / 8;
	u8 *bounce = to_ramdac(state->plane->dev)->bounce;

	*x = *x * bpp % 8 / bpp;
	if (!map->is_iomem)
		return map->vaddr + offset;

	iosys_map_memcpy_from(bounce, map, offset, DIV_ROUND_UP((*x + count) * bpp, 8));
	return bounce;
}

static int ramdac_primary_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct ramdac_device *rdev = to_ramdac(plane->dev);
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, &rdev->crtc);
	struct ramdac_crtc_state *crtc_state;
	int ret;

	ret = drm_atomic_helper_check_plane_state(new, new->crtc ? base : NULL,
						  DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING,
						  false, true);
	if (ret || !base)
		return ret;

	crtc_state = to_ramdac_crtc_state(base);
	crtc_state->format = new->visible ? new->fb->format->format : 0;
	crtc_state->console = new->visible && new->fb == rdev->console.fb;
	if (new->fb && new->fb != old->fb && new->fb != rdev->console.fb && !state->duplicated)
		crtc_state->client_buffers++;

	return 0;
}

/*
 * Give @count pixels from @left, @y of the screen, as video memory has them. @state
 * is NULL if the recipe needs no framebuffer.
 */
static const u8 *ramdac_primary_pixels(struct ramdac_device *rdev, struct drm_plane_state *state,
				       int left, int y, unsigned int count)
{
	struct ramdac_vram *vram = &rdev->vram[RAMDAC_MEMORY_PICTURE];
	const struct ramdac_recipe *recipe = &rdev->colors.recipe;
	const u8 *line = NULL;
	unsigned int x = 0;

	if (state) {
		x = (state->src.x1 >> 16) + left;
		line = ramdac_plane_line(state, (state->src.y1 >> 16) + y, &x, count);
		if (!x && recipe->verbatim &&
		    drm_format_info_bpp(state->fb->format, 0) == vram->bpp)
			return line;
	}

	ramdac_convert(recipe, vram->pixels, line, x, left, y, count);
	ramdac_pack(vram->bytes, vram->pixels, count, vram->bpp);

	return vram->bytes;
}

static const u8 *ramdac_primary_whole_line(void *data, int y)
{
	struct drm_plane_state *state = data;

	return ramdac_primary_pixels(to_ramdac(state->plane->dev), state, 0, y,
				     drm_rect_width(&state->dst));
}

static void ramdac_primary_upload(struct ramdac_device *rdev, struct drm_plane_state *state,
				  struct drm_rect rect)
{
	struct ramdac_vram *vram = &rdev->vram[RAMDAC_MEMORY_PICTURE];
	unsigned int count;
	int y;

	if (!ramdac_vram_prepare(vram, &rect))
		return;

	count = drm_rect_width(&rect);
	for (y = rect.y1; y < rect.y2; y++) {
		ramdac_vram_write(vram, rect.x1, y,
				  ramdac_primary_pixels(rdev, state, rect.x1, y, count), count);
		cond_resched();
	}
}

/* Fill the screen with the colour that stands for no framebuffer. */
void ramdac_primary_fill(struct ramdac_device *rdev)
{
	ramdac_primary_upload(rdev, NULL, rdev->vram[RAMDAC_MEMORY_PICTURE].screen);
}

/* A scroll has the whole picture compared, so the damage must be of that order. */
static bool ramdac_primary_may_have_scrolled(const struct ramdac_vram *vram,
					     struct drm_plane_state *old,
					     struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;
	u64 area = 0;

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage)
		area += drm_rect_width(&damage) * drm_rect_height(&damage);

	return area * SCROLL_SHARE >= vram->screen.x2 * vram->screen.y2 &&
	       ramdac_vram_can_scroll(vram);
}

static void ramdac_primary_draw(struct ramdac_device *rdev, struct drm_plane_state *old,
				struct drm_plane_state *new)
{
	struct ramdac_vram *vram = &rdev->vram[RAMDAC_MEMORY_PICTURE];
	bool was_console = old->fb == rdev->console.fb;
	bool is_console = new->fb == rdev->console.fb;
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	/* A new picture appears whole, and together with its table. */
	if (new->fb != old->fb || !drm_rect_equals(&new->src, &old->src) || rdev->redraw)
		ramdac_vram_flip(vram);
	else if (ramdac_primary_may_have_scrolled(vram, old, new))
		ramdac_vram_scroll(vram, ramdac_scroll_find(vram, ramdac_primary_whole_line, new));

	/* A client's damage says nothing of how its picture differs from the console's. */
	if (rdev->redraw || was_console != is_console) {
		ramdac_primary_upload(rdev, new, vram->screen);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage) {
		drm_rect_translate(&damage, -(new->src.x1 >> 16), -(new->src.y1 >> 16));
		ramdac_primary_upload(rdev, new, damage);
	}

	/* Even without damage, the page may have catching up to do. */
	ramdac_primary_upload(rdev, new, (struct drm_rect) {});
}

static void ramdac_primary_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct ramdac_device *rdev = to_ramdac(plane->dev);
	int idx;

	if (!new->visible || !drm_atomic_get_new_crtc_state(state, new->crtc)->active ||
	    !rdev->colors.recipe.format || !drm_dev_enter(plane->dev, &idx))
		return;

	if (!drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		ramdac_primary_draw(rdev, drm_atomic_get_old_plane_state(state, plane), new);
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
	}
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs ramdac_primary_helper_funcs = {
	.prepare_fb = ramdac_plane_prepare_fb,
	.cleanup_fb = drm_gem_end_shadow_fb_access,
	.atomic_check = ramdac_primary_atomic_check,
	.atomic_update = ramdac_primary_atomic_update,
};

int ramdac_primary_init(struct ramdac_device *rdev)
{
	unsigned int num_formats = ARRAY_SIZE(ramdac_primary_formats);
	struct drm_plane *plane = &rdev->primary;
	int ret;

	rdev->bounce = drmm_kmalloc_array(&rdev->drm, RAMDAC_MAX_SIZE, sizeof(u32), GFP_KERNEL);
	if (!rdev->bounce)
		return -ENOMEM;

	if (!rdev->has_c8)
		num_formats--;

	ret = drm_universal_plane_init(&rdev->drm, plane, 0, &ramdac_plane_funcs,
				       ramdac_primary_formats, num_formats, ramdac_plane_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &ramdac_primary_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return ramdac_has_overlay(rdev) ? drm_plane_create_zpos_immutable_property(plane, 0) : 0;
}

/* SPDX-License-Identifier: GPL-2.0-only */

#include <drm/drm_client.h>

#ifdef COMPAT_PROBE
static void *probe = drm_client_buffer_create_dumb;
#else
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

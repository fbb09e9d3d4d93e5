/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/build_bug.h>
#include <linux/dma-buf.h>
#include <linux/module.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

#ifdef COMPAT_PROBE
static void __used probe(void)
{
	const struct drm_driver driver = { DRM_GEM_SHMEM_DRIVER_OPS };

	/* The compiler can prove that a pointer is NULL, but not that a function address is not. */
	BUILD_BUG_ON(__builtin_constant_p(!driver.gem_prime_import) && !driver.gem_prime_import);
}
#else
/*
 * This kernel maps an imported buffer for DMA, which no card does. If the buffer is out of
 * the device's reach, that makes a bounce buffer, and begin_cpu_access() then copies the
 * stale bounce buffer over the client's pixels. So import without a mapping.
 */
static inline struct drm_gem_object *compat_prime_import(struct drm_device *drm,
							 struct dma_buf *buf)
{
	struct dma_buf_attachment *attachment;
	struct drm_gem_object *obj = buf->priv;

	/* DRM handles the device's own buffers without mapping them. */
	if (buf->ops->release == drm_gem_dmabuf_release &&
	    buf->ops->map_dma_buf == drm_gem_map_dma_buf && obj->dev == drm)
		return drm_gem_prime_import(drm, buf);

	attachment = dma_buf_attach(buf, drm->dev);
	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	obj = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(obj)) {
		dma_buf_detach(buf, attachment);
		return obj;
	}

	/* Freeing the object drops this reference, and detaches. */
	get_dma_buf(buf);
	obj->import_attach = attachment;
	obj->resv = buf->resv;

	return obj;
}

MODULE_INFO(import_ns, "DMA_BUF");

/* DRM_GEM_SHMEM_DRIVER_OPS uses this name in an initializer, so this adds a member there. */
#define drm_gem_shmem_prime_import_sg_table \
	drm_gem_shmem_prime_import_sg_table, .gem_prime_import = compat_prime_import
#endif

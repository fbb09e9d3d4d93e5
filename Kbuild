# SPDX-License-Identifier: GPL-2.0-only
#
# Outside a kernel tree, this stands in for Kconfig.

export CONFIG_DRM_RAMDAC := m
export CONFIG_DRM_RAMDAC_MMIO := $(and $(CONFIG_REGMAP_MMIO),m)
export CONFIG_DRM_RAMDAC_VGA := $(and $(CONFIG_X86),$(CONFIG_VGASTATE),m)
export CONFIG_DRM_RAMDAC_EMU := $(and $(CONFIG_REGMAP_MMIO),$(CONFIG_COMMON_CLK),$(CONFIG_DEBUG_FS),m)
export CONFIG_DRM_RAMDAC_KUNIT_TEST := $(and $(CONFIG_KUNIT),$(CONFIG_DRM_RAMDAC_EMU))

ifneq ($(wildcard $(srctree)/include/drm/drm_client_setup.h),)
ifeq ($(CONFIG_DRM_FBDEV_EMULATION)$(CONFIG_DRM_CLIENT_SETUP),y)
$(warning this kernel lacks CONFIG_DRM_CLIENT_SETUP, so the cards will have no console)
endif
endif

subdir-ccflags-y := -I$(src)/include
obj-m := drivers/gpu/drm/ramdac/

include $(src)/drivers/gpu/drm/ramdac/compat/Makefile

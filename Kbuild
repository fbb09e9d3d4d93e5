# SPDX-License-Identifier: GPL-2.0-only
#
# Outside a kernel tree, this stands in for Kconfig.

export CONFIG_DRM_RAMDAC := m
export CONFIG_DRM_RAMDAC_MMIO := m
export CONFIG_DRM_RAMDAC_VGA := $(and $(CONFIG_X86),$(CONFIG_VGASTATE),m)
export CONFIG_DRM_RAMDAC_EMU := $(and $(CONFIG_COMMON_CLK),$(CONFIG_DEBUG_FS),m)

subdir-ccflags-y := -I$(src)/include
obj-m := drivers/gpu/drm/ramdac/

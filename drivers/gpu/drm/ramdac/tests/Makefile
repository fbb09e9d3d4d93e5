# SPDX-License-Identifier: GPL-2.0-only

ramdac-test-y := \
	ramdac_color_test.o \
	ramdac_dac_test.o \
	ramdac_vga_pack_test.o \
	ramdac_vram_test.o
# This has its own copy of ramdac-svga's functions, so both must be modules.
ifeq ($(CONFIG_DRM_RAMDAC_SVGA)$(CONFIG_DRM_RAMDAC_KUNIT_TEST),mm)
ramdac-test-y += ramdac_svga_test.o
endif
ramdac-emu-test-y := emu_model_test.o
obj-$(CONFIG_DRM_RAMDAC_KUNIT_TEST) += ramdac-test.o ramdac-emu-test.o

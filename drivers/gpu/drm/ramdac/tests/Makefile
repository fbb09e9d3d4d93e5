# SPDX-License-Identifier: GPL-2.0-only

ramdac-test-y := \
	ramdac_color_test.o \
	ramdac_dac_test.o \
	ramdac_vga_pack_test.o \
	ramdac_vram_test.o
ramdac-emu-test-y := emu_model_test.o
obj-$(CONFIG_DRM_RAMDAC_KUNIT_TEST) += ramdac-test.o ramdac-emu-test.o

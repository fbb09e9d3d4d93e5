# SPDX-License-Identifier: GPL-2.0-only

ramdac-y := \
	ramdac_blanking.o \
	ramdac_color.o \
	ramdac_config.o \
	ramdac_connector.o \
	ramdac_convert.o \
	ramdac_crc.o \
	ramdac_crtc.o \
	ramdac_dac.o \
	ramdac_drv.o \
	ramdac_fault.o \
	ramdac_master.o \
	ramdac_mode.o \
	ramdac_output.o \
	ramdac_overlay.o \
	ramdac_plane.o \
	ramdac_scroll.o \
	ramdac_signal.o \
	ramdac_vblank.o \
	ramdac_vram.o \
	chips/am8151a.o \
	chips/hd153109.o \
	chips/hdl380x.o \
	chips/ne515x.o \
	chips/ramdac_chips.o \
	chips/ramdac_port.o \
	chips/usc185x.o
ramdac-$(CONFIG_DRM_FBDEV_EMULATION) += \
	fbdev/ramdac_c4.o \
	fbdev/ramdac_client.o \
	fbdev/ramdac_fb_ops.o \
	fbdev/ramdac_screen.o
obj-$(CONFIG_DRM_RAMDAC) += ramdac.o

ramdac-mmio-y := boards/ramdac_mmio.o boards/ramdac_mmio_parse.o
obj-$(CONFIG_DRM_RAMDAC_MMIO) += ramdac-mmio.o

ramdac-vga-y := \
	boards/ramdac_vga.o \
	boards/ramdac_vga_planes.o \
	boards/ramdac_vga_scan.o \
	boards/ramdac_vga_takeover.o
obj-$(CONFIG_DRM_RAMDAC_VGA) += ramdac-vga.o

ramdac-emu-y := \
	emu/emu_am8151a.o \
	emu/emu_bridge.o \
	emu/emu_clock.o \
	emu/emu_debugfs.o \
	emu/emu_describe.o \
	emu/emu_drv.o \
	emu/emu_fault.o \
	emu/emu_hd153109.o \
	emu/emu_hdl380x.o \
	emu/emu_memory.o \
	emu/emu_monitor.o \
	emu/emu_ne515x.o \
	emu/emu_params.o \
	emu/emu_retrace.o \
	emu/emu_usc185x.o
obj-$(CONFIG_DRM_RAMDAC_EMU) += ramdac-emu.o

obj-$(CONFIG_DRM_RAMDAC_KUNIT_TEST) += tests/

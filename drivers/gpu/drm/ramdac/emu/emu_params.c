// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module's parameters, which say what cards to build when it is loaded
 */

#include <linux/moduleparam.h>

#include "emu_params.h"

#define emu_param(name, member, type) \
	module_param_named(name, emu_module_params.member, type, 0444)
#define emu_list_param(name) \
	module_param_array_named(name, emu_module_params.name.word, charp, \
				 &emu_module_params.name.count, 0444)

struct emu_params emu_module_params = {
	.chip = { { EMU_DEFAULT_CHIP }, 1 },
	.access_ns = EMU_DEFAULT_ACCESS_NS,
};

bool emu_create_default_dev = true;
module_param_named(create_default_dev, emu_create_default_dev, bool, 0444);
MODULE_PARM_DESC(create_default_dev, "Build the cards in chip= (default: on)");

emu_list_param(chip);
MODULE_PARM_DESC(chip, "The chip of each card (default: hd153109fs)");

emu_list_param(wiring);
MODULE_PARM_DESC(wiring, "indexed, direct or mono: one for the chips that allow it, or one a card");

emu_list_param(omit);
MODULE_PARM_DESC(omit, "Parts to leave out: latch, status, irq, start, timing, overlay, dac");

emu_list_param(with);
MODULE_PARM_DESC(with, "To add: interlace, double_scan, repeat, composite, equalise, all, overlay");

emu_param(min_mhz, min_mhz, uint);
MODULE_PARM_DESC(min_mhz, "The least rate of the dot clock: 1 to 400 (default: 1)");

emu_param(monitor, monitor, charp);
MODULE_PARM_DESC(monitor, "vga, ntsc, pal or HMIN-HMAX:VMIN-VMAX in Hz (default: no limits)");

emu_param(describe_monitor, describe_monitor, bool);
MODULE_PARM_DESC(describe_monitor, "Put the monitor in the card's description (default: off)");

emu_param(access_ns, access_ns, uint);
MODULE_PARM_DESC(access_ns, "The length of a bus cycle: 100 to 10000 (default: 250)");

emu_param(strict, strict, bool);
MODULE_PARM_DESC(strict, "Exact blanking, for a clock that counts instructions (default: off)");

emu_param(vram_kb, vram_kb, uint);
MODULE_PARM_DESC(vram_kb, "Video memory in KiB: up to 16384 (default: room for 2 Mi pixels)");

emu_param(bpp, bpp, uint);
MODULE_PARM_DESC(bpp, "Bits a pixel: 4 or 8 if indexed, up to 32 on resistors (default: the least)");

emu_param(width, width, uint);
MODULE_PARM_DESC(width, "With omit=timing, the one mode's width: 320 to 640 (default: 640)");

emu_param(bits, fitting.bits, uint);
MODULE_PARM_DESC(bits, "Bits a DAC: 6 or 8 on a Bt478 (default: 8), 1 to 8 on resistors (4)");
emu_param(max_mhz, fitting.max_mhz, uint);
MODULE_PARM_DESC(max_mhz, "The speed grade, on chips that take ramdac,max-clock-mhz");
emu_param(ecl, fitting.ecl, bool);
MODULE_PARM_DESC(ecl, "Am8151A: ECL inputs, for a faster dot clock");
emu_param(military, fitting.military, bool);
MODULE_PARM_DESC(military, "Am8151A: military grade");
emu_param(invert, fitting.invert, bool);
MODULE_PARM_DESC(invert, "USC185x: INVERT is high");
emu_param(sync_trim, fitting.sync_trim_lsb, int);
MODULE_PARM_DESC(sync_trim, "USC1850: LSBs added to the sync current: -112 to 112");
emu_param(blank_trim, fitting.blank_trim_lsb, int);
MODULE_PARM_DESC(blank_trim, "USC1850: LSBs added to the blank current: -21 to 21");
emu_param(bright_trim, fitting.bright_trim_lsb, int);
MODULE_PARM_DESC(bright_trim, "USC1850: LSBs added to the bright current: -28 to 28");

emu_param(sync, startup[EMU_STARTUP_SYNC], charp);
MODULE_PARM_DESC(sync, "ramdac,sync in the card's description");
emu_param(pedestal, startup[EMU_STARTUP_PEDESTAL], charp);
MODULE_PARM_DESC(pedestal, "ramdac,pedestal in the card's description");
emu_param(output, startup[EMU_STARTUP_OUTPUT], charp);
MODULE_PARM_DESC(output, "ramdac,output in the card's description");

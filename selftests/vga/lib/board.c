// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "board.h"
#include "vga.h"

#define DRIVERS	"/sys/bus/platform/drivers/"

static void load_emulated(void)
{
	module_unload("ramdac_emu");
	module_unload("ramdac_mmio");
	card_load(&chip_hd153109fs, "vram_kb=640");
}

static void load_vga(void)
{
	module_unload("ramdac_vga");
	module_unload("ramdac_mmio");
	module_unload("ramdac_vga_common");
	module_unload("ramdac");
	MUST(!module_load("ramdac", ""));
	vga_load();
}

const struct board board_emulated = {
	&chip_hd153109fs, "ramdac-mmio", "ramdac-mmio.0", "ramdac_emu", load_emulated, card_finish
};

const struct board board_vga = {
	&chip_hd153109cp, "ramdac-vga", "ramdac-vga", "ramdac_vga", load_vga, vga_finish
};

int board_try_bind(const struct board *board, bool bound)
{
	char path[96];

	sprintf(path, DRIVERS "%s/%s", board->driver, bound ? "bind" : "unbind");

	return write_file(path, board->device) ? 0 : errno;
}

bool board_is_bound(const struct board *board)
{
	char path[96];

	sprintf(path, DRIVERS "%s/%s", board->driver, board->device);

	return !access(path, F_OK);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A machine that has booted in a VESA mode, with no driver for it
 */

#include "../lib/test.h"
#include "lib/vga.h"

#define GRAPHICS	0x3ce
#define GRAPHICS_MISC	6

/* UEFI firmware need not set the register bit that tells of a graphics mode. */
TEST(card_is_refused_even_if_its_registers_say_text_mode)
{
	vga_watch();
	vga_out(GRAPHICS + 1, vga_register(GRAPHICS, GRAPHICS_MISC) & ~1);

	EXPECT_EQ(ENODEV, module_load("ramdac-vga", ""));
	EXPECT_TRUE(log_take("did not boot in VGA text mode"));
}

TEST_HARNESS_MAIN

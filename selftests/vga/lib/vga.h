/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Watching QEMU's VGA: by screendump, and by reading its registers
 */

#ifndef VGA_H
#define VGA_H

#include "../../lib/card.h"

#define BOCHS_PICTURE	"build/selftests/bochs.ppm"

enum {
	ATTRIBUTES = 0x3c0,
	MISC_WRITE = 0x3c2,
	MISC = 0x3cc,
	SEQUENCER = 0x3c4,
	DAC_MASK = 0x3c6,
	CRTC = 0x3d4,
	STATUS = 0x3da,
};

/* Make card_shows() look at QEMU's screen. */
void vga_watch(void);
/* Both that and a fresh driver */
void vga_load(void);
/* As start_console(), but on VGA if @params is NULL */
void start_either_console(const struct chip *chip, const char *params);
/* As card_finish() */
bool vga_finish(void);

/* Physical memory, read by QEMU, since the kernel lets nobody map what a driver has claimed */
uint8_t *vga_read_memory(unsigned long address, size_t size);
void vga_screendump(const char *path);
/* The same, for a file that another guest may be reading */
void vga_save_screen(const char *path);
/* The screen as it is */
struct picture vga_screen(void);
/* The same, but with the DAC's 6 bits spread over 8 as chip_color() has them */
struct picture vga_camera(void);
/* How the top left of @picture, which is freed, looks in a mode of this size */
struct picture vga_scan(struct picture picture, int width, int height);
int vga_in(int port);
void vga_out(int port, uint8_t value);
int vga_register(int port, int index);

#define VGA_FIXTURE(fixture)			\
	FIXTURE(fixture) {};			\
	FIXTURE_TEARDOWN(fixture)		\
	{					\
		kms_close_all();		\
		EXPECT_TRUE(vga_finish());	\
	}

/* Three emulated cards and VGA. The variant "vga" needs a guest with it, the others one without. */
#define EVERY_KIND_FIXTURE(fixture, indexed_chip, direct_chip)			\
	FIXTURE_VARIANT(fixture) {						\
		const struct chip *chip;					\
		const char *params;						\
	};									\
	VGA_FIXTURE(fixture)							\
	FIXTURE_SETUP(fixture)							\
	{									\
		start_either_console(variant->chip, variant->params);		\
	}									\
	ON_CARD(fixture, indexed, indexed_chip, "");				\
	ON_CARD(fixture, sixteen_colours, ne5150, "");				\
	ON_CARD(fixture, direct, direct_chip, "");				\
	ON_CARD(fixture, vga, hd153109fs_4bpp, NULL)

#endif /* VGA_H */

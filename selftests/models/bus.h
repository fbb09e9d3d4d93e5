/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The fixture of model.c, and the means to drive a card's bus and pixel inputs
 */

#ifndef MODELS_BUS_H
#define MODELS_BUS_H

#include "../lib/test.h"

enum { STATUS, IRQ, LATCH, CONTROL, START, TIMING = 0x10, WINDOW = 0x400 };
/* RS1:RS0 of every chip that has registers, and those that a Bt477 or Bt478 adds with RS2 */
enum { WRITE_ADDRESS = WINDOW, CLT, PIXEL_MASK, READ_ADDRESS };
enum { OVERLAY_WRITE_ADDRESS = WINDOW + 4, OVERLAY, COMMAND, OVERLAY_READ_ADDRESS };

static int bus = -1;

FIXTURE(model) {};
FIXTURE_SETUP(model)
{
}

/* These tests provoke violations, and check the counts themselves. */
FIXTURE_TEARDOWN(model)
{
	close(bus);
}

#define NEED_STEADY_CLOCK()							\
	do {									\
		if (card_strict_option() != 1)					\
			SKIP(return, "this guest cannot time single lines");	\
	} while (0)

/* A cycle lasts 100 ns, half of it the strobe. */
static void take_card(const struct chip *chip, const char *params)
{
	char all[64];

	close(bus);
	snprintf(all, sizeof(all), "access_ns=100 %s", params);
	card_load(chip, all);
	card_bind(false);
	bus = open(card_path("bus"), O_RDWR | O_CLOEXEC);
	MUST(bus >= 0 && !card_stat("violations"));
}

/* The same for a card that no driver has touched, so that all of it is as at power-on */
static void take_driverless_card(const struct chip *chip, const char *params)
{
	char all[192];

	close(bus);
	snprintf(all, sizeof(all), "strict=%d access_ns=100 chip=%s %s %s",
		 card_strict_option() == 1, chip->name, chip->params, params);
	module_unload("ramdac_emu");
	module_unload("ramdac_mmio");
	MUST(!module_load("ramdac-emu", all));
	bus = open(card_path("bus"), O_RDWR | O_CLOEXEC);
	MUST(bus >= 0 && !card_stat("violations"));
}

static void poke(int reg, uint8_t value)
{
	MUST(pwrite(bus, &value, 1, reg) == 1);
}

static int peek(int reg)
{
	uint8_t value;

	MUST(pread(bus, &value, 1, reg) == 1);
	return value;
}

static void idle(int cycles)
{
	while (cycles--)
		peek(STATUS);
}

/* Three idle cycles leave 350 ns between two strobes, which is over 8 clocks at 25.175 MHz. */
static void slow_poke(int reg, uint8_t value)
{
	poke(reg, value);
	idle(3);
}

static int slow_peek(int reg)
{
	int value = peek(reg);

	idle(3);
	return value;
}

/* Exactly @count violations so far, all of this kind */
static bool counted(const char *kind, long count)
{
	long of_kind = card_stat(kind), total = card_stat("violations");

	return (of_kind == count && total == count) ||
	       complain("%ld of %s among %ld violations, not %ld", of_kind, kind, total, count);
}

/* The outputs at the first four clock edges with these inputs */
static void apply(int edges[4][3], uint32_t pixel, int overlay, int blank, int hsync, int vsync)
{
	char text[48];

	sprintf(text, "%x %x %d %d %d", pixel, overlay, blank, hsync, vsync);
	MUST(write_file(card_path("dot"), text) && card_rows("dot", edges, 4) == 4);
}

static bool settles_at(uint32_t pixel, int overlay, int blank, int hsync, int vsync,
		       const int *wanted)
{
	int edges[4][3];

	apply(edges, pixel, overlay, blank, hsync, vsync);

	return voltages_match("the output", edges[3], wanted) ||
	       complain("with pixel %x overlay %x blank %d hsync %d vsync %d", pixel, overlay,
			blank, hsync, vsync);
}

#define GREY(mv)	((int[]) { (mv), (mv), (mv) })

#endif /* MODELS_BUS_H */

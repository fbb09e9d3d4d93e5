// SPDX-License-Identifier: GPL-2.0-only

#include "dac.h"

#include <cstdio>

#include "dac_plain.h"
#include "dac_ram.h"
#include "dac_registers.h"

void Violations::add(const char *name, Time now)
{
	by_name[name]++;
	total++;
	fprintf(stderr, "violation at %lld ns: %s\n", (long long)(now / NS), name);
}

void Dac::at_least(const char *name, Time since, Time least)
{
	if (now - since < least)
		log.add(name, now);
}

bool Dac::update(const Pins &levels, Time time)
{
	old = powered ? pins : levels;
	pins = levels;
	now = time;
	powered = true;

	if (pins.pixel != old.pixel || pins.overlay != old.overlay || pins.blank != old.blank ||
	    pins.sync != old.sync || pins.vsync != old.vsync) {
		at_least("video_hold", latched, hold);
		video_changed = now;
	}

	cpu_port();

	if (pins.clk == old.clk || pins.clk == latches_on_fall)
		return false;

	at_least("video_setup", video_changed, setup);
	period = now - latched;
	latched = now;

	Dot dot = latch_dot();

	if (dot.sync && !dot.blank)
		log.add("sync_in_picture", now);
	pipeline[dots % 4] = dot;
	output = pipeline[(dots++ - delay) % 4];
	return true;
}

std::unique_ptr<Dac> make_dac(const std::string &chip, unsigned ladder_bits, Violations &log)
{
	if (chip == "hd153109")
		return std::make_unique<Hd153109>(log);
	if (chip == "am8151a")
		return std::make_unique<Am8151a>(log);
	if (chip == "usc185x")
		return std::make_unique<Usc1850>(log);
	if (chip == "ladder")
		return std::make_unique<Ladder>(log, ladder_bits);
	/* The other chips have no model, and their tests look at the pins. */
	return nullptr;
}

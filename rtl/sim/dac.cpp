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

void Dac::clock_in()
{
	at_least("video_setup", video_changed, setup);
	at_least("overclock", latched, least_period);
	period = now - latched;
	latched = now;

	Dot dot = latch_dot();

	if (dot.sync && !dot.blank)
		log.add("sync_in_picture", now);
	pipeline[dots % 4] = dot;
	output = pipeline[(dots++ - delay) % 4];
}

bool Dac::update(const Pins &levels, Time time)
{
	if (!powered)
		pins = levels;
	now = time;
	powered = true;

	bool latches = levels.clk != pins.clk && levels.clk != latches_on_fall;

	/* An input that changes with the edge is too late for it, and has a hold time of 0. */
	if (latches)
		clock_in();
	else if (levels.clk != pins.clk)
		at_least("clock_width", latched, least_pulse);

	old = pins;
	pins = levels;
	if (pins.pixel != old.pixel || pins.overlay != old.overlay || pins.blank != old.blank ||
	    pins.sync != old.sync || pins.vsync != old.vsync ||
	    (pins.latch ^ old.latch) & clocked_latch_bits) {
		at_least("video_hold", latched, hold);
		video_changed = now;
	}

	cpu_port();
	return latches;
}

std::unique_ptr<Dac> make_dac(const std::string &chip, unsigned ladder_bits, bool hdl3806,
			      Violations &log)
{
	if (chip == "hd153109")
		return std::make_unique<Hd153109>(log);
	if (chip == "am8151a")
		return std::make_unique<Am8151a>(log);
	if (chip == "ne5150")
		return std::make_unique<Ne5150>(log);
	if (chip == "hdl380x")
		return std::make_unique<Hdl380x>(log, hdl3806);
	if (chip == "usc185x")
		return std::make_unique<Usc1850>(log);
	if (chip == "ladder")
		return std::make_unique<Ladder>(log, ladder_bits);
	/* The other chips have no model, and their tests look at the pins. */
	return nullptr;
}

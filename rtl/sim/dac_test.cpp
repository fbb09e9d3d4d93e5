// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plants violations in the models of the NE5150 and the HDL-380x, by driving their pins without the
 * bridge. Most of their times are shorter than a bus clock, so the bridge cannot be made to break
 * them. Each time must pass at the datasheet's figure, and fail at a picosecond less.
 */
#include <vector>

#include "check.h"
#include "dac.h"

namespace {

/* A change of the pins */
using Change = void (*)(Pins &);

void nothing(Pins &) {}
void strobe(Pins &pins) { pins.clk ^= 1; }
void address(Pins &pins) { pins.pixel ^= 8; }
void data(Pins &pins) { pins.data ^= 8; }
void drive(Pins &pins) { pins.drive ^= 1; }
void blank(Pins &pins) { pins.blank ^= 1; }
void green_sync(Pins &pins) { pins.sync ^= 2; }
void bright(Pins &pins) { pins.latch ^= 1 << 3; }
void white(Pins &pins) { pins.latch ^= 1 << 4; }
/* The NE5150's green write enable, or the HDL-380x's green chip select */
void enable(Pins &pins) { pins.enable_n ^= 2; }
void write_enable(Pins &pins) { pins.wr_n ^= 1; }

struct Step {
	Change change;
	Time after = 100 * NS;
};

std::string chip;

/* From blanking, with the clock low, the data lines driven, and no write */
Violations play(const std::vector<Step> &steps)
{
	Violations log;
	auto dac = make_dac(chip, 0, false, log);
	Pins pins = {};
	Time now = 0;

	pins.blank = pins.drive = pins.rd_n = pins.wr_n = 1;
	pins.enable_n = chip == "ne5150" ? 7 : 0;
	dac->update(pins, now);
	for (const Step &step : steps) {
		step.change(pins);
		dac->update(pins, now += step.after);
	}
	return log;
}

void fails(const char *violation, const std::vector<Step> &steps)
{
	Violations log = play(steps);

	doing = chip + " " + violation;
	CHECK(log.total && log.by_name[violation] == log.total);
}

/* The last step comes as soon as the datasheet allows. */
void limit(const char *violation, std::vector<Step> steps)
{
	doing = chip + " " + violation;
	CHECK_EQUAL(play(steps).total, 0);
	steps.back().after--;
	fails(violation, steps);
}

/* The last step is harmless without @cause. */
void forbids(const char *violation, Change cause, std::vector<Step> steps)
{
	fails(violation, steps);
	for (Step &step : steps)
		if (step.change == cause)
			step.change = nothing;
	CHECK_EQUAL(play(steps).total, 0);
}

void ne5150()
{
	chip = "ne5150";
	for (Change input : { address, blank, green_sync, bright, white }) {
		limit("video_setup", { { input }, { strobe, 3 * NS } });
		limit("video_hold", { { strobe }, { input, 2 * NS } });
	}
	limit("clock_width", { { strobe }, { strobe, 3 * NS } });
	limit("overclock", { { strobe }, { strobe, 4000 }, { strobe, 5091 } });
	limit("strobe_width", { { enable }, { enable, 3 * NS } });
	limit("data_setup", { { data }, { enable, 4 * NS } });
	limit("data_hold", { { enable }, { enable }, { data, 2 * NS } });
	forbids("data_setup", drive, { { drive }, { enable } });
	forbids("data_hold", enable, { { enable }, { data } });
	forbids("address_hold", enable, { { enable }, { address } });
	forbids("visible_access", blank, { { blank }, { enable }, { strobe } });
}

void hdl380x()
{
	chip = "hdl380x";
	limit("video_setup", { { address }, { strobe, 12500 } });
	limit("overclock", { { strobe }, { strobe, 5000 }, { strobe, 6765 } });
	limit("strobe_width", { { write_enable }, { write_enable, 6 * NS } });
	limit("select_setup", { { enable }, { write_enable, 2 * NS } });
	limit("address_setup", { { address }, { write_enable, 2 * NS } });
	limit("data_setup", { { data }, { write_enable, 2 * NS } });
	forbids("select_hold", write_enable, { { write_enable }, { enable } });
	forbids("address_hold", write_enable, { { write_enable }, { address } });
	forbids("data_hold", write_enable, { { write_enable }, { data } });
	forbids("sync_with_white", white, { { white }, { green_sync } });
	forbids("visible_access", enable, { { blank }, { enable }, { strobe } });
	forbids("visible_access", write_enable, { { blank }, { write_enable }, { strobe } });
}

} // namespace

int main()
{
	ne5150();
	hdl380x();
	puts("ok each rule of the NE5150 and the HDL-380x can be broken");
}

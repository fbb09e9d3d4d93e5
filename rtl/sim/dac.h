// SPDX-License-Identifier: GPL-2.0-only
/*
 * Models of the DACs, which see only pins and the time.
 */
#ifndef RAMDAC_SIM_DAC_H
#define RAMDAC_SIM_DAC_H

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "monitor.h"

using Time = int64_t;			/* Picoseconds */
constexpr Time NS = 1000;

struct Violations {
	std::map<std::string, unsigned> by_name;
	unsigned total = 0;

	void add(const char *name, Time now);
};

/* The bridge's dac_ ports */
struct Pins {
	uint32_t pixel;
	uint8_t clk, overlay, blank, sync, vsync, latch;
	uint8_t rs, rd_n, wr_n, enable_n, drive, data;
};

/* A code of @bits bits, scaled to 8 */
inline uint32_t widen(unsigned code, unsigned bits)
{
	unsigned top = (1u << bits) - 1;

	return ((code & top) * 255 + top / 2) / top;
}

class Dac {
public:
	explicit Dac(Violations &violations) : log(violations) {}
	virtual ~Dac() = default;

	/* Takes the pins' levels from @time on. Returns true if the chip has latched a dot. */
	bool update(const Pins &levels, Time time);

	/* What the chip has on its data lines. Outside the valid time, that is wrong on purpose. */
	virtual uint8_t read_data(Time) const { return 0xff; }

	Dot output;

protected:
	virtual void cpu_port() {}
	virtual Dot latch_dot() = 0;

	void at_least(const char *name, Time since, Time least);

	Violations &log;
	Pins pins = {}, old = {};
	Time now = 0, period = 0;

	static constexpr Time LONG_AGO = -1000000 * NS;
	Time latched = LONG_AGO;

	/* The video inputs */
	Time setup = 0, hold = 0, least_period = 0, least_pulse = 0;
	uint8_t clocked_latch_bits = 0;		/* Those of dac_latch that count as video inputs */
	unsigned delay = 0;
	bool latches_on_fall = false;

private:
	void clock_in();

	Dot pipeline[4];
	unsigned dots = 0;
	Time video_changed = LONG_AGO;
	bool powered = false;
};

/* @chip is the bridge's CHIP, which does not tell an HDL-3806 from an HDL-3805. */
std::unique_ptr<Dac> make_dac(const std::string &chip, unsigned ladder_bits, bool hdl3806,
			      Violations &log);

#endif

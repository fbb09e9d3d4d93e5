// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rebuilds a picture from the DAC's output and the connector's VSYNC. It knows nothing of the mode.
 */
#ifndef RAMDAC_SIM_MONITOR_H
#define RAMDAC_SIM_MONITOR_H

#include <cstdint>
#include <vector>

/* What leaves the card during one clock */
struct Dot {
	uint32_t rgb = 0;
	bool blank = true;
	uint8_t sync = 0;		/* On the DAC's outputs, with red in bit 0 */
	bool hsync = false, vsync = false;	/* The connector's levels */
};

struct Picture {
	unsigned width = 0, height = 0;
	std::vector<uint32_t> pixels;

	bool save(const char *ppm_path) const;
};

class Monitor {
public:
	void add(const Dot &dot);
	bool done() const { return finished; }

	/* Empty until done(), and if the lines differ in length */
	Picture picture() const;

private:
	struct Field {
		std::vector<std::vector<uint32_t>> lines;
		uint64_t sync_end = 0, first_line = 0, line_clocks = 0;
	};

	void vsync_edge();

	std::vector<Field> fields;
	Field field;
	Dot previous;
	uint64_t clock = 0;
	unsigned edges_after_lines = 0;
	bool finished = false;
};

#endif

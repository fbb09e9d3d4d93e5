// SPDX-License-Identifier: GPL-2.0-only
/*
 * What Documentation/bridge.rst asks of each clock of a mode, as arithmetic without counters.
 */
#ifndef RAMDAC_SIM_MODE_H
#define RAMDAC_SIM_MODE_H

#include "check.h"

struct Mode {
	unsigned h_blank, h_sync, h_sync_end, h_total, v_blank, v_sync, v_sync_end, v_total;
	unsigned control;

	struct Signals {
		unsigned x, row;
		bool visible, hsync, vsync, csync;
	};

	unsigned dot_clocks() const { return control & REPEAT ? 2 : 1; }
	unsigned row_lines() const { return control & DOUBLE ? 2 : 1; }
	unsigned line_clocks() const { return h_total * dot_clocks(); }
	unsigned frame_clocks() const { return line_clocks() * v_total * row_lines(); }

	/* From RUN to the first visible dot */
	unsigned lead_clocks() const
	{
		return line_clocks() * (control & INTERLACE ? (v_total - v_blank) / 2 :
							      (v_total - v_blank) * row_lines());
	}

	unsigned counter(unsigned dot) const
	{
		return dot / (control & INTERLACE ? h_total / 2 : h_total * row_lines()) % v_total;
	}

	/* @clock is 0 at the top left pixel. */
	Signals at(unsigned clock) const
	{
		unsigned dot = (clock + frame_clocks()) / dot_clocks(), half = h_total / 2;
		unsigned slot_dot = (dot - h_sync) % half, slot = dot - slot_dot;
		bool own_number = control & INTERLACE || slot % h_total == h_sync;
		unsigned number = counter(own_number ? slot : slot - half);
		unsigned n = v_sync_end - v_sync, w = h_sync_end - h_sync;
		Signals s;

		s.x = dot % h_total;
		s.row = counter(dot - s.x);
		s.visible = s.x < h_blank && s.row < v_blank;
		s.hsync = s.x >= h_sync && s.x < h_sync_end;
		s.vsync = (control & INTERLACE ? number : s.row) - v_sync < n;

		if (!(control & EQUALISE))
			s.csync = s.hsync != s.vsync;
		else if (number - v_sync < n)
			s.csync = slot_dot < half - w;
		else if (number - (v_sync - n) < 3 * n)
			s.csync = slot_dot < w / 2;
		else
			s.csync = slot % h_total == h_sync && slot_dot < w;
		return s;
	}

	std::string name() const
	{
		std::string text = "mode";

		for (unsigned value : { h_blank, h_sync, h_sync_end, h_total, v_blank, v_sync,
					v_sync_end, v_total, control })
			text += " " + std::to_string(value);
		return text;
	}
};

#endif

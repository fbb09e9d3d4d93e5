// SPDX-License-Identifier: GPL-2.0-only
/*
 * Models of the DACs with bare RAM, whose address lines are the pixel inputs
 */
#ifndef RAMDAC_SIM_DAC_RAM_H
#define RAMDAC_SIM_DAC_RAM_H

#include <algorithm>

#include "dac.h"

/*
 * Three chips that share an index. The numbers are rows of "AC Switching Characteristics over
 * Commercial operating range", in TTL mode. Where a row could mean either edge of EN, the signal
 * must be steady from before the first edge until after the second.
 */
class Am8151a : public Dac {
public:
	explicit Am8151a(Violations &violations) : Dac(violations)
	{
		setup = hold = 2 * NS;			/* 2 and 3 */
		delay = 2;
	}

	uint8_t read_data(Time time) const override
	{
		bool valid = pins.enable_n != 7 && !pins.drive &&
			     time - strobe_began >= 25 * NS &&				/* 8 */
			     time - entry_changed >= 30 * NS;				/* 5 */
		uint8_t value = table[chip][entry_address];

		return valid ? value : ~value;
	}

private:
	void cpu_port() override
	{
		bool active = pins.enable_n != 7, was_active = old.enable_n != 7;

		if (pins.drive != old.drive) {
			/* 7 */
			at_least("direction_hold", was_active ? now : strobe_ended, 10 * NS);
			if (pins.drive)
				at_least("contention", read_ended, 20 * NS);		/* 9 */
			direction_changed = now;
		}
		if (pins.data != old.data) {
			at_least("data_hold", was_active && old.drive ? now : write_ended,
				 10 * NS);						/* 12 */
			data_changed = now;
		}

		if (active && !was_active) {
			at_least("direction_setup", direction_changed, 10 * NS);	/* 6 */
			if (pins.drive) {
				at_least("address_setup", address_changed, 10 * NS);	/* 10 */
				at_least("data_setup", data_changed, 12 * NS);		/* 11 */
			}
			chip = !(pins.enable_n & 1) ? 0 : !(pins.enable_n & 2) ? 1 : 2;
			strobe_began = now;
		} else if (was_active && !active) {
			/* Row 13 has only a typical width, so this is the bridge's own least. */
			at_least("strobe_width", strobe_began, 50 * NS);
			strobe_ended = now;
			(old.drive ? write_ended : read_ended) = now;
			for (unsigned i = 0; i < 3; i++)
				if (old.drive && !(old.enable_n >> i & 1))
					table[i][address] = old.data;
		}

		if (active && !pins.blank && !(was_active && !old.blank))
			log.add("visible_access", now);
	}

	Dot latch_dot() override
	{
		Dot dot;

		if (entry_address != address)
			entry_changed = now;
		entry_address = address;

		if (address != uint8_t(pins.pixel)) {
			if (pins.enable_n != 7)
				log.add("address_hold", now);
			address_changed = now;
		}
		address = pins.pixel;

		dot.blank = pins.blank;
		dot.sync = pins.sync ^ pins.vsync;
		for (unsigned i = 0; i < 3; i++) {
			uint8_t overlay = pins.overlay & 4 >> i ? 255 : 0;

			dot.rgb = dot.rgb << 8 | (pins.overlay & 8 ? overlay : table[i][address]);
		}
		return dot;
	}

	uint8_t table[3][256] = {}, address = 0, entry_address = 0, chip = 0;
	Time strobe_began = LONG_AGO, strobe_ended = LONG_AGO, read_ended = LONG_AGO;
	Time write_ended = LONG_AGO, direction_changed = LONG_AGO, data_changed = LONG_AGO;
	Time address_changed = LONG_AGO, entry_changed = LONG_AGO;
};

/*
 * Three RAMs that cannot be read, with common address and data lines. The timing diagrams are
 * missing from the text of both datasheets. So set-up is measured to the start of the write pulse
 * and hold from its end, which is the strictest reading.
 */
class WriteOnlyDac : public Dac {
protected:
	WriteOnlyDac(Violations &violations, unsigned width) : Dac(violations), bits(width) {}

	/* The RAMs that have a write pulse, with red in bit 0 */
	virtual unsigned written(const Pins &levels) const = 0;

	void cpu_port() override
	{
		unsigned before = written(old), after = written(pins);

		for (unsigned i = 0; i < 3; i++) {
			if (!((before & ~after) >> i & 1))
				continue;
			at_least("strobe_width", write_began[i], write_pulse);
			table[i][connected(old.pixel)] = connected(old.data);
			write_ended = now;
		}

		if (connected(pins.pixel ^ old.pixel)) {
			if (before & after)
				log.add("address_hold", now);
			address_changed = now;
		}
		if (pins.drive != old.drive || (pins.drive && connected(pins.data ^ old.data))) {
			if (before & after || now - write_ended < data_hold)
				log.add("data_hold", now);
			data_changed = now;
		}

		for (unsigned i = 0; i < 3; i++) {
			if (!((after & ~before) >> i & 1))
				continue;
			at_least("address_setup", address_changed, address_setup);
			at_least("data_setup", pins.drive ? data_changed : now, data_setup);
			write_began[i] = now;
		}
	}

	uint8_t entry(unsigned colour) const { return table[colour][connected(pins.pixel)]; }

	Time address_setup = 0, data_setup = 0, data_hold = 0, write_pulse = 0;
	Time address_changed = LONG_AGO;

private:
	unsigned connected(uint32_t lines) const { return lines & ((1u << bits) - 1); }

	const unsigned bits;			/* Of the address, and of the data */
	uint8_t table[3][256] = {};
	Time write_began[3] = { LONG_AGO, LONG_AGO, LONG_AGO };
	Time write_ended = LONG_AGO, data_changed = LONG_AGO;
};

/*
 * The times are those of "AC Electrical Characteristics". tWAS and tWAH are 0, so the address may
 * change at either edge of a write pulse, but not between them.
 */
class Ne5150 : public WriteOnlyDac {
public:
	explicit Ne5150(Violations &violations) : WriteOnlyDac(violations, 4)
	{
		setup = 3 * NS;				/* tRAS, tRCS */
		hold = 2 * NS;				/* tRAH, tRCH */
		clocked_latch_bits = BRIGHT | WHITE;	/* Note 1 */
		least_period = 9091;			/* fMAX, 110 MHz */
		least_pulse = 3 * NS;			/* tRSW */
		data_setup = 4 * NS;			/* tWDS */
		data_hold = 2 * NS;			/* tWDH */
		write_pulse = 3 * NS;			/* tWEW */
	}

private:
	enum { BRIGHT = 1 << 3, WHITE = 1 << 4 };

	unsigned written(const Pins &levels) const override { return ~levels.enable_n & 7; }

	/* The logic table. BRIGHT moves all levels alike, and so leaves the picture as it is. */
	Dot latch_dot() override
	{
		Dot dot;

		/* The description of the DATA pins: the word being written reaches the DACs. */
		if (written(pins) && !pins.blank)
			log.add("visible_access", now);

		dot.blank = pins.blank;
		dot.sync = pins.sync & 2;
		for (unsigned i = 0; i < 3; i++)
			dot.rgb = dot.rgb << 8 | (pins.latch & WHITE ? 255 : widen(entry(i), 4));
		return dot;
	}
};

/*
 * The HDL-3805BM and HDL-3806BM. The times are from "Theory of Operation". That gives no hold time,
 * no width for STROBE, and no set-up time for the composite inputs.
 */
class Hdl380x : public WriteOnlyDac {
public:
	Hdl380x(Violations &violations, bool hdl3806) :
		WriteOnlyDac(violations, 8), holds_blank(hdl3806)
	{
		least_period = 11765;			/* "Specifications": update rate, 85 MHz */
		address_setup = data_setup = 2 * NS;	/* The text for figure 1 */
		write_pulse = 6 * NS;			/* The same */
	}

private:
	enum { BRIGHT = 1 << 3, WHITE = 1 << 4 };

	static constexpr Time SELECT_SETUP = 2 * NS;	/* The text for figure 1 */
	static constexpr Time READ_SETUP = 12500;	/* The text for figure 2 */
	static constexpr unsigned BRIGHT_CODES = 28;	/* "Specifications": 71 mV, at 2.5 a code */

	unsigned written(const Pins &levels) const override
	{
		return levels.wr_n ? 0 : ~levels.enable_n & 7;
	}

	void cpu_port() override
	{
		if (pins.enable_n != old.enable_n) {
			if (!pins.wr_n && !old.wr_n)
				log.add("select_hold", now);
			select_changed = now;
		}
		if (!pins.wr_n && old.wr_n)
			at_least("select_setup", select_changed, SELECT_SETUP);
		WriteOnlyDac::cpu_port();

		/* Note 6 */
		if (pins.sync && pins.latch & WHITE && !(old.sync && old.latch & WHITE))
			log.add("sync_with_white", now);
	}

	Dot latch_dot() override
	{
		Dot dot;

		at_least("video_setup", address_changed, READ_SETUP);

		/* The text for figure 3: an HDL-3806 leaves blanking one clock late. */
		dot.blank = pins.blank || (holds_blank && was_blank);
		was_blank = pins.blank;
		dot.sync = pins.sync;

		/* The text for figure 2: a read needs all three chip selects. */
		if (!dot.blank && (pins.enable_n || !pins.wr_n))
			log.add("visible_access", now);

		/* A monitor clamps in blanking, so BRIGHT shows only if it was off there. */
		if (dot.blank)
			bright_in_blanking = pins.latch & BRIGHT;

		unsigned boost = pins.latch & BRIGHT && !bright_in_blanking ? BRIGHT_CODES : 0;

		for (unsigned i = 0; i < 3; i++)
			dot.rgb = dot.rgb << 8 |
				  (pins.latch & WHITE ? 255 : std::min(entry(i) + boost, 255u));
		return dot;
	}

	const bool holds_blank;
	bool was_blank = true, bright_in_blanking = false;
	Time select_changed = LONG_AGO;
};

#endif

// SPDX-License-Identifier: GPL-2.0-only

#include "dac.h"

#include <cstdio>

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

namespace {

uint32_t widen(unsigned code, unsigned bits)
{
	unsigned top = (1u << bits) - 1;

	return ((code & top) * 255 + top / 2) / top;
}

/* The times are those of table 8, "Digital Parts AC Characteristics", at 50 MHz. */
class Hd153109 : public Dac {
public:
	explicit Hd153109(Violations &violations) : Dac(violations)
	{
		setup = hold = 6 * NS;			/* tSP, tHP */
		delay = 3;				/* Figure 9 */
	}

	uint8_t read_data(Time time) const override
	{
		return !pins.rd_n && time - strobe_began >= 40 * NS ? result : ~result;	/* tDDR2 */
	}

private:
	enum { WRITE_ADDRESS, COLOUR, MASK, READ_ADDRESS };
	enum { OSL1 = 1 << 5, OSL2 = 1 << 6, PS = 1 << 7 };

	void cpu_port() override
	{
		bool active = !pins.rd_n || !pins.wr_n, was_active = !old.rd_n || !old.wr_n;

		if ((pins.rs ^ old.rs) & 3) {
			/* tHRW, tHRR */
			at_least("rs_hold", was_active ? now : strobe_ended, 10 * NS);
			rs_changed = now;
		}
		if (pins.drive != old.drive || (pins.drive && pins.data != old.data)) {
			at_least("data_hold", write_ended, 10 * NS);			/* tHDW */
			data_changed = now;
		}
		if (pins.drive)
			at_least("contention", pins.rd_n ? read_ended : now, 20 * NS);	/* tHDR2 */

		if (active && !was_active) {
			/* tSRW, tSRR */
			at_least("rs_setup", rs_changed, 10 * NS);
			/* tWHW, tWHR1 and tIWR1 are 4 clocks. tWHR2 and tIWR2 are 7. */
			bool slow = read_blue || (set_read_address && !pins.rd_n);

			at_least("recovery", strobe_ended, (slow ? 7 : 4) * period);
			read_blue = set_read_address = false;
			strobe_began = now;
			if (!pins.rd_n)
				result = read(pins.rs & 3);
		} else if (was_active && !active) {
			/* tWLW, tWLR */
			at_least("strobe_width", strobe_began, 50 * NS);
			strobe_ended = now;
			(old.wr_n ? read_ended : write_ended) = now;
			if (!old.wr_n) {
				/* tSDW */
				at_least("data_setup", old.drive ? data_changed : now, 10 * NS);
				write(old.rs & 3, old.data);
			}
		}

		if (pins.latch != old.latch && !(pins.latch & OSL1) != !(pins.latch & OSL2))
			/* Table 4 */
			log.add("prohibited_output", now);
	}

	void fetch()
	{
		for (unsigned i = 0; i < 3; i++)
			rgb[i] = table[address][i];
		address++;
	}

	uint8_t read(unsigned rs)
	{
		if (rs != COLOUR)
			return rs == MASK ? mask : address;

		uint8_t value = rgb[channel] | 0x80;	/* D7 and D6 are not defined. */

		if (++channel == 3) {
			channel = 0;
			read_blue = true;
			fetch();
		}
		return value;
	}

	void write(unsigned rs, uint8_t value)
	{
		if (rs == MASK) {
			mask = value;
		} else if (rs != COLOUR) {
			address = value;
			channel = 0;
			set_read_address = rs == READ_ADDRESS;
			if (set_read_address)
				fetch();
		} else {
			rgb[channel] = value & 0x3f;
			if (++channel < 3)
				return;
			for (unsigned i = 0; i < 3; i++)
				table[address][i] = rgb[i];
			address++;
			channel = 0;
		}
	}

	Dot latch_dot() override
	{
		const uint8_t *entry = table[pins.pixel & mask];
		Dot dot;

		dot.blank = pins.blank;
		dot.sync = pins.sync & 2 ? 7 : 0;
		if (pins.latch & PS)
			dot.rgb = widen(entry[0], 6) << 16 | widen(entry[1], 6) << 8 |
				  widen(entry[2], 6);
		return dot;
	}

	uint8_t table[256][3] = {}, rgb[3] = {}, address = 0, mask = 0, channel = 0, result = 0;
	bool read_blue = false, set_read_address = false;
	Time strobe_began = LONG_AGO, strobe_ended = LONG_AGO, read_ended = LONG_AGO;
	Time write_ended = LONG_AGO, rs_changed = LONG_AGO, data_changed = LONG_AGO;
};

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
 * Three chips. "Maximum Switching Characteristics" has no row for set-up or hold. Its footnote's
 * "Setup time 20ns max" is longer than a whole clock at the rated 85 MHz, so the model asks for
 * half of that clock on each side of the edge.
 */
class Usc1850 : public Dac {
public:
	explicit Usc1850(Violations &violations) : Dac(violations)
	{
		setup = hold = 5900;
		latches_on_fall = true;
	}

private:
	enum { SET = 1 << 4, CLEAR = 1 << 5 };

	Dot latch_dot() override
	{
		Dot dot;

		if (pins.latch & SET && pins.blank)
			log.add("white_in_blanking", now);
		dot.blank = pins.blank;
		dot.sync = pins.sync;
		dot.rgb = pins.latch & SET ? 0xffffff : pins.latch & CLEAR ? 0 : pins.pixel;
		return dot;
	}
};

/* A ladder has no blank input. The model uses that pin only to find the picture's edges. */
class Ladder : public Dac {
public:
	Ladder(Violations &violations, unsigned width) : Dac(violations), bits(width) {}

private:
	Dot latch_dot() override
	{
		Dot dot;

		if (pins.blank && pins.pixel)
			log.add("lit_in_blanking", now);
		dot.blank = pins.blank;
		dot.rgb = widen(pins.pixel >> 2 * bits, bits) << 16 |
			  widen(pins.pixel >> bits, bits) << 8 | widen(pins.pixel, bits);
		return dot;
	}

	unsigned bits;
};

} // namespace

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

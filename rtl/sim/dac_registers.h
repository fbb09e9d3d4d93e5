// SPDX-License-Identifier: GPL-2.0-only
/*
 * The model of a DAC whose table is behind an address register
 */
#ifndef RAMDAC_SIM_DAC_REGISTERS_H
#define RAMDAC_SIM_DAC_REGISTERS_H

#include "dac.h"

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

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Models of the DACs with bare RAM, whose address lines are the pixel inputs
 */
#ifndef RAMDAC_SIM_DAC_RAM_H
#define RAMDAC_SIM_DAC_RAM_H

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

#endif

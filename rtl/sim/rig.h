// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board with what a driver would do to it, and a copy of what it should then hold.
 */
#ifndef RAMDAC_SIM_RIG_H
#define RAMDAC_SIM_RIG_H

#include <cmath>
#include <random>

#include "board.h"
#include "mode.h"

constexpr Time ACCESS = 250 * NS;

inline bool chip_is(const char *name)
{
	return std::string(name) == parameters.chip;
}

inline bool has_registers()
{
	return chip_is("hd153109") || parameters.has_table;
}

inline bool write_only()
{
	return chip_is("ne5150") || chip_is("hdl380x");
}

inline bool bare_ram()
{
	return write_only() || chip_is("am8151a");
}

inline bool indexed()
{
	return has_registers() || bare_ram();
}

/* The bits of LATCH without which the chip does not show the whole picture */
inline unsigned needed_latch()
{
	return chip_is("hd153109") ? 0x80 : parameters.hdl3806 ? EARLY_BLANK : 0;
}

inline unsigned colour_register(unsigned entry, unsigned channel)
{
	return has_registers() ? COLOUR : WINDOW + (channel << 8) + entry;
}

/* START is a multiple of this. */
inline uint32_t pixel_bytes()
{
	return (parameters.bpp + 7) / 8;
}

inline bool skip_recovery;

struct Rig : Board {
	explicit Rig(Time dot = DOT_PERIOD) : Board(dot), dot_period(dot)
	{
		if (parameters.hdl3806)
			write_register(LATCH, EARLY_BLANK);
	}

	~Rig() { CHECK_EQUAL(log.total, 0); }

	void recover()
	{
		for (Time t = ACCESS / 2; t < 7 * dot_period && !skip_recovery; t += ACCESS)
			read_register(STATUS);
	}

	void write_dac(unsigned reg, uint8_t value)
	{
		write_register(reg, value);
		recover();
	}

	uint8_t read_dac(unsigned reg)
	{
		uint8_t value = read_register(reg);

		recover();
		return value;
	}

	void wait_for_retrace(bool level)
	{
		for (Time end = now() + 50000000 * NS; (read_register(STATUS) & RETRACE) != level;)
			CHECK(now() < end);
	}

	void load_table()
	{
		if (has_registers()) {
			write_dac(MASK, mask);
			write_dac(WRITE_ADDRESS, 0);
		}
		for (unsigned i = 0; indexed() && i < entries; i++) {
			for (unsigned c = 0; c < 3; c++) {
				table[i][c] = random() & table_top;
				write_dac(colour_register(i, c), table[i][c]);
			}
		}
	}

	/* Random bytes. The offset wraps within the video memory, or within the overlay. */
	void fill(uint32_t offset, uint32_t bytes, uint32_t base = 0)
	{
		for (uint32_t i = offset & ~3u; i < offset + bytes; i += 4) {
			uint32_t at = base + i % parameters.memory_bytes;

			write_memory(at, words[at / 4] = random(), 4);
		}
	}

	void draw(const Mode &m)
	{
		fill(start, (m.h_blank * m.v_blank * parameters.bpp + 7) / 8);
		if (parameters.has_overlay)
			fill(0, (m.h_blank * m.v_blank + 1) / 2, parameters.memory_bytes);
	}

	void set_start(uint32_t offset)
	{
		start = offset;
		for (unsigned i = 0; i < 3; i++)
			write_register(START + i, offset >> 8 * i);
	}

	void set_mode(const Mode &m)
	{
		unsigned reg = TIMING;

		mode = m;
		write_register(CONTROL, 0);
		for (unsigned value : { m.h_blank, m.h_sync, m.h_sync_end, m.h_total, m.v_blank,
					m.v_sync, m.v_sync_end, m.v_total }) {
			write_register(reg++, value);
			write_register(reg++, value >> 8);
		}
		write_register(CONTROL, m.control | RUN);
	}

	void show(const Mode &m)
	{
		load_table();
		draw(m);
		set_mode(m);
	}

	uint32_t stored(uint32_t base, uint32_t origin, uint32_t index, unsigned bpp) const
	{
		uint32_t at = base + (origin + index * bpp / 8) % parameters.memory_bytes;
		uint32_t value = words[at / 4] >> at % 4 * 8;

		if (bpp == 4 && index % 2 == 0)
			value >>= 4;
		return value & ((1ull << bpp) - 1);
	}

	uint32_t colour(unsigned x, unsigned row) const
	{
		uint32_t index = row * mode.h_blank + x, rgb = 0;
		uint32_t pixel = stored(0, start, index, parameters.bpp);
		uint32_t overlay = stored(parameters.memory_bytes, 0, index, 4);
		unsigned bits = parameters.ladder_bits;
		unsigned top = indexed() ? table_top : (1 << bits) - 1;

		for (unsigned c = 0; c < 3; c++) {
			unsigned code = indexed() ? table[pixel & mask][c] :
						    pixel >> (2 - c) * bits & top;

			if (overlay & 8 && chip_is("hdl380x"))
				code = std::min(code + 28, top);
			else if (overlay & 8)
				code = overlay & 4 >> c ? top : 0;
			rgb = rgb << 8 | lround(code * 255.0 / top);
		}
		return rgb;
	}

	void check_picture()
	{
		Picture picture = capture();

		CHECK_EQUAL(picture.width, mode.h_blank * mode.dot_clocks());
		CHECK_EQUAL(picture.height, mode.v_blank * mode.row_lines());
		for (unsigned i = 0; i < picture.pixels.size(); i++)
			CHECK_EQUAL(picture.pixels[i],
				    colour(i % picture.width / mode.dot_clocks(),
					   i / picture.width / mode.row_lines()));
	}

	std::vector<Dot> record(unsigned clocks)
	{
		std::vector<Dot> dots;

		on_dot = [&](const Dot &dot) { dots.push_back(dot); };
		run(clocks * dot_period);
		on_dot = nullptr;
		return dots;
	}

	const Time dot_period;
	const unsigned entries = chip_is("ne5150") ? 16 : 256;
	const unsigned table_top = chip_is("hd153109") ? 63 : chip_is("ne5150") ? 15 : 255;
	std::mt19937 random{1};
	std::vector<uint32_t> words = std::vector<uint32_t>(parameters.memory_bytes / 2);
	uint8_t table[256][3] = {}, mask = 0xff;
	uint32_t start = 0;
	Mode mode = {};
};

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: test [quick | no-recovery | no-retrace | fast-dots]
 *
 * Runs the tests that suit the card it was linked with. The last three arguments plant a violation.
 */
#include <algorithm>

#include "rig.h"

namespace {

constexpr Mode SMALL = { 61, 68, 76, 88, 12, 15, 17, 23, 0 };
constexpr Mode VGA = { 640, 656, 752, 800, 480, 490, 492, 525, 0 };
constexpr Mode RS170 = { 720, 739, 802, 858, 480, 486, 492, 525, INTERLACE | COMPOSITE | EQUALISE };

bool quick;

void register_access_lasts_the_access_time()
{
	Rig rig;

	rig.read_register(STATUS);
	for (unsigned reg : { 0x000, 0x001, 0x007, 0x3ff }) {
		Time began = rig.now();

		rig.read_register(reg);
		CHECK_EQUAL(rig.now() - began, ACCESS);
	}
	/* The driver's budget is an access and 8 dot clocks. */
	for (unsigned i = 0; i < 100; i++) {
		Time began = rig.now();

		rig.write_register(i % 2 || chip_is("hd153109") ? START : WINDOW, i);
		CHECK(rig.now() - began >= ACCESS && rig.now() - began <= ACCESS + 8 * DOT_PERIOD);
	}
}

void memory_takes_each_width()
{
	Rig rig;
	uint32_t last = parameters.memory_bytes - 4;

	rig.write_memory(last, 0x11223344, 4);
	rig.write_memory(last + 1, 0xaa, 1);
	CHECK_EQUAL(rig.read_memory(last, 4), 0x1122aa44);
	rig.write_memory(last + 2, 0xbbcc, 2);
	CHECK_EQUAL(rig.read_memory(last, 2), 0xaa44);
	CHECK_EQUAL(rig.read_memory(last + 3, 1), 0xbb);
}

void stray_cycles_complete_and_do_nothing()
{
	Rig rig;

	rig.set_mode(SMALL);
	rig.cycle(true, CONTROL, 0xe, 0);
	rig.cycle(true, 3 * parameters.memory_bytes / 4 + CONTROL, 0xf, 0);
	rig.write_register(0x203, 0);
	rig.read_register(CONTROL);
	rig.check_picture();
}

void table_reads_back_at_any_dot_clock()
{
	for (Time period : { DOT_PERIOD, 20 * NS, Time(166667) }) {
		Rig rig(period);

		rig.load_table();
		if (has_registers()) {
			CHECK_EQUAL(rig.read_dac(WRITE_ADDRESS), 0);
			rig.write_dac(READ_ADDRESS, 0);
		}
		for (unsigned i = 0; i < 256; i++)
			for (unsigned c = 0; c < 3; c++)
				CHECK_EQUAL(rig.read_dac(colour_register(i, c)) & rig.table_top,
					    rig.table[i][c]);
	}
}

bool fast_dots;

/* The fastest is the NE5150's rated 110 MHz, or the 80 MHz at which a dot lasts 12.5 ns. */
void table_loads_at_any_dot_clock()
{
	Time fastest = chip_is("ne5150") ? 9092 : fast_dots ? 12000 : 12500;

	for (Time period : { fastest, 20 * NS, Time(166667) }) {
		Rig rig(period);

		rig.show(SMALL);
		rig.check_picture();
	}
}

void picture_equals_memory()
{
	Rig rig;

	rig.show(quick ? SMALL : VGA);
	rig.check_picture();
}

void mask_selects_entries()
{
	Rig rig;

	rig.show(SMALL);
	rig.write_dac(MASK, rig.mask = 0xad);
	CHECK_EQUAL(rig.read_dac(MASK), 0xad);
	rig.check_picture();
}

bool skip_retrace;

void table_changes_in_retrace()
{
	Rig rig;

	rig.show(SMALL);
	for (unsigned i = 0; i < 256; i++) {
		unsigned entry = i % rig.entries;

		if (!skip_retrace)
			rig.wait_for_retrace(true);
		for (unsigned c = 0; c < 3; c++)
			rig.write_register(colour_register(entry, c),
					   rig.table[entry][c] = rig.random() & rig.table_top);
	}
	rig.check_picture();
}

void start_takes_effect_at_the_next_frame_and_wraps()
{
	Rig rig;
	uint32_t step = pixel_bytes();

	rig.show(SMALL);
	for (uint32_t offset : { 0x12340 + step, parameters.memory_bytes - 101 * step }) {
		uint32_t shown = rig.start;
		std::vector<uint32_t> frame;

		rig.fill(offset, SMALL.h_blank * SMALL.v_blank * step);
		rig.wait_for_retrace(false);
		rig.wait_for_retrace(true);
		rig.on_dot = [&](const Dot &dot) {
			if (!dot.blank)
				frame.push_back(dot.rgb);
		};
		rig.wait_for_retrace(false);
		rig.run(5 * SMALL.line_clocks() * DOT_PERIOD);
		CHECK(!frame.empty());
		rig.set_start(offset);
		rig.wait_for_retrace(true);
		rig.on_dot = nullptr;

		rig.start = shown;
		CHECK_EQUAL(frame.size(), SMALL.h_blank * SMALL.v_blank);
		for (unsigned i = 0; i < frame.size(); i++)
			CHECK_EQUAL(frame[i], rig.colour(i % SMALL.h_blank, i / SMALL.h_blank));
		rig.start = offset;
		rig.check_picture();
	}

	/* A write in the last line of blanking is still in time. */
	rig.wait_for_retrace(true);
	rig.wait_for_retrace(false);
	rig.run(2 * SMALL.line_clocks() * DOT_PERIOD);
	rig.set_start(0);

	std::vector<Dot> dots = rig.record(SMALL.line_clocks());
	auto first = std::find_if(dots.begin(), dots.end(), [](Dot &d) { return !d.blank; });

	CHECK(first != dots.end() && first != dots.begin());
	CHECK_EQUAL(first->rgb, rig.colour(0, 0));
}

/* Any mode that the page allows, often at its limits */
Mode random_mode(std::mt19937 &random, unsigned control)
{
	auto between = [&](unsigned low, unsigned high) {
		return low + unsigned(random() % (high - low + 1));
	};
	Mode m;
	unsigned n = between(1, 3), margin = control & EQUALISE ? n : 0;

	m.control = control;
	m.h_total = between(48, 80) & (control & (INTERLACE | EQUALISE) ? ~1u : ~0u);
	m.h_blank = between(17, m.h_total - 8);
	m.h_sync = between(std::max(m.h_blank, (m.h_total + 1) / 2), m.h_total - 2);
	m.h_sync_end = std::min(m.h_sync + between(2, 11), m.h_total);
	m.v_blank = between(4, 9);
	m.v_sync = m.v_blank + margin + between(control & EQUALISE ? 0 : 1, 2);
	if (control & EQUALISE && control & INTERLACE)
		m.v_sync -= between(0, 1);
	m.v_sync_end = m.v_sync + n;
	m.v_total = std::max(m.v_sync_end + margin + between(2, 3), m.v_blank + 8);
	m.v_total |= control & INTERLACE ? 1 : 0;
	return m;
}

std::vector<Mode> random_modes(unsigned rounds)
{
	std::mt19937 random(2);
	std::vector<Mode> modes;

	for (unsigned i = 0; i < 256 * rounds; i += 2)
		if (!(i & DOUBLE && i & (INTERLACE | EQUALISE)))
			modes.push_back(random_mode(random, i & 0xff));
	return modes;
}

/* Compares every clock of two frames, from the first visible dot. Returns that dot's place. */
unsigned check_clocks(Rig &rig, unsigned gates)
{
	const Mode &m = rig.mode;
	std::vector<Dot> dots = rig.record(m.lead_clocks() + 2 * m.frame_clocks());
	unsigned origin = 12;

	/* The first clocks may still show the mode before. */
	while (dots.at(origin).blank)
		origin++;
	for (unsigned i = origin; i < dots.size(); i++) {
		Mode::Signals s = m.at(i - origin);

		CHECK_EQUAL(dots[i].blank, !s.visible);
		CHECK_EQUAL(dots[i].sync, s.csync && !s.visible ? gates : 0);
		CHECK_EQUAL(dots[i].hsync == !!(m.control & HSYNC_HIGH),
			    m.control & COMPOSITE ? s.csync : s.hsync);
		CHECK_EQUAL(dots[i].vsync == !!(m.control & VSYNC_HIGH), s.vsync);
		if (s.visible)
			CHECK_EQUAL(dots[i].rgb, rig.colour(s.x, s.row));
	}
	return origin;
}

void every_clock_follows_the_scan_options()
{
	Rig rig;

	rig.load_table();
	for (const Mode &m : random_modes(quick ? 2 : 20)) {
		unsigned gates = rig.random() % 8;

		doing = m.name();
		rig.write_register(LATCH, gates | needed_latch());
		if (chip_is("hd153109"))
			gates = gates & 2 ? 7 : 0;
		else if (chip_is("ne5150"))
			gates &= 2;
		else if (chip_is("ladder"))
			gates = 0;

		rig.set_start(rig.random() % parameters.memory_bytes & -pixel_bytes());
		rig.draw(m);
		rig.set_mode(m);

		/* RUN starts with the first line of blanking. The rest is the pipeline. */
		CHECK(check_clocks(rig, gates) - m.lead_clocks() < 10);
		rig.check_picture();
	}
}

void rs170_has_its_pulses()
{
	Rig rig(74074);
	std::vector<unsigned> starts, widths;

	rig.show(RS170);

	std::vector<Dot> dots = rig.record(858 * 525 + 858);

	for (unsigned i = 13; i < dots.size(); i++) {
		if (!dots[i].hsync && dots[i - 1].hsync)
			starts.push_back(i);
		if (dots[i].hsync && !dots[i - 1].hsync && !starts.empty())
			widths.push_back(i - starts.back());
	}

	/* 2.3, 27.1 and 4.7 us. Each field has six of each kind, half a line apart. */
	size_t at = 0, firsts[2];

	for (size_t &first : firsts) {
		while (widths.at(at) != 366)
			at++;
		first = starts[at];
		for (size_t i = at - 5; i < at + 12; i++) {
			/* The first pulse of the first field can come before RUN. */
			CHECK_EQUAL(widths.at(i), i >= at && i < at + 6 ? 366 : 31);
			CHECK(i == at - 5 || starts[i] - starts[i - 1] == 429);
		}
		CHECK_EQUAL(widths.at(at + 12), 63);
		at += 12;
	}
	CHECK_EQUAL(firsts[1] - firsts[0], 858 * 525 / 2);
	CHECK(widths.at(at - 18) == 31 && widths.at(at - 19) == 63);
	CHECK_EQUAL(std::count_if(starts.begin(), starts.end(), [&](unsigned start) {
		return start - starts[0] < 858 * 525;
	}), 525 - 18 + 36);
	rig.check_picture();
}

void retrace_promises_two_lines()
{
	Rig rig;

	for (const Mode &m : random_modes(quick ? 1 : 4)) {
		Time line = m.line_clocks() * DOT_PERIOD, promised = 0, last_line = 0;
		unsigned rises = 0;
		bool blank = true, retrace = true;

		doing = m.name();
		rig.set_mode(m);
		rig.on_edge = [&] {
			CHECK(rig.pins.blank || rig.now() >= promised);
			if (blank && !rig.pins.blank)
				last_line = rig.now();
			blank = rig.pins.blank;
		};
		for (Time end = rig.now() + 4 * m.frame_clocks() * DOT_PERIOD; rig.now() < end;) {
			uint8_t status = rig.read_register(STATUS);

			if (status & RETRACE)
				promised = rig.now() + 2 * line;
			if (status & RETRACE && !retrace) {
				rises++;
				CHECK(std::abs(rig.now() - last_line - line) <= ACCESS);
			}
			CHECK_EQUAL(status & FIELD, m.control & INTERLACE && rises % 2 ? FIELD : 0);
			retrace = status & RETRACE;
			rig.run(rig.random() % 2 * BUS_PERIOD);
		}
		rig.on_edge = nullptr;
		CHECK(rises + 1 - (m.control & INTERLACE ? 8 : 4) <= 1);
	}
}

void interrupt_follows_retrace()
{
	for (unsigned control : { 0u, INTERLACE }) {
		Rig rig;
		Mode m = SMALL;
		Time frame = m.frame_clocks() * DOT_PERIOD, last = 0;

		m.control = control;
		rig.set_mode(m);
		rig.run(2 * frame);
		CHECK(!rig.irq() && !(rig.read_register(STATUS) & PENDING));

		for (unsigned i = 0; i < 4; i++) {
			rig.write_register(IRQ, 1);
			CHECK(!rig.irq());
			for (Time end = rig.now() + frame; !rig.irq(); rig.run(BUS_PERIOD))
				CHECK(rig.now() < end);
			/* The two fields differ by a line. */
			if (i)
				CHECK(std::abs(rig.now() - last - (control ? frame / 2 : frame)) <=
				      (control ? m.h_total / 2 + 2 : 2) * DOT_PERIOD);
			last = rig.now();
			CHECK_EQUAL(rig.read_register(STATUS) & ~FIELD, RETRACE | PENDING);
		}

		rig.wait_for_retrace(false);
		CHECK(rig.irq());
		rig.write_register(IRQ, 0);
		rig.run(2 * frame);
		CHECK(!rig.irq());
	}
}

void change_of_monitor_is_latched_and_interrupts()
{
	constexpr unsigned ENABLE = 1, CLEAR = 2;
	Rig rig;
	auto bits = [&] { return rig.read_register(STATUS) & (SENSE | CHANGED | PENDING); };

	CHECK_EQUAL(bits(), 0);
	rig.plug(true);
	CHECK(bits() == (SENSE | CHANGED) && !rig.irq());
	rig.write_register(MONITOR, ENABLE);
	rig.write_register(IRQ, 0);
	CHECK(bits() == (SENSE | CHANGED) && rig.irq());
	rig.write_register(MONITOR, ENABLE | CLEAR);
	CHECK(bits() == SENSE && !rig.irq());

	rig.plug(false);
	CHECK(bits() == CHANGED && rig.irq());
	rig.plug(true);
	rig.write_register(MONITOR, 0);
	CHECK(bits() == (SENSE | CHANGED) && !rig.irq());

	rig.write_register(MONITOR, ENABLE);
	rig.reset();
	CHECK(bits() == SENSE && !rig.irq());
	rig.plug(false);
	CHECK(bits() == CHANGED && !rig.irq());
}

void edid_window_reads_its_memory()
{
	Rig rig;

	for (unsigned i = 0; i < 512; i++)
		CHECK_EQUAL(rig.read_register(EDID + i), (i & 0xff) ^ (i < 256 ? 0x5a : 0xa5));
}

void stop_and_reset_blank_the_picture()
{
	Rig rig;

	for (bool reset : { false, true }) {
		rig.set_mode(SMALL);
		rig.write_register(IRQ, reset);
		rig.wait_for_retrace(false);
		rig.run(4 * SMALL.line_clocks() * DOT_PERIOD);
		if (reset)
			rig.reset();
		else
			rig.write_register(CONTROL, HSYNC_HIGH);
		CHECK_EQUAL(rig.read_register(STATUS), RETRACE);
		rig.run(12 * DOT_PERIOD);
		for (const Dot &dot : rig.record(2 * SMALL.frame_clocks()))
			CHECK(dot.blank && !dot.sync && dot.hsync == reset && dot.vsync);
		CHECK(!rig.irq());
	}
}

void latch_sets_and_clears_the_picture()
{
	Rig rig;

	rig.show(SMALL);
	for (unsigned bit : { 4, 5 }) {
		rig.write_register(LATCH, 1 << bit);

		Picture picture = rig.capture();

		CHECK_EQUAL(std::count(picture.pixels.begin(), picture.pixels.end(),
				       bit == 4 ? 0xffffff : 0), SMALL.h_blank * SMALL.v_blank);
	}
}

void white_fills_the_picture_and_bright_leaves_it()
{
	Rig rig;

	rig.load_table();
	rig.fill(0, SMALL.h_blank * SMALL.v_blank);
	rig.set_mode(SMALL);
	rig.write_register(LATCH, needed_latch() | 0x0f);
	rig.check_picture();
	rig.write_register(LATCH, needed_latch() | 0x17);

	Picture picture = rig.capture();

	CHECK_EQUAL(std::count(picture.pixels.begin(), picture.pixels.end(), 0xffffff),
		    SMALL.h_blank * SMALL.v_blank);
}

/* An HDL-3806 loses a dot without early blank, and an HDL-3805 gains one with it. */
void wrong_early_blank_changes_the_width()
{
	Rig rig;

	rig.write_register(LATCH, needed_latch() ^ EARLY_BLANK);
	rig.set_mode(SMALL);
	CHECK_EQUAL(rig.capture().width, SMALL.h_blank + (parameters.hdl3806 ? -1 : 1));
}

void fixed_mode_ignores_the_registers_that_it_lacks()
{
	Rig rig;

	rig.set_start(0x100);
	rig.set_mode(SMALL);
	rig.write_register(IRQ, 1);
	rig.write_register(LATCH, 0x22);
	rig.write_register(MONITOR, 1);
	rig.plug(true);
	rig.start = 0;
	rig.mode = VGA;
	rig.load_table();
	rig.draw(VGA);
	rig.check_picture();
	check_clocks(rig, 0);
	CHECK_EQUAL(rig.read_register(STATUS), 0);
	CHECK_EQUAL(rig.read_register(EDID), 0);
	CHECK(!rig.irq());
}

/* The pins just before each rising edge of the DAC's clock, for two frames */
std::vector<Pins> record_pins(Rig &rig, uint8_t latch)
{
	std::vector<Pins> dots;
	Pins old;

	rig.write_register(LATCH, latch);
	rig.set_mode(SMALL);
	old = rig.pins;
	rig.on_edge = [&] {
		if (rig.pins.clk && !old.clk)
			dots.push_back(old);
		old = rig.pins;
	};
	rig.run(2 * SMALL.frame_clocks() * DOT_PERIOD);
	rig.on_edge = nullptr;
	return dots;
}

void latch_reaches_the_pins()
{
	Rig rig;
	bool hdl = chip_is("hdl380x");

	rig.draw(SMALL);
	rig.mode = SMALL;

	/* With a latch of 0, blanking ends with the first pixel. */
	std::vector<Pins> dots = record_pins(rig, 0);
	unsigned origin = 12;

	while (dots.at(origin).blank)
		origin++;

	for (unsigned latch : { 0x00, 0x02, 0x0d, 0x12, 0x27 }) {
		dots = record_pins(rig, latch);

		/* The write of RUN meets the dot clock in a new phase. */
		unsigned first = origin - 3;

		while (dots.at(first).blank)
			first++;
		first += hdl && latch & 0x20;

		for (unsigned i = 0; i < SMALL.frame_clocks(); i++) {
			Mode::Signals s = SMALL.at(i);
			const Pins &pins = dots.at(first + i);
			unsigned index = s.row * SMALL.h_blank + s.x, levels = latch & 0xf8;
			unsigned sync = s.csync ? (hdl ? latch & 7 : latch & 2 ? 7 : 0) : 0;
			uint32_t pixel = s.visible ? rig.stored(0, 0, index, parameters.bpp) : 0;

			if (chip_is("bt477"))
				sync = s.csync ? 7 : 0;
			if ((chip_is("bt478") || chip_is("adv7125")) && !(latch & 2))
				sync = 7;
			if (hdl && s.visible)
				levels |= rig.stored(parameters.memory_bytes, 0, index, 4) & 8;
			else if (hdl)
				levels &= ~0x10;

			CHECK_EQUAL(pins.sync, sync);
			CHECK_EQUAL(pins.latch, levels);
			CHECK_EQUAL(!pins.blank,
				    s.visible || (hdl && latch & 0x20 && SMALL.at(i + 1).visible));
			CHECK_EQUAL(pins.pixel, pixel & 0xffffff);
		}
	}
}

void write_strobes_one_colour()
{
	Rig rig;
	unsigned idle = chip_is("hdl380x") ? 0 : 7;

	for (unsigned c = 0; c < 3; c++) {
		unsigned strobes = 0;
		Pins old = rig.pins;

		CHECK_EQUAL(rig.pins.enable_n, idle);
		rig.on_edge = [&] {
			const Pins &pins = rig.pins;

			/* Nothing else changes during the strobe, or at its edges. */
			for (const Pins &p : { old, pins })
				if (!pins.wr_n || !old.wr_n)
					CHECK(uint8_t(p.pixel) == 0xc5 && p.drive &&
					      p.data == 0x30 + c);
			if (!pins.wr_n)
				CHECK_EQUAL(pins.enable_n, 7 ^ 1 << c);
			if (!idle && pins.wr_n != old.wr_n)
				CHECK_EQUAL(pins.enable_n, old.enable_n);
			CHECK(pins.rd_n);
			strobes += old.wr_n && !pins.wr_n;
			old = pins;
		};
		rig.write_register(WINDOW + (c << 8) + 0xc5, 0x30 + c);
		rig.read_register(WINDOW);
		rig.on_edge = nullptr;
		CHECK_EQUAL(strobes, 1);
	}
}

} // namespace

#define TEST(name, suits) ((suits) && (doing = #name, name(), puts("ok " #name)))

int main(int argc, char **argv)
{
	std::string argument = argc > 1 ? argv[1] : "";
	bool modelled = indexed() || chip_is("usc185x") || chip_is("ladder");
	bool full = modelled && parameters.options;

	quick = argument == "quick";
	skip_recovery = argument == "no-recovery";
	skip_retrace = argument == "no-retrace";
	fast_dots = argument == "fast-dots";

	TEST(memory_takes_each_width, true);
	TEST(fixed_mode_ignores_the_registers_that_it_lacks, !parameters.options);
	TEST(table_reads_back_at_any_dot_clock, indexed() && !write_only());
	TEST(table_loads_at_any_dot_clock, write_only());
	TEST(table_changes_in_retrace, bare_ram());
	TEST(register_access_lasts_the_access_time, full);
	TEST(stray_cycles_complete_and_do_nothing, full);
	TEST(picture_equals_memory, full);
	TEST(mask_selects_entries, full && has_registers());
	TEST(start_takes_effect_at_the_next_frame_and_wraps, full);
	TEST(every_clock_follows_the_scan_options, full);
	TEST(rs170_has_its_pulses, full && (!quick || chip_is("hd153109")));
	TEST(retrace_promises_two_lines, full);
	TEST(interrupt_follows_retrace, full);
	TEST(change_of_monitor_is_latched_and_interrupts, full);
	TEST(edid_window_reads_its_memory, full);
	TEST(stop_and_reset_blank_the_picture, full);
	TEST(latch_sets_and_clears_the_picture, chip_is("usc185x"));
	TEST(white_fills_the_picture_and_bright_leaves_it, write_only());
	TEST(wrong_early_blank_changes_the_width, chip_is("hdl380x"));
	TEST(latch_reaches_the_pins, !modelled || write_only());
	TEST(write_strobes_one_colour, write_only());
}

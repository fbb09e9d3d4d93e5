// SPDX-License-Identifier: GPL-2.0-only
/*
 * An emulated monitor and oscilloscope, which generate the contents of debugfs files
 *
 * Each public function works on a copy of the chip, and feeds it what the bridge would scan
 * out now. It stores a buffer in *text, which the caller must kvfree(), and returns the
 * length. It returns 0 if an allocation fails.
 */

#include <linux/cleanup.h>
#include <linux/math.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "emu.h"

#define HEADER_SIZE	32
#define ROW_SIZE	sizeof("blank -1000 -1000 -1000\n")
#define DOT_CLOCKS	4
/* Clocks before the first output that is wanted, to put the chip's registers in a known state */
#define RUN_IN_CLOCKS	2
/* The visible lines that the file "vertical" shows on each side of the blanking */
#define MARGIN_LINES	2

struct emu_view {
	struct emu_card *card;
	const struct emu_family *family;
	struct emu_scan scan;
	struct emu_dot test_dot;
	struct emu_chip *chip;
	/* Copies of the visible parts of video memory and overlay memory */
	u8 *picture, *overlay;
	/* The outputs for one line, from its first visible dot */
	struct emu_output *line;
};

static void emu_view_close(struct emu_view *view)
{
	kfree(view->chip);
	kvfree(view->line);
	kvfree(view->picture);
	kvfree(view->overlay);
}

static bool emu_view_copy_memories(struct emu_view *view)
{
	size_t dots = view->scan.h.visible * view->scan.v.visible;
	const struct emu_card *card = view->card;

	view->picture = emu_memory_copy(&card->vram, view->scan.start,
					DIV_ROUND_UP(dots * card->config.bpp, 8));
	if (card->overlay.size)
		view->overlay = emu_memory_copy(&card->overlay, 0, DIV_ROUND_UP(dots, 2));

	return view->picture && (view->overlay || !card->overlay.size);
}

/* The caller closes the view even if this fails. */
static bool emu_view_open(struct emu_view *view, struct emu_card *card)
{
	size_t size = emu_chip_size(card->config.part);

	*view = (struct emu_view) { .card = card, .family = card->config.part->family };
	view->chip = kmalloc(size, GFP_KERNEL);
	if (!view->chip)
		return false;

	scoped_guard(spinlock_irqsave, &card->lock) {
		memcpy(view->chip, card->chip, size);
		view->scan = card->scan;
		view->test_dot = card->test_dot;
	}

	/* A stopped card has no mode, so use the default timing for its blank picture. */
	if (!view->scan.running) {
		view->scan.h = emu_fixed_scan.h;
		view->scan.v = emu_fixed_scan.v;
		view->scan.options = 0;
	}

	view->line = kvcalloc(view->scan.h.total, sizeof(*view->line), GFP_KERNEL);
	return view->line;
}

static u32 emu_fetch(const u8 *bytes, u32 dot, unsigned int bpp)
{
	switch (bpp) {
	case 4:
		return bytes[dot / 2] >> (dot & 1 ? 0 : 4) & 0xf;
	case 8:
		return bytes[dot];
	case 16:
		return le16_to_cpu(((const __le16 *)bytes)[dot]);
	default:
		return le32_to_cpu(((const __le32 *)bytes)[dot]);
	}
}

static inline void emu_fetch_dot(const struct emu_view *view, unsigned int x, unsigned int row,
				 struct emu_dot *dot)
{
	u32 index = row * view->scan.h.visible + x;

	dot->pixel = emu_fetch(view->picture, index, view->card->config.bpp);
	if (view->overlay)
		dot->overlay = emu_fetch(view->overlay, index, 4);
}

/* Build the chip's inputs at @clock, which counts from dot 0 of row 0. */
static void emu_make_dot(const struct emu_view *view, int clock, struct emu_dot *dot)
{
	const struct emu_scan *scan = &view->scan;
	bool equalise = scan->options & EMU_EQUALISE;
	struct emu_beam beam;

	if (!scan->running) {
		*dot = (struct emu_dot) { .blank = true, .next_blank = true };
		return;
	}

	beam = emu_scan_beam(scan, clock);
	*dot = (struct emu_dot) {
		.blank = beam.blank,
		.next_blank = emu_scan_beam(scan, clock + 1).blank,
		.hsync = equalise ? beam.csync : beam.hsync,
		.vsync = !equalise && beam.vsync,
	};
	if (!beam.blank)
		emu_fetch_dot(view, beam.x, beam.row, dot);
}

/* Fill in the first @dots of view->line, each with the outputs at the first of its clocks. */
static void emu_trace_row(struct emu_view *view, int row, int dots)
{
	const struct emu_scan *scan = &view->scan;
	int shift = emu_scan_dot_shift(scan), delay = view->family->pipeline_clocks;
	int start = emu_scan_line_of_row(scan, row) * emu_scan_line_clocks(scan);
	int last_visible = scan->running ? (scan->h.visible << shift) - 1 : 0;
	struct emu_output unused;
	struct emu_dot dot;
	int clock;

	for (clock = -RUN_IN_CLOCKS; clock < (dots << shift) + delay; clock++) {
		int shown = clock - delay;
		bool wanted = shown >= 0 && IS_ALIGNED(shown, 1 << shift);

		/* A valid mode has no sync inside the picture, which saves most of the work. */
		if (clock >= 0 && clock < last_visible) {
			dot = (struct emu_dot) {};
			emu_fetch_dot(view, clock >> shift, row, &dot);
		} else {
			emu_make_dot(view, start + clock, &dot);
		}
		view->family->clock(view->chip, &dot,
				    wanted ? &view->line[shown >> shift] : &unused);
	}
	cond_resched();
}

/* Measure the picture's black and white levels, without the pins that force white or black. */
static void emu_calibrate(struct emu_view *view, struct emu_output *black,
			  struct emu_output *white)
{
	const struct emu_family *family = view->family;

	emu_set_latch(view->chip, view->scan.latch & ~family->override_pins);
	family->level(view->chip, EMU_LEVEL_BLACK, black);
	family->level(view->chip, EMU_LEVEL_WHITE, white);
	emu_set_latch(view->chip, view->scan.latch);
}

static u8 emu_brightness(s32 uv, s32 black_uv, s32 white_uv)
{
	if (uv <= black_uv || white_uv <= black_uv)
		return 0;
	if (uv >= white_uv)
		return U8_MAX;

	return DIV_ROUND_CLOSEST((uv - black_uv) * U8_MAX, white_uv - black_uv);
}

static bool emu_same_as_above(const u8 *memory, unsigned int line_bits, int y)
{
	size_t pitch = line_bits / 8;

	return !(line_bits % 8) && !memcmp(memory + y * pitch, memory + (y - 1) * pitch, pitch);
}

/*
 * Return whether line @y has the same pixels as the line above. Its outputs are then the same
 * too, because emu_trace_row() carries no chip state from one line to the next.
 */
static bool emu_line_repeats(const struct emu_view *view, int y)
{
	unsigned int width = view->scan.h.visible;

	return y && emu_same_as_above(view->picture, width * view->card->config.bpp, y) &&
	       (!view->overlay || emu_same_as_above(view->overlay, width * 4, y));
}

static size_t emu_monitor_image(struct emu_card *card, char **text, bool digital)
{
	struct emu_view view __cleanup(emu_view_close);
	struct emu_output black, white;
	int x, y, c, width, height, pitch;
	char *at;

	if (!emu_view_open(&view, card) || !emu_view_copy_memories(&view))
		return 0;

	width = view.scan.h.visible;
	height = view.scan.v.visible;
	pitch = digital ? width : 3 * width;
	*text = kvmalloc(HEADER_SIZE + pitch * height, GFP_KERNEL);
	if (!*text)
		return 0;

	at = *text + sprintf(*text, "P%d\n%d %d\n%d\n", digital ? 5 : 6, width, height,
			     digital ? (1 << view.family->digital_bits) - 1 : U8_MAX);
	emu_calibrate(&view, &black, &white);

	for (y = 0; y < height; y++) {
		if (emu_line_repeats(&view, y)) {
			memcpy(at, at - pitch, pitch);
			at += pitch;
			continue;
		}

		emu_trace_row(&view, y, width);
		for (x = 0; x < width; x++) {
			if (digital) {
				*at++ = view.line[x].digital;
				continue;
			}
			for (c = 0; c < 3; c++)
				*at++ = emu_brightness(view.line[x].uv[c], black.uv[c],
						       white.uv[c]);
		}
	}

	return at - *text;
}

size_t emu_monitor_picture(struct emu_card *card, char **text)
{
	return emu_monitor_image(card, text, false);
}

size_t emu_monitor_digital(struct emu_card *card, char **text)
{
	return emu_monitor_image(card, text, true);
}

static size_t emu_print_rows(char **text, const struct emu_output *rows, unsigned int count,
			     const char * const *labels)
{
	size_t len = 0;
	unsigned int i;

	*text = kvmalloc(count * ROW_SIZE, GFP_KERNEL);
	if (!*text)
		return 0;

	for (i = 0; i < count; i++)
		len += scnprintf(*text + len, ROW_SIZE, "%s%d %d %d\n", labels ? labels[i] : "",
				 DIV_ROUND_CLOSEST(rows[i].uv[0], 1000),
				 DIV_ROUND_CLOSEST(rows[i].uv[1], 1000),
				 DIV_ROUND_CLOSEST(rows[i].uv[2], 1000));

	return len;
}

/* Print the output voltages for each dot of the picture's middle line, blanking included. */
size_t emu_monitor_waveform(struct emu_card *card, char **text)
{
	struct emu_view view __cleanup(emu_view_close);

	if (!emu_view_open(&view, card) || !emu_view_copy_memories(&view))
		return 0;

	emu_trace_row(&view, view.scan.v.visible / 2, view.scan.h.total);

	return emu_print_rows(text, view.line, view.scan.h.total, NULL);
}

/* Text that is measured while @size is 0, and stored once there is room for it */
struct emu_printout {
	char *text;
	size_t size;
	size_t len;
};

static __printf(2, 3) void emu_print(struct emu_printout *out, const char *format, ...)
{
	size_t at = min(out->len, out->size);
	va_list args;

	va_start(args, format);
	out->len += vsnprintf(out->text + at, out->size - at, format, args);
	va_end(args);
}

/* The pins that the file "vertical" shows */
struct emu_pins {
	int mv[3];
	int hsync;
	int vsync;
};

/*
 * Clock the chip once, and return the pins at @clock. The chip's inputs run ahead by its
 * pipeline, which is also how long the bridge delays the connector's syncs.
 */
static struct emu_pins emu_sample_pins(struct emu_view *view, int clock)
{
	struct emu_beam beam = emu_scan_beam(&view->scan, clock);
	struct emu_output output;
	struct emu_pins pins;
	struct emu_dot dot;
	unsigned int c;

	emu_make_dot(view, clock + view->family->pipeline_clocks, &dot);
	view->family->clock(view->chip, &dot, &output);

	for (c = 0; c < 3; c++)
		pins.mv[c] = DIV_ROUND_CLOSEST(output.uv[c], 1000);
	pins.hsync = emu_scan_hsync_pin(&view->scan, &beam);
	pins.vsync = emu_scan_vsync_pin(&view->scan, &beam);

	return pins;
}

static void emu_print_interval(struct emu_view *view, enum emu_field field,
			       struct emu_printout *out)
{
	struct emu_blanking blanking = emu_scan_blanking(&view->scan, field);
	int line_clocks = emu_scan_line_clocks(&view->scan);
	int start = ((int)blanking.start - MARGIN_LINES) * line_clocks;
	int end = (blanking.end + MARGIN_LINES) * line_clocks;
	int clock, run_in = RUN_IN_CLOCKS + view->family->pipeline_clocks;
	struct emu_pins pins, before = {};

	emu_print(out, "field %d\n", field);
	for (clock = start - run_in; clock < end; clock++) {
		pins = emu_sample_pins(view, clock);
		if (clock == start || (clock > start && memcmp(&pins, &before, sizeof(pins))))
			emu_print(out, "%d %d %d %d %d %d\n", clock, pins.mv[0], pins.mv[1],
				  pins.mv[2], pins.hsync, pins.vsync);
		before = pins;
		if (!(clock % line_clocks))
			cond_resched();
	}
}

static void emu_print_intervals(struct emu_view *view, struct emu_printout *out)
{
	if (!view->scan.running) {
		emu_print(out, "off\n");
		return;
	}

	if (view->scan.options & EMU_INTERLACE)
		emu_print_interval(view, EMU_BOTTOM_FIELD, out);
	emu_print_interval(view, EMU_TOP_FIELD, out);
}

/* Print each change of the chip's outputs or the connector's syncs, around vertical blanking. */
size_t emu_monitor_vertical(struct emu_card *card, char **text)
{
	struct emu_view view __cleanup(emu_view_close);
	struct emu_printout out = {};

	if (!emu_view_open(&view, card) || !emu_view_copy_memories(&view))
		return 0;

	emu_print_intervals(&view, &out);
	*text = kvmalloc(out.len + 1, GFP_KERNEL);
	if (!*text)
		return 0;

	out = (struct emu_printout) { .text = *text, .size = out.len + 1 };
	emu_print_intervals(&view, &out);

	return min(out.len, out.size - 1);
}

size_t emu_monitor_scope(struct emu_card *card, char **text)
{
	static const char * const labels[EMU_NUM_LEVELS] = {
		[EMU_LEVEL_SYNC] = "sync ",
		[EMU_LEVEL_BLANK] = "blank ",
		[EMU_LEVEL_BLACK] = "black ",
		[EMU_LEVEL_WHITE] = "white ",
	};
	struct emu_view view __cleanup(emu_view_close);
	struct emu_output levels[EMU_NUM_LEVELS];
	unsigned int i;

	if (!emu_view_open(&view, card))
		return 0;

	for (i = 0; i < EMU_NUM_LEVELS; i++)
		view.family->level(view.chip, i, &levels[i]);

	return emu_print_rows(text, levels, EMU_NUM_LEVELS, labels);
}

/* Blank the chip, apply the test dot, and print the outputs at the next DOT_CLOCKS edges. */
size_t emu_monitor_dot(struct emu_card *card, char **text)
{
	struct emu_dot blank = { .blank = true, .next_blank = true };
	struct emu_view view __cleanup(emu_view_close);
	struct emu_output edges[DOT_CLOCKS];
	unsigned int i;

	if (!emu_view_open(&view, card))
		return 0;

	for (i = 0; i < DOT_CLOCKS; i++) {
		blank.next_blank = i < DOT_CLOCKS - 1 || view.test_dot.blank;
		view.family->clock(view.chip, &blank, &edges[i]);
	}
	for (i = 0; i < DOT_CLOCKS; i++)
		view.family->clock(view.chip, &view.test_dot, &edges[i]);

	return emu_print_rows(text, edges, DOT_CLOCKS, NULL);
}

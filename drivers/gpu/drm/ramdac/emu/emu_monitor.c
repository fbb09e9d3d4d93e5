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

static bool emu_is_blank(const struct emu_scan *scan, int x, int y)
{
	return !scan->running || x >= scan->h.visible || y >= scan->v.visible;
}

/* Build the chip's inputs for dot @x of line @y. @x may reach into the previous or next line. */
static void emu_make_dot(const struct emu_view *view, int x, int y, struct emu_dot *dot)
{
	const struct emu_scan *scan = &view->scan;
	const struct emu_card *card = view->card;

	if (x < 0) {
		x += scan->h.total;
		y = (y ?: scan->v.total) - 1;
	} else if (x >= scan->h.total) {
		x -= scan->h.total;
		y = (y + 1) % scan->v.total;
	}

	*dot = (struct emu_dot) {
		.blank = emu_is_blank(scan, x, y),
		.next_blank = x + 1 < scan->h.total ? emu_is_blank(scan, x + 1, y) :
			      emu_is_blank(scan, 0, (y + 1) % scan->v.total),
		.hsync = scan->running && x >= scan->h.sync_start && x < scan->h.sync_end,
		.vsync = scan->running && y >= scan->v.sync_start && y < scan->v.sync_end,
	};
	if (dot->blank)
		return;

	dot->pixel = emu_fetch(view->picture, y * scan->h.visible + x, card->config.bpp);
	if (view->overlay)
		dot->overlay = emu_fetch(view->overlay, y * scan->h.visible + x, 4);
}

/*
 * Fill in the first @dots of view->line. Clocking starts two dots before the line, to put the
 * chip's internal registers in a known state.
 */
static void emu_scan_line(struct emu_view *view, int y, int dots)
{
	int x, delay = view->family->pipeline_clocks;
	struct emu_output early;
	struct emu_dot dot;

	for (x = -2; x < dots + delay; x++) {
		emu_make_dot(view, x, y, &dot);
		view->family->clock(view->chip, &dot, x < delay ? &early : &view->line[x - delay]);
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
 * too, because emu_scan_line() carries no chip state from one line to the next.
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

		emu_scan_line(&view, y, width);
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

	emu_scan_line(&view, view.scan.v.visible / 2, view.scan.h.total);

	return emu_print_rows(text, view.line, view.scan.h.total, NULL);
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

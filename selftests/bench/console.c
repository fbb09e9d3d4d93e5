// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: console count|rate
 *
 * Jobs for whichever driver has the console on QEMU's VGA. "count" does those whose
 * accesses trace.py counts, and prints each one's name and repeats. "rate" prints
 * the lines a second of a long text.
 */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/kd.h>

#include "../lib/kms.h"
#include "../lib/vt.h"
#include "../vga/lib/vga.h"

/* Nothing answers here, but QEMU traces the write. */
#define MARKER_PORT	0x3b8
#define PAUSE_US	150000
#define SCROLLED_LINES	40
#define LONG_TEXT_LINES	1000
#define MAX_DUMPS	200

static char *licence;
/* Of the job in hand */
static int repeat;

/* The next lines of the text, which starts again at its end */
static char *next_lines(int count)
{
	static char lines[LONG_TEXT_LINES * 100];
	static const char *at = "";
	char *to = lines;

	while (count) {
		at = *at ? at : licence;
		count -= *at == '\n';
		*to++ = *at++;
	}
	*to = 0;

	return lines;
}

static void job(const char *name, int repeats, void (*step)(void))
{
	usleep(4 * PAUSE_US);
	outb(1, MARKER_PORT);
	for (repeat = 0; repeat < repeats; repeat++) {
		step();
		usleep(PAUSE_US);
	}
	usleep(2 * PAUSE_US);
	outb(0, MARKER_PORT);
	printf("%s %d\n", name, repeats);
}

static void scroll(void)
{
	vt_send(next_lines(1));
}

static void type(void)
{
	vt_send((char[]) { "Thequickbrownfox"[repeat], 0 });
}

static uint8_t colors[16][3];

static void set_same_colors(void)
{
	MUST(!ioctl(vt.fd, PIO_CMAP, colors));
}

static void set_new_colors(void)
{
	for (int i = 0; i < 16 * 3; i++)
		colors[i / 3][i % 3] = 20 + 4 * i + 4 * repeat;
	set_same_colors();
}

static void set_one_color(void)
{
	colors[5][1] += 8;
	set_same_colors();
}

static void idle(void)
{
	sleep(1);
}

static struct kms *client;
static struct buffer frame;

static void send_same_frame(void)
{
	MUST(!kms_dirty(client, &frame, 0, 0, WIDTH, HEIGHT));
}

static void count(void)
{
	vt_send(next_lines(60));
	job("scroll", SCROLLED_LINES, scroll);
	job("type", 16, type);
	job("set_16", 4, set_new_colors);
	job("same_16", 4, set_same_colors);
	job("change_1", 4, set_one_color);
	job("idle", 1, idle);

	if (access("/dev/dri/card0", F_OK))
		return;

	client = kms_open();
	frame = kms_indexed_buffer(client, DRM_FORMAT_C4, indices_random(1, 16));
	MUST(!kms_show(client, &frame));
	job("same_frame", 4, send_same_frame);
}

/* The text is on the screen at the first look that sees what the last one does. */
static void rate(void)
{
	const char *text = next_lines(LONG_TEXT_LINES);
	double start = now_s(), times[MAX_DUMPS];
	char path[64], *last;
	size_t size, last_size;
	int i, dumps = 0;

	vt_send(text);
	do {
		times[dumps] = now_s();
		sprintf(path, "build/bench/screen-%d.ppm", dumps);
		vga_screendump(path);
	} while (++dumps < MAX_DUMPS && now_s() < times[0] + 1);

	last = read_file(path, &last_size);
	for (i = 0; i < dumps; i++) {
		char *seen;
		bool same;

		sprintf(path, "build/bench/screen-%d.ppm", i);
		seen = read_file(path, &size);
		same = size == last_size && !memcmp(seen, last, size);
		free(seen);
		if (same)
			break;
	}

	MUST(i < dumps - 1);
	printf("%.0f\n", LONG_TEXT_LINES / (times[i] - start));
}

int main(int argc, char **argv)
{
	MUST(argc == 2 && !ioperm(MARKER_PORT, 1, 1));
	licence = read_file("/usr/share/common-licenses/GPL-3", NULL);
	vga_watch();
	vt_start();
	vt_clear();

	if (!strcmp(argv[1], "count"))
		count();
	else
		rate();

	return 0;
}

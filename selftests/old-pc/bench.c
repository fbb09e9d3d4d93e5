// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: bench time|sample DRIVER [JOB...]
 *
 * The jobs of the slow PC's benchmark. "time" prints for each job its wall time and its CPU
 * time, and "sample" prints what bench/irq-sampler saw of it. Each line starts with DRIVER
 * and the job. A driver without DRM gets only the console's jobs.
 */

#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "../lib/kms.h"
#include "../lib/vt.h"
#include "lib/dosbox.h"

#define SAMPLER		"/sys/kernel/debug/irq-sampler"
/* Longer than vblanks stay on after their last use */
#define SETTLE_US	350000
#define FLOOD_LINES	100
#define FLOOD_SHOTS	24
/* After so many rows of text, the picture has gone once round video memory. */
#define RING_ROWS	51
#define FRAMES		60
#define DAC_INDEX	0x3c8
#define DAC_DATA	0x3c9
#define VGA_WINDOW	0xa0000

struct job {
	const char *name;
	void (*step)(int repeat);
	int repeats;
	/* For a DRM client, the height of its mode */
	int lines;
	void (*prepare)(void);
};

static const char *driver;
static bool sampling;

/* A process of the lowest priority counts here whenever the CPU has nothing else to do. */
static volatile unsigned int *idle_count;
static double idle_counts_per_s;
static pid_t idle_counter;

static void start_idle_counter(void)
{
	unsigned int before;
	double start;

	idle_count = mmap(NULL, sizeof(*idle_count), PROT_READ | PROT_WRITE,
			  MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	MUST(idle_count != MAP_FAILED);
	idle_counter = fork();
	MUST(idle_counter >= 0);
	if (!idle_counter) {
		MUST(!prctl(PR_SET_PDEATHSIG, SIGKILL));
		MUST(!sched_setscheduler(0, SCHED_IDLE, &(struct sched_param) {}));
		for (;;)
			++*idle_count;
	}

	usleep(2 * SETTLE_US);
	start = now_s();
	before = *idle_count;
	sleep(2);
	idle_counts_per_s = (*idle_count - before) / (now_s() - start);
	MUST(!kill(idle_counter, SIGSTOP));
}

/* Append the licence's next line, without its end. */
static char *add_line(char *to)
{
	static const char *licence, *at = "";
	const char *end;

	licence = licence ?: read_file("/bin/GPL-3", NULL);
	at = *at ? at : licence;
	end = strchr(at, '\n');
	to = mempcpy(to, at, end - at);
	at = end + 1;

	return to;
}

static void send_lines(int count)
{
	static char lines[FLOOD_LINES * 100];
	char *to = lines;

	while (count--)
		to = stpcpy(add_line(to), "\n");
	vt_send(lines);
}

static void fill_screen(void)
{
	send_lines(40);
}

/* The host looks for the first screenshot that equals the last. */
static void flood(UNUSED int repeat)
{
	double start = now_s(), times[1 + FLOOD_SHOTS];

	send_lines(FLOOD_LINES);
	times[0] = now_s();
	if (!sampling) {
		for (int i = 1; i <= FLOOD_SHOTS; i++) {
			dosbox_screenshot();
			times[i] = now_s();
		}

		printf("%s\tflood\tshots", driver);
		for (int i = 0; i <= FLOOD_SHOTS; i++)
			printf("\t%.4f", times[i] - start);
		printf("\n");
	}
	usleep(SETTLE_US);
}

static void write_each_line(int count)
{
	while (count--)
		send_lines(1);
	usleep(SETTLE_US);
}

static void lines_100(UNUSED int repeat)
{
	write_each_line(100);
}

static void lines_300(UNUSED int repeat)
{
	write_each_line(300);
}

static void backwards(UNUSED int repeat)
{
	char line[128];

	for (int i = 0; i < 100; i++) {
		*add_line(stpcpy(line, "\033[H\033M")) = 0;
		vt_send(line);
	}
	vt_send("\033[99H");
	usleep(SETTLE_US);
}

/* An editor keeps a title and two status lines. */
static void region(UNUSED int repeat)
{
	struct winsize size;

	MUST(!ioctl(vt.fd, TIOCGWINSZ, &size));
	dprintf(vt.fd, "\033[2;%dr\033[%dH", size.ws_row - 2, size.ws_row - 2);
	for (int i = 0; i < 100; i++)
		send_lines(1);
	vt_send("\033[r\033[99H");
	usleep(SETTLE_US);
}

/* Text mode has no such file. */
static void fb0_open(UNUSED int repeat)
{
	int fd = open("/dev/fb0", O_RDONLY);

	write_each_line(100);
	if (fd >= 0)
		close(fd);
}

static void scroll(UNUSED int repeat)
{
	write_each_line(1);
}

static void type(int repeat)
{
	vt_send((char[]) { "Thequickbrownfox"[repeat], 0 });
	usleep(SETTLE_US);
}

static void idle(UNUSED int repeat)
{
	usleep(SETTLE_US);
}

static void show_cursor(void)
{
	vt_send("\033[?25h");
}

static struct kms *kms;
static const struct drm_mode_modeinfo *mode;
static struct buffer buffers[2];
static uint16_t palettes[2][3][256];

static void set_mode(int lines)
{
	kms = kms ?: kms_open();
	for (mode = kms->modes; mode->vdisplay != lines; mode++)
		MUST(mode < kms->modes + kms->num_modes);
	for (int i = 0; i < 2; i++)
		buffers[i] = kms_buffer(kms, mode->hdisplay == 320 ? DRM_FORMAT_C8 : DRM_FORMAT_C4,
					mode->hdisplay, mode->vdisplay);
	MUST(!kms_set_mode(kms, &buffers[0], mode));
	kms_flip(kms, &buffers[1]);
	kms_flip(kms, &buffers[0]);
}

static void make_palettes(void)
{
	const struct lut *lut = lut_random(1);

	for (int i = 0; i < 3 * 256; i++) {
		palettes[0][i % 3][i / 3] = lut->rgb[i / 3][i % 3];
		palettes[1][i % 3][i / 3] = ~lut->rgb[i / 3][i % 3];
	}
}

static void set_palette(int repeat)
{
	uint16_t (*rgb)[256] = palettes[repeat % 2];
	struct drm_mode_crtc_lut lut = {
		kms->crtc, 256, (uintptr_t)rgb[0], (uintptr_t)rgb[1], (uintptr_t)rgb[2]
	};

	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_SETGAMMA, &lut));
}

static void flip(int repeat)
{
	kms_flip(kms, &buffers[!(repeat % 2)]);
}

/*
 * As a game does, the client copies each frame into the buffer that is not shown. Three frames take
 * turns on the card's two pages, so that every pixel is new every time.
 */
static uint8_t *frames[3];

static void make_frames(uint32_t format, bool is_video)
{
	const struct indices *indices = indices_random(1, 256);
	const struct lut *lut = lut_random(2);

	for (int i = 0; i < 2; i++)
		buffers[i] = kms_buffer(kms, format, 320, 200);

	for (int i = 0; i < 3; i++) {
		for (int at = 0; at < 320 * 200; at++) {
			uint8_t index = indices->at[at / 320][at % 320] + 85 * i;
			const uint16_t *rgb = lut->rgb[index];
			uint32_t color = (rgb[0] >> 8) << 16 | (rgb[1] & 0xff00) | rgb[2] >> 8;

			/* A film has black bars. */
			if (is_video)
				color = at / 320 < 20 || at / 320 >= 180 ? 0 : color + at / 7 % 64;
			buffer_put(&buffers[0], at % 320, at / 320,
				   format == DRM_FORMAT_C8 ? index : color);
		}
		frames[i] = malloc(200 * buffers[0].pitch);
		MUST(frames[i]);
		memcpy(frames[i], buffers[0].bytes, 200 * buffers[0].pitch);
	}

	MUST(!kms_set(kms, "GAMMA_LUT", 0) && !kms_set_mode(kms, &buffers[0], mode));
	for (int i = 1; i <= 2; i++)
		kms_flip(kms, &buffers[i % 2]);
}

static void make_indices(void)
{
	make_frames(DRM_FORMAT_C8, false);
}

static void make_256_colours(void)
{
	make_frames(DRM_FORMAT_XRGB8888, false);
}

static void make_video(void)
{
	make_frames(DRM_FORMAT_XRGB8888, true);
}

static void copy_and_flip(int repeat)
{
	const struct buffer *next = &buffers[!(repeat % 2)];

	memcpy(next->bytes, frames[repeat % 3], 200 * next->pitch);
	kms_flip(kms, next);
}

static void wait_for_vblanks(UNUSED int repeat)
{
	kms_wait_vblank(kms, FRAMES);
}

static volatile uint32_t *window;

static void map_vga(void)
{
	window = mmap(NULL, 1 << 16, PROT_WRITE, MAP_SHARED, open("/dev/mem", O_RDWR), VGA_WINDOW);
	MUST(window != MAP_FAILED && !ioperm(DAC_INDEX, 2, 1));
}

static void bus_palette(int repeat)
{
	outb(0, DAC_INDEX);
	for (int i = 0; i < 3 * 256; i++)
		outb(repeat + i, DAC_DATA);
}

static void bus_frame(int repeat)
{
	for (int i = 0; i < 320 * 200 / 4; i++)
		window[i] = repeat;
}

#define IN_EACH_MODE(name, repeats, step)					\
	{ name "_480", step, repeats, 480 }, { name "_400", step, repeats, 400 },	\
	{ name "_350", step, repeats, 350 }, { name "_240", step, repeats, 240 },	\
	{ name "_200", step, repeats, 200 }

static const struct job jobs[] = {
	{ "idle", idle, 8 },
	{ "flood", flood, 3, 0, fill_screen },
	{ "lines_100", lines_100, 6, 0, fill_screen },
	{ "lines_300", lines_300, 2, 0, fill_screen },
	{ "backwards", backwards, 3, 0, fill_screen },
	{ "region", region, 3, 0, fill_screen },
	{ "fb0_open", fb0_open, 3, 0, fill_screen },
	{ "scroll", scroll, RING_ROWS, 0, fill_screen },
	{ "type", type, 16 },
	{ "blink", idle, 8, 0, show_cursor },
	{ "palette_200", set_palette, 2 * FRAMES, 200, make_palettes },
	{ "palette_240", set_palette, 2 * FRAMES, 240, make_palettes },
	{ "frame_c8", copy_and_flip, FRAMES, 200, make_indices },
	{ "frame_rgb", copy_and_flip, FRAMES, 200, make_256_colours },
	{ "frame_video", copy_and_flip, FRAMES, 200, make_video },
	IN_EACH_MODE("flip", 2 * FRAMES, flip),
	IN_EACH_MODE("wait", 2, wait_for_vblanks),
	{ "bus_palette", bus_palette, 256, 200, map_vga },
	{ "bus_frame", bus_frame, 32, 200, map_vga },
};

static void run_steps(const struct job *job)
{
	for (int i = 0; i < job->repeats; i++)
		job->step(i);
}

/* The scheduler gives the idle counter a tick now and then, so it is stopped for the wall time. */
static void time_job(const struct job *job)
{
	double wall, start = now_s();
	unsigned int before;

	run_steps(job);
	wall = now_s() - start;
	if (job->step == flood)
		return;

	MUST(!kill(idle_counter, SIGCONT));
	start = now_s();
	before = *idle_count;
	run_steps(job);
	printf("%s\t%s\ttime\t%.6f\t%.6f\n", driver, job->name, wall / job->repeats,
	       (now_s() - start - (*idle_count - before) / idle_counts_per_s) / job->repeats);
	MUST(!kill(idle_counter, SIGSTOP));
}

static void sample_job(const struct job *job)
{
	FILE *sampler = fopen(SAMPLER, "r");
	char line[128];

	MUST(sampler);
	run_steps(job);
	for (int i = 0; fgets(line, sizeof(line), sampler); i++)
		printf("%s\t%s\t%s\t%s", driver, job->name, i ? "profile" : "delay", line);
	fclose(sampler);
}

static bool is_wanted(const struct job *job, char **names)
{
	if (!*names)
		return !job->lines || !access("/dev/dri/card0", F_OK);

	while (*names && strcmp(*names, job->name) != 0)
		names++;

	return *names;
}

int main(int argc, char **argv)
{
	MUST(argc >= 3);
	sampling = !strcmp(argv[1], "sample");
	driver = argv[2];
	vt.fd = open("/dev/tty1", O_RDWR | O_NOCTTY);
	vt_send("\033[?25l");
	if (!sampling)
		start_idle_counter();

	/* A line of output would keep the serial port busy during the next job. */
	MUST(!setvbuf(stdout, malloc(1 << 21), _IOFBF, 1 << 21));

	for (size_t i = 0; i < ARRAY_SIZE(jobs); i++) {
		if (!is_wanted(&jobs[i], argv + 3))
			continue;

		if (jobs[i].lines)
			set_mode(jobs[i].lines);
		if (jobs[i].prepare)
			jobs[i].prepare();
		usleep(SETTLE_US);
		if (jobs[i].lines)
			kms_wait_vblank(kms, 3);
		(sampling ? sample_job : time_job)(&jobs[i]);
	}

	return 0;
}

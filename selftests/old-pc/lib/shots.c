// SPDX-License-Identifier: GPL-2.0-only

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../lib/vt.h"
#include "../../vga/lib/vga.h"
#include "dosbox.h"
#include "shots.h"

#define ANIMATION_SHOTS	60
#define SCENES		3
#define START_LOW	0x0d

struct shots shots;

bool shots_wanted(const char *name, char **names)
{
	bool wanted = !*names;

	for (; *names; names++)
		wanted |= !strcmp(*names, name);

	return wanted;
}

/*
 * QEMU 7.2 misses some writes to linear memory after the start address has moved, and leaves
 * those lines stale. It draws everything again when it has seen the screen blanked.
 */
static void qemu_screenshot(void)
{
	static int number;
	int was_enabled;
	char path[256];

	vga_watch();
	vga_in(STATUS);
	was_enabled = vga_in(ATTRIBUTES);
	snprintf(path, sizeof(path), "%s/%d.ppm", shots.emulator, number++);
	for (int enable = 0; enable <= 0x20; enable += 0x20) {
		vga_in(STATUS);
		vga_out(ATTRIBUTES, enable & was_enabled);
		vga_screendump(path);
	}
}

/* Its Cirrus looks for changed lines as if the start address were 0, until that is written. */
static void bochs_screenshot(void)
{
	vga_out(CRTC + 1, vga_register(CRTC, START_LOW));
	usleep(SETTLE_US);
}

void shots_take(int count)
{
	while (count--) {
		if (!strcmp(shots.emulator, "dosbox"))
			dosbox_screenshot();
		else if (!strcmp(shots.emulator, "bochs"))
			bochs_screenshot();
		else
			qemu_screenshot();
	}
}

void shots_expect(int count, const uint32_t *crcs, int num_crcs)
{
	printf("%s %d %d %d %d", shots.test, count, shots.mode.hdisplay, shots.mode.vdisplay,
	       shots.direct_bits ?: 111 * shots.chip->bits);
	for (int i = 0; i < num_crcs; i++)
		printf(" %08x", crcs[i]);
	printf("\n");
	fflush(stdout);
}

void shots_verdict(bool right, const char *what)
{
	if (!right)
		printf("%s wrong %s\n", shots.test, what);
}

/* This frees @picture. */
static uint32_t crc_of_top_left(struct picture picture)
{
	int width = shots.mode.hdisplay;
	uint32_t crc;

	for (int y = 0; y < shots.mode.vdisplay; y++)
		memmove(picture.rgb + y * width, picture.rgb + y * picture.width,
			width * sizeof(picture.rgb[0]));
	picture.width = width;
	picture.height = shots.mode.vdisplay;
	crc = picture_crc(&picture);
	free(picture.rgb);

	return crc;
}

bool shots_show(struct picture wanted)
{
	shots_take(1);
	shots_expect(1, (uint32_t[]) { crc_of_top_left(wanted) }, 1);

	return true;
}

void shots_console(int mask, const struct lut *ramp)
{
	usleep(SETTLE_US);
	shots_show(vt_picture(shots.chip, mask, ramp));
}

void shots_add_row(int number)
{
	int last = shots.mode.vdisplay / vt.font_height - 1;
	size_t row = sizeof(vt.pixels.at[0]) * vt.font_height;
	char text[64];

	vt_send("\033[999;1H\n");
	memmove(&vt.pixels, (char *)&vt.pixels + row, last * row);
	memset((char *)&vt.pixels + last * row, 0, row);
	sprintf(text, "Row %d goes round the ring", number);
	vt_put(number % 50, last, 1 + number % 15, number % 3, text);
}

static struct setting scenes[SCENES][3];

static void next_scene(int turn)
{
	MUST(!kms_commit(shots.kms, 0, scenes[turn % SCENES]));
}

static void waste_time(UNUSED int turn)
{
	getppid();
}

static pid_t start_child(void (*step)(int turn))
{
	pid_t child = fork();

	MUST(child >= 0);
	if (child)
		return child;

	for (int turn = 0; ; turn++)
		step(turn);
}

static void stop_child(pid_t child)
{
	MUST(!waitpid(child, NULL, WNOHANG));
	MUST(!kill(child, SIGKILL) && waitpid(child, NULL, 0) == child);
}

/* This cuts @palette down to 8 bits. */
static struct buffer rgb_buffer(const struct indices *indices, struct lut *palette)
{
	int width = shots.mode.hdisplay, height = shots.mode.vdisplay;
	struct buffer buffer = kms_buffer(shots.kms, DRM_FORMAT_XRGB8888, width, height);

	for (int i = 0; i < 256 * 3; i++)
		palette->rgb[i / 3][i % 3] = (palette->rgb[i / 3][i % 3] >> 8) * 257;
	for (int i = 0; i < width * height; i++) {
		const uint16_t *rgb = palette->rgb[indices->at[i / width][i % width]];

		buffer_put(&buffer, i % width, i / width,
			   (rgb[0] >> 8) << 16 | (rgb[1] & 0xff00) | rgb[2] >> 8);
	}

	return buffer;
}

/*
 * The scenes take turns as fast as the driver allows. A load of the table that overran
 * blanking, or a flip in another frame than its table, would mix two of them.
 */
void shots_animate(uint32_t format, bool new_pictures, bool new_palettes, bool under_load)
{
	const struct kms *kms = shots.kms;
	bool is_rgb = format == DRM_FORMAT_XRGB8888;
	pid_t client, load = -1;
	uint32_t crcs[SCENES];
	struct buffer buffer;

	for (int i = 0; i < SCENES; i++) {
		struct indices *indices = indices_random(1 + i * new_pictures,
							 format == DRM_FORMAT_C4 ? 16 : 256);
		struct lut *palette = lut_random(4 + i * new_palettes);

		if (is_rgb)
			buffer = rgb_buffer(indices, palette);
		else if (!i || new_pictures)
			buffer = kms_indexed_buffer(kms, format, indices);
		scenes[i][0] = (struct setting) {
			kms->crtc, "GAMMA_LUT", is_rgb ? 0 : kms_lut_blob(kms, palette, 256)
		};
		scenes[i][1] = (struct setting) { kms->planes[0], "FB_ID", buffer.fb };
		crcs[i] = crc_of_top_left(picture_of(shots.chip, indices, palette, ALL, NULL));
		free(indices);
	}
	MUST(!kms_set_mode(kms, &buffer, &shots.mode) && !kms_commit(kms, 0, scenes[SCENES - 1]));

	if (under_load)
		load = start_child(waste_time);
	client = start_child(next_scene);

	usleep(SETTLE_US);
	shots_take(ANIMATION_SHOTS);
	shots_expect(ANIMATION_SHOTS, crcs, SCENES);
	stop_child(client);
	if (under_load)
		stop_child(load);
}

// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <termios.h>
#include <unistd.h>

#include "../../lib/vt.h"
#include "vga.h"

static int qmp = -1;

void vga_watch(void)
{
	struct termios raw;

	if (qmp >= 0)
		return;

	qmp = open("/dev/ttyS2", O_RDWR | O_NOCTTY | O_CLOEXEC);
	MUST(qmp >= 0 && !tcgetattr(qmp, &raw));
	cfmakeraw(&raw);
	MUST(!tcsetattr(qmp, TCSAFLUSH, &raw));
	/* The first byte clears QEMU's parser of any echo. */
	dprintf(qmp, "\377{'execute': 'qmp_capabilities'}\n");
	card_camera = vga_camera;
}

void vga_load(void)
{
	vga_watch();
	module_unload("ramdac_vga");
	MUST(!module_load("ramdac-vga", ""));
}

void start_either_console(const struct chip *chip, const char *params)
{
	if (params)
		card_load(chip, params);
	else
		vga_load();
	vt_start();
}

bool vga_finish(void)
{
	module_unload("ramdac_vga");

	return card_finish();
}

/* Have QEMU write a file. @more is further arguments, each after a comma. */
static void dump(const char *command, const char *path, const char *more)
{
	char byte = 0;

	unlink(path);
	dprintf(qmp, "{'execute': '%s', 'id': '$', 'arguments': {'filename': '%s'%s}}\n", command,
		path, more);
	while (byte != '$')
		MUST(read(qmp, &byte, 1) == 1);
}

void vga_screendump(const char *path)
{
	dump("screendump", path, "");
}

/* Other guests are at work in the same folder. */
static const char *dump_to_new_file(const char *command, const char *more)
{
	static char path[64];
	unsigned int id;

	MUST(getrandom(&id, sizeof(id), GRND_INSECURE) == sizeof(id));
	sprintf(path, "build/selftests/dump-%x", id);
	dump(command, path, more);

	return path;
}

uint8_t *vga_read_memory(unsigned long address, size_t size)
{
	const char *path;
	char range[64];
	uint8_t *bytes;

	sprintf(range, ", 'val': %lu, 'size': %zu", address, size);
	path = dump_to_new_file("pmemsave", range);
	bytes = (uint8_t *)read_file(path, NULL);
	unlink(path);

	return bytes;
}

void vga_save_screen(const char *path)
{
	MUST(!rename(dump_to_new_file("screendump", ""), path));
}

struct picture vga_screen(void)
{
	const char *path = dump_to_new_file("screendump", "");
	struct picture picture = picture_read(path);

	unlink(path);
	return picture;
}

struct picture vga_camera(void)
{
	struct picture picture = vga_screen();
	uint8_t *values = picture.rgb[0];

	for (int i = 0; i < 3 * picture.width * picture.height; i++)
		values[i] = ((values[i] >> 2) * 255 + 31) / 63;

	return picture;
}

struct picture vga_scan(struct picture picture, int width, int height)
{
	int scale = WIDTH / width;
	struct picture scanned = picture_new(WIDTH, height * scale);

	for (int y = 0; y < scanned.height; y++)
		for (int x = 0; x < WIDTH; x++)
			memcpy(scanned.rgb[y * WIDTH + x],
			       picture.rgb[y / scale * picture.width + x / scale], 3);

	free(picture.rgb);
	return scanned;
}

static int ports(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = open("/dev/port", O_RDWR | O_CLOEXEC);

	return fd;
}

int vga_in(int port)
{
	uint8_t value;

	MUST(pread(ports(), &value, 1, port) == 1);
	return value;
}

void vga_out(int port, uint8_t value)
{
	MUST(pwrite(ports(), &value, 1, port) == 1);
}

int vga_register(int port, int index)
{
	vga_out(port, index);

	return vga_in(port + 1);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 486's part of i486.py: use up the memory through /dev/fb0, show /bin/text, then load
 * /bin/ramp, and have QEMU take a picture of each.
 */

#include <nolibc.h>
#include <asm/termbits.h>
#include <asm/ioctls.h>
#include <drm.h>

static void must(int held, const char *what)
{
	if (!held) {
		printf("# cannot %s: error %d\n", what, errno);
		exit(1);
	}
}

static void screendump(int qmp, const char *name)
{
	FILE *out = fdopen(qmp, "w");
	char byte = 0;

	/* The console draws in its own time. */
	sleep(2);
	fprintf(out, "\377{'execute': 'qmp_capabilities'}{'execute': 'screendump', 'id': '$', ");
	fprintf(out, "'arguments': {'filename': '%s'}}\n", name);
	while (byte != '$')
		must(read(qmp, &byte, 1) == 1, "hear from QEMU");
}

static void load_ramp(void)
{
	static __u16 ramp[3][256];
	int card = open("/dev/dri/card0", O_RDWR);
	struct drm_mode_crtc_lut lut = {
		0, 256, (uintptr_t)ramp[0], (uintptr_t)ramp[1], (uintptr_t)ramp[2]
	};
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&lut.crtc_id, .count_crtcs = 1,
	};

	must(read(open("/bin/ramp", O_RDONLY), ramp, sizeof(ramp)) == sizeof(ramp), "read it");
	must(!ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources), "find the CRTC");
	must(!ioctl(card, DRM_IOCTL_MODE_SETGAMMA, &lut), "load the ramp");
	close(card);
}

static void use_up_memory(void)
{
	static char page[4096] = { 1 };
	int fb0 = open("/dev/fb0", O_WRONLY);

	while (write(fb0, page, sizeof(page)) > 0)
		;
	must(errno == ENOMEM, "run out of memory");
	close(fb0);
}

int main(void)
{
	static char text[16384];
	ssize_t len = read(open("/bin/text", O_RDONLY), text, sizeof(text));
	int qmp = open("/dev/ttyS2", O_RDWR | O_NOCTTY);
	struct termios raw = { .c_cflag = B115200 | CS8 | CREAD | CLOCAL, .c_cc[VMIN] = 1 };

	must(!ioctl(qmp, TCSETS, &raw), "reach QEMU");
	use_up_memory();
	must(write(open("/dev/tty1", O_WRONLY | O_NOCTTY), text, len) == len, "write the text");
	screendump(qmp, "build/i486/console.ppm");
	load_ramp();
	screendump(qmp, "build/i486/gamma.ppm");

	return 0;
}

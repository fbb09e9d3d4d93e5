// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage: cycle DEVICE FRAMES
 *
 * Draw rings once, and make them move by turning the palette alone.
 */

#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

static uint32_t draw_rings(int fd, int width, int height)
{
	uint32_t handle, pitch, fb;
	uint64_t size, offset;
	uint8_t *pixels;

	/* A depth of 8 is C8, which needs a mode with 256 colours. */
	if (drmModeCreateDumbBuffer(fd, width, height, 8, 0, &handle, &pitch, &size) ||
	    drmModeMapDumbBuffer(fd, handle, &offset) ||
	    drmModeAddFB(fd, width, height, 8, 8, pitch, handle, &fb))
		err(1, "no C8 buffer");

	pixels = mmap(NULL, size, PROT_WRITE, MAP_SHARED, fd, (off_t)offset);
	if (pixels == MAP_FAILED)
		err(1, "mmap");

	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			pixels[y * pitch + x] = lround(hypot(x, y)) % 256;

	return fb;
}

int main(int argc, char **argv)
{
	int fd = argc == 3 ? open(argv[1], O_RDWR) : -1;
	drmModeRes *card = drmModeGetResources(fd);
	drmModeCrtc *crtc = card ? drmModeGetCrtc(fd, card->crtcs[0]) : NULL;
	uint16_t rgb[3][256];
	uint32_t fb;

	if (!crtc)
		errx(1, "usage: cycle DEVICE FRAMES");

	fb = draw_rings(fd, crtc->mode.hdisplay, crtc->mode.vdisplay);
	if (drmModeSetCrtc(fd, crtc->crtc_id, fb, 0, 0, card->connectors, 1, &crtc->mode))
		err(1, "cannot show the buffer");

	for (long frame = strtol(argv[2], NULL, 10); frame > 0; frame--) {
		for (int c = 0; c < 3; c++)
			for (int i = 0; i < 256; i++)
				rgb[c][i] = (uint16_t)(32768 + 32767 * sin(M_PI / 128 *
						       (double)(frame + i + 85 * c)));

		/* This returns after the vertical blanking in which the chip got it. */
		if (drmModeCrtcSetGamma(fd, crtc->crtc_id, 256, rgb[0], rgb[1], rgb[2]))
			err(1, "cannot load the palette");
	}

	return 0;
}

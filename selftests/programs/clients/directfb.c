// SPDX-License-Identifier: GPL-2.0-only
/*
 * Through DirectFB, flip to a page with two colours side by side, until the input ends.
 */

#include <stdio.h>

#include <directfb.h>

static void must(DFBResult result)
{
	if (result)
		DirectFBErrorFatal("directfb", result);
}

int main(int argc, char **argv)
{
	DFBSurfaceDescription wanted = { DSDESC_CAPS, DSCAPS_PRIMARY | DSCAPS_FLIPPING };
	IDirectFBSurface *screen;
	IDirectFB *dfb;

	must(DirectFBInit(&argc, &argv));
	must(DirectFBCreate(&dfb));
	must(dfb->SetCooperativeLevel(dfb, DFSCL_FULLSCREEN));
	must(dfb->SetVideoMode(dfb, 640, 480, 16));
	must(dfb->CreateSurface(dfb, &wanted, &screen));

	/* DirectFB sets the mode at the first flip, and so misplaces its first frame. */
	for (int frame = 0; frame < 2; frame++) {
		must(screen->Clear(screen, 0x40, 0x80, 0xe0, 0xff));
		must(screen->SetColor(screen, 0xc0, 0x60, 0x40, 0xff));
		must(screen->FillRectangle(screen, 0, 0, 320, 480));
		must(screen->Flip(screen, NULL, DSFLIP_WAITFORSYNC));
	}
	while (getchar() != EOF)
		;

	screen->Release(screen);
	dfb->Release(dfb);
	return 0;
}

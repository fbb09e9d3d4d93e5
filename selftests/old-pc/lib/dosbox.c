// SPDX-License-Identifier: GPL-2.0-only

#include <sys/io.h>
#include <unistd.h>

#include "../../lib/util.h"
#include "dosbox.h"

/* The ports of DOSBox-X's "integration device", and its register for screenshots */
#define INDEX_PORT	0x28
#define DATA_PORT	0x29
#define COMMAND_PORT	0x2a
#define CAPTURE		0xc54010
#define CAPTURE_IMAGE	1
#define POLL_US		2000

static void select_capture(void)
{
	outb(0, COMMAND_PORT);
	outl(CAPTURE, INDEX_PORT);
}

void dosbox_screenshot(void)
{
	double deadline = now_s() + PATIENCE_S;

	MUST(!ioperm(INDEX_PORT, 8, 1));
	select_capture();
	outl(CAPTURE_IMAGE, DATA_PORT);
	do {
		MUST(now_s() < deadline);
		usleep(POLL_US);
		select_capture();
	} while (inl(DATA_PORT) & CAPTURE_IMAGE);
}

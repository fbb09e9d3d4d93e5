// SPDX-License-Identifier: GPL-2.0-only
/*
 * With a second VGA card behind a bridge, which forwards the ports when that card has the lock
 */

#include <poll.h>

#include "../lib/test.h"
#include "lib/vga.h"

VGA_FIXTURE(arbiter)
FIXTURE_SETUP(arbiter)
{
	vga_load();
	vt_start();
}

static void tell(int arbiter, const char *command)
{
	must(write(arbiter, command, strlen(command)) > 0, command, __FILE__, __LINE__);
}

CARD_TEST(arbiter, commit_waits_while_the_other_card_has_the_ports)
{
	int arbiter = open("/dev/vga_arbiter", O_RDWR | O_CLOEXEC);
	struct kms *kms = kms_open();
	struct pollfd event = { kms->fd, POLLIN };
	const struct setting settings[] = {
		{ kms->crtc, "GAMMA_LUT", kms_lut_blob(kms, lut_random(1), 256) }, {}
	};

	ASSERT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109cp, ALL, NULL)));

	/* This would never return if the driver kept the lock between commits. */
	tell(arbiter, "target PCI:0000:01:01.0");
	tell(arbiter, "lock io+mem");

	/* This is the other card, which no BIOS has set up. Put its status at the same port. */
	ASSERT_EQ(0, vga_in(MISC));
	vga_out(MISC_WRITE, 1);

	/* Vblanks go on, and the driver keeps off that port: a read would reset the flip-flop. */
	vga_in(STATUS);
	vga_out(ATTRIBUTES, 0x31);
	kms_wait_vblank(kms, 10);
	EXPECT_EQ(0, vga_in(ATTRIBUTES));
	vga_out(ATTRIBUTES, 0);

	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT,
				settings));
	EXPECT_EQ(0, poll(&event, 1, 500));
	EXPECT_TRUE(card_shows(vt_picture(&chip_hd153109cp, ALL, NULL)));

	tell(arbiter, "unlock io+mem");
	EXPECT_EQ(1, poll(&event, 1, PATIENCE_S * 1000));
	EXPECT_TRUE(card_shows(vt_picture(&chip_hd153109cp, ALL, lut_random(1))));
}

TEST_HARNESS_MAIN

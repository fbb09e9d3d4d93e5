// SPDX-License-Identifier: GPL-2.0-only
/*
 * Terminals that have no font
 *
 * The kernel's command line gives fbcon only the first two. Once the driver has taken VGA, the
 * others are dummycon's.
 */

#include <sched.h>

#include <linux/vt.h>

#include "../lib/test.h"
#include "lib/vga.h"

VGA_FIXTURE(dummycon)
FIXTURE_SETUP(dummycon)
{
	vga_load();
	vt_start();
}

CARD_TEST(dummycon, switching_to_its_terminal_does_no_harm)
{
	ASSERT_NE(NULL, strstr(read_file("/proc/cmdline", NULL), "fbcon=vc:1-2"));

	/* The delays let the second switch come at each point of the first one's update. */
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { 1 }));
	for (int i = 0; i < 40; i++) {
		ASSERT_EQ(0, ioctl(vt.fd, VT_ACTIVATE, 1));
		usleep(100 * i * i);
		vt_switch(5);
		usleep(100000);
	}
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_OTHER, &(struct sched_param) { 0 }));

	vt_switch(1);
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109cp, ALL, NULL)));
}

TEST_HARNESS_MAIN

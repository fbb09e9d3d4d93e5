// SPDX-License-Identifier: GPL-2.0-only
/*
 * With a second VGA card behind a bridge, which forwards the ports when that card has the lock
 */

#include <poll.h>
#include <signal.h>
#include <sys/wait.h>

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
	/* A screendump could outlast the commit's wait. The last test takes one at this point. */
	EXPECT_EQ(0, poll(&event, 1, 500));

	tell(arbiter, "unlock io+mem");
	EXPECT_EQ(1, poll(&event, 1, PATIENCE_S * 1000));
	EXPECT_TRUE(card_shows(vt_picture(&chip_hd153109cp, ALL, lut_random(1))));
}

static int lock_the_other_card(void)
{
	int arbiter = open("/dev/vga_arbiter", O_RDWR | O_CLOEXEC);

	MUST(card_comes_to_show(vt_picture(&chip_hd153109cp, ALL, NULL)));
	tell(arbiter, "target PCI:0000:01:01.0");
	tell(arbiter, "lock io+mem");

	return arbiter;
}

CARD_TEST(arbiter, client_can_be_killed_while_the_other_card_has_the_ports)
{
	int arbiter = lock_the_other_card();
	pid_t child = fork();

	if (!child) {
		struct kms *kms = kms_open();
		struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);

		close(arbiter);
		for (;;)
			MUST(!kms_show(kms, &buffer));
	}

	usleep(500000);
	ASSERT_TRUE(child > 0 && !kill(child, SIGKILL));
	sleep(1);
	EXPECT_EQ(child, waitpid(child, NULL, WNOHANG));

	tell(arbiter, "unlock io+mem");
	EXPECT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109cp, ALL, NULL)));
	EXPECT_TRUE(log_take("another card holds the bus"));
}

CARD_TEST(arbiter, commits_that_gave_up_reach_the_card_later)
{
	int arbiter = lock_the_other_card();
	struct kms *kms = kms_open();
	struct buffer small = kms_buffer(kms, DRM_FORMAT_C8, 320, 200);
	struct buffer buffer = kms_indexed_buffer(kms, DRM_FORMAT_C4, indices_random(1, 16));

	ASSERT_STREQ("320x200", kms->modes[kms->num_modes - 1].name);
	ASSERT_EQ(0, kms_set_mode(kms, &small, &kms->modes[kms->num_modes - 1]));
	ASSERT_EQ(0, kms_show(kms, &buffer) ?: kms_set_gamma(kms, lut_random(2)));
	EXPECT_TRUE(log_take("another card holds the bus"));
	EXPECT_TRUE(card_shows(vt_picture(&chip_hd153109cp, ALL, NULL)));

	tell(arbiter, "unlock io+mem");
	EXPECT_TRUE(card_comes_to_show(picture_of(&chip_hd153109cp, indices_random(1, 16),
						  lut_random(2), ALL, NULL)));
	EXPECT_TRUE(kms_vblanks_come_at(kms, 59.94));
}

/* The arbiter forgets a card that is removed, and its ports may then be any card's. */
CARD_TEST(arbiter, nothing_is_written_once_the_arbiter_refuses)
{
	ASSERT_TRUE(card_comes_to_show(vt_picture(&chip_hd153109cp, ALL, NULL)));
	ASSERT_TRUE(write_file("/sys/bus/pci/devices/0000:00:02.0/remove", "1"));

	kms_leave(lut_random(1), ALL);
	EXPECT_TRUE(log_take("another card holds the bus"));
	EXPECT_TRUE(card_shows(vt_picture(&chip_hd153109cp, ALL, NULL)));

	module_unload("ramdac_vga");
	EXPECT_TRUE(log_take("cannot restore text mode"));
	EXPECT_TRUE(card_shows(vt_picture(&chip_hd153109cp, ALL, NULL)));
}

TEST_HARNESS_MAIN

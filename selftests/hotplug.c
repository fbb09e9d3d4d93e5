// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plugging monitors into a card that has monitor sense
 */

#include <poll.h>
#include <sys/socket.h>

#include <linux/netlink.h>

#include "lib/edid.h"
#include "lib/runtime.h"
#include "lib/test.h"

#define CONNECTOR	"/sys/class/drm/card0-VGA-1/"

static int uevents;

static void listen_to_uevents(void)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };

	uevents = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);
	MUST(uevents >= 0 && !bind(uevents, (struct sockaddr *)&kernel, sizeof(kernel)));
}

static bool uevent_within(int ms)
{
	struct pollfd readable = { uevents, POLLIN };
	char event[2048];

	while (poll(&readable, 1, ms) == 1) {
		ssize_t len = recv(uevents, event, sizeof(event), 0);

		MUST(len > 0);
		if (memmem(event, len, "HOTPLUG=1", sizeof("HOTPLUG=1")) &&
		    memmem(event, len, "DEVNAME=dri/card0", sizeof("DEVNAME=dri/card0")))
			return true;
	}

	return false;
}

static bool uevent_comes(void)
{
	return uevent_within(PATIENCE_S * 1000) || complain("no uevent came");
}

static bool reads(const char *path, const char *wanted)
{
	char *text = read_file(path, NULL);
	bool same = !strcmp(text, wanted) ||
		    complain("%s is \"%s\", not \"%s\"", path, text, wanted);

	free(text);
	return same;
}

static bool connector_has_edid(size_t wanted_size)
{
	size_t size, given_size;
	char *edid = read_file(CONNECTOR "edid", &size);
	char *given = read_file(runtime_path("a", "edid"), &given_size);
	bool same = size == wanted_size && size <= given_size && !memcmp(edid, given, size);

	free(edid);
	free(given);
	return same;
}

static void plug_small_monitor(void)
{
	edid_write(runtime_path("a", "edid"), &small_mode, 15, 16);
}

static bool set_connected(bool connected)
{
	MUST(!runtime_set("a", "connected", connected ? "1" : "0"));

	return uevent_comes() &&
	       reads(CONNECTOR "status", connected ? "connected\n" : "disconnected\n");
}

static void start_card(const char *settings)
{
	runtime_make("a", "vram_kb=1280 %s", settings);
	MUST(!runtime_enable("a"));
	listen_to_uevents();
}

static int try_vga_mode(void)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);

	return kms_set_mode(kms, &buffer, &vga_mode);
}

FIXTURE(console) {};

FIXTURE_VARIANT(console) {
	const struct chip *chip;
	const char *params;
};

ON_CARD(console, indexed, hd153109fs, "chip=hd153109fs");
ON_CARD(console, sixteen_colours, ne5150, "chip=ne5150 omit=irq");
ON_CARD(console, direct, adv7125, "chip=adv7125 connected=0");

FIXTURE_SETUP(console)
{
	runtime_start("");
	start_card(variant->params);
}

FIXTURE_TEARDOWN(console)
{
	EXPECT_TRUE(runtime_finish());
}

CARD_TEST(console, follows_each_monitor_that_is_plugged_in)
{
	if (*runtime_get("a", "connected") == '1')
		ASSERT_TRUE(set_connected(false));
	EXPECT_TRUE(reads(CONNECTOR "modes", ""));

	plug_small_monitor();
	EXPECT_TRUE(connector_has_edid(0));
	ASSERT_TRUE(set_connected(true));
	EXPECT_TRUE(connector_has_edid(128));
	EXPECT_TRUE(card_timing_becomes(SMALL_TIMING));

	edid_write(runtime_path("a", "edid"), &vga_mode, 31, 32);
	ASSERT_TRUE(uevent_comes());
	EXPECT_TRUE(card_timing_becomes(VGA_TIMING));
	vt_start();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(console, has_no_syncs_while_unplugged)
{
	if (*runtime_get("a", "connected") == '1')
		ASSERT_TRUE(set_connected(false));
	vt_start();
	vt_blank(true);
	vt_blank(false);
	EXPECT_STREQ("off", card_timing());

	ASSERT_TRUE(set_connected(true));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

FIXTURE(bare) {};

FIXTURE_SETUP(bare)
{
	runtime_start("fbdev=0");
}

FIXTURE_TEARDOWN(bare)
{
	kms_close_all();
	EXPECT_TRUE(runtime_finish());
}

/* The poll alone would take a second for each. */
CARD_TEST(bare, each_change_interrupts_and_gives_one_uevent)
{
	double began;

	start_card("");
	plug_small_monitor();
	ASSERT_TRUE(uevent_comes());

	began = now_s();
	for (int i = 0; i < 6; i++)
		ASSERT_TRUE(set_connected(i % 2));
	EXPECT_LT(now_s() - began, 3);

	ASSERT_EQ(0, runtime_set("a", "connected", "1"));
	EXPECT_FALSE(uevent_within(1500));
}

CARD_TEST(bare, change_is_found_in_spite_of_a_fault)
{
	start_card("");
	ASSERT_TRUE(write_file(card_path("fault"), "lost_irq"));
	EXPECT_TRUE(set_connected(false));

	plug_small_monitor();
	ASSERT_TRUE(write_file(card_path("fault"), "none") && set_connected(true));

	/* The errors begin in the middle of the EDID, and must not lift the limits. */
	ASSERT_TRUE(write_file(card_path("fault"), "bus_error 50 0"));
	plug_small_monitor();
	EXPECT_FALSE(uevent_within(700));
	EXPECT_EQ(EINVAL, try_vga_mode());
	ASSERT_TRUE(write_file(card_path("fault"), "none") && uevent_comes());
	EXPECT_TRUE(connector_has_edid(128));
}

CARD_TEST(bare, clients_mode_is_off_by_the_uevent_if_the_new_edid_forbids_it)
{
	start_card("");
	ASSERT_EQ(0, try_vga_mode());
	edid_write(runtime_path("a", "edid"), &vga_mode, 31, 32);
	ASSERT_TRUE(uevent_comes());
	EXPECT_STREQ(VGA_TIMING, card_timing());

	plug_small_monitor();
	ASSERT_TRUE(uevent_comes());
	EXPECT_STREQ("off", card_timing());
	kms_close_all();
	EXPECT_EQ(EINVAL, try_vga_mode());
	kms_close_all();

	ASSERT_EQ(0, runtime_set("a", "edid", ""));
	ASSERT_TRUE(uevent_comes());
	EXPECT_EQ(0, try_vga_mode());
}

CARD_TEST(bare, clients_syncs_stop_while_unplugged_and_its_flips_go_on)
{
	struct buffer buffer, next;
	struct kms *kms;

	start_card("");
	kms = kms_open();
	buffer = kms_buffer(kms, DRM_FORMAT_C4, WIDTH, HEIGHT);
	next = kms_indexed_buffer(kms, DRM_FORMAT_C4, indices_random(1, 16));
	ASSERT_EQ(0, kms_show(kms, &buffer));

	ASSERT_TRUE(set_connected(false));
	EXPECT_STREQ("off", card_timing());
	EXPECT_TRUE(kms_vblanks_come_at(kms, 59.94));
	kms_flip(kms, &next);
	ASSERT_EQ(0, kms_set_gamma(kms, lut_random(2)) ?: run("ramdacctl selftest"));
	EXPECT_STREQ("off", card_timing());

	ASSERT_TRUE(set_connected(true));
	EXPECT_STREQ(VGA_TIMING, card_timing());
	EXPECT_TRUE(card_shows(picture_of(&chip_hd153109fs, indices_random(1, 16), lut_random(2),
					  ALL, NULL)));
}

/* The emulated monitor is a television, which the driver learns only from the EDID. */
CARD_TEST(bare, next_monitor_gets_no_syncs_before_it_has_been_checked)
{
	start_card("monitor=ntsc connected=0");
	ASSERT_EQ(0, try_vga_mode());
	plug_small_monitor();

	/* The errors begin in the middle of the EDID, and end before the driver looks again. */
	ASSERT_TRUE(write_file(card_path("fault"), "bus_error 50 1"));
	ASSERT_EQ(0, runtime_set("a", "connected", "1"));
	ASSERT_TRUE(uevent_comes());
	EXPECT_STREQ("off", card_timing());
	EXPECT_EQ(0, card_stat("violations"));
}

CARD_TEST(bare, override_edid_replaces_the_monitors_and_holds_while_unplugged)
{
	start_card("");
	edid_override(&small_mode, 15, 16);
	ASSERT_TRUE(uevent_comes());
	edid_write(runtime_path("a", "edid"), &vga_mode, 31, 32);
	ASSERT_TRUE(uevent_comes());
	EXPECT_TRUE(reads(CONNECTOR "modes", "320x240\n"));

	edid_override(NULL, 0, 0);
	ASSERT_TRUE(uevent_comes() && set_connected(false));
	edid_override(&small_mode, 15, 16);
	EXPECT_EQ(EINVAL, try_vga_mode());
	edid_override(NULL, 0, 0);
}

CARD_TEST(bare, monitor_parameter_limits_the_modes_of_an_edid)
{
	runtime_start("fbdev=0 monitor=vga");
	start_card("monitor=vga");
	plug_small_monitor();
	ASSERT_TRUE(uevent_comes());
	EXPECT_TRUE(reads(CONNECTOR "modes", ""));
}

CARD_TEST(bare, extensions_arrive_and_a_bad_edid_changes_nothing)
{
	char *edid;

	start_card("");
	plug_small_monitor();
	ASSERT_TRUE(uevent_comes());

	/* Add three blocks of a manufacturer's own data. */
	edid = read_file(runtime_path("a", "edid"), NULL);
	edid[126] += 3;
	edid[127] -= 3;
	memset(edid + 128, 0, 512);
	for (int block = 1; block < 4; block++)
		memcpy(edid + 128 * block, (uint8_t[]) { 0xff, block, 1 - block }, 3);
	ASSERT_EQ(0, runtime_write("a", "edid", edid, 512));
	ASSERT_TRUE(uevent_comes() && connector_has_edid(512));

	EXPECT_EQ(EINVAL, runtime_write("a", "edid", edid, 100));
	EXPECT_TRUE(log_take("not 100"));
	EXPECT_EQ(EINVAL, runtime_write("a", "edid", edid, 640));
	EXPECT_TRUE(log_take("not 640"));
	EXPECT_EQ(EINVAL, runtime_write("a", "edid", edid, 384));
	EXPECT_TRUE(log_take("3 extensions"));
	EXPECT_EQ(EINVAL, runtime_write("a", "edid", edid + 128, 128));
	EXPECT_TRUE(log_take("header"));
	edid[300]++;
	EXPECT_EQ(EINVAL, runtime_write("a", "edid", edid, 512));
	EXPECT_TRUE(log_take("checksum in block 2"));

	EXPECT_FALSE(uevent_within(200));
	EXPECT_TRUE(connector_has_edid(512));
	free(edid);
}

TEST_HARNESS_MAIN

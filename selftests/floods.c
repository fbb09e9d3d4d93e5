// SPDX-License-Identifier: GPL-2.0-only
/*
 * Terminals, cards and fbcon itself come and go while text keeps coming
 *
 * The kernel's command line gives fbcon the first four terminals, with the odd ones on the first
 * card and the even ones on the second.
 */

#include <signal.h>
#include <sys/wait.h>

#include <linux/fb.h>
#include <linux/vt.h>

#include "lib/runtime.h"
#include "lib/test.h"
#include "lib/tracing.h"

#define CHIP		(&chip_hd153109fs)
#define FBCON_BIND	"/sys/class/vtconsole/vtcon1/bind"
#define ROUNDS		6

static pid_t writer;

static void map_terminal(int terminal, int card)
{
	int fb0 = open("/dev/fb0", O_RDWR | O_CLOEXEC);

	MUST(!ioctl(fb0, FBIOPUT_CON2FBMAP, &(struct fb_con2fbmap) { terminal, card }));
	close(fb0);
}

/* fbcon forgets the command line's map when it is unbound, or when a card goes. */
static void restore_map(void)
{
	for (int terminal = 1; terminal <= 4; terminal++)
		map_terminal(terminal, !(terminal % 2));
}

static void start_cards(void)
{
	MUST(!runtime_enable("a") && !runtime_enable("b"));
	restore_map();
}

static int open_terminal(int number)
{
	char path[16];

	sprintf(path, "/dev/tty%d", number);
	return open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

static void start_flood(int terminal)
{
	writer = fork();
	MUST(writer >= 0);
	if (writer)
		return;

	for (int i = 0, fd = open_terminal(terminal); ; i++)
		dprintf(fd, "\033[3%dmline %d of a long text\n", 1 + i % 7, i);
}

static void stop_flood(void)
{
	MUST(!writer || (!kill(writer, SIGKILL) && waitpid(writer, NULL, 0) == writer));
	writer = 0;
}

/* Different lengths meet the worker at different points. */
static void pause_for(int round)
{
	usleep(3000 + round * 23000);
}

FIXTURE(floods) {};

FIXTURE_SETUP(floods)
{
	runtime_start("");
	runtime_make("a", "chip=hd153109fs");
	runtime_make("b", "chip=hd153109fs");
	start_cards();
	vt_start();
	tracing_start("ramdac/ramdac_text");
}

FIXTURE_TEARDOWN(floods)
{
	stop_flood();
	vt_switch(1);
	EXPECT_TRUE(runtime_finish());
}

/* Text on @terminal is lazy, and is exact on @card, also once its pixels have been moved. */
static bool works(int terminal, int card)
{
	int first = vt.fd;
	bool right = true;

	stop_flood();
	card_number = card;
	vt.fd = open_terminal(terminal);
	vt_switch(terminal);
	vt_send("\030");
	vt_clear();
	for (int round = 0; round < 3; round++) {
		tracing_take();
		vt_send("\033[99H\n");
		vt_expect_scroll();
		vt_put(round, 28, 14, 1, "Two rows, which");
		vt_put(round, 29, 11, 4, "then move up");
		right &= card_comes_to_show(vt_picture(CHIP, ALL, NULL));
	}
	close(vt.fd);
	vt.fd = first;

	return right && (!tracing_works() || strstr(tracing_take(), "scroll=1\n") ||
			 complain("the text on terminal %d is not lazy", terminal));
}

CARD_TEST(floods, each_terminal_is_shown_on_its_own_card)
{
	for (int round = 0; round < ROUNDS; round++) {
		start_flood(1 + round % 2);
		for (int i = 0; i < 7; i++) {
			vt_switch(1 + (round + i) % 5);
			if (i % 3 == round % 3)
				pause_for(round);
		}
		EXPECT_TRUE(works(1 + round % 4, round % 2));
	}
}

CARD_TEST(floods, terminal_can_move_to_the_other_card)
{
	for (int round = 0; round < ROUNDS; round++) {
		start_flood(1);
		pause_for(round);
		map_terminal(1, !(round % 2));
		EXPECT_TRUE(works(1, !(round % 2)));
	}
}

CARD_TEST(floods, terminals_can_come_and_go)
{
	for (int round = 0; round < ROUNDS; round++) {
		double deadline = now_s() + PATIENCE_S;

		vt_switch(3);
		start_flood(3);
		pause_for(round);
		vt_switch(1);
		stop_flood();
		while (ioctl(vt.fd, VT_DISALLOCATE, 3))
			ASSERT_TRUE(errno == EBUSY && now_s() < deadline && !usleep(10000));
	}

	EXPECT_TRUE(works(3, 0));
}

CARD_TEST(floods, fbcon_can_be_unbound_and_bound)
{
	ASSERT_NE(NULL, strstr(read_file("/sys/class/vtconsole/vtcon1/name", NULL), "frame buf"));

	for (int round = 0; round < ROUNDS; round++) {
		start_flood(1);
		pause_for(round);
		ASSERT_TRUE(write_file(FBCON_BIND, "0"));
		ASSERT_EQ('0', *read_file(FBCON_BIND, NULL));
		pause_for(round);
		ASSERT_TRUE(write_file(FBCON_BIND, "1"));
		restore_map();
		EXPECT_TRUE(works(1, 0));
	}
}

CARD_TEST(floods, cards_and_the_driver_can_be_removed)
{
	for (int round = 0; round < ROUNDS; round++) {
		start_flood(1);
		pause_for(round);
		ASSERT_EQ(0, runtime_set(round % 2 ? "a" : "b", "enabled", "0"));
		pause_for(round);
		ASSERT_EQ(0, runtime_set(round % 2 ? "b" : "a", "enabled", "0"));
		start_cards();
		EXPECT_TRUE(works(1, 0));
	}

	/* This unloads the module, whose code the terminal must no longer call. */
	start_flood(1);
	pause_for(1);
	runtime_start("fbdev=0");
	pause_for(4);
}

/* The guest's clock counts instructions, so the host's speed does not matter. */
CARD_TEST(floods, text_that_keeps_coming_is_shown_ten_times_a_second)
{
	double last = 0, longest = 0;
	char *trace;
	int shown = 0;

	if (!tracing_works() || !card_is_strict())
		SKIP(return, "this needs tracing and the steady clock");

	ASSERT_TRUE(works(1, 0));
	tracing_start("ramdac/ramdac_upload");
	start_flood(1);
	sleep(2);
	stop_flood();

	trace = strdup(tracing_take());
	for (char *line = strtok(trace, "\n"); line; line = strtok(NULL, "\n")) {
		char *time = strstr(line, ": ramdac_upload:");
		double at;

		if (!time || strstr(line, "bytes=0"))
			continue;

		while (time[-1] != ' ')
			time--;
		at = strtod(time, NULL);
		if (shown++ && at - last > longest)
			longest = at - last;
		last = at;
	}
	free(trace);

	EXPECT_GE(shown, 20);
	EXPECT_LE((int)(longest * 1000), 100);
}

TEST_HARNESS_MAIN

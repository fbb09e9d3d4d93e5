// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl's settings file
 */

#include <pthread.h>
#include <sys/syscall.h>

#include <linux/fb.h>
#include <linux/filter.h>
#include <linux/kd.h>
#include <linux/seccomp.h>

#include "lib/test.h"

#define CONF		"/etc/ramdac.conf"
#define GOOD_LINES	"palette = /tmp/two.hex\ngamma = 2\nsync = all\n"
#define NO_BREAK	"\xc2\xa0"
#define NO_CARD		" matches no card, so its lines are not used\n"
#define TWO_COLORS	"#102030\n#f0c080\n"

CONSOLE_FIXTURE(apply)
ON_CARD(apply, hd153109fs, hd153109fs, "");

static void expect_two_colors(void)
{
	vt_expect_color(0, 0x10, 0x20, 0x30);
	vt_expect_color(1, 0xf0, 0xc0, 0x80);
}

static int apply_text(const char *text)
{
	MUST(write_file("/tmp/two.hex", TWO_COLORS) && write_file(CONF, text));

	return run("ramdacctl apply");
}

static bool is_untouched(void)
{
	return card_comes_to_show(vt_picture(&chip_hd153109fs, ALL, NULL)) &&
	       card_has_levels(&chip_hd153109fs, &(struct signals) {});
}

CARD_TEST(apply, file_of_release_1_1_keeps_its_meaning)
{
	ASSERT_EQ(0, run("ramdacctl apply selftests/stored/ramdac-1.1.conf"));
	EXPECT_STREQ("ramdacctl: selftests/stored/ramdac-1.1.conf: line 8: [ne5150]" NO_CARD
		     "ramdacctl: selftests/stored/ramdac-1.1.conf: line 14: [ramdac-mmio.1]"
		     NO_CARD, run_output);

	expect_two_colors();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 13, lut_gamma(0.5, 1, 2))));
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) { "all", "7.5 IRE" }));
}

CARD_TEST(apply, file_of_format_1_2_keeps_its_meaning)
{
	ASSERT_EQ(0, run("ramdacctl apply selftests/stored/ramdac-1.2.conf"));
	EXPECT_STREQ("ramdacctl: selftests/stored/ramdac-1.2.conf: line 4: [ne5150]" NO_CARD,
		     run_output);

	expect_two_colors();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
	EXPECT_STREQ("4\n", read_file("/sys/class/graphics/fb0/bits_per_pixel", NULL));
}

CARD_TEST(apply, file_of_format_1_4_keeps_its_meaning)
{
	ASSERT_EQ(0, run("ramdacctl apply selftests/stored/ramdac-1.4.conf"));
	EXPECT_STREQ("", run_output);

	expect_two_colors();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 13, lut_gamma(0.5, 1, 2))));
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) { "all", "7.5 IRE" }));
}

CARD_TEST(apply, file_of_format_1_6_keeps_its_meaning)
{
	ASSERT_EQ(0, run("cp selftests/stored/two.theme /etc"));
	ASSERT_EQ(0, apply_text("palette = two.theme\n"));
	EXPECT_NE(NULL, strstr(run_output, "the setting use_fg_bg"));
	ASSERT_EQ(0, apply_text("use-fg-bg = 0\npalette = two.theme\n"));
	EXPECT_EQ(NULL, strstr(run_output, "background"));
	EXPECT_EQ(2, apply_text("use_fg_bg = 2\n"));

	ASSERT_EQ(0, run("ramdacctl apply selftests/stored/ramdac-1.6.conf"));
	EXPECT_EQ(NULL, strstr(run_output, "background"));
	expect_two_colors();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(apply, message_has_no_control_character_and_no_long_value)
{
	static const char * const starts[] = {
		"", "[", "sync = ", "gamma = ", "gamma = 1", "mode = ", "mode = 1 ", "palette = ",
		"temperature = ",
	};
	static char text[1 << 20];

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		int len = sprintf(text, "%s\xc2\x9b\x9b", starts[i]);

		memset(text + len, 'x', sizeof(text) - len);
		sprintf(text + sizeof(text) - 8, i == 1 ? "]\n" : i ? "\n" : " = 1\n");
		EXPECT_EQ(i == 1, !apply_text(text));
		EXPECT_NE(NULL, strstr(run_output, "line 1: "));
		EXPECT_EQ(NULL, strchr(run_output, 0x9b));
		EXPECT_GT(400, strlen(run_output));
	}
}

CARD_TEST(apply, file_with_quotes_or_a_semicolon_in_its_name_is_still_meant)
{
	static const char * const names[] = { "'a'", "a ;b", ";a", "~/a" };
	char text[64], color[16];

	ASSERT_EQ(0, run("mkdir -p /etc/~ /root && echo 654321 | tee /etc/a /root/a /root/b"));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		sprintf(text, "/etc/%s", names[i]);
		sprintf(color, "#12345%zu\n", i);
		ASSERT_TRUE(write_file(text, color));
		sprintf(text, "palette = %s # a comment\n", names[i]);
		ASSERT_EQ(0, apply_text(text));
		EXPECT_EQ(0, run("ramdacctl dump | head -n 1"));
		EXPECT_STREQ(color, run_output);
	}

	/* As under udev */
	ASSERT_EQ(0, run("echo 'palette = ~/b' | env -u HOME ramdacctl apply -"));
	vt_expect_color(0, 0x65, 0x43, 0x21);
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));
}

CARD_TEST(apply, mode_waits_for_the_rest_of_the_file)
{
	EXPECT_EQ(2, apply_text("mode = 800x600\nsync = green\n"));
	EXPECT_EQ(2, apply_text("gamma = 2\nmode = 801x600\n"));
	EXPECT_NE(NULL, strstr(run_output, "line 2: this card has no mode 801x600"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, NULL)));

	ASSERT_EQ(0, apply_text("gamma = 2\nmode = 800x600\n"));
	EXPECT_EQ(800, card_frame().width);
}

CARD_TEST(apply, each_card_gets_its_own_section)
{
	ASSERT_EQ(0, card_try_load("", "chip=hd153109fs,ne5150"));
	ASSERT_EQ(0, apply_text("[ne5150]\nsync = green\n[ramdac-mmio.0]\npedestal = 7.5\n"));
	ASSERT_EQ(0, run("ramdacctl -d /dev/dri/card1 apply"));
	EXPECT_STREQ("", run_output);
	EXPECT_EQ(0, apply_text("[hd15310fs]\nsync = all\n"));
	EXPECT_STREQ("ramdacctl: " CONF ": line 1: [hd15310fs]" NO_CARD, run_output);
	EXPECT_TRUE(card_has_levels(variant->chip, &(struct signals) { .pedestal = "7.5 IRE" }));
	card_number = 1;
	EXPECT_TRUE(card_has_levels(&chip_ne5150, &(struct signals) { .sync = "green" }));
}

CARD_TEST(apply, takes_text_as_editors_save_it)
{
	ASSERT_TRUE(write_file("/etc/caf\xc3\xa9 #1.hex", TWO_COLORS));
	ASSERT_EQ(0, apply_text("\xef\xbb\xbfpixel_mask = 1\r\n\r\npixel_mask = 7 \r"
				"palette = \"caf\xc3\xa9 #1.hex\" # by its folder\n"
				"gamma" NO_BREAK "=\t" NO_BREAK "2" NO_BREAK "# pasted"));
	expect_two_colors();
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, 7, lut_gamma(2, 2, 2))));
}

CARD_TEST(apply, temperature_and_a_ramp_file_work_as_in_the_command)
{
	struct lut *ramp = lut_random(1);
	struct picture warm = vt_picture(variant->chip, ALL, lut_redshift_3000());

	kms_leave(ramp, ALL);
	ASSERT_EQ(0, run("ramdacctl dump gamma >/etc/ramp"));

	warm.tolerance = 9;
	ASSERT_EQ(0, apply_text("temperature = 3000 K\n"));
	EXPECT_TRUE(card_comes_to_show(warm));
	warm = card_frame();
	ASSERT_EQ(0, run("ramdacctl reset") ?: apply_text("Gamma = 3000K\n"));
	EXPECT_TRUE(card_shows(warm));
	ASSERT_EQ(0, apply_text("gamma = ramp\n"));
	EXPECT_TRUE(card_comes_to_show(vt_picture(variant->chip, ALL, ramp)));
}

CARD_TEST(apply, missing_or_shipped_file_changes_nothing_even_beside_a_master)
{
	struct kms *master = kms_open();

	unlink(CONF);
	EXPECT_EQ(0, run("ramdacctl apply && ramdacctl apply tools/ramdacctl/ramdac.conf"));
	EXPECT_STREQ("", run_output);
	EXPECT_EQ(1, run("ramdacctl apply " CONF));
	EXPECT_NE(NULL, strstr(run_output, "cannot open " CONF));
	kms_close(master);
	EXPECT_TRUE(is_untouched());
}

CARD_TEST(apply, examples_in_the_shipped_file_are_right)
{
	ASSERT_TRUE(write_file("/tmp/two.hex", TWO_COLORS));
	EXPECT_EQ(0, run("sed -E 's/^#([a-z[])/\\1/; s|/usr/.*gpl|/tmp/two.hex|' %s | %s",
			 "tools/ramdacctl/ramdac.conf", "ramdacctl apply -"));
	EXPECT_EQ(0, run("ramdacctl dump | head -n 2"));
	EXPECT_STREQ(TWO_COLORS, run_output);
}

CARD_TEST(apply, bad_line_is_told_by_its_number_and_nothing_is_applied)
{
	static const char * const cases[][2] = {
		{ "gamma 2", "\"gamma 2\" is not NAME = VALUE" },
		{ "gama = 2", "there is no setting \"gama\"" },
		{ "= 2", "there is no setting \"\"" },
		{ "gamma =", "gamma has no value" },
		{ "gamma = \"\" # empty", "gamma has no value" },
		{ "gamma = 0", "gamma 0 is not from 0.1 to 10" },
		{ "gamma = 2#x", "gamma \"2#x\" is not a number" },
		{ "gamma = /tmp/two.hex", "/tmp/two.hex: is a palette, not a ramp" },
		{ "temperature = warm", "temperature takes a number from 1000 to 15000" },
		{ "palette = missing.gpl", "cannot open missing.gpl" },
		{ "palette = -", "cannot open ./-" },
		{ "palette = /tmp/cut", "/tmp/cut: line 2:" },
		{ "palette = \"/tmp/two.hex", "what begins with \" must end with \"" },
		{ "sync = green", "sync cannot be \"green\" on this card; it takes none, all" },
		{ "bright = 1", "this card has no setting \"bright\"" },
		{ "pixel_mask = 256", "pixel_mask cannot be \"256\"" },
		{ "[ne5150", "what begins with [ must end with ]" },
		{ "[ne5150] sync = green", "what begins with [ must end with ]" },
		{ "[ ]", "[] needs the name" },
		{ "gamma = \033[2J", "has byte 0x1b" },
	};
	char text[256], wanted[256];

	ASSERT_TRUE(write_file("/tmp/cut", "#123456\n#123"));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(text, "# Settings\r\n\n" GOOD_LINES "%s\npixel_mask = 1\n", cases[i][0]);
		sprintf(wanted, "ramdacctl: " CONF ": line 6: %s", cases[i][1]);
		EXPECT_NE(0, apply_text(text));
		EXPECT_NE(NULL, strstr(run_output, wanted))
			TH_LOG("%s: %s", cases[i][0], run_output);
	}

	/* A slip for another card is told too, and so is UTF-16. */
	EXPECT_NE(0, apply_text(GOOD_LINES "[ne5150]\nsnyc = green\n"));
	EXPECT_NE(NULL, strstr(run_output, "line 5: there is no setting"));
	EXPECT_NE(0, run("printf '\\377\\376g\\0a\\0' | ramdacctl apply -"));
	EXPECT_NE(NULL, strstr(run_output, "standard input: line 1: has byte 0x00"));
	EXPECT_TRUE(is_untouched());
}

CARD_TEST(apply, palette_is_not_loaded_if_the_rest_cannot_be)
{
	struct kms *master = kms_open();

	EXPECT_EQ(1, apply_text(GOOD_LINES));
	EXPECT_NE(NULL, strstr(run_output, "ramdacctl: another program is in charge"));
	kms_close(master);
	EXPECT_TRUE(is_untouched());
}

static volatile int calls_to_failure;

static void *answer_calls(void *listener)
{
	for (;;) {
		struct seccomp_notif_resp answer = { .error = -ENOMEM };
		struct seccomp_notif call = {};

		MUST(!ioctl(*(int *)listener, SECCOMP_IOCTL_NOTIF_RECV, &call));
		if (--calls_to_failure)
			answer = (typeof(answer)) { .flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE };
		answer.id = call.id;
		MUST(!ioctl(*(int *)listener, SECCOMP_IOCTL_NOTIF_SEND, &answer));
	}

	return NULL;
}

/* From now on, the ioctls that change the display count calls_to_failure down, and fail at 0. */
static bool intercept_changes(void)
{
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 5),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1])),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, DRM_IOCTL_MODE_ATOMIC, 4, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, FBIOPUT_VSCREENINFO, 3, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, FBIOPUTCMAP, 2, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, PIO_CMAP, 1, 0),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF),
	};
	static int listener;
	pthread_t thread;

	listener = (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
				SECCOMP_FILTER_FLAG_NEW_LISTENER,
				&(struct sock_fprog) { ARRAY_SIZE(code), code });

	return listener >= 0 && !pthread_create(&thread, NULL, answer_calls, &listener);
}

CARD_TEST(apply, nothing_stays_changed_whichever_step_fails)
{
	int nth;

	kms_leave(lut_random(1), 0x0d);
	if (!intercept_changes())
		SKIP(return, "the kernel lacks CONFIG_SECCOMP_FILTER");

	for (nth = 1;; nth++) {
		calls_to_failure = nth;
		if (!apply_text(GOOD_LINES "pixel_mask = 255\nmode = 800x600\n") &&
		    calls_to_failure > 0)
			break;

		ASSERT_TRUE(card_comes_to_show(vt_picture(variant->chip, 0x0d, lut_random(1))))
			TH_LOG("call %d: %s", nth, run_output);
		ASSERT_TRUE(card_has_levels(variant->chip, &(struct signals) {}));
	}

	EXPECT_GT(nth, 6);
	EXPECT_EQ(800, card_frame().width);
}

CARD_TEST(apply, error_reaches_the_kernels_log_as_one_record)
{
	EXPECT_NE(0, apply_text("\nsync = green\n"));
	EXPECT_NE(0, run("ramdacctl apply --kmsg"));
	EXPECT_STREQ("", run_output);
	EXPECT_TRUE(log_take(CONF ": line 2: sync cannot be \"green\" on this card; it takes"));
}

TEST_HARNESS_MAIN

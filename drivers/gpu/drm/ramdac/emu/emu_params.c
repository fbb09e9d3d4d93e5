// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module's parameters, which say what cards to build
 */

#include <linux/bitops.h>
#include <linux/log2.h>
#include <linux/moduleparam.h>
#include <linux/printk.h>
#include <linux/seq_buf.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "emu.h"

#define DEFAULT_PIXELS	SZ_2M
/* The least speed grade that can show 640x480 at 60 Hz */
#define SLOWEST_MHZ	26
/* with=overlay, beside the bits of the scan options */
#define WITH_OVERLAY	BIT(8)
/* Values of the property sdtv-standards */
#define SDTV_PAL_B	0x1
#define SDTV_NTSC_M	0x1000

static const struct {
	const char *name;
	unsigned int bits;
} emu_extras[] = {
	{ "interlace", EMU_INTERLACE },
	{ "double_scan", EMU_DOUBLE },
	{ "repeat", EMU_REPEAT },
	{ "composite", EMU_COMPOSITE },
	{ "equalise", EMU_EQUALISE },
	{ "overlay", WITH_OVERLAY },
	{ "all", EMU_SCAN_OPTIONS },
};

static const struct {
	const char *name;
	struct emu_monitor monitor;
} emu_monitors[] = {
	{ "vga", { { 31000, 32000 }, { 59, 71 } } },
	{ "ntsc", { { 15600, 15900 }, { 59, 61 }, SDTV_NTSC_M } },
	{ "pal", { { 15500, 15750 }, { 49, 51 }, SDTV_PAL_B } },
};

static char *chip[EMU_MAX_CARDS] = { "hd153109fs" };
static unsigned int num_chips = 1;
module_param_array(chip, charp, &num_chips, 0444);
MODULE_PARM_DESC(chip, "The chip of each card (default: hd153109fs)");

static char *wiring[EMU_MAX_CARDS];
static unsigned int num_wirings;
module_param_array(wiring, charp, &num_wirings, 0444);
MODULE_PARM_DESC(wiring, "indexed, direct or mono: one for the chips that allow it, or one a card");

static char *omit[EMU_NUM_OPTIONS];
static unsigned int num_omitted;
module_param_array(omit, charp, &num_omitted, 0444);
MODULE_PARM_DESC(omit, "Parts to leave out: latch, status, irq, start, timing, overlay, dac");

static char *with[ARRAY_SIZE(emu_extras)];
static unsigned int num_extras;
module_param_array(with, charp, &num_extras, 0444);
MODULE_PARM_DESC(with, "To add: interlace, double_scan, repeat, composite, equalise, all, overlay");

static unsigned int min_mhz;
module_param(min_mhz, uint, 0444);
MODULE_PARM_DESC(min_mhz, "The least rate of the dot clock: 1 to 400 (default: 1)");

static char *monitor;
module_param(monitor, charp, 0444);
MODULE_PARM_DESC(monitor, "vga, ntsc, pal or HMIN-HMAX:VMIN-VMAX in Hz (default: no limits)");

static bool describe_monitor;
module_param(describe_monitor, bool, 0444);
MODULE_PARM_DESC(describe_monitor, "Put the monitor in the card's description (default: off)");

static unsigned int access_ns = 250;
module_param(access_ns, uint, 0444);
MODULE_PARM_DESC(access_ns, "The length of a bus cycle: 100 to 10000 (default: 250)");

static bool strict;
module_param(strict, bool, 0444);
MODULE_PARM_DESC(strict, "Exact blanking, for a clock that counts instructions (default: off)");

static unsigned int vram_kb;
module_param(vram_kb, uint, 0444);
MODULE_PARM_DESC(vram_kb, "Video memory in KiB: up to 16384 (default: room for 2 Mi pixels)");

static unsigned int bpp;
module_param(bpp, uint, 0444);
MODULE_PARM_DESC(bpp, "Bits a pixel: 4 or 8 if indexed, up to 32 on resistors (default: the least)");

static unsigned int width;
module_param(width, uint, 0444);
MODULE_PARM_DESC(width, "With omit=timing, the one mode's width: 320 to 640 (default: 640)");

static struct emu_fitting fitting;
module_param_named(bits, fitting.bits, uint, 0444);
MODULE_PARM_DESC(bits, "Bits a DAC: 6 or 8 on a Bt478 (default: 8), 1 to 8 on resistors (4)");
module_param_named(max_mhz, fitting.max_mhz, uint, 0444);
MODULE_PARM_DESC(max_mhz, "The speed grade, on chips that take ramdac,max-clock-mhz");
module_param_named(ecl, fitting.ecl, bool, 0444);
MODULE_PARM_DESC(ecl, "Am8151A: ECL inputs, for a faster dot clock");
module_param_named(military, fitting.military, bool, 0444);
MODULE_PARM_DESC(military, "Am8151A: military grade");
module_param_named(invert, fitting.invert, bool, 0444);
MODULE_PARM_DESC(invert, "USC185x: INVERT is high");
module_param_named(sync_trim, fitting.sync_trim_lsb, int, 0444);
MODULE_PARM_DESC(sync_trim, "USC1850: LSBs added to the sync current: -112 to 112");
module_param_named(blank_trim, fitting.blank_trim_lsb, int, 0444);
MODULE_PARM_DESC(blank_trim, "USC1850: LSBs added to the blank current: -21 to 21");
module_param_named(bright_trim, fitting.bright_trim_lsb, int, 0444);
MODULE_PARM_DESC(bright_trim, "USC1850: LSBs added to the bright current: -28 to 28");

static char *startup[EMU_NUM_STARTUP];
module_param_named(sync, startup[EMU_STARTUP_SYNC], charp, 0444);
MODULE_PARM_DESC(sync, "ramdac,sync in the card's description");
module_param_named(pedestal, startup[EMU_STARTUP_PEDESTAL], charp, 0444);
MODULE_PARM_DESC(pedestal, "ramdac,pedestal in the card's description");
module_param_named(output, startup[EMU_STARTUP_OUTPUT], charp, 0444);
MODULE_PARM_DESC(output, "ramdac,output in the card's description");

static const struct emu_family * const emu_families[] = {
	&emu_hd153109_family,
	&emu_ne515x_family,
	&emu_hdl380x_family,
	&emu_am8151a_family,
	&emu_usc185x_family,
	&emu_imsg17x_family,
	&emu_bt477_family,
	&emu_bt478_family,
	&emu_adv7125_family,
	&emu_resistor_family,
};

const char * const emu_wiring_names[EMU_NUM_WIRINGS] = {
	[EMU_WIRING_INDEXED] = "indexed",
	[EMU_WIRING_DIRECT] = "direct",
	[EMU_WIRING_MONO] = "mono",
};

static const char * const emu_option_names[EMU_NUM_OPTIONS] = {
	[EMU_LATCH] = "latch",
	[EMU_STATUS] = "status",
	[EMU_IRQ] = "irq",
	[EMU_START] = "start",
	[EMU_TIMING] = "timing",
	[EMU_OVERLAY] = "overlay",
	[EMU_DAC] = "dac",
};

#define emu_refuse(...)	({ pr_err("ramdac-emu: " __VA_ARGS__); -EINVAL; })

static const struct emu_part *emu_find_part(const char *name)
{
	DECLARE_SEQ_BUF(valid, 384);
	const struct emu_part *part;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(emu_families); i++) {
		for (part = emu_families[i]->parts; part->name; part++) {
			if (!strcasecmp(name, part->name))
				return part;
			seq_buf_printf(&valid, " %s", part->name);
		}
	}

	emu_refuse("unknown chip \"%s\"; valid chips:%s\n", name, seq_buf_str(&valid));
	return NULL;
}

/* Returns the options that the cards have, or an error. */
static int emu_read_options(void)
{
	int i, option, options = BIT(EMU_NUM_OPTIONS) - 1;

	for (i = 0; i < num_omitted; i++) {
		option = match_string(emu_option_names, EMU_NUM_OPTIONS, omit[i]);
		if (option < 0)
			return emu_refuse("cannot omit \"%s\"; valid: %s\n", omit[i],
					  "latch status irq start timing overlay dac");
		options &= ~BIT(option);
	}

	/* PENDING is part of the status register. */
	if (!(options & BIT(EMU_STATUS)))
		options &= ~BIT(EMU_IRQ);

	if (width && (options & BIT(EMU_TIMING)))
		return emu_refuse("width= needs omit=timing\n");
	if (min_mhz && !(options & BIT(EMU_TIMING)))
		return emu_refuse("min_mhz= cannot be combined with omit=timing\n");

	return options;
}

/* Returns the bits of one name in with=, or an error. */
static int emu_find_extra(const char *name)
{
	DECLARE_SEQ_BUF(valid, 80);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(emu_extras); i++) {
		if (!strcmp(name, emu_extras[i].name))
			return emu_extras[i].bits;
		seq_buf_printf(&valid, " %s", emu_extras[i].name);
	}

	return emu_refuse("unknown option with=\"%s\"; valid:%s\n", name, seq_buf_str(&valid));
}

/* Returns the bits of all the names in with=, or an error. */
static int emu_read_extras(unsigned int options)
{
	int i, bits, extras = 0;

	for (i = 0; i < num_extras; i++) {
		bits = emu_find_extra(with[i]);
		if (bits < 0)
			return bits;
		if ((bits & EMU_SCAN_OPTIONS) && !(options & BIT(EMU_TIMING)))
			return emu_refuse("with=%s cannot be combined with omit=timing\n", with[i]);
		if ((bits & WITH_OVERLAY) && !(options & BIT(EMU_OVERLAY)))
			return emu_refuse("with=overlay cannot be combined with omit=overlay\n");
		extras |= bits;
	}

	return extras;
}

/* Parse "MIN-MAX", and return whether it is a range of positive numbers. */
static bool emu_parse_range(char *text, u32 range[2])
{
	const char *least = strsep(&text, "-");

	return text && !kstrtou32(least, 10, &range[0]) && !kstrtou32(text, 10, &range[1]) &&
	       range[0] && range[0] <= range[1];
}

static bool emu_parse_monitor(const char *text, struct emu_monitor *to)
{
	char copy[48], *rest = copy;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(emu_monitors); i++) {
		if (!strcmp(text, emu_monitors[i].name)) {
			*to = emu_monitors[i].monitor;
			return true;
		}
	}

	return strscpy(copy, text, sizeof(copy)) > 0 &&
	       emu_parse_range(strsep(&rest, ":"), to->line_hz) &&
	       emu_parse_range(rest, to->field_hz);
}

static int emu_read_monitor(struct emu_config *config)
{
	if (!monitor)
		return describe_monitor ? emu_refuse("describe_monitor= needs monitor=\n") : 0;
	if (!emu_parse_monitor(monitor, &config->monitor))
		return emu_refuse("bad monitor=\"%s\"; valid: %s\n", monitor,
				  "vga ntsc pal HMIN-HMAX:VMIN-VMAX, with 0 < MIN <= MAX");

	config->monitor.limited = true;
	config->monitor.described = describe_monitor;
	return 0;
}

/* Give the card those of @options and @extras that its chip can use. */
static int emu_fit_options(struct emu_config *config, unsigned int options, unsigned int extras)
{
	const struct emu_part *part = config->part;
	unsigned int i;

	/* Without a latch, the pins are tied as the family's straps say. */
	for (i = 0; i < EMU_NUM_STARTUP; i++)
		if (startup[i] && part->family->set_latch && !(options & BIT(EMU_LATCH)))
			return emu_refuse("sync=, pedestal= and output= need the latch on %s\n",
					  part->name);

	config->scan_options = extras & EMU_SCAN_OPTIONS;
	config->fitting.bright_overlay = (extras & WITH_OVERLAY) &&
					 (part->features & EMU_HAS_BRIGHT_OVERLAY);

	if (!part->family->set_latch)
		options &= ~BIT(EMU_LATCH);
	if (!(part->features & EMU_HAS_OVERLAY) && !config->fitting.bright_overlay)
		options &= ~BIT(EMU_OVERLAY);

	config->options = options;
	return 0;
}

/* Returns 1 if the card took a wiring from the parameter, 0 if not, or an error. */
static int emu_read_wiring(struct emu_config *config, unsigned int card)
{
	const char *name = wiring[num_wirings > 1 ? card : 0];
	int wanted;

	config->fitting.wiring = config->part->default_wiring;
	if (!name)
		return 0;

	wanted = match_string(emu_wiring_names, EMU_NUM_WIRINGS, name);
	if (wanted < 0)
		return emu_refuse("unknown wiring \"%s\"; valid: indexed direct mono\n", name);
	if (config->part->pixel_bits[wanted]) {
		config->fitting.wiring = wanted;
		return 1;
	}

	return num_wirings > 1 ? emu_refuse("%s has no %s wiring\n", config->part->name, name) : 0;
}

static int emu_read_bits(struct emu_config *config)
{
	unsigned long choices = config->part->bits_choices;
	DECLARE_SEQ_BUF(valid, 32);
	unsigned int bits;

	if (!fitting.bits || !choices)
		return 0;

	for_each_set_bit(bits, &choices, BITS_PER_LONG) {
		if (bits == fitting.bits) {
			config->fitting.bits = bits;
			return 0;
		}
		seq_buf_printf(&valid, " %u", bits);
	}

	return emu_refuse("%s cannot have bits=%u; valid:%s\n", config->part->name, fitting.bits,
			  seq_buf_str(&valid));
}

static int emu_read_grade(struct emu_config *config)
{
	const struct emu_part *part = config->part;

	if (!fitting.max_mhz || !part->fastest_mhz)
		return 0;
	if (fitting.max_mhz < SLOWEST_MHZ || fitting.max_mhz > part->fastest_mhz)
		return emu_refuse("max_mhz must be from %u to %u on %s\n", SLOWEST_MHZ,
				  part->fastest_mhz, part->name);

	config->fitting.max_mhz = fitting.max_mhz;
	return 0;
}

/* The card's wiring and width must be set already. */
static int emu_read_bpp(struct emu_config *config)
{
	const struct emu_part *part = config->part;

	config->bpp = part->pixel_bits[config->fitting.wiring];
	if (part->features & EMU_HAS_LADDERS) {
		unsigned int bits = emu_dac_bits(part, &config->fitting);
		unsigned int least = roundup_pow_of_two(3 * bits);

		if (bpp && bpp < least)
			return emu_refuse("bpp must be at least %u for resistors of %u bits\n",
					  least, bits);
		config->bpp = bpp ?: least;
	} else if (bpp && config->fitting.wiring == EMU_WIRING_INDEXED) {
		if (bpp > 8)
			return emu_refuse("bpp must be 4 or 8 on %s\n", part->name);
		config->bpp = bpp;
	}

	return 0;
}

static unsigned int emu_features_of(const struct emu_fitting *f)
{
	return (f->ecl ? EMU_HAS_ECL : 0) | (f->military ? EMU_HAS_MILITARY : 0) |
	       (f->invert ? EMU_HAS_INVERT : 0) |
	       (f->sync_trim_lsb || f->blank_trim_lsb || f->bright_trim_lsb ? EMU_HAS_TRIMS : 0);
}

static void emu_fit_card(struct emu_config *config)
{
	unsigned int features = config->part->features;
	struct emu_fitting *to = &config->fitting;

	to->ecl = fitting.ecl && (features & EMU_HAS_ECL);
	to->military = fitting.military && (features & EMU_HAS_MILITARY);
	to->invert = fitting.invert && (features & EMU_HAS_INVERT);
	if (features & EMU_HAS_TRIMS) {
		to->sync_trim_lsb = fitting.sync_trim_lsb;
		to->blank_trim_lsb = fitting.blank_trim_lsb;
		to->bright_trim_lsb = fitting.bright_trim_lsb;
	}

	config->vram_size = vram_kb ? vram_kb * SZ_1K : DEFAULT_PIXELS / 8 * config->bpp;
	config->fixed_width = width ?: emu_fixed_scan.h.visible;
	config->min_clock_hz = min_mhz ? min_mhz * HZ_PER_MHZ : EMU_MIN_CLOCK_HZ;
	config->access_ns = access_ns;
	config->strict = strict;
	memcpy(config->startup, startup, sizeof(startup));
}

static int emu_check_ranges(void)
{
	if (access_ns < 100 || access_ns > 10000)
		return emu_refuse("access_ns must be from 100 to 10000\n");
	if (vram_kb > SZ_16M / SZ_1K)
		return emu_refuse("vram_kb must be 16384 at most\n");
	if (min_mhz > EMU_MAX_CLOCK_HZ / HZ_PER_MHZ)
		return emu_refuse("min_mhz must be 400 at most\n");
	if (width && (width < 320 || width > 640))
		return emu_refuse("width must be from 320 to 640\n");
	if (bpp && bpp != 4 && bpp != 8 && bpp != 16 && bpp != 32)
		return emu_refuse("bpp must be 4, 8, 16 or 32\n");
	if (num_wirings > 1 && num_wirings != num_chips)
		return emu_refuse("wiring needs one value, or one for each chip\n");
	if (!in_range(fitting.sync_trim_lsb + 112U, 0, 2 * 112 + 1) ||
	    !in_range(fitting.blank_trim_lsb + 21U, 0, 2 * 21 + 1) ||
	    !in_range(fitting.bright_trim_lsb + 28U, 0, 2 * 28 + 1))
		return emu_refuse("a trim can be 112 (sync), 21 (blank) or 28 (bright) at most\n");

	return 0;
}

/* A parameter applies to the cards that can take it, and at least one must. */
static int emu_check_taken(const struct emu_config *configs, unsigned int extras)
{
	unsigned int card, features = 0, bits = 0, max_mhz = 0;

	for (card = 0; card < num_chips; card++) {
		features |= configs[card].part->features;
		bits |= configs[card].fitting.bits;
		max_mhz |= configs[card].fitting.max_mhz;
	}

	if (emu_features_of(&fitting) & ~features)
		return emu_refuse("ecl, military, invert or a trim suits none of these chips\n");
	if ((extras & WITH_OVERLAY) && !(features & EMU_HAS_BRIGHT_OVERLAY))
		return emu_refuse("with=overlay suits none of these chips\n");
	if (fitting.bits && !bits)
		return emu_refuse("bits= suits none of these chips\n");
	if (fitting.max_mhz && !max_mhz)
		return emu_refuse("max_mhz= suits none of these chips\n");
	if (bpp > 8 && !(features & EMU_HAS_LADDERS))
		return emu_refuse("bpp=%u suits none of these chips\n", bpp);

	return 0;
}

/* Returns the number of cards, or an error that has been logged. */
int emu_read_params(struct emu_config *configs)
{
	int card, ret, extras, options = emu_check_ranges() ?: emu_read_options();
	unsigned int rewired = 0;

	if (options < 0)
		return options;

	extras = emu_read_extras(options);
	if (extras < 0)
		return extras;

	for (card = 0; card < num_chips; card++) {
		struct emu_config *config = &configs[card];

		config->part = emu_find_part(chip[card]);
		if (!config->part)
			return -EINVAL;

		ret = emu_read_wiring(config, card);
		if (ret < 0)
			return ret;
		rewired += ret;

		ret = emu_read_bits(config) ?: emu_read_grade(config) ?: emu_read_bpp(config) ?:
		      emu_fit_options(config, options, extras) ?: emu_read_monitor(config);
		if (ret)
			return ret;

		emu_fit_card(config);
	}

	if (num_wirings && !rewired)
		return emu_refuse("none of these chips has %s wiring\n", wiring[0]);

	return emu_check_taken(configs, extras) ?: (int)num_chips;
}

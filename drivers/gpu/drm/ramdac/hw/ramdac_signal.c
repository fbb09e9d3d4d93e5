// SPDX-License-Identifier: GPL-2.0-only
/*
 * The signals: their names and their start-up values
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "ramdac_card.h"

const struct ramdac_signal_info ramdac_signals[RAMDAC_NUM_SIGNALS] = {
	[RAMDAC_SYNC] = {
		DRM_RAMDAC_PROP_SYNC, "ramdac,sync", false,
		{ "none", "red", "green", "red+green", "blue", "red+blue", "green+blue", "all" },
	},
	[RAMDAC_PEDESTAL] = {
		DRM_RAMDAC_PROP_PEDESTAL, "ramdac,pedestal", false,
		{ "0 IRE", "7.5 IRE", "10 IRE" },
	},
	[RAMDAC_BRIGHT] = {
		DRM_RAMDAC_PROP_BRIGHT, "ramdac,bright", true, { "0", "1" },
	},
	[RAMDAC_REFERENCE_WHITE] = {
		DRM_RAMDAC_PROP_REFERENCE_WHITE, "ramdac,reference-white", true, { "0", "1" },
	},
	[RAMDAC_OUTPUT] = {
		DRM_RAMDAC_PROP_OUTPUT, "ramdac,output", false,
		{ "analog", "analog+digital", "digital" },
	},
	[RAMDAC_CLEAR] = {
		"clear", NULL, true, { "0", "1" },
	},
};

/**
 * ramdac_signal_by_name() - look up a signal
 * @name: the name of its property
 *
 * Return: An &enum ramdac_signal, or -EINVAL.
 */
int ramdac_signal_by_name(const char *name)
{
	int signal;

	for (signal = 0; signal < RAMDAC_NUM_SIGNALS; signal++)
		if (!strcmp(name, ramdac_signals[signal].name))
			return signal;

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(ramdac_signal_by_name);

/* A unit may be left out, since a space is awkward on the kernel's command line. */
static int ramdac_signal_parse(int signal, const char *text)
{
	const char * const *names = ramdac_signals[signal].values;
	size_t len = strlen(text);
	int value;

	for (value = 0; names[value]; value++)
		if (!strncmp(names[value], text, len) &&
		    (!names[value][len] || names[value][len] == ' '))
			return value;

	return -EINVAL;
}

/* The module parameters; negative where none was given */
static int ramdac_signal_params[RAMDAC_NUM_SIGNALS] = { [0 ... RAMDAC_NUM_SIGNALS - 1] = -1 };

static int ramdac_signal_param_set(const char *text, const struct kernel_param *kp)
{
	int *param = kp->arg;
	int value = ramdac_signal_parse(param - ramdac_signal_params, text);

	if (value < 0)
		return value;

	*param = value;
	return 0;
}

static int ramdac_signal_param_get(char *buffer, const struct kernel_param *kp)
{
	const int *param = kp->arg;
	const struct ramdac_signal_info *info = &ramdac_signals[param - ramdac_signal_params];

	return sysfs_emit(buffer, "%s\n", *param < 0 ? "" : info->values[*param]);
}

static const struct kernel_param_ops ramdac_signal_param_ops = {
	.set = ramdac_signal_param_set,
	.get = ramdac_signal_param_get,
};

module_param_cb(sync, &ramdac_signal_param_ops, &ramdac_signal_params[RAMDAC_SYNC], 0444);
MODULE_PARM_DESC(sync, "Channels with composite sync at start-up: none, green, all, red+blue...");
module_param_cb(pedestal, &ramdac_signal_param_ops, &ramdac_signal_params[RAMDAC_PEDESTAL], 0444);
MODULE_PARM_DESC(pedestal, "Pedestal at start-up, in IRE: 0, 7.5 or 10");
module_param_cb(bright, &ramdac_signal_param_ops, &ramdac_signal_params[RAMDAC_BRIGHT], 0444);
MODULE_PARM_DESC(bright, "10 % bright at start-up: 0 or 1");
module_param_cb(reference_white, &ramdac_signal_param_ops,
		&ramdac_signal_params[RAMDAC_REFERENCE_WHITE], 0444);
MODULE_PARM_DESC(reference_white, "A white picture at start-up: 0 or 1");
module_param_cb(output, &ramdac_signal_param_ops, &ramdac_signal_params[RAMDAC_OUTPUT], 0444);
MODULE_PARM_DESC(output, "Outputs at start-up: analog, analog+digital or digital");

/* A panel needs the digital outputs. The DACs are turned off only if that is in our hands. */
static int ramdac_signal_default(const struct ramdac_card *card, int signal)
{
	u8 possible = card->caps.signals[signal];

	if (signal != RAMDAC_OUTPUT || !card->board.monitor.is_panel)
		return possible ? __ffs(possible) : 0;
	if (!(possible & BIT(DRM_RAMDAC_OUTPUT_BOTH)))
		return dev_err_probe(card->dev, -EINVAL, "panel: %s has no digital outputs\n",
				     card->board.chip->compatible);

	return card->board.latched_signals & BIT(signal) ? __fls(possible) : DRM_RAMDAC_OUTPUT_BOTH;
}

/* Return the signal's value in the chip's node, or its default, or an error. */
static int ramdac_signal_from_node(struct ramdac_card *card, int signal)
{
	const struct ramdac_signal_info *info = &ramdac_signals[signal];
	const struct fwnode_handle *node = card->board.dac_node;
	u8 possible = card->caps.signals[signal];
	const char *text = "1";
	int value = ramdac_signal_default(card, signal);

	if (value < 0 || !info->node_name || !fwnode_property_present(node, info->node_name))
		return value;

	if (!info->is_flag && fwnode_property_read_string(node, info->node_name, &text))
		return dev_err_probe(card->dev, -EINVAL, "%s: not a string\n", info->node_name);

	value = ramdac_signal_parse(signal, text);
	if (value < 0 || !(possible & BIT(value)))
		return dev_err_probe(card->dev, -EINVAL, "%s: %s cannot produce \"%s\"\n",
				     info->node_name, card->board.chip->compatible, text);

	return value;
}

/* Narrow the chip's signals to what the board can switch, and choose their start-up values. */
int ramdac_signals_configure(struct ramdac_card *card)
{
	unsigned int switchable = card->board.latched_signals | card->caps.register_signals;
	u8 *possible = card->caps.signals;
	int signal;

	/* A monochrome card has one channel, so it has sync on all channels or on none. */
	if (card->caps.wiring == DRM_RAMDAC_WIRING_MONO)
		possible[RAMDAC_SYNC] &= BIT(DRM_RAMDAC_SYNC_NONE) | BIT(DRM_RAMDAC_SYNC_ALL);

	for (signal = 0; signal < RAMDAC_NUM_SIGNALS; signal++) {
		const struct ramdac_signal_info *info = &ramdac_signals[signal];
		int value = ramdac_signal_from_node(card, signal);
		int param = ramdac_signal_params[signal];

		if (value < 0)
			return value;

		if (!(switchable & BIT(signal)))
			possible[signal] &= info->is_flag ? 0 : BIT(value);

		/* The parameter applies to all cards, so one that cannot obey it still probes. */
		if (param >= 0 && (possible[signal] & BIT(param)))
			value = param;
		else if (param >= 0 && param != value)
			dev_warn(card->dev, "ignoring %s=%s: this card cannot produce it\n",
				 info->name, info->values[param]);

		card->startup_signals[signal] = value;
	}

	return 0;
}

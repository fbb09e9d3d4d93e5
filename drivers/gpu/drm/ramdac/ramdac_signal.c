// SPDX-License-Identifier: GPL-2.0-only
/*
 * The signals: their names, their start-up values and their properties
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include <drm/drm_property.h>

#include "ramdac_drv.h"

#define MAX_VALUES	8

/**
 * struct ramdac_signal_info - how a signal is spelt
 * @name: of its property
 * @node_name: of its start-up value in the chip's node; NULL if it is the core's own
 * @is_flag: it is 0 or 1, and in the node a property without a value
 * @values: their names, ended by NULL
 */
struct ramdac_signal_info {
	const char *name;
	const char *node_name;
	bool is_flag;
	const char *values[MAX_VALUES + 1];
};

static const struct ramdac_signal_info ramdac_signals[RAMDAC_NUM_SIGNALS] = {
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

/* Give the signal's value in the chip's node, its default, or an error. */
static int ramdac_signal_from_node(struct ramdac_device *rdev, int signal)
{
	const struct ramdac_signal_info *info = &ramdac_signals[signal];
	const struct fwnode_handle *node = rdev->board.dac_node;
	u8 possible = rdev->dac.caps.signals[signal];
	const char *text = "1";
	int value;

	if (!info->node_name || !fwnode_property_present(node, info->node_name))
		return possible ? __ffs(possible) : 0;

	if (!info->is_flag && fwnode_property_read_string(node, info->node_name, &text))
		return dev_err_probe(rdev->drm.dev, -EINVAL, "%s: not a string\n", info->node_name);

	value = ramdac_signal_parse(signal, text);
	if (value < 0 || !(possible & BIT(value)))
		return dev_err_probe(rdev->drm.dev, -EINVAL, "%s: %s cannot produce \"%s\"\n",
				     info->node_name, rdev->dac.chip->compatible, text);

	return value;
}

/* Narrow the chip's signals to what the board can switch, and choose their start-up values. */
int ramdac_signals_configure(struct ramdac_device *rdev)
{
	u8 *possible = rdev->dac.caps.signals;
	int signal;

	/* The one channel is all there are. */
	if (rdev->dac.caps.wiring == DRM_RAMDAC_WIRING_MONO)
		possible[RAMDAC_SYNC] &= BIT(DRM_RAMDAC_SYNC_NONE) | BIT(DRM_RAMDAC_SYNC_ALL);

	for (signal = 0; signal < RAMDAC_NUM_SIGNALS; signal++) {
		const struct ramdac_signal_info *info = &ramdac_signals[signal];
		int value = ramdac_signal_from_node(rdev, signal);
		int param = ramdac_signal_params[signal];

		if (value < 0)
			return value;

		if (!(rdev->board.latched_signals & BIT(signal)))
			possible[signal] &= info->is_flag ? 0 : BIT(value);

		/* One parameter serves all cards, and must not cost any of them its picture. */
		if (param >= 0 && (possible[signal] & BIT(param)))
			value = param;
		else if (param >= 0 && param != value)
			dev_warn(rdev->drm.dev, "ignoring %s=%s: this card cannot produce it\n",
				 info->name, info->values[param]);

		rdev->startup_signals[signal] = value;
		rdev->signals[signal] = value;
	}

	return 0;
}

static struct drm_property *ramdac_signal_create_property(struct ramdac_device *rdev, int signal)
{
	const struct ramdac_signal_info *info = &ramdac_signals[signal];
	unsigned long value, possible = rdev->dac.caps.signals[signal];
	struct drm_prop_enum_list list[MAX_VALUES];
	int count = 0;

	if (info->is_flag)
		return drm_property_create_bool(&rdev->drm, 0, info->name);

	for_each_set_bit(value, &possible, MAX_VALUES)
		list[count++] = (struct drm_prop_enum_list) { value, info->values[value] };

	return drm_property_create_enum(&rdev->drm, 0, info->name, list, count);
}

int ramdac_signals_attach(struct ramdac_device *rdev)
{
	struct drm_property *property;
	int signal;

	for (signal = 0; signal < RAMDAC_NUM_SIGNALS; signal++) {
		if (!ramdac_signals[signal].node_name || !rdev->dac.caps.signals[signal])
			continue;

		property = ramdac_signal_create_property(rdev, signal);
		if (!property)
			return -ENOMEM;

		rdev->signal_properties[signal] = property;
		drm_object_attach_property(&rdev->connector.base, property,
					   rdev->startup_signals[signal]);
	}

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The properties that describe a memory-mapped bridge
 */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/units.h>

#include <dt-bindings/display/sdtv-standards.h>

#include "ramdac_mmio.h"

#define MIN_ACCESS_NS	100
#define MAX_ACCESS_NS	10000
#define MAX_TIMING	0xfff
#define MAX_RATE_HZ	1000000
#define MAX_REG_SHIFT	4
#define MAX_RANGES	8

/* A timing can be given as least, typical and greatest. */
static int read_number(struct device *dev, const struct fwnode_handle *node, const char *name,
		       u32 least, u32 most, u32 *value)
{
	int count = fwnode_property_count_u32(node, name);
	u32 cells[3];

	if ((count != 1 && count != 3) ||
	    fwnode_property_read_u32_array(node, name, cells, count) ||
	    cells[count / 2] < least || cells[count / 2] > most)
		return dev_err_probe(dev, -EINVAL, "%s: needs a number from %u to %u\n", name,
				     least, most);

	*value = cells[count / 2];
	return 0;
}

static int read_optional(struct device *dev, const struct fwnode_handle *node, const char *name,
			 u32 least, u32 most, u32 *value)
{
	if (!fwnode_property_present(node, name))
		return 0;

	return read_number(dev, node, name, least, most, value);
}

/* The kernel's parser of this binding reads only a device tree, not a software node. */
static int parse_timing(struct device *dev, const struct fwnode_handle *node,
			struct drm_display_mode *mode)
{
	const struct {
		const char *name;
		u16 *edge;
		const u16 *after;
	} spans[] = {
		{ "hactive", &mode->hdisplay },
		{ "hfront-porch", &mode->hsync_start, &mode->hdisplay },
		{ "hsync-len", &mode->hsync_end, &mode->hsync_start },
		{ "hback-porch", &mode->htotal, &mode->hsync_end },
		{ "vactive", &mode->vdisplay },
		{ "vfront-porch", &mode->vsync_start, &mode->vdisplay },
		{ "vsync-len", &mode->vsync_end, &mode->vsync_start },
		{ "vback-porch", &mode->vtotal, &mode->vsync_end },
	};
	u32 length, hz, hsync_high = 0, vsync_high = 0;
	int i, ret;

	if (fwnode_property_present(node, "doubleclk"))
		return dev_err_probe(dev, -EINVAL, "doubleclk: no bridge scans so\n");

	for (i = 0; i < ARRAY_SIZE(spans); i++) {
		ret = read_number(dev, node, spans[i].name, !spans[i].after, MAX_TIMING, &length);
		if (ret)
			return ret;
		*spans[i].edge = length + (spans[i].after ? *spans[i].after : 0);
	}

	ret = read_number(dev, node, "clock-frequency", HZ_PER_KHZ, INT_MAX, &hz) ?:
	      read_optional(dev, node, "hsync-active", 0, 1, &hsync_high) ?:
	      read_optional(dev, node, "vsync-active", 0, 1, &vsync_high);
	if (ret)
		return ret;

	/* Rounding down errs towards longer recovery times. */
	mode->clock = hz / HZ_PER_KHZ;
	mode->type = DRM_MODE_TYPE_DRIVER;
	mode->flags = (hsync_high ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		      (vsync_high ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC) |
		      (fwnode_property_present(node, "interlaced") ? DRM_MODE_FLAG_INTERLACE : 0) |
		      (fwnode_property_present(node, "doublescan") ? DRM_MODE_FLAG_DBLSCAN : 0);
	drm_mode_set_name(mode);

	return 0;
}

static int parse_modes(struct device *dev, const struct fwnode_handle *node,
		       struct ramdac_monitor *monitor)
{
	struct fwnode_handle *child, *native = fwnode_find_reference(node, "native-mode", 0);
	struct drm_display_mode *modes;
	unsigned int count = 0;
	int ret = 0;

	/* This is only compared. */
	if (!IS_ERR(native))
		fwnode_handle_put(native);

	fwnode_for_each_child_node(node, child)
		count++;
	modes = devm_kcalloc(dev, count, sizeof(*modes), GFP_KERNEL);
	if (!modes)
		return -ENOMEM;

	monitor->modes = modes;
	fwnode_for_each_child_node(node, child) {
		ret = parse_timing(dev, child, &modes[monitor->num_modes]);
		if (ret) {
			fwnode_handle_put(child);
			break;
		}

		if (child == native)
			swap(modes[0], modes[monitor->num_modes]);
		monitor->num_modes++;
	}

	return ret;
}

/* Returns how many ranges the property has, or an error. */
static int parse_rates(struct device *dev, const struct fwnode_handle *node, const char *name,
		       struct ramdac_rates *rates)
{
	int i, cells = fwnode_property_count_u32(node, name);
	u32 hz[2 * MAX_RANGES];
	bool valid = cells > 0 && cells <= ARRAY_SIZE(hz) && cells % 2 == 0 &&
		     !fwnode_property_read_u32_array(node, name, hz, cells);

	for (i = 0; valid && i < cells / 2; i++) {
		rates[i] = (struct ramdac_rates) { hz[2 * i], hz[2 * i + 1] };
		valid = rates[i].min_hz && rates[i].min_hz <= rates[i].max_hz &&
			rates[i].max_hz <= MAX_RATE_HZ;
	}
	if (!valid)
		return dev_err_probe(dev, -EINVAL,
				     "%s: needs the least rate and the greatest, of 1 to %d ranges\n",
				     name, MAX_RANGES);

	return cells / 2;
}

/* Returns how many @ranges the two properties give, or an error. */
static int parse_ranges(struct device *dev, const struct fwnode_handle *node,
			struct ramdac_range *ranges)
{
	struct ramdac_rates line[MAX_RANGES], field[MAX_RANGES];
	int i, fields, lines = parse_rates(dev, node, "ramdac,line-rate-hz", line);

	if (lines < 0)
		return lines;

	fields = parse_rates(dev, node, "ramdac,field-rate-hz", field);
	if (fields < 0)
		return fields;
	if (fields != 1 && fields != lines)
		return dev_err_probe(dev, -EINVAL,
				     "ramdac,field-rate-hz: needs one range, or one for each of line rates\n");

	for (i = 0; i < lines; i++)
		ranges[i] = (struct ramdac_range) { line[i], field[fields == 1 ? 0 : i] };

	return lines;
}

/* Returns how many @ranges follow from the rest of the node. */
static int derive_ranges(const struct fwnode_handle *node, const struct ramdac_monitor *monitor,
			 u32 standards, struct ramdac_range *ranges)
{
	unsigned int count;

	for (count = 0; count < monitor->num_modes; count++)
		ranges[count] = ramdac_range_of_mode(&monitor->modes[count]);
	if (standards & SDTV_STD_525_60)
		ranges[count++] = *ramdac_range_by_name("ntsc");
	if (standards & SDTV_STD_625_50)
		ranges[count++] = *ramdac_range_by_name("pal");
	if (fwnode_property_present(node, "ramdac,any-rate"))
		ranges[count++] = *ramdac_range_by_name("any");

	return count;
}

static int parse_monitor(struct device *dev, const struct fwnode_handle *node,
			 struct ramdac_monitor *monitor)
{
	struct fwnode_handle *timings = fwnode_get_named_child_node(node, "display-timings");
	int ret = timings ? parse_modes(dev, timings, monitor) : 0;
	struct ramdac_range *ranges;
	u32 standards = 0;

	fwnode_handle_put(timings);
	ret = ret ?: read_optional(dev, node, "sdtv-standards", 1, U32_MAX, &standards);
	if (ret)
		return ret;

	ranges = devm_kcalloc(dev, monitor->num_modes + MAX_RANGES, sizeof(*ranges), GFP_KERNEL);
	if (!ranges)
		return -ENOMEM;

	if (fwnode_property_present(node, "ramdac,line-rate-hz") ||
	    fwnode_property_present(node, "ramdac,field-rate-hz"))
		ret = parse_ranges(dev, node, ranges);
	else
		ret = derive_ranges(node, monitor, standards, ranges);
	if (ret < 0)
		return ret;
	if (!ret)
		return dev_err_probe(dev, -EINVAL, "monitor: needs standards, timings or rates\n");

	monitor->ranges = ranges;
	monitor->num_ranges = ret;
	return 0;
}

/* A monitor beside the panel keeps its limits, but not its modes. */
static int parse_panel(struct device *dev, const struct fwnode_handle *node,
		       struct ramdac_monitor *monitor)
{
	struct drm_display_mode *mode = devm_kzalloc(dev, sizeof(*mode), GFP_KERNEL);
	struct ramdac_range *range = devm_kzalloc(dev, sizeof(*range), GFP_KERNEL);
	struct fwnode_handle *timing;
	int ret;

	if (!mode || !range)
		return -ENOMEM;

	timing = fwnode_get_named_child_node(node, "panel-timing") ?:
		 device_get_named_child_node(dev, "panel-timing");
	if (!timing)
		return dev_err_probe(dev, -EINVAL, "panel: needs a panel-timing\n");

	ret = parse_timing(dev, timing, mode);
	fwnode_handle_put(timing);
	if (ret)
		return ret;

	monitor->is_panel = true;
	monitor->modes = mode;
	monitor->num_modes = 1;
	if (!monitor->num_ranges) {
		*range = ramdac_range_of_mode(mode);
		monitor->ranges = range;
		monitor->num_ranges = 1;
	}

	return 0;
}

static u8 parse_options(struct device *dev)
{
	static const struct {
		const char *name;
		u8 bit;
	} options[] = {
		{ "ramdac,interlace", CONTROL_INTERLACE },
		{ "ramdac,double-scan", CONTROL_DOUBLE },
		{ "ramdac,pixel-repetition", CONTROL_REPEAT },
		{ "ramdac,composite-sync", CONTROL_COMPOSITE },
		{ "ramdac,equalising-pulses", CONTROL_EQUALISE },
	};
	u8 i, found = 0;

	for (i = 0; i < ARRAY_SIZE(options); i++)
		if (device_property_read_bool(dev, options[i].name))
			found |= options[i].bit;

	return found;
}

static int parse_latched_signals(struct device *dev, struct ramdac_board *board)
{
	static const char property[] = "ramdac,latched-signals";
	const char *names[RAMDAC_NUM_SIGNALS];
	int i, count, signal;

	if (!device_property_present(dev, property))
		return 0;

	count = device_property_string_array_count(dev, property);
	if (count < 1 || count > ARRAY_SIZE(names) ||
	    device_property_read_string_array(dev, property, names, count) < 0)
		return dev_err_probe(dev, -EINVAL, "%s: needs 1 to %zu names\n", property,
				     ARRAY_SIZE(names));

	for (i = 0; i < count; i++) {
		signal = ramdac_signal_by_name(names[i]);
		if (signal < 0)
			return dev_err_probe(dev, -EINVAL, "%s: no signal is called \"%s\"\n",
					     property, names[i]);
		board->latched_signals |= BIT(signal);
	}

	return 0;
}

/* Read the registers' spacing, and their size in bytes. regmap reads their byte order itself. */
int ramdac_mmio_parse_bus(struct device *dev, u32 *shift, u32 *width)
{
	const struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	*shift = 0;
	*width = 1;
	ret = read_optional(dev, node, "reg-shift", 0, MAX_REG_SHIFT, shift) ?:
	      read_optional(dev, node, "reg-io-width", 1, 4, width);
	if (ret)
		return ret;

	if (!is_power_of_2(*width))
		return dev_err_probe(dev, -EINVAL, "reg-io-width: needs 1, 2 or 4\n");
	if (*width > BIT(*shift))
		return dev_err_probe(dev, -EINVAL, "reg-io-width: %u needs a reg-shift of %d\n",
				     *width, ilog2(*width));
	if (device_property_present(dev, "big-endian") +
	    device_property_present(dev, "little-endian") +
	    device_property_present(dev, "native-endian") > 1)
		return dev_err_probe(dev, -EINVAL,
				     "big-endian, little-endian, native-endian: give only one\n");

	return 0;
}

/* Fill in what the properties say of @board, and its scan @options. Logs the cause of any error. */
int ramdac_mmio_parse(struct device *dev, struct ramdac_board *board, u8 *options)
{
	struct fwnode_handle *monitor = device_get_named_child_node(dev, "monitor");
	struct fwnode_handle *timing = device_get_named_child_node(dev, "panel-timing");
	struct fwnode_handle *panel = device_get_named_child_node(dev, "panel");
	const struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	*options = parse_options(dev);
	board->has_composite_sync = *options & CONTROL_COMPOSITE;
	board->for_television = *options &
				(CONTROL_INTERLACE | CONTROL_COMPOSITE | CONTROL_EQUALISE);
	board->port.access_ns = MIN_ACCESS_NS;

	ret = read_optional(dev, node, "ramdac,access-time-ns", MIN_ACCESS_NS, MAX_ACCESS_NS,
			    &board->port.access_ns) ?:
	      read_optional(dev, node, "ramdac,bits-per-pixel", 4, 32, &board->bits_per_pixel) ?:
	      parse_latched_signals(dev, board) ?:
	      (timing ? parse_timing(dev, timing, &board->fixed_mode) : 0) ?:
	      (monitor ? parse_monitor(dev, monitor, &board->monitor) : 0) ?:
	      (panel ? parse_panel(dev, panel, &board->monitor) : 0);
	fwnode_handle_put(panel);
	fwnode_handle_put(monitor);
	fwnode_handle_put(timing);

	return ret;
}

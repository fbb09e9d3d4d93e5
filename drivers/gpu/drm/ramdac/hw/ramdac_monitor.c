// SPDX-License-Identifier: GPL-2.0-only
/*
 * A monitor's ranges of rates: the parameter that gives them, and checking a mode against them
 */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "ramdac_card.h"

/* A monitor that is described only by its modes takes rates within so many percent of theirs. */
#define MODE_MARGIN		1
#define MAX_LINE_HZ		1000000
#define MAX_FIELD_HZ		1000
#define MAX_PARAM_RANGES	8

static const struct {
	const char *name;
	struct ramdac_range range;
} ramdac_named_ranges[] = {
	{ "vga", { { 31000, 32000 }, { 59, 71 } } },
	{ "ntsc", { { 15600, 15900 }, { 59, 61 } } },
	{ "pal", { { 15500, 15750 }, { 49, 51 } } },
	{ "any", { { 0, U32_MAX }, { 0, U32_MAX } } },
};

/**
 * ramdac_range_by_name() - look up the rates of a common kind of monitor
 * @name: "vga", "ntsc", "pal", or "any" for a monitor without limits
 *
 * Return: The range, or NULL for any other name.
 */
const struct ramdac_range *ramdac_range_by_name(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ramdac_named_ranges); i++)
		if (!strcasecmp(name, ramdac_named_ranges[i].name))
			return &ramdac_named_ranges[i].range;

	return NULL;
}
EXPORT_SYMBOL_GPL(ramdac_range_by_name);

static bool ramdac_range_is_any(const struct ramdac_range *range)
{
	return !range->line.min_hz && range->line.max_hz == U32_MAX;
}

/* Return whether @monitor is described, and as something other than "any". */
bool ramdac_monitor_has_limits(const struct ramdac_monitor *monitor)
{
	unsigned int i;

	for (i = 0; i < monitor->num_ranges; i++)
		if (ramdac_range_is_any(&monitor->ranges[i]))
			return false;

	return monitor->num_ranges;
}

/* The dots from one vertical sync to the next, times two so that a field has a whole number */
static u64 ramdac_double_field_dots(const struct drm_display_mode *mode)
{
	return (u64)mode->htotal * mode->vtotal * max_t(u16, mode->vscan, 1) *
	       (mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) *
	       (mode->flags & DRM_MODE_FLAG_INTERLACE ? 1 : 2);
}

static struct ramdac_rates ramdac_rates_around(u64 clock_hz, u64 dots)
{
	return (struct ramdac_rates) {
		min_t(u64, div64_u64(clock_hz * (100 - MODE_MARGIN), dots * 100), U32_MAX),
		min_t(u64, DIV64_U64_ROUND_UP(clock_hz * (100 + MODE_MARGIN), dots * 100), U32_MAX),
	};
}

/**
 * ramdac_range_of_mode() - work out the rates that a monitor with this mode is sure to take
 * @mode: the mode, whose totals are not 0
 *
 * Return: A narrow range round the mode's rates.
 */
struct ramdac_range ramdac_range_of_mode(const struct drm_display_mode *mode)
{
	u64 clock_hz = (u64)mode->clock * HZ_PER_KHZ;

	return (struct ramdac_range) {
		.line = ramdac_rates_around(clock_hz, mode->htotal),
		.field = ramdac_rates_around(2 * clock_hz, ramdac_double_field_dots(mode)),
	};
}
EXPORT_SYMBOL_GPL(ramdac_range_of_mode);

/**
 * ramdac_refuse() - give the reason for refusing a mode
 * @status: DRM's code for it
 * @why: gets the reason, unless it is NULL
 * @fmt: the reason, in printf's format
 * @...: the arguments to @fmt
 *
 * Return: @status.
 */
enum drm_mode_status ramdac_refuse(enum drm_mode_status status, struct ramdac_refusal *why,
				   const char *fmt, ...)
{
	va_list args;

	if (why) {
		va_start(args, fmt);
		vsnprintf(why->text, sizeof(why->text), fmt, args);
		va_end(args);
	}

	return status;
}
EXPORT_SYMBOL_GPL(ramdac_refuse);

/* Return by how many hertz the rate @clock_hz / @dots lies outside @rates, rounded up. */
static u64 ramdac_rates_distance(const struct ramdac_rates *rates, u64 clock_hz, u64 dots)
{
	u64 floor = div64_u64(clock_hz, dots), ceiling = DIV64_U64_ROUND_UP(clock_hz, dots);

	if (floor < rates->min_hz)
		return rates->min_hz - floor;

	return ceiling > rates->max_hz ? ceiling - rates->max_hz : 0;
}

static enum drm_mode_status ramdac_range_check(const struct ramdac_range *range,
					       const struct drm_display_mode *mode, u64 clock_hz,
					       struct ramdac_refusal *why)
{
	u64 field_dots = ramdac_double_field_dots(mode);
	u32 centi_hz = div64_u64(200 * clock_hz, field_dots);

	if (ramdac_rates_distance(&range->line, clock_hz, mode->htotal))
		return ramdac_refuse(MODE_HSYNC, why,
				     "has a line rate of %llu Hz, and the monitor takes %u to %u",
				     div_u64(clock_hz, mode->htotal), range->line.min_hz,
				     range->line.max_hz);

	if (ramdac_rates_distance(&range->field, 2 * clock_hz, field_dots))
		return ramdac_refuse(MODE_VSYNC, why,
				     "has a field rate of %u.%02u Hz, and the monitor takes %u to %u",
				     centi_hz / 100, centi_hz % 100, range->field.min_hz,
				     range->field.max_hz);

	if (range->max_clock_khz && mode->clock > range->max_clock_khz)
		return ramdac_refuse(MODE_CLOCK_HIGH, why,
				     "is too fast for the monitor, which takes %u kHz",
				     range->max_clock_khz);

	return MODE_OK;
}

/*
 * Check @mode, at the dot clock that it really gets, against @monitor. A monitor without ranges
 * takes everything. A refusal is explained by the range whose line rates are nearest.
 */
enum drm_mode_status ramdac_monitor_check(const struct ramdac_monitor *monitor,
					  const struct drm_display_mode *mode, u64 clock_hz,
					  struct ramdac_refusal *why)
{
	const struct ramdac_range *range = monitor->ranges, *nearest = range;
	u64 distance, least = U64_MAX;
	enum drm_mode_status status;
	unsigned int i;

	if (!mode->htotal || !mode->vtotal)
		return ramdac_refuse(MODE_BAD, why, "has a total of 0");
	if (!monitor->num_ranges)
		return MODE_OK;

	for (i = 0; i < monitor->num_ranges; i++, range++) {
		if (!ramdac_range_check(range, mode, clock_hz, NULL))
			return MODE_OK;

		distance = ramdac_rates_distance(&range->line, clock_hz, mode->htotal);
		if (distance < least) {
			least = distance;
			nearest = range;
		}
	}

	status = ramdac_range_check(nearest, mode, clock_hz, why);
	if (why && monitor->num_ranges > 1)
		strlcat(why->text, " in its nearest range", sizeof(why->text));

	return status;
}

static struct ramdac_range ramdac_param_ranges[MAX_PARAM_RANGES];
static unsigned int ramdac_param_num_ranges;

/* Parse "MIN-MAX". */
static bool ramdac_parse_rates(char *text, u32 least, u32 most, struct ramdac_rates *rates)
{
	const char *first = strsep(&text, "-");

	return text && !kstrtou32(first, 10, &rates->min_hz) &&
	       !kstrtou32(text, 10, &rates->max_hz) && least <= rates->min_hz &&
	       rates->min_hz <= rates->max_hz && rates->max_hz <= most;
}

static bool ramdac_parse_range(char *text, struct ramdac_range *range)
{
	const struct ramdac_range *named = ramdac_range_by_name(text);

	if (named) {
		*range = *named;
		return true;
	}

	/* No monitor has a line rate below 1000, so such a number was meant in kHz. */
	return ramdac_parse_rates(strsep(&text, ":"), HZ_PER_KHZ, MAX_LINE_HZ, &range->line) &&
	       ramdac_parse_rates(text, 1, MAX_FIELD_HZ, &range->field);
}

/* Built in, this runs before there is an allocator. */
static int ramdac_monitor_param_set(const char *value, const struct kernel_param *kp)
{
	struct ramdac_range ranges[MAX_PARAM_RANGES] = {};
	char copy[32 * MAX_PARAM_RANGES], *rest = copy;
	bool valid = strscpy(copy, value, sizeof(copy)) > 0;
	unsigned int count = 0;

	while (valid && rest)
		valid = count < MAX_PARAM_RANGES &&
			ramdac_parse_range(strsep(&rest, ","), &ranges[count++]);
	if (!valid) {
		pr_err("ramdac: monitor=%s: give vga, ntsc, pal, or rates in Hz such as 15000-16000:49-61; up to %d of those with commas; or any\n",
		       value, MAX_PARAM_RANGES);
		return -EINVAL;
	}

	memcpy(ramdac_param_ranges, ranges, sizeof(ranges));
	ramdac_param_num_ranges = count;
	return 0;
}

static int ramdac_monitor_param_get(char *buffer, const struct kernel_param *kp)
{
	const struct ramdac_range *range = ramdac_param_ranges;
	int i, len = 0;

	for (i = 0; i < ramdac_param_num_ranges; i++, range++) {
		len += sysfs_emit_at(buffer, len, "%s", i ? "," : "");
		if (ramdac_range_is_any(range))
			len += sysfs_emit_at(buffer, len, "any");
		else
			len += sysfs_emit_at(buffer, len, "%u-%u:%u-%u", range->line.min_hz,
					     range->line.max_hz, range->field.min_hz,
					     range->field.max_hz);
	}

	return len + sysfs_emit_at(buffer, len, "\n");
}

static const struct kernel_param_ops ramdac_monitor_param_ops = {
	.set = ramdac_monitor_param_set,
	.get = ramdac_monitor_param_get,
};

module_param_cb(monitor, &ramdac_monitor_param_ops, NULL, 0444);
MODULE_PARM_DESC(monitor,
		 "The monitor's limits: any, or a list of vga, ntsc, pal and HMIN-HMAX:VMIN-VMAX in Hz (default: a VGA monitor)");

/* If monitor= is given, replace the ranges of @monitor by its own, and return true. */
bool ramdac_monitor_apply_param(struct ramdac_monitor *monitor)
{
	if (!ramdac_param_num_ranges)
		return false;

	monitor->ranges = ramdac_param_ranges;
	monitor->num_ranges = ramdac_param_num_ranges;
	return true;
}

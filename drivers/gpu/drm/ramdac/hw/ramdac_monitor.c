// SPDX-License-Identifier: GPL-2.0-only
/*
 * The monitor's limits: the parameter that gives them, and holding a mode against them
 */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "ramdac_card.h"

/* A monitor that is described only by its modes takes rates within so many percent of theirs. */
#define MODE_MARGIN	1
#define MAX_LINE_HZ	1000000
#define MAX_FIELD_HZ	1000

static const struct {
	const char *name;
	struct ramdac_monitor monitor;
} ramdac_named_monitors[] = {
	{ "vga", { { 31000, 32000 }, { 59, 71 } } },
	{ "ntsc", { { 15600, 15900 }, { 59, 61 } } },
	{ "pal", { { 15500, 15750 }, { 49, 51 } } },
};

static void ramdac_rates_include(struct ramdac_rates *rates, u32 min_hz, u32 max_hz)
{
	rates->min_hz = rates->max_hz ? min(rates->min_hz, min_hz) : min_hz;
	rates->max_hz = max(rates->max_hz, max_hz);
}

/**
 * ramdac_monitor_include_named() - widen a monitor's limits to those of a common kind
 * @monitor: its description, which may be empty
 * @name: "vga", "ntsc" or "pal"
 *
 * Return: 0, or -EINVAL for any other name.
 */
int ramdac_monitor_include_named(struct ramdac_monitor *monitor, const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ramdac_named_monitors); i++) {
		const struct ramdac_monitor *named = &ramdac_named_monitors[i].monitor;

		if (strcasecmp(name, ramdac_named_monitors[i].name))
			continue;

		ramdac_rates_include(&monitor->line, named->line.min_hz, named->line.max_hz);
		ramdac_rates_include(&monitor->field, named->field.min_hz, named->field.max_hz);
		return 0;
	}

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(ramdac_monitor_include_named);

/* The dots from one vertical sync to the next, times two so that a field has a whole number */
static u64 ramdac_double_field_dots(const struct drm_display_mode *mode)
{
	return (u64)mode->htotal * mode->vtotal * max_t(u16, mode->vscan, 1) *
	       (mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) *
	       (mode->flags & DRM_MODE_FLAG_INTERLACE ? 1 : 2);
}

static void ramdac_rates_include_period(struct ramdac_rates *rates, u64 clock_hz, u64 dots)
{
	ramdac_rates_include(rates, div64_u64(clock_hz * (100 - MODE_MARGIN), dots * 100),
			     DIV64_U64_ROUND_UP(clock_hz * (100 + MODE_MARGIN), dots * 100));
}

/**
 * ramdac_monitor_include_mode() - widen a monitor's limits to take a mode
 * @monitor: its description, which may be empty
 * @mode: the mode, whose totals are not 0
 */
void ramdac_monitor_include_mode(struct ramdac_monitor *monitor,
				 const struct drm_display_mode *mode)
{
	u64 clock_hz = (u64)mode->clock * HZ_PER_KHZ;

	ramdac_rates_include_period(&monitor->line, clock_hz, mode->htotal);
	ramdac_rates_include_period(&monitor->field, 2 * clock_hz, ramdac_double_field_dots(mode));
}
EXPORT_SYMBOL_GPL(ramdac_monitor_include_mode);

static bool ramdac_rates_take(const struct ramdac_rates *rates, u64 clock_hz, u64 dots)
{
	return clock_hz >= rates->min_hz * dots && clock_hz <= rates->max_hz * dots;
}

/* Hold @mode, at the dot clock that it really gets, against @monitor, which may be empty. */
enum drm_mode_status ramdac_monitor_check(const struct ramdac_monitor *monitor,
					  const struct drm_display_mode *mode, u64 clock_hz,
					  struct ramdac_refusal *why)
{
	u64 field_dots = ramdac_double_field_dots(mode);
	u32 centi_hz;

	if (!ramdac_monitor_is_described(monitor))
		return MODE_OK;

	if (!ramdac_rates_take(&monitor->line, clock_hz, mode->htotal))
		return ramdac_refuse(MODE_HSYNC, why,
				     "has a line rate of %llu Hz, and the monitor takes %u to %u",
				     div_u64(clock_hz, mode->htotal), monitor->line.min_hz,
				     monitor->line.max_hz);

	centi_hz = div64_u64(200 * clock_hz, field_dots);
	if (!ramdac_rates_take(&monitor->field, 2 * clock_hz, field_dots))
		return ramdac_refuse(MODE_VSYNC, why,
				     "has a field rate of %u.%02u Hz, and the monitor takes %u to %u",
				     centi_hz / 100, centi_hz % 100, monitor->field.min_hz,
				     monitor->field.max_hz);

	if (monitor->max_clock_khz && mode->clock > monitor->max_clock_khz)
		return ramdac_refuse(MODE_CLOCK_HIGH, why,
				     "is too fast for the monitor, which takes %u kHz",
				     monitor->max_clock_khz);

	return MODE_OK;
}

static struct ramdac_monitor ramdac_monitor_param;

/* Take the number at the start of @text, which must be followed by @end. */
static bool ramdac_take_rate(const char **text, char end, u32 most, u32 *hz)
{
	const char *after = strchrnul(*text, end);
	char digits[12] = "";

	if (*after != end || after - *text >= sizeof(digits))
		return false;

	memcpy(digits, *text, after - *text);
	*text = after + 1;

	return !kstrtou32(digits, 10, hz) && *hz && *hz <= most;
}

static int ramdac_monitor_param_set(const char *value, const struct kernel_param *kp)
{
	struct ramdac_monitor monitor = {};
	struct ramdac_rates *line = &monitor.line, *field = &monitor.field;
	const char *text = value;

	/* No monitor has a line rate below 1000, so such a number was meant in kHz. */
	if (ramdac_monitor_include_named(&monitor, value) &&
	    !(ramdac_take_rate(&text, '-', MAX_LINE_HZ, &line->min_hz) &&
	      ramdac_take_rate(&text, ':', MAX_LINE_HZ, &line->max_hz) &&
	      ramdac_take_rate(&text, '-', MAX_FIELD_HZ, &field->min_hz) &&
	      ramdac_take_rate(&text, '\0', MAX_FIELD_HZ, &field->max_hz) &&
	      line->min_hz >= HZ_PER_KHZ && line->min_hz <= line->max_hz &&
	      field->min_hz <= field->max_hz)) {
		pr_err("ramdac: monitor=%s: give vga, ntsc, pal, or rates in Hz such as 15000-16000:49-61\n",
		       value);
		return -EINVAL;
	}

	ramdac_monitor_param = monitor;
	return 0;
}

static int ramdac_monitor_param_get(char *buffer, const struct kernel_param *kp)
{
	const struct ramdac_monitor *monitor = &ramdac_monitor_param;

	if (!ramdac_monitor_is_described(monitor))
		return sysfs_emit(buffer, "\n");

	return sysfs_emit(buffer, "%u-%u:%u-%u\n", monitor->line.min_hz, monitor->line.max_hz,
			  monitor->field.min_hz, monitor->field.max_hz);
}

static const struct kernel_param_ops ramdac_monitor_param_ops = {
	.set = ramdac_monitor_param_set,
	.get = ramdac_monitor_param_get,
};

module_param_cb(monitor, &ramdac_monitor_param_ops, NULL, 0444);
MODULE_PARM_DESC(monitor, "The monitor's limits: vga, ntsc, pal, or HMIN-HMAX:VMIN-VMAX in Hz");

/* The parameter replaces the rates that a board gives, and leaves its modes. */
void ramdac_monitor_configure(struct ramdac_monitor *monitor)
{
	if (!ramdac_monitor_is_described(&ramdac_monitor_param))
		return;

	monitor->line = ramdac_monitor_param.line;
	monitor->field = ramdac_monitor_param.field;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chip holds, and what it has yet to be sent
 */

#include <kunit/visibility.h>
#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/export.h>

#include "ramdac_drv.h"

/* No entry follows this one. */
#define NO_ENTRY	(-2)

/* The chip may hold anything. */
void ramdac_dac_forget(struct ramdac_dac *dac)
{
	bitmap_zero(dac->known, DRM_RAMDAC_LUT_SIZE);
	bitmap_zero(dac->dirty, DRM_RAMDAC_LUT_SIZE);
	dac->last_written = NO_ENTRY;
	dac->mask = -1;
	dac->mask_dirty = false;
	dac->pins = -1;
	dac->pins_dirty = false;
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_dac_forget);

static unsigned int ramdac_dac_fitted_channels(const struct ramdac_dac *dac)
{
	return dac->caps.wiring == DRM_RAMDAC_WIRING_MONO ? BIT(RAMDAC_GREEN) : RAMDAC_ALL_CHANNELS;
}

/* Follow this with ramdac_dac_stage_colors(), in case the table has lost its contents. */
void ramdac_dac_stage_signals(struct ramdac_dac *dac, const u8 *signals)
{
	const struct ramdac_chip_ops *ops = dac->chip->ops;
	unsigned int powered = ramdac_dac_fitted_channels(dac);
	u8 pins = ops->pins(dac->chip, signals);

	if (ops->powered_channels)
		powered &= ops->powered_channels(signals);
	if (powered & ~dac->powered)
		bitmap_zero(dac->known, DRM_RAMDAC_LUT_SIZE);

	dac->powered = powered;
	dac->pins_dirty |= pins != dac->pins;
	dac->pins = pins;
}

static void ramdac_dac_find_final_codes(struct ramdac_dac *dac)
{
	u16 later[RAMDAC_NUM_CHANNELS] = {};
	int i, c;

	for (i = DRM_RAMDAC_LUT_SIZE - 1; i >= 0; i--) {
		if (!test_bit(i, dac->dirty))
			continue;

		dac->final_channels[i] = 0;
		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
			u16 levels = ramdac_levels(dac->table[i][c]);

			if ((dac->dirty_channels[i] & BIT(c)) && (levels & ~later[c])) {
				dac->final_channels[i] |= BIT(c);
				later[c] |= levels;
			}
		}
	}
}

void ramdac_dac_stage_colors(struct ramdac_dac *dac, const struct ramdac_colors *colors)
{
	unsigned int i, c;

	for (i = 0; i < colors->entries; i++) {
		bool known = __test_and_set_bit(i, dac->known);
		u8 channels = test_bit(i, dac->dirty) ? dac->dirty_channels[i] : 0;

		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++) {
			if (!known || dac->table[i][c] != colors->table[i][c])
				channels |= BIT(c);
			dac->table[i][c] = colors->table[i][c];
		}

		dac->dirty_channels[i] = channels & dac->powered;
		__assign_bit(i, dac->dirty, dac->dirty_channels[i]);
	}

	if (dac->chip->ops->write_mask) {
		dac->mask_dirty |= colors->mask != dac->mask;
		dac->mask = colors->mask;
	}

	dac->last_written = NO_ENTRY;
	dac->checked = false;
	dac->check = (struct ramdac_check) {};
	if (dac->checks && !bitmap_empty(dac->dirty, DRM_RAMDAC_LUT_SIZE))
		ramdac_dac_find_final_codes(dac);
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_dac_stage_colors);

bool ramdac_dac_table_pending(const struct ramdac_dac *dac)
{
	return dac->mask_dirty || !bitmap_empty(dac->dirty, DRM_RAMDAC_LUT_SIZE);
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_dac_table_pending);

static int ramdac_dac_write_mask(struct ramdac_dac *dac)
{
	const struct ramdac_chip_ops *ops = dac->chip->ops;
	int ret = ops->write_mask(&dac->port, dac->mask);

	dac->mask_dirty = false;
	dac->last_written = NO_ENTRY;
	if (ret || !dac->checks || !ops->check_mask)
		return ret;

	dac->checked = true;
	return ops->check_mask(&dac->port, dac->mask, &dac->check);
}

static int ramdac_dac_check_entry(struct ramdac_dac *dac, int index)
{
	int next = find_first_bit(dac->dirty, DRM_RAMDAC_LUT_SIZE);

	if (!dac->checks || !dac->chip->ops->check_entry)
		return 0;

	dac->checked = true;
	dac->check.final = dac->final_channels[index];
	dac->check.last = next == DRM_RAMDAC_LUT_SIZE;
	dac->check.continues = !dac->check.last && next == index + 1;

	return dac->chip->ops->check_entry(&dac->port, index, dac->table[index],
					   dac->dirty_channels[index], &dac->check);
}

/* Write one entry. The mask comes last, as it may uncover the new ones. */
int ramdac_dac_write_next(struct ramdac_dac *dac)
{
	int index = find_first_bit(dac->dirty, DRM_RAMDAC_LUT_SIZE);
	const struct ramdac_chip_ops *ops = dac->chip->ops;
	bool follows = index == dac->last_written + 1;

	if (index == DRM_RAMDAC_LUT_SIZE)
		return ramdac_dac_write_mask(dac);

	__clear_bit(index, dac->dirty);
	dac->last_written = index;
	return ops->write_entry(&dac->port, index, dac->table[index], dac->dirty_channels[index],
				follows) ?:
	       ramdac_dac_check_entry(dac, index);
}
EXPORT_SYMBOL_IF_KUNIT(ramdac_dac_write_next);

struct ramdac_probe_entry {
	unsigned int index;
	u8 rgb[RAMDAC_NUM_CHANNELS];
};

static int ramdac_dac_probe_write(struct ramdac_dac *dac, void *data)
{
	struct ramdac_probe_entry *entry = data;

	return dac->chip->ops->write_entry(&dac->port, entry->index, entry->rgb, dac->powered,
					   false);
}

static int ramdac_dac_probe_read(struct ramdac_dac *dac, void *data)
{
	struct ramdac_probe_entry *entry = data;

	return dac->chip->ops->read_entry(&dac->port, entry->index, entry->rgb, dac->powered);
}

/*
 * See whether a chip answers, where it can be read. The two entries give every
 * data and address line both levels. Both are written before either is read, so
 * that a floating bus cannot pass by holding its last value.
 */
int ramdac_dac_detect(struct ramdac_device *rdev)
{
	struct ramdac_probe_entry sent[] = {
		{ 0x55, { 0x55, 0xaa, 0x33 } },
		{ 0xaa, { 0xaa, 0x55, 0xcc } },
	};
	struct ramdac_dac *dac = &rdev->dac;
	struct device *dev = rdev->drm.dev;
	int i, c, ret = 0;

	if (!dac->chip->ops->read_entry)
		return 0;

	for (i = 0; i < ARRAY_SIZE(sent) && !ret; i++) {
		sent[i].index %= dac->caps.entries;
		for (c = 0; c < RAMDAC_NUM_CHANNELS; c++)
			sent[i].rgb[c] &= BIT(dac->caps.bits) - 1;
		__clear_bit(sent[i].index, dac->known);
		ret = ramdac_blanking_call(rdev, ramdac_dac_probe_write, &sent[i]);
	}

	for (i = 0; i < ARRAY_SIZE(sent) && !ret; i++) {
		struct ramdac_probe_entry got = { .index = sent[i].index };

		ret = ramdac_blanking_call(rdev, ramdac_dac_probe_read, &got);
		for (c = 0; c < RAMDAC_NUM_CHANNELS && !ret; c++)
			if ((dac->powered & BIT(c)) && got.rgb[c] != sent[i].rgb[c])
				return dev_err_probe(dev, -EIO,
						     "no %s answers: wrote %3phN, read %3phN\n",
						     dac->chip->compatible, sent[i].rgb, got.rgb);
	}

	if (ret == -ETIMEDOUT)
		return dev_err_probe(dev, ret, "the retrace bit never rises\n");

	return ret ? dev_err_probe(dev, ret, "cannot reach the chip\n") : 0;
}

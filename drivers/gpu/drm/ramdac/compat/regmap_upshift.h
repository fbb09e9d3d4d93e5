/* SPDX-License-Identifier: GPL-2.0-only */

#include <linux/device.h>
#include <linux/regmap.h>

#ifdef COMPAT_PROBE
static const struct regmap_config probe = { .reg_shift = REGMAP_UPSHIFT(1) };
#else
/* A second map in front of the real one spreads the registers out. */
struct compat_upshift {
	struct regmap *real;
	unsigned int shift;
};

static inline int compat_upshift_read(void *ctx, unsigned int reg, unsigned int *value)
{
	const struct compat_upshift *up = ctx;

	return regmap_read(up->real, reg << up->shift, value);
}

static inline int compat_upshift_write(void *ctx, unsigned int reg, unsigned int value)
{
	const struct compat_upshift *up = ctx;

	return regmap_write(up->real, reg << up->shift, value);
}

static inline struct regmap *compat_regmap_init_mmio(struct device *dev, void __iomem *regs,
						     const struct regmap_config *config)
{
	struct compat_upshift *up = devm_kzalloc(dev, sizeof(*up), GFP_KERNEL);
	const struct regmap_config real = {
		.disable_locking = config->disable_locking,
		.reg_bits = config->reg_bits,
		/* This kernel refuses wide registers without it. */
		.reg_stride = config->val_bits / BITS_PER_BYTE,
		.val_bits = config->val_bits,
	};
	const struct regmap_config front = {
		.name = "upshift",
		.disable_locking = config->disable_locking,
		.reg_bits = config->reg_bits,
		.val_bits = config->val_bits,
		.reg_read = compat_upshift_read,
		.reg_write = compat_upshift_write,
	};

	if (!up)
		return ERR_PTR(-ENOMEM);

	up->shift = -config->reg_downshift;
	up->real = devm_regmap_init_mmio(dev, regs, &real);
	if (IS_ERR(up->real) || !up->shift)
		return up->real;

	return devm_regmap_init(dev, NULL, up, &front);
}

/* Only in ramdac-mmio. In ramdac-isa and ramdac-pci, reg_shift is the name of a parameter. */
#define kmod_ramdac_mmio	1
#if __is_defined(__KBUILD_MODNAME)
#undef devm_regmap_init_mmio
#define devm_regmap_init_mmio	compat_regmap_init_mmio
#define reg_shift		reg_downshift
#define REGMAP_UPSHIFT(shift)	(-(shift))
#endif
#undef kmod_ramdac_mmio
#endif

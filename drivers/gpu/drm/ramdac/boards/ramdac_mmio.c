// SPDX-License-Identifier: GPL-2.0-only
/*
 * The memory-mapped bridge, as specified in Documentation/bridge.rst
 */

#include <linux/clk.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_data/ramdac-mmio.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/sizes.h>
#include <linux/units.h>

#include <drm/drm_module.h>
#include <drm/ramdac_board.h>
#include <drm/ramdac_latch.h>

#include "ramdac_mmio.h"

#define REG_STATUS		0x000
#define  STATUS_RETRACE		BIT(0)
#define  STATUS_PENDING		BIT(1)
#define REG_IRQ			0x001
#define  IRQ_ENABLE		BIT(0)
#define REG_LATCH		0x002
#define REG_CONTROL		0x003
#define  CONTROL_RUN		BIT(0)
#define  CONTROL_HSYNC_HIGH	BIT(1)
#define  CONTROL_VSYNC_HIGH	BIT(2)
#define REG_START		0x004
#define  START_BYTES		3
#define REG_TIMING		0x010
#define  TIMING_BYTES		2
#define  TIMING_MAX		0xfff
#define REG_DAC			0x400
#define NUM_REGS		0x800

#define MIN_BLANK_LINES		8
/* What must fit into the two lines of blanking that RETRACE promises */
#define PROMISED_ACCESSES	8
#define PROMISED_CLOCKS		8

/**
 * struct ramdac_mmio - one bridge
 * @bus: its registers and memories
 * @rdev: the card that it belongs to
 * @clk: its dot clock, if it has a timing generator
 * @access_ns: its access time
 * @polarity: the sync bits of CONTROL
 * @irq_lock: keeps the handler from writing back a stale @irq_reg
 * @irq_reg: what IRQ holds
 */
struct ramdac_mmio {
	struct ramdac_mmio_bus bus;
	struct ramdac_device *rdev;
	struct clk *clk;
	unsigned int access_ns;
	u8 polarity;
	spinlock_t irq_lock; /* see above */
	u8 irq_reg;
};

static int ramdac_mmio_write_wide(struct ramdac_mmio *mmio, unsigned int reg, u32 value,
				  unsigned int bytes)
{
	int i, ret = 0;

	for (i = 0; i < bytes && !ret; i++)
		ret = regmap_write(mmio->bus.regmap, reg + i, (u8)(value >> 8 * i));

	return ret;
}

static u8 ramdac_mmio_status(struct ramdac_mmio *mmio)
{
	unsigned int status;

	return regmap_read(mmio->bus.regmap, REG_STATUS, &status) ? 0 : status;
}

/*
 * Return the most dot clocks that one access to the DAC takes, with its recovery. If half an
 * access does not cover the recovery, whole reads of STATUS follow, and the last can overshoot.
 */
static u64 ramdac_mmio_dac_access_clocks(const struct ramdac_mmio *mmio, unsigned int clock_khz)
{
	u64 clocks = DIV_ROUND_UP_ULL((u64)mmio->access_ns * clock_khz, USEC_PER_SEC);

	return clocks + PROMISED_CLOCKS + (clocks <= 2 * PROMISED_CLOCKS ? (clocks + 1) / 2 : 0);
}

static enum drm_mode_status ramdac_mmio_mode_valid(void *ctx, const struct drm_display_mode *mode)
{
	struct ramdac_mmio *mmio = ctx;

	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;
	if (mode->htotal > TIMING_MAX)
		return MODE_BAD_HVALUE;
	if (mode->vtotal > TIMING_MAX)
		return MODE_BAD_VVALUE;
	if (mode->hsync_end == mode->hsync_start)
		return MODE_HSYNC_NARROW;
	if (mode->vsync_end == mode->vsync_start)
		return MODE_VSYNC_NARROW;
	if (mode->vtotal - mode->vdisplay < MIN_BLANK_LINES)
		return MODE_VBLANK_NARROW;
	if (2 * mode->htotal < PROMISED_ACCESSES * ramdac_mmio_dac_access_clocks(mmio, mode->clock))
		return MODE_HSYNC;

	return MODE_OK;
}

static void ramdac_mmio_describe_limit(void *ctx, enum drm_mode_status status, char *text,
				       size_t size)
{
	struct ramdac_mmio *mmio = ctx;

	switch (status) {
	case MODE_NO_INTERLACE:
		strscpy(text, "it is interlaced", size);
		break;
	case MODE_NO_DBLESCAN:
	case MODE_NO_VSCAN:
		strscpy(text, "it repeats lines", size);
		break;
	case MODE_BAD_HVALUE:
		snprintf(text, size, "a line has more than %d dots", TIMING_MAX);
		break;
	case MODE_BAD_VVALUE:
		snprintf(text, size, "a frame has more than %d lines", TIMING_MAX);
		break;
	case MODE_HSYNC_NARROW:
		strscpy(text, "it has no horizontal sync pulse", size);
		break;
	case MODE_VSYNC_NARROW:
		strscpy(text, "it has no vertical sync pulse", size);
		break;
	case MODE_VBLANK_NARROW:
		snprintf(text, size, "vertical blanking has fewer than %d lines", MIN_BLANK_LINES);
		break;
	case MODE_HSYNC:
		snprintf(text, size, "two lines are too short for %d accesses of %u ns",
			 PROMISED_ACCESSES, mmio->access_ns);
		break;
	default:
		break;
	}
}

static unsigned long ramdac_mmio_clock_hz(void *ctx, const struct drm_display_mode *mode)
{
	struct ramdac_mmio *mmio = ctx;

	return max(clk_round_rate(mmio->clk, mode->clock * HZ_PER_KHZ), 0L);
}

static int ramdac_mmio_run(void *ctx, bool on)
{
	struct ramdac_mmio *mmio = ctx;

	return regmap_write(mmio->bus.regmap, REG_CONTROL, mmio->polarity | (on ? CONTROL_RUN : 0));
}

static int ramdac_mmio_set_mode(void *ctx, const struct drm_display_mode *mode)
{
	const u16 timing[] = {
		mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
	};
	struct ramdac_mmio *mmio = ctx;
	int i, ret;

	mmio->polarity = (mode->flags & DRM_MODE_FLAG_PHSYNC ? CONTROL_HSYNC_HIGH : 0) |
			 (mode->flags & DRM_MODE_FLAG_PVSYNC ? CONTROL_VSYNC_HIGH : 0);
	ret = ramdac_mmio_run(mmio, false);
	if (ret)
		return ret;

	/* The clock is not on this bus, so the write must have arrived before it changes. */
	ramdac_mmio_status(mmio);
	ret = clk_set_rate(mmio->clk, mode->clock * HZ_PER_KHZ);

	for (i = 0; i < ARRAY_SIZE(timing) && !ret; i++)
		ret = ramdac_mmio_write_wide(mmio, REG_TIMING + i * TIMING_BYTES, timing[i],
					     TIMING_BYTES);

	return ret;
}

static void ramdac_mmio_write_memory(void *ctx, enum ramdac_memory memory, u32 offset,
				     const u8 *data, const u8 *old, size_t len)
{
	struct ramdac_mmio *mmio = ctx;
	const struct ramdac_mmio_memory *to =
		memory == RAMDAC_MEMORY_OVERLAY ? &mmio->bus.overlay : &mmio->bus.vram;

	to->write(to->ctx, offset, data, len);
}

static bool ramdac_mmio_in_blanking(void *ctx)
{
	return ramdac_mmio_status(ctx) & STATUS_RETRACE;
}

static int ramdac_mmio_set_irq(void *ctx, bool on)
{
	struct ramdac_mmio *mmio = ctx;

	guard(spinlock_irqsave)(&mmio->irq_lock);

	mmio->irq_reg = on ? IRQ_ENABLE : 0;
	return regmap_write(mmio->bus.regmap, REG_IRQ, mmio->irq_reg);
}

static int ramdac_mmio_set_start(void *ctx, u32 offset)
{
	return ramdac_mmio_write_wide(ctx, REG_START, offset, START_BYTES);
}

static int ramdac_mmio_drive_pins(void *ctx, u32 pins)
{
	struct ramdac_mmio *mmio = ctx;

	return regmap_write(mmio->bus.regmap, REG_LATCH, ramdac_latch_value(pins));
}

static const struct ramdac_board_ops ramdac_mmio_ops = {
	.mode_valid = ramdac_mmio_mode_valid,
	.describe_limit = ramdac_mmio_describe_limit,
	.clock_hz = ramdac_mmio_clock_hz,
	.set_mode = ramdac_mmio_set_mode,
	.run = ramdac_mmio_run,
	.write_memory = ramdac_mmio_write_memory,
	.in_blanking = ramdac_mmio_in_blanking,
	.set_irq = ramdac_mmio_set_irq,
	.set_start = ramdac_mmio_set_start,
	.drive_pins = ramdac_mmio_drive_pins,
};

static irqreturn_t ramdac_mmio_irq(int irq, void *data)
{
	struct ramdac_mmio *mmio = data;

	if (!(ramdac_mmio_status(mmio) & STATUS_PENDING))
		return IRQ_NONE;

	scoped_guard(spinlock, &mmio->irq_lock)
		regmap_write(mmio->bus.regmap, REG_IRQ, mmio->irq_reg);
	ramdac_handle_retrace(mmio->rdev);

	return IRQ_HANDLED;
}

static void ramdac_mmio_write_iomem(void *ctx, u32 offset, const u8 *data, size_t len)
{
	memcpy_toio((void __force __iomem *)ctx + offset, data, len);
}

static int ramdac_mmio_map_memory(struct platform_device *pdev, const char *name,
				  struct ramdac_mmio_memory *memory)
{
	struct resource *res = platform_get_resource_byname(pdev, IORESOURCE_MEM, name);
	void __iomem *base;

	if (!res)
		return 0;
	if (resource_size(res) > SZ_16M)
		return dev_err_probe(&pdev->dev, -EINVAL, "reg: \"%s\" exceeds 16 MiB\n", name);

	base = devm_ioremap_resource(&pdev->dev, res);
	if (IS_ERR(base))
		return PTR_ERR(base);

	memory->size = resource_size(res);
	memory->write = ramdac_mmio_write_iomem;
	memory->ctx = (void __force *)base;
	return 0;
}

/* Each access is one bus cycle and nothing is cached, so no lock is needed. A panic needs that. */
static struct regmap *ramdac_mmio_regmap(struct device *dev, void __iomem *regs, int shift,
					 int width)
{
	const struct regmap_config config = {
		.disable_locking = true,
		.reg_bits = 32,
		.reg_shift = REGMAP_UPSHIFT(shift),
		.val_bits = width * BITS_PER_BYTE,
	};

	return devm_regmap_init_mmio(dev, regs, &config);
}

static int ramdac_mmio_map(struct platform_device *pdev, struct ramdac_mmio_bus *bus)
{
	struct resource *res = platform_get_resource_byname(pdev, IORESOURCE_MEM, "regs");
	struct device *dev = &pdev->dev;
	unsigned int shift, width;
	void __iomem *regs;
	int ret;

	ret = ramdac_mmio_parse_bus(dev, &shift, &width);
	if (ret)
		return ret;

	if (!res || resource_size(res) < NUM_REGS << shift)
		return dev_err_probe(dev, -EINVAL, "reg: needs \"regs\", of %#x bytes\n",
				     NUM_REGS << shift);

	regs = devm_ioremap_resource(dev, res);
	if (IS_ERR(regs))
		return PTR_ERR(regs);

	bus->regmap = ramdac_mmio_regmap(dev, regs, shift, width);
	bus->atomic_access = true;

	return PTR_ERR_OR_ZERO(bus->regmap) ?: ramdac_mmio_map_memory(pdev, "vram", &bus->vram) ?:
	       ramdac_mmio_map_memory(pdev, "overlay", &bus->overlay);
}

static int ramdac_mmio_get_resources(struct platform_device *pdev, struct ramdac_mmio *mmio,
				     const struct ramdac_board *board)
{
	const struct ramdac_mmio_bus *parent_bus = dev_get_platdata(&pdev->dev);
	struct device *dev = &pdev->dev;
	int ret = 0;

	if (parent_bus)
		mmio->bus = *parent_bus;
	else
		ret = ramdac_mmio_map(pdev, &mmio->bus);
	if (ret)
		return ret;
	if (!mmio->bus.vram.size)
		return dev_err_probe(dev, -EINVAL, "reg: needs \"vram\"\n");

	mmio->clk = devm_clk_get_optional_enabled(dev, NULL);
	if (IS_ERR(mmio->clk))
		return dev_err_probe(dev, PTR_ERR(mmio->clk), "clocks: cannot get the dot clock\n");
	if (!mmio->clk == !board->fixed_mode.clock)
		return dev_err_probe(dev, -EINVAL, "needs either clocks or panel-timing\n");

	return 0;
}

static int ramdac_mmio_probe(struct platform_device *pdev)
{
	struct ramdac_board board = { .ops = &ramdac_mmio_ops, .checks_chip = true };
	struct device *dev = &pdev->dev;
	struct fwnode_handle *dac_node;
	struct ramdac_mmio *mmio;
	int irq, ret;

	mmio = devm_kzalloc(dev, sizeof(*mmio), GFP_KERNEL);
	if (!mmio)
		return -ENOMEM;

	ret = ramdac_mmio_parse(dev, &board) ?: ramdac_mmio_get_resources(pdev, mmio, &board);
	if (ret)
		return ret;

	irq = platform_get_irq_optional(pdev, 0);
	if (irq < 0 && irq != -ENXIO)
		return dev_err_probe(dev, irq, "interrupts: cannot get the retrace interrupt\n");
	if (irq > 0 && !board.has_status)
		return dev_err_probe(dev, -EINVAL, "interrupts: needs ramdac,retrace-status\n");

	spin_lock_init(&mmio->irq_lock);
	mmio->access_ns = board.port.access_ns;
	board.ctx = mmio;
	board.has_irq = irq > 0;
	board.atomic_access = mmio->bus.atomic_access;
	board.port.regmap = mmio->bus.regmap;
	board.port.base = REG_DAC;
	board.port.idle_reg = REG_STATUS;
	board.memory_size[RAMDAC_MEMORY_PICTURE] = mmio->bus.vram.size;
	board.memory_size[RAMDAC_MEMORY_OVERLAY] = mmio->bus.overlay.size;

	dac_node = device_get_named_child_node(dev, "dac");
	if (!dac_node)
		return dev_err_probe(dev, -EINVAL, "needs a dac node\n");

	board.dac_node = dac_node;
	mmio->rdev = devm_ramdac_alloc(dev, &board);
	fwnode_handle_put(dac_node);
	if (IS_ERR(mmio->rdev))
		return PTR_ERR(mmio->rdev);

	if (board.has_irq) {
		ret = ramdac_mmio_set_irq(mmio, false);
		if (ret)
			return dev_err_probe(dev, ret, "cannot reach the bridge\n");

		ret = devm_request_irq(dev, irq, ramdac_mmio_irq, IRQF_SHARED, dev_name(dev), mmio);
		if (ret)
			return dev_err_probe(dev, ret, "interrupts: cannot use %d\n", irq);
	}

	platform_set_drvdata(pdev, mmio->rdev);

	return devm_ramdac_register(mmio->rdev);
}

static void ramdac_mmio_shutdown(struct platform_device *pdev)
{
	ramdac_shutdown(platform_get_drvdata(pdev));
}

static int ramdac_mmio_suspend(struct device *dev)
{
	return ramdac_suspend(dev_get_drvdata(dev));
}

static int ramdac_mmio_resume(struct device *dev)
{
	return ramdac_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(ramdac_mmio_pm_ops, ramdac_mmio_suspend, ramdac_mmio_resume);

static const struct of_device_id ramdac_mmio_of_match[] = {
	{ .compatible = "ramdac,mmio-bridge" },
	{ }
};
MODULE_DEVICE_TABLE(of, ramdac_mmio_of_match);

static const struct platform_device_id ramdac_mmio_ids[] = {
	{ .name = "ramdac-mmio" },
	{ }
};
MODULE_DEVICE_TABLE(platform, ramdac_mmio_ids);

static struct platform_driver ramdac_mmio_driver = {
	.probe = ramdac_mmio_probe,
	.shutdown = ramdac_mmio_shutdown,
	.id_table = ramdac_mmio_ids,
	.driver = {
		.name = "ramdac-mmio",
		.of_match_table = ramdac_mmio_of_match,
		.pm = pm_sleep_ptr(&ramdac_mmio_pm_ops),
	},
};

drm_module_platform_driver(ramdac_mmio_driver);

MODULE_DESCRIPTION("Memory-mapped bridge to a video DAC");
MODULE_LICENSE("GPL");

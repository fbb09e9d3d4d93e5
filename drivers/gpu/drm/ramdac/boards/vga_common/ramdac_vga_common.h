/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What ramdac-vga and ramdac-svga share: the module ramdac-vga-common
 */

#ifndef RAMDAC_VGA_COMMON_H
#define RAMDAC_VGA_COMMON_H

#include <linux/atomic.h>
#include <linux/completion.h>
#include <linux/irqflags.h>
#include <linux/pm.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include <drm/ramdac_board.h>
#include <video/vga.h>

struct pci_dev;
struct platform_device;
struct platform_driver;

/* The CRT controller counts addresses, each of which is a byte in all four planes. */
#define RAMDAC_VGA_PLANES		4

#define RAMDAC_VGA_MISC_HSYNC_LOW	BIT(6)
#define RAMDAC_VGA_MISC_VSYNC_LOW	BIT(7)
#define RAMDAC_VGA_STATUS_NO_PICTURE	BIT(0)
#define RAMDAC_VGA_STATUS_VSYNC		BIT(3)

#define RAMDAC_VGA_BOOT_NARROW		"boot in a text mode of 80 columns"

/**
 * struct ramdac_vga_axis - where things happen, in steps of the CRT controller's counter
 * @visible: the first step after the picture
 * @blank_start: the value of that register. A border lasts up to the step after it.
 * @sync_start: the value of that register
 * @sync_end: the same, with the bits that the register lacks
 * @blank_end: the same. It must be less than @total - 1, which many chips never compare.
 * @total: how many steps there are
 */
struct ramdac_vga_axis {
	u16 visible;
	u16 blank_start;
	u16 sync_start;
	u16 sync_end;
	u16 blank_end;
	u16 total;
};

/**
 * enum ramdac_vga_pixels - how pixels lie in the planes
 * @RAMDAC_VGA_PLANAR: 16 colours, with one bit in each plane
 * @RAMDAC_VGA_UNCHAINED: VGA's 256 colours of two dots each, with the planes written apart
 * @RAMDAC_VGA_PACKED: SVGA's one byte for each dot, with the planes chained into one memory
 */
enum ramdac_vga_pixels {
	RAMDAC_VGA_PLANAR,
	RAMDAC_VGA_UNCHAINED,
	RAMDAC_VGA_PACKED,
};

/**
 * struct ramdac_vga_raster - a mode, as VGA's registers are told it
 * @h: the horizontal timing
 * @v: the vertical timing
 * @line_ns: how long a step of @v takes
 * @gap_ns: the time between two visible lines, or 0 if that is at most VGA's 6.4 us
 * @pitch: bytes from one line to the next
 * @flags: DRM's flags for the syncs' polarities and for double scan
 * @clock: which of the four clocks is selected
 * @half_clock: the sequencer halves that clock
 * @pixels: the kind of pixels
 *
 * The bits that VGA has no register for are left to the caller of ramdac_vga_program().
 */
struct ramdac_vga_raster {
	struct ramdac_vga_axis h;
	struct ramdac_vga_axis v;
	u32 line_ns;
	u32 gap_ns;
	unsigned int pitch;
	unsigned int flags;
	u8 clock;
	bool half_clock;
	enum ramdac_vga_pixels pixels;
};

/**
 * struct ramdac_vga_beam - the time between two pictures, worked out from the status register
 * @picture_seen: when a poll last found a visible line
 * @safe_until: no visible line comes before this time, by the latest evidence
 *
 * A timer and a commit may poll at once. What either of them stores is true by itself.
 */
struct ramdac_vga_beam {
	atomic64_t picture_seen;
	atomic64_t safe_until;
};

/**
 * struct ramdac_vga - the machine's VGA, which is also &ramdac_board.ctx
 * @dev: the platform device that stands for it
 * @rdev: the card that it belongs to
 * @pci: its PCI device, or NULL on any other bus
 * @has_other_vga: the machine has another VGA card, which the arbiter can route the ports to
 * @claim_work: waits for the arbiter on behalf of a commit
 * @claim_wanted: that commit is still waiting
 * @claim_granted: @claim_work has had the arbiter's answer
 * @claim_error: that answer
 * @claim_timed_out: the previous commit did not get the ports
 * @restore: Optional. Undo all changes to registers that VGA lacks, before @boot_state returns.
 * @memory: the window on to its memory
 * @boot_state: the mode to restore, which is usually text mode
 * @has_boot_state: @boot_state has been saved, and not yet restored
 * @in_text_mode: it is a text mode
 * @clock_is_vgas: it has at most 80 columns too, so that clock 0 must be VGA's 25.175 MHz
 * @text_forbidden: the monitor does not take text mode, so that returns without syncs
 * @has_status: the status register was seen to work in it
 * @had_vgacon: vgacon was the console before
 * @raster: the current mode
 * @crtc: what the CRT controller's registers hold
 * @running: its syncs are on
 * @beam: what is known of its vertical blanking
 *
 * Only a commit writes registers, and there is one at a time. The status
 * register, which also resets the attribute controller's flip-flop, is read from
 * a timer too, but never while the card is being started or stopped.
 */
struct ramdac_vga {
	struct device *dev;
	struct ramdac_device *rdev;
	struct pci_dev *pci;
	bool has_other_vga;
	struct work_struct claim_work;
	atomic_t claim_wanted;
	struct completion claim_granted;
	int claim_error;
	bool claim_timed_out;
	void (*restore)(struct ramdac_vga *vga);
	u8 __iomem *memory;
	struct vgastate boot_state;
	bool has_boot_state;
	bool in_text_mode;
	bool clock_is_vgas;
	bool text_forbidden;
	bool has_status;
	bool had_vgacon;
	struct ramdac_vga_raster raster;
	u8 crtc[VGA_CRT_C];
	bool running;
	struct ramdac_vga_beam beam;
};

/* Move bit @from of @value to bit @to, as the overflow registers need. */
static inline u8 move_bit(unsigned int value, unsigned int from, unsigned int to)
{
	return (value >> from & 1) << to;
}

/* With a monochrome monitor, text mode has the CRT controller at other ports. */
static inline u16 ramdac_vga_crtc_port(void)
{
	return vga_io_r(VGA_MIS_R) & VGA_MIS_COLOR ? VGA_CRT_IC : VGA_CRT_IM;
}

static inline u16 ramdac_vga_status_port(void)
{
	return ramdac_vga_crtc_port() == VGA_CRT_IC ? VGA_IS1_RC : VGA_IS1_RM;
}

static inline u8 ramdac_vga_read(u16 port, u8 index)
{
	vga_io_w(port, index);

	return vga_io_r(port + 1);
}

static inline void ramdac_vga_write(u16 port, u8 index, u8 value)
{
	vga_io_w(port, index);
	vga_io_w(port + 1, value);
}

/*
 * The clock can change only with the sequencer halted, which stops memory refresh. So
 * interrupts are off until ramdac_vga_restart(), which takes the value that this returns.
 */
static inline unsigned long ramdac_vga_halt(void)
{
	unsigned long flags;

	local_irq_save(flags);
	vga_io_wseq(VGA_SEQ_RESET, 0x01);

	return flags;
}

static inline void ramdac_vga_restart(unsigned long flags)
{
	vga_io_wseq(VGA_SEQ_RESET, 0x03);
	local_irq_restore(flags);
}

/* ramdac_vga_arbiter.c */
int ramdac_vga_arbiter_init(struct ramdac_vga *vga);
int ramdac_vga_claim(void *ctx);
int ramdac_vga_claim_to_probe(struct ramdac_vga *vga);
int ramdac_vga_try_claim(void *ctx);
void ramdac_vga_release(void *ctx);

/* ramdac_vga_beam.c */
void ramdac_vga_beam_reset(struct ramdac_vga *vga);
enum ramdac_beam ramdac_vga_beam(void *ctx);
bool ramdac_vga_status_works(void);

/* ramdac_vga_clock.c */
extern const struct ramdac_vga_raster ramdac_vga_silent_raster;
unsigned int ramdac_vga_measure_khz(const struct ramdac_vga_raster *raster);
int ramdac_vga_check_clock(struct ramdac_vga *vga);

/* ramdac_vga_crtc.c */
void ramdac_vga_program(struct ramdac_vga *vga, const struct ramdac_vga_raster *raster);
void ramdac_vga_update_crtc(struct ramdac_vga *vga, u8 index, u8 mask, u8 bits);
void ramdac_vga_set_syncs(bool on);
int ramdac_vga_run(void *ctx, bool on);
int ramdac_vga_set_start(void *ctx, u32 offset);
int ramdac_vga_set_wrap(void *ctx, unsigned int lines);

/* ramdac_vga_dac.c */
int ramdac_vga_port_init(struct ramdac_vga *vga, struct ramdac_board *board);
bool ramdac_vga_mask_works(void);

/* ramdac_vga_device.c */
extern const struct dev_pm_ops ramdac_vga_pm_ops;
int ramdac_vga_init(struct ramdac_vga *vga, struct platform_device *pdev);
int ramdac_vga_register(struct ramdac_vga *vga, struct ramdac_board *board);
void ramdac_vga_shutdown(struct platform_device *pdev);
struct platform_device *ramdac_vga_create_device(struct platform_driver *driver);
void ramdac_vga_destroy_device(struct platform_driver *driver, struct platform_device *pdev);

/* ramdac_vga_measure.c */
u32 ramdac_vga_measure_ns(u8 status_bit, unsigned int periods, u32 max_period_ns);

/* ramdac_vga_takeover.c */
bool ramdac_vga_booted_with_framebuffer(void);
int ramdac_vga_inspect(struct ramdac_vga *vga, int (*inspect)(struct ramdac_vga *vga));
int ramdac_vga_take_over(struct ramdac_vga *vga);
void ramdac_vga_restore_boot_state(struct ramdac_vga *vga);

/* ramdac_vga_owner.c */
int ramdac_vga_check_owner(struct ramdac_vga *vga, bool replaces_firmware);
void ramdac_vga_log_new_owner(struct ramdac_vga *vga);

#endif /* RAMDAC_VGA_COMMON_H */

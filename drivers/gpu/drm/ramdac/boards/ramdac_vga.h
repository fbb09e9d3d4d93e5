/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_VGA_H
#define RAMDAC_VGA_H

#include <linux/atomic.h>
#include <linux/completion.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include <drm/ramdac_board.h>
#include <video/vga.h>

struct pci_dev;
struct platform_device;

/* One address of all four planes: eight pixels of 16 colours, or four of 256 */
#define RAMDAC_VGA_PLANES	4

/* So many table entries take 36 us on the ISA bus. A serial port's byte takes 87 us at best. */
#define RAMDAC_VGA_ENTRIES_PER_POLL	16

/**
 * struct ramdac_vga_raster - the lines at which things happen, as the CRT controller is told
 * @visible: the first line after the picture
 * @blank_start: the first line after the bottom border
 * @sync_start: the first line of vertical sync
 * @blank_end: the first line of the top border
 * @total: the number of lines
 */
struct ramdac_vga_raster {
	u16 visible;
	u16 blank_start;
	u16 sync_start;
	u16 blank_end;
	u16 total;
};

#define RAMDAC_VGA_VSYNC_LINES	2

/**
 * struct ramdac_vga_beam - the time between two pictures, worked out from the status register
 * @raster: the current mode's
 * @picture_seen: when a poll last found a visible line
 * @safe_until: no visible line comes before this time, by the latest evidence
 *
 * A timer and a commit may poll at once. What either of them stores is true by itself.
 */
struct ramdac_vga_beam {
	const struct ramdac_vga_raster *raster;
	atomic64_t picture_seen;
	atomic64_t safe_until;
};

/* A line of 80 addresses seldom makes more. If it does, it is written in two parts. */
#define RAMDAC_VGA_MAX_GROUPS	42

/**
 * struct ramdac_vga_group - what 1, 2 or 4 consecutive addresses are to hold
 * @planes: their bytes in each plane, the first address lowest
 * @equal: for each plane, the set of planes that are to hold the same
 * @address: the first address, a multiple of @size
 * @size: how many addresses there are
 * @pending: the set of planes that still differ
 */
struct ramdac_vga_group {
	u32 planes[RAMDAC_VGA_PLANES];
	u8 equal[RAMDAC_VGA_PLANES];
	u16 address;
	u8 size;
	u8 pending;
};

/**
 * struct ramdac_vga - the machine's VGA
 * @rdev: the card that it belongs to
 * @pci: its PCI device, or NULL on any other bus
 * @has_other_vga: the machine has another VGA card, which the arbiter can route the ports to
 * @claim_work: waits for the arbiter on behalf of a commit
 * @claim_wanted: that commit is still waiting
 * @claim_granted: @claim_work has got the ports for it
 * @claim_timed_out: the previous commit did not get the ports
 * @memory: the window on to its planes
 * @text: the text mode to restore
 * @had_vgacon: vgacon was the console before
 * @planar: the mode has 16 colours
 * @map_mask: what the sequencer's register of that name holds; 0 if unknown
 * @groups: scratch space for writing one line
 * @crtc: what the CRT controller's registers hold
 * @running: its syncs are on
 * @beam: what is known of its vertical blanking
 *
 * Only a commit writes registers, and there is one at a time. The status
 * register, which also resets the attribute controller's flip-flop, is read from
 * a timer too, but never while the card is being started or stopped.
 */
struct ramdac_vga {
	struct ramdac_device *rdev;
	struct pci_dev *pci;
	bool has_other_vga;
	struct work_struct claim_work;
	atomic_t claim_wanted;
	struct completion claim_granted;
	bool claim_timed_out;
	u8 __iomem *memory;
	struct vgastate text;
	bool had_vgacon;
	bool planar;
	u8 map_mask;
	struct ramdac_vga_group groups[RAMDAC_VGA_MAX_GROUPS];
	u8 crtc[VGA_CRT_C];
	bool running;
	struct ramdac_vga_beam beam;
};

/* ramdac_vga_arbiter.c */
int ramdac_vga_arbiter_init(struct device *dev, struct ramdac_vga *vga);
void ramdac_vga_claim(void *ctx);
int ramdac_vga_try_claim(void *ctx);
void ramdac_vga_release(void *ctx);

/* ramdac_vga_beam.c */
void ramdac_vga_beam_reset(struct ramdac_vga *vga);
bool ramdac_vga_in_blanking(void *ctx);
bool ramdac_vga_in_picture(void *ctx);
bool ramdac_vga_status_works(void);

/* ramdac_vga_planes.c */
void ramdac_vga_write_memory(void *ctx, enum ramdac_memory memory, u32 offset, const u8 *data,
			     const u8 *old, size_t len);

/* ramdac_vga_scan.c */
#define RAMDAC_VGA_NUM_MODES	5
extern const struct ramdac_board_mode ramdac_vga_modes[RAMDAC_VGA_NUM_MODES];
int ramdac_vga_set_mode(void *ctx, const struct drm_display_mode *mode);
int ramdac_vga_run(void *ctx, bool on);
int ramdac_vga_set_start(void *ctx, u32 offset);
int ramdac_vga_set_wrap(void *ctx, unsigned int lines);
void ramdac_vga_start_syncs(struct ramdac_vga *vga);

/* ramdac_vga_takeover.c */
void ramdac_vga_restore_text_mode(struct ramdac_vga *vga);
int ramdac_vga_take_over(struct platform_device *pdev, struct ramdac_vga *vga);

#endif /* RAMDAC_VGA_H */

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RAMDAC_DRV_H
#define RAMDAC_DRV_H

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>
#include <drm/drm_rect.h>
#include <drm/drm_vblank_work.h>
#include <drm/ramdac_board.h>

#include "ramdac_pixel.h"

struct drm_client_dev;

#define RAMDAC_MAX_SIZE		4096

/**
 * struct ramdac_dac - a chip, and what it is known to hold
 * @chip: the part
 * @caps: what it can do on this card
 * @port: the way to it
 * @table: what each entry holds, or will once it is no longer @dirty
 * @known: the entries of @table that mean something
 * @dirty: the entries still to be written
 * @dirty_channels: the channels that differ, for each of those
 * @final_channels: &ramdac_check.final for each of those, if it @checks
 * @last_written: the entry that the last access wrote, or a negative number
 * @mask: the same as @table, for the mask register; negative if unknown
 * @mask_dirty: it is still to be written
 * @pins: the same for the control pins; negative if unknown
 * @pins_dirty: they are still to be written
 * @powered: the channels whose table works with those pins
 * @checks: what it is sent is to be checked, where it can be
 * @checked: some of this load has been
 * @check: the result so far
 * @suspect: the latest load that was checked failed
 */
struct ramdac_dac {
	const struct ramdac_chip *chip;
	struct ramdac_caps caps;
	struct ramdac_port port;
	u8 table[DRM_RAMDAC_LUT_SIZE][RAMDAC_NUM_CHANNELS];
	DECLARE_BITMAP(known, DRM_RAMDAC_LUT_SIZE);
	DECLARE_BITMAP(dirty, DRM_RAMDAC_LUT_SIZE);
	u8 dirty_channels[DRM_RAMDAC_LUT_SIZE];
	u8 final_channels[DRM_RAMDAC_LUT_SIZE];
	int last_written;
	int mask;
	bool mask_dirty;
	int pins;
	bool pins_dirty;
	unsigned int powered;
	bool checks;
	bool checked;
	struct ramdac_check check;
	bool suspect;
};

/**
 * struct ramdac_vram - one of the board's memories, which is never read
 * @board: its owner
 * @memory: which one it is
 * @bpp: bits a pixel
 * @word: the bytes that can only be written together
 * @shadow: a copy of it
 * @known: how many bytes of @shadow, from the first, are true
 * @screen: the mode's size
 * @pitch: bytes a line
 * @ring: the offset at which scanning goes on from 0
 * @start: where the page that is drawn to begins. It is shown by the end of the commit.
 * @stale: the part of that page that lags behind the framebuffer
 * @hidden_start: the same for the other page; equal to @start if there is no room for one
 * @hidden_stale: the same for the other page
 * @pixels: room for a line of pixels
 * @bytes: room for the same, packed
 * @votes: room to look for a scroll in; NULL if the picture cannot move
 */
struct ramdac_vram {
	const struct ramdac_board *board;
	enum ramdac_memory memory;
	unsigned int bpp;
	unsigned int word;
	u8 *shadow;
	u32 known;
	struct drm_rect screen;
	unsigned int pitch;
	u32 ring;
	u32 start;
	struct drm_rect stale;
	u32 hidden_start;
	struct drm_rect hidden_stale;
	u32 *pixels;
	u8 *bytes;
	u8 *votes;
};

/**
 * struct ramdac_blanking - the writes that wait for vertical blanking
 * @lock: keeps a look at the status bit and the write that it permits together
 * @work: runs them when a vblank begins
 * @done: @work has run
 * @progress: @work wrote something
 * @error: why it stopped, or 0
 * @start: what the board's start address holds; negative if unknown
 * @wrap: the same for the line after which it wraps
 */
struct ramdac_blanking {
	spinlock_t lock; /* see above */
	struct drm_vblank_work work;
	struct completion done;
	bool progress;
	int error;
	int start;
	int wrap;
};

/**
 * struct ramdac_vblank - the frame clock
 * @lock: protects the times and flags against the interrupt and @timer
 * @timer: stands in for an interrupt, or keeps watch over it
 * @period_ns: a frame
 * @poll_ns: how often @timer looks at the status bit near a retrace
 * @lead_ns: how long before a retrace it begins to
 * @looks: how often @timer has looked since the last one
 * @blind_frames: frames in a row in which it has not seen the picture
 * @epoch: the best estimate of when some past retrace began
 * @deadline: when @timer stops waiting for the status bit, or for the interrupt
 * @enabled: vblanks are wanted
 * @locked: @epoch comes from a retrace seen since they were enabled
 * @seen_picture: @timer has seen the status bit clear since then
 * @mostly_blank: the mode's picture is so short that a look may well miss it
 * @by_irq: they come from the interrupt
 * @strayed: that has come in mid-frame since the last retrace
 * @wary: it has, in this frame or the one before
 * @claimed: the bus reaches the board
 */
struct ramdac_vblank {
	spinlock_t lock; /* see above */
	struct hrtimer timer;
	u32 period_ns;
	u32 poll_ns;
	u32 lead_ns;
	unsigned int looks;
	unsigned int blind_frames;
	ktime_t epoch;
	ktime_t deadline;
	bool enabled;
	bool locked;
	bool seen_picture;
	bool mostly_blank;
	bool by_irq;
	bool strayed;
	bool wary;
	bool claimed;
};

enum ramdac_fault {
	RAMDAC_FAULT_BUS,
	RAMDAC_FAULT_CHIP,
	RAMDAC_FAULT_RETRACE_LOW,
	RAMDAC_FAULT_RETRACE_HIGH,
	RAMDAC_FAULT_LOST_IRQ,
	RAMDAC_FAULT_STRAY_IRQ,
	RAMDAC_NUM_FAULTS
};

/**
 * struct ramdac_faults - what is wrong with the hardware
 * @lock: protects the next four; taken after &ramdac_vblank.lock
 * @registered: the card takes commits, so the works may be queued
 * @sightings: how many looks in a row have shown each fault
 * @logged: the set of those that the log reports as present
 * @retry_ms: the wait before the next @retry
 * @retry: commits the present state again
 * @all_clear: logs the end of a fault
 * @spoilt: the commit in progress has met one, or may have
 */
struct ramdac_faults {
	spinlock_t lock; /* see above */
	bool registered;
	u8 sightings[RAMDAC_NUM_FAULTS];
	unsigned long logged;
	unsigned int retry_ms;
	struct delayed_work retry;
	struct delayed_work all_clear;
	bool spoilt;
};

/**
 * struct ramdac_console - what the KMS code knows of the console
 * @client: its DRM client, or NULL. This stays valid until the card is unplugged.
 * @fb: its framebuffer, to compare against
 * @lock: protects @palette
 * @palette: its colours, kept apart from GAMMA_LUT
 * @old_palette: what to go back to if new ones cannot be committed, under the console lock
 */
struct ramdac_console {
	struct drm_client_dev *client;
	const struct drm_framebuffer *fb;
	struct mutex lock; /* see above */
	struct drm_color_lut palette[DRM_RAMDAC_LUT_SIZE];
	struct drm_color_lut old_palette[DRM_RAMDAC_LUT_SIZE];
};

/**
 * struct ramdac_device - one card
 * @drm: the DRM device
 * @board: its description. The callbacks need drm_dev_enter().
 * @target: its colour hardware. The size of a pixel can change with the mode.
 * @has_c8: some mode has 256 colours or more
 * @primary: the picture
 * @overlay: the chip's overlay inputs, if the board drives them
 * @crtc: the only CRTC
 * @encoder: the only encoder
 * @connector: the only connector
 * @mask_property: "pixel_mask"
 * @signal_properties: NULL where a signal has none
 * @startup_mask: the pixel mask until one is set
 * @startup_signals: the same for the signals
 * @console: the fbdev emulation
 * @vblank: the frame clock
 * @faults: what is wrong with the hardware
 * @dac: the chip
 * @scan_lost: the timing generator has missed a write
 * @vram: the board's memories
 * @blanking: the writes that wait for vertical blanking
 * @colors: the colours in force
 * @old_recipe: room to see whether theirs has changed
 * @redraw: it has, in this commit
 * @cleared: the chip's own pin makes the picture black
 * @signals: the signals last asked for
 * @bounce: room for a line of a framebuffer in I/O memory
 * @crc: the picture's CRC
 * @crc_running: CRCs are being reported, under a vblank reference
 *
 * From @dac on, the members belong to the commit in progress. Every commit that
 * reaches the hardware includes the CRTC, so there is one at a time.
 */
struct ramdac_device {
	struct drm_device drm;
	struct ramdac_board board;
	struct ramdac_target target;
	bool has_c8;
	struct drm_plane primary;
	struct drm_plane overlay;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_property *mask_property;
	struct drm_property *signal_properties[RAMDAC_NUM_SIGNALS];
	u8 startup_mask;
	u8 startup_signals[RAMDAC_NUM_SIGNALS];
	struct ramdac_console console;
	struct ramdac_vblank vblank;
	struct ramdac_faults faults;

	struct ramdac_dac dac;
	bool scan_lost;
	struct ramdac_vram vram[RAMDAC_NUM_MEMORIES];
	struct ramdac_blanking blanking;
	struct ramdac_colors colors;
	struct ramdac_recipe old_recipe;
	bool redraw;
	bool cleared;
	u8 signals[RAMDAC_NUM_SIGNALS];
	u8 *bounce;
	u32 crc;
	bool crc_running;
};

/**
 * struct ramdac_crtc_state - all that a commit needs besides the pixels
 * @base: the DRM state
 * @pixel_mask: the property
 * @signals: a copy of the connector's properties
 * @format: of the primary plane, or 0 if that shows nothing
 * @console: the primary plane shows the console
 * @client_buffers: counts the other framebuffers that have been shown
 * @crc: CRCs are wanted
 */
struct ramdac_crtc_state {
	struct drm_crtc_state base;
	u8 pixel_mask;
	u8 signals[RAMDAC_NUM_SIGNALS];
	u32 format;
	bool console;
	unsigned int client_buffers;
	bool crc;
};

static inline struct ramdac_device *to_ramdac(struct drm_device *drm)
{
	return container_of(drm, struct ramdac_device, drm);
}

static inline struct ramdac_crtc_state *to_ramdac_crtc_state(struct drm_crtc_state *state)
{
	return container_of(state, struct ramdac_crtc_state, base);
}

static inline bool ramdac_has_fixed_mode(const struct ramdac_device *rdev)
{
	return rdev->board.fixed_mode.clock;
}

static inline bool ramdac_has_overlay(const struct ramdac_device *rdev)
{
	return rdev->board.memory_size[RAMDAC_MEMORY_OVERLAY];
}

/* ramdac_blanking.c */
void ramdac_blanking_init(struct ramdac_device *rdev);
void ramdac_blanking_forget(struct ramdac_device *rdev);
int ramdac_blanking_call(struct ramdac_device *rdev, int (*fn)(struct ramdac_dac *dac, void *data),
			 void *data);
void ramdac_blanking_flush_polled(struct ramdac_device *rdev);
void ramdac_blanking_flush(struct ramdac_device *rdev);

/* ramdac_config.c */
int ramdac_configure(struct ramdac_device *rdev);
int ramdac_attach_chip_properties(struct ramdac_device *rdev);

/* ramdac_connector.c */
int ramdac_connector_init(struct ramdac_device *rdev);

/* ramdac_crc.c */
const char * const *ramdac_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int ramdac_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values_cnt);
int ramdac_crc_set_source(struct drm_crtc *crtc, const char *source);
u32 ramdac_crc_compute(struct ramdac_device *rdev);
void ramdac_crc_start(struct ramdac_device *rdev, u32 crc);
void ramdac_crc_stop(struct ramdac_device *rdev);
void ramdac_crc_report(struct ramdac_device *rdev);

/* ramdac_crtc.c */
int ramdac_crtc_init(struct ramdac_device *rdev);
int ramdac_crtc_change(struct ramdac_device *rdev,
		       bool (*edit)(struct ramdac_crtc_state *state, void *data), void *data);
void ramdac_crtc_sync_gamma_store(struct drm_crtc *crtc);

/* ramdac_dac.c */
void ramdac_dac_forget(struct ramdac_dac *dac);
void ramdac_dac_stage_signals(struct ramdac_dac *dac, const u8 *signals);
void ramdac_dac_stage_colors(struct ramdac_dac *dac, const struct ramdac_colors *colors);
bool ramdac_dac_table_pending(const struct ramdac_dac *dac);
int ramdac_dac_write_next(struct ramdac_dac *dac);
int ramdac_dac_detect(struct ramdac_device *rdev);

/* ramdac_fault.c */
void ramdac_fault_init(struct ramdac_device *rdev);
void ramdac_fault_start(struct ramdac_device *rdev);
void ramdac_fault_stop(struct ramdac_device *rdev);
bool ramdac_fault_present(const struct ramdac_device *rdev, enum ramdac_fault kind);
void ramdac_fault_note(struct ramdac_device *rdev, enum ramdac_fault kind, bool seen);
void ramdac_fault_bus_error(struct ramdac_device *rdev);
void ramdac_fault_spoil(struct ramdac_device *rdev, enum ramdac_fault kind);
void ramdac_fault_confirm(struct ramdac_device *rdev);
void ramdac_fault_settle(struct ramdac_device *rdev);

/* ramdac_master.c */
int ramdac_open(struct drm_device *drm, struct drm_file *file);
void ramdac_postclose(struct drm_device *drm, struct drm_file *file);
void ramdac_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);
void ramdac_master_drop(struct drm_device *drm, struct drm_file *file);

/* ramdac_mode.c */
int ramdac_mode_copy_list(struct ramdac_device *rdev);
unsigned int ramdac_mode_bpp(const struct ramdac_device *rdev, const struct drm_display_mode *mode);
bool ramdac_mode_takes_c8(const struct ramdac_device *rdev, const struct drm_display_mode *mode);
unsigned long ramdac_mode_clock_hz(struct ramdac_device *rdev, const struct drm_display_mode *mode);
enum drm_mode_status ramdac_mode_valid(struct ramdac_device *rdev,
				       const struct drm_display_mode *mode);
int ramdac_mode_check_fixed(struct ramdac_device *rdev);

/* ramdac_output.c */
void ramdac_output_claim(struct ramdac_device *rdev);
void ramdac_output_release(struct ramdac_device *rdev);
int ramdac_output_reset(struct ramdac_device *rdev);
void ramdac_output_set_mode(struct ramdac_device *rdev, const struct drm_display_mode *mode);
void ramdac_output_run(struct ramdac_device *rdev, bool on);
void ramdac_output_stage(struct ramdac_device *rdev, const struct ramdac_crtc_state *state);
void ramdac_output_off(struct ramdac_device *rdev);
bool ramdac_output_white_by_table(const struct ramdac_device *rdev, const u8 *signals);

/* ramdac_overlay.c */
int ramdac_overlay_init(struct ramdac_device *rdev);
void ramdac_overlay_clear_stale(struct ramdac_device *rdev);

/* ramdac_plane.c */
extern const struct drm_plane_funcs ramdac_plane_funcs;
extern const u64 ramdac_plane_modifiers[];
int ramdac_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state);
int ramdac_primary_init(struct ramdac_device *rdev);
void ramdac_primary_fill(struct ramdac_device *rdev);
const u8 *ramdac_plane_line(struct drm_plane_state *state, unsigned int y, unsigned int *x,
			    unsigned int count);

/* ramdac_scroll.c */
int ramdac_scroll_find(const struct ramdac_vram *vram, const u8 *(*get_line)(void *data, int y),
		       void *data);

/* ramdac_signal.c */
int ramdac_signals_configure(struct ramdac_device *rdev);
int ramdac_signals_attach(struct ramdac_device *rdev);

/* ramdac_vblank.c */
void ramdac_vblank_init(struct ramdac_device *rdev);
void ramdac_vblank_on(struct ramdac_device *rdev, const struct drm_display_mode *mode);
void ramdac_vblank_off(struct ramdac_device *rdev);
void ramdac_vblank_set_claimed(struct ramdac_device *rdev, bool claimed);
bool ramdac_vblank_needs_watching(const struct ramdac_device *rdev);
void ramdac_vblank_watch(struct ramdac_device *rdev);
int ramdac_vblank_enable(struct drm_crtc *crtc);
void ramdac_vblank_disable(struct drm_crtc *crtc);
bool ramdac_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);

/* ramdac_vram.c */
int ramdac_vram_init(struct ramdac_device *rdev, enum ramdac_memory memory, unsigned int bpp);
void ramdac_vram_set_mode(struct ramdac_vram *vram, const struct drm_display_mode *mode);
void ramdac_vram_flip(struct ramdac_vram *vram);
bool ramdac_vram_can_scroll(const struct ramdac_vram *vram);
void ramdac_vram_scroll(struct ramdac_vram *vram, int lines);
unsigned int ramdac_vram_wrap(const struct ramdac_vram *vram);
const u8 *ramdac_vram_line(const struct ramdac_vram *vram, unsigned int y);
bool ramdac_vram_prepare(struct ramdac_vram *vram, struct drm_rect *damage);
void ramdac_vram_write(struct ramdac_vram *vram, unsigned int x, unsigned int y, const u8 *bytes,
		       unsigned int count);
void ramdac_vram_write_pixels(struct ramdac_vram *vram, unsigned int x, unsigned int y,
			      unsigned int count);
u32 ramdac_vram_pixel(const struct ramdac_vram *vram, unsigned int x, unsigned int y);
void ramdac_rect_union(struct drm_rect *rect, const struct drm_rect *other);

#endif /* RAMDAC_DRV_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A small KMS client. Calls that return int give 0 or an errno.
 */

#ifndef KMS_H
#define KMS_H

#include <drm.h>
#include <drm_fourcc.h>

#include "picture.h"

/* Newer than Debian 12's libdrm */
#ifndef DRM_FORMAT_C4
#define DRM_FORMAT_C1	fourcc_code('C', '1', ' ', ' ')
#define DRM_FORMAT_C2	fourcc_code('C', '2', ' ', ' ')
#define DRM_FORMAT_C4	fourcc_code('C', '4', ' ', ' ')
#endif

#ifndef DRM_IOCTL_MODE_CLOSEFB
#define DRM_IOCTL_MODE_CLOSEFB	DRM_IOWR(0xd0, uint32_t[2])
#endif

struct kms {
	int fd;
	uint32_t crtc;
	uint32_t connector;
	/* The primary plane, and any overlay */
	uint32_t planes[3];
	uint32_t num_planes;
	uint32_t cursor;
	struct drm_mode_modeinfo modes[64];
	uint32_t num_modes;
};

struct buffer {
	uint32_t fb;
	uint32_t format;
	int width;
	int height;
	size_t pitch;
	uint8_t *bytes;
	uint32_t handle;
	/* No gap between the lines, as the legacy cursor ioctl assumes */
	bool packed;
};

struct setting {
	uint32_t object;
	const char *name;
	uint64_t value;
};

extern const struct drm_mode_modeinfo vga_mode, svga_mode;
/* 15.7 kHz, and quick to draw */
extern const struct drm_mode_modeinfo small_mode;

/* Open the card that card_number names. */
struct kms *kms_open(void);
/* Lease the CRTC, the connector and the primary plane, or nothing. */
struct kms *kms_lease(const struct kms *lessor, bool empty);
void kms_close(struct kms *kms);
void kms_close_all(void);
int kms_ioctl(const struct kms *kms, unsigned long request, void *argument);

int kms_try_buffer(const struct kms *kms, struct buffer *buffer);
struct buffer kms_buffer(const struct kms *kms, uint32_t format, int width, int height);
struct buffer kms_indexed_buffer(const struct kms *kms, uint32_t format,
				 const struct indices *indices);
void buffer_put(const struct buffer *buffer, int x, int y, uint32_t pixel);

int kms_set_mode(const struct kms *kms, const struct buffer *buffer,
		 const struct drm_mode_modeinfo *mode);
/* The same from a client that then leaves */
int kms_try_mode(const struct drm_mode_modeinfo *mode);
/* The connector's modes as "640x480@60* 800x600@56 ", where the star marks a preferred one */
const char *kms_mode_list(void);
int kms_show(const struct kms *kms, const struct buffer *buffer);
int kms_dirty(const struct kms *kms, const struct buffer *buffer, int x1, int y1, int x2, int y2);
/* Show all of @buffer on a plane, or turn the plane off if that is NULL. */
int kms_place(const struct kms *kms, uint32_t plane, const struct buffer *buffer, int x, int y);
/* The legacy ioctl. A @buffer of NULL moves the cursor, and one without a handle hides it. */
int kms_cursor(const struct kms *kms, const struct buffer *buffer, int x, int y);
void kms_start_flip(const struct kms *kms, const struct buffer *buffer);
struct drm_event_vblank kms_finish_flip(const struct kms *kms, const struct buffer *buffer);
/* Both of those */
struct drm_event_vblank kms_flip(const struct kms *kms, const struct buffer *buffer);
struct drm_wait_vblank_reply kms_wait_vblank(const struct kms *kms, unsigned int count);
double kms_vblank_time_s(struct drm_wait_vblank_reply reply);
bool kms_vblanks_come_at(const struct kms *kms, double hz);

/* Events asked for out of order each come once and in order. */
bool kms_events_keep_their_order(const struct kms *kms);

/* The legacy ioctls */
int kms_set_gamma(const struct kms *kms, const struct lut *lut);
struct lut *kms_get_gamma(const struct kms *kms);

/* Commit settings, up to one without a name. */
int kms_commit(const struct kms *kms, uint32_t flags, const struct setting *settings);
uint32_t kms_blob(const struct kms *kms, const void *data, size_t size);
uint32_t kms_ctm_blob(const struct kms *kms, const double *nine_numbers);
uint32_t kms_lut_blob(const struct kms *kms, const struct lut *lut, int entries);
/* These find the property on the CRTC or the connector. */
int kms_set(const struct kms *kms, const char *name, uint64_t value);
int kms_set_named(const struct kms *kms, const char *name, const char *value);
/* As chip_offers() */
const char *kms_offers(const struct kms *kms, const char *name);
/* From a client that shows nothing, and so leaves them in force; NULL to keep the ramp */
void kms_leave(const struct lut *ramp, int mask);

int kms_open_crcs(void);
uint32_t kms_next_crc(int stream, uint32_t *frame);
/* Both of those, for one CRC */
uint32_t kms_read_crc(void);

#endif /* KMS_H */

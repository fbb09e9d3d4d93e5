// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "card.h"
#include "kms.h"

#define MAX_FILES	16
#define MAX_MAPPINGS	64
#define MAX_SETTINGS	32

const struct drm_mode_modeinfo svga_mode = {
	40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628, 0, 60,
	DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC, 0, "800x600"
};

const struct drm_mode_modeinfo small_mode = {
	6140, 320, 329, 358, 390, 0, 240, 243, 246, 262, 0, 60,
	DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC, 0, "320x240"
};

const struct drm_mode_modeinfo vga_mode = {
	25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0, 60,
	DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC, 0, "640x480"
};

/* A mapping keeps its file open, and that keeps the module loaded. */
static struct {
	int fd;
	void *bytes;
	size_t size;
} mappings[MAX_MAPPINGS];
static struct kms files[MAX_FILES];

int kms_ioctl(const struct kms *kms, unsigned long request, void *argument)
{
	while (ioctl(kms->fd, request, argument))
		if (errno != EINTR)
			return errno;

	return 0;
}

static void query_objects(struct kms *kms)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&kms->crtc, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&kms->connector, .count_connectors = 1,
	};
	struct drm_mode_get_plane_res planes = { (uintptr_t)kms->planes, 3 };
	struct drm_mode_get_connector connector = {
		.modes_ptr = (uintptr_t)kms->modes, .count_modes = 64,
	};

	MUST(!kms_ioctl(kms, DRM_IOCTL_SET_CLIENT_CAP, &atomic));
	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_GETRESOURCES, &resources));
	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_GETPLANERESOURCES, &planes));
	connector.connector_id = kms->connector;
	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_GETCONNECTOR, &connector));
	/* The cursor comes last, and a lessee has none. */
	kms->num_planes = planes.count_planes;
	kms->cursor = kms->num_planes > 1 ? kms->planes[--kms->num_planes] : 0;
	kms->num_modes = connector.count_modes;
}

static struct kms *unused_file(void)
{
	struct kms *kms = files;

	while (kms->fd)
		MUST(++kms < files + MAX_FILES);

	return kms;
}

struct kms *kms_open(void)
{
	struct kms *kms = unused_file();
	char path[32];

	snprintf(path, sizeof(path), "/dev/dri/card%d", card_number);
	kms->fd = open(path, O_RDWR | O_CLOEXEC);
	MUST(kms->fd > 0);
	query_objects(kms);

	return kms;
}

struct kms *kms_lease(const struct kms *lessor, bool empty)
{
	uint32_t objects[] = { lessor->crtc, lessor->connector, lessor->planes[0] };
	struct drm_mode_create_lease lease = { (uintptr_t)objects, empty ? 0 : 3, O_CLOEXEC };
	struct kms *kms = unused_file();

	MUST(!kms_ioctl(lessor, DRM_IOCTL_MODE_CREATE_LEASE, &lease));
	kms->fd = (int)lease.fd;
	if (!empty)
		query_objects(kms);

	return kms;
}

void kms_close(struct kms *kms)
{
	int i;

	for (i = 0; i < MAX_MAPPINGS; i++) {
		if (mappings[i].fd == kms->fd) {
			munmap(mappings[i].bytes, mappings[i].size);
			mappings[i].fd = 0;
		}
	}

	close(kms->fd);
	kms->fd = 0;
}

void kms_close_all(void)
{
	int i;

	for (i = 0; i < MAX_FILES; i++)
		if (files[i].fd)
			kms_close(&files[i]);
}

static int bits_of(uint32_t format)
{
	switch (format) {
	case DRM_FORMAT_C1:
		return 1;
	case DRM_FORMAT_C2:
		return 2;
	case DRM_FORMAT_C4:
		return 4;
	case DRM_FORMAT_C8:
		return 8;
	case DRM_FORMAT_RGB565:
	case DRM_FORMAT_ARGB1555:
	case DRM_FORMAT_XRGB1555:
		return 16;
	default:
		return 32;
	}
}

int kms_try_buffer(const struct kms *kms, struct buffer *buffer)
{
	/* Wider than needed, so that a pitch is never the width by luck. */
	struct drm_mode_create_dumb dumb = {
		.width = buffer->width + 6 * !buffer->packed, .height = buffer->height,
		.bpp = bits_of(buffer->format),
	};
	struct drm_mode_fb_cmd2 fb = {
		.width = buffer->width, .height = buffer->height, .pixel_format = buffer->format,
	};
	struct drm_mode_map_dumb map = {};
	int error, i = 0;

	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
	map.handle = dumb.handle;
	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_MAP_DUMB, &map));
	buffer->handle = dumb.handle;
	buffer->pitch = dumb.pitch;
	buffer->bytes = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd,
			     (off_t)map.offset);
	MUST(buffer->bytes != MAP_FAILED);

	while (mappings[i].fd)
		MUST(++i < MAX_MAPPINGS);
	mappings[i].fd = kms->fd;
	mappings[i].bytes = buffer->bytes;
	mappings[i].size = dumb.size;

	fb.handles[0] = dumb.handle;
	fb.pitches[0] = dumb.pitch;
	error = kms_ioctl(kms, DRM_IOCTL_MODE_ADDFB2, &fb);
	buffer->fb = fb.fb_id;

	return error;
}

struct buffer kms_buffer(const struct kms *kms, uint32_t format, int width, int height)
{
	struct buffer buffer = { .format = format, .width = width, .height = height };

	MUST(!kms_try_buffer(kms, &buffer));
	return buffer;
}

void buffer_put(const struct buffer *buffer, int x, int y, uint32_t pixel)
{
	int i, bits = bits_of(buffer->format);
	uint8_t *at = buffer->bytes + y * buffer->pitch + x * bits / 8;

	if (bits < 8) {
		int shift = 8 - bits - x * bits % 8;

		*at = (*at & ~(((1 << bits) - 1) << shift)) | pixel << shift;
	}
	for (i = 0; i < bits / 8; i++)
		at[i] = pixel >> 8 * i;
}

struct buffer kms_indexed_buffer(const struct kms *kms, uint32_t format,
				 const struct indices *indices)
{
	struct buffer buffer = kms_buffer(kms, format, picture_width, picture_height);
	int x, y;

	for (y = 0; y < picture_height; y++)
		for (x = 0; x < picture_width; x++)
			buffer_put(&buffer, x, y, indices->at[y][x]);

	return buffer;
}

int kms_set_mode(const struct kms *kms, const struct buffer *buffer,
		 const struct drm_mode_modeinfo *mode)
{
	struct drm_mode_crtc crtc = {
		.set_connectors_ptr = (uintptr_t)&kms->connector, .count_connectors = 1,
		.crtc_id = kms->crtc, .fb_id = buffer->fb, .mode_valid = 1, .mode = *mode,
	};

	return kms_ioctl(kms, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

int kms_show(const struct kms *kms, const struct buffer *buffer)
{
	return kms_set_mode(kms, buffer, &vga_mode);
}

int kms_dirty(const struct kms *kms, const struct buffer *buffer, int x1, int y1, int x2, int y2)
{
	struct drm_clip_rect clip = { x1, y1, x2, y2 };
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = buffer->fb, .num_clips = 1, .clips_ptr = (uintptr_t)&clip,
	};

	return kms_ioctl(kms, DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

int kms_place(const struct kms *kms, uint32_t plane, const struct buffer *buffer, int x, int y)
{
	struct drm_mode_set_plane request = { plane };

	if (buffer)
		request = (struct drm_mode_set_plane) {
			plane, kms->crtc, buffer->fb, 0, x, y, buffer->width, buffer->height,
			.src_w = buffer->width << 16, .src_h = buffer->height << 16,
		};

	return kms_ioctl(kms, DRM_IOCTL_MODE_SETPLANE, &request);
}

int kms_cursor(const struct kms *kms, const struct buffer *buffer, int x, int y)
{
	struct drm_mode_cursor request = { DRM_MODE_CURSOR_MOVE, kms->crtc, x, y };

	if (buffer) {
		request.flags |= DRM_MODE_CURSOR_BO;
		request.width = buffer->width;
		request.height = buffer->height;
		request.handle = buffer->handle;
	}

	return kms_ioctl(kms, DRM_IOCTL_MODE_CURSOR, &request);
}

void kms_start_flip(const struct kms *kms, const struct buffer *buffer)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = kms->crtc, .fb_id = buffer->fb, .flags = DRM_MODE_PAGE_FLIP_EVENT,
		.user_data = buffer->fb,
	};

	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_PAGE_FLIP, &flip));
}

struct drm_event_vblank kms_finish_flip(const struct kms *kms, const struct buffer *buffer)
{
	struct pollfd readable = { kms->fd, POLLIN };
	struct drm_event_vblank events[2];

	MUST(poll(&readable, 1, PATIENCE_S * 1000) == 1);
	/* One event, and no second */
	MUST(read(kms->fd, events, sizeof(events)) == sizeof(events[0]));
	MUST(events[0].base.type == DRM_EVENT_FLIP_COMPLETE && events[0].user_data == buffer->fb);

	return events[0];
}

struct drm_event_vblank kms_flip(const struct kms *kms, const struct buffer *buffer)
{
	kms_start_flip(kms, buffer);

	return kms_finish_flip(kms, buffer);
}

struct drm_wait_vblank_reply kms_wait_vblank(const struct kms *kms, unsigned int count)
{
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, count } };

	MUST(!kms_ioctl(kms, DRM_IOCTL_WAIT_VBLANK, &wait));
	return wait.reply;
}

double kms_vblank_time_s(struct drm_wait_vblank_reply reply)
{
	return (double)reply.tval_sec + (double)reply.tval_usec / 1e6;
}

/*
 * Time 60 single waits by the test's own clock. A busy guest may miss a few vblanks, but
 * most waits must last one frame, and the counter must keep up with the clock.
 */
bool kms_vblanks_come_at(const struct kms *kms, double hz)
{
	unsigned int first = kms_wait_vblank(kms, 3).sequence, frames = 0, on_time = 0;
	double start_s = now_s(), last_s = start_s;

	for (int i = 0; i < 60; i++) {
		double before_s = last_s;

		frames = kms_wait_vblank(kms, 1).sequence - first;
		last_s = now_s();
		on_time += fabs((last_s - before_s) * hz - 1) < 0.25;
	}

	return (on_time >= 45 && fabs((last_s - start_s) * hz - frames) < 2) ||
	       complain("%u vblanks took %.3f s, and %u of 60 waits lasted one frame", frames,
			last_s - start_s, on_time);
}

bool kms_events_keep_their_order(const struct kms *kms)
{
	static const unsigned int asked[] = { 2, 0, 3, 1 };
	unsigned int first = kms_wait_vblank(kms, 1).sequence + 30;
	struct pollfd readable = { kms->fd, POLLIN };
	struct drm_event_vblank event;

	for (unsigned int i = 0; i < 4; i++) {
		union drm_wait_vblank wait = {
			.request = { _DRM_VBLANK_EVENT, first + 15 * asked[i], asked[i] },
		};

		MUST(!kms_ioctl(kms, DRM_IOCTL_WAIT_VBLANK, &wait));
	}

	for (unsigned int i = 0; i < 4; i++) {
		MUST(poll(&readable, 1, PATIENCE_S * 1000) == 1);
		MUST(read(kms->fd, &event, sizeof(event)) == sizeof(event));
		if (event.user_data != i || event.sequence < first + 15 * i)
			return complain("event %d came as number %u", (int)event.user_data, i);
	}

	kms_wait_vblank(kms, 2);
	return !poll(&readable, 1, 0) || complain("an event came twice");
}

static int legacy_gamma(const struct kms *kms, unsigned long request, uint16_t planar[3][256])
{
	struct drm_mode_crtc_lut lut = {
		kms->crtc, 256, (uintptr_t)planar[0], (uintptr_t)planar[1], (uintptr_t)planar[2]
	};

	return kms_ioctl(kms, request, &lut);
}

int kms_set_gamma(const struct kms *kms, const struct lut *lut)
{
	uint16_t planar[3][256];
	int i;

	for (i = 0; i < 256 * 3; i++)
		planar[i % 3][i / 3] = lut->rgb[i / 3][i % 3];

	return legacy_gamma(kms, DRM_IOCTL_MODE_SETGAMMA, planar);
}

struct lut *kms_get_gamma(const struct kms *kms)
{
	struct lut *lut = malloc(sizeof(*lut));
	uint16_t planar[3][256] = {};
	int i;

	MUST(lut && !legacy_gamma(kms, DRM_IOCTL_MODE_GETGAMMA, planar));
	for (i = 0; i < 256 * 3; i++)
		lut->rgb[i / 3][i % 3] = planar[i % 3][i / 3];

	return lut;
}

struct property {
	struct drm_mode_get_property info;
	struct drm_mode_property_enum enums[16];
	uint64_t values[16];
};

static bool find_property(const struct kms *kms, uint32_t object, const char *name,
			  struct property *property)
{
	uint64_t values[64];
	uint32_t i, ids[64] = {};
	struct drm_mode_obj_get_properties all = {
		(uintptr_t)ids, (uintptr_t)values, 64, object, DRM_MODE_OBJECT_ANY
	};

	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &all));
	for (i = 0; i < all.count_props; i++) {
		*property = (struct property) {
			.info = {
				.values_ptr = (uintptr_t)property->values, .count_values = 16,
				.enum_blob_ptr = (uintptr_t)property->enums, .count_enum_blobs = 16,
				.prop_id = ids[i],
			},
		};
		MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_GETPROPERTY, &property->info));
		if (!strcmp(property->info.name, name))
			return true;
	}

	return false;
}

/* Returns the object that has it, or 0. */
static uint32_t find_own_property(const struct kms *kms, const char *name,
				  struct property *property)
{
	if (find_property(kms, kms->crtc, name, property))
		return kms->crtc;

	return find_property(kms, kms->connector, name, property) ? kms->connector : 0;
}

int kms_commit(const struct kms *kms, uint32_t flags, const struct setting *settings)
{
	uint32_t objects[MAX_SETTINGS], counts[MAX_SETTINGS], ids[MAX_SETTINGS];
	uint64_t values[MAX_SETTINGS];
	struct drm_mode_atomic atomic = {
		flags, 0, (uintptr_t)objects, (uintptr_t)counts, (uintptr_t)ids, (uintptr_t)values
	};
	struct property property;

	for (; settings->name; settings++, atomic.count_objs++) {
		must(find_property(kms, settings->object, settings->name, &property),
		     settings->name, __FILE__, __LINE__);
		objects[atomic.count_objs] = settings->object;
		counts[atomic.count_objs] = 1;
		ids[atomic.count_objs] = property.info.prop_id;
		values[atomic.count_objs] = settings->value;
	}

	return kms_ioctl(kms, DRM_IOCTL_MODE_ATOMIC, &atomic);
}

uint32_t kms_blob(const struct kms *kms, const void *data, size_t size)
{
	struct drm_mode_create_blob blob = { (uintptr_t)data, size };

	MUST(!kms_ioctl(kms, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob));
	return blob.blob_id;
}

uint32_t kms_ctm_blob(const struct kms *kms, const double *nine_numbers)
{
	struct drm_color_ctm ctm;

	for (int i = 0; i < 9; i++)
		ctm.matrix[i] = (uint64_t)ldexp(fabs(nine_numbers[i]), 32) |
				(uint64_t)(nine_numbers[i] < 0) << 63;

	return kms_blob(kms, &ctm, sizeof(ctm));
}

uint32_t kms_lut_blob(const struct kms *kms, const struct lut *lut, int entries)
{
	struct drm_color_lut colors[1024] = {};
	int i;

	for (i = 0; i < entries; i++)
		memcpy(&colors[i], lut->rgb[i % 256], sizeof(lut->rgb[0]));

	return kms_blob(kms, colors, entries * sizeof(colors[0]));
}

int kms_set(const struct kms *kms, const char *name, uint64_t value)
{
	struct property property;
	uint32_t object = find_own_property(kms, name, &property);

	if (!object)
		return ENOENT;

	return kms_commit(kms, DRM_MODE_ATOMIC_ALLOW_MODESET * !strcmp(name, "ACTIVE"),
			  (struct setting[]) { { object, name, value }, {} });
}

int kms_set_named(const struct kms *kms, const char *name, const char *value)
{
	struct property property;
	uint32_t i;

	if (!find_own_property(kms, name, &property))
		return ENOENT;

	for (i = 0; i < property.info.count_enum_blobs; i++)
		if (!strcmp(property.enums[i].name, value))
			return kms_set(kms, name, property.enums[i].value);

	return ENOENT;
}

const char *kms_offers(const struct kms *kms, const char *name)
{
	struct property property;
	static char text[256];
	size_t len = 0;
	uint32_t i;

	if (!find_own_property(kms, name, &property))
		return "";

	for (i = 0; i < property.info.count_values; i++) {
		if (property.info.flags & DRM_MODE_PROP_ENUM)
			len += sprintf(text + len, "%s,", property.enums[i].name);
		else
			len += sprintf(text + len, "%d,", (int)property.values[i]);
	}

	return text;
}

void kms_leave(const struct lut *ramp, int mask)
{
	struct kms *kms = kms_open();

	MUST(!ramp || !kms_set_gamma(kms, ramp));
	MUST(!kms_set(kms, "pixel_mask", mask));
	kms_close(kms);
}

int kms_open_crcs(void)
{
	char path[96];

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%d/crtc-0/crc/data", card_number);

	return open(path, O_RDONLY | O_CLOEXEC);
}

uint32_t kms_next_crc(int stream, uint32_t *frame)
{
	char line[64] = "", *crc;

	MUST(read(stream, line, sizeof(line) - 1) > 0);
	*frame = strtoul(line, &crc, 16);

	return strtoul(crc, NULL, 16);
}

uint32_t kms_read_crc(void)
{
	int stream = kms_open_crcs();
	uint32_t frame, crc = kms_next_crc(stream, &frame);

	close(stream);
	return crc;
}

int kms_try_mode(const struct drm_mode_modeinfo *mode)
{
	struct kms *kms = kms_open();
	struct buffer buffer = kms_buffer(kms, DRM_FORMAT_C4, mode->hdisplay, mode->vdisplay);
	int error = kms_set_mode(kms, &buffer, mode);

	kms_close(kms);
	return error;
}

const char *kms_mode_list(void)
{
	struct kms *kms = kms_open();
	static char text[ARRAY_SIZE(kms->modes) * 48];
	int len = 0;

	*text = 0;
	for (uint32_t i = 0; i < kms->num_modes; i++)
		len += sprintf(text + len, "%s@%u%s ", kms->modes[i].name, kms->modes[i].vrefresh,
			       kms->modes[i].type & DRM_MODE_TYPE_PREFERRED ? "*" : "");
	kms_close(kms);

	return text;
}

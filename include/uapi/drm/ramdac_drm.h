/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * Names and values of the ramdac driver's KMS properties, and its ioctls
 */

#ifndef _UAPI_RAMDAC_DRM_H
#define _UAPI_RAMDAC_DRM_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The version of the driver, of ramdacctl and of the packages */
#define DRM_RAMDAC_VERSION_MAJOR	1
#define DRM_RAMDAC_VERSION_MINOR	6
#define DRM_RAMDAC_VERSION_PATCH	0

#define DRM_RAMDAC_DRIVER_NAME		"ramdac"
#define DRM_RAMDAC_LUT_SIZE		256

/* On the CRTC */
#define DRM_RAMDAC_PROP_PIXEL_MASK	"pixel_mask"
#define DRM_RAMDAC_PIXEL_MASK_ALL	0xff

/* On the CRTC, immutable */
#define DRM_RAMDAC_PROP_CHIP		"chip"
#define DRM_RAMDAC_PROP_WIRING		"wiring"
#define DRM_RAMDAC_PROP_DAC_BITS	"dac_bits"

#define DRM_RAMDAC_WIRING_INDEXED	0
#define DRM_RAMDAC_WIRING_DIRECT	1
#define DRM_RAMDAC_WIRING_MONO		2

/* On the connector */
#define DRM_RAMDAC_PROP_SYNC		"sync"
#define DRM_RAMDAC_PROP_PEDESTAL	"pedestal"
#define DRM_RAMDAC_PROP_BRIGHT		"bright"
#define DRM_RAMDAC_PROP_REFERENCE_WHITE	"reference_white"
#define DRM_RAMDAC_PROP_OUTPUT		"output"

/* A value of "sync" is a sum of channels. */
#define DRM_RAMDAC_SYNC_NONE		0
#define DRM_RAMDAC_SYNC_RED		1
#define DRM_RAMDAC_SYNC_GREEN		2
#define DRM_RAMDAC_SYNC_BLUE		4
#define DRM_RAMDAC_SYNC_ALL		7

#define DRM_RAMDAC_PEDESTAL_0_IRE	0
#define DRM_RAMDAC_PEDESTAL_7_5_IRE	1
#define DRM_RAMDAC_PEDESTAL_10_IRE	2

#define DRM_RAMDAC_OUTPUT_ANALOG	0
#define DRM_RAMDAC_OUTPUT_BOTH		1
#define DRM_RAMDAC_OUTPUT_DIGITAL	2

/*
 * FBIOPUT_VSCREENINFO takes the card's nearest mode. With this in reserved[0], it takes exactly
 * the margins and sync lengths that it is given, or fails. reserved[1] then has the clock in
 * kHz, and reserved[2] has the DRM_MODE_FLAG_* bits. The one change that it makes is to give an
 * interlaced line an even number of dots, at the same line rate.
 *
 * With CAP_SYS_ADMIN, this also names the mode: an undescribed monitor is taken to accept it,
 * and it becomes the connector's preferred one.
 *
 * The answer describes the whole mode. FBIOGET_VSCREENINFO then gives the part of it that lies
 * within the connector's margins.
 */
#define DRM_RAMDAC_FB_EXACT_TIMING	0x72646163

/*
 * With this in reserved[0], the driver looks up the timing by xres, yres, FB_VMODE_INTERLACED
 * and the field rate in reserved[1], which may be 0. It fails with ENOENT if it finds none, and
 * otherwise goes on as for an exact timing.
 */
#define DRM_RAMDAC_FB_MODE_BY_NAME	0x7264616e

/**
 * struct drm_ramdac_report - what is wrong with a card
 * @faults: how many faults there are
 * @text: lines for a person to read, ended by a NUL. Their wording may change.
 */
struct drm_ramdac_report {
	__u32 faults;
	char text[1020];
};

#define DRM_RAMDAC_FAULTS		0x00
#define DRM_RAMDAC_SELFTEST		0x01

/* This is DRM_IOR() from DRM_COMMAND_BASE on, so that the header needs no drm.h. */
#define DRM_RAMDAC_IOR(nr)		_IOR('d', 0x40 + (nr), struct drm_ramdac_report)

/* List the faults that the driver is working round, without touching the card. */
#define DRM_IOCTL_RAMDAC_FAULTS		DRM_RAMDAC_IOR(DRM_RAMDAC_FAULTS)
/* Test each part of the card, and restore its picture. This needs CAP_SYS_ADMIN. */
#define DRM_IOCTL_RAMDAC_SELFTEST	DRM_RAMDAC_IOR(DRM_RAMDAC_SELFTEST)

#endif /* _UAPI_RAMDAC_DRM_H */

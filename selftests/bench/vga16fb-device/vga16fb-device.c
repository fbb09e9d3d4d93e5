// SPDX-License-Identifier: GPL-2.0-only
/*
 * A device for vga16fb, which misreads the one that the kernel gives it. Boot with vga=0x112.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/screen_info.h>

static int __init vga16fb_device_init(void)
{
	const struct screen_info info = {
		.orig_video_isVGA = VIDEO_TYPE_VGAC,
		.orig_video_mode = 0x12,
	};

	/* The slow PC's kernel, which is 6.1, ignores the device's data. */
#ifdef CONFIG_X86_32
	screen_info.orig_video_isVGA = info.orig_video_isVGA;
	screen_info.orig_video_mode = info.orig_video_mode;
#endif

	return PTR_ERR_OR_ZERO(platform_device_register_data(NULL, "vga-framebuffer",
							     PLATFORM_DEVID_AUTO, &info,
							     sizeof(info)));
}
module_init(vga16fb_device_init);

MODULE_DESCRIPTION("A device for vga16fb, to compare against");
MODULE_LICENSE("GPL");

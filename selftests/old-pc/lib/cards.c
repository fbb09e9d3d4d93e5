// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <string.h>

#include "../../lib/util.h"
#include "cards.h"

/* The clocks of DOSBox-X's board are within 0.5 % of these. */
#define SMALLER_ET4000_MODES								\
	"800x600@85 800x600@72 800x600@60 800x600@56 640x480@85 640x480@75 640x480@73 "	\
	"640x400@85 640x400@70 640x350@85 640x350@70 320x240@60 320x200@70 "

static const struct card cards[] = {
	{ "cirrus", "Cirrus GD5446 with 4096 KiB of linear memory, and the DAC cirrus,gd5446",
	  6, CIRRUS, 4096, 8, { 135, 85, 68 }, 6 },
	{ "isa-cirrus", "Cirrus GD5430 with 2048 KiB of banked memory, and the DAC cirrus,gd5430",
	  6, CIRRUS, 2048, 4, { 85, 45, 28 }, 6 },
	{ "trio32", "S3 Trio32 with 1024 KiB of linear memory, and the DAC s3,trio32",
	  6, S3, 1024, 4, { 109, 54 }, 6 },
	{ "trio64", "S3 Trio64 with 2048 KiB of linear memory, and the DAC s3,trio64",
	  6, S3, 2048, 8, { 135, 80, 0, 50 }, 6 },
	{ "vlb-trio64", "S3 Trio64 with 2048 KiB of banked memory, and the DAC s3,trio64",
	  6, S3, 2048, 8, { 135, 80, 0, 50 }, 6 },
	{ "trio64v", "S3 Trio64V+ with 4096 KiB of linear memory, and the DAC s3,trio64",
	  6, S3, 4096, 8, { 135, 80, 0, 50 }, 6 },
	{ "virge", "S3 ViRGE with 4096 KiB of linear memory, and the DAC s3,virge",
	  6, S3, 4096, 8, { 135, 80, 0, 50 }, 6 },
	{ "et4000", "Tseng ET4000 with 1024 KiB of banked memory, and the DAC sierra,sc1148x",
	  6, ET4000, 1024, 4, { 80, 40 }, 5,
	  "640x480@60* 1024x768i@87 1024x768@70 1024x768@60 " SMALLER_ET4000_MODES },
	{ "et4000-512k", "Tseng ET4000 with 512 KiB of banked memory, and the DAC ramdac,vga-6bit",
	  6, ET4000, 512, 2, { 80 }, 0, "640x480@60* " SMALLER_ET4000_MODES },
	{ "firmware", "the firmware's 800x600 at 60 Hz, and the DAC ramdac,vga-8bit",
	  8, .modes = "800x600@60* " },
	{ "s3-firmware", "the firmware's 800x600 at 70 Hz, and the DAC ramdac,vga-8bit",
	  8, .modes = "800x600@70* " },
	{ "grub-firmware", "the firmware's 800x600 at 70 Hz, and the DAC ramdac,vga-6bit",
	  6, .modes = "800x600@70* " },
	{ "et4000-256k", "the Tseng ET4000 has 256 KiB of memory, and needs 512" },
	{ "et3000", "the Tseng chip is older than the ET4000AX" },
	{ "vision864", "the S3 chip has the unknown ID 0x88c0" },
	{ "std", "the card is no Cirrus GD54xx, ET4000 or S3" },
};

/* VESA's modes without reduced blanking, and VGA's, in DRM's order */
static const struct {
	int width, height, hz, khz;
} modes[] = {
	{ 1280, 1024, 85, 157500 }, { 1280, 1024, 75, 135000 }, { 1280, 1024, 60, 108000 },
	{ 1280, 960, 85, 148500 }, { 1280, 960, 60, 108000 },
	{ 1280, 800, 85, 122500 }, { 1280, 800, 75, 106500 }, { 1280, 800, 60, 83500 },
	{ 1152, 864, 75, 108000 },
	{ 1280, 768, 85, 117500 }, { 1280, 768, 75, 102250 }, { 1280, 768, 60, 79500 },
	{ 1280, 720, 60, 74250 },
	{ 1024, 768, 87, 44900 }, { 1024, 768, 85, 94500 }, { 1024, 768, 75, 78750 },
	{ 1024, 768, 70, 75000 }, { 1024, 768, 60, 65000 },
	{ 800, 600, 85, 56250 }, { 800, 600, 75, 49500 }, { 800, 600, 72, 50000 },
	{ 800, 600, 60, 40000 }, { 800, 600, 56, 36000 }, { 848, 480, 60, 33750 },
	{ 640, 480, 85, 36000 }, { 640, 480, 75, 31500 }, { 640, 480, 73, 31500 },
	{ 720, 400, 85, 35500 }, { 640, 400, 85, 31500 }, { 640, 400, 70, 25175 },
	{ 640, 350, 85, 31500 }, { 640, 350, 70, 25175 },
	{ 320, 240, 60, 12588 }, { 320, 200, 70, 12588 },
};

const struct card *card_by_name(const char *name)
{
	const struct card *card;

	for (card = cards; strcmp(card->name, name) != 0; card++)
		MUST(card + 1 < cards + ARRAY_SIZE(cards));

	return card;
}

bool card_has_depth(const struct card *card, const struct drm_mode_modeinfo *mode, int bpp)
{
	return mode->clock <= 1000U * card->max_mhz[bpp / 8 - 1] &&
	       mode->hdisplay * mode->vdisplay * bpp / 8 <= 1024 * card->memory_kb;
}

const char *card_modes(const struct card *card)
{
	static char list[1024];
	char *end = stpcpy(list, "640x480@60* ");

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		const struct drm_mode_modeinfo mode = {
			.clock = modes[i].khz,
			.hdisplay = modes[i].width, .vdisplay = modes[i].height
		};

		if (card_has_depth(card, &mode, 8))
			end += sprintf(end, "%ux%u%s@%d ", mode.hdisplay, mode.vdisplay,
				       modes[i].hz == 87 ? "i" : "", modes[i].hz);
	}

	return card->modes ?: list;
}

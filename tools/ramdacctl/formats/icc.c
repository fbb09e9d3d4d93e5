// SPDX-License-Identifier: GPL-2.0-only
/*
 * The calibration in an ICC profile's vcgt tag, through lcms2
 */

#include <string.h>

#include <lcms2.h>

#include "reader.h"

/* After its type, a vcgt table has a 0, and then its channels, entries and bytes per entry. */
#define VCGT_TYPE_AT	8
#define VCGT_SHAPE_AT	12
#define VCGT_DATA_AT	18

static void keep_first_error(cmsContext context, cmsUInt32Number code, const char *message)
{
	struct reader *reader = cmsGetContextUserData(context);

	(void)code;
	if (!*reader->error)
		fail(reader, "is a damaged profile: %.*s", (int)strcspn(message, "\n"), message);
}

/* lcms2 refuses a table with one channel for all three. Returns false if @tag is not that. */
static bool read_one_channel(struct reader *reader, const uint8_t *tag, size_t size)
{
	size_t count, width, i;

	if (size < VCGT_DATA_AT || memcmp(tag, "vcgt", 4) != 0 ||
	    big_endian(tag + VCGT_TYPE_AT, 4) || big_endian(tag + VCGT_SHAPE_AT, 2) != 1)
		return false;

	count = big_endian(tag + VCGT_SHAPE_AT + 2, 2);
	width = big_endian(tag + VCGT_SHAPE_AT + 4, 2);
	if (count < 2 || width < 1 || width > 2 || count * width > size - VCGT_DATA_AT)
		return false;

	for (i = 0; i < TABLE_SIZE; i++) {
		size_t below = i * (count - 1) / LAST_ENTRY, rest = i * (count - 1) % LAST_ENTRY;
		const uint8_t *at = tag + VCGT_DATA_AT + below * width;
		double low = (double)big_endian(at, width);
		double high = rest ? (double)big_endian(at + width, width) : low;
		double level = low + (high - low) * (double)rest / LAST_ENTRY;

		for (int c = 0; c < CHANNELS; c++)
			set_level(reader, (int)i, c, level / (width == 1 ? UINT8_MAX : UINT16_MAX));
	}

	return true;
}

static bool read_vcgt(struct reader *reader, cmsHPROFILE profile)
{
	cmsToneCurve **curves;
	static uint8_t tag[VCGT_DATA_AT + 2 * UINT16_MAX];

	if (!cmsIsTag(profile, cmsSigVcgtTag))
		return fail(reader, "is a profile without a calibration (no vcgt tag); %s",
			    "make one with dispcal, or use \"reset\" for a straight ramp");

	if (read_one_channel(reader, tag, cmsReadRawTag(profile, cmsSigVcgtTag, tag, sizeof(tag))))
		return true;

	curves = cmsReadTag(profile, cmsSigVcgtTag);
	if (!curves)
		return false;

	for (int i = 0; i < TABLE_SIZE; i++)
		for (int c = 0; c < CHANNELS; c++)
			set_level(reader, i, c,
				  cmsEvalToneCurveFloat(curves[c], (float)i / LAST_ENTRY));

	return true;
}

bool read_icc(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t whole = big_endian(bytes, 4);
	cmsHPROFILE profile;
	cmsContext context;
	bool read;

	/* lcms2 would just leave out the tags beyond the end. */
	if (size < whole)
		return fail(reader, "is a profile cut off at byte %zu of %zu", size, whole);

	context = cmsCreateContext(NULL, reader);
	if (!context)
		return fail(reader, "out of memory");

	cmsSetLogErrorHandlerTHR(context, keep_first_error);
	profile = cmsOpenProfileFromMemTHR(context, bytes, size);
	read = profile && read_vcgt(reader, profile);
	if (profile)
		cmsCloseProfile(profile);
	cmsDeleteContext(context);

	return read || (!*reader->error && fail(reader, "is a damaged profile"));
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The calibration in an ICC profile's vcgt tag, through lcms2
 */

#include <string.h>

#include <lcms2.h>

#include "reader.h"

static void keep_first_error(cmsContext context, cmsUInt32Number code, const char *message)
{
	struct reader *reader = cmsGetContextUserData(context);

	(void)code;
	if (!*reader->error)
		fail(reader, "%.*s", (int)strcspn(message, "\n"), message);
}

static bool fail_with_cause(struct reader *reader, const char *fault)
{
	char cause[sizeof(reader->error)];

	memcpy(cause, reader->error, sizeof(cause));

	return fail(reader, *cause ? "%s: %s" : "%s", fault, cause);
}

static bool read_vcgt(struct reader *reader, cmsHPROFILE profile)
{
	cmsToneCurve **curves;
	int i, c;

	if (!cmsIsTag(profile, cmsSigVcgtTag))
		return fail(reader, "is a profile without a calibration (no vcgt tag); %s",
			    "make one with dispcal, or use \"reset\" for a straight ramp");

	curves = cmsReadTag(profile, cmsSigVcgtTag);
	if (!curves)
		return fail_with_cause(reader, "has a damaged vcgt tag");

	for (i = 0; i < TABLE_SIZE; i++)
		for (c = 0; c < CHANNELS; c++)
			set_level(reader, i, c,
				  cmsEvalToneCurveFloat(curves[c], (float)i / LAST_ENTRY));

	return true;
}

bool read_icc(struct reader *reader, const uint8_t *bytes, size_t size)
{
	size_t whole = (size_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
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
	read = profile ? read_vcgt(reader, profile) :
			 fail_with_cause(reader, "is a damaged profile");
	if (profile)
		cmsCloseProfile(profile);
	cmsDeleteContext(context);

	return read;
}

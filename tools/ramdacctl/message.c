// SPDX-License-Identifier: GPL-2.0-only
/*
 * Errors and notices. They can quote files and names from anyone, and go to a terminal.
 */

#include <locale.h>
#include <stdarg.h>
#include <string.h>
#include <wctype.h>

#include "ramdacctl.h"

char message_place[300];

/* What the user's character set cannot print becomes a question mark. */
void say(const char *format, ...)
{
	char text[4096], *at = stpcpy(text, message_place);
	va_list args;
	wchar_t wide;

	va_start(args, format);
	vsnprintf(at, sizeof(text) - (at - text), format, args);
	va_end(args);

	setlocale(LC_CTYPE, "");
	for (at = text; *at; at += mblen(at, MB_CUR_MAX))
		if (mbtowc(&wide, at, MB_CUR_MAX) < 1 || !iswprint(wide))
			*at = *at == '\t' ? ' ' : '?';
	setlocale(LC_CTYPE, "C");

	fprintf(stderr, "ramdacctl: %s\n", text);
}

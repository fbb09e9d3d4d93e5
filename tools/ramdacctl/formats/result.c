// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a reader leaves behind: its table, an error, and notices
 */

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "reader.h"

bool fail(struct reader *reader, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(reader->error, MESSAGE_SIZE, format, args);
	va_end(args);

	return false;
}

/* Tell of a guess, or of something in the file that is not used. */
void notice(struct reader *reader, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (reader->num_notices < MAX_NOTICES)
		vsnprintf(reader->notices[reader->num_notices], MESSAGE_SIZE, format, args);
	va_end(args);
	reader->num_notices++;
}

bool fail_at_line(struct reader *reader, const struct text *text, const char *fault)
{
	return fail(reader, "line %zu: \"%.40s%s\" %s", text->line_number, text->line,
		    strlen(text->line) > 40 ? "..." : "", fault);
}

void add_color(struct reader *reader, unsigned int red, unsigned int green, unsigned int blue)
{
	struct table *table = &reader->table;

	if (table->count < TABLE_SIZE) {
		table->rgb[table->count][0] = red * EXPAND;
		table->rgb[table->count][1] = green * EXPAND;
		table->rgb[table->count][2] = blue * EXPAND;
	}
	table->count++;
}

void add_packed_color(struct reader *reader, unsigned int rgb)
{
	add_color(reader, rgb >> 16 & 0xff, rgb >> 8 & 0xff, rgb & 0xff);
}

/* The table is a ramp, whose levels go from 0 to 1. */
void set_level(struct reader *reader, int entry, int channel, double level)
{
	reader->table.is_ramp = true;
	reader->table.count = TABLE_SIZE;
	reader->table.rgb[entry][channel] = (uint16_t)lround(UINT16_MAX * fmin(fmax(level, 0), 1));
}

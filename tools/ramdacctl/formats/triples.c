// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lists of decimal numbers with no header: Fractint's maps, CSV, and our own ramps
 *
 * A line can have more than three numbers. What those are is decided from all lines together.
 */

#include <string.h>

#include "reader.h"

#define RAMP_DIGITS	5
#define MAX_NUMBERS	((size_t)TABLE_SIZE * CHANNELS)

/* What holds for the rows of a list */
struct shape {
	size_t rows, least, most;
	bool is_setvtrgb, has_index_title, all_triples;
	/* That column goes up by one in each row, from 0 or 1. */
	bool first_counts, fourth_counts;
	/* The fourth is always 255, or is constant after three equal numbers. */
	bool fourth_is_alpha;
};

/* The column titles that ImageJ or a spreadsheet writes */
static bool is_titles(const char *line)
{
	char letters[32] = "", *titles = letters;
	size_t len = 0;

	for (; *line && len < sizeof(letters) - 1; line++)
		if (!strchr(BLANKS ",;\"", *line))
			letters[len++] = *line;
	if (!strncasecmp(titles, "index", strlen("index")))
		titles += strlen("index");

	return !strcasecmp(titles, "rgb") || !strcasecmp(titles, "redgreenblue");
}

bool is_decimal_list(const char *line)
{
	size_t digits = strspn(line, DIGITS);
	const char *rest = skip_blanks(line + digits);

	return (digits && *rest && strchr(DIGITS ",;", *rest)) || is_titles(line);
}

static bool first_row(struct text *text, struct row *row)
{
	text_rewind(text);

	return next_row(text, row) && (!is_titles(text->line) || next_row(text, row));
}

static struct shape find_shape(struct text *text, struct row *row)
{
	struct shape shape = {
		.least = SIZE_MAX, .all_triples = true, .first_counts = true, .fourth_counts = true,
		.fourth_is_alpha = true,
	};
	unsigned long first = 0, fourth = 0;
	bool more;

	shape.has_index_title = strcasestr(text->line, "index") && is_titles(text->line);
	for (more = first_row(text, row); more; more = next_row(text, row), shape.rows++) {
		bool has_fourth = row->count > CHANNELS;
		bool is_grey = has_fourth && row->numbers[0] == row->numbers[1] &&
			       row->numbers[0] == row->numbers[2];

		if (!shape.rows && has_fourth) {
			first = row->numbers[0];
			fourth = row->numbers[CHANNELS];
			shape.is_setvtrgb = row->count == CONSOLE_COLORS ||
					    (row->has_comma && row->count % CHANNELS &&
					     row->count > CONSOLE_COLORS / 2);
		}

		shape.least = row->count < shape.least ? row->count : shape.least;
		shape.most = row->count > shape.most ? row->count : shape.most;
		shape.is_setvtrgb |= row->count == CONSOLE_COLORS && row->has_comma;
		shape.all_triples &= !(row->count % CHANNELS);
		shape.first_counts &= has_fourth && first < 2 &&
				      row->numbers[0] == first + shape.rows;
		shape.fourth_counts &= has_fourth && fourth < 2 &&
				       row->numbers[CHANNELS] == fourth + shape.rows;
		shape.fourth_is_alpha &= has_fourth && row->numbers[CHANNELS] == fourth &&
					 (fourth == UINT8_MAX || is_grey);
	}

	return shape;
}

/* A ramp if most non-zero values exceed 255. A single large value is more likely a typo. */
bool looks_like_ramp(const struct table *table)
{
	size_t i, c, lit = 0, large = 0;

	for (i = 0; i < table->count && i < TABLE_SIZE; i++) {
		for (c = 0; c < CHANNELS; c++) {
			lit += table->rgb[i][c] > 0;
			large += table->rgb[i][c] > UINT8_MAX;
		}
	}

	return large > 1 && large > lit / 2;
}

enum columns { FIRST_THREE, AFTER_INDEX, ALL_COLUMNS };

static enum columns choose_columns(struct reader *reader, const struct shape *shape)
{
	bool fourth_is_known = shape->fourth_counts || shape->fourth_is_alpha;

	if (shape->has_index_title)
		return AFTER_INDEX;
	if (shape->most <= CHANNELS)
		return FIRST_THREE;

	if (shape->first_counts && shape->rows > 1 && !fourth_is_known) {
		notice(reader, "the first column counts up, so it is read as an index");
		return AFTER_INDEX;
	}

	if (shape->all_triples) {
		notice(reader, "every three numbers of a line are read as a colour");
		return ALL_COLUMNS;
	}

	if (shape->least > CHANNELS && (!fourth_is_known || shape->first_counts))
		notice(reader, "only the first three numbers of each line are read");

	return FIRST_THREE;
}

/* Values are stored as they are, since it is not known yet whether they have 8 bits or 16. */
static bool store_row(struct table *table, const unsigned long *numbers, size_t count,
		      unsigned long *greatest)
{
	for (size_t i = 0; i < count; i++) {
		if (numbers[i] > UINT16_MAX)
			return false;
		if (table->count < TABLE_SIZE)
			table->rgb[table->count][i % CHANNELS] = numbers[i];
		table->count += i % CHANNELS == CHANNELS - 1;
		*greatest = numbers[i] > *greatest ? numbers[i] : *greatest;
	}

	return true;
}

/* A palette, or a ramp. A ramp that could pass for a palette is written with five digits. */
static bool read_rows(struct reader *reader, struct text *text, struct row *row,
		      const struct shape *shape)
{
	bool padded = strspn(text->line, DIGITS) == RAMP_DIGITS;
	enum columns columns = choose_columns(reader, shape);
	size_t last, skipped = columns == AFTER_INDEX;
	struct table *table = &reader->table;
	struct text first_large = { 0 };
	unsigned long greatest = 0;

	do {
		size_t used = columns == ALL_COLUMNS ? row->count : CHANNELS;
		size_t unused = row->count - skipped - used;

		if (row->count < skipped + CHANNELS ||
		    !store_row(table, row->numbers + skipped, used, &greatest))
			return fail_at_line(reader, text, padded || looks_like_ramp(table) ?
					    "is not three numbers from 0 to 65535" : NOT_A_COLOR);
		if (row->count == MAX_NUMBERS && row->has_name)
			return fail_at_line(reader, text, "has more than 256 colours");
		if (!first_large.line && greatest > UINT8_MAX)
			first_large = *text;

		/* One number can be a column of alpha, or begin a title after the first colour. */
		if (unused > ((row->has_name && table->count == 1) ||
			      (shape->least > CHANNELS && !skipped)))
			notice(reader, "line %zu: \"%.40s\" has numbers that are not used",
			       text->line_number, text->line);
		last = text->line_number;
	} while (next_row(text, row));

	table->is_ramp = padded || looks_like_ramp(table);
	if (table->is_ramp)
		return table->count == TABLE_SIZE ||
		       fail(reader, "ends at line %zu with %zu entries, but a ramp has 256", last,
			    table->count);
	if (first_large.line)
		return fail_at_line(reader, &first_large, NOT_A_COLOR);

	for (size_t c = 0; c < MAX_NUMBERS; c++)
		table->rgb[c / CHANNELS][c % CHANNELS] *= EXPAND;

	return true;
}

static void check_comments(struct reader *reader, struct text *text)
{
	for (text_rewind(text); text_next_line(text);)
		if (is_spreadsheet_error(text->line) ||
		    (*text->line == '#' && strspn(text->line + 1, HEX_DIGITS) == RGB_DIGITS))
			notice(reader, "line %zu: \"%.40s\" is taken for a comment",
			       text->line_number, text->line);
}

bool read_decimal_list(struct reader *reader, struct text *text)
{
	struct row row;
	struct shape shape = find_shape(text, &row);

	check_comments(reader, text);
	if (!first_row(text, &row))
		return true;

	return shape.is_setvtrgb ? read_setvtrgb(reader, text) :
				   read_rows(reader, text, &row, &shape);
}

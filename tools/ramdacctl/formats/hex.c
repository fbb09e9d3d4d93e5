// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lists of RRGGBB, with or without '#' or "0x", of #RGB, and of colours with alpha
 *
 * A line has colours, and then a name or a comment. A colour that passed for either would move
 * all the colours after it, so any word there that is like one is reported.
 */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "reader.h"

#define ALPHA_DIGITS	8
#define LOOK_ALIKES	"OoIl"
#define SEPARATORS	BLANKS ",;"

struct list {
	struct reader *reader;
	struct text *text;
	/* Of the first colour that is not short, or 0. The others must have as many. */
	size_t digits;
	bool has_hash, has_names;
	/* Colours with alpha are kept until it is known where that is. */
	uint32_t with_alpha[TABLE_SIZE];
};

static const char *word_end(const char *word)
{
	for (word = skip_prefix(word); isalnum((unsigned char)*word); word++)
		;

	return word;
}

/* Returns the number of hex digits, or 0 if the word has other characters. */
static size_t count_digits(const char *word)
{
	const char *digits = skip_prefix(word);
	size_t count = strspn(digits, HEX_DIGITS);

	return strchr(SEPARATORS, digits[count]) || is_comment(digits + count) ? count : 0;
}

static bool has_decimal_digit(const char *word)
{
	for (word = skip_prefix(word); isalpha((unsigned char)*word); word++)
		;

	return isdigit((unsigned char)*word);
}

static bool is_short_color(const char *word)
{
	return *word == '#' && count_digits(word) == SHORT_DIGITS;
}

static bool is_long_color(const char *word)
{
	return count_digits(word) == RGB_DIGITS || count_digits(word) == ALPHA_DIGITS;
}

/* A likely typo: 5 to 9 hex digits, where O, o, I or l may stand for 0 or 1 */
static bool is_nearly_color(const char *word)
{
	const char *digits = skip_prefix(word);
	size_t len = word_end(word) - digits;

	return len >= RGB_DIGITS - 1 && len <= ALPHA_DIGITS + 1 &&
	       strspn(digits, HEX_DIGITS LOOK_ALIKES) >= len &&
	       (has_decimal_digit(word) || memchr(digits, 'O', len));
}

bool is_hex_list(const char *line)
{
	return skip_prefix(line) != line || is_long_color(line);
}

/* "#123" and "#256" can be numbers, or a longer colour that was cut short. "#000" is neither. */
static bool is_like_number(const char *word)
{
	return strspn(word + 1, DIGITS) == SHORT_DIGITS &&
	       (word[1] != word[2] || word[1] != word[3]);
}

/* "#a00 red" is a colour in a list with names, and "#add more" or "#256 colours" never is. */
static bool is_named_short_color(const struct list *list, const char *line)
{
	static const char words[] = "#ace#add#bad#bed#bee#cab#dab#dad#def#ebb#fab#fad#fed#fee";
	char word[1 + SHORT_DIGITS + 1] = "";
	const char *name = skip_blanks(word_end(line));

	if (!is_short_color(line))
		return false;
	if (*name == '#' || is_comment(name))
		return true;

	/* "#800 maroon" follows other colours, and its name is one word and no plural. */
	if (is_like_number(line) &&
	    (!list->reader->table.count || *word_end(name) || tolower(word_end(name)[-1]) == 's'))
		return false;

	memcpy(word, line, 1 + SHORT_DIGITS);
	return (list->has_names || !list->digits) && !strcasestr(words, word);
}

static void report_word(const struct list *list, const char *word, const char *taken_for)
{
	notice(list->reader, "line %zu: \"%.*s\" is taken for %s", list->text->line_number,
	       (int)MIN(word_end(word) - word, 20), word, taken_for);
}

static bool refuse_word(const struct list *list, const char *word)
{
	const char *form = list->digits == ALPHA_DIGITS ? "AARRGGBB or RRGGBBAA" : "#RRGGBB";
	size_t len = strcspn(word, SEPARATORS) ?: strlen(word);

	return fail(list->reader, "line %zu: \"%.*s\" is not a colour as %s",
		    list->text->line_number, (int)MIN(len, 40), word, form);
}

/* The line would be a colour but for a space, a second '#', or an O or l among its digits. */
static bool is_garbled_color(const char *line)
{
	size_t digits = 0;

	for (; *line && strchr(HEX_DIGITS LOOK_ALIKES BLANKS "#", *line); line++)
		digits += !strchr(BLANKS "#", *line);

	return !*line && (digits == SHORT_DIGITS || digits == RGB_DIGITS);
}

/* The line has passed is_comment(). Returns false if it is a mistyped colour after all. */
static bool check_comment(const struct list *list)
{
	const char *line = list->text->line, *spaced = skip_blanks(line + 1);
	size_t len = word_end(line) - line - 1, hex = 0;

	if (*line != '#')
		return true;
	if (is_nearly_color(line) || is_spreadsheet_error(line))
		return refuse_word(list, line);

	for (size_t i = 1; i <= len; i++)
		hex += !!isxdigit((unsigned char)line[i]);

	if (!len && skip_prefix(spaced) == spaced && is_long_color(spaced))
		report_word(list, spaced, "a comment, since a space follows the #");
	else if (len >= SHORT_DIGITS && 3 * hex >= 2 * len &&
		 (has_decimal_digit(line) || is_short_color(line)))
		report_word(list, line, "a comment");
	else if (is_garbled_color(line))
		notice(list->reader, "line %zu: \"%.20s\" is taken for a comment",
		       list->text->line_number, line);

	return true;
}

static bool check_name(const struct list *list, const char *name)
{
	const char *word;

	if ((*name == '#' && !is_comment(name)) ||
	    (is_nearly_color(name) && (!list->has_hash || *name == '#')))
		return refuse_word(list, name);

	for (word = name; *word; word = word_end(word) + (word_end(word) == word)) {
		if (is_comment(word) && !is_short_color(word) && !is_nearly_color(word))
			break;

		if (is_nearly_color(word) || is_short_color(word) ||
		    (is_long_color(word) && skip_prefix(word) != word) ||
		    (word == name && count_digits(word) >= SHORT_DIGITS &&
		     has_decimal_digit(word))) {
			report_word(list, word, "part of a name");
			break;
		}
	}

	return true;
}

/* Among colours that begin with '#', a word like "facade" is a name. */
static bool is_color_of(const struct list *list, const char *word)
{
	if (is_short_color(word))
		return list->digits != ALPHA_DIGITS;

	return list->digits && count_digits(word) == list->digits &&
	       (word == list->text->line || skip_prefix(word) != word ||
		skip_prefix(list->text->line) == list->text->line || has_decimal_digit(word));
}

static bool take_color(struct list *list, const char *word)
{
	const char *digits = skip_prefix(word);
	struct reader *reader = list->reader;
	uint32_t color = is_short_color(word) ? short_color(digits) :
						hex_value(digits, list->digits);

	if (is_short_color(word) && list->digits) {
		if (is_like_number(word) && !*word_end(word))
			return refuse_word(list, word);

		notice(reader, "line %zu: \"%.4s\" is read as #%06x", list->text->line_number, word,
		       color);
	}

	if (reader->table.count < TABLE_SIZE)
		list->with_alpha[reader->table.count] = color;
	add_packed_color(reader, color);

	return true;
}

/* A semicolon begins a comment, unless it stands between colours as a comma would. */
static const char *skip_separators(const struct list *list, const char *end, bool *semicolons)
{
	const char *at = end + strspn(end, BLANKS ","), *next = at + strspn(at, SEPARATORS);
	const char *after = skip_blanks(word_end(next));

	if (*at != ';' || !(is_color_of(list, next) || is_nearly_color(next)))
		return at;

	*semicolons |= *after == ';' || (at == end && !isalpha((unsigned char)*after));
	if (*semicolons)
		return next;

	report_word(list, next, "a comment");
	return at;
}

static bool read_line(struct list *list)
{
	const char *word = list->text->line;
	bool semicolons = false;

	if (is_comment(word) && !is_named_short_color(list, word))
		return check_comment(list);
	if (!is_color_of(list, word))
		return refuse_word(list, word);

	do {
		if (!take_color(list, word))
			return false;
		word = skip_separators(list, word_end(word), &semicolons);
	} while (is_color_of(list, word) &&
		 (!is_comment(word) || is_named_short_color(list, word)));

	return check_name(list, word);
}

/* Score the byte at @shift as alpha. Fewer distinct values score higher, and 0xff breaks a tie. */
static int likeness_to_alpha(const struct list *list, size_t count, int shift, bool *is_constant)
{
	bool seen[UINT8_MAX + 1] = { false };
	int values = 0, opaque = 0;

	for (size_t i = 0; i < count; i++) {
		uint8_t byte = list->with_alpha[i] >> shift;

		values += !seen[byte];
		seen[byte] = true;
		opaque += byte == UINT8_MAX;
	}

	*is_constant = values == 1;
	return opaque - values * 2 * TABLE_SIZE;
}

/* Returns LAYOUT_GUESS if it is ambiguous. Only a plain list of AARRGGBB gets no notice. */
static enum layout guess_alpha(const struct list *list, size_t count)
{
	bool first_constant, last_constant;
	int first = likeness_to_alpha(list, count, 24, &first_constant);
	int last = likeness_to_alpha(list, count, 0, &last_constant);
	/* Colours that are all transparent are unlikely. */
	bool is_last = last > first && !(last_constant && !(uint8_t)list->with_alpha[0]);

	if (!list->has_hash && strcasestr(list->text->all, "paint.net"))
		return LAYOUT_ARGB;
	if (list->has_hash && first_constant == last_constant)
		return LAYOUT_GUESS;

	if (is_last)
		notice(list->reader, "read as RRGGBBAA; --layout argb says otherwise");
	else if (!first_constant || last_constant || list->has_hash)
		notice(list->reader, "read as AARRGGBB; --layout rgba says otherwise");

	return is_last ? LAYOUT_RGBA : LAYOUT_ARGB;
}

static bool drop_alpha(const struct list *list, size_t first_line)
{
	struct reader *reader = list->reader;
	size_t i, all = reader->table.count, count = MIN(all, TABLE_SIZE);
	enum layout layout = reader->layout ?: guess_alpha(list, count);

	reader->has_alpha = true;
	if (!layout)
		return fail(reader, "line %zu: alpha may come first or last; %s", first_line,
			    "give --layout argb or --layout rgba");

	reader->table.count = 0;
	for (i = 0; i < count; i++)
		add_packed_color(reader, list->with_alpha[i] >> (layout == LAYOUT_RGBA ? 8 : 0));
	reader->table.count = all;

	return true;
}

bool read_hex_list(struct reader *reader, struct text *text)
{
	struct list list = { .reader = reader, .text = text };
	size_t first_line = 0;

	for (text_rewind(text); text_next_record(text);) {
		const char *name = word_end(text->line) + strspn(word_end(text->line), BLANKS ",");

		if (!list.digits && is_long_color(text->line)) {
			list.digits = count_digits(text->line);
			list.has_hash = *text->line == '#';
			first_line = text->line_number;
		}
		list.has_names |= *name && !is_comment(name);
	}

	for (text_rewind(text); text_next_line(text);)
		if (*text->line && !read_line(&list))
			return false;

	return list.digits != ALPHA_DIGITS || drop_alpha(&list, first_line);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the readers share. Those that return bool have set reader->error if it is false.
 */

#ifndef READER_H
#define READER_H

#include "formats.h"

#define DIGITS		"0123456789"
#define HEX_DIGITS	DIGITS "abcdefABCDEF"
#define BLANKS		" \t"
#define LAST_ENTRY	(TABLE_SIZE - 1)

#define UTF8_NO_BREAK_SPACE	"\xc2\xa0"
#define UTF8_BYTE_ORDER_MARK	"\xef\xbb\xbf"

/* A text in ASCII, with '\n' after each line, and a place in it */
struct text {
	char *all;
	/* What the file had in it */
	bool has_nul, has_unprintable, has_newline;
	char *next;
	/* Without blanks at either end */
	char *line;
	size_t line_number;
};

/* detect.c */
__attribute__((format(printf, 2, 3))) bool fail(struct reader *reader, const char *format, ...);
bool fail_at_line(struct reader *reader, const struct text *text, const char *fault);
bool starts_with_word(const char *line, const char *word);
void add_color(struct reader *reader, unsigned int red, unsigned int green, unsigned int blue);
void set_level(struct reader *reader, int entry, int channel, double level);

/* text.c */
bool text_decode(struct text *text, const uint8_t *bytes, size_t size);
bool text_next_line(struct text *text);
bool text_next_record(struct text *text);
bool is_comment(const char *text);

/* binary.c */
bool is_raw_size(size_t size);
bool read_raw(struct reader *reader, const uint8_t *bytes, size_t size);
bool read_riff(struct reader *reader, const uint8_t *bytes, size_t size);

/* These start with their first record as text->line. */
typedef bool text_reader(struct reader *reader, struct text *text);

/* decimal.c */
text_reader read_gimp, read_jasc, read_triples, read_setvtrgb;

/* hex.c */
bool is_hex_list(const char *line);
text_reader read_hex_list;

/* cal.c */
text_reader read_cal;

/* icc.c */
bool read_icc(struct reader *reader, const uint8_t *bytes, size_t size);

#endif /* READER_H */

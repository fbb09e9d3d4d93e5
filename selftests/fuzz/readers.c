// SPDX-License-Identifier: GPL-2.0-only
/*
 * ramdacctl's readers under libFuzzer. The sanitizers watch the memory, and the
 * checks here the results.
 */

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "../../tools/ramdacctl/formats/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_error(const char *error)
{
	assert(*error && strlen(error) < MESSAGE_SIZE);
}

static void check_table(const struct table *table)
{
	assert(table->is_ramp ? table->count == TABLE_SIZE : table->count > 0);

	/* Every palette format has 8 bits at the most. */
	for (size_t i = 0; !table->is_ramp && i < TABLE_SIZE; i++)
		for (int c = 0; c < CHANNELS; c++)
			assert(table->rgb[i][c] % EXPAND == 0);
}

/* Too plain to be taken for a binary format, or for another encoding */
static bool is_unix_text(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if ((bytes[i] < ' ' && bytes[i] != '\n' && bytes[i] != '\t') || bytes[i] > '~')
			return false;

	return memchr(bytes, '\n', size) && (size < 4 || memcmp(bytes, "RIFF", 4) != 0);
}

/* Saved as UTF-16 with CR LF, a text gives the same table, or the same error. */
static void check_as_notepad_saves_it(const uint8_t *bytes, size_t size, const struct reader *plain,
				      bool plain_read)
{
	uint8_t *wide = calloc(size + 1, 4);
	struct reader reader = {};
	size_t len = 2;
	bool read;

	assert(wide);
	wide[0] = 0xff;
	wide[1] = 0xfe;
	for (size_t i = 0; i < size; i++, len += 2) {
		if (bytes[i] == '\n') {
			wide[len] = '\r';
			len += 2;
		}
		wide[len] = bytes[i];
	}

	read = read_table(&reader, wide, len);
	free(wide);

	assert(read == plain_read);
	if (read) {
		assert(reader.table.count == plain->table.count);
		assert(!memcmp(reader.table.rgb, plain->table.rgb, sizeof(reader.table.rgb)));
	} else {
		assert(!strcmp(reader.error, plain->error));
	}
}

static bool read_and_check(struct reader *reader, const uint8_t *bytes, size_t size)
{
	bool read = read_table(reader, bytes, size);

	if (read)
		check_table(&reader->table);
	else
		check_error(reader->error);
	for (size_t i = 0; i < reader->num_notices && i < MAX_NOTICES; i++)
		check_error(reader->notices[i]);
	assert(!read || !reader->is_theme || reader->table.count <= CONSOLE_COLORS);

	return read;
}

static bool is_one_line(const char *text)
{
	for (; *text; text++)
		if (iscntrl((unsigned char)*text) && *text != '\t')
			return false;

	return true;
}

/* With a byte order mark and CR LF, a settings file says the same on the same lines. */
static void check_as_settings(const uint8_t *bytes, size_t size)
{
	char *text = malloc(size + 1), *saved = malloc(3 + 2 * size + 1);
	struct conf plain, other;
	bool more, other_more;
	size_t len = 0;

	assert(text && saved);
	memcpy(text, bytes, size);
	if (size && bytes[0] != 0xef)
		len = stpcpy(saved, "\xef\xbb\xbf") - saved;
	for (size_t i = 0; i < size; i++) {
		if (bytes[i] == '\n' && (!i || bytes[i - 1] != '\r'))
			saved[len++] = '\r';
		saved[len++] = text[i];
	}

	conf_open(&plain, text, size);
	conf_open(&other, saved, len);
	do {
		more = conf_next(&plain);
		other_more = conf_next(&other);
		assert(other_more == more && other.line_number == plain.line_number);
		assert(!strcmp(other.error, plain.error) && is_one_line(plain.error));
		if (!more)
			continue;

		assert(!*plain.error && !plain.value == !other.value);
		assert(!strcmp(other.name, plain.name) && is_one_line(plain.name));
		if (plain.value)
			assert(!strcmp(other.value, plain.value) && is_one_line(plain.value));
	} while (more);

	free(saved);
	free(text);
}

static void check_as_modeline(const uint8_t *bytes, size_t size)
{
	char *text = strndup((const char *)bytes, size);
	struct modeline mode;

	assert(text);
	if (modeline_read(text, &mode)) {
		assert(mode.khz && mode.edges[0] && mode.edges[4]);
		for (int i = 1; i < 4; i++)
			assert(mode.edges[i] >= mode.edges[i - 1] &&
			       mode.edges[4 + i] >= mode.edges[3 + i]);
	} else {
		check_error(mode.error);
	}

	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct reader reader = {};
	bool read = read_and_check(&reader, bytes, size);

	if (reader.is_raw) {
		read_and_check(&(struct reader) { .raw_bits = 6 }, bytes, size);
		read_and_check(&(struct reader) { .raw_bits = 8 }, bytes, size);
		read_and_check(&(struct reader) { .layout = LAYOUT_PLANES }, bytes, size);
	} else if (is_unix_text(bytes, size) && !strstr(reader.error, "is a picture")) {
		check_as_notepad_saves_it(bytes, size, &reader, read);
	}

	if (reader.is_theme)
		read_and_check(&(struct reader) { .use_fg_bg = FG_BG_USE }, bytes, size);
	if (reader.has_alpha)
		read_and_check(&(struct reader) { .layout = LAYOUT_RGBA }, bytes, size);

	check_as_settings(bytes, size);
	check_as_modeline(bytes, size);

	return 0;
}

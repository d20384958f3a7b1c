// SPDX-License-Identifier: MIT
/* From the encodings and line ends in which text is saved, to UTF-8. */
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

#define REPLACEMENT 0xfffdU
#define BYTE_ORDER_MARK 0xfeffU
#define DOS_END_OF_FILE 0x1aU
#define LAST_CHARACTER 0x10ffffU
/* No byte, in any encoding, grows to more than this in UTF-8. */
#define GROWTH 3

/**
 * struct input - Bytes being decoded
 * @at: the next one
 * @end: past the last
 * @unit: bytes in a code unit: 1 for UTF-8, 2 for UTF-16, 4 for UTF-32
 * @big_endian: their order
 */
struct input {
	const uint8_t *at;
	const uint8_t *end;
	size_t unit;
	bool big_endian;
};

/* Without a mark, the zeros in the first character give the encoding away. */
static void detect(struct input *in)
{
	const size_t size = in->end - in->at;
	const uint8_t *b = in->at;

	in->unit = 1;
	if (size >= 4 && ((!b[0] && !b[1]) || (!b[2] && !b[3]))) {
		in->unit = 4;
		in->big_endian = !b[0];
	} else if (size >= 2 && (!b[0] || !b[1] || (b[0] >= 0xfe && b[0] + b[1] == 0xfe + 0xff))) {
		in->unit = 2;
		in->big_endian = !b[0] || (b[0] == 0xfe && b[1]);
	}
}

static bool is_surrogate(uint32_t c)
{
	return c >= 0xd800 && c <= 0xdfff;
}

static uint32_t peek_unit(const struct input *in)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < in->unit; i++)
		unit = unit << 8 | in->at[in->big_endian ? i : in->unit - 1 - i];
	return unit;
}

static uint32_t next_wide(struct input *in)
{
	uint32_t c = peek_unit(in);

	in->at += in->unit;
	if (in->unit == 2 && c >> 10 == 0xd800 >> 10 && in->at < in->end &&
	    peek_unit(in) >> 10 == 0xdc00 >> 10) {
		c = 0x10000 + ((c & 0x3ff) << 10 | (peek_unit(in) & 0x3ff));
		in->at += in->unit;
	}
	return is_surrogate(c) || c > LAST_CHARACTER ? REPLACEMENT : c;
}

static uint32_t next_utf8(struct input *in)
{
	static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };
	uint32_t c = *in->at++;
	size_t more;

	if (c < 0x80)
		return c;
	more = (c >= 0xc0) + (c >= 0xe0) + (c >= 0xf0);
	if (!more || c >= 0xf8 || more > (size_t)(in->end - in->at))
		return REPLACEMENT;
	c &= 0x3fU >> more;
	for (size_t i = 0; i < more; i++) {
		if ((in->at[i] & 0xc0) != 0x80)
			return REPLACEMENT;
		c = c << 6 | (in->at[i] & 0x3f);
	}
	if (c < least[more] || c > LAST_CHARACTER || is_surrogate(c))
		return REPLACEMENT;
	in->at += more;
	return c;
}

static char *put_utf8(char *to, uint32_t c)
{
	static const uint8_t leads[] = { 0, 0xc0, 0xe0, 0xf0 };
	unsigned int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

	*to++ = (char)(leads[more] | c >> 6 * more);
	while (more--)
		*to++ = (char)(0x80 | (c >> 6 * more & 0x3f));
	return to;
}

/* What word processors and web pages put in place of the plain characters. */
static uint32_t plain(uint32_t c)
{
	if (c == '\r' || c == 0x2028)
		return '\n';
	if (c == 0xa0 || c == 0x202f || c == '\f' || c == '\v')
		return ' ';
	return c;
}

static int convert(const char *path, struct input *in, char *to)
{
	unsigned int line = 1;
	uint32_t last = 0;

	while (in->at < in->end) {
		const uint32_t c = in->unit == 1 ? next_utf8(in) : next_wide(in);
		const bool second_half = c == '\n' && last == '\r';

		last = c;
		/* Files that were joined have a mark in the middle. */
		if (second_half || c == BYTE_ORDER_MARK ||
		    (c == DOS_END_OF_FILE && in->at == in->end))
			continue;
		if (plain(c) == '\n')
			line++;
		else if (plain(c) < ' ' && c != '\t')
			return dlpc_fail(-EBADMSG, "%s:%u: this is no text: it has the byte 0x%02x",
					 path, line, c);
		to = put_utf8(to, plain(c));
	}
	*to = '\0';
	return 0;
}

/* Finds the encoding that an XML declaration names, if it is a code page. */
static bool declared_code_page(const uint8_t *data, size_t size, char name[32])
{
	char head[128] = "";
	const char *found;

	memcpy(head, data, size < sizeof(head) ? size : sizeof(head) - 1);
	head[strcspn(head, ">")] = '\0';
	found = strstr(head, "encoding");
	return !strncmp(head, "<?xml", strlen("<?xml")) && found &&
	       sscanf(found, "encoding = %*[\"']%31[-_A-Za-z0-9]", name) == 1 && name[0] != 'u' &&
	       name[0] != 'U';
}

/* If the C library lacks the code page, its characters just stay unknown. */
static void apply_declaration(uint8_t **data, size_t *size)
{
	size_t left = *size, room = GROWTH * *size;
	char name[32], *from = (char *)*data, *out, *to;
	iconv_t converter;

	if (!declared_code_page(*data, *size, name))
		return;
	converter = iconv_open("UTF-8", name);
	if ((intptr_t)converter == -1)
		return;
	out = malloc(room);
	to = out;
	if (out && iconv(converter, &from, &left, &to, &room) != (size_t)-1) {
		free(*data);
		*data = (uint8_t *)out;
		*size = to - out;
	} else {
		free(out);
	}
	iconv_close(converter);
}

int dlpc_text_read(const char *path, char **text)
{
	struct input in = {};
	uint8_t *data;
	size_t size;
	int err;

	*text = NULL;
	err = dlpc_read_file(path, DLPC_TEXT_MAX_SIZE, &data, &size);
	if (err)
		return err;
	apply_declaration(&data, &size);
	in.at = data;
	in.end = data + size;
	detect(&in);

	if (size % in.unit) {
		err = dlpc_fail(-EBADMSG, "%s is no text file, or is UTF-%zu that was cut short",
				path, 8 * in.unit);
	} else {
		*text = malloc(GROWTH * size + 1);
		err = *text ? convert(path, &in, *text) : dlpc_fail(-ENOMEM, "out of memory");
	}
	free(data);
	if (err) {
		free(*text);
		*text = NULL;
	}
	return err;
}

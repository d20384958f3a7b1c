// SPDX-License-Identifier: MIT
/* From the encodings and line ends in which text is saved, to UTF-8. iconv does the decoding. */
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

#define REPLACEMENT 0xfffd
#define BYTE_ORDER_MARK 0xfeff
#define DOS_END_OF_FILE 0x1a
#define LAST_CHARACTER 0x10ffff
#define UTF8_MAX_BYTES 4

/**
 * struct encoding - How a text was saved
 * @name: for iconv_open()
 * @unit: the bytes of a code unit
 */
struct encoding {
	char name[32];
	size_t unit;
};

/* Without a mark, the zeros in the first character give the form of Unicode away. */
static struct encoding unicode_form(const uint8_t *b, size_t size)
{
	struct encoding form = { .name = "UTF-8", .unit = 1 };

	if (size >= 4 && ((!b[0] && !b[1]) || (!b[2] && !b[3])))
		form.unit = 4;
	else if (size >= 2 && (!b[0] || !b[1] || (b[0] >= 0xfe && b[0] + b[1] == 0xfe + 0xff)))
		form.unit = 2;
	if (form.unit > 1)
		snprintf(form.name, sizeof(form.name), "UTF-%zu%s", 8 * form.unit,
			 !b[0] || (b[0] == 0xfe && b[1] == 0xff) ? "BE" : "LE");
	return form;
}

/* Finds the encoding that an XML declaration names, if it is a code page. */
static bool declared_code_page(const uint8_t *data, size_t size, struct encoding *page)
{
	char head[128] = "";
	const char *found;

	memcpy(head, data, size < sizeof(head) ? size : sizeof(head) - 1);
	head[strcspn(head, ">")] = '\0';
	found = strstr(head, "encoding");
	page->unit = 1;
	return !strncmp(head, "<?xml", strlen("<?xml")) && found &&
	       sscanf(found, "encoding = %*[\"']%31[-_A-Za-z0-9]", page->name) == 1 &&
	       !strchr("uU", page->name[0]);
}

/*
 * @wide has room for @size characters, and @count receives how many there are.
 * Return: how many code units had to be replaced, or a negative errno.
 */
static int decode(const struct encoding *encoding, const uint8_t *data, size_t size, wchar_t *wide,
		  size_t *count)
{
	iconv_t converter = iconv_open("WCHAR_T", encoding->name);
	size_t room = size * sizeof(*wide);
	char *from = (char *)data, *to = (char *)wide;
	int replaced = 0;

	if ((intptr_t)converter == -1)
		return -errno;
	while (iconv(converter, &from, &size, &to, &room) == (size_t)-1 && room) {
		const size_t skipped = size < encoding->unit ? size : encoding->unit;

		to = mempcpy(to, &(wchar_t){ REPLACEMENT }, sizeof(*wide));
		room -= sizeof(*wide);
		from += skipped;
		size -= skipped;
		replaced++;
	}
	iconv_close(converter);
	*count = (to - (char *)wide) / sizeof(*wide);
	return replaced;
}

/* What word processors and web pages put in place of the plain characters. */
static wchar_t plain(wchar_t c)
{
	if (c == '\r' || c == 0x2028)
		return '\n';
	if (c == 0xa0 || c == 0x202f || c == '\f' || c == '\v')
		return ' ';
	return c > LAST_CHARACTER ? REPLACEMENT : c;
}

/* Return: how many characters are left. */
static size_t tidy(wchar_t *wide, size_t count)
{
	size_t kept = 0;
	wchar_t last = 0;

	if (count && wide[count - 1] == DOS_END_OF_FILE)
		count--;
	for (size_t i = 0; i < count; i++) {
		const wchar_t c = wide[i];

		/* Files that were joined have a mark in the middle. */
		if (c != BYTE_ORDER_MARK && !(c == '\n' && last == '\r'))
			wide[kept++] = plain(c);
		last = c;
	}
	return kept;
}

static int encode(wchar_t *wide, size_t count, char **text)
{
	size_t left = count * sizeof(*wide), room = count * UTF8_MAX_BYTES;
	iconv_t converter = iconv_open("UTF-8", "WCHAR_T");
	char *from = (char *)wide, *to;

	if ((intptr_t)converter == -1)
		return -ENOMEM;
	to = calloc(room + 1, 1);
	*text = to;
	if (to)
		iconv(converter, &from, &left, &to, &room);
	iconv_close(converter);
	return to ? (int)(to - *text) : -ENOMEM;
}

int dlpc_text_decode(const uint8_t *data, size_t size, char **text)
{
	wchar_t *wide = calloc(size + 1, sizeof(*wide));
	struct encoding encoding;
	size_t count = 0;
	int ret = 0;

	*text = NULL;
	if (!wide)
		return dlpc_fail(-ENOMEM, "out of memory");
	/* An editor that saves a file anew leaves its declaration as it was. */
	if (!declared_code_page(data, size, &encoding) ||
	    decode(&encoding, data, size, wide, &count)) {
		encoding = unicode_form(data, size);
		ret = decode(&encoding, data, size, wide, &count);
	}
	if (ret >= 0)
		ret = encode(wide, tidy(wide, count), text);
	free(wide);
	if (ret == -EINVAL)
		return dlpc_fail(-ENOSYS, "iconv lacks %s; save the file as UTF-8", encoding.name);
	return ret < 0 ? dlpc_fail(ret, "cannot decode the text: %s", strerror(-ret)) : ret;
}

static int decode_file(const char *path, const uint8_t *data, size_t size, char **text)
{
	const size_t unit = unicode_form(data, size).unit;
	unsigned int line = 1;
	int length;

	if (size % unit)
		return dlpc_fail(-EBADMSG, "%s is no text file, or is UTF-%zu that was cut short",
				 path, 8 * unit);
	length = dlpc_text_decode(data, size, text);
	if (length < 0)
		return dlpc_fail(length, "%s: %s", path, dlpc_error());
	for (int i = 0; i < length; i++) {
		const unsigned char c = (*text)[i];

		if (c == '\n')
			line++;
		else if (c < ' ' && c != '\t')
			return dlpc_fail(-EBADMSG, "%s:%u: this is no text: it has the byte 0x%02x",
					 path, line, c);
	}
	return 0;
}

int dlpc_text_read(const char *path, char **text)
{
	uint8_t *data;
	size_t size;
	int err;

	*text = NULL;
	err = dlpc_read_file(path, DLPC_TEXT_MAX_SIZE, &data, &size);
	if (err)
		return err;
	err = decode_file(path, data, size, text);
	free(data);
	if (err) {
		free(*text);
		*text = NULL;
	}
	return err;
}

// SPDX-License-Identifier: MIT
/*
 * A cell that would be a formula gets an apostrophe in front. A byte that is not
 * safe to print, or would not be read back as it is, is written as \xHH.
 */
#include <stdlib.h>
#include <string.h>

#include "../base/number.h"
#include "../base/text.h"
#include "../base/util.h"
#include "plan-cells.h"

#define FORMULA "=+-@"
#define PREFIXED FORMULA "'"
#define DELETE 0x7f
#define ESCAPE_LENGTH 4

/* In UTF-8: the controls C1, the marks of direction, and the separator of paragraphs. */
static const struct {
	const char *lead;
	unsigned char least;
	unsigned char most;
} unsafe[] = {
	{ .lead = "\xc2", .least = 0x80, .most = 0x9f },
	{ .lead = "\xd8", .least = 0x9c, .most = 0x9c },
	{ .lead = "\xe2\x80", .least = 0x8e, .most = 0x8f },
	{ .lead = "\xe2\x80", .least = 0xa8, .most = 0xae },
	{ .lead = "\xe2\x81", .least = 0xa6, .most = 0xa9 },
};

static bool starts_unsafely(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(unsafe); i++) {
		const size_t length = strlen(unsafe[i].lead);

		if (!strncmp(text, unsafe[i].lead, length) &&
		    (unsigned char)text[length] >= unsafe[i].least &&
		    (unsigned char)text[length] <= unsafe[i].most)
			return true;
	}
	return false;
}

/* Tells whether the characters beyond ASCII can be written as they are. */
static bool is_plain_unicode(const char *text)
{
	bool ascii = true, same;
	char *decoded;

	for (const char *c = text; *c; c++) {
		if (starts_unsafely(c))
			return false;
		ascii &= (unsigned char)*c <= DELETE;
	}
	if (ascii)
		return true;
	same = dlpc_text_decode((const uint8_t *)text, strlen(text), &decoded) >= 0 &&
	       !strcmp(decoded, text);
	free(decoded);
	return same;
}

/* Return: the byte that an escape at the start of @text stands for, or 0. */
static char escaped_byte(const char *text)
{
	char digits[3] = "";
	uint32_t byte;

	if (strncmp(text, "\\x", 2) != 0 || strnlen(text, ESCAPE_LENGTH) < ESCAPE_LENGTH)
		return 0;
	memcpy(digits, text + 2, 2);
	return (char)(dlpc_parse_whole(digits, 16, 1, UINT8_MAX, &byte) ? byte : 0);
}

static bool needs_escape(const char *text, const char *at, bool unicode)
{
	const unsigned char c = *at;

	/* Blanks at a cell's ends are dropped when it is read. */
	if (c == ' ')
		return at == text || !at[1];
	/* Whichever of these a spreadsheet splits the line at, no formula may follow. */
	if (c == ';' || c == ',') {
		const char next = at[1 + strspn(at + 1, " \"")];

		return next && strchr(FORMULA, next);
	}
	return c < ' ' || c == DELETE || (c > DELETE && !unicode) || escaped_byte(at);
}

static bool needs_apostrophe(const char *text)
{
	double number;

	if (*text == '-' && dlpc_parse_decimal(text, strlen(text), &number))
		return false;
	return *text && strchr(PREFIXED, *text);
}

void dlpc_cell_write(FILE *stream, const char *text)
{
	const char *quote = strpbrk(text, "\",;") ? "\"" : "";
	const bool unicode = is_plain_unicode(text);

	fprintf(stream, "%s%s", quote, needs_apostrophe(text) ? "'" : "");
	for (const char *at = text; *at; at++) {
		if (needs_escape(text, at, unicode))
			fprintf(stream, "\\x%02x", (unsigned char)*at);
		else if (*at == '"')
			fputs("\"\"", stream);
		else
			fputc(*at, stream);
	}
	fputs(quote, stream);
}

void dlpc_cell_restore(char *cell)
{
	const char *from = cell + (cell[0] == '\'' && cell[1] && strchr(PREFIXED, cell[1]));

	while (*from) {
		const char byte = escaped_byte(from);

		*cell++ = (char)(byte ? byte : *from);
		from += byte ? ESCAPE_LENGTH : 1;
	}
	*cell = '\0';
}

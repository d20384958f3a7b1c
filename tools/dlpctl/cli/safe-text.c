// SPDX-License-Identifier: MIT
/* Text from files and devices, which must not control a terminal, split a line or turn it round. */
#include <stdarg.h>

#include "safe-text.h"

#define NOT_UTF8 0xfffdU

/* Takes one character from *@text, or one byte that is not well-formed UTF-8. */
static unsigned int take_character(const char **text)
{
	const unsigned char *c = (const unsigned char *)*text;
	const size_t length = 2 + (*c >= 0xe0) + (*c >= 0xf0);
	unsigned int code = *c & (0x7fU >> length);

	++*text;
	if (*c < 0x80)
		return *c;
	/* Overlong forms, surrogates, and what lies beyond U+10FFFF. */
	if (*c < 0xc2 || (*c == 0xe0 && c[1] < 0xa0) || (*c == 0xf0 && c[1] < 0x90) ||
	    (*c == 0xed && c[1] > 0x9f) || (*c == 0xf4 && c[1] > 0x8f) || *c > 0xf4)
		return NOT_UTF8;
	for (size_t i = 1; i < length; i++) {
		if ((c[i] & 0xc0) != 0x80)
			return NOT_UTF8;
		code = code << 6 | (c[i] & 0x3f);
	}
	*text += length - 1;
	return code;
}

/* The controls C0 and C1, the marks of direction, and the separators of lines and paragraphs. */
static bool is_unsafe(unsigned int code)
{
	return code < 0x20 || (code >= 0x7f && code <= 0x9f) || code == 0x61c || code == 0x200e ||
	       code == 0x200f || (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2066 && code <= 0x2069);
}

void cli_print_safely(const char *text, FILE *stream)
{
	while (*text) {
		const char *start = text;
		const unsigned int code = take_character(&text);

		/* A lone byte goes by its own value, so that a name in Latin-1 stays usable. */
		if (is_unsafe(text - start == 1 ? (unsigned char)*start : code))
			putc('?', stream);
		else
			fwrite(start, 1, text - start, stream);
	}
}

void cli_print_line(FILE *stream, const char *fmt, ...)
{
	char text[8192];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	cli_print_safely(text, stream);
	putc('\n', stream);
}

void cli_print_json_text(const char *json)
{
	while (*json) {
		const char *start = json;
		const unsigned int code = take_character(&json);

		if (code == NOT_UTF8 || is_unsafe(code))
			printf("\\u%04x", code);
		else
			fwrite(start, 1, json - start, stdout);
	}
	putchar('\n');
}

// SPDX-License-Identifier: MIT
/* The words of a line. */
#include <errno.h>
#include <string.h>

#include "text.h"
#include "util.h"

static bool is_separator(char c, const char *separators)
{
	return c == ' ' || c == '\t' || (c && strchr(separators, c));
}

/* Returns the quote that closes the word, or NULL if it opens with none. */
static const char *skip_quote(char **at)
{
	static const struct {
		const char *open;
		const char *close;
	} quotes[] = {
		{ .open = "\"", .close = "\"" },
		{ .open = "'", .close = "'" },
		/* As word processors write them */
		{ .open = "\xe2\x80\x9c", .close = "\xe2\x80\x9d" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++) {
		if (!strncmp(*at, quotes[i].open, strlen(quotes[i].open))) {
			*at += strlen(quotes[i].open);
			return quotes[i].close;
		}
	}
	return NULL;
}

int dlpc_text_word(char **rest, const char *separators, char **word)
{
	const char *quote;
	char *at = *rest, *end;

	while (is_separator(*at, separators))
		at++;
	if (!*at || *at == '#')
		return 0;

	quote = skip_quote(&at);
	*word = at;
	if (quote) {
		end = strstr(at, quote);
		if (!end)
			return dlpc_fail(-EBADMSG, "a quote is not closed");
		at = end + strlen(quote);
		if (*at && *at != '#' && !is_separator(*at, separators))
			return dlpc_fail(-EBADMSG, "a space must follow the closing quote");
	} else {
		while (*at && *at != '#' && !is_separator(*at, separators))
			at++;
		end = at;
	}
	/* Wiping out a # ends the line here, as it should. */
	if (*at == '#')
		*at = '\0';
	*rest = *at ? at + 1 : at;
	*end = '\0';
	if (strstr(*word, DLPC_TEXT_UNKNOWN))
		return dlpc_fail(-EBADMSG, DLPC_TEXT_UNKNOWN_ADVICE);
	return 1;
}

static int lower(char c)
{
	return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool dlpc_text_equal(const char *a, const char *b)
{
	for (; lower(*a) == lower(*b); a++, b++)
		if (!*a)
			return true;
	return false;
}

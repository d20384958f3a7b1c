// SPDX-License-Identifier: MIT
/*
 * The order in which people expect names. strverscmp() does not give it: it
 * takes a leading zero for a fraction, and minds letter case.
 */
#include <ctype.h>
#include <string.h>

#include <dlpc/sequence.h>

#include "../base/util.h"

/* Moves both names past their numbers, which may be of any length. */
static int compare_numbers(const char **a, const char **b)
{
	const char *x = *a + strspn(*a, "0"), *y = *b + strspn(*b, "0");
	const size_t x_digits = strspn(x, DIGITS), y_digits = strspn(y, DIGITS);

	*a = x + x_digits;
	*b = y + y_digits;
	if (x_digits != y_digits)
		return x_digits < y_digits ? -1 : 1;
	return strncmp(x, y, x_digits);
}

/* The dot sorts first, so that a.png comes before a-inverse.png. */
static int rank(unsigned char c)
{
	if (c == '.')
		return 1;
	return c ? tolower(c) + 1 : 0;
}

int dlpc_natural_compare(const char *a, const char *b)
{
	const char *x = a, *y = b;
	int order = 0;

	while (!order && (*x || *y)) {
		if (isdigit((unsigned char)*x) && isdigit((unsigned char)*y))
			order = compare_numbers(&x, &y);
		else
			order = rank(*x++) - rank(*y++);
	}
	return order ? order : strcmp(a, b);
}

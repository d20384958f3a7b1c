// SPDX-License-Identifier: MIT
/* Numbers with fractions, in the text files that come with images. */
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../base/util.h"
#include "decimal.h"

bool dlpc_parse_decimal(const char *text, size_t length, double *value)
{
	char copy[64], *end;
	locale_t plain;

	if (!length || length >= sizeof(copy))
		return false;
	for (size_t i = 0; i < length; i++)
		copy[i] = (char)(text[i] == ',' ? '.' : text[i]);
	copy[length] = '\0';
	if (strspn(copy, DIGITS "+-.eE") != length)
		return false;
	plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
	if (!plain)
		return false;
	*value = strtod_l(copy, &end, plain);
	freelocale(plain);
	return !*end && isfinite(*value);
}

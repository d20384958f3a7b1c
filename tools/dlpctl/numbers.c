// SPDX-License-Identifier: MIT
/* Numbers on the command line. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "dlpctl.h"

bool cli_number(const char *what, const char *text, unsigned int min, unsigned int max,
		unsigned int *value)
{
	bool hex = text[0] == '0' && tolower((unsigned char)text[1]) == 'x';
	unsigned long long number;
	char *end;

	errno = 0;
	number = strtoull(text, &end, hex ? 16 : 10);
	if (!isdigit((unsigned char)text[0]) || *end || errno || number < min || number > max) {
		cli_usage("%s must be a number from %u to %u, not '%s'", what, min, max, text);
		return false;
	}
	*value = (unsigned int)number;
	return true;
}

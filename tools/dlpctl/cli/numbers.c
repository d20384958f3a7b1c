// SPDX-License-Identifier: MIT
/* Numbers and sizes on the command line. */
#include <string.h>

#include "cli.h"

bool cli_number(const char *what, const char *text, unsigned int min, unsigned int max,
		unsigned int *value)
{
	if (dlpc_parse_whole(text, 0, min, max, value))
		return true;
	cli_usage("%s must be a number from %u to %u, not '%s'", what, min, max, text);
	return false;
}

static bool scan_side(const char **text, unsigned int *side)
{
	*text += strspn(*text, " +");
	return !dlpc_scan_whole(text, 10, 1, DLPC_IMAGE_MAX_SIDE, side);
}

bool cli_scan_size(const char **text, unsigned int *width, unsigned int *height)
{
	if (!scan_side(text, width) || (**text != 'x' && **text != 'X'))
		return false;
	++*text;
	return scan_side(text, height);
}

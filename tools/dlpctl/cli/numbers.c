// SPDX-License-Identifier: MIT
/* Numbers and times on the command line. */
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

bool cli_time(const char *what, const char *text, uint64_t min_us, uint64_t *time_us)
{
	const int ret = dlpc_parse_time(text, time_us);

	if (ret < 0)
		cli_usage("%s must be a number with the unit us, ms or s, as in 2.5ms, not '%s'",
			  what, text);
	else if (ret)
		cli_usage("%s must be a whole number of microseconds, not '%s'", what, text);
	else if (*time_us < min_us || *time_us > DLPC_LIGHT_MAX_US)
		cli_usage("%s must be from %s to %s, not '%s'", what, dlpc_time_text(min_us).text,
			  dlpc_time_text(DLPC_LIGHT_MAX_US).text, text);
	else
		return true;
	return false;
}

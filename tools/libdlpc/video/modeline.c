// SPDX-License-Identifier: MIT
/* Reading a whole timing, as cvt, gtf and edid-decode print it. */
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "../base/error.h"
#include "../base/number.h"
#include "../base/util.h"
#include "modeline.h"

#define BLANKS " \t\n"
#define KHZ_PER_MHZ 1000U
#define MAX_CLOCK_MHZ 10000U
#define EXAMPLE "65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync"

static void skip_blanks(const char **text)
{
	*text += strspn(*text, BLANKS);
}

static bool take_word(const char **text, const char *word)
{
	const size_t length = strcspn(*text, BLANKS);

	if (length != strlen(word) || strncasecmp(*text, word, length) != 0)
		return false;
	*text += length;
	skip_blanks(text);
	return true;
}

static void skip_name(const char **text)
{
	const char *end;

	skip_blanks(text);
	take_word(text, "Modeline");
	end = **text == '"' ? strchr(*text + 1, '"') : NULL;
	if (end)
		*text = end + 1;
	skip_blanks(text);
}

static bool scan_axis(const char **text, struct dlpc_scan_axis *axis)
{
	uint32_t *const numbers[] = { &axis->shown, &axis->sync_start, &axis->sync_end,
				      &axis->total };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		skip_blanks(text);
		if (dlpc_scan_whole(text, 10, 1, UINT16_MAX, numbers[i]))
			return false;
	}
	return true;
}

static int check_axis(const struct dlpc_scan_axis *axis, const char *name)
{
	if (axis->shown <= axis->sync_start && axis->sync_start < axis->sync_end &&
	    axis->sync_end <= axis->total)
		return 0;
	return dlpc_fail(-EINVAL,
			 "a timing's %s numbers must rise: size, start of sync, end of sync, total; not %u %u %u %u",
			 name, axis->shown, axis->sync_start, axis->sync_end, axis->total);
}

static int parse_polarities(const char *text, struct dlpc_modeline *line)
{
	skip_blanks(&text);
	while (*text) {
		if (take_word(&text, "+hsync"))
			line->row.positive = true;
		else if (take_word(&text, "-hsync"))
			line->row.positive = false;
		else if (take_word(&text, "+vsync"))
			line->frame.positive = true;
		else if (take_word(&text, "-vsync"))
			line->frame.positive = false;
		else
			return dlpc_fail(-EINVAL,
					 "a timing may end with +hsync, -hsync, +vsync and -vsync, not '%.*s'",
					 (int)strcspn(text, BLANKS), text);
	}
	return 0;
}

int dlpc_modeline_parse(const char *text, struct dlpc_modeline *line)
{
	const char *rest = text;
	uint64_t clock_khz;
	int err;

	*line = (struct dlpc_modeline){};
	skip_name(&rest);
	if (dlpc_scan_fixed(&rest, KHZ_PER_MHZ, &clock_khz) < 0 || !scan_axis(&rest, &line->row) ||
	    !scan_axis(&rest, &line->frame))
		return dlpc_fail(-EINVAL,
				 "a timing is a clock in MHz and eight numbers from 1 to %u, as in '%s'; not '%s'",
				 UINT16_MAX, EXAMPLE, text);
	if (!clock_khz || clock_khz > (uint64_t)MAX_CLOCK_MHZ * KHZ_PER_MHZ)
		return dlpc_fail(-EINVAL, "a timing's clock is in MHz, above 0 and up to %u",
				 MAX_CLOCK_MHZ);
	line->clock_khz = clock_khz;
	err = check_axis(&line->row, "horizontal");
	if (err)
		return err;
	err = check_axis(&line->frame, "vertical");
	if (err)
		return err;
	return parse_polarities(rest, line);
}

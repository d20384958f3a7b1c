// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "dlpctl.h"
#include "times.h"

struct unit {
	const char *name;
	uint64_t us;
};

/* The first that is no larger than a time is the one to print it in. */
static const struct unit units[] = {
	{ .name = "s", .us = 1000000 },	  { .name = "ms", .us = 1000 }, { .name = "us", .us = 1 },
	{ .name = "\xc2\xb5s", .us = 1 }, /* with the micro sign */
	{ .name = "\xce\xbcs", .us = 1 }, /* with the Greek letter */
};

static const struct unit *find_unit(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (!strcasecmp(units[i].name, name))
			return &units[i];
	return NULL;
}

/* Saturates, which no range allows. */
static uint64_t whole_part(const char *text, uint64_t unit_us)
{
	uint64_t time = 0;

	for (; isdigit((unsigned char)*text); text++) {
		if (time > UINT64_MAX / 20)
			return UINT64_MAX / 2;
		time = time * 10 + (*text - '0') * unit_us;
	}
	return time;
}

/* False if a digit is finer than a microsecond. */
static bool add_fraction(const char *text, uint64_t unit_us, uint64_t *time)
{
	for (; isdigit((unsigned char)*text); text++) {
		unit_us /= 10;
		if (!unit_us && *text != '0')
			return false;
		*time += (*text - '0') * unit_us;
	}
	return true;
}

bool cli_time(const char *what, const char *text, uint64_t min_us, uint64_t max_us,
	      uint64_t *time_us)
{
	const size_t whole = strspn(text, "0123456789");
	const char *fraction = text + whole + (text[whole] == '.');
	const size_t places = strspn(fraction, "0123456789");
	const struct unit *unit = find_unit(fraction + places + (fraction[places] == ' '));
	uint64_t time;

	if (!unit || (!whole && !places)) {
		cli_usage("%s must be a number with the unit us, ms or s, as in 2.5ms, not '%s'",
			  what, text);
		return false;
	}
	time = whole_part(text, unit->us);
	if (!add_fraction(fraction, unit->us, &time)) {
		cli_usage("%s must be a whole number of microseconds, not '%s'", what, text);
		return false;
	}
	if (time < min_us || time > max_us) {
		cli_usage("%s must be from %s to %s, not '%s'", what, cli_time_text(min_us).text,
			  cli_time_text(max_us).text, text);
		return false;
	}
	*time_us = time;
	return true;
}

struct time_text cli_time_text(uint64_t time_us)
{
	const struct unit *unit = units;
	struct time_text out;
	uint64_t rest;
	int used;

	while (unit->us > 1 && unit->us > time_us)
		unit++;
	used = snprintf(out.text, sizeof(out.text), "%" PRIu64, time_us / unit->us);
	rest = time_us % unit->us;
	if (rest)
		out.text[used++] = '.';
	for (uint64_t place = unit->us / 10; rest; place /= 10) {
		out.text[used++] = (char)('0' + rest / place);
		rest %= place;
	}
	snprintf(out.text + used, sizeof(out.text) - used, "%s", unit->name);
	return out;
}

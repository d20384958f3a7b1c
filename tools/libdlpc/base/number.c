// SPDX-License-Identifier: MIT
#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "number.h"
#include "util.h"

/* Far beyond every range, with room to add a fraction. */
#define SATURATED (UINT64_C(1) << 62)

struct unit {
	const char *name;
	uint32_t us;
};

/* The first that is no larger than a time is the one to print it in. */
static const struct unit units[] = {
	{ .name = "s", .us = 1000000 },
	{ .name = "ms", .us = 1000 },
	{ .name = "us", .us = 1 },
	/* With the micro sign, and with the Greek letter */
	{ .name = "\xc2\xb5s", .us = 1 },
	{ .name = "\xce\xbcs", .us = 1 },
};

/* Return: 16 for what is no digit. */
static unsigned int digit_value(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 'a' - 'A';
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

/* Return: the number times @scale, or SATURATED. */
static uint64_t scan_digits(const char **text, unsigned int base, uint64_t scale)
{
	uint64_t number = 0;

	for (; digit_value(**text) < base; ++*text)
		number = number < SATURATED / base ? number * base + digit_value(**text) * scale :
						     SATURATED;
	return number;
}

int dlpc_scan_whole(const char **text, unsigned int base, uint32_t min, uint32_t max,
		    uint32_t *value)
{
	const char *at = *text;
	uint64_t number;

	if (!base) {
		base = strncasecmp(at, "0x", 2) ? 10 : 16;
		at += base == 16 ? 2 : 0;
	}
	if (digit_value(*at) >= base)
		return -EINVAL;
	number = scan_digits(&at, base, 1);
	*text = at;
	if (number < min || number > max)
		return -ERANGE;
	*value = number;
	return 0;
}

bool dlpc_parse_whole(const char *word, unsigned int base, uint32_t min, uint32_t max,
		      uint32_t *value)
{
	return !dlpc_scan_whole(&word, base, min, max, value) && !*word;
}

int dlpc_scan_fixed(const char **text, uint32_t scale, uint64_t *value)
{
	bool too_fine = false;

	if (digit_value((*text)[**text == '.']) >= 10)
		return -EINVAL;
	*value = scan_digits(text, 10, scale);
	if (**text != '.')
		return 0;
	for (++*text; digit_value(**text) < 10; ++*text) {
		scale /= 10;
		too_fine |= !scale && **text != '0';
		*value += digit_value(**text) * scale;
	}
	return too_fine;
}

bool dlpc_scan_real(const char **text, double *value)
{
	const char *start = *text;
	locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
	char *end;

	if (!plain)
		return false;
	*value = strtod_l(start, &end, plain);
	freelocale(plain);
	*text = end;
	return end != start && isfinite(*value);
}

bool dlpc_parse_decimal(const char *text, size_t length, double *value)
{
	char copy[64];
	const char *rest = copy;

	if (length >= sizeof(copy))
		return false;
	for (size_t i = 0; i < length; i++)
		copy[i] = (char)(text[i] == ',' ? '.' : text[i]);
	copy[length] = '\0';
	return strspn(copy, DIGITS "+-.eE") == length && dlpc_scan_real(&rest, value) && !*rest;
}

int dlpc_parse_time(const char *text, uint64_t *time_us)
{
	const char *end = text + strspn(text, DIGITS ".");

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (!strcasecmp(end + (*end == ' '), units[i].name)) {
			const int ret = dlpc_scan_fixed(&text, units[i].us, time_us);

			return text == end ? ret : -EINVAL;
		}
	}
	return -EINVAL;
}

struct dlpc_time_text dlpc_time_text(uint64_t time_us)
{
	const struct unit *unit = units;
	struct dlpc_time_text out;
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

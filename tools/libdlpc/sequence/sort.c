// SPDX-License-Identifier: MIT
/* Sorting names whose numbers may have fractions and signs. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <dlpc/sequence.h>

#include "../base/error.h"
#include "../base/util.h"

/* In a key, this stands for a hyphen that is a sign. */
#define MINUS '\1'

/**
 * struct keyed - A name, prepared for sorting by decimals
 * @name: the name
 * @key: a copy with its signs marked
 */
struct keyed {
	const char *name;
	char *key;
};

/* Digits, which may be of any length, with no zeros before or after them. */
struct number {
	bool negative;
	const char *whole, *fraction;
	size_t whole_digits, fraction_digits;
};

struct prefix {
	const char *text;
	size_t length;
};

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool has_fraction(const char *at)
{
	return (*at == '.' || *at == ',') && is_digit(at[1]);
}

/* Moves @at past the number. In 1.2.3 or a date, each part is a whole number. */
static struct number take_number(const char *key, const char **at)
{
	struct number n = { .negative = **at == MINUS, .fraction = "" };
	const char *start = *at + n.negative, *end = start + strspn(start, DIGITS);
	const bool chained = start - key >= 2 && start[-1] == *end && is_digit(start[-2]);

	n.whole = start + strspn(start, "0");
	n.whole_digits = end - n.whole;
	*at = end;
	if (has_fraction(end) && !chained) {
		const char *after = end + 1 + strspn(end + 1, DIGITS);

		if (has_fraction(after) && *after == *end)
			return n;
		n.fraction = end + 1;
		n.fraction_digits = after - n.fraction;
		while (n.fraction_digits && n.fraction[n.fraction_digits - 1] == '0')
			n.fraction_digits--;
		*at = after;
	}
	return n;
}

static int compare_sizes(size_t a, size_t b)
{
	return (a > b) - (a < b);
}

static int compare_magnitudes(const struct number *a, const struct number *b)
{
	const int longer = compare_sizes(a->fraction_digits, b->fraction_digits);
	int order;

	if (a->whole_digits != b->whole_digits)
		return compare_sizes(a->whole_digits, b->whole_digits);
	order = strncmp(a->whole, b->whole, a->whole_digits);
	if (order)
		return order;
	order = strncmp(a->fraction, b->fraction,
			longer < 0 ? a->fraction_digits : b->fraction_digits);
	return order ? order : longer;
}

static int compare_numbers(struct number a, struct number b)
{
	if (a.negative != b.negative)
		return a.negative ? -1 : 1;
	return a.negative ? compare_magnitudes(&b, &a) : compare_magnitudes(&a, &b);
}

static bool starts_number(const char *at)
{
	return is_digit(at[*at == MINUS]);
}

/* Other characters are in their natural order, where a number counts as a digit. */
static int compare_characters(const char *x, const char *y)
{
	const char a[] = { starts_number(x) ? '0' : (char)tolower((unsigned char)*x), '\0' };
	const char b[] = { starts_number(y) ? '0' : (char)tolower((unsigned char)*y), '\0' };

	return dlpc_natural_compare(a, b);
}

static int compare_values(const char *a, const char *b)
{
	const char *x = a, *y = b;
	int order = 0;

	while (!order && (*x || *y)) {
		if (starts_number(x) && starts_number(y))
			order = compare_numbers(take_number(a, &x), take_number(b, &y));
		else
			order = compare_characters(x++, y++);
	}
	return order;
}

static int by_decimals(const void *a, const void *b)
{
	const struct keyed *x = a, *y = b;
	const int order = compare_values(x->key, y->key);

	return order ? order : dlpc_natural_compare(x->name, y->name);
}

static int by_nature(const void *a, const void *b)
{
	return dlpc_natural_compare(*(const char *const *)a, *(const char *const *)b);
}

static int by_bytes(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* For bsearch(): a name matches if it has a digit right after the prefix. */
static int by_prefix(const void *a, const void *b)
{
	const struct prefix *prefix = a;
	const char *name = *(const char *const *)b;
	const int order = strncmp(prefix->text, name, prefix->length);

	if (order || is_digit(name[prefix->length]))
		return order;
	return '0' - (unsigned char)name[prefix->length];
}

/* @names are in the order of their bytes. */
static bool is_sign(const char *name, size_t at, const char **names, size_t count)
{
	const struct prefix prefix = { .text = name, .length = at };
	unsigned char before;

	if (name[at] != '-' || !is_digit(name[at + 1]))
		return false;
	before = at ? name[at - 1] : '/';
	if (isdigit(before))
		return false;
	if (!isalpha(before) && isascii(before) && !strchr(")]", before))
		return true;
	return bsearch(&prefix, (void *)names, count, sizeof(*names), by_prefix);
}

static int make_keys(const char **names, size_t count, struct keyed *keyed)
{
	qsort((void *)names, count, sizeof(*names), by_bytes);
	for (size_t i = 0; i < count; i++) {
		keyed[i] = (struct keyed){ .name = names[i], .key = strdup(names[i]) };
		if (!keyed[i].key)
			return dlpc_fail(-ENOMEM, "out of memory");
		for (size_t at = 0; names[i][at]; at++)
			if (is_sign(names[i], at, names, count))
				keyed[i].key[at] = MINUS;
	}
	return 0;
}

/* 1.1 beside 1.10 shows that the point joins two counters, unless there is a 1.05 too. */
static bool has_counters(const struct keyed *keyed, size_t count)
{
	bool twins = false;

	for (size_t i = 0; i < count; i++) {
		const char *key = keyed[i].key;

		for (const char *at = key; *at; at++)
			if (*at == MINUS || (has_fraction(at) && at[1] == '0' && is_digit(at[2])))
				return false;
		twins |= i && strlen(key) != strlen(keyed[i - 1].key) &&
			 !compare_values(keyed[i - 1].key, key);
	}
	return twins;
}

static int check_agreement(const struct keyed *keyed, size_t count)
{
	if (has_counters(keyed, count))
		return 0;
	for (size_t i = 1; i < count; i++)
		if (dlpc_natural_compare(keyed[i - 1].name, keyed[i].name) > 0)
			return dlpc_fail(-EINVAL,
					 "the order is in doubt: %s comes before %s if their numbers have decimals and minus signs, and after it in natural order; use %s or %s",
					 keyed[i - 1].name, keyed[i].name,
					 dlpc_term("DLPC_SORT_DECIMAL"),
					 dlpc_term("DLPC_SORT_NATURAL"));
	return 0;
}

static int sort_by_decimals(const char **names, size_t count, enum dlpc_sort sort,
			    struct keyed *keyed)
{
	int err = make_keys(names, count, keyed);

	if (err)
		return err;
	qsort(keyed, count, sizeof(*keyed), by_decimals);
	for (size_t i = 0; i < count; i++)
		names[i] = keyed[i].name;
	return sort == DLPC_SORT_UNKNOWN ? check_agreement(keyed, count) : 0;
}

int dlpc_sort_names(const char **names, size_t count, enum dlpc_sort sort)
{
	int err = 0;

	if ((unsigned int)sort > DLPC_SORT_DECIMAL)
		return dlpc_fail(-EINVAL, "%d is not a way to sort", sort);
	if (count < 2)
		return 0;
	if (sort != DLPC_SORT_NATURAL) {
		struct keyed *keyed = calloc(count, sizeof(*keyed));

		if (!keyed)
			return dlpc_fail(-ENOMEM, "out of memory");
		err = sort_by_decimals(names, count, sort, keyed);
		for (size_t i = 0; i < count; i++)
			free(keyed[i].key);
		free(keyed);
	}
	if (sort != DLPC_SORT_DECIMAL)
		qsort((void *)names, count, sizeof(*names), by_nature);
	return err;
}

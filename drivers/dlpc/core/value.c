// SPDX-License-Identifier: GPL-2.0-only
#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include "value.h"

/* Real values are worked out in millionths. */
#define MICRO 1000000
#define DECIMALS 6
/* A value that ends within this many decimals is shown exactly. */
#define EXACT_STEP 100
#define MAX_TEXT 96

const struct dlpc_format dlpc_switch = { .kind = DLPC_SWITCH, .max = 1 };
EXPORT_SYMBOL_GPL(dlpc_switch);
const struct dlpc_format dlpc_action = { .kind = DLPC_ACTION, .max = 1 };
EXPORT_SYMBOL_GPL(dlpc_action);
const struct dlpc_format dlpc_u32 = { .max = U32_MAX };
EXPORT_SYMBOL_GPL(dlpc_u32);
/* The period of the background check or of the fault monitor; 0 switches it off. */
const struct dlpc_format dlpc_period_ms = { .min = 10, .max = 3600000, .or_zero = true };
EXPORT_SYMBOL_GPL(dlpc_period_ms);

/* kstrtobool() looks at one letter, and would take "10" or "yellow" for on. */
static const struct dlpc_choice switch_words[] = {
	{ "0", 0 },    { "off", 0 }, { "no", 0 }, { "n", 0 },	{ "false", 0 },
	{ "0x0", 0 },  { "1", 1 },   { "on", 1 }, { "yes", 1 }, { "y", 1 },
	{ "true", 1 }, { "0x1", 1 }, {},
};

static int parse_choice(const struct dlpc_choice *choice, const char *text, s64 *n)
{
	for (; choice->name; choice++) {
		if (!strcasecmp(choice->name, text)) {
			*n = choice->value;
			return 0;
		}
	}
	return -EINVAL;
}

static u64 div_closest(u64 dividend, u64 divisor)
{
	return div64_u64(dividend + divisor / 2, divisor);
}

static u64 encode(const struct dlpc_format *format, u64 micro)
{
	return div_closest(micro * (format->div ?: 1), (u64)(format->mul ?: 1) * MICRO);
}

static int parse_magnitude(char *text, u64 *micro)
{
	char *fraction = strchr(text, '.');
	unsigned int weight = MICRO;
	u64 whole = 0;
	int ret;

	if (fraction)
		*fraction++ = '\0';
	if (*text || !fraction || !*fraction) {
		if (!isdigit(*text))
			return -EINVAL;
		ret = kstrtou64(text, !fraction && !strncasecmp(text, "0x", 2) ? 16 : 10, &whole);
		if (ret)
			return ret;
	}
	if (whole > S64_MAX / MICRO - 1)
		return -ERANGE;

	*micro = whole * MICRO;
	for (; fraction && *fraction; fraction++) {
		if (!isdigit(*fraction))
			return -EINVAL;
		weight /= 10;
		*micro += (*fraction - '0') * weight;
	}
	return 0;
}

static int parse_number(const struct dlpc_format *format, char *text, s64 *n)
{
	const bool negative = *text == '-';
	s64 scaled;
	u64 micro;
	int ret;

	ret = parse_magnitude(text + (negative || *text == '+'), &micro);
	if (ret)
		return ret;
	if (check_mul_overflow((s64)micro, (s64)(format->div ?: 1), &scaled))
		return -ERANGE;

	*n = encode(format, micro);
	/* A scaled quantity is rounded to the chip's step, but a plain count must be whole. */
	if (!format->mul && !format->div && *n * MICRO != micro)
		return -EINVAL;
	if (negative)
		*n = -*n;
	if (!*n && format->or_zero)
		return 0;
	return *n < format->min || *n > format->max ? -ERANGE : 0;
}

static int parse_numbers(const struct dlpc_format *format, char *text, struct dlpc_value *value)
{
	unsigned int count = 0;
	char *word;
	int ret;

	if (format->count < 2)
		return parse_number(format, text, &value->n[0]);

	/*
	 * Replace each separator with a space. The x of "0x10" is not one, though that of
	 * "8x6" is.
	 */
	for (word = text; *word; word++) {
		const bool hex = word > text && word[-1] == '0' && tolower(*word) == 'x' &&
				 (word - 1 == text || word[-2] == ' ');

		if (*word == ',' || isspace(*word) || (tolower(*word) == format->separator && !hex))
			*word = ' ';
	}

	while ((word = strsep(&text, " "))) {
		if (!*word)
			continue;
		if (count == format->count)
			return -EINVAL;
		ret = parse_number(format, word, &value->n[count++]);
		if (ret)
			return ret;
	}
	return count == format->count ? 0 : -EINVAL;
}

/**
 * dlpc_value_parse() - Read a value as people type it
 * @format: what is allowed
 * @text: the text, with any white space around it
 * @value: the result
 *
 * Return: 0, -ERANGE for a number out of range, or -EINVAL.
 */
int dlpc_value_parse(const struct dlpc_format *format, const char *text, struct dlpc_value *value)
{
	char copy[MAX_TEXT];
	char *word;

	if (strscpy(copy, text, sizeof(copy)) < 0)
		return -EINVAL;
	word = strim(copy);
	*value = (struct dlpc_value){};

	switch (format->kind) {
	case DLPC_SWITCH:
		return parse_choice(switch_words, word, &value->n[0]);
	case DLPC_ACTION:
		return parse_choice(switch_words, word, &value->n[0]) || !value->n[0] ? -EINVAL : 0;
	case DLPC_CHOICE:
		return parse_choice(format->choices, word, &value->n[0]);
	default:
		return parse_numbers(format, word, value);
	}
}
EXPORT_SYMBOL_GPL(dlpc_value_parse);

/* Uses the fewest decimals that give @n again, so that 33.3 reads back as 33.3. */
static int print_number(const struct dlpc_format *format, s64 n, char *buf, size_t size)
{
	const u64 magnitude = abs(n);
	u64 micro = div_closest(magnitude * (format->mul ?: 1) * MICRO, format->div ?: 1);
	unsigned int decimals = DECIMALS, step;
	u32 fraction;
	u64 whole;

	if (format->kind == DLPC_HEX)
		return scnprintf(buf, size, "0x%llx", n);

	div_u64_rem(micro, EXACT_STEP, &fraction);
	for (step = MICRO; fraction && step > 1; step /= 10) {
		const u64 rounded = div_closest(micro, step) * step;

		if (encode(format, rounded) == magnitude) {
			micro = rounded;
			break;
		}
	}

	whole = div_u64_rem(micro, MICRO, &fraction);
	if (!fraction)
		return scnprintf(buf, size, "%s%llu", n < 0 ? "-" : "", whole);
	for (; fraction % 10 == 0; fraction /= 10)
		decimals--;
	return scnprintf(buf, size, "%s%llu.%0*u", n < 0 ? "-" : "", whole, decimals, fraction);
}

/**
 * dlpc_value_print() - Write a value in the form that dlpc_value_parse() takes
 * @format: how to write it
 * @value: the value
 * @buf: where to write it, without a newline
 * @size: room at @buf
 *
 * Return: the length, or -EPROTO if @value is none of the format's words.
 */
int dlpc_value_print(const struct dlpc_format *format, const struct dlpc_value *value, char *buf,
		     size_t size)
{
	const struct dlpc_choice *choice;
	unsigned int i;
	int len = 0;

	if (format->kind == DLPC_SWITCH)
		return scnprintf(buf, size, "%d", !!value->n[0]);

	if (format->kind == DLPC_CHOICE) {
		for (choice = format->choices; choice->name; choice++)
			if (choice->value == value->n[0])
				return scnprintf(buf, size, "%s", choice->name);
		return -EPROTO;
	}

	for (i = 0; i < (format->count ?: 1); i++) {
		if (i)
			len += scnprintf(buf + len, size - len, "%c", format->separator ?: ' ');
		len += print_number(format, value->n[i], buf + len, size - len);
	}
	return len;
}
EXPORT_SYMBOL_GPL(dlpc_value_print);

/**
 * dlpc_format_describe() - Say what a format takes; for a choice, just its words
 * @format: the format
 * @buf: where to write, without a newline
 * @size: room at @buf
 *
 * Return: the length.
 */
int dlpc_format_describe(const struct dlpc_format *format, char *buf, size_t size)
{
	const struct dlpc_choice *choice;
	int len = 0;

	switch (format->kind) {
	case DLPC_SWITCH:
		return scnprintf(buf, size, "1 or 0");
	case DLPC_ACTION:
		return scnprintf(buf, size, "only 1");
	case DLPC_CHOICE:
		for (choice = format->choices; choice->name; choice++)
			len += scnprintf(buf + len, size - len, "%s%s", len ? " " : "",
					 choice->name);
		return len;
	default:
		if (format->count > 1)
			len = scnprintf(buf, size, "%u numbers from ", format->count);
		else
			len = scnprintf(buf, size, "%sa %snumber from ",
					format->or_zero ? "0, or " : "",
					format->mul || format->div ? "" : "whole ");
		len += print_number(format, format->min, buf + len, size - len);
		len += scnprintf(buf + len, size - len, " to ");
		return len + print_number(format, format->max, buf + len, size - len);
	}
}
EXPORT_SYMBOL_GPL(dlpc_format_describe);

// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "../../base/number.h"
#include "fields.h"

#define SPACE " \t\r\n"
#define MAX_NUMBERS 4U
#define WORD_SIZE 64U

/* An LED draws about 140 mA and 1.8 mA a step, or nothing at step 0. */
#define LED_BASE_MA 140U
#define LED_STEP_TENTHS 18U

static uint32_t step_to_ma(uint32_t step)
{
	return step ? LED_BASE_MA + (step * LED_STEP_TENTHS + 5) / 10 : 0;
}

/* Return: the position of @word among @words, or -1. */
static int find_word(const char *const *words, const char *word)
{
	for (int i = 0; words[i]; i++)
		if (*word && !strcasecmp(words[i], word))
			return i;
	return -1;
}

/* A value that the guide does not list is given as its number. */
static void format_choice(const struct lc_field *field, uint32_t value, char *text)
{
	sprintf(text, "%u", value);
	for (uint32_t i = 0; field->words[i]; i++)
		if (field->least + i == value && *field->words[i])
			sprintf(text, "%s", field->words[i]);
}

void dlpc_lc_format(const struct lc_field *field, const uint8_t *payload, char *text)
{
	const uint8_t *bytes = payload + field->offset;
	const uint32_t value = dlpc_get_le(bytes, field->size);

	switch (field->kind) {
	case LC_CHOICE:
		format_choice(field, value, text);
		break;
	case LC_SWITCH:
		sprintf(text, "%d", value != 0);
		break;
	case LC_HEX:
		sprintf(text, "0x%08x", value);
		break;
	case LC_MILLIAMPS:
		sprintf(text, "%u", step_to_ma(value));
		break;
	case LC_SIZE:
		sprintf(text, "%ux%u", value, dlpc_get_le(bytes + field->size, field->size));
		break;
	default:
		text += sprintf(text, "%u", value);
		for (size_t i = 1; i < field->count; i++)
			text += sprintf(text, " %u",
					dlpc_get_le(bytes + i * field->size, field->size));
	}
}

void dlpc_lc_available(const struct lc_field *field, char *text)
{
	for (size_t i = 0; field->words[i]; i++)
		if (*field->words[i])
			text += sprintf(text, "%s%s", i ? " " : "", field->words[i]);
}

static int not_available(const struct lc_field *field)
{
	char words[DLPC_VALUE_SIZE];

	dlpc_lc_available(field, words);
	return dlpc_fail(-EINVAL, "it must be one of: %s", words);
}

/* Decimal, even with a leading zero, or hexadecimal after 0x. */
static int parse_numbers(const char *text, const char *separators, size_t count, uint32_t least,
			 uint32_t most, uint32_t *values)
{
	for (size_t i = 0; i < count; i++) {
		const unsigned int base = strchr(separators, 'x') ? 10 : 0;
		const int err = dlpc_scan_whole(&text, base, least, most, &values[i]);

		if (err == -EINVAL || (i + 1 < count ? !strspn(text, separators) : *text)) {
			if (count == 1)
				return dlpc_fail(-EINVAL, "it must be a whole number from %u to %u",
						 least, most);
			return dlpc_fail(-EINVAL,
					 "it must be %zu whole numbers with '%c' between them",
					 count, *separators);
		}
		if (err)
			return dlpc_fail(-ERANGE, "the range is %u to %u", least, most);
		text += strspn(text, separators);
	}
	return 0;
}

static int parse_switch(const char *text, uint32_t *value)
{
	static const char *const pairs[] = { "0", "1", "off",	"on",	"no", "yes",
					     "n", "y", "false", "true", NULL };
	const int index = find_word(pairs, text);

	if (index < 0)
		return dlpc_fail(-EINVAL, "it must be 1 or 0, on or off, yes or no");
	*value = index % 2;
	return 0;
}

static int parse_milliamps(const struct lc_field *field, const char *text, uint32_t *step)
{
	const int err = parse_numbers(text, " ", 1, 0, step_to_ma(field->most), step);

	if (err || !*step)
		return err;
	if (*step < step_to_ma(1))
		return dlpc_fail(-ERANGE, "the least current is %u mA, and 0 is off",
				 step_to_ma(1));
	*step = ((*step - LED_BASE_MA) * 10 + LED_STEP_TENTHS / 2) / LED_STEP_TENTHS;
	return 0;
}

static int parse_color(const char *text, uint32_t *color)
{
	const char *digits = *text == '#'		     ? text + 1 :
			     strncasecmp(text, "0x", 2) != 0 ? "" :
							       text + 2;
	uint32_t rgb[3];

	if (strlen(digits) == 6 && dlpc_parse_whole(digits, 16, 0, UINT32_MAX, color))
		return 0;
	if (parse_numbers(text, " ,", 3, 0, UINT8_MAX, rgb))
		return dlpc_fail(-EINVAL,
				 "it must be red, green and blue from 0 to 255, or #RRGGBB");
	*color = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
	return 0;
}

static int parse_address(const char *text, uint32_t *octets)
{
	if (strstr(text, "..") || parse_numbers(text, ".", 4, 0, UINT8_MAX, octets))
		return dlpc_fail(-EINVAL,
				 "it must be an IPv4 address: four numbers with dots between them");
	if (!octets[0] || octets[0] >= 224)
		return dlpc_fail(-EINVAL, "no host can have that address");
	return 0;
}

static int parse_values(const struct lc_field *field, const char *text, size_t count,
			uint32_t *values)
{
	int index;

	switch (field->kind) {
	case LC_CHOICE:
		index = find_word(field->words, text);
		*values = field->least + index;
		return index < 0 ? not_available(field) : 0;
	case LC_SWITCH:
		return parse_switch(text, values);
	case LC_MILLIAMPS:
		return parse_milliamps(field, text, values);
	case LC_COLOR:
		return parse_color(text, values);
	case LC_ADDRESS:
		return parse_address(text, values);
	default:
		return parse_numbers(text, field->kind == LC_SIZE ? "xX " : " ,", count,
				     field->least, field->most, values);
	}
}

int dlpc_lc_parse(const struct lc_field *field, const char *text, uint8_t *payload)
{
	const size_t count = field->count ? field->count : 1;
	char word[WORD_SIZE], canonical[DLPC_VALUE_SIZE];
	uint32_t values[MAX_NUMBERS] = { 0 };
	size_t length;
	int err;

	text += strspn(text, SPACE);
	length = strlen(text);
	while (length && strchr(SPACE, text[length - 1]))
		length--;
	if (length >= sizeof(word))
		return dlpc_fail(-EINVAL, "the value is too long");
	snprintf(word, sizeof(word), "%.*s", (int)length, text);

	err = parse_values(field, word, count, values);
	if (err)
		return field->words ? not_available(field) : err;
	for (size_t i = 0; i < count; i++)
		dlpc_put_le(payload + field->offset + i * field->size, field->size, values[i]);
	if (!field->words)
		return 0;
	dlpc_lc_format(field, payload, canonical);
	return find_word(field->words, canonical) < 0 ? not_available(field) : 0;
}

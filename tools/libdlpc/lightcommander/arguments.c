// SPDX-License-Identifier: MIT
/* The kinds of argument that batch commands take. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "batch.h"

/* A percentage is kept in millionths, which is finer than the chip's 1/256. */
#define PERCENT_UNIT 1000000U

/**
 * struct type - One kind of argument
 * @letter: stands for it in &command.args
 * @name: for messages
 * @min: its least value
 * @max: its greatest; 0 with no @words is text
 * @words: what sysfs calls each value from @min on, or NULL if it is the number
 */
struct type {
	char letter;
	const char *name;
	uint32_t min;
	uint32_t max;
	const char *const *words;
};

static const char *const switches[] = { "0", "1" };
static const char *const colors[] = {
	"black", "red", "green", "blue", "yellow", "cyan", "magenta", "white",
};

static const char *const dmds[] = { "xga" };
static const char *const edges[] = { "falling", "rising" };
static const char *const leds[] = { "red", "green", "blue", "ir" };
static const char *const patterns[] = {
	"solid",	  "horizontal_ramp", "vertical_ramp",	   "horizontal_lines",
	"diagonal_lines", "vertical_lines",  "horizontal_stripes", "vertical_stripes",
	"grid",		  "checkerboard",
};

static const char *const polarities[] = { "negative", "positive" };
static const char *const sources[] = {
	"dvi",
	"expansion",
	"test_pattern",
	"internal_trigger",
	"external_trigger_3v3",
	"external_trigger_1v8",
	"software_trigger",
};

static const struct type types[] = {
	{ 'a', "the address", 0, 0xffff, NULL },
	{ 'b', "the switch", 0, 1, switches },
	{ 'c', "the colour", 0, 7, colors },
	{ 'd', "the depth", 1, 8, NULL },
	{ 'D', "the DMD", 0, 0, dmds },
	{ 'e', "the edge", 0, 1, edges },
	{ 'E', "the offset", 0, DLPC200_EDID_SIZE - 1, NULL },
	{ 'f', "a file", 0, 0, NULL },
	{ 'i', "an image number", 0, DLPC200_SLOTS - 1, NULL },
	{ 'l', "the LED", 0, 3, leds },
	{ 'N', "the count", 1, DLPC200_EDID_SIZE, NULL },
	{ 'o', "the offset", 0, DLPC200_FLASH_SIZE - 1, NULL },
	{ 'p', "the pattern", 0, 9, patterns },
	{ 'P', "the polarity", 0, 1, polarities },
	{ 'r', "the frequency", 1, 512, NULL },
	{ 's', "the source", 0, 6, sources },
	{ 'S', "the slot", 0, DLPC200_SLOTS - 1, NULL },
	{ 't', "the table's name", 0, 0, NULL },
	{ 'u', "the delay", 0, UINT32_MAX, NULL },
	{ 'v', "the value", 0, UINT32_MAX, NULL },
	{ 'w', "the width", 0, UINT32_MAX, NULL },
	{ 'y', "the sync output", 1, 3, NULL },
	{ 'z', "the size", 1, DLPC200_PLANE_SIZE, NULL },
	{ '%', "the percentage", 0, 100 * PERCENT_UNIT, NULL },
};

static const struct type *type_of(const struct command *command, size_t index)
{
	const size_t fixed = strcspn(command->args, "+");
	const struct type *type = types;

	while (type->letter != command->args[index < fixed ? index : fixed - 1])
		type++;
	return type;
}

static int wrong_count(const struct call *call, size_t fixed)
{
	const char *args = call->command->args;
	char wanted[160] = "";

	for (size_t i = 0, used = 0; i < fixed; i++)
		used += snprintf(wanted + used, sizeof(wanted) - used, "%s%s", i ? ", " : ": ",
				 type_of(call->command, i)->name);
	return dlpc_fail(-EINVAL, "%s has %u argument%s, and takes %zu%s%s%s", call->command->name,
			 call->count, call->count == 1 ? "" : "s", fixed,
			 args[fixed] ? " or more" : "", wanted,
			 call->count > fixed && strchr(args, '%') ?
				 "; a comma parts arguments, so a fraction needs a point" :
				 "");
}

static bool read_percent(const char *word, uint32_t *value)
{
	const char *point = strchr(word, '.');
	char whole[16] = "0";
	uint32_t scale = PERCENT_UNIT;

	if (!point)
		point = word + strlen(word);
	else if (word[strspn(word, DIGITS ".")] || strchr(point + 1, '.') || !word[1])
		return false;
	if ((size_t)(point - word) >= sizeof(whole) || !*word)
		return false;
	memcpy(whole, word, point - word);
	if (!dlpc_text_number(whole, value) || *value > 100)
		return false;
	*value *= scale;
	for (point += *point == '.'; *point; point++) {
		scale /= 10;
		*value += (*point - '0') * scale;
	}
	return true;
}

static int read_argument(const struct type *type, const char *word, uint32_t *value)
{
	const uint32_t unit = type->letter == '%' ? PERCENT_UNIT : 1;
	bool valid;

	*value = 0;
	if (!type->max && !type->words)
		return 0;
	if (type->letter == 'b' &&
	    (dlpc_text_equal(word, "true") || dlpc_text_equal(word, "false"))) {
		*value = dlpc_text_equal(word, "true");
		return 0;
	}
	valid = unit > 1 ? read_percent(word, value) : dlpc_text_number(word, value);
	/* Whether TI's tools take such a number for octal is not known. */
	if (valid && unit == 1 && word[0] == '0' && !word[strspn(word, DIGITS)] && *value > 7) {
		dlpc_set_error("%.40s could be decimal, octal or hexadecimal", word);
		return dlpc_advise(-EINVAL, "drop the leading zero, or write 0x before it");
	}
	if (!valid || *value < type->min || *value > type->max)
		return dlpc_fail(-EINVAL, "%s must be a %snumber from %u to %u, not '%.40s'",
				 type->name, unit > 1 ? "" : "whole ", type->min, type->max / unit,
				 word);
	return 0;
}

int dlpc_batch_arguments(struct call *call)
{
	const char *args = call->command->args;
	const size_t fixed = strcspn(args, "+");

	if (call->count < fixed || (call->count > fixed && !args[fixed]))
		return wrong_count(call, fixed);
	if (call->count > BATCH_MAX_ARGS)
		return dlpc_fail(-EINVAL, "%s has more than %u arguments", call->command->name,
				 BATCH_MAX_ARGS);
	for (unsigned int i = 0; i < call->count; i++)
		if (read_argument(type_of(call->command, i), call->words[i], &call->n[i]))
			return dlpc_fail(-EINVAL, "%s: %s", call->command->name, dlpc_error());
	return 0;
}

void dlpc_batch_word(const struct call *call, unsigned int index, char *text, size_t size)
{
	const struct type *type = type_of(call->command, index);
	const uint32_t value = call->n[index];

	if (type->words) {
		snprintf(text, size, "%s", type->words[value - type->min]);
	} else if (type->letter == '%') {
		int length = snprintf(text, size, "%u.%06u", value / PERCENT_UNIT,
				      value % PERCENT_UNIT);

		while (text[length - 1] == '0')
			length--;
		text[length - (text[length - 1] == '.')] = '\0';
	} else {
		snprintf(text, size, "%u", value);
	}
}

// SPDX-License-Identifier: MIT
/* The kinds of argument that batch commands take. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "../base/number.h"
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
 * @ti_words: what TI's API calls them, or NULL
 */
struct type {
	char letter;
	const char *name;
	uint32_t min;
	uint32_t max;
	const char *const *words;
	const char *const *ti_words;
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

static const char *const ti_colors[] = {
	"TPG_BLACK",  "TPG_RED",  "TPG_GREEN",	 "TPG_BLUE",
	"TPG_YELLOW", "TPG_CYAN", "TPG_MAGENTA", "TPG_WHITE",
};

static const char *const ti_patterns[] = {
	"SOLID",      "HORIZ_RAMP",    "VERT_RAMP",    "HORIZ_LINES", "DIAG_LINES",
	"VERT_LINES", "HORIZ_STRIPES", "VERT_STRIPES", "GRID",	      "CHECKERBOARD",
};

static const char *const ti_sources[] = {
	"DVI", "EXP", "TPG", "SL_AUTO", "SL_EXT3P3", "SL_EXT1P8", "SL_SW",
};

static const struct type types[] = {
	{ .letter = 'a', .name = "the address", .max = 0xffff },
	{ .letter = 'b', .name = "the switch", .max = 1, .words = switches },
	{ .letter = 'c', .name = "the colour", .max = 7, .words = colors, .ti_words = ti_colors },
	{ .letter = 'd', .name = "the depth", .min = 1, .max = 8 },
	{ .letter = 'D', .name = "the DMD", .words = dmds },
	{ .letter = 'e', .name = "the edge", .max = 1, .words = edges },
	{ .letter = 'E', .name = "the offset", .max = DLPC200_EDID_SIZE - 1 },
	{ .letter = 'f', .name = "a file" },
	{ .letter = 'i', .name = "an image number", .max = DLPC200_SLOTS - 1 },
	{ .letter = 'l', .name = "the LED", .max = 3, .words = leds },
	{ .letter = 'N', .name = "the count", .min = 1, .max = DLPC200_EDID_SIZE },
	{ .letter = 'o', .name = "the offset", .max = DLPC200_FLASH_SIZE - 1 },
	{ .letter = 'O', .name = "the port", .max = BATCH_PWM_ALL_PORTS },
	{ .letter = 'p',
	  .name = "the pattern",
	  .max = 9,
	  .words = patterns,
	  .ti_words = ti_patterns },
	{ .letter = 'P', .name = "the polarity", .max = 1, .words = polarities },
	{ .letter = 'r', .name = "the frequency", .min = 1, .max = 512 },
	{ .letter = 's', .name = "the source", .max = 6, .words = sources, .ti_words = ti_sources },
	{ .letter = 'S', .name = "the slot", .max = DLPC200_SLOTS - 1 },
	{ .letter = 't', .name = "the table's name" },
	{ .letter = 'T', .name = "the period", .min = 1, .max = BATCH_PWM_MAX_TICKS },
	{ .letter = 'u', .name = "the delay", .max = UINT32_MAX },
	{ .letter = 'v', .name = "the value", .max = UINT32_MAX },
	{ .letter = 'w', .name = "the width", .max = UINT32_MAX },
	{ .letter = 'y', .name = "the sync output", .min = 1, .max = 3 },
	{ .letter = 'Y', .name = "the duty cycle", .max = BATCH_PWM_MAX_TICKS },
	{ .letter = 'z', .name = "the size", .min = 1, .max = DLPC200_PLANE_SIZE },
	{ .letter = '%', .name = "the percentage", .max = 100 * PERCENT_UNIT },
};

static const char *letters(const struct command *command)
{
	return command->args ? command->args : "";
}

static const struct type *type_of(const struct command *command, size_t index)
{
	const size_t fixed = strcspn(letters(command), "+");
	const struct type *type = types;

	while (type->letter != letters(command)[index < fixed ? index : fixed - 1])
		type++;
	return type;
}

static int wrong_count(const struct call *call, size_t fixed)
{
	const char *args = letters(call->command);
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
	uint64_t fixed;

	if (dlpc_parse_whole(word, 0, 0, 100, value)) {
		*value *= PERCENT_UNIT;
		return true;
	}
	if (dlpc_scan_fixed(&word, PERCENT_UNIT, &fixed) < 0 || *word || fixed > UINT32_MAX)
		return false;
	*value = fixed;
	return true;
}

static bool read_choice(const struct type *type, const char *const *words, const char *word,
			uint32_t *value)
{
	for (uint32_t i = 0; words && i <= type->max - type->min; i++) {
		if (dlpc_text_equal(word, words[i])) {
			*value = type->min + i;
			return true;
		}
	}
	return false;
}

/* Adds a choice's names to the message about a wrong one. */
static int name_choices(const struct type *type)
{
	const char *const *words = type->ti_words ? type->ti_words : type->words;
	char names[192] = "";

	if (!words || words == switches)
		return -EINVAL;
	for (size_t i = 0, used = 0; i <= type->max - type->min; i++)
		used += snprintf(names + used, sizeof(names) - used, "%s%s", i ? ", " : "",
				 words[i]);
	return dlpc_advise(-EINVAL, "or write its name: %s", names);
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
	if (read_choice(type, type->words, word, value) ||
	    read_choice(type, type->ti_words, word, value))
		return 0;
	valid = unit > 1 ? read_percent(word, value) :
			   dlpc_parse_whole(word, 0, 0, UINT32_MAX, value);
	/* Whether TI's tools take such a number for octal is not known. */
	if (valid && unit == 1 && word[0] == '0' && !word[strspn(word, DIGITS)] && *value > 7) {
		dlpc_set_error("%.40s could be decimal, octal or hexadecimal", word);
		return dlpc_advise(-EINVAL, "drop the leading zero, or write 0x before it");
	}
	if (valid && *value >= type->min && *value <= type->max)
		return 0;
	dlpc_set_error("%s must be a %snumber from %u to %u, not '%.40s'", type->name,
		       unit > 1 ? "" : "whole ", type->min, type->max / unit, word);
	return name_choices(type);
}

int dlpc_batch_arguments(struct call *call)
{
	const char *args = letters(call->command);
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

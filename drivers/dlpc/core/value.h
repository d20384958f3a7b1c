/* SPDX-License-Identifier: GPL-2.0-only */
/* Conversion between the text of an attribute and the numbers that a chip takes. */
#ifndef DLPC_VALUE_H
#define DLPC_VALUE_H

#include <linux/types.h>

#define DLPC_MAX_NUMBERS 4

/**
 * struct dlpc_value - The value of an attribute, in the chip's encoding
 * @n: one number, or the parts of a version, a colour or a rectangle
 */
struct dlpc_value {
	s64 n[DLPC_MAX_NUMBERS];
};

/**
 * enum dlpc_kind - How a value is written as text
 * @DLPC_NUMBER: decimal numbers in real units; hexadecimal is taken too
 * @DLPC_HEX: the same, but shown in hexadecimal
 * @DLPC_SWITCH: on or off
 * @DLPC_ACTION: a switch that can only be turned on
 * @DLPC_CHOICE: a word
 */
enum dlpc_kind {
	DLPC_NUMBER,
	DLPC_HEX,
	DLPC_SWITCH,
	DLPC_ACTION,
	DLPC_CHOICE,
};

struct dlpc_choice {
	const char *name;
	u32 value;
};

/**
 * struct dlpc_format - The values that an attribute takes
 * @kind: how they are written
 * @choices: for DLPC_CHOICE, ending in an empty entry
 * @min: the least number, in the chip's encoding
 * @max: the greatest
 * @or_zero: 0 is taken too, though it is below @min
 * @mul: with @div, the scale: real = encoded * @mul / @div; 0 stands for 1
 * @div: see @mul
 * @count: how many numbers; 0 stands for 1
 * @separator: what is shown between them; 0 stands for a space
 */
struct dlpc_format {
	enum dlpc_kind kind;
	const struct dlpc_choice *choices;
	s64 min;
	s64 max;
	bool or_zero;
	u32 mul;
	u32 div;
	u8 count;
	char separator;
};

#define DLPC_CHOICES(list)                             \
	{                                              \
		.kind = DLPC_CHOICE, .choices = (list) \
	}

extern const struct dlpc_format dlpc_switch;
extern const struct dlpc_format dlpc_action;
extern const struct dlpc_format dlpc_u32;
extern const struct dlpc_format dlpc_period_ms;

int dlpc_value_parse(const struct dlpc_format *format, const char *text, struct dlpc_value *value);
int dlpc_value_print(const struct dlpc_format *format, const struct dlpc_value *value, char *buf,
		     size_t size);
int dlpc_format_describe(const struct dlpc_format *format, char *buf, size_t size);

#endif

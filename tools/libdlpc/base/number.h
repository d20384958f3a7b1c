/* SPDX-License-Identifier: MIT */
/*
 * The one parser of numbers and times, whatever the locale. Nothing here sets a
 * message, so dlpctl uses it too. A dlpc_scan_*() reads from the start of a text
 * and moves past what it has read; a dlpc_parse_*() takes nothing but the number.
 */
#ifndef LIBDLPC_BASE_NUMBER_H
#define LIBDLPC_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returned by value, so that a call can be an argument of printf(). */
struct dlpc_time_text {
	char text[32];
};

/**
 * dlpc_scan_whole() - Read a whole number, with no sign
 * @text: moved past its digits, if it has any
 * @base: 10 or 16; or 0 for decimal, but hexadecimal after 0x. A leading zero is not octal.
 * @min: the least that is allowed
 * @max: the greatest
 * @value: receives it
 *
 * Return: 0, -EINVAL if there is no digit, or -ERANGE.
 */
int dlpc_scan_whole(const char **text, unsigned int base, uint32_t min, uint32_t max,
		    uint32_t *value);

/**
 * dlpc_parse_whole() - As dlpc_scan_whole(), for a whole word
 * @word: the number
 * @base: as for dlpc_scan_whole()
 * @min: the least that is allowed
 * @max: the greatest
 * @value: receives it
 *
 * Return: false if it is no number in that range.
 */
bool dlpc_parse_whole(const char *word, unsigned int base, uint32_t min, uint32_t max,
		      uint32_t *value);

/**
 * dlpc_scan_fixed() - Read digits and a decimal point, as in 2.5, without rounding errors
 * @text: moved past them
 * @scale: a power of ten, up to a million
 * @value: receives the number times @scale. One beyond 2^62 comes as that.
 *
 * Return: 0, 1 if @value lacks digits that were too fine, or -EINVAL if there is no digit.
 */
int dlpc_scan_fixed(const char **text, uint32_t scale, uint64_t *value);

/**
 * dlpc_scan_real() - Read a number such as -2.5 or 25e-1
 * @text: moved past it
 * @value: receives it
 *
 * Return: false if there is no finite number.
 */
bool dlpc_scan_real(const char **text, double *value);

/**
 * dlpc_parse_decimal() - Read a number from a user's file, where it may have a decimal comma
 * @text: the number
 * @length: its length
 * @value: receives it
 *
 * Return: false if it is no finite decimal number.
 */
bool dlpc_parse_decimal(const char *text, size_t length, double *value);

/**
 * dlpc_parse_time() - Read a time, which always has a unit, as in 250us, 16.7ms or 2 s
 * @text: the time
 * @time_us: receives it
 *
 * Return: as dlpc_scan_fixed(); -EINVAL also for a missing or unknown unit.
 */
int dlpc_parse_time(const char *text, uint64_t *time_us);

/**
 * dlpc_time_text() - Write a time in the unit that suits it, with every digit
 * @time_us: the time
 *
 * Return: text that dlpc_parse_time() reads back, as in "500.012ms".
 */
struct dlpc_time_text dlpc_time_text(uint64_t time_us);

#endif

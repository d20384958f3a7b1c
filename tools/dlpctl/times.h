/* SPDX-License-Identifier: MIT */
/* Times on the command line, which always carry a unit. */
#ifndef DLPCTL_TIMES_H
#define DLPCTL_TIMES_H

#include <stdbool.h>
#include <stdint.h>

/* Returned by value, so that a call can be an argument of printf(). */
struct time_text {
	char text[32];
};

/**
 * cli_time() - Read a time such as 250us, 16.7ms or 2s
 * @what: names it in the message, as in "--time"
 * @text: the argument
 * @min_us: the least that is allowed
 * @max_us: the greatest
 * @time_us: receives it, in microseconds
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool cli_time(const char *what, const char *text, uint64_t min_us, uint64_t max_us,
	      uint64_t *time_us);

/**
 * cli_time_text() - Write a time in the unit that suits it, with every digit
 * @time_us: in microseconds
 *
 * Return: text that cli_time() reads back, as in "500.012ms".
 */
struct time_text cli_time_text(uint64_t time_us);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_SEQUENCE_DECIMAL_H
#define LIBDLPC_SEQUENCE_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>

/**
 * dlpc_parse_decimal() - Read a number such as 2.5, 2,5 or 25e-1, whatever the locale
 * @text: nothing but the number
 * @length: its length
 * @value: receives it
 *
 * Return: false if it is no finite number.
 */
bool dlpc_parse_decimal(const char *text, size_t length, double *value);

#endif

/* SPDX-License-Identifier: MIT */
/* Little-endian fields at any alignment. */
#ifndef LIBDLPC_BASE_BYTES_H
#define LIBDLPC_BASE_BYTES_H

#include <stddef.h>
#include <stdint.h>

/* Reads a field of @size bytes, at most 4. */
static inline uint32_t dlpc_get_le(const uint8_t *field, size_t size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | field[size];
	return value;
}

static inline void dlpc_put_le(uint8_t *field, size_t size, uint32_t value)
{
	for (size_t i = 0; i < size; i++, value >>= 8)
		field[i] = value;
}

#endif

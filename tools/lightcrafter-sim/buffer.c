// SPDX-License-Identifier: MIT
/* Memory that grows. */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "sim.h"

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		errx(EXIT_FAILURE, "out of memory");
	return memory;
}

/* Return: @size more bytes at the end, all zero. */
uint8_t *buffer_grow(struct buffer *buffer, size_t size)
{
	if (buffer->size + size >= buffer->room) {
		uint8_t *data;

		buffer->room = 2 * (buffer->size + size) + 1;
		data = realloc(buffer->data, buffer->room);
		if (!data)
			errx(EXIT_FAILURE, "out of memory");
		buffer->data = data;
	}
	buffer->size += size;
	return memset(buffer->data + buffer->size - size, 0, size);
}

void buffer_add(struct buffer *buffer, const void *data, size_t size)
{
	uint8_t *end = buffer_grow(buffer, size);

	if (size)
		memcpy(end, data, size);
}

void buffer_add_number(struct buffer *buffer, uint32_t value, size_t size)
{
	uint8_t *bytes = buffer_grow(buffer, size);

	for (size_t i = 0; i < size; i++)
		bytes[i] = value >> 8 * i;
}

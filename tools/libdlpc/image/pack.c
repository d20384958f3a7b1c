// SPDX-License-Identifier: MIT
/* Samples of less than a byte, as image files pack them. */
#include <endian.h>
#include <string.h>

#include "raster.h"

#define LOW_SEVEN UINT64_C(0x7f7f7f7f7f7f7f7f)
#define LOW_BITS UINT64_C(0x0101010101010101)
/*
 * Multiplying by this reverses eight bits while it spreads them out, one to a
 * byte, or gathers them again. No two partial products meet, so none carries.
 */
#define DIAGONAL UINT64_C(0x8040201008040201)

void dlpc_unpack(uint8_t *to, const uint8_t *from, size_t count, unsigned int bits)
{
	size_t i = 0;

	if (bits == 8) {
		memcpy(to, from, count);
		return;
	}
	for (; bits == 1 && i + 8 <= count; i += 8) {
		const uint64_t word = htole64((from[i / 8] * DIAGONAL) >> 7 & LOW_BITS);

		memcpy(to + i, &word, sizeof(word));
	}
	for (; i < count; i++)
		to[i] = from[i * bits / 8] >> (8 - bits - i * bits % 8) & ((1U << bits) - 1);
}

void dlpc_pack(uint8_t *to, const uint8_t *from, size_t count, unsigned int depth,
	       unsigned int bits)
{
	size_t i = 0;

	if (depth == 8) {
		memcpy(to, from, count);
		return;
	}
	for (; bits == 1 && i + 8 <= count; i += 8) {
		uint64_t word;

		memcpy(&word, from + i, sizeof(word));
		*to++ = (le64toh(word) >> 7 & LOW_BITS) * DIAGONAL >> 56;
	}
	while (i < count) {
		unsigned int byte = 0;

		for (unsigned int used = 0; used < 8; used += bits, i++)
			byte = byte << bits | (i < count ? from[i] >> (8 - depth) : 0);
		*to++ = byte;
	}
}

static uint8_t pack_eight(uint64_t bytes)
{
	/* Each byte that is not 0 gets its top bit set. */
	bytes |= (bytes & LOW_SEVEN) + LOW_SEVEN;
	return (le64toh(bytes) >> 7 & LOW_BITS) * DIAGONAL >> 56;
}

void dlpc_pack_booleans(uint8_t *to, const uint8_t *from, size_t count)
{
	uint64_t bytes;

	for (; count >= sizeof(bytes); count -= sizeof(bytes), from += sizeof(bytes)) {
		memcpy(&bytes, from, sizeof(bytes));
		*to++ = pack_eight(bytes);
	}
	if (count) {
		bytes = 0;
		memcpy(&bytes, from, count);
		*to = pack_eight(bytes);
	}
}

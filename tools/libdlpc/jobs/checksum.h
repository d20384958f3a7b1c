/* SPDX-License-Identifier: MIT */
/*
 * The checksum by which a journal knows its job. Journals are kept, so it must
 * never change. It is not zlib's, which static programs of earlier releases do not link.
 */
#ifndef LIBDLPC_JOBS_CHECKSUM_H
#define LIBDLPC_JOBS_CHECKSUM_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

/* The multiplier is 2^64 over the golden ratio, and the shift brings its best bits down. */
static inline uint64_t dlpc_checksum_word(uint64_t sum, uint64_t word)
{
	sum = (sum ^ word) * UINT64_C(0x9e3779b97f4a7c15);
	return sum ^ sum >> 32;
}

static inline uint64_t dlpc_checksum_bytes(uint64_t sum, const void *data, size_t size)
{
	const uint8_t *bytes = data;
	uint64_t word;

	sum = dlpc_checksum_word(sum, size);
	for (; size >= sizeof(word); size -= sizeof(word), bytes += sizeof(word)) {
		memcpy(&word, bytes, sizeof(word));
		sum = dlpc_checksum_word(sum, le64toh(word));
	}
	while (size--)
		sum = dlpc_checksum_word(sum, *bytes++);
	return sum;
}

#endif

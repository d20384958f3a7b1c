// SPDX-License-Identifier: MIT
/* The PNG rows that libdlpc unfilters itself. The input is a form, a width, and those rows. */
#include <endian.h>
#include <libdeflate.h>

#include "../../tools/libdlpc/base/util.h"
#include "image.h"

#define MAX_ROWS_BYTES 4096
#define HEAD_BYTES 2
#define SIGNATURE "\x89PNG\r\n\x1a\n"

static uint8_t *put_number(uint8_t *to, uint32_t number)
{
	number = htobe32(number);
	return mempcpy(to, &number, sizeof(number));
}

static uint8_t *put_chunk(uint8_t *to, const char *type, const void *data, size_t size)
{
	uint8_t *start = put_number(to, size);

	to = mempcpy(mempcpy(start, type, strlen(type)), data, size);
	return put_number(to, libdeflate_crc32(0, start, to - start));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct form {
		uint8_t depth, type, bits;
	} forms[] = {
		{ .depth = 1, .type = 0, .bits = 1 },  { .depth = 8, .type = 0, .bits = 8 },
		{ .depth = 8, .type = 4, .bits = 16 }, { .depth = 8, .type = 2, .bits = 24 },
		{ .depth = 8, .type = 6, .bits = 32 },
	};
	uint8_t header[13] = { 0 }, packed[2 * MAX_ROWS_BYTES], file[3 * MAX_ROWS_BYTES], *end;
	struct libdeflate_compressor *compressor;
	const struct form *form;
	size_t width, row, length;

	if (size <= HEAD_BYTES || size > MAX_ROWS_BYTES)
		return -1;
	form = &forms[data[0] % ARRAY_SIZE(forms)];
	width = data[1] + 1;
	row = (width * form->bits + 7) / 8 + 1;
	end = put_number(put_number(header, width), (size - HEAD_BYTES) / row);
	end[0] = form->depth;
	end[1] = form->type;
	compressor = libdeflate_alloc_compressor(1);
	length = libdeflate_zlib_compress(compressor, data + HEAD_BYTES,
					  (size - HEAD_BYTES) / row * row, packed, sizeof(packed));
	libdeflate_free_compressor(compressor);

	end = mempcpy(file, SIGNATURE, strlen(SIGNATURE));
	end = put_chunk(end, "IHDR", header, sizeof(header));
	end = put_chunk(end, "IDAT", packed, length);
	end = put_chunk(end, "IEND", "", 0);
	return fuzz_image(SIGNATURE, file, end - file);
}

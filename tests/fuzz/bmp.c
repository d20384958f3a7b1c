// SPDX-License-Identifier: MIT
/* The BMP decoder. */
#include "image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_image("BM", data, size);
}

// SPDX-License-Identifier: MIT
/* The PNM decoder. */
#include "image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_image("P", data, size);
}

// SPDX-License-Identifier: MIT
/* The NPY decoder. */
#include "image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_image("\x93NUMPY", data, size);
}

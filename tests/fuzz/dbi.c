// SPDX-License-Identifier: MIT
/* The DBI decoder. */
#include "image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_image("DBI", data, size);
}

/* SPDX-License-Identifier: MIT */
/* What the targets for text files share. */
#ifndef TESTS_FUZZ_TEXT_H
#define TESTS_FUZZ_TEXT_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <dlpc.h>

#include "target.h"

#define INPUT "input"

static inline void write_input(const uint8_t *data, size_t size)
{
	FILE *file = fopen(INPUT, "wb");

	if (!file || fwrite(data, 1, size, file) != size || fclose(file))
		abort();
}

/* A failure has a message, which names the file. */
static inline int check_result(int err)
{
	if (err < 0 && !strstr(dlpc_error(), INPUT))
		abort();
	return 0;
}

#endif

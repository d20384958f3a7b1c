/* SPDX-License-Identifier: MIT */
/* Decoding generated patterns, as a scanner would, from a simulator's mirrors. */
#ifndef TESTS_SCAN_H
#define TESTS_SCAN_H

#include "tap.h"

struct scan_rig {
	const char *device; /* for dlpctl -d */
	unsigned int width, height;
	bool diamond;
	/* What the mirrors show, a byte a pixel. The caller frees it. */
	uint8_t *(*look)(void);
};

/* Four tests: Gray code and phase shifts give every mirror its own column and row. */
void scan_tests(const struct scan_rig *rig);

#endif

// SPDX-License-Identifier: MIT
/* Generated patterns, taken from a simulated LightCrafter's mirrors and decoded. */
#include <stdio.h>
#include <stdlib.h>

#include "lightcrafter.h"
#include "scan.h"

#define MIRRORS (608L * 684)

static uint8_t *look(void)
{
	FILE *file = fopen("mirrors.pgm", "rb");
	uint8_t *pixels = malloc(MIRRORS);

	if (!file || !pixels || fseek(file, -MIRRORS, SEEK_END) || !fread(pixels, MIRRORS, 1, file))
		tap_bail("cannot read the mirrors");
	fclose(file);
	return pixels;
}

int main(void)
{
	const char *address = lightcrafter_start("--mirrors mirrors.pgm");

	scan_tests(&(struct scan_rig){ address, 608, 684, true, look });
	lightcrafter_stop();
	return tap_done();
}

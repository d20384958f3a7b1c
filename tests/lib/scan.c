// SPDX-License-Identifier: MIT
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "scan.h"

#define STEPS 3
/* Twice any width, so that noise cannot carry a position across the wrap. */
#define COARSE_PERIOD 2560
#define FINE_PERIOD 48

static size_t mirrors(const struct scan_rig *rig)
{
	return (size_t)rig->width * rig->height;
}

static void control(const struct scan_rig *rig, const char *arguments)
{
	char command[256];

	snprintf(command, sizeof(command), "dlpctl -q -d %s %s", rig->device, arguments);
	if (system(command))
		tap_bail("%s failed", command);
}

static uint8_t *next_picture(const struct scan_rig *rig, bool first)
{
	control(rig, first ? "first" : "step");
	return rig->look();
}

static size_t count_wrong(const struct scan_rig *rig, bool rows, const int *found)
{
	size_t wrong = 0;

	for (int y = 0; y < (int)rig->height; y++)
		for (int x = 0; x < (int)rig->width; x++)
			wrong += *found++ != (rows ? y : rig->diamond ? 2 * x + y % 2 : x);
	return wrong;
}

static void decode_gray(const struct scan_rig *rig, const char *axis, int bits, int *found)
{
	char arguments[64];

	snprintf(arguments, sizeof(arguments), "generate gray --load --depth 1 --axis %s", axis);
	control(rig, arguments);
	for (int bit = 0; bit < bits; bit++) {
		uint8_t *picture = next_picture(rig, !bit);

		for (size_t i = 0; i < mirrors(rig); i++) {
			const int before = bit ? found[i] : 0;

			found[i] = before << 1 | ((before & 1) ^ (picture[i] > 127));
		}
		free(picture);
	}
}

/* Moves each position to the nearest one that has the phase seen. */
static void refine(const struct scan_rig *rig, const char *axis, int period, int *found)
{
	uint8_t *pictures[STEPS];
	char arguments[96];
	int key = -1, within = 0;

	snprintf(arguments, sizeof(arguments),
		 "generate phase --load --depth 8 --steps %d --period %d --axis %s", STEPS, period,
		 axis);
	control(rig, arguments);
	for (int k = 0; k < STEPS; k++)
		pictures[k] = next_picture(rig, !k);
	for (size_t i = 0; i < mirrors(rig); i++) {
		const int a = pictures[0][i], b = pictures[1][i], c = pictures[2][i];

		if (key != (a << 16 | b << 8 | c)) {
			key = a << 16 | b << 8 | c;
			within = lroundf(atan2f(sqrtf(3) * (b - c), 2 * a - b - c) * period /
					 (float)(2 * M_PI));
		}
		found[i] = within + (found[i] - within + 3 * period / 2) / period * period - period;
	}
	for (int k = 0; k < STEPS; k++)
		free(pictures[k]);
}

void scan_tests(const struct scan_rig *rig)
{
	int *found = calloc(mirrors(rig), sizeof(*found));

	if (!found)
		tap_bail("out of memory");
	for (int rows = 0; rows <= 1; rows++) {
		const char *axis = rows ? "rows" : "columns";
		const unsigned int extent = rows ? rig->height : rig->width << rig->diamond;

		decode_gray(rig, axis, (int)ceil(log2(extent)), found);
		tap_eq(count_wrong(rig, rows, found), 0, "Gray code gives the %s of all mirrors",
		       axis);

		for (size_t i = 0; i < mirrors(rig); i++)
			found[i] = extent / 2;
		refine(rig, axis, COARSE_PERIOD, found);
		refine(rig, axis, FINE_PERIOD, found);
		tap_eq(count_wrong(rig, rows, found), 0, "phase shifts give the %s of all mirrors",
		       axis);
	}
	free(found);
}

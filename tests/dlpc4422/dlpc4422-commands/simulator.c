// SPDX-License-Identifier: MIT
/* The simulator is as strict as the guide says, and draws what it was told to. */
#include <stdlib.h>

#include "commands.h"

static void test_strictness(void)
{
	dlp_raw(&dlp, 0x17, "\7", 1, NULL, 0);
	tap_str(dlp_get(&dlp, "contrast"), "100", "the simulator ignores a short write");
	dlp_raw(&dlp, 0x17, "\0\311", 2, NULL, 0);
	tap_str(dlp_get(&dlp, "contrast"), "100", "and one that is out of range");
	dlp_raw(&dlp, 0x17, "\0\7\7", 3, NULL, 0);
	tap_str(dlp_get(&dlp, "contrast"), "7", "but takes one that is too long");
	tap_eq(board_number(dlp.at.sim, "breaches"), 2, "the first two are breaches");
	dlp_knob(&dlp, "breaches", 0);
}

/* Returns the gray of this pixel of the second row, once the attribute is written. */
static int shown_after(const char *name, const char *value, unsigned int x)
{
	const int ret = dlp_set(&dlp, name, value);
	unsigned int width, height;
	uint8_t *pixels = board_mirrors(&dlp.at, &width, &height);
	const int gray = pixels[width + x];

	free(pixels);
	return ret ?: gray;
}

static void test_picture(void)
{
	tap_eq(shown_after("test_pattern/number", "1", 80), 64, "it draws a ramp");
	tap_eq(shown_after("flip_horizontal", "1", 80), 191, "flipped");
	tap_eq(shown_after("test_pattern/border", "2", 80), 0, "with a border");
	tap_eq(shown_after("projection_mode", "solid_field", 0), 29, "a blue field");
	dlp_set(&dlp, "freeze", "1");
	dlp_set(&dlp, "background/color", "white");
	tap_eq(shown_after("projection_mode", "curtain", 0), 29, "which a freeze keeps");
	tap_eq(shown_after("freeze", "0", 0), 255, "a white curtain");
	tap_eq(shown_after("projection_mode", "standby", 0), 0, "and nothing in standby");
}

void test_simulator(void)
{
	dlp_open(&dlp, "dlpc4422-guide");
	dlp_knob(&dlp, "dmd_width", 320);
	dlp_knob(&dlp, "dmd_height", 200);
	dlp_reset(&dlp, 0);
	test_strictness();
	test_picture();
}

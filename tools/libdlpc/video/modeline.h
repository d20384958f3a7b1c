/* SPDX-License-Identifier: MIT */
/* A whole timing, in the words of an X11 modeline. */
#ifndef LIBDLPC_VIDEO_MODELINE_H
#define LIBDLPC_VIDEO_MODELINE_H

#include <stdbool.h>
#include <stdint.h>

/**
 * struct dlpc_scan_axis - A row in pixels, or a frame in rows
 * @shown: how many are visible
 * @sync_start: the first of the sync pulse
 * @sync_end: the first after it
 * @total: how many there are, with the blanking
 * @positive: the pulse is high
 */
struct dlpc_scan_axis {
	uint32_t shown;
	uint32_t sync_start;
	uint32_t sync_end;
	uint32_t total;
	bool positive;
};

/**
 * struct dlpc_modeline - A timing that the user gave
 * @clock_khz: the pixel clock
 * @row: the horizontal timing
 * @frame: the vertical timing
 */
struct dlpc_modeline {
	uint32_t clock_khz;
	struct dlpc_scan_axis row;
	struct dlpc_scan_axis frame;
};

/**
 * dlpc_modeline_parse() - Read a timing
 * @text: as &dlpc_video_setup.timing
 * @line: receives it
 *
 * Return: 0 or -EINVAL.
 */
int dlpc_modeline_parse(const char *text, struct dlpc_modeline *line);

#endif

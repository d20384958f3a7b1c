/* SPDX-License-Identifier: MIT */
/* The files in which the simulator shows what it is doing. */
#ifndef LIGHTCRAFTER_SIM_REPORT_H
#define LIGHTCRAFTER_SIM_REPORT_H

#include "sim.h"

/**
 * struct report - Where to write, and what has been written
 * @mirrors: the image file that follows the mirrors, or NULL
 * @record: the folder that gets each new picture, or NULL
 * @state: the file of "name value" lines, or NULL
 * @log: gets a line for each command, or NULL
 * @light: gets a line for each spell of light, or NULL
 * @lit_since_us: when the present spell began, on the monotonic clock, or 0 in the dark
 * @last_lit_us: the length of the latest that has ended
 * @spells: how many have begun
 * @shown: the latest picture, as RGB
 * @frames: pictures recorded
 * @starts: the device's count of starts when the latest picture was taken
 * @breaches: packets that broke the protocol
 */
struct report {
	const char *mirrors;
	const char *record;
	const char *state;
	FILE *log;
	FILE *light;
	uint64_t lit_since_us;
	uint64_t last_lit_us;
	unsigned int spells;
	uint8_t *shown;
	unsigned int frames;
	unsigned int starts;
	unsigned int breaches;
};

/**
 * report_command() - Log a command
 * @report: the files
 * @request: the command
 * @status: its result
 */
void report_command(struct report *report, const struct request *request, enum status status);

/**
 * report_update() - Bring the files up to date
 * @report: the files
 * @device: the module
 * @redraw: whether the picture may have changed
 */
void report_update(struct report *report, const struct device *device, bool redraw);

#endif

/* SPDX-License-Identifier: MIT */
/* Raw images on standard input. */
#ifndef DLPCTL_VIDEO_RAW_H
#define DLPCTL_VIDEO_RAW_H

#include <dlpc/video.h>

#include "dlpctl.h"

/**
 * struct raw_input - The state of the reading; all zeros at first
 * @images: how many have been read
 * @problem: why the reading failed, or empty
 */
struct raw_input {
	uint64_t images;
	char problem[160];
};

/**
 * raw_layout() - Read the argument of --raw
 * @arg: a pixel format, by FFmpeg's name for it
 * @layout: receives it
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool raw_layout(const char *arg, enum dlpc_layout *layout);

/* A source for dlpc_video_stream_from(), whose data is a struct raw_input. */
dlpc_video_source_fn raw_read;

#endif

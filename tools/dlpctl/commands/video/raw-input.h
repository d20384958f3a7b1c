/* SPDX-License-Identifier: MIT */
/* Raw images on standard input. */
#ifndef DLPCTL_COMMANDS_VIDEO_RAW_INPUT_H
#define DLPCTL_COMMANDS_VIDEO_RAW_INPUT_H

#include <dlpc/video.h>

#include "../../cli/cli.h"

/**
 * struct raw_input - The state of the reading; all zeros at first
 * @images: how many have been read
 * @problem: why the reading failed, or empty
 */
struct raw_input {
	uint64_t images;
	char problem[160];
};

/* A source for dlpc_video_stream_from(), whose data is a struct raw_input. */
dlpc_video_source_fn raw_read;

#endif

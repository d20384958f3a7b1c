/* SPDX-License-Identifier: MIT */
/* The output that --video names, and the options of the commands that use it. */
#ifndef DLPCTL_OPTIONS_VIDEO_H
#define DLPCTL_OPTIONS_VIDEO_H

#include <dlpc/video.h>

#include "../cli/cli.h"

/* All of them, and those of a stream, which waits for no picture to settle. */
extern const struct cli_option video_options[], video_stream_options[];

/**
 * video_check_unused() - Refuse these options in a run that has no output
 *
 * Return: EXIT_DONE, or EXIT_USAGE with the reason printed.
 */
enum exit_status video_check_unused(void);

/**
 * video_has_controller() - Tell whether the output feeds a controller that dlpctl can reach
 *
 * Return: false if the user named none and no local one is attached.
 */
bool video_has_controller(void);

/**
 * video_open() - Take the output that the user chose, with cli_device() if there is one
 * @images: what will be shown, or NULL
 *
 * It comes with warnings and Ctrl-C set up, and main() closes it.
 *
 * Return: the handle, or NULL with the reason printed.
 */
struct dlpc_video *video_open(const struct dlpc_sequence *images);

#endif

/* SPDX-License-Identifier: MIT */
/* The output that --video names, and the flags of the commands that use it. */
#ifndef DLPCTL_VIDEO_OPTIONS_H
#define DLPCTL_VIDEO_OPTIONS_H

#include <dlpc/video.h>

#include "dlpctl.h"

enum video_option_key {
	VIDEO_OPTION_MODE = 0x5000,
	VIDEO_OPTION_SETTLE,
	VIDEO_OPTION_AS_IS,
};

/* Rows for a command's table of struct option. A stream waits for no picture to settle. */
#define VIDEO_STREAM_LONG_OPTIONS                               \
	{ "mode", required_argument, NULL, VIDEO_OPTION_MODE }, \
	{ "as-is", no_argument, NULL, VIDEO_OPTION_AS_IS }
#define VIDEO_LONG_OPTIONS         \
	VIDEO_STREAM_LONG_OPTIONS, \
	{ "settle-frames", required_argument, NULL, VIDEO_OPTION_SETTLE }

#define VIDEO_STREAM_OPTIONS_HELP                                                       \
	"  --mode MODE       video: WIDTHxHEIGHT[@HZ], in place of the mirrors' size\n" \
	"  --as-is           video: leave the controller's settings alone\n"
#define VIDEO_OPTIONS_HELP        \
	VIDEO_STREAM_OPTIONS_HELP \
	"  --settle-frames N video: refreshes until a picture is on the mirrors (3)\n"

/**
 * is_video_option() - Tell whether a key is one of VIDEO_LONG_OPTIONS
 * @key: what getopt_long() returned
 *
 * Return: true if video_option() takes it.
 */
static inline bool is_video_option(int key)
{
	return key >= VIDEO_OPTION_MODE && key <= VIDEO_OPTION_AS_IS;
}

/**
 * video_option() - Take one of VIDEO_LONG_OPTIONS
 * @key: what getopt_long() returned
 * @arg: optarg
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool video_option(int key, const char *arg);

/**
 * video_check_unused() - Refuse VIDEO_LONG_OPTIONS in a run that has no output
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

/* SPDX-License-Identifier: MIT */
/* Describing video outputs. */
#ifndef DLPCTL_COMMANDS_OUTPUTS_H
#define DLPCTL_COMMANDS_OUTPUTS_H

#include <dlpc/video.h>

#include "../options/video.h"

/**
 * video_list() - Print the outputs and their modes
 *
 * Return: the command's exit status.
 */
enum exit_status video_list(void);

/**
 * video_mention() - Name the outputs in a remark, if there are any
 */
void video_mention(void);

/**
 * video_info() - Walk what the output that the user chose is
 * @item: as for dlpc_get_info()
 * @data: passed to @item
 *
 * Return: as dlpc_list_video_outputs().
 */
int video_info(dlpc_value_fn *item, void *data);

/**
 * video_json() - Start a command's result
 * @video: the output in use
 *
 * Return: an object with its name and mode.
 */
struct json_object *video_json(const struct dlpc_video *video);

#endif

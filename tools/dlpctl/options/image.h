/* SPDX-License-Identifier: MIT */
/* The options and arguments that every command taking images shares. */
#ifndef DLPCTL_OPTIONS_IMAGE_H
#define DLPCTL_OPTIONS_IMAGE_H

#include "../cli/cli.h"

/* Room for every &enum dlpc_process. */
#define IMAGE_SETTINGS 32

/* All of them, which are those for one image and those for the order of several. */
extern const struct cli_option image_options[], one_image_options[], image_order_options[];
/* Those of one image that apply to a generated pattern too. */
extern const struct cli_option image_level_options[];

/* What the options have chosen for dlpc_sequence_set(), by its setting. */
extern unsigned int image_settings[IMAGE_SETTINGS];

/* The run's one sequence, or NULL. main() frees it. */
extern struct dlpc_sequence *images;

/**
 * image_read_arguments() - Make that sequence of a command's arguments and these options
 * @count: number of @paths; with 0 the sequence is empty
 * @paths: files, folders, ZIP files or "-" for standard input; put in the order used
 *
 * The order of several images goes to standard error, and so do their notices.
 *
 * Return: true, or false with the reason printed.
 */
bool image_read_arguments(int count, char *paths[]);

#endif

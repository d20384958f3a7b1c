/* SPDX-License-Identifier: MIT */
/* What the commands that write image files share. */
#ifndef DLPCTL_OPTIONS_FILES_H
#define DLPCTL_OPTIONS_FILES_H

#include "../cli/cli.h"

#define OUTPUT_ENDINGS ".png, .bmp, .pbm, .pgm, .ppm or .pnm"

/**
 * struct image_output - Where images go; all zeros is the default
 * @path: a file if it has an image's ending, else a folder
 * @format: the ending of the files in a folder, or NULL for png
 * @canvas: from --size, else all zeros
 * @numbered: start each name in a folder with the image's number
 */
struct image_output {
	const char *path;
	const char *format;
	struct dlpc_canvas canvas;
	bool numbered;
};

extern const struct cli_option output_options[];
/* What they have chosen. */
extern struct image_output output;

/**
 * output_take_size() - Do what --size does
 * @size: its value
 *
 * Return: EXIT_DONE, or EXIT_USAGE with the reason printed.
 */
enum exit_status output_take_size(const char *size);

/**
 * output_is_file() - Tell whether a path ends like a file that can be written
 * @path: the path
 *
 * Return: true if so.
 */
bool output_is_file(const char *path);

/**
 * output_list() - Report a file that was written
 * @files: the JSON array of those so far
 * @path: printed, or under --json added to @files
 */
void output_list(struct json_object *files, const char *path);

/**
 * output_finish() - Report a failure, and under --json the files that were written
 * @files: the array, which is released
 * @err: how the writing ended
 *
 * Return: as cli_result().
 */
enum exit_status output_finish(struct json_object *files, int err);

/**
 * output_check() - Tell whether the output can take the images
 * @count: how many
 *
 * Return: EXIT_DONE, or EXIT_USAGE with the reason printed.
 */
enum exit_status output_check(unsigned int count);

/**
 * output_begin() - Create the output if it is a folder
 *
 * Return: EXIT_DONE, or EXIT_FAILED with the reason printed.
 */
enum exit_status output_begin(void);

/**
 * output_write() - Write one image, and report the file
 * @files: as for output_list()
 * @index: the image's number
 * @source: the name or path after which a file in a folder is named
 * @image: the image
 *
 * Return: as dlpc_image_write().
 */
int output_write(struct json_object *files, unsigned int index, const char *source,
		 const struct dlpc_image *image);

/**
 * output_warn_of_others() - Point out older images, which a load would take with the new
 * @written: how many
 */
void output_warn_of_others(unsigned int written);

/**
 * output_sequence() - Check the run's sequence, and write its images
 *
 * Return: the command's exit status.
 */
enum exit_status output_sequence(void);

#endif

/* SPDX-License-Identifier: MIT */
/* What the commands that write image files share. */
#ifndef DLPCTL_IMAGE_OUTPUT_H
#define DLPCTL_IMAGE_OUTPUT_H

#include "dlpctl.h"

#define OUTPUT_ENDINGS ".png, .bmp, .pbm, .pgm, .ppm or .pnm"

enum output_option_key {
	OUTPUT_OPTION_PATH = 'o',
	OUTPUT_OPTION_SIZE = 0x3000,
	OUTPUT_OPTION_FORMAT = 0x3001,
};

/* Rows for a command's table of struct option. */
#define OUTPUT_LONG_OPTIONS                                          \
	{ "output", required_argument, NULL, OUTPUT_OPTION_PATH },   \
	{ "size", required_argument, NULL, OUTPUT_OPTION_SIZE },     \
	{ "format", required_argument, NULL, OUTPUT_OPTION_FORMAT }

#define OUTPUT_OPTIONS_HELP                                                         \
	"  -o, --output PATH a folder, or for one image a file\n"                   \
	"  --size SIZE       WIDTHxHEIGHT, dlpc200 (1024x768) or lightcrafter\n"    \
	"  --format FORMAT   of the files in a folder: png, bmp, pbm, pgm, ppm or pnm\n"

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

/**
 * is_output_option() - Tell whether a key is one of OUTPUT_LONG_OPTIONS
 * @key: what getopt_long() returned
 *
 * Return: true if output_option() takes it.
 */
static inline bool is_output_option(int key)
{
	return key == OUTPUT_OPTION_PATH || key == OUTPUT_OPTION_SIZE ||
	       key == OUTPUT_OPTION_FORMAT;
}

/**
 * output_option() - Take one of OUTPUT_LONG_OPTIONS
 * @output: updated
 * @key: what getopt_long() returned
 * @arg: optarg
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool output_option(struct image_output *output, int key, const char *arg);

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
 * @output: where to
 * @count: how many
 *
 * Return: EXIT_DONE, or EXIT_USAGE with the reason printed.
 */
enum exit_status output_check(const struct image_output *output, unsigned int count);

/**
 * output_begin() - Create the output if it is a folder
 * @output: where to
 *
 * Return: EXIT_DONE, or EXIT_FAILED with the reason printed.
 */
enum exit_status output_begin(const struct image_output *output);

/**
 * output_write() - Write one image, and report the file
 * @output: where to
 * @files: as for output_list()
 * @index: the image's number
 * @source: the name or path after which a file in a folder is named
 * @image: the image
 *
 * Return: as dlpc_image_write().
 */
int output_write(const struct image_output *output, struct json_object *files, unsigned int index,
		 const char *source, const struct dlpc_image *image);

/**
 * output_warn_of_others() - Point out older images, which a load would take with the new
 * @output: where the images went
 * @written: how many
 */
void output_warn_of_others(const struct image_output *output, unsigned int written);

/**
 * output_sequence() - Check a sequence, and write its images
 * @output: where to, with the size and depth in its canvas
 * @sequence: the images
 *
 * Return: the command's exit status.
 */
enum exit_status output_sequence(struct image_output *output, const struct dlpc_sequence *sequence);

#endif

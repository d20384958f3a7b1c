/* SPDX-License-Identifier: MIT */
/* The flags and arguments that every command taking images shares. */
#ifndef DLPCTL_IMAGE_OPTIONS_H
#define DLPCTL_IMAGE_OPTIONS_H

#include <getopt.h>
#include <stdbool.h>

#include <dlpc/sequence.h>

/* Keys for getopt_long(), clear of letters and of the commands' own keys. */
enum image_option_key {
	IMAGE_OPTION_FIT = 0x1000,
	IMAGE_OPTION_ROTATE,
	IMAGE_OPTION_THRESHOLD,
	IMAGE_OPTION_DITHER,
	IMAGE_OPTION_INVERT,
	IMAGE_OPTION_DIAMOND,
	IMAGE_OPTION_KEEP_ORDER,
	IMAGE_OPTION_SORT,
	IMAGE_OPTION_PLANES,
	IMAGE_OPTION_BITS,
	IMAGE_OPTION_LITERAL,
	IMAGE_OPTION_GAMMA,
	IMAGE_OPTION_FLAT_FIELD,
};

#define IMAGE_OPTION(name, has_arg, key) \
	{ name, has_arg, NULL, IMAGE_OPTION_##key }

/* Rows for a command's table of struct option. */
#define IMAGE_LONG_OPTIONS                                               \
	IMAGE_OPTION("fit", required_argument, FIT),                     \
		IMAGE_OPTION("rotate", required_argument, ROTATE),       \
		IMAGE_OPTION("threshold", required_argument, THRESHOLD), \
		IMAGE_OPTION("dither", no_argument, DITHER),             \
		IMAGE_OPTION("invert", no_argument, INVERT),             \
		IMAGE_OPTION("diamond", no_argument, DIAMOND),           \
		IMAGE_OPTION("keep-order", no_argument, KEEP_ORDER),     \
		IMAGE_OPTION("sort", required_argument, SORT),           \
		IMAGE_OPTION("planes", required_argument, PLANES),       \
		IMAGE_OPTION("bits", required_argument, BITS),           \
		IMAGE_OPTION("literal", no_argument, LITERAL),           \
		IMAGE_OPTION("gamma", required_argument, GAMMA),         \
		IMAGE_OPTION("flat-field", required_argument, FLAT_FIELD)

#define ONE_IMAGE_OPTIONS_HELP                                                                \
	"  --fit HOW         for another size: center, scale or crop\n"                   \
	"  --rotate DEGREES  turn clockwise by 90, 180 or 270 first\n"                    \
	"  --threshold N     light a mirror from grey value N (1 to 255) up\n"            \
	"  --dither          diffuse the levels that the depth cannot hold\n"             \
	"  --invert          swap dark and light\n"                                       \
	"  --diamond         resample a 1216x684 drawing for a LightCrafter\n"            \
	"  --gamma GAMMA     undo the projector's gamma: a number such as 2.2, or a\n"    \
	"                    file with a level and its measured light on each line\n"     \
	"  --flat-field FILE even out the light, given an image of it with all lit\n"     \
	"  --bits N          the samples use N bits (1 to 16), as a camera's 10 or 12\n"  \
	"  --literal         keep values of 0 and 1 as levels, not as a mask\n"           \
	"  --planes WHAT     a TIFF's or NPY's 3 or 4 planes are: frames or color\n"

#define IMAGE_OPTIONS_HELP \
	ONE_IMAGE_OPTIONS_HELP \
	"  --sort HOW        numbers in names are: natural, or decimal as in z-0.15\n" \
	"  --keep-order      leave img10 before img2 if that is the order given\n"

/* All zeros is the default. */
struct image_options {
	enum dlpc_fit fit;
	unsigned int rotate;
	unsigned int threshold;
	bool dither;
	bool invert;
	bool diamond;
	bool keep_order;
	enum dlpc_sort sort;
	enum dlpc_planes planes;
	unsigned int bits;
	bool literal;
	double gamma;
	const char *gamma_table;
	const char *flat_field;
};

/**
 * image_option() - Take one of IMAGE_LONG_OPTIONS
 * @options: updated
 * @key: what getopt_long() returned
 * @arg: optarg
 *
 * Return: true if taken. False means wrong usage: either the reason has been
 * printed, or @key is not an image option.
 */
bool image_option(struct image_options *options, int key, const char *arg);

/**
 * image_sequence() - Turn a command's arguments into a sequence
 * @options: the processing
 * @count: number of @paths; with 0 the sequence is empty
 * @paths: files, folders, ZIP files or "-" for standard input; put in the order used
 * @sequence: receives the sequence, whose notices go to standard error
 *
 * Shows the order of several images on standard error.
 *
 * Return: 0, or a negative errno with dlpc_error() set and not yet printed.
 */
int image_sequence(const struct image_options *options, int count, char *paths[],
		   struct dlpc_sequence **sequence);

#endif

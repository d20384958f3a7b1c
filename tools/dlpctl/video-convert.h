/* SPDX-License-Identifier: MIT */
/* convert's flags for packed frames of video. */
#ifndef DLPCTL_VIDEO_CONVERT_H
#define DLPCTL_VIDEO_CONVERT_H

#include "image-output.h"

enum packing_option_key {
	PACKING_OPTION_PACK = 0x5100,
	PACKING_OPTION_UNPACK,
	PACKING_OPTION_ORDER,
};

/* Rows for a command's table of struct option. */
#define PACKING_LONG_OPTIONS                                    \
	{ "pack", no_argument, NULL, PACKING_OPTION_PACK },     \
	{ "unpack", no_argument, NULL, PACKING_OPTION_UNPACK }, \
	{ "order", required_argument, NULL, PACKING_OPTION_ORDER }

#define PACKING_ORDER_HELP                                                             \
	"  --order ORDER     of a frame's planes: dlpc200 (grb), lightcrafter (brg),\n" \
	"                    other colours as in rgb or brg-interleaved, or all 24\n"   \
	"                    bits as in g0,g1,...,b7\n"
#define PACKING_OPTIONS_HELP                                                            \
	"  --pack            write frames of video, each with 24 1-bit or 3 8-bit images\n" \
	"  --unpack          write the planes of such frames, of --depth 1 or 8 (1)\n"   \
	PACKING_ORDER_HELP

/**
 * is_packing_option() - Tell whether a key is one of PACKING_LONG_OPTIONS
 * @key: what getopt_long() returned
 *
 * Return: true if packing_option() takes it.
 */
static inline bool is_packing_option(int key)
{
	return key >= PACKING_OPTION_PACK && key <= PACKING_OPTION_ORDER;
}

/**
 * packing_option() - Take one of PACKING_LONG_OPTIONS
 * @key: what getopt_long() returned
 * @arg: optarg
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool packing_option(int key, const char *arg);

/**
 * packing_order() - Read the argument of --order
 * @arg: the argument
 * @order: receives it
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool packing_order(const char *arg, const char **order);

/**
 * packing_wanted() - Tell whether any of PACKING_LONG_OPTIONS was given
 *
 * Return: true if packing_convert() takes the place of output_sequence().
 */
bool packing_wanted(void);

/**
 * packing_convert() - Check a sequence, and write it packed or unpacked
 * @output: where to, with the size and the planes' depth in its canvas
 * @sequence: the planes, or the frames
 *
 * Return: the command's exit status.
 */
enum exit_status packing_convert(struct image_output *output, const struct dlpc_sequence *sequence);

#endif

/* SPDX-License-Identifier: MIT */
/* The flags of the commands that store images in a controller. */
#ifndef DLPCTL_STORE_OPTIONS_H
#define DLPCTL_STORE_OPTIONS_H

#include "dlpctl.h"

enum store_option_key {
	STORE_OPTION_DEPTH = 0x2000,
	STORE_OPTION_SLOT,
	STORE_OPTION_COMPACT,
	STORE_OPTION_CHANGED,
	STORE_OPTION_VERIFY,
	STORE_OPTION_INVERSES,
	STORE_OPTION_PAD,
	STORE_OPTION_ONLY,
	STORE_OPTION_POSITION,
};

#define STORE_OPTION(text, argument, key) \
	{ .name = (text), .has_arg = (argument), .val = STORE_OPTION_##key }

/* Rows for a command's table of struct option: for one image, and for several. */
#define SHOW_LONG_OPTIONS \
	STORE_OPTION("depth", required_argument, DEPTH), \
	STORE_OPTION("slot", required_argument, SLOT), \
	STORE_OPTION("compact", no_argument, COMPACT), \
	STORE_OPTION("changed", no_argument, CHANGED), \
	STORE_OPTION("verify", no_argument, VERIFY), \
	STORE_OPTION("add-inverses", no_argument, INVERSES), \
	STORE_OPTION("position", required_argument, POSITION)

#define STORE_LONG_OPTIONS \
	SHOW_LONG_OPTIONS, \
	STORE_OPTION("pad", no_argument, PAD), \
	STORE_OPTION("store-only", no_argument, ONLY)

/* It leaves out the options that mean nothing for one image. */
#define SHOW_OPTIONS_HELP \
	"  --depth BITS      bits a pixel. The default is the depth of a DLPC200's\n" \
	"                    structured-light sequence; without one, 1 for\n" \
	"                    black-and-white images, else 8\n" \
	"  --slot N          the number of the first image (0)\n" \
	"  --changed         DLPC200: skip planes that the chip holds already. Not\n" \
	"                    the default, because the driver cannot see a chip\n" \
	"                    that lost power by itself\n"

#define STORE_OPTIONS_HELP \
	SHOW_OPTIONS_HELP \
	"  --store-only      replace the images from --slot on, and leave the order\n" \
	"                    and all other images as they are\n" \
	"  --compact         DLPC200: store images that repeat once. Not the\n" \
	"                    default, because it renumbers the slots\n" \
	"  --pad             LightCrafter: add dark patterns up to a count it takes\n" \
	"  --verify          LightCrafter: read the patterns back and compare\n" \
	"  --add-inverses    LightCrafter: show each pattern's inverse after it\n" \
	"  --position X,Y    LightCrafter: where the patterns start\n"

/**
 * is_store_option() - Tell whether a key is one of STORE_LONG_OPTIONS
 * @key: what getopt_long() returned
 *
 * Return: true if store_option() takes it.
 */
static inline bool is_store_option(int key)
{
	return key >= STORE_OPTION_DEPTH && key <= STORE_OPTION_POSITION;
}

/**
 * store_option() - Take one of STORE_LONG_OPTIONS
 * @how: updated
 * @key: what getopt_long() returned
 * @arg: optarg
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool store_option(struct dlpc_store *how, int key, const char *arg);

/**
 * store_sequence() - Load a sequence into the user's device, and report on it
 * @sequence: the images
 * @how: the flags
 * @show: display the one image too
 *
 * Return: the command's exit status.
 */
enum exit_status store_sequence(const struct dlpc_sequence *sequence, const struct dlpc_store *how,
				bool show);

#endif

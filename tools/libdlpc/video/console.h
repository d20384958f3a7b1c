/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_VIDEO_CONSOLE_H
#define LIBDLPC_VIDEO_CONSOLE_H

/**
 * dlpc_console_darken() - Blank a graphics card's text console, if it has one
 * @card: the N of /dev/dri/cardN, whose master the caller is
 *
 * Return: 0 or a negative errno; dlpc_error() stays as it was.
 */
int dlpc_console_darken(unsigned int card);

#endif

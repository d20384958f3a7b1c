/* SPDX-License-Identifier: MIT */
/* The options for frames of video that are packed with planes. */
#ifndef DLPCTL_OPTIONS_PACKING_H
#define DLPCTL_OPTIONS_PACKING_H

#include "files.h"

/* With any of these, packing_convert() takes the place of output_sequence(). */
extern const struct cli_option packing_options[];
/* --order alone, and its value or NULL. */
extern const struct cli_option packing_order_options[];
extern const char *packing_order;

/**
 * packing_convert() - Check the run's sequence, and write it to the output, packed or unpacked
 *
 * Return: the command's exit status.
 */
enum exit_status packing_convert(void);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_SLICERS_LIST_H
#define LIBDLPC_SLICERS_LIST_H

#include "reader.h"

/**
 * dlpc_list_finish() - Hold a list against the folder's files, and sum up its times
 * @reader: has read a list with at least one layer
 *
 * Return: 0, -ENOENT if none of its pictures is there, or -ENOMEM.
 */
int dlpc_list_finish(struct dlpc_reader *reader);

#endif

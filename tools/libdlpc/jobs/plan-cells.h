/* SPDX-License-Identifier: MIT */
/* Text in a plan's cells, which must stay text in a spreadsheet and in a terminal. */
#ifndef LIBDLPC_JOBS_PLAN_CELLS_H
#define LIBDLPC_JOBS_PLAN_CELLS_H

#include <stdio.h>

#define DLPC_PLAN_VERSION 1U

/**
 * dlpc_cell_write() - Write one cell
 * @stream: where to
 * @text: any bytes
 */
void dlpc_cell_write(FILE *stream, const char *text);

/**
 * dlpc_cell_restore() - Undo what dlpc_cell_write() did, besides quoting
 * @cell: is changed in place
 */
void dlpc_cell_restore(char *cell);

#endif

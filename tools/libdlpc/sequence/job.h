/* SPDX-License-Identifier: MIT */
/* The config.ini that PrusaSlicer puts beside the layers of a print job. */
#ifndef LIBDLPC_SEQUENCE_JOB_H
#define LIBDLPC_SEQUENCE_JOB_H

#include "entries.h"

#define DLPC_JOB_CONFIG "config.ini"

/**
 * dlpc_job_read() - Keep a job's settings, which are parsed only when they are needed
 * @origin: the folder or ZIP file
 * @source: its config.ini
 *
 * Return: 0 or a negative errno.
 */
int dlpc_job_read(struct dlpc_origin *origin, struct dlpc_source *source);

/**
 * dlpc_job_count_layers() - Send a notice if a job has lost or gained layers
 * @sequence: ends with the job's layers
 * @origin: the folder or ZIP file, which need not be a job
 */
void dlpc_job_count_layers(const struct dlpc_sequence *sequence, const struct dlpc_origin *origin);

#endif

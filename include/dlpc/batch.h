/* SPDX-License-Identifier: MIT */
/* LightCommander's batch files, which configure a DLPC200. */
#ifndef DLPC_BATCH_H
#define DLPC_BATCH_H

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The step sends nothing; its text tells the user of something left out or amiss. */
#define DLPC_BATCH_WARNING 0x1U

/**
 * struct dlpc_batch_step - One thing that a batch file does
 * @file: the file that holds it, which may be a nested one
 * @line: counted from 1
 * @text: what it does, in words
 * @flags: 0 or DLPC_BATCH_WARNING
 */
struct dlpc_batch_step {
	const char *file;
	unsigned int line;
	const char *text;
	unsigned int flags;
};

/**
 * struct dlpc_batch_timing - The sequence that a batch leaves; 0 for what it does not set
 * @frame_rate_hz: patterns a second
 * @exposure_us: how long each is lit
 * @depth: bits a pixel
 * @reserved: zeros
 */
struct dlpc_batch_timing {
	double frame_rate_hz;
	double exposure_us;
	unsigned int depth;
	unsigned int reserved[5];
};

typedef int dlpc_batch_fn(const struct dlpc_batch_step *step, void *data);

struct dlpc_batch;

/**
 * dlpc_batch_read() - Read and check a batch file, and every file that it names
 * @path: the file; "-" is standard input
 * @batch: receives it, for dlpc_batch_free()
 *
 * Return: 0, or a negative errno with the message "FILE:LINE: cause".
 */
DLPC_API int dlpc_batch_read(const char *path, struct dlpc_batch **batch);

/**
 * dlpc_batch_free() - Release a batch
 * @batch: the batch, or NULL
 */
DLPC_API void dlpc_batch_free(struct dlpc_batch *batch);

/**
 * dlpc_batch_for_each() - Walk what a batch would do
 * @batch: the batch
 * @step: called for each step in order; any result but 0 stops the walk
 * @data: passed to @step
 *
 * Return: 0 or what @step returned.
 */
DLPC_API int dlpc_batch_for_each(const struct dlpc_batch *batch, dlpc_batch_fn *step, void *data);

/**
 * dlpc_batch_get_timing() - Tell the frame rate, exposure and depth that a batch sets
 * @batch: the batch
 * @timing: receives them
 *
 * They come from registers that TI does not document, and whose meaning was
 * read from files that LightCommander wrote.
 */
DLPC_API void dlpc_batch_get_timing(const struct dlpc_batch *batch,
				    struct dlpc_batch_timing *timing);

/**
 * dlpc_batch_run() - Send a batch to a DLPC200
 * @device: the handle, whose dlpc_on_warning() callback gets the warnings first
 * @batch: the batch
 * @result: called with a setting's name and value for each read; or NULL
 * @data: passed to @result
 *
 * Return: 0, or a negative errno with a message that names the line.
 */
DLPC_API int dlpc_batch_run(struct dlpc_device *device, const struct dlpc_batch *batch,
			    dlpc_value_fn *result, void *data);

#ifdef __cplusplus
}
#endif

#endif

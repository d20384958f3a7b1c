/* SPDX-License-Identifier: MIT */
/* What a plan needs to know of a sequence, besides dlpc_sequence_layer_times(). */
#ifndef LIBDLPC_SEQUENCE_LAYERS_H
#define LIBDLPC_SEQUENCE_LAYERS_H

#include <dlpc/sequence.h>

/**
 * struct dlpc_layer_rests - How long a print job waits in the dark, in microseconds
 * @before_us: before the layer is lit
 * @after_us: after it
 */
struct dlpc_layer_rests {
	uint64_t before_us;
	uint64_t after_us;
};

/**
 * dlpc_sequence_layer_rests() - Ask a print job how long to wait around a layer
 * @sequence: the sequence
 * @index: less than its count
 *
 * Return: the rests; 0 where the job states none, or the image is of no job.
 */
struct dlpc_layer_rests dlpc_sequence_layer_rests(const struct dlpc_sequence *sequence,
						  unsigned int index);

/**
 * dlpc_sequence_check_exposable() - Refuse a job whose pictures alone are not the job
 * @sequence: is to be exposed, whether with its own times or the caller's
 *
 * Such a job, as one with a print_settings.json, can still be loaded and converted.
 * Images from dlpc_sequence_add_named() always pass.
 *
 * Return: 0, or -ENOTSUP with the advice to write a plan.
 */
int dlpc_sequence_check_exposable(const struct dlpc_sequence *sequence);

/**
 * dlpc_sequence_is_named() - Tell whether an image can be found again by its name
 * @sequence: the sequence
 * @index: less than its count
 *
 * Return: true if dlpc_sequence_add_named() takes its dlpc_sequence_name(); false
 * for an array, a generated pattern, and what came through a pipe.
 */
bool dlpc_sequence_is_named(const struct dlpc_sequence *sequence, unsigned int index);

/**
 * dlpc_sequence_add_named() - Append exactly one image, by its dlpc_sequence_name()
 * @sequence: the sequence
 * @name: "a.png", "stack.tif[2]" for a second page, or "job.zip/slices/1.png"
 *
 * Names may come in any order, and again. Each file, folder and ZIP file is listed
 * once for the whole sequence. A layer of a print job, zipped or in a folder, keeps
 * the job's mask, packing, times and rests. What would refuse the job as a whole
 * does not refuse its pictures here.
 *
 * Return: 0, -ENOENT, -EINVAL if the name stands for several images, or as
 * dlpc_sequence_add_path(). After a failure nothing was added.
 */
int dlpc_sequence_add_named(struct dlpc_sequence *sequence, const char *name);

#endif

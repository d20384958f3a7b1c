/* SPDX-License-Identifier: MIT */
/* A print job as its slicer describes it: which pictures, in what order, for how long. */
#ifndef LIBDLPC_SLICERS_SLICED_H
#define LIBDLPC_SLICERS_SLICED_H

#include "../formats/folder.h"

#define DLPC_SLICED_TEXT_SIZE 512
#define DLPC_SLICED_MAX_REMARKS 4
/* The list of a research printer, which repeats pictures and gives a layer several. */
#define DLPC_SLICED_OWN_PLAN "print_settings.json"
#define DLPC_SLICED_UVJ_FOLDER "slice/"

/**
 * struct dlpc_sliced_layer - One row of a job's list
 * @image: its picture's path within the folder
 * @time_us: how long it is lit; 0 if the job fades or has no times
 * @before_us: the rest before that
 * @after_us: and after
 */
struct dlpc_sliced_layer {
	char *image;
	uint64_t time_us;
	uint64_t before_us;
	uint64_t after_us;
};

/**
 * struct dlpc_sliced - A job
 * @root: the subfolder that has its files: empty, or with a slash at the end
 * @list: the name of the file that describes it
 * @layers: as that lists them
 * @count: how many; 0 if it names no pictures, so that their names give the order
 * @room: how many @layers has room for
 * @by_image: @layers in the order of their paths
 * @held: how many of them are there, from the first on
 * @stated: how many layers the job says it has, or 0
 * @first_us: as in &struct dlpc_layer_times
 * @normal_us: likewise
 * @first_layers: likewise
 * @fades: these three give every layer's time
 * @mask: the path of a picture to multiply each layer by, or NULL
 * @width: of the panel, if a picture of a third of that holds three pixels in each; or 0
 * @height: of the panel, or 0
 * @blue_first: of those three pixels, the leftmost is in blue and not in red
 * @needs_plan: its pictures alone are not the job
 * @untimed: 0, or the negative errno of why its own times cannot be used
 * @why_untimed: the reason
 * @hole: which layer is missing before the last; empty if none is
 * @remarks: what it asks for and does not get
 * @remark_count: how many
 */
struct dlpc_sliced {
	char *root;
	const char *list;
	struct dlpc_sliced_layer *layers;
	unsigned int count;
	unsigned int room;
	struct dlpc_sliced_layer **by_image;
	unsigned int held;
	unsigned int stated;

	uint64_t first_us;
	uint64_t normal_us;
	unsigned int first_layers;
	bool fades;

	const char *mask;
	unsigned int width;
	unsigned int height;
	bool blue_first;

	bool needs_plan;
	int untimed;
	char why_untimed[DLPC_SLICED_TEXT_SIZE];
	char hole[DLPC_SLICED_TEXT_SIZE];
	char remarks[DLPC_SLICED_MAX_REMARKS][DLPC_SLICED_TEXT_SIZE];
	unsigned int remark_count;
};

/**
 * dlpc_sliced_read() - Recognise a print job, and read its list
 * @folder: must outlast the job
 * @job: receives it, for dlpc_sliced_free(); NULL if the folder is no job
 *
 * What is wrong with a job is recorded in it, since its pictures may still be wanted.
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_sliced_read(const struct dlpc_folder *folder, struct dlpc_sliced **job);

/**
 * dlpc_sliced_free() - Release a job
 * @job: the job, or NULL
 */
void dlpc_sliced_free(struct dlpc_sliced *job);

/**
 * dlpc_sliced_is_description() - Tell whether a name is like those that describe a job
 * @name: without folders
 *
 * Return: true if so.
 */
bool dlpc_sliced_is_description(const char *name);

/**
 * dlpc_sliced_find() - Look a picture up in a job's list
 * @job: the job
 * @image: its path within the folder
 *
 * Return: a layer that shows it, or NULL.
 */
const struct dlpc_sliced_layer *dlpc_sliced_find(const struct dlpc_sliced *job, const char *image);

/**
 * dlpc_sliced_time() - Tell how long a layer is lit
 * @job: one that has times
 * @layer: counted from 0
 *
 * Return: the microseconds.
 */
uint64_t dlpc_sliced_time(const struct dlpc_sliced *job, unsigned int layer);

/**
 * dlpc_sliced_set_untimed() - Record that a job's times cannot be used; the first reason stays
 * @job: the job
 * @err: a negative errno, whose message is the reason
 */
void dlpc_sliced_set_untimed(struct dlpc_sliced *job, int err);

#endif

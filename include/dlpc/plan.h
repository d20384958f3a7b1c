/* SPDX-License-Identifier: MIT */
/*
 * A plan is a job as a table, with a row for each exposure. Row N lights image N
 * of the plan's sequence. Rows are filled from a slicer's job, from a CSV file
 * or one by one, and are all checked before the first is lit.
 */
#ifndef DLPC_PLAN_H
#define DLPC_PLAN_H

#include <dlpc/light.h>

#ifdef __cplusplus
extern "C" {
#endif

/* For dlpc_plan_set_rests(): leave those that the rows have. */
#define DLPC_REST_AS_IS UINT64_MAX

/* Go on after the last exposure that the journal knows to be whole. */
#define DLPC_RUN_RESUME 0x1U
/* Write the rows' settings with DLPC_SET_FORCE. */
#define DLPC_RUN_FORCE 0x2U

/**
 * struct dlpc_plan_setting - A setting to write in the dark, which holds for later rows too
 * @name: as for dlpc_set()
 * @value: likewise
 */
struct dlpc_plan_setting {
	const char *name;
	const char *value;
};

/**
 * struct dlpc_plan_row - One exposure
 * @time_us: 1 to DLPC_LIGHT_MAX_US
 * @rest_before_us: how long to wait in the dark before it, up to DLPC_LIGHT_MAX_US
 * @rest_after_us: and after it
 * @image: the name of its image, as dlpc_sequence_name() gives it
 * @settings: what to write first
 * @setting_count: how many those are; may be 0
 * @layer: counted from 1. The rows of a layer follow each other, and the numbers rise.
 * @reserved: must be zero
 */
struct dlpc_plan_row {
	uint64_t time_us;
	uint64_t rest_before_us;
	uint64_t rest_after_us;
	const char *image;
	const struct dlpc_plan_setting *settings;
	unsigned int setting_count;
	unsigned int layer;
	uint64_t reserved[4];
};

/**
 * enum dlpc_run_event - What a run reports. Ignore those that you do not know.
 * @DLPC_RUN_CHECKING: a step of the check is done
 * @DLPC_RUN_STARTING: the check has passed, and a layer is to come
 * @DLPC_RUN_EXPOSED: a row has had its whole time
 * @DLPC_RUN_RESTED: and its rest after that, even one of 0, is over
 * @DLPC_RUN_BETWEEN: a layer is done and another follows; for &dlpc_run.between alone
 * @DLPC_RUN_PAUSED: it waits before a layer, for dlpc_plan_continue()
 * @DLPC_RUN_CONTINUED: it goes on with that layer
 */
enum dlpc_run_event {
	DLPC_RUN_CHECKING,
	DLPC_RUN_STARTING,
	DLPC_RUN_EXPOSED,
	DLPC_RUN_RESTED,
	DLPC_RUN_BETWEEN,
	DLPC_RUN_PAUSED,
	DLPC_RUN_CONTINUED,
};

/**
 * struct dlpc_run_state - Where a run is
 * @event: what has happened
 * @layer: the layer of which @event speaks; 0 during the check
 * @done: the rows that are exposed or were passed over, or the steps of the check that are done
 * @count: all rows, or all steps
 * @lit_us: how long the light was really on in the latest exposure
 * @left_us: the times and rests to come, and what the work around them has cost so
 *	     far for each row; 0 during the check
 * @reserved: set to zero
 */
struct dlpc_run_state {
	enum dlpc_run_event event;
	unsigned int layer;
	unsigned int done;
	unsigned int count;
	uint64_t lit_us;
	uint64_t left_us;
	uint64_t reserved[4];
};

typedef int dlpc_run_fn(const struct dlpc_run_state *state, void *data);

/**
 * struct dlpc_run - How to run a plan; all zeros runs the whole of it
 * @start: the layer to begin at, or 0. It gets the settings of the rows before it.
 * @flags: DLPC_RUN_RESUME, DLPC_RUN_FORCE, both or 0
 * @journal: a file that gets a line before each exposure and one after it, each
 *	     safe on disk before the job goes on; or NULL
 * @store: as in &struct dlpc_job
 * @video: likewise
 * @report: told each event, or NULL
 * @between: called between two layers, as to move a stage; or NULL. A resumed run
 *	     begins with it, unless the journal knows that it has returned 0.
 * @data: passed to both. They are called on the caller's thread, and once the first
 *	  layer is under way they may use the device. Any result but 0 ends the
 *	  job and becomes its result.
 * @reserved: must be zero
 */
struct dlpc_run {
	unsigned int start;
	unsigned int flags;
	const char *journal;
	const struct dlpc_store *store;
	struct dlpc_video *video;
	dlpc_run_fn *report;
	dlpc_run_fn *between;
	void *data;
	uint64_t reserved[8];
};

struct dlpc_plan;

/**
 * dlpc_plan_new() - Create a plan with no rows
 * @images: has or will get the rows' images, and says how they are processed. It
 *	    must outlast the plan. NULL makes a plan for dlpc_expose_stored().
 * @plan: receives it, for dlpc_plan_free()
 *
 * Return: 0 or -ENOMEM.
 */
DLPC_API int dlpc_plan_new(struct dlpc_sequence *images, struct dlpc_plan **plan);

/**
 * dlpc_plan_free() - Release a plan, but not its sequence
 * @plan: the plan, or NULL
 */
DLPC_API void dlpc_plan_free(struct dlpc_plan *plan);

/**
 * dlpc_plan_add_layers() - Make a layer of each image that has no row yet
 * @plan: the plan
 * @time_us: for each; 0 takes each one's from dlpc_sequence_layer_times()
 * @first_time_us: in its place for the first @first_count of them
 * @first_count: may be 0
 *
 * The rests are those that a slicer's job states.
 *
 * Return: 0, -ENODATA if an image has no time, -EOPNOTSUPP for a job that is more
 * than its pictures, or as dlpc_plan_add_row().
 */
DLPC_API int dlpc_plan_add_layers(struct dlpc_plan *plan, uint64_t time_us, uint64_t first_time_us,
				  unsigned int first_count);

/**
 * dlpc_plan_add_row() - Append a copy of a row
 * @plan: the plan
 * @row: its image is added to the sequence. If that is NULL, the row is for the
 *	 first image of the sequence that has none yet.
 *
 * Return: 0, -ERANGE for a time, -EINVAL for a layer out of order or a setting that
 * would give light, or as dlpc_sequence_add_path(). After a failure nothing was added.
 */
DLPC_API int dlpc_plan_add_row(struct dlpc_plan *plan, const struct dlpc_plan_row *row);

/**
 * dlpc_plan_read() - Fill an empty plan and its empty sequence from a CSV file
 * @plan: the plan
 * @path: as from dlpc_plan_text(), or as a spreadsheet has saved that; "-" is
 *	  standard input. Its images are looked for beside it and in the current folder.
 *
 * Return: 0, -EBADMSG or -EFBIG, -ENOSYS in a build without libcsv, or as
 * dlpc_plan_add_row(). The message names the row. After a failure nothing was added.
 */
DLPC_API int dlpc_plan_read(struct dlpc_plan *plan, const char *path);

/**
 * dlpc_plan_set_rests() - Give every layer the same rests
 * @plan: the plan
 * @before_us: for the first row of each layer, or DLPC_REST_AS_IS
 * @after_us: for the last row of each, or DLPC_REST_AS_IS
 *
 * Return: 0 or -ERANGE.
 */
DLPC_API int dlpc_plan_set_rests(struct dlpc_plan *plan, uint64_t before_us, uint64_t after_us);

/**
 * dlpc_plan_count() - Count the rows
 * @plan: the plan
 *
 * Return: how many it has.
 */
DLPC_API unsigned int dlpc_plan_count(const struct dlpc_plan *plan);

/**
 * dlpc_plan_get_row() - Look at a row
 * @plan: the plan
 * @index: counted from 0
 *
 * Return: the row, which lasts until the plan is changed; NULL past the end.
 */
DLPC_API const struct dlpc_plan_row *dlpc_plan_get_row(const struct dlpc_plan *plan,
						       unsigned int index);

/**
 * dlpc_plan_time() - Add up the times and rests
 * @plan: the plan
 * @first: the index of the first row that counts
 *
 * Return: microseconds.
 */
DLPC_API uint64_t dlpc_plan_time(const struct dlpc_plan *plan, unsigned int first);

/**
 * dlpc_plan_text() - Produce the plan as CSV, which is safe in a terminal and a spreadsheet
 * @plan: the plan
 * @first: the index of the first row to write, which gets the settings of those before it
 * @text: receives it, for free()
 *
 * An image that is in no file, such as an array, cannot be read back, and gets a notice.
 *
 * Return: 0 or -ENOMEM.
 */
DLPC_API int dlpc_plan_text(const struct dlpc_plan *plan, unsigned int first, char **text);

/**
 * dlpc_plan_check() - Check a plan as far as that can be done with no device
 * @plan: the plan
 * @run: how it would be run. Its journal is only read, and its pictures are not compared.
 * @canvas: as for dlpc_sequence_check(). With a size of 0x0 and any fit but
 *	    DLPC_FIT_EXACT, the images may have any sizes.
 *
 * Return: the index of the row at which the run would begin, which is their count
 * if the journal has them all; or as dlpc_plan_run().
 */
DLPC_API int dlpc_plan_check(const struct dlpc_plan *plan, const struct dlpc_run *run,
			     struct dlpc_canvas *canvas);

/**
 * dlpc_plan_run() - Check every row, and then expose them
 * @device: the handle
 * @plan: the plan
 * @run: how
 * @result: receives how far it got, not counting the rows before the start; or NULL
 *
 * The check ends by trying each setting's values in the dark. The job ends dark,
 * and leaves the settings as its last row had them.
 *
 * A journal with a job that did not reach its end needs DLPC_RUN_RESUME or a start.
 * If an exposure in it began and did not end, it needs a start.
 *
 * Return: 0, -EEXIST if the journal needs one of those, -ESTALE if it is another job's,
 * -EBADMSG if it is damaged, -EBUSY if it is in use, the errno of a failed write to
 * it, or as dlpc_set() and dlpc_expose_sequence().
 */
DLPC_API int dlpc_plan_run(struct dlpc_device *device, const struct dlpc_plan *plan,
			   const struct dlpc_run *run, struct dlpc_job_result *result);

/**
 * dlpc_plan_pause() - Have the running job, or the next, wait in the dark before its next layer
 * @device: the handle
 *
 * The layer in hand is finished, and &dlpc_run.between is called. The request ends
 * with the job. It may be made from any thread, and from a signal handler.
 */
DLPC_API void dlpc_plan_pause(struct dlpc_device *device);

/**
 * dlpc_plan_continue() - Take dlpc_plan_pause() back, from wherever that may be called
 * @device: the handle
 */
DLPC_API void dlpc_plan_continue(struct dlpc_device *device);

#ifdef __cplusplus
}
#endif

#endif

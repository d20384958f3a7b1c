// SPDX-License-Identifier: MIT
#include <dlpc/frame.h>

#include "video-convert.h"

/**
 * struct job - One conversion
 * @output: where to; its canvas is that of the images that are read
 * @files: those that have been written
 * @depth: of the planes
 */
struct job {
	const struct image_output *output;
	struct json_object *files;
	unsigned int depth;
};

static const char *chosen_order;
static bool pack, unpack;

bool packing_order(const char *arg, const char **order)
{
	if (dlpc_frame_check_order(arg)) {
		cli_usage("--order: %s", dlpc_error());
		return false;
	}
	*order = arg;
	return true;
}

bool packing_option(int key, const char *arg)
{
	pack |= key == PACKING_OPTION_PACK;
	unpack |= key == PACKING_OPTION_UNPACK;
	return key != PACKING_OPTION_ORDER || packing_order(arg, &chosen_order);
}

bool packing_wanted(void)
{
	return pack || unpack || chosen_order;
}

static int write_frames(const struct job *job, const struct dlpc_sequence *sequence,
			unsigned int count)
{
	int err = 0;

	for (unsigned int i = 0; !err && i < count; i++) {
		struct dlpc_image *frame;

		err = dlpc_frame_from_sequence(sequence, i, &job->output->canvas, chosen_order,
					       &frame);
		if (err)
			return err;
		err = output_write(job->output, job->files, i, "frame", frame);
		dlpc_image_free(frame);
	}
	return err;
}

static int write_planes(unsigned int index, const struct dlpc_image *frame, void *data)
{
	const struct job *job = data;
	const unsigned int count = DLPC_FRAME_BITS / job->depth;
	int err = 0;

	for (unsigned int i = 0; !err && i < count; i++) {
		struct dlpc_image *plane;

		err = dlpc_frame_unpack(frame, job->depth, chosen_order, i, &plane);
		if (err)
			return err;
		err = output_write(job->output, job->files, index * count + i, "plane", plane);
		dlpc_image_free(plane);
	}
	return err;
}

enum exit_status packing_convert(struct image_output *output, const struct dlpc_sequence *sequence)
{
	const unsigned int images = dlpc_sequence_count(sequence);
	struct job job = { .output = output, .depth = output->canvas.depth };
	unsigned int per_frame, count;
	enum exit_status status;
	int err;

	if (pack == unpack)
		return cli_usage("choose one of --pack and --unpack");
	if (job.depth != DLPC_DEPTH_AUTO && job.depth != 1 && job.depth != 8)
		return cli_usage("a frame's planes have a --depth of 1 or 8, not %u", job.depth);
	if (unpack)
		output->canvas.depth = DLPC_DEPTH_RGB;
	err = dlpc_sequence_check(sequence, &output->canvas);
	if (err)
		return cli_result(err);
	if (job.depth == DLPC_DEPTH_AUTO)
		job.depth = pack ? output->canvas.depth : 1;
	per_frame = DLPC_FRAME_BITS / job.depth;
	count = pack ? (images + per_frame - 1) / per_frame : images * per_frame;
	status = output_check(output, count);
	if (status == EXIT_DONE)
		status = output_begin(output);
	if (status != EXIT_DONE)
		return status;

	if (pack && images % per_frame)
		cli_note("note: dark planes that fill up the last frame: %u",
			 per_frame - images % per_frame);
	job.files = json_object_new_array();
	if (pack)
		err = write_frames(&job, sequence, count);
	else
		err = dlpc_sequence_for_each(sequence, &output->canvas, write_planes, &job);
	if (!err)
		output_warn_of_others(output, count);
	return output_finish(job.files, err);
}

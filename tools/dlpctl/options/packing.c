// SPDX-License-Identifier: MIT
#include <dlpc/frame.h>

#include "image.h"
#include "packing.h"

/**
 * struct job - One conversion
 * @files: those that have been written
 * @depth: of the planes
 */
struct job {
	struct json_object *files;
	unsigned int depth;
};

const char *packing_order;
static bool pack, unpack;

static enum exit_status check_order(const char *value)
{
	return dlpc_frame_check_order(value) ? cli_usage("--order: %s", dlpc_error()) : EXIT_DONE;
}

const struct cli_option packing_order_options[] = {
	{ .name = "order",
	  .value = "ORDER",
	  .help = "of a frame's planes: dlpc200 (grb), lightcrafter (brg),\n"
		  "other colours as in rgb or brg-interleaved, or all 24\n"
		  "bits as in g0,g1,...,b7",
	  .text = &packing_order,
	  .take = check_order },
	{},
};

const struct cli_option packing_options[] = {
	{ .name = "pack",
	  .help = "write frames of video, each with 24 1-bit or 3 8-bit images",
	  .given = &pack },
	{ .name = "unpack",
	  .help = "write the planes of such frames, of --depth 1 or 8 (1)",
	  .given = &unpack },
	{ .table = packing_order_options },
	{},
};

static int write_frames(const struct job *job, unsigned int count)
{
	int err = 0;

	for (unsigned int i = 0; !err && i < count; i++) {
		struct dlpc_image *frame;

		err = dlpc_frame_from_sequence(images, i, &output.canvas, packing_order, &frame);
		if (err)
			return err;
		err = output_write(job->files, i, "frame", frame);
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

		err = dlpc_frame_unpack(frame, job->depth, packing_order, i, &plane);
		if (err)
			return err;
		err = output_write(job->files, index * count + i, "plane", plane);
		dlpc_image_free(plane);
	}
	return err;
}

enum exit_status packing_convert(void)
{
	const unsigned int inputs = dlpc_sequence_count(images);
	struct job job = { .depth = output.canvas.depth };
	unsigned int per_frame, count;
	enum exit_status status;
	int err;

	if (pack == unpack)
		return cli_usage("choose one of --pack and --unpack");
	if (job.depth != DLPC_DEPTH_AUTO && job.depth != 1 && job.depth != 8)
		return cli_usage("a frame's planes have a --depth of 1 or 8, not %u", job.depth);
	if (unpack)
		output.canvas.depth = DLPC_DEPTH_RGB;
	err = dlpc_sequence_check(images, &output.canvas);
	if (err)
		return cli_result(err);
	if (job.depth == DLPC_DEPTH_AUTO)
		job.depth = pack ? output.canvas.depth : 1;
	per_frame = DLPC_FRAME_BITS / job.depth;
	count = pack ? (inputs + per_frame - 1) / per_frame : inputs * per_frame;
	status = output_check(count);
	if (status == EXIT_DONE)
		status = output_begin();
	if (status != EXIT_DONE)
		return status;

	if (pack && inputs % per_frame)
		cli_note("note: dark planes that fill up the last frame: %u",
			 per_frame - inputs % per_frame);
	job.files = json_object_new_array();
	if (pack)
		err = write_frames(&job, count);
	else
		err = dlpc_sequence_for_each(images, &output.canvas, write_planes, &job);
	if (!err)
		output_warn_of_others(count);
	return output_finish(job.files, err);
}

/* SPDX-License-Identifier: MIT */
/*
 * The light: one switch, a latch that keeps it dark, a lease that puts it out
 * when its holder dies, and timed exposures. None of this is a safety interlock.
 */
#ifndef DLPC_LIGHT_H
#define DLPC_LIGHT_H

#include <dlpc/device.h>
#include <dlpc/display.h>
#include <dlpc/sequence.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The longest exposure, and the longest time-out of a lease: 24 hours. */
#define DLPC_LIGHT_MAX_US UINT64_C(86400000000)

struct dlpc_video;

/**
 * struct dlpc_exposed - One exposure of a job, which has ended
 * @index: its image, counted from 0
 * @count: how many exposures the job has
 * @time_us: the time that was asked for
 * @lit_us: how long the light was really on
 */
struct dlpc_exposed {
	unsigned int index;
	unsigned int count;
	uint64_t time_us;
	uint64_t lit_us;
};

/**
 * struct dlpc_start - When an exposure began
 * @time_ns: by when the light was on, on CLOCK_MONOTONIC; 0 if there was none
 * @uncertainty_ns: it may have come on that much earlier
 * @position: its pattern's place in the order, from 0; -1 if that is not known
 * @reserved: set to zero
 */
struct dlpc_start {
	uint64_t time_ns;
	uint64_t uncertainty_ns;
	int position;
	unsigned int reserved[3];
};

typedef int dlpc_exposed_fn(const struct dlpc_exposed *exposed, void *data);

/**
 * struct dlpc_job - How to expose a sequence
 * @time_us: for each image; 0 takes each one's from dlpc_sequence_layer_times()
 * @first_time_us: in its place for the first @first_count images
 * @first_count: how many those are; may be 0
 * @flags: must be zero
 * @store: as for dlpc_show(), or NULL. With @video only its depth counts.
 * @video: the output that carries the images. With NULL they are stored in the
 *	   controller. If the picture is lost while it is lit, the job ends with -ENOLINK.
 * @exposed: called in the dark after each exposure, the last one too, on the
 *	     caller's thread; or NULL. It may use the device, and so may other
 *	     programs. Any result but 0 ends the job and becomes its result.
 * @data: passed to @exposed
 * @reserved: must be zero
 */
struct dlpc_job {
	uint64_t time_us;
	uint64_t first_time_us;
	unsigned int first_count;
	unsigned int flags;
	const struct dlpc_store *store;
	struct dlpc_video *video;
	dlpc_exposed_fn *exposed;
	void *data;
	uint64_t reserved[8];
};

/**
 * struct dlpc_job_result - How far a job got; filled in after a failure too
 * @exposed: how many images had their whole time
 * @count: how many exposures the job has
 * @partial_us: how long the next one was lit before the job failed, as far as
 *		that is known
 * @partial_is_bound: 1 if @partial_us is only an upper bound, because a reset or
 *		      a fault may have taken the light away earlier; else 0
 * @reserved: set to zero
 */
struct dlpc_job_result {
	unsigned int exposed;
	unsigned int count;
	uint64_t partial_us;
	uint64_t partial_is_bound;
	uint64_t reserved[5];
};

/**
 * dlpc_light_off() - Make it dark, by the quickest means that there is
 * @device: the handle
 *
 * This ends an exposure that another program has under way. Neither a signal
 * nor dlpc_cancel() stops it.
 *
 * Return: 0 once it is known to be dark, or a negative errno.
 */
DLPC_API int dlpc_light_off(struct dlpc_device *device);

/**
 * dlpc_light_on() - Bring back what was lit before it was made dark
 * @device: the handle
 *
 * Return: 0, -ENODATA if nothing was lit before, -EPERM while the light is
 * inhibited, -ETIME from the deadline of the handle's lease until it is renewed,
 * or another negative errno.
 */
DLPC_API int dlpc_light_on(struct dlpc_device *device);

/**
 * dlpc_light_inhibit() - Make it dark, and keep it so against every program
 * @device: the handle
 *
 * This sets the latch, which the settings "inhibited" and "inhibited_by" show.
 * It outlives the handle. Every request for light then fails with -EPERM.
 *
 * Return: as dlpc_light_off(). The latch is set even if the light may still be on.
 */
DLPC_API int dlpc_light_inhibit(struct dlpc_device *device);

/**
 * dlpc_light_allow() - Clear the latch, which lights nothing
 * @device: the handle
 *
 * Return: 0, -EBUSY while a cause remains, such as an open interlock, or another
 * negative errno.
 */
DLPC_API int dlpc_light_allow(struct dlpc_device *device);

/**
 * dlpc_light_lease() - Have the light put out when this program ends or hangs
 * @device: the handle
 * @timeout_us: it also goes out unless the call is repeated within this time;
 *		0 for no such deadline
 *
 * Taking or renewing a lease switches nothing on. It lasts until
 * dlpc_light_release() or dlpc_close(), or until the process ends in any way.
 * A child of fork() keeps it alive, until that ends or calls exec().
 *
 * Return: 0, 1 if the previous deadline had passed and put the light out, or a
 * negative errno.
 */
DLPC_API int dlpc_light_lease(struct dlpc_device *device, uint64_t timeout_us);

/**
 * dlpc_light_release() - Make it dark, and end the handle's lease if it has one
 * @device: the handle
 *
 * dlpc_close() does the same for a lease, but cannot report a failure.
 *
 * Return: as dlpc_light_off().
 */
DLPC_API int dlpc_light_release(struct dlpc_device *device);

/**
 * dlpc_expose() - Light what is on the mirrors for a time, then make it dark
 * @device: the handle, which needs no lease
 * @time_us: 1 to DLPC_LIGHT_MAX_US
 * @lit_us: receives how long the light was really on, after a failure too; or NULL
 *
 * The exposure ends on time if the caller is stopped, and at once if it dies or
 * dlpc_cancel() is called.
 *
 * Return: 0, -ERANGE for a time that the controller cannot keep, -ECANCELED if
 * it was cancelled or something else put the light out, -EIO if a reset or a fault
 * spoilt it, or as dlpc_light_on().
 */
DLPC_API int dlpc_expose(struct dlpc_device *device, uint64_t time_us, uint64_t *lit_us);

/**
 * dlpc_exposure_start() - Tell when the handle's latest exposure began
 * @device: the handle
 * @start: receives that. In a job's callback it is of the exposure that is being reported.
 */
DLPC_API void dlpc_exposure_start(const struct dlpc_device *device, struct dlpc_start *start);

/**
 * dlpc_expose_sequence() - Show each image in the dark, and expose it
 * @device: the handle
 * @sequence: the images, which are all checked before anything is changed. NULL
 *	      makes one exposure of what is on the mirrors.
 * @job: the times, and the way of the images
 * @result: receives how far it got, or NULL
 *
 * It ends dark, also if @job->exposed has switched the light on. It warns once if
 * a time does not fit the frames of a DLPC200's sequence, and keeps that time.
 *
 * Return: 0, -ENODATA if an image has no time, -EIO if the controller has restarted by
 * itself, -ESTALE if a file has changed since it was added, what @job->exposed returned, or as
 * dlpc_show() and dlpc_expose().
 */
DLPC_API int dlpc_expose_sequence(struct dlpc_device *device, const struct dlpc_sequence *sequence,
				  const struct dlpc_job *job, struct dlpc_job_result *result);

#ifdef __cplusplus
}
#endif

#endif

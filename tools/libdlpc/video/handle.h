/* SPDX-License-Identifier: MIT */
/* The inside of an open output. */
#ifndef LIBDLPC_VIDEO_HANDLE_H
#define LIBDLPC_VIDEO_HANDLE_H

#include "../base/backend.h"
#include "clock.h"
#include "kms.h"

/* How long a wait may overlook dlpc_video_cancel(). */
#define DLPC_VIDEO_GLANCE_NS (20 * NS_PER_MS)

/**
 * struct dlpc_video - An open output
 * @kms: the output
 * @dev: its controller, or NULL
 * @setup: with the defaults filled in
 * @lattice: of the mirrors
 * @cancel: dlpc_video_cancel() was called, and no call has failed for it yet
 * @ready_depth: what the controller was last readied for, or 0
 * @pictures: the frames of dlpc_video_show(), made at their first use
 * @spare: the one of those that is not being sent
 */
struct dlpc_video {
	struct dlpc_kms kms;
	struct dlpc_device *dev;
	struct dlpc_video_setup setup;
	enum dlpc_lattice lattice;
	atomic_bool cancel;
	unsigned int ready_depth;
	struct dlpc_buffer pictures[2];
	unsigned int spare;
};

/**
 * dlpc_video_check_cancel() - See whether the call must stop
 * @video: the handle
 *
 * Return: 0, or -ECANCELED once for each cancel of the handle or its controller.
 */
int dlpc_video_check_cancel(struct dlpc_video *video);

/**
 * dlpc_video_wait() - Sleep, unless the call is cancelled
 * @video: the handle
 * @until_ns: as dlpc_video_now() gives it
 *
 * Return: 0 or -ECANCELED.
 */
int dlpc_video_wait(struct dlpc_video *video, uint64_t until_ns);

/**
 * dlpc_video_check_reserved() - Refuse members that this version does not know
 * @reserved: the caller's
 * @count: how many there are
 * @name: of the struct
 *
 * Return: 0 or -EINVAL.
 */
int dlpc_video_check_reserved(const unsigned int reserved[], size_t count, const char *name);

#endif

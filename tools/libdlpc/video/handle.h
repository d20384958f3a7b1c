/* SPDX-License-Identifier: MIT */
/* The inside of an open output. */
#ifndef LIBDLPC_VIDEO_HANDLE_H
#define LIBDLPC_VIDEO_HANDLE_H

#include "../base/backend.h"
#include "kms.h"
#include "watch.h"

/**
 * struct dlpc_video - An open output
 * @kms: the output
 * @watch: notices when it loses the picture
 * @dev: its controller, or NULL
 * @setup: with the defaults filled in
 * @lattice: of the mirrors
 * @cancel: raised by dlpc_video_cancel(); that of @dev is its parent
 * @ready_depth: what the controller was last readied for, or 0
 * @locked: it has had the time to lock since its signal last came
 * @pictures: the frames of dlpc_video_show(), made at their first use
 * @spare: the one of those that is not being sent
 */
struct dlpc_video {
	struct dlpc_kms kms;
	struct dlpc_watch watch;
	struct dlpc_device *dev;
	struct dlpc_video_setup setup;
	enum dlpc_lattice lattice;
	struct dlpc_cancel cancel;
	unsigned int ready_depth;
	bool locked;
	struct dlpc_buffer pictures[2];
	unsigned int spare;
};

#endif

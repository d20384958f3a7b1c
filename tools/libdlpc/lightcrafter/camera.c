// SPDX-License-Identifier: MIT
/* Frames from the camera port. */
#include <errno.h>
#include <stdlib.h>

#include "module.h"

#define FRAME_REPLY_MAX (64U << 20)

int dlpc_lightcrafter_capture(struct dlpc_device *device, enum dlpc_capture mode,
			      struct dlpc_image **image)
{
	const uint8_t head = mode;
	const struct lc_request request = { .code = LC_CAPTURE, .head = &head, .head_size = 1 };
	struct lc_reply reply = { .limit = FRAME_REPLY_MAX };
	int err = dlpc_lc_require(device, 0);

	if (!err && (unsigned int)mode > DLPC_CAPTURE_CONTINUOUS)
		err = dlpc_fail(-EINVAL, "%d is not a mode of capture", mode);
	if (!err && mode == DLPC_CAPTURE_CONTINUOUS)
		err = dlpc_check_cancel(device);
	if (!err)
		err = dlpc_lc_run(device, &request, &reply);
	if (!err && mode != DLPC_CAPTURE_STOP)
		err = dlpc_lc_parse_frame(reply.data, reply.size, image);
	free(reply.data);
	return dlpc_lc_failed(device, err, "use the camera");
}

// SPDX-License-Identifier: MIT
/* Frames from the camera port. */
#include <errno.h>
#include <stdlib.h>

#include "sharing/module.h"

#define FRAME_REPLY_MAX (64U << 20)

static int capture(struct dlpc_device *dev, enum dlpc_capture mode, struct lc_reply *reply,
		   struct dlpc_image **image)
{
	const uint8_t head = mode;
	const struct lc_command command = { .code = LC_CAPTURE, .head = &head, .head_size = 1 };
	int err;

	err = dlpc_lc_require(dev, 0);
	if (err)
		return err;
	if ((unsigned int)mode > DLPC_CAPTURE_CONTINUOUS)
		return dlpc_fail(-EINVAL, "%d is not a mode of the camera", mode);
	err = mode == DLPC_CAPTURE_CONTINUOUS ? dlpc_check_cancel(&dev->cancel) : 0;
	if (err)
		return err;
	err = dlpc_lc_run(dev, &command, reply);
	if (err || mode == DLPC_CAPTURE_STOP)
		return err;
	return dlpc_lc_parse_frame(reply->data, reply->size, image);
}

int dlpc_lightcrafter_capture(struct dlpc_device *device, enum dlpc_capture mode,
			      struct dlpc_image **image)
{
	struct lc_reply reply = { .limit = FRAME_REPLY_MAX };
	const int err = capture(device, mode, &reply, image);

	free(reply.data);
	return dlpc_lc_failed(device, err, "use the camera");
}

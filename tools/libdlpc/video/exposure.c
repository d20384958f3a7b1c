// SPDX-License-Identifier: MIT
/* A layer counts only if its picture was there from start to end. */
#include "exposure.h"
#include "handle.h"

int dlpc_video_expose(struct dlpc_video *video, const struct dlpc_exposure *exposure)
{
	struct dlpc_device *dev = exposure->dev;
	int result, err;

	if (!video)
		return exposure->expose(dev, exposure->time_us, exposure->lit_us);

	*exposure->lit_us = 0;
	err = dlpc_watch_arm(&video->watch, &dev->cancel, false);
	if (err)
		return dlpc_fail(err, "layer %u has no picture: %s", exposure->layer, dlpc_error());
	result = exposure->expose(dev, exposure->time_us, exposure->lit_us);
	err = dlpc_watch_disarm(&video->watch, result);
	if (err == result)
		return err;

	/* The light was on for longer than the picture was there. */
	dev->lit.least_us = 0;
	dev->lit.is_bound = true;
	return dlpc_fail(err, "layer %u lost its picture: %s", exposure->layer, dlpc_error());
}

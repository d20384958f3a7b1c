// SPDX-License-Identifier: MIT
/* A local device's events: on a file for the caller, and for the handle's own exposures. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "local.h"

#define FAILURE "cannot listen for events"

int dlpc_local_listen(struct dlpc_device *dev)
{
	struct dlpc_listen request = { .types = UINT32_MAX, .size = DLPC_EVENTS_MAX };
	int err, fd = dlpc_local_fd(dev, FAILURE);
	char path[32];

	if (fd < 0)
		return fd;
	/* By its name, the node might be that of another chip by now. */
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return dlpc_local_explain(dev, -errno, FAILURE, "");
	err = dlpc_try_ioctl(fd, DLPC_IOC_LISTEN, &request.result);
	if (!err)
		return fd;
	close(fd);
	return dlpc_local_explain(dev, err, FAILURE, request.result.message);
}

int dlpc_local_hear_exposures(struct dlpc_device *dev, unsigned int count)
{
	struct dlpc_listen request = {
		.types = 1U << DLPC_EVENT_EXPOSED | 1U << DLPC_EVENT_SCHEDULE_END,
		.size = count < DLPC_EVENTS_MAX - DLPC_EVENTS_DEFAULT ?
				count + DLPC_EVENTS_DEFAULT :
				DLPC_EVENTS_MAX,
	};

	return dlpc_local_ioctl(dev, DLPC_IOC_LISTEN, &request.result, FAILURE);
}

int dlpc_local_own_event(struct dlpc_device *dev, struct dlpc_event *event, int64_t deadline_us,
			 const struct dlpc_cancel *cancel)
{
	const struct dlpc_local *local = dev->priv;

	do {
		const int err = dlpc_wait_fd(local->fd, POLLIN, deadline_us, cancel);

		if (err)
			return err;
		if (read(local->fd, event, sizeof(*event)) < 0)
			return -errno;
	} while (!(event->flags & DLPC_EVENT_OWN));

	if (event->type == DLPC_EVENT_EXPOSED)
		dev->start = (struct dlpc_start){
			.time_ns = event->start_ns,
			.uncertainty_ns = event->uncertainty_ns,
			.position = event->position,
		};
	return 0;
}

// SPDX-License-Identifier: MIT
/*
 * Jobs of many requests take turns by a lock on the device's node, which the
 * kernel frees when its holder dies. It is not flock(), which a script may be
 * holding around dlpctl.
 */
#include <errno.h>
#include <fcntl.h>

#include "local.h"

/* A lock has no descriptor to wait for, and no cancel could end F_OFD_SETLKW. */
#define RETRY_MS 20
#define FAILURE "cannot take its turn"

static int set_lock(int fd, short type)
{
	const struct flock lock = { .l_type = type, .l_whence = SEEK_SET };

	return fcntl(fd, F_OFD_SETLK, &lock) ? -errno : 0;
}

int dlpc_local_take_turn(struct dlpc_device *dev)
{
	const int fd = dlpc_local_fd(dev, FAILURE);
	int err;

	if (fd < 0)
		return fd;
	err = set_lock(fd, F_WRLCK);
	if (err == -EAGAIN)
		dlpc_warn(dev, "another program has a job under way on %s; waiting for it",
			  dev->name);
	while (err == -EAGAIN) {
		if (dlpc_pause(dlpc_after_ms(RETRY_MS), &dev->cancel))
			return -ECANCELED;
		err = set_lock(fd, F_WRLCK);
	}
	return err ? dlpc_local_explain(dev, err, FAILURE, "") : 0;
}

void dlpc_local_end_turn(struct dlpc_device *dev)
{
	const struct dlpc_local *local = dev->priv;

	set_lock(local->fd, F_UNLCK);
}

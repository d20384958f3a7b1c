// SPDX-License-Identifier: MIT
/* Making an ioctl, on the caller's thread or beside it. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "local.h"

/**
 * struct aside - What the two threads of an ioctl share
 * @fd: the device
 * @request: DLPC_IOC_*
 * @result: the ioctl's thread's until it has ended
 * @err: likewise
 * @ended: an eventfd, which can be read once the ioctl has returned
 */
struct aside {
	int fd;
	unsigned long request;
	struct dlpc_result *result;
	int err;
	int ended;
};

int dlpc_try_ioctl(int fd, unsigned long request, struct dlpc_result *result)
{
	sigset_t mask;
	int err;

	dlpc_hold_signals(&mask);
	err = ioctl(fd, request, result) ? -errno : 0;
	dlpc_release_signals(&mask);
	return err;
}

static bool is_reset_by_line(unsigned long request, const struct dlpc_result *result)
{
	return request == DLPC_IOC_RESET &&
	       ((const struct dlpc_reset *)result)->flags & DLPC_RESET_LINE;
}

int dlpc_local_ioctl(struct dlpc_device *dev, unsigned long request, struct dlpc_result *result,
		     const char *what)
{
	const int fd = dlpc_local_fd(dev, what);
	int err;

	memset(result, 0, sizeof(*result));
	if (fd < 0)
		return fd;
	do {
		err = dlpc_try_ioctl(fd, request, result);
		if (!err)
			return 0;
		if (err == -EINTR && dlpc_check_cancel(dev))
			return -ECANCELED;
	} while (err == -EINTR && !result->done && !(result->flags & DLPC_RESULT_UNKNOWN));

	if (err == -EINTR && !result->done)
		err = -ECOMM;
	dlpc_local_explain(dev, err, what, result->message);
	return is_reset_by_line(request, result) ? err : dlpc_suggest_reset(dev, err);
}

static void *make_ioctl(void *data)
{
	struct aside *aside = data;

	aside->err = ioctl(aside->fd, aside->request, aside->result) ? -errno : 0;
	eventfd_write(aside->ended, 1);
	return NULL;
}

int dlpc_ioctl_aside(struct dlpc_device *dev, unsigned long request, struct dlpc_result *result,
		     void (*watch)(struct dlpc_device *dev), int period_ms)
{
	const struct dlpc_local *local = dev->priv;
	struct aside aside = {
		.fd = local->fd,
		.request = request,
		.result = result,
		.ended = eventfd(0, EFD_CLOEXEC),
	};
	struct pollfd ended = { .fd = aside.ended, .events = POLLIN };
	pthread_t thread;
	int err;

	if (aside.ended < 0)
		return -errno;
	err = dlpc_start_thread(&thread, make_ioctl, &aside);
	if (!err) {
		while (poll(&ended, 1, period_ms) <= 0)
			watch(dev);
		pthread_join(thread, NULL);
		err = aside.err;
	}
	close(aside.ended);
	return err;
}

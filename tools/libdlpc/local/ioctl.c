// SPDX-License-Identifier: MIT
/* Making an ioctl, on the caller's thread or in the background. */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "local.h"

/**
 * struct background - An ioctl on a thread of its own
 * @fd: the device
 * @request: DLPC_IOC_*
 * @result: the argument's first member, which is the thread's until it has ended
 * @err: the ioctl's result, likewise
 * @ended: an event for dlpc_wait_event(), written once the ioctl has returned
 */
struct background {
	int fd;
	unsigned long request;
	struct dlpc_result *result;
	int err;
	int ended;
};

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
		if (err == -EINTR && dlpc_check_cancel(&dev->cancel))
			return -ECANCELED;
	} while (err == -EINTR && !result->done && !(result->flags & DLPC_RESULT_UNKNOWN));

	if (err == -EINTR && !result->done)
		err = -ECOMM;
	dlpc_local_explain(dev, err, what, result->message);
	return is_reset_by_line(request, result) ? err : dlpc_suggest_reset(dev, err);
}

static void *make_ioctl(void *data)
{
	struct background *job = data;

	job->err = ioctl(job->fd, job->request, job->result) ? -errno : 0;
	eventfd_write(job->ended, 1);
	return NULL;
}

int dlpc_ioctl_in_thread(struct dlpc_device *dev, unsigned long request, struct dlpc_result *result,
			 void (*attend)(struct dlpc_device *dev, int ended))
{
	const struct dlpc_local *local = dev->priv;
	struct background job = {
		.fd = local->fd,
		.request = request,
		.result = result,
		.ended = dlpc_event_open(),
	};
	pthread_t thread;
	int err;

	if (job.ended < 0)
		return job.ended;
	err = dlpc_start_thread(&thread, make_ioctl, &job);
	if (!err) {
		attend(dev, job.ended);
		pthread_join(thread, NULL);
		err = job.err;
	}
	close(job.ended);
	return err;
}

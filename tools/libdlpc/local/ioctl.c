// SPDX-License-Identifier: MIT
/* Making an ioctl, on the caller's thread or in the background. */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "local.h"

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
	struct dlpc_background *job = data;

	job->err = ioctl(job->fd, job->request, job->result) ? -errno : 0;
	eventfd_write(job->ended, 1);
	return NULL;
}

int dlpc_background_start(struct dlpc_background *job, const struct dlpc_device *dev,
			  unsigned long request, struct dlpc_result *result)
{
	const struct dlpc_local *local = dev->priv;
	int err;

	*job = (struct dlpc_background){
		.fd = local->fd,
		.request = request,
		.result = result,
		.ended = dlpc_event_open(),
	};
	if (job->ended < 0)
		return job->ended;
	err = dlpc_start_thread(&job->thread, make_ioctl, job);
	if (err)
		close(job->ended);
	return err;
}

int dlpc_background_finish(struct dlpc_background *job)
{
	pthread_join(job->thread, NULL);
	close(job->ended);
	return job->err;
}

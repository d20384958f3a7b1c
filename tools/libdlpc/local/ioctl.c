// SPDX-License-Identifier: MIT
/* Making an ioctl, and putting a driver's errno into words. */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

#include "local.h"

/* @meaning stands in where the driver gave no words; @advice is always added. */
static const struct {
	int number;
	const char *meaning;
	const char *advice;
} errors[] = {
	{ ENODATA, "the value is not known",
	  "the chip cannot report it, or has not yet; set it first" },
	{ EOPNOTSUPP, "the firmware does not support it", NULL },
	{ ETIMEDOUT, "the chip stayed busy", "check its power and its ACK or ready wire" },
	{ ENXIO, "the chip does not answer", "check its power and wiring" },
	{ EBADMSG, "the link is too noisy", "check the wiring, or lower the clock rate" },
	{ ECOMM, "the answer was damaged", "check the chip's state before trying again" },
	{ EIO, "the chip refused it", NULL },
	{ ENODEV, "the device is gone", "open it again once its driver is bound" },
	{ ENOTTY, "the driver lacks this request", "update the dlpc modules" },
	{ EACCES, "permission denied", "run as root, or join the group that owns the device" },
	{ EPERM, "permission denied", "this needs CAP_SYS_RAWIO: run as root" },
};

int dlpc_local_explain(const struct dlpc_device *dev, int err, const char *what, const char *why)
{
	const char *meaning = strerror(-err), *advice = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		if (errors[i].number == -err) {
			meaning = errors[i].meaning;
			advice = errors[i].advice;
		}
	}
	return dlpc_fail(err, "%s: %s: %s%s%s", dev->name, what, *why ? why : meaning,
			 advice ? "; " : "", advice ? advice : "");
}

int dlpc_local_fd(const struct dlpc_device *dev, const char *what)
{
	const struct dlpc_local *local = dev->priv;

	if (local->fd == -ENOENT)
		return dlpc_fail(-ENOENT, "%s: %s: /dev/%s is missing; is devtmpfs mounted?",
				 dev->name, what, dev->name);
	return local->fd < 0 ? dlpc_local_explain(dev, local->fd, what, "") : local->fd;
}

void dlpc_hold_signals(sigset_t *old)
{
	static const int passed[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGSYS };
	sigset_t held;

	sigfillset(&held);
	for (size_t i = 0; i < ARRAY_SIZE(passed); i++)
		sigdelset(&held, passed[i]);
	pthread_sigmask(SIG_BLOCK, &held, old);
}

void dlpc_release_signals(const sigset_t *old)
{
	pthread_sigmask(SIG_SETMASK, old, NULL);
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
		sigset_t mask;

		dlpc_hold_signals(&mask);
		err = ioctl(fd, request, result) ? -errno : 0;
		dlpc_release_signals(&mask);
		if (!err)
			return 0;
		if (err == -EINTR && dlpc_check_cancel(dev))
			return -ECANCELED;
	} while (err == -EINTR && !result->done && !(result->flags & DLPC_RESULT_UNKNOWN));

	if (err == -EINTR && !result->done)
		err = -ECOMM;
	return dlpc_local_explain(dev, err, what, result->message);
}

/* The driver holds every command back until the chip is up. */
int dlpc_local_await_boot(struct dlpc_device *dev)
{
	const bool dlpc200 = dev->ops == &dlpc_dlpc200_ops;
	char value[DLPC_VALUE_SIZE];

	return dlpc_local_get(dev, dlpc200 ? "parked" : "projection_mode", value);
}

int dlpc_need_model(const struct dlpc_device *dev, const char *model, const char *what)
{
	return strcmp(dev->model, model) ? dlpc_lacks(dev, what) : 0;
}

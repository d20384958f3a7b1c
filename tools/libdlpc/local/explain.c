// SPDX-License-Identifier: MIT
/* Putting a driver's errno into words. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "local.h"

/* Each of @meaning and @advice stands in where the driver's words have none. */
static const struct {
	int number;
	const char *meaning;
	const char *advice;
} errors[] = {
	{ .number = ENODATA,
	  .meaning = "the value is not known",
	  .advice = "the chip cannot report it, or has not yet; set it first" },
	{ .number = EOPNOTSUPP, .meaning = "the firmware does not support it" },
	{ .number = ETIMEDOUT,
	  .meaning = "the chip stayed busy",
	  .advice = "check its power and its ACK or ready wire" },
	{ .number = ENXIO,
	  .meaning = "the chip does not answer",
	  .advice = "check its power and wiring" },
	{ .number = EBADMSG,
	  .meaning = "the link is too noisy",
	  .advice = "check the wiring, or lower the clock rate" },
	{ .number = ECOMM,
	  .meaning = "the answer was damaged",
	  .advice = "check the chip's state before trying again" },
	{ .number = EIO, .meaning = "the chip refused it" },
	{ .number = ENODEV,
	  .meaning = "the device is gone",
	  .advice = "open it again once its driver is bound" },
	{ .number = ENOTTY,
	  .meaning = "the driver lacks this request",
	  .advice = "update the dlpc modules" },
	{ .number = EACCES,
	  .meaning = "permission denied",
	  .advice = "run as root, or join the group that owns the device" },
	{ .number = EPERM, .meaning = "this needs CAP_SYS_RAWIO", .advice = "run as root" },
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
	/* The same errno says that CAP_SYS_RAWIO is missing. */
	if (err == -EPERM && strstr(why, "inhibited"))
		return dlpc_fail(err, "%s: %s: %.*s; %s allows it again", dev->name, what,
				 (int)strcspn(why, ";"), why, dlpc_term("dlpc_light_allow()"));
	/* The drivers put what to try after a semicolon. */
	if (strstr(why, "; "))
		advice = NULL;
	return dlpc_fail(err, "%s: %s: %s%s%s", dev->name, what, *why ? why : meaning,
			 advice ? "; " : "", advice ? advice : "");
}

int dlpc_suggest_reset(const struct dlpc_device *dev, int err)
{
	const struct dlpc_local *local = dev->priv;
	char update[32];

	if (err != -ETIMEDOUT && err != -ENXIO)
		return err;
	if (faccessat(local->dir, "device/of_node/reset-gpios", F_OK, 0))
		return err;
	/* A chip with half a firmware would never start again. */
	if (!dlpc_read_line(local->dir, "firmware_update/state", update, sizeof(update)) &&
	    strcmp(update, "idle") != 0)
		return err;
	return dlpc_advise(err, "if it has hung, try %s", dlpc_term("DLPC_RESET_BY_LINE"));
}

int dlpc_local_fd(const struct dlpc_device *dev, const char *what)
{
	const struct dlpc_local *local = dev->priv;

	if (local->fd == -ENOENT)
		return dlpc_fail(-ENOENT, "%s: %s: /dev/%s is missing; is devtmpfs mounted?",
				 dev->name, what, dev->name);
	return local->fd < 0 ? dlpc_local_explain(dev, local->fd, what, "") : local->fd;
}

int dlpc_need_model(const struct dlpc_device *dev, const char *model, const char *what)
{
	return strcmp(dev->model, model) ? dlpc_lacks(dev, what) : 0;
}

// SPDX-License-Identifier: MIT
/* What every back end needs of the handle: the user's callbacks, and refusals. */
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "backend.h"

static const char *const actions[] = {
	[DLPC_ACTION_FIRST] = "go to the first of its stored patterns",
	[DLPC_ACTION_STEP] = "step through stored patterns",
	[DLPC_ACTION_PLAY] = "play stored patterns",
	[DLPC_ACTION_PLAY_ONCE] = "play stored patterns once",
	[DLPC_ACTION_STOP] = "stop a sequence of stored patterns",
	[DLPC_ACTION_PARK] = "park its mirrors on command",
	[DLPC_ACTION_UNPARK] = "unpark its mirrors on command",
	[DLPC_ACTION_VSYNC] = "take a vsync from software",
};

int dlpc_check_exposure(struct dlpc_device *dev, uint64_t time_us)
{
	if (!dev->ops->expose)
		return dlpc_lacks(dev, "time an exposure");
	if (!time_us || time_us > DLPC_LIGHT_MAX_US)
		return dlpc_fail(-ERANGE, "an exposure lasts from 1 us to 24 h, not %" PRIu64 " us",
				 time_us);
	return dev->ops->check_exposure ? dev->ops->check_exposure(dev, time_us) : 0;
}

int dlpc_take_turn(struct dlpc_device *dev)
{
	if (!dev->turns && dev->ops->take_turn) {
		const int err = dev->ops->take_turn(dev);

		if (err)
			return err;
	}
	dev->turns++;
	return 0;
}

void dlpc_end_turn(struct dlpc_device *dev)
{
	if (!--dev->turns && dev->ops->end_turn)
		dev->ops->end_turn(dev);
}

int dlpc_progress(struct dlpc_device *dev, enum dlpc_stage stage, uint64_t done, uint64_t total)
{
	if (dev->progress)
		dev->progress(stage, done, total, dev->progress_data);
	return done < total ? dlpc_check_cancel(&dev->cancel) : 0;
}

void dlpc_warn(struct dlpc_device *dev, const char *fmt, ...)
{
	char message[1024];
	va_list args;

	if (!dev->warning)
		return;
	va_start(args, fmt);
	vsnprintf(message, sizeof(message), fmt, args);
	va_end(args);
	dev->warning(message, dev->warning_data);
}

int dlpc_confirm(struct dlpc_device *dev, const char *fmt, ...)
{
	char message[1024];
	va_list args;

	va_start(args, fmt);
	vsnprintf(message, sizeof(message), fmt, args);
	va_end(args);
	if (dev->confirm && !dev->confirm(message, dev->confirm_data))
		return dlpc_fail(-ECANCELED, "nothing was changed");
	return 0;
}

int dlpc_lacks(const struct dlpc_device *dev, const char *what)
{
	return dlpc_fail(-EOPNOTSUPP, "%s: a %s cannot %s", dev->name, dev->model, what);
}

int dlpc_lacks_action(const struct dlpc_device *dev, enum dlpc_action action)
{
	return dlpc_lacks(dev, actions[action]);
}

bool dlpc_is_unknown(int err)
{
	return err == -ENODATA || err == -EOPNOTSUPP || err == -EIO || err == -EPROTO ||
	       err == -EINVAL || err == -EBUSY;
}

int dlpc_check_flags(unsigned int flags, unsigned int known)
{
	if (flags & ~known)
		return dlpc_fail(-EINVAL, "libdlpc %s does not know the flags %#x",
				 DLPC_VERSION_STRING, flags & ~known);
	return 0;
}

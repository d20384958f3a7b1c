// SPDX-License-Identifier: MIT
/* The two kinds of local device, and their calls that are a single request. */
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "local.h"

static void close_device(struct dlpc_device *dev)
{
	struct dlpc_local *local = dev->priv;

	if (local->fd >= 0)
		close(local->fd);
	close(local->dir);
	free(local);
}

static int reset_chip(struct dlpc_device *dev, unsigned int flags)
{
	struct dlpc_reset request = {
		.flags = flags & DLPC_RESET_BY_LINE ? DLPC_RESET_LINE : 0,
	};
	int err = dlpc_local_ioctl(dev, DLPC_IOC_RESET, &request.result, "cannot reset the chip");

	if (err == -EINTR)
		err = dlpc_local_await_boot(dev);
	if (err && request.result.done)
		dlpc_set_error("%s (the reset itself was made)", dlpc_error());
	return err;
}

/* A chip that cannot be asked is left for the action to find. */
static int warn_if_video(struct dlpc_device *dev)
{
	char mode[DLPC_VALUE_SIZE];
	const int err = dlpc_local_get(dev, "sequence/mode", mode);

	if (!err && !strcmp(mode, "video"))
		dlpc_warn(dev,
			  "the chip's sequence is for video, so it may not show stored patterns; run a batch file for structured light");
	return err == -ECANCELED ? err : 0;
}

static int control(struct dlpc_device *dev, enum dlpc_action action)
{
	static const char *const failures[] = {
		[DLPC_ACTION_FIRST] = "cannot show the first pattern",
		[DLPC_ACTION_STEP] = "cannot step",
		[DLPC_ACTION_PLAY] = "cannot play",
		[DLPC_ACTION_PLAY_ONCE] = "cannot play once",
		[DLPC_ACTION_STOP] = "cannot stop",
		[DLPC_ACTION_PARK] = "cannot park",
		[DLPC_ACTION_UNPARK] = "cannot unpark",
		[DLPC_ACTION_VSYNC] = "cannot send a vsync",
	};
	const bool plays = action == DLPC_ACTION_PLAY || action == DLPC_ACTION_PLAY_ONCE;
	struct dlpc_control request = { .action = action };
	const int err = plays && dev->warning ? warn_if_video(dev) : 0;

	if (err)
		return err;
	return dlpc_local_ioctl(dev, DLPC_IOC_CONTROL, &request.result, failures[action]);
}

static int canvas_from_resolution(struct dlpc_device *dev, struct dlpc_canvas *canvas)
{
	char value[DLPC_VALUE_SIZE], *end;
	int err = dlpc_local_get(dev, "resolution", value);

	if (err)
		return err;
	canvas->width = strtoul(value, &end, 10);
	if (*end != 'x')
		return dlpc_fail(-EPROTO, "%s: '%s' is no resolution", dev->name, value);
	canvas->height = strtoul(end + 1, NULL, 10);
	return 0;
}

/* What the class gives every chip. */
#define CLASS_OPS \
	.has_node = true, \
	.close = close_device, \
	.info = dlpc_local_info, \
	.status = dlpc_local_status, \
	.settings = dlpc_local_settings, \
	.get = dlpc_local_get, \
	.set = dlpc_local_set, \
	.reset = reset_chip, \
	.is_dormant = dlpc_local_is_dormant, \
	.light = dlpc_local_light, \
	.lease = dlpc_local_lease, \
	.release = dlpc_local_release, \
	.expose = dlpc_local_expose, \
	.check_exposure = dlpc_local_check_exposure, \
	.listen = dlpc_local_listen, \
	.schedule = dlpc_local_schedule, \
	.check_schedule = dlpc_local_check_schedule, \
	.take_turn = dlpc_local_take_turn, \
	.end_turn = dlpc_local_end_turn

const struct dlpc_ops dlpc_dlpc200_ops = {
	CLASS_OPS,
	.store_flags = DLPC_STORE_COMPACT | DLPC_STORE_CHANGED | DLPC_STORE_ONLY,
	.canvas = dlpc_dlpc200_canvas,
	.store = dlpc_dlpc200_store,
	.order = dlpc_dlpc200_order,
	.action = control,
};

static bool is_port_or_uart(const char *name)
{
	return !fnmatch("port*/*", name, 0) || !fnmatch("uart[0-9]/*", name, 0);
}

const struct dlpc_ops dlpc_dlpc4422_ops = {
	CLASS_OPS,
	.link_test = "display/area",
	.needs_selector = is_port_or_uart,
	.canvas = canvas_from_resolution,
};

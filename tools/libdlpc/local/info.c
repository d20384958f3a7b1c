// SPDX-License-Identifier: MIT
/* Which attributes tell what a local device is. */
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "local.h"

static const char *const identity[] = {
	"label",
	"resolution",
	"*_version",
	"sequence/mode",
	"sequence/depth",
	"sequence/patterns_per_frame",
	"sequence/frame_rate_hz",
	"sequence/exposure_us",
	"link/pacing",
	"link/transport",
	"link/handshake",
	"link/status_bytes",
	"link/byte_order",
	"link/read_style",
};

static int report_bus(struct dlpc_device *dev, dlpc_value_fn *item, void *data)
{
	const struct dlpc_local *local = dev->priv;
	char target[PATH_MAX] = "";

	if (readlinkat(local->dir, "device", target, sizeof(target) - 1) < 0)
		return 0;
	return item("bus_address", basename(target), data);
}

int dlpc_local_info(struct dlpc_device *dev, dlpc_value_fn *item, void *data)
{
	struct dlpc_attribute *list;
	int count = dlpc_local_attributes(dev, &list);
	int err = count < 0 ? count : report_bus(dev, item, data);
	char value[DLPC_VALUE_SIZE];

	for (size_t row = 0; row < ARRAY_SIZE(identity); row++) {
		for (int i = 0; !err && i < count; i++) {
			if (fnmatch(identity[row], list[i].name, 0))
				continue;
			err = dlpc_local_get(dev, list[i].name, value);
			if (!err || dlpc_is_unknown(err))
				err = item(list[i].name, err ? NULL : value, data);
		}
	}
	free(list);
	return err;
}

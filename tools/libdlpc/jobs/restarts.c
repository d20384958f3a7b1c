// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>

#include "restarts.h"

int dlpc_count_restarts(struct dlpc_device *dev, unsigned long *count)
{
	char value[DLPC_VALUE_SIZE];
	const int err = dlpc_get(dev, "link/unexpected_resets", value, sizeof(value));

	*count = err ? 0 : strtoul(value, NULL, 10);
	return err == -ENOENT ? 0 : err;
}

int dlpc_has_restarted(struct dlpc_device *dev, unsigned long before)
{
	unsigned long count;
	const int err = dlpc_count_restarts(dev, &count);

	return err ? err : count != before;
}

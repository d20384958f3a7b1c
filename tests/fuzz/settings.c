// SPDX-License-Identifier: MIT
/* The parser of settings files, on a device that is only three names. */
#include <errno.h>

#include "../../tools/libdlpc/base/backend.h"
#include "text.h"

static int list(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data)
{
	const unsigned int both = DLPC_SETTING_READ | DLPC_SETTING_WRITE;

	return setting("source", both | DLPC_SETTING_SAVED, data) ||
	       setting("led/level", both | DLPC_SETTING_SAVED, data) ||
	       setting("danger", both, data);
}

static int get(struct dlpc_device *dev, const char *name, char *value)
{
	if (strcmp(name, "source_available") != 0)
		return -ENODATA;
	snprintf(value, DLPC_VALUE_SIZE, "dvi expansion");
	return 0;
}

/* Only what is saved may be restored. */
static int set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags)
{
	if ((strcmp(name, "source") != 0 && strcmp(name, "led/level") != 0) || strchr(value, '\n'))
		abort();
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct dlpc_ops ops = { .settings = list, .get = get, .set = set };
	struct dlpc_device device = { .ops = &ops, .model = "model" };

	write_input(data, size);
	return check_result(dlpc_restore_settings(&device, INPUT, 0));
}

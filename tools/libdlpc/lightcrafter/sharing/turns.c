// SPDX-License-Identifier: MIT
/* What the handles of a module share through its keeper: the turn, and the record. */
#include <errno.h>

#include "module.h"

#define LOAD_POLL_MS 10

static int try_turn(struct lc_module *module)
{
	return dlpc_lc_request(module, (struct lc_request){ .kind = LC_REQUEST_TAKE_TURN }, NULL);
}

int dlpc_lc_take_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	int err = try_turn(module);

	if (err == -EBUSY)
		dlpc_warn(dev, "another load or exposure on %s is under way; waiting for its end",
			  dev->name);
	while (err == -EBUSY) {
		err = dlpc_pause(dlpc_after_ms(LOAD_POLL_MS), &dev->cancel);
		if (!err)
			err = try_turn(module);
	}
	module->loading = !err;
	return err;
}

/*
 * Sends a request without changing dlpc_error(). A failure need not be reported here, since
 * the next command will fail in the same way.
 */
static bool request_quietly(struct lc_module *module, struct lc_request request)
{
	const bool refused = module->link.refused;
	char message[DLPC_ERROR_SIZE];
	int err;

	snprintf(message, sizeof(message), "%s", dlpc_error());
	err = dlpc_lc_request(module, request, NULL);
	if (err)
		dlpc_set_error("%s", message);
	module->link.refused = refused;
	return !err;
}

void dlpc_lc_end_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	module->loading = false;
	request_quietly(module, (struct lc_request){ .kind = LC_REQUEST_END_TURN });
}

struct lc_record dlpc_lc_recall(struct dlpc_device *dev)
{
	const struct lc_request hello = { .kind = LC_REQUEST_HELLO };
	struct lc_module *module = dev->priv;

	if (!request_quietly(module, hello))
		return (struct lc_record){};
	return module->report.record;
}

void dlpc_lc_remember_patterns(struct dlpc_device *dev, struct lc_pattern_record patterns)
{
	request_quietly(dev->priv,
			(struct lc_request){ .kind = LC_REQUEST_PATTERNS, .patterns = patterns });
}

void dlpc_lc_remember_custom(struct dlpc_device *dev, struct lc_custom_record custom)
{
	request_quietly(dev->priv,
			(struct lc_request){ .kind = LC_REQUEST_CUSTOM, .custom = custom });
}

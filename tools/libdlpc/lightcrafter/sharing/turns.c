// SPDX-License-Identifier: MIT
/* What the handles of a module share through its keeper: the turn to load, and the record. */
#include <errno.h>

#include "module.h"

#define LOAD_POLL_MS 10

static int try_turn(struct lc_module *module)
{
	return dlpc_lc_order(module, (struct lc_order){ .kind = LC_ORDER_TAKE_TURN }, NULL);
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

/* For an order whose failure the next command will meet too. It leaves dlpc_error() as it is. */
static bool order_quietly(struct lc_module *module, struct lc_order order)
{
	const bool refused = module->link.refused;
	char message[DLPC_ERROR_SIZE];
	int err;

	snprintf(message, sizeof(message), "%s", dlpc_error());
	err = dlpc_lc_order(module, order, NULL);
	if (err)
		dlpc_set_error("%s", message);
	module->link.refused = refused;
	return !err;
}

void dlpc_lc_end_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	module->loading = false;
	order_quietly(module, (struct lc_order){ .kind = LC_ORDER_END_TURN });
}

struct lc_record dlpc_lc_recall(struct dlpc_device *dev)
{
	const struct lc_order hello = { .kind = LC_ORDER_HELLO };
	struct lc_module *module = dev->priv;

	if (!order_quietly(module, hello))
		return (struct lc_record){};
	return module->report.record;
}

void dlpc_lc_remember_patterns(struct dlpc_device *dev, struct lc_pattern_record patterns)
{
	order_quietly(dev->priv,
		      (struct lc_order){ .kind = LC_ORDER_PATTERNS, .patterns = patterns });
}

void dlpc_lc_remember_custom(struct dlpc_device *dev, struct lc_custom_record custom)
{
	order_quietly(dev->priv, (struct lc_order){ .kind = LC_ORDER_CUSTOM, .custom = custom });
}

// SPDX-License-Identifier: MIT
/*
 * Sharing a module with other programs. It may serve one connection only, so
 * whoever waits for something, or might be in the light's way, hangs up.
 */
#include <poll.h>

#include "module.h"

#define LOAD_POLL_MS 10
#define DARK_POLL_MS 2

void dlpc_lc_give_way(struct lc_module *module)
{
	const int64_t give_up = dlpc_lc_now_ms() + module->link.timeout_ms;

	while (!module->urgent && dlpc_lc_sign_is_up(&module->record, LC_SIGN_DARK) &&
	       dlpc_lc_now_ms() < give_up) {
		dlpc_lc_disconnect(&module->link);
		poll(NULL, 0, DARK_POLL_MS);
	}
}

bool dlpc_lc_is_leased(const struct lc_module *module)
{
	return module->leased || dlpc_lc_sign_is_up(&module->record, LC_SIGN_LEASE);
}

void dlpc_lc_idle(struct lc_module *module)
{
	if (!module->urgent && !module->loading && dlpc_lc_is_leased(module))
		dlpc_lc_disconnect(&module->link);
}

int dlpc_lc_take_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	for (bool told = false; !dlpc_lc_sign(&module->record, LC_SIGN_LOADING, true); told = true) {
		const int err = dlpc_check_cancel(dev);

		if (err)
			return err;
		dlpc_lc_disconnect(&module->link);
		if (!told)
			dlpc_warn(dev, "another load on %s is under way; waiting for its end",
				  dev->name);
		poll(NULL, 0, LOAD_POLL_MS);
	}
	module->loading = true;
	return 0;
}

void dlpc_lc_end_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	module->loading = false;
	dlpc_lc_idle(module);
	dlpc_lc_sign(&module->record, LC_SIGN_LOADING, false);
}

// SPDX-License-Identifier: MIT
/*
 * Sharing a module with other programs. It may serve one connection only, so a
 * handle disconnects while it waits, and when another needs the module. Between
 * calls of the library, a thread does that for it.
 */
#include <unistd.h>

#include "module.h"

#define LOAD_POLL_MS 10
#define DARK_POLL_MS 2
/* A connection is idle once it has carried nothing for one period of this length. */
#define IDLE_POLL_MS 20

void dlpc_lc_hang_up(struct lc_module *module)
{
	pthread_mutex_lock(&module->lock);
	dlpc_lc_disconnect(&module->link);
	pthread_mutex_unlock(&module->lock);
}

static bool is_connection_wanted(const struct lc_module *module)
{
	if (!module->loading && dlpc_lc_is_locked(&module->record, LC_LOCK_WAITING))
		return true;
	return dlpc_lc_is_locked(&module->record, LC_LOCK_OFF);
}

static void *close_when_idle(void *data)
{
	struct lc_module *module = data;

	while (dlpc_wait_event(module->idle_closer.quit, dlpc_after_ms(IDLE_POLL_MS), NULL)) {
		if (atomic_exchange(&module->idle_closer.active, false) ||
		    !is_connection_wanted(module) || pthread_mutex_trylock(&module->lock))
			continue;
		dlpc_lc_disconnect(&module->link);
		pthread_mutex_unlock(&module->lock);
	}
	return NULL;
}

void dlpc_lc_start_idle_closer(struct lc_module *module)
{
	struct lc_idle_closer *idle_closer = &module->idle_closer;

	idle_closer->quit = dlpc_event_open();
	if (idle_closer->quit >= 0 &&
	    !dlpc_start_thread(&idle_closer->thread, close_when_idle, module))
		idle_closer->process = getpid();
}

void dlpc_lc_stop_idle_closer(struct lc_module *module)
{
	const struct lc_idle_closer *idle_closer = &module->idle_closer;

	/* A forked copy of the handle has no thread. */
	if (idle_closer->process == getpid()) {
		eventfd_write(idle_closer->quit, 1);
		pthread_join(idle_closer->thread, NULL);
	}
	if (idle_closer->quit >= 0)
		close(idle_closer->quit);
}

void dlpc_lc_yield_to_off(struct lc_module *module)
{
	const int64_t give_up = dlpc_after_ms(module->link.timeout_ms);

	while (!module->urgent && dlpc_lc_is_locked(&module->record, LC_LOCK_OFF) &&
	       dlpc_now_us() < give_up) {
		dlpc_lc_hang_up(module);
		dlpc_sleep(dlpc_after_ms(DARK_POLL_MS), NULL);
	}
}

bool dlpc_lc_is_leased(const struct dlpc_device *dev)
{
	const struct lc_module *module = dev->priv;

	return dev->leased || dlpc_lc_is_locked(&module->record, LC_LOCK_LEASE);
}

/* A guard cannot rely on the idle closer, which stops when its process is stopped. */
void dlpc_lc_hang_up_if_leased(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	if (!module->urgent && !module->loading && dlpc_lc_is_leased(dev))
		dlpc_lc_hang_up(module);
}

int dlpc_lc_run(struct dlpc_device *dev, const struct lc_request *request, struct lc_reply *reply)
{
	struct lc_module *module = dev->priv;
	int err;

	dlpc_lc_yield_to_off(module);
	dlpc_lc_set_lock(&module->record, LC_LOCK_WAITING, true);
	pthread_mutex_lock(&module->lock);
	err = dlpc_lc_exchange(&module->link, request, reply);
	module->idle_closer.active = true;
	pthread_mutex_unlock(&module->lock);
	dlpc_lc_set_lock(&module->record, LC_LOCK_WAITING, false);
	dlpc_lc_hang_up_if_leased(dev);
	return err;
}

int dlpc_lc_take_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	int err = 0;

	if (!dlpc_lc_set_lock(&module->record, LC_LOCK_LOADING, true)) {
		dlpc_lc_set_lock(&module->record, LC_LOCK_WAITING, true);
		dlpc_lc_hang_up(module);
		dlpc_warn(dev, "another load on %s is under way; waiting for its end", dev->name);
		while (!err && !dlpc_lc_set_lock(&module->record, LC_LOCK_LOADING, true))
			err = dlpc_pause(dlpc_after_ms(LOAD_POLL_MS), &dev->cancel);
		dlpc_lc_set_lock(&module->record, LC_LOCK_WAITING, false);
	}
	module->loading = !err;
	return err;
}

void dlpc_lc_end_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	module->loading = false;
	if (is_connection_wanted(module) || dlpc_lc_is_leased(dev))
		dlpc_lc_hang_up(module);
	dlpc_lc_set_lock(&module->record, LC_LOCK_LOADING, false);
}

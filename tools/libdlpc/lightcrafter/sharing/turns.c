// SPDX-License-Identifier: MIT
/*
 * Sharing a module with other programs. It may serve one connection only, so
 * whoever waits for something, or is in another's way, hangs up. While the
 * program is busy with other things, a thread does that for it.
 */
#include <unistd.h>

#include "module.h"

#define LOAD_POLL_MS 10
#define DARK_POLL_MS 2
/* A connection is idle once it has carried nothing from one look to the next. */
#define IDLE_POLL_MS 20

void dlpc_lc_hang_up(struct lc_module *module)
{
	pthread_mutex_lock(&module->lock);
	dlpc_lc_disconnect(&module->link);
	pthread_mutex_unlock(&module->lock);
}

static bool is_in_the_way(const struct lc_module *module)
{
	if (!module->loading && dlpc_lc_sign_is_up(&module->record, LC_SIGN_WAITING))
		return true;
	return dlpc_lc_sign_is_up(&module->record, LC_SIGN_DARK);
}

static void *mind_connection(void *data)
{
	struct lc_module *module = data;

	while (dlpc_wait_event(module->minder.quit, dlpc_after_ms(IDLE_POLL_MS), NULL)) {
		if (atomic_exchange(&module->minder.active, false) || !is_in_the_way(module) ||
		    pthread_mutex_trylock(&module->lock))
			continue;
		dlpc_lc_disconnect(&module->link);
		pthread_mutex_unlock(&module->lock);
	}
	return NULL;
}

void dlpc_lc_start_minder(struct lc_module *module)
{
	struct lc_minder *minder = &module->minder;

	minder->quit = dlpc_event_open();
	if (minder->quit >= 0 && !dlpc_start_thread(&minder->thread, mind_connection, module))
		minder->process = getpid();
}

void dlpc_lc_stop_minder(struct lc_module *module)
{
	const struct lc_minder *minder = &module->minder;

	/* A forked copy of the handle has no thread. */
	if (minder->process == getpid()) {
		eventfd_write(minder->quit, 1);
		pthread_join(minder->thread, NULL);
	}
	if (minder->quit >= 0)
		close(minder->quit);
}

void dlpc_lc_give_way(struct lc_module *module)
{
	const int64_t give_up = dlpc_after_ms(module->link.timeout_ms);

	while (!module->urgent && dlpc_lc_sign_is_up(&module->record, LC_SIGN_DARK) &&
	       dlpc_now_us() < give_up) {
		dlpc_lc_hang_up(module);
		dlpc_sleep(dlpc_after_ms(DARK_POLL_MS), NULL);
	}
}

bool dlpc_lc_is_leased(const struct dlpc_device *dev)
{
	const struct lc_module *module = dev->priv;

	return dev->leased || dlpc_lc_sign_is_up(&module->record, LC_SIGN_LEASE);
}

/* The thread is not enough for a guard, since it stops with its process. */
void dlpc_lc_idle(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	if (!module->urgent && !module->loading && dlpc_lc_is_leased(dev))
		dlpc_lc_hang_up(module);
}

int dlpc_lc_run(struct dlpc_device *dev, const struct lc_request *request, struct lc_reply *reply)
{
	struct lc_module *module = dev->priv;
	int err;

	dlpc_lc_give_way(module);
	dlpc_lc_sign(&module->record, LC_SIGN_WAITING, true);
	pthread_mutex_lock(&module->lock);
	err = dlpc_lc_exchange(&module->link, request, reply);
	module->minder.active = true;
	pthread_mutex_unlock(&module->lock);
	dlpc_lc_sign(&module->record, LC_SIGN_WAITING, false);
	dlpc_lc_idle(dev);
	return err;
}

static int wait_for_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	dlpc_lc_hang_up(module);
	dlpc_warn(dev, "another load on %s is under way; waiting for its end", dev->name);
	while (!dlpc_lc_sign(&module->record, LC_SIGN_LOADING, true)) {
		const int err = dlpc_pause(dlpc_after_ms(LOAD_POLL_MS), &dev->cancel);

		if (err)
			return err;
	}
	return 0;
}

int dlpc_lc_take_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	int err = 0;

	if (!dlpc_lc_sign(&module->record, LC_SIGN_LOADING, true)) {
		dlpc_lc_sign(&module->record, LC_SIGN_WAITING, true);
		err = wait_for_turn(dev);
		dlpc_lc_sign(&module->record, LC_SIGN_WAITING, false);
	}
	module->loading = !err;
	return err;
}

void dlpc_lc_end_turn(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	module->loading = false;
	if (is_in_the_way(module) || dlpc_lc_is_leased(dev))
		dlpc_lc_hang_up(module);
	dlpc_lc_sign(&module->record, LC_SIGN_LOADING, false);
}

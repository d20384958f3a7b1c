// SPDX-License-Identifier: MIT
/* Opening a LightCrafter, what it is, and how it does. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/number.h"
#include "open.h"
#include "patterns/ops.h"
#include "settings/settings.h"
#include "sharing/guard.h"
#include "storage/solutions.h"

#define TIMEOUT_VARIABLE "DLPC_LIGHTCRAFTER_TIMEOUT_MS"
#define DEFAULT_TIMEOUT_MS 5000U
#define MAX_TIMEOUT_MS 3600000U

static int lc_info(struct dlpc_device *dev, dlpc_value_fn *item, void *data)
{
	static const char *const names[] = { "resolution", "firmware_version", "fpga_version",
					     "msp430_version" };
	char value[DLPC_VALUE_SIZE];
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(names); i++) {
		err = dlpc_lc_get(dev, names[i], value);
		if (!err)
			err = item(names[i], value, data);
	}
	return err;
}

static int lc_status(struct dlpc_device *dev, dlpc_status_fn *item, void *data)
{
	static const char *const names[] = {
		"display_mode",		 "sequence/running",	 "sequence/depth",
		"sequence/count",	 "sequence/trigger",	 "led_red/current_raw",
		"led_green/current_raw", "led_blue/current_raw", "light",
	};
	char value[DLPC_VALUE_SIZE];
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(names); i++) {
		struct dlpc_status status = { .name = names[i], .value = value };

		err = dlpc_lc_get(dev, names[i], value);
		if (err == -ENODATA) {
			err = 0;
			continue;
		}
		if (err)
			break;
		if (strstr(names[i], "current") && strtoul(value, NULL, 10) > LC_CURRENT_UNCOOLED) {
			status.health = DLPC_HEALTH_WARNING;
			status.advice = LC_COOLING_ADVICE;
		}
		err = item(&status, data);
	}
	return err;
}

static int lc_canvas(struct dlpc_device *dev, struct dlpc_canvas *canvas)
{
	*canvas = LC_CANVAS;
	return 0;
}

static void lc_close(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	dlpc_lc_stop_idle_closer(module);
	dlpc_lc_guard_dismiss(dev);
	dlpc_lc_disconnect(&module->link);
	close(module->record.fd);
	free(module);
}

static const struct dlpc_ops ops = {
	.store_flags = DLPC_STORE_VERIFY | DLPC_STORE_INVERSES | DLPC_STORE_POSITION |
		       DLPC_STORE_PAD | DLPC_STORE_ONLY | DLPC_STORE_TIMING,
	.show_depth = DLPC_DEPTH_RGB,
	.close = lc_close,
	.info = lc_info,
	.status = lc_status,
	.settings = dlpc_lc_settings,
	.get = dlpc_lc_get,
	.set = dlpc_lc_set,
	.canvas = lc_canvas,
	.store = dlpc_lc_store,
	.action = dlpc_lc_action,
	.timing = dlpc_lc_timing,
	.take_turn = dlpc_lc_take_turn,
	.end_turn = dlpc_lc_end_turn,
	.light = dlpc_lc_light,
	.lease = dlpc_lc_lease,
	.release = dlpc_lc_release,
	.check_exposure = dlpc_lc_check_exposure,
	.expose = dlpc_lc_expose,
	.solutions = dlpc_lc_solutions,
	.solution = dlpc_lc_solution,
};

static int choose_timeout(unsigned int *timeout_ms)
{
	const char *text = secure_getenv(TIMEOUT_VARIABLE);

	*timeout_ms = DEFAULT_TIMEOUT_MS;
	if (text && *text && !dlpc_parse_whole(text, 10, 1, MAX_TIMEOUT_MS, timeout_ms))
		return dlpc_fail(-EINVAL, TIMEOUT_VARIABLE " must be 1 to %u, not '%s'",
				 MAX_TIMEOUT_MS, text);
	return 0;
}

static int reach(struct lc_module *module, const char *where)
{
	int err;

	err = choose_timeout(&module->link.timeout_ms);
	if (err)
		return err;
	err = dlpc_lc_connect(&module->link, where);
	if (err)
		return err;
	err = dlpc_lc_record_open(&module->record, &module->link);
	if (err)
		dlpc_lc_disconnect(&module->link);
	return err;
}

int dlpc_lc_open(struct dlpc_device *dev, const char *where)
{
	struct lc_module *module = calloc(1, sizeof(*module));
	int err;

	if (!module)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = reach(module, where);
	if (err) {
		free(module);
		return dlpc_fail(err, "%s: %s", dev->name, dlpc_error());
	}
	dev->ops = &ops;
	dev->priv = module;
	dev->model = LC_MODEL;
	pthread_mutex_init(&module->lock, NULL);
	dlpc_lc_hang_up_if_leased(dev);
	dlpc_lc_start_idle_closer(module);
	return 0;
}

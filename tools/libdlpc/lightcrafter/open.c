// SPDX-License-Identifier: MIT
/* Opening a LightCrafter, what it is, and how it does. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/number.h"
#include "../sequence/entries.h"
#include "open.h"
#include "patterns/ops.h"
#include "settings/fields.h"
#include "settings/settings.h"
#include "sharing/light.h"
#include "storage/solutions.h"

#define TIMEOUT_VARIABLE "DLPC_LIGHTCRAFTER_TIMEOUT_MS"
#define DEFAULT_TIMEOUT_MS 5000U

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

static void judge(struct dlpc_status *status, char advice[DLPC_PHRASE_SIZE])
{
	const unsigned long number = strtoul(status->value, NULL, 10);

	if (strstr(status->name, "current") && number > LC_CURRENT_UNCOOLED)
		status->advice = LC_COOLING_ADVICE;
	else if (!strcmp(status->name, LC_LATCH_CAUSE) && strcmp(status->value, "none") != 0)
		status->advice = dlpc_write_phrase(advice,
						   "the light is inhibited; %s allows it again",
						   dlpc_term("dlpc_light_allow()"));
	else if (!strcmp(status->name, LC_RESTARTS) && number)
		status->advice =
			"it was found with other settings than it was left with; check its supply";
	if (status->advice)
		status->health = DLPC_HEALTH_WARNING;
}

static int lc_status(struct dlpc_device *dev, dlpc_status_fn *item, void *data)
{
	static const char *const names[] = {
		"display_mode",
		"sequence/running",
		"sequence/depth",
		"sequence/count",
		"sequence/trigger",
		"led_red/current_raw",
		"led_green/current_raw",
		"led_blue/current_raw",
		LC_LIGHT,
		LC_LATCH_CAUSE,
		LC_RESTARTS,
	};
	char advice[DLPC_PHRASE_SIZE];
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
		judge(&status, advice);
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

	dlpc_lc_own_handle(module);
	/* If that fails, the keeper goes on trying. */
	if (module->leased)
		dlpc_lc_release(dev);
	dlpc_lc_leave(module);
	free(module);
}

static const struct dlpc_ops ops = {
	.store_flags = DLPC_STORE_VERIFY | DLPC_STORE_INVERSES | DLPC_STORE_POSITION |
		       DLPC_STORE_PAD | DLPC_STORE_ONLY | DLPC_STORE_TIMING,
	.show_depth = DLPC_DEPTH_GRAY_OR_RGB,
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
	.check_led = dlpc_lc_check_led,
	.begin_job = dlpc_lc_begin_job,
	.expose = dlpc_lc_expose,
	.solutions = dlpc_lc_solutions,
	.solution = dlpc_lc_solution,
};

static int choose_timeout(unsigned int *timeout_ms)
{
	const char *text = secure_getenv(TIMEOUT_VARIABLE);

	*timeout_ms = DEFAULT_TIMEOUT_MS;
	if (text && *text && !dlpc_parse_whole(text, 10, 1, LC_TIMEOUT_MAX_MS, timeout_ms))
		return dlpc_fail(-EINVAL, TIMEOUT_VARIABLE " must be 1 to %u, not '%s'",
				 LC_TIMEOUT_MAX_MS, text);
	return 0;
}

/* A keeper that was there already may be busy, and off must not wait for that. */
static int try_address(void *data)
{
	struct lc_module *module = data;
	int err;

	/* Without a keeper, off still works. */
	if (dlpc_lc_contact(module) || !module->contact.started)
		return 0;
	err = dlpc_lc_request(module, (struct lc_request){ .kind = LC_REQUEST_REACH }, NULL);
	if (err)
		dlpc_lc_leave(module);
	return err;
}

static int reach(struct lc_module *module, const char *where)
{
	const int err = choose_timeout(&module->link.timeout_ms);

	if (err)
		return err;
	module->contact.fd = -1;
	module->link.fd = -1;
	module->link.relay = dlpc_lc_relay_packet;
	module->link.data = module;
	return dlpc_lc_resolve(&module->link, where, try_address);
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
	return 0;
}

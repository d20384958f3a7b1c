// SPDX-License-Identifier: MIT
/* Opening a LightCrafter, what it is, and how it does. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "module.h"

#define TIMEOUT_VARIABLE "DLPC_LIGHTCRAFTER_TIMEOUT_MS"
#define DEFAULT_TIMEOUT_MS 5000U
#define MAX_TIMEOUT_MS 3600000U
#define SHORT_REPLY_MAX 256U

static const struct dlpc_ops ops;

int dlpc_lc_failed(const struct dlpc_device *dev, int err, const char *fmt, ...)
{
	char what[512];
	va_list args;

	if (!err)
		return 0;
	va_start(args, fmt);
	vsnprintf(what, sizeof(what), fmt, args);
	va_end(args);
	return dlpc_fail(err, "%s: cannot %s: %s", dev->name, what, dlpc_error());
}

int dlpc_lc_run(struct dlpc_device *dev, const struct lc_request *request, struct lc_reply *reply)
{
	struct lc_module *module = dev->priv;

	return dlpc_lc_exchange(&module->link, request, reply);
}

int dlpc_lc_write(struct dlpc_device *dev, enum lc_code code, const uint8_t *data, size_t size)
{
	const struct lc_request request = { .code = code, .head = data, .head_size = size };

	return dlpc_lc_run(dev, &request, NULL);
}

/* Return: the bytes copied, at most @size, or a negative errno. */
static int read_up_to(struct dlpc_device *dev, enum lc_code code, const uint8_t *selector,
		      uint8_t *data, size_t size)
{
	const struct lc_request request = { .code = code,
					    .head = selector,
					    .head_size = !!selector };
	struct lc_reply reply = { .limit = SHORT_REPLY_MAX };
	const int err = dlpc_lc_run(dev, &request, &reply);

	if (reply.size < size)
		size = reply.size;
	if (size)
		memcpy(data, reply.data, size);
	free(reply.data);
	return err ? err : (int)size;
}

int dlpc_lc_read(struct dlpc_device *dev, enum lc_code code, const uint8_t *selector, uint8_t *data,
		 size_t size)
{
	const int got = read_up_to(dev, code, selector, data, size);

	if (got < 0)
		return got;
	if ((size_t)got < size)
		return dlpc_fail(-EPROTO, "the answer has %d bytes instead of %zu", got, size);
	return 0;
}

int dlpc_lc_version(struct dlpc_device *dev, enum lc_version which, char text[LC_TEXT_SIZE])
{
	const uint8_t selector = which;
	uint8_t field[LC_NAME_SIZE];
	const int got = read_up_to(dev, LC_VERSION, &selector, field, sizeof(field));

	if (got < 0)
		return got;
	dlpc_lc_text(text, field, got);
	return 0;
}

int dlpc_lc_firmware(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	const char *number = module->version;
	unsigned long major = 0;

	if (!*number) {
		const int err = dlpc_lc_version(dev, LC_VERSION_DM365, module->version);

		if (err)
			return err;
	}
	/* The first number that has a dot after it, or failing that the last. */
	while ((number = strpbrk(number, DIGITS))) {
		major = strtoul(number, NULL, 10);
		number += strspn(number, DIGITS);
		if (*number == '.')
			break;
	}
	return major < UINT8_MAX ? (int)major : UINT8_MAX;
}

int dlpc_lc_require(struct dlpc_device *dev, unsigned int firmware)
{
	const struct lc_module *module = dev->priv;
	int major;

	if (dev->ops != &ops)
		return dlpc_fail(-EOPNOTSUPP, "only a LightCrafter can, and this is a %s",
				 dev->model);
	if (!firmware)
		return 0;
	major = dlpc_lc_firmware(dev);
	if (major < 0)
		return major;
	if (major < (int)firmware)
		return dlpc_fail(-EOPNOTSUPP, "that needs firmware %u.0 or later, and this is %s",
				 firmware, module->version);
	return 0;
}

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
		"led_green/current_raw", "led_blue/current_raw",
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
	*canvas = (struct dlpc_canvas){ DLPC_LIGHTCRAFTER_COLUMNS, DLPC_LIGHTCRAFTER_ROWS,
					DLPC_DEPTH_AUTO, DLPC_LATTICE_DIAMOND };
	return 0;
}

static void lc_close(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	dlpc_lc_disconnect(&module->link);
	free(module);
}

static const struct dlpc_ops ops = {
	.store_flags = DLPC_STORE_VERIFY | DLPC_STORE_INVERSES | DLPC_STORE_POSITION,
	.close = lc_close,
	.info = lc_info,
	.status = lc_status,
	.settings = dlpc_lc_settings,
	.get = dlpc_lc_get,
	.set = dlpc_lc_set,
	.canvas = lc_canvas,
	.load = dlpc_lc_load,
	.show = dlpc_lc_show,
	.action = dlpc_lc_action,
	.solutions = dlpc_lc_solutions,
	.solution = dlpc_lc_solution,
};

static int choose_timeout(unsigned int *timeout_ms)
{
	const char *text = secure_getenv(TIMEOUT_VARIABLE);
	unsigned long value = DEFAULT_TIMEOUT_MS;

	if (text && *text) {
		value = strtoul(text, NULL, 10);
		if (text[strspn(text, DIGITS)] || value < 1 || value > MAX_TIMEOUT_MS)
			return dlpc_fail(-EINVAL, TIMEOUT_VARIABLE " must be 1 to %u, not '%s'",
					 MAX_TIMEOUT_MS, text);
	}
	*timeout_ms = value;
	return 0;
}

int dlpc_lc_open(struct dlpc_device *dev, const char *where)
{
	struct lc_module *module = calloc(1, sizeof(*module));
	int err;

	if (!module)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = choose_timeout(&module->link.timeout_ms);
	if (!err)
		err = dlpc_lc_connect(&module->link, where);
	if (err) {
		free(module);
		return dlpc_fail(err, "%s: %s", dev->name, dlpc_error());
	}
	dev->ops = &ops;
	dev->priv = module;
	dev->model = "lightcrafter";
	return 0;
}

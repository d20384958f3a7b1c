// SPDX-License-Identifier: MIT
/* Commands on an open LightCrafter, and the firmware that they need. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "module.h"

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

int dlpc_lc_run(struct dlpc_device *dev, const struct lc_command *command, struct lc_reply *reply)
{
	struct lc_module *module = dev->priv;

	return dlpc_lc_exchange(&module->link, command, reply);
}

bool dlpc_lc_was_refused(const struct dlpc_device *dev)
{
	const struct lc_module *module = dev->priv;

	return module->link.refused;
}

int dlpc_lc_write(struct dlpc_device *dev, enum lc_code code, const uint8_t *data, size_t size)
{
	const struct lc_command command = { .code = code, .head = data, .head_size = size };

	return dlpc_lc_run(dev, &command, NULL);
}

/* Return: the bytes copied, at most @size, or a negative errno. */
static int read_up_to(struct dlpc_device *dev, enum lc_code code, const uint8_t *selector,
		      uint8_t *data, size_t size)
{
	const struct lc_command command = { .code = code,
					    .head = selector,
					    .head_size = !!selector };
	uint8_t room[LC_SHORT_REPLY_MAX];
	struct lc_reply reply = { .limit = sizeof(room), .data = room, .fixed = true };
	const int err = dlpc_lc_run(dev, &command, &reply);

	if (reply.size < size)
		size = reply.size;
	if (size)
		memcpy(data, reply.data, size);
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

	if (strcmp(dev->model, LC_MODEL) != 0)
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

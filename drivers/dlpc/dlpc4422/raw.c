// SPDX-License-Identifier: GPL-2.0-only
/* The ioctl for vendors' commands, the boot loader, and layouts that the guide does not give. */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "dlpc4422.h"

/* Nothing is known of what such a write does, so it gets time and is never repeated. */
static unsigned int dlpc4422_raw_flags(const struct dlpc4422 *chip, u8 opcode)
{
	const struct dlpc4422_command *cmd = dlpc4422_find(opcode);

	if (!cmd || (chip->state != DLPC4422_RUNNING && opcode != DLPC4422_PROGRAMMING))
		return DLPC4422_ONCE | DLPC4422_SLOW;
	return DLPC4422_ONCE | cmd->flags;
}

static int dlpc4422_raw_run(struct dlpc4422 *chip, struct dlpc_raw *raw, u8 *data)
{
	struct dlpc_result *res = &raw->result;
	unsigned int flags;
	int ret;

	if (chip->state == DLPC4422_UNKNOWN) {
		ret = dlpc4422_identify(chip, res);
		if (ret)
			return ret;
	}

	if (raw->write_size || !raw->read_size) {
		/* The mode from before a suspend must not undo this one. */
		if (raw->opcode == DLPC4422_MODE)
			chip->resume_mode = DLPC4422_UNSET;
		flags = dlpc4422_raw_flags(chip, raw->opcode);
		ret = dlpc4422_write(chip, raw->opcode, data, raw->write_size, flags, res);
		if (flags & DLPC4422_RESTARTS && (!ret || res->flags & DLPC_RESULT_UNKNOWN))
			dlpc4422_expect_boot(chip);
		if (ret == -ERESTARTSYS && res->flags & DLPC_RESULT_UNKNOWN)
			return -EINTR;
		if (ret)
			return ret;
		res->done = raw->write_size;
	}
	if (!raw->read_size)
		return 0;

	/* On USB the chip chooses the length, and a shorter reply is the caller's to judge. */
	ret = dlpc4422_read(chip, raw->opcode, data, raw->read_size,
			    chip->link.ops->usb ? 0 : raw->read_size, res);
	if (ret < 0)
		return ret;
	res->done = ret;
	return 0;
}

static int dlpc4422_raw_reply(const struct dlpc_raw *raw, const u8 *data, size_t size,
			      struct dlpc_result *res)
{
	if (raw->read_data != (uintptr_t)raw->read_data ||
	    copy_to_user(u64_to_user_ptr(raw->read_data), data, size))
		return dlpc_fail(res, -EFAULT, "bad pointer: cannot write %zu bytes at 0x%llx",
				 size, raw->read_data);
	return 0;
}

/* Tries both pointers before anything is sent. They may point to the same place. */
static int dlpc4422_raw_fetch(struct dlpc_raw *raw, u8 *data)
{
	struct dlpc_result *res = &raw->result;
	u8 *old = data + DLPC_RAW_MAX_SIZE;
	int ret;

	if (raw->write_size) {
		ret = dlpc_copy_in(data, raw->write_data, raw->write_size, res);
		if (ret)
			return ret;
	}
	if (!raw->read_size)
		return 0;

	ret = dlpc_copy_in(old, raw->read_data, raw->read_size, res);
	if (ret)
		return ret;
	return dlpc4422_raw_reply(raw, old, raw->read_size, res);
}

static int dlpc4422_raw_with_buffer(struct dlpc_device *dlpc, struct dlpc_raw *raw, u8 *data)
{
	struct dlpc_result *res = &raw->result;
	int ret;

	ret = dlpc4422_raw_fetch(raw, data);
	if (ret)
		return ret;

	ret = dlpc_lock_long(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc4422_raw_run(dlpc->priv, raw, data);
	dlpc_unlock(dlpc);

	if (ret || !raw->read_size)
		return ret;
	return dlpc4422_raw_reply(raw, data, res->done, res);
}

static int dlpc4422_ioctl_raw(struct dlpc_device *dlpc, union dlpc_request *req)
{
	struct dlpc_raw *raw = &req->raw;
	u8 *data;
	int ret;

	if (raw->flags)
		return dlpc_fail_reserved(&raw->result);
	if (raw->opcode > U8_MAX)
		return dlpc_fail(&raw->result, -ERANGE, "opcode 0x%x is above 0xff", raw->opcode);
	if (raw->write_size > DLPC_RAW_MAX_SIZE || raw->read_size > DLPC_RAW_MAX_SIZE)
		return dlpc_fail(&raw->result, -EMSGSIZE, "%u bytes are more than the limit of %u",
				 max(raw->write_size, raw->read_size), DLPC_RAW_MAX_SIZE);

	data = dlpc_alloc(2 * DLPC_RAW_MAX_SIZE, &raw->result);
	if (!data)
		return -ENOMEM;
	ret = dlpc4422_raw_with_buffer(dlpc, raw, data);
	kvfree(data);
	return ret;
}

const struct dlpc_ioctl dlpc4422_ioctls[] = {
	{ .cmd = DLPC_IOC_RAW, .run = dlpc4422_ioctl_raw, .rawio = true },
	{},
};

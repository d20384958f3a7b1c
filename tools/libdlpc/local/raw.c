// SPDX-License-Identifier: MIT
/* Registers, tables, stored solutions and raw commands. */
#include <errno.h>

#include "local.h"

int dlpc_write_list(struct dlpc_device *dev, unsigned long request, const void *items,
		    unsigned int count, unsigned int *done)
{
	const bool registers = request == DLPC_IOC_WRITE_REGISTERS;
	const size_t size = registers ? sizeof(struct dlpc_register) :
					sizeof(struct dlpc_flash_pattern);
	int err;

	*done = 0;
	do {
		struct dlpc_list list = {
			.items = (uintptr_t)items + *done * size,
			.count = count - *done,
		};

		err = dlpc_local_ioctl(dev, request, &list.result,
				       registers ? "cannot write the register" :
						   "cannot copy the pattern from the flash");
		*done += list.result.done;
	} while (err == -EINTR && *done < count);
	/* The last register was a reset. */
	return err == -EINTR ? dlpc_local_await_boot(dev) : err;
}

int dlpc_write_register(struct dlpc_device *device, uint32_t address, uint32_t value)
{
	const struct dlpc_register item = { .address = address, .value = value };
	int err = dlpc_need_model(device, "dlpc200", "take a DLPC200's register writes");
	unsigned int done;

	return err ? err : dlpc_write_list(device, DLPC_IOC_WRITE_REGISTERS, &item, 1, &done);
}

int dlpc_load_from_flash(struct dlpc_device *device, unsigned int slot, uint32_t offset,
			 uint32_t size)
{
	const struct dlpc_flash_pattern item = { .slot = slot, .offset = offset, .size = size };
	int err = dlpc_need_model(device, "dlpc200", "copy patterns from its flash");
	unsigned int done;

	return err ? err : dlpc_write_list(device, DLPC_IOC_LOAD_FROM_FLASH, &item, 1, &done);
}

int dlpc_write_mailbox(struct dlpc_device *device, unsigned int mailbox, const uint32_t *words,
		       unsigned int count)
{
	struct dlpc_mailbox request = { .words = (uintptr_t)words,
					.count = count,
					.mailbox = mailbox };
	int err = dlpc_need_model(device, "dlpc200", "take a DLPC200's look-up tables");

	return err ? err :
		     dlpc_local_ioctl(device, DLPC_IOC_WRITE_MAILBOX, &request.result,
				      "cannot write the table");
}

int dlpc_solution_load_at(struct dlpc_device *device, uint32_t offset, unsigned int flags)
{
	struct dlpc_solution request = { .offset = offset,
					 .flags = flags ? DLPC_SOLUTION_RESET : 0 };
	int err = dlpc_need_model(device, "dlpc200", "load a solution by its offset");

	if (!err)
		err = dlpc_check_flags(flags, DLPC_SOLUTION_FULL_RESET);
	if (!err)
		err = dlpc_local_ioctl(device, DLPC_IOC_LOAD_SOLUTION, &request.result,
				       "cannot load the solution");
	return err == -EINTR ? dlpc_local_await_boot(device) : err;
}

int dlpc_raw_command(struct dlpc_device *device, unsigned int opcode, const void *parameters,
		     size_t size, void *reply, size_t reply_size)
{
	struct dlpc_raw request = {
		.write_data = (uintptr_t)parameters,
		.read_data = (uintptr_t)reply,
		.write_size = size,
		.read_size = reply_size,
		.opcode = opcode,
	};
	int err = dlpc_need_model(device, "dlpc4422", "take a DLPC4422's raw commands");

	if (err)
		return err;
	if (size > DLPC_RAW_MAX_SIZE || reply_size > DLPC_RAW_MAX_SIZE)
		return dlpc_fail(-EINVAL, "%s: a raw command has at most %u bytes each way",
				 device->name, DLPC_RAW_MAX_SIZE);
	err = dlpc_local_ioctl(device, DLPC_IOC_RAW, &request.result, "the raw command failed");
	return err || !reply_size ? err : (int)request.result.done;
}

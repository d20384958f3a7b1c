/* SPDX-License-Identifier: MIT */
/* Commands that go to the chip as they are. A wrong one can hang it. */
#ifndef DLPC_RAW_H
#define DLPC_RAW_H

#include <stddef.h>

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * dlpc_write_register() - Write one of a DLPC200's registers
 * @device: the handle
 * @address: 0 to 0xffff
 * @value: what to write
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_write_register(struct dlpc_device *device, uint32_t address, uint32_t value);

/**
 * dlpc_write_mailbox() - Write one of a DLPC200's look-up tables
 * @device: the handle
 * @mailbox: 1 for RWC, 2 for SEQ, 6 for CMT or 8 for UMCTDM
 * @words: the table
 * @count: 1 to 16384
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_write_mailbox(struct dlpc_device *device, unsigned int mailbox,
				const uint32_t *words, unsigned int count);

/**
 * dlpc_load_from_flash() - Copy a plane from a DLPC200's user flash to a slot
 * @device: the handle
 * @slot: the plane to fill, 0 to 959
 * @offset: where it starts in the flash
 * @size: its bytes, at most 98304
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_load_from_flash(struct dlpc_device *device, unsigned int slot, uint32_t offset,
				  uint32_t size);

/**
 * dlpc_raw_command() - Send any command to a DLPC4422; needs CAP_SYS_RAWIO
 * @device: the handle
 * @opcode: 0 to 0xff
 * @parameters: in wire order
 * @size: bytes at @parameters, at most 512
 * @reply: receives the reply, without its status word
 * @reply_size: bytes to read, at most 512. With 0 the command is a write.
 *
 * Return: the bytes in @reply, which over USB may be fewer than @reply_size, or
 * a negative errno.
 */
DLPC_API int dlpc_raw_command(struct dlpc_device *device, unsigned int opcode,
			      const void *parameters, size_t size, void *reply, size_t reply_size);

#ifdef __cplusplus
}
#endif

#endif

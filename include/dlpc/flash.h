/* SPDX-License-Identifier: MIT */
/*
 * A DLPC200's user flash, firmware and EDID. These calls need CAP_SYS_RAWIO,
 * and consult the callback of dlpc_on_confirm() before they change anything.
 */
#ifndef DLPC_FLASH_H
#define DLPC_FLASH_H

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The whole user flash, and the unit in which it is taken to be erased. */
#define DLPC_FLASH_SIZE 0x8000000U
#define DLPC_FLASH_SECTOR_SIZE 0x20000U

/* The range is erased already. */
#define DLPC_FLASH_NO_ERASE 0x1U

/**
 * dlpc_flash_erase() - Erase whole sectors of the user flash
 * @device: the handle
 * @offset: a multiple of DLPC_FLASH_SECTOR_SIZE
 * @size: likewise
 *
 * Return: 0, -EINVAL for a range that would take its neighbours along, or
 * another negative errno.
 */
DLPC_API int dlpc_flash_erase(struct dlpc_device *device, uint32_t offset, uint32_t size);

/**
 * dlpc_flash_write() - Erase the sectors that a file needs, and write it
 * @device: the handle
 * @path: a regular file, which is read as it is sent
 * @offset: a multiple of DLPC_FLASH_SECTOR_SIZE, or with DLPC_FLASH_NO_ERASE of
 *	    256. An image from LightCommander goes at 0.
 * @flags: 0 or DLPC_FLASH_NO_ERASE
 * @crc: receives the chip's CRC16 of the last pages, which nothing checks; or NULL
 *
 * The flash cannot be read, so the rest of the last sector is lost too.
 *
 * Return: the bytes written, or a negative errno.
 */
DLPC_API int dlpc_flash_write(struct dlpc_device *device, const char *path, uint32_t offset,
			      unsigned int flags, uint16_t *crc);

/**
 * dlpc_firmware_write() - Replace the controller's firmware
 * @device: the handle
 * @path: TI's image of 5,242,880 bytes
 * @crc: receives the chip's CRC16, which nothing checks; or NULL
 *
 * Once it has begun, nothing stops it. If it fails after the erase, the board
 * must stay powered until another call succeeds.
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_firmware_write(struct dlpc_device *device, const char *path, uint16_t *crc);

/**
 * dlpc_edid_write() - Replace the EDID of the video input
 * @device: the handle
 * @path: a file of 128 bytes, whose header and checksum are checked
 *
 * Return: 0, -EBADMSG for a bad file, or another negative errno.
 */
DLPC_API int dlpc_edid_write(struct dlpc_device *device, const char *path);

#ifdef __cplusplus
}
#endif

#endif

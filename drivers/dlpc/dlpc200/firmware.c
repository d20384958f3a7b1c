// SPDX-License-Identifier: GPL-2.0-only
/*
 * Updating the firmware. The chip runs from RAM meanwhile. If it is reset before
 * the write has succeeded, only an external programmer can mend the board.
 */
#include <linux/sizes.h>
#include <linux/slab.h>

#include "dlpc200.h"

#define FIRMWARE_ADDRESS 0x300000
#define FIRMWARE_PAGES (DLPC200_FIRMWARE_SIZE / DLPC200_FLASH_PAGE_SIZE)
#define PROGRAMMER_IMAGE_SIZE SZ_8M
/* The guide shows the write as one command. No hardware has confirmed a resumed one. */
#define WHOLE_TRIES 3

/**
 * dlpc200_check_firmware_size() - Refuse an image of the wrong size
 * @size: its bytes
 * @res: gets the cause of a failure
 *
 * Return: 0 or -EINVAL.
 */
int dlpc200_check_firmware_size(u32 size, struct dlpc_result *res)
{
	if (size == PROGRAMMER_IMAGE_SIZE)
		return dlpc_fail(res, -EINVAL, "this is the 8 MB image for an external programmer");
	if (size != DLPC200_FIRMWARE_SIZE)
		return dlpc_fail(res, -EINVAL, "the firmware has %u bytes, but must have %u", size,
				 DLPC200_FIRMWARE_SIZE);
	return 0;
}

/* Returns whether the flash may have been touched. */
static bool dlpc200_erase_and_write(struct dlpc200 *chip, const u8 *image, struct dlpc_result *res,
				    int *ret)
{
	static const u32 range[] = { FIRMWARE_ADDRESS,
				     FIRMWARE_ADDRESS + DLPC200_FIRMWARE_SIZE - 1 };
	struct dlpc200_pages pages = {
		.id = DLPC200_WRITE_FIRMWARE,
		.address = FIRMWARE_ADDRESS,
		.data = image,
		.count = FIRMWARE_PAGES,
		.whole_tries = WHOLE_TRIES,
		.progress = &chip->update_pages,
	};

	WRITE_ONCE(chip->update_pages, 0);
	WRITE_ONCE(chip->update_crc, -ENODATA);
	WRITE_ONCE(chip->update, DLPC200_UPDATE_ERASING);
	*ret = dlpc200_write(chip, DLPC200_ERASE_FIRMWARE, 0, range, res);
	if (*ret)
		return res->status || res->flags & DLPC_RESULT_UNKNOWN;

	WRITE_ONCE(chip->update, DLPC200_UPDATE_WRITING);
	*ret = dlpc200_write_pages(chip, &pages, res);
	/* A page that has gone out may have failed, which the chip tells only at the end. */
	WRITE_ONCE(chip->update_pages, pages.done);
	res->done = pages.done * DLPC200_FLASH_PAGE_SIZE;
	if (!*ret)
		WRITE_ONCE(chip->update_crc, pages.crc);
	return true;
}

static int dlpc200_update_locked(struct dlpc200 *chip, const u8 *image, struct dlpc_result *res)
{
	const bool was_whole = chip->update == DLPC200_UPDATE_IDLE;
	char cause[DLPC_MESSAGE_SIZE];
	bool touched;
	int ret;

	/* This is the last point at which a signal or an unbind has any effect. */
	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;
	dlpc_light_drop(chip->dlpc, "a firmware update began");
	if (was_whole || !dlpc200_known_dark(chip))
		ret = dlpc200_go_dark(chip, res);
	/* Nothing may stand in the way of mending a broken firmware. */
	if (ret && was_whole)
		return ret;
	if (was_whole && !try_module_get(THIS_MODULE))
		return dlpc_fail(res, -ENODEV, "the driver is being unloaded");

	WRITE_ONCE(chip->dlpc->occupied, true);
	touched = dlpc200_erase_and_write(chip, image, res, &ret);
	WRITE_ONCE(chip->dlpc->occupied, false);
	if (!ret || (was_whole && !touched)) {
		WRITE_ONCE(chip->update, DLPC200_UPDATE_IDLE);
		module_put(THIS_MODULE);
		return ret;
	}

	WRITE_ONCE(chip->update, DLPC200_UPDATE_INCOMPLETE);
	strscpy(cause, res->message, sizeof(cause));
	dlpc_explain(res, DLPC200_INCOMPLETE " (%s)", cause);
	dev_crit(chip->dlpc->dev.parent, "%s\n", res->message);
	return ret;
}

/**
 * dlpc200_update() - Replace the firmware, which runs from the next reset on
 * @chip: the chip, not locked
 * @image: the firmware, of the right size
 * @crc: gets the chip's CRC of it
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_update(struct dlpc200 *chip, const u8 *image, u32 *crc, struct dlpc_result *res)
{
	int ret;

	if (!memchr_inv(image, image[0], DLPC200_FIRMWARE_SIZE))
		return dlpc_fail(res, -EINVAL, "the firmware is blank: every byte is 0x%02x",
				 image[0]);

	ret = dlpc_lock_long(chip->dlpc, res);
	if (ret)
		return ret;
	ret = dlpc200_update_locked(chip, image, res);
	*crc = ret ? 0 : chip->update_crc;
	dlpc_unlock(chip->dlpc);
	return ret;
}

int dlpc200_ioctl_firmware(struct dlpc_device *dlpc, union dlpc_request *req)
{
	struct dlpc_result *res = &req->result;
	struct dlpc_write *write = &req->write;
	u8 *image;
	int ret;

	write->crc = 0;
	if (write->reserved)
		return dlpc_fail_reserved(res);
	if (write->offset)
		return dlpc_fail(res, -EINVAL, "the firmware is written whole, from offset 0");
	ret = dlpc200_check_firmware_size(write->size, res);
	if (ret)
		return ret;

	image = dlpc_dup_user(write->data, write->size, res);
	if (IS_ERR(image))
		return PTR_ERR(image);
	ret = dlpc200_update(dlpc->priv, image, &write->crc, res);
	kvfree(image);
	return ret;
}

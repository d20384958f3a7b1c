// SPDX-License-Identifier: GPL-2.0-only
/* Writing flash pages; the user flash; the EDID. */
#include <linux/sizes.h>
#include <linux/slab.h>

#include "dlpc200.h"

/* The most to write in one hold of the lock: at 1 ms a page, about as long as a plane takes. */
#define RUN_SIZE SZ_32K
#define EDID_DLP5500 0x39

/* What the response to an abandoned command says when the flash itself was fine */
#define ONLY_REFUSED (DLPC200_BAD_CHECKSUM | DLPC200_BAD_LENGTH)

/**
 * dlpc200_write_pages() - Write pages, going on after any that the chip refuses
 * @chip: the chip, locked
 * @pages: what to write, with none done
 * @res: gets the cause of a failure
 *
 * Writing a page a second time changes nothing, so whatever the chip has not
 * confirmed is sent again.
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_write_pages(struct dlpc200 *chip, struct dlpc200_pages *pages, struct dlpc_result *res)
{
	struct dlpc200_message msg;
	struct dlpc200_try try = { .msg = &msg, .progress = pages->progress };
	int ret;

	do {
		const u32 offset = pages->done * DLPC200_FLASH_PAGE_SIZE;
		const u32 address = pages->address + offset;

		dlpc200_encode_write(&msg, pages->id, 0, &address);
		msg.body = pages->data + offset;
		msg.body_len = (pages->count - pages->done) * DLPC200_FLASH_PAGE_SIZE;
		if (pages->progress)
			WRITE_ONCE(*pages->progress, pages->done);

		ret = dlpc200_try(chip, pages->id, &try, res);
		if (ret != -EAGAIN)
			break;
		if (pages->whole_tries) {
			pages->whole_tries--;
		} else if (try.answered && try.good_packets &&
			   try.good_packets < pages->count - pages->done &&
			   !(try.response.status & ~ONLY_REFUSED)) {
			pages->done += try.good_packets;
			try.failures = 0;
		}
	} while (true);

	if (!ret) {
		pages->done = pages->count;
		pages->crc = get_unaligned_le16(try.response.reply);
	}
	return ret;
}

static int dlpc200_check_range(u32 offset, u32 size, u32 limit, const char *what,
			       struct dlpc_result *res)
{
	if (!size)
		return dlpc_fail(res, -EINVAL, "the size is 0");
	if (offset >= limit || size > limit - offset)
		return dlpc_fail(res, -ERANGE,
				 "%u bytes from offset %u do not fit the %u of the %s", size,
				 offset, limit, what);
	return 0;
}

/*
 * A piece can take half a minute, in which no command would put the light out.
 * LEDs whose state is unknown are switched off only for an erase of more than that.
 */
static int dlpc200_erase_piece(struct dlpc200 *chip, const u32 *range, u32 total,
			       struct dlpc_result *res)
{
	int ret;

	dlpc_light_drop(chip->dlpc, "an erase began");
	if (dlpc200_leds_known(chip, true) ||
	    (total > DLPC200_ERASE_PIECE && !dlpc200_known_dark(chip))) {
		ret = dlpc200_go_dark(chip, res);
		if (ret)
			return ret;
	}

	WRITE_ONCE(chip->dlpc->occupied, true);
	ret = dlpc200_write(chip, DLPC200_ERASE_USER_FLASH, 0, range, res);
	WRITE_ONCE(chip->dlpc->occupied, false);
	return ret;
}

int dlpc200_ioctl_erase(struct dlpc_device *dlpc, union dlpc_request *req)
{
	const struct dlpc_erase *erase = &req->erase;
	struct dlpc_result *res = &req->result;
	int ret;

	ret = dlpc200_check_range(erase->offset, erase->size, DLPC200_FLASH_SIZE, "user flash",
				  res);
	while (!ret && res->done < erase->size) {
		const u32 first = erase->offset + res->done;
		const u32 range[] = {
			first,
			min(first | (DLPC200_ERASE_PIECE - 1), erase->offset + erase->size - 1),
		};

		ret = dlpc_lock_long(dlpc, res);
		if (ret)
			break;
		ret = dlpc200_erase_piece(dlpc->priv, range, erase->size, res);
		dlpc_unlock(dlpc);
		res->done += ret ? 0 : range[1] - first + 1;
	}
	return ret;
}

static int dlpc200_write_run(struct dlpc200 *chip, struct dlpc_write *write, u8 *run)
{
	struct dlpc_result *res = &write->result;
	const u32 size = min_t(u32, write->size - res->done, RUN_SIZE);
	struct dlpc200_pages pages = {
		.id = DLPC200_WRITE_USER_FLASH,
		.address = write->offset + res->done,
		.data = run,
		.count = DIV_ROUND_UP(size, DLPC200_FLASH_PAGE_SIZE),
	};
	int ret;

	/* Ones leave the rest of the last page as it is. */
	memset(run + size, 0xff, pages.count * DLPC200_FLASH_PAGE_SIZE - size);
	ret = dlpc_copy_in(run, write->data + res->done, size, res);
	if (ret)
		return ret;
	ret = dlpc_lock_long(chip->dlpc, res);
	if (ret)
		return ret;
	ret = dlpc200_write_pages(chip, &pages, res);
	if (ret != -ERESTARTSYS)
		dlpc200_forget_planes(chip);
	dlpc_unlock(chip->dlpc);

	res->done += min(pages.done * DLPC200_FLASH_PAGE_SIZE, size);
	write->crc = pages.crc;
	return ret;
}

int dlpc200_ioctl_flash(struct dlpc_device *dlpc, union dlpc_request *req)
{
	struct dlpc_result *res = &req->result;
	struct dlpc_write *write = &req->write;
	u8 *run;
	int ret;

	write->crc = 0;
	if (write->reserved)
		return dlpc_fail_reserved(res);
	if (write->offset % DLPC200_FLASH_PAGE_SIZE)
		return dlpc_fail(res, -EINVAL, "offset %u is not a multiple of %u", write->offset,
				 DLPC200_FLASH_PAGE_SIZE);
	ret = dlpc200_check_range(write->offset, write->size, DLPC200_FLASH_SIZE, "user flash",
				  res);
	if (ret)
		return ret;
	ret = dlpc_check_user(write->data, write->size, res);
	if (ret)
		return ret;

	run = dlpc_alloc(RUN_SIZE, res);
	if (!run)
		return -ENOMEM;
	while (res->done < write->size && !ret)
		ret = dlpc200_write_run(dlpc->priv, write, run);
	kvfree(run);
	return ret;
}

int dlpc200_ioctl_edid(struct dlpc_device *dlpc, union dlpc_request *req)
{
	struct dlpc_write *write = &req->write;
	const u32 head[] = { EDID_DLP5500, write->offset, write->size };
	struct dlpc_result *res = &req->result;
	u8 edid[DLPC200_EDID_SIZE];
	int ret;

	write->crc = 0;
	if (write->reserved)
		return dlpc_fail_reserved(res);
	ret = dlpc200_check_range(write->offset, write->size, sizeof(edid), "EDID", res);
	if (ret)
		return ret;
	ret = dlpc_copy_in(edid, write->data, write->size, res);
	if (ret)
		return ret;
	ret = dlpc_lock_long(dlpc, res);
	if (ret)
		return ret;

	ret = dlpc200_write_body(dlpc->priv, DLPC200_EDID, head, edid, write->size, res);
	dlpc_unlock(dlpc);
	res->done = ret ? 0 : write->size;
	return ret;
}

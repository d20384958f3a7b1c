// SPDX-License-Identifier: GPL-2.0-only
/*
 * The update through the firmware upload class. The class counts remaining_size
 * down as each of its writes returns, but the chip takes the image as one command.
 * So the update runs as a work item, and the writes only follow its progress.
 */
#include <linux/completion.h>
#include <linux/firmware.h>

#include "dlpc200.h"

#define PROGRESS_MS 100

/**
 * struct dlpc200_upload - The class device's state
 * @chip: the chip
 * @work: runs the update
 * @image: the class's copy, which lasts until a write fails or ends it
 * @ended: completed when the update has
 * @error: its result
 */
struct dlpc200_upload {
	struct dlpc200 *chip;
	struct work_struct work;
	const u8 *image;
	struct completion ended;
	int error;
};

static void dlpc200_upload_work(struct work_struct *work)
{
	struct dlpc200_upload *upload = container_of(work, struct dlpc200_upload, work);
	struct dlpc_result res = {};
	u32 crc;

	upload->error = dlpc200_update(upload->chip, upload->image, &crc, &res);
	dlpc_report(upload->chip->dlpc, &res, upload->error);
	complete(&upload->ended);
}

static enum fw_upload_err dlpc200_upload_prepare(struct fw_upload *fw, const u8 *data, u32 size)
{
	const struct dlpc200_upload *upload = fw->dd_handle;
	struct dlpc_result res = {};

	if (dlpc_report(upload->chip->dlpc, &res, dlpc200_check_firmware_size(size, &res)))
		return FW_UPLOAD_ERR_INVALID_SIZE;
	return FW_UPLOAD_ERR_NONE;
}

/* The last page is left out until the chip has confirmed them all. */
static u32 dlpc200_upload_sent(const struct dlpc200 *chip)
{
	if (READ_ONCE(chip->update) != DLPC200_UPDATE_WRITING)
		return 0;
	return min_t(u32, READ_ONCE(chip->update_pages) * DLPC200_FLASH_PAGE_SIZE,
		     DLPC200_FIRMWARE_SIZE - DLPC200_FLASH_PAGE_SIZE);
}

static enum fw_upload_err dlpc200_upload_write(struct fw_upload *fw, const u8 *data, u32 offset,
					       u32 size, u32 *written)
{
	struct dlpc200_upload *upload = fw->dd_handle;

	if (!offset) {
		upload->image = data;
		queue_work(system_long_wq, &upload->work);
	}
	while (!wait_for_completion_timeout(&upload->ended, msecs_to_jiffies(PROGRESS_MS))) {
		const u32 sent = dlpc200_upload_sent(upload->chip);

		if (sent > offset) {
			*written = sent - offset;
			return FW_UPLOAD_ERR_NONE;
		}
	}
	flush_work(&upload->work);

	switch (upload->error) {
	case 0:
		*written = size;
		return FW_UPLOAD_ERR_NONE;
	case -EBUSY:
		return FW_UPLOAD_ERR_BUSY;
	case -ETIMEDOUT:
		return FW_UPLOAD_ERR_TIMEOUT;
	default:
		return FW_UPLOAD_ERR_RW_ERROR;
	}
}

static enum fw_upload_err dlpc200_upload_poll(struct fw_upload *fw)
{
	return FW_UPLOAD_ERR_NONE;
}

/* The erase follows at once, and from then on stopping would ruin the board. */
static void dlpc200_upload_cancel(struct fw_upload *fw)
{
}

static const struct fw_upload_ops dlpc200_upload_ops = {
	.prepare = dlpc200_upload_prepare,
	.write = dlpc200_upload_write,
	.poll_complete = dlpc200_upload_poll,
	.cancel = dlpc200_upload_cancel,
};

static void dlpc200_remove_upload(void *fw)
{
	firmware_upload_unregister(fw);
}

/**
 * devm_dlpc200_add_upload() - Offer the update as /sys/class/firmware/dlpcN
 * @chip: the chip
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc200_add_upload(struct dlpc200 *chip)
{
	struct device *dev = chip->dlpc->dev.parent;
	struct dlpc200_upload *upload;
	struct fw_upload *fw;

	if (!IS_ENABLED(CONFIG_FW_UPLOAD))
		return 0;

	upload = devm_kzalloc(dev, sizeof(*upload), GFP_KERNEL);
	if (!upload)
		return -ENOMEM;
	upload->chip = chip;
	INIT_WORK(&upload->work, dlpc200_upload_work);
	init_completion(&upload->ended);

	/*
	 * The class would hold a module for as long as it is bound, and so make
	 * rmmod impossible. It need not: unbinding waits for its worker.
	 */
	fw = firmware_upload_register(NULL, dev, dev_name(&chip->dlpc->dev), &dlpc200_upload_ops,
				      upload);
	if (IS_ERR(fw))
		return PTR_ERR(fw);
	return devm_add_action_or_reset(dev, dlpc200_remove_upload, fw);
}

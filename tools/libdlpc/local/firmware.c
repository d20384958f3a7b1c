// SPDX-License-Identifier: MIT
/* A DLPC200's firmware: one long ioctl on a thread, watched through sysfs. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/text.h"
#include "local.h"

#define PROGRAMMER_IMAGE_SIZE 0x800000
#define PROGRESS_MS 100
#define FAILURE "cannot write the firmware"

static bool state_is(const struct dlpc_device *dev, const char *wanted)
{
	const struct dlpc_local *local = dev->priv;
	char state[32];

	dlpc_read_line(local->dir, "firmware_update/state", state, sizeof(state));
	return !strcmp(state, wanted);
}

static void report_progress(struct dlpc_device *dev)
{
	const struct dlpc_local *local = dev->priv;
	enum dlpc_stage stage = DLPC_STAGE_ERASE;
	char written[32] = "";

	if (state_is(dev, "writing")) {
		stage = DLPC_STAGE_WRITE;
		dlpc_read_line(local->dir, "firmware_update/written_bytes", written,
			       sizeof(written));
	} else if (!state_is(dev, "erasing")) {
		return;
	}
	if (dlpc_progress(dev, stage, strtoul(written, NULL, 10), DLPC200_FIRMWARE_SIZE))
		dlpc_warn(dev, "a firmware update cannot be interrupted; do not power off");
}

/*
 * The ioctl's thread cannot be interrupted, so a boot or a single pass is waited
 * out here. Any other failure is no reason to withhold a firmware.
 */
static int last_chance(struct dlpc_device *dev)
{
	if (dlpc_progress(dev, DLPC_STAGE_ERASE, 0, DLPC200_FIRMWARE_SIZE) ||
	    dlpc_local_await_boot(dev) == -ECANCELED || dlpc_check_cancel(&dev->cancel))
		return dlpc_fail(-ECANCELED, "interrupted; the firmware was not changed");
	return 0;
}

static void report_until_ended(struct dlpc_device *dev, int ended)
{
	while (dlpc_wait_event(ended, dlpc_after_ms(PROGRESS_MS), NULL))
		report_progress(dev);
}

static int run_update(struct dlpc_device *dev, struct dlpc_write *request)
{
	int err = last_chance(dev);

	if (err)
		return err;
	err = dlpc_ioctl_in_thread(dev, DLPC_IOC_WRITE_FIRMWARE, &request->result,
				   report_until_ended);
	dlpc_cancel_take(&dev->cancel);
	if (!err)
		return dlpc_progress(dev, DLPC_STAGE_WRITE, DLPC200_FIRMWARE_SIZE,
				     DLPC200_FIRMWARE_SIZE);

	dlpc_local_explain(dev, err, FAILURE, request->result.message);
	if (state_is(dev, "incomplete") && !strstr(dlpc_error(), "power off"))
		return dlpc_advise(err, "do not power off, and run the update again");
	return err;
}

static int check_image(const char *path, const uint8_t *image, size_t size)
{
	if (size == PROGRAMMER_IMAGE_SIZE) {
		dlpc_set_error("%s is the 8 MB image for an external programmer", path);
		return dlpc_advise(-EINVAL, "the one for SPI has %u bytes", DLPC200_FIRMWARE_SIZE);
	}
	if (size != DLPC200_FIRMWARE_SIZE)
		return dlpc_fail(-EINVAL, "%s has %zu bytes, and a DLPC200's firmware has %u", path,
				 size, DLPC200_FIRMWARE_SIZE);
	if (!memcmp(image, image + 1, size - 1))
		return dlpc_fail(-EINVAL, "%s is no firmware: every byte of it is 0x%02x", path,
				 image[0]);
	return 0;
}

static int write_image(struct dlpc_device *dev, const uint8_t *image, uint16_t *crc)
{
	struct dlpc_write request = { .data = (uintptr_t)image, .size = DLPC200_FIRMWARE_SIZE };
	int ret = dlpc_local_fd(dev, FAILURE);

	if (ret < 0)
		return ret;
	ret = dlpc_confirm(dev, "this replaces the firmware of %s, which must stay powered",
			   dev->name);
	if (ret)
		return ret;
	ret = run_update(dev, &request);
	if (!ret && crc)
		*crc = request.crc;
	return ret;
}

int dlpc_firmware_write(struct dlpc_device *device, const char *path, uint16_t *crc)
{
	int err = dlpc_need_model(device, "dlpc200", "take a firmware image this way");
	uint8_t *image;
	size_t size;

	if (!strcmp(device->model, "lightcrafter"))
		return dlpc_advise(err, "%s takes its packages",
				   dlpc_term("dlpc_lightcrafter_install()"));
	if (err)
		return err;
	err = dlpc_read_file(path, PROGRAMMER_IMAGE_SIZE, &image, &size);
	if (err)
		return err;
	err = check_image(path, image, size);
	if (!err)
		err = write_image(device, image, crc);
	free(image);
	return err;
}

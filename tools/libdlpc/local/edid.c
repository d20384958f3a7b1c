// SPDX-License-Identifier: MIT
/* The EDID that a DLPC200 offers on its video input. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/text.h"
#include "local.h"

#define EXTENSION_COUNT 126
/* A base block and 255 extensions. */
#define LARGEST_EDID ((size_t)256 * DLPC200_EDID_SIZE)

int dlpc_check_edid(const char *path, const uint8_t *edid, size_t size)
{
	static const uint8_t header[] = { 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0 };
	uint8_t sum = 0;

	if (size < sizeof(header) || memcmp(edid, header, sizeof(header)) != 0)
		return dlpc_fail(-EBADMSG, "%s lacks the header of a binary EDID", path);
	if (size != DLPC200_EDID_SIZE)
		return dlpc_fail(-EBADMSG,
				 "%s has %zu bytes, and the chip holds one EDID block of %u", path,
				 size, DLPC200_EDID_SIZE);
	for (size_t i = 0; i < size; i++)
		sum += edid[i];
	if (sum)
		return dlpc_fail(-EBADMSG,
				 "%s has the checksum 0x%02x, and its contents call for 0x%02x",
				 path, edid[size - 1], (uint8_t)(edid[size - 1] - sum));
	return 0;
}

int dlpc_send_edid(struct dlpc_device *dev, const uint8_t *data, unsigned int offset,
		   unsigned int size)
{
	struct dlpc_write request = { .data = (uintptr_t)data, .offset = offset, .size = size };

	return dlpc_local_ioctl(dev, DLPC_IOC_WRITE_EDID, &request.result, "cannot write the EDID");
}

int dlpc_edid_write(struct dlpc_device *device, const char *path)
{
	int err = dlpc_need_model(device, "dlpc200", "take an EDID");
	uint8_t *edid = NULL;
	size_t size;

	if (!err)
		err = dlpc_read_file(path, LARGEST_EDID, &edid, &size);
	if (!err)
		err = dlpc_check_edid(path, edid, size);
	if (!err && edid[EXTENSION_COUNT])
		dlpc_warn(device, "%s announces extension blocks, for which the chip has no room",
			  path);
	if (!err)
		err = dlpc_confirm(device, "this replaces the EDID of %s", device->name);
	if (!err)
		err = dlpc_send_edid(device, edid, 0, DLPC200_EDID_SIZE);
	free(edid);
	return err;
}

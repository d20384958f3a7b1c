// SPDX-License-Identifier: MIT
/* A DLPC200's user flash, in pieces small enough to show progress. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "local.h"

#define SECTOR DLPC_FLASH_SECTOR_SIZE
#define ERASE_PIECE (4 * SECTOR)
#define WRITE_PIECE 0x10000U
#define SECTORS "the flash is erased in sectors of 128 KiB, so this would destroy "

/* The library's headers stand without the kernel's. */
_Static_assert(DLPC_FLASH_SIZE == DLPC200_FLASH_SIZE, "the two headers disagree");

static int check_range(const struct dlpc_device *dev, uint32_t offset, uint64_t size)
{
	if (offset + size > DLPC_FLASH_SIZE)
		return dlpc_fail(-ERANGE, "%s: %llu bytes from %#x do not fit in the 128 MiB flash",
				 dev->name, (unsigned long long)size, offset);
	return 0;
}

/* The job has begun for the user, who may want to cancel the wait. */
static int take_turn(struct dlpc_device *dev, enum dlpc_stage stage, uint32_t size)
{
	const int err = dlpc_progress(dev, stage, 0, size);

	return err ? err : dlpc_take_turn(dev);
}

static int erase_sectors(struct dlpc_device *dev, uint32_t offset, uint32_t size)
{
	int err = dlpc_progress(dev, DLPC_STAGE_ERASE, 0, size);
	uint32_t done = 0;

	while (!err && done < size) {
		struct dlpc_erase request = { .offset = offset + done,
					      .size = MIN(size - done, ERASE_PIECE) };

		err = dlpc_local_ioctl(dev, DLPC_IOC_ERASE_FLASH, &request.result,
				       "cannot erase the user flash");
		done += request.result.done;
		if (!err || err == -EINTR)
			err = dlpc_progress(dev, DLPC_STAGE_ERASE, done, size);
	}
	if (err && (done || err == -ECANCELED))
		dlpc_set_error("%s; at least %u of %u bytes were erased", dlpc_error(), done, size);
	return err;
}

int dlpc_flash_erase(struct dlpc_device *device, uint32_t offset, uint32_t size)
{
	int err = dlpc_need_model(device, "dlpc200", "have its flash erased");

	if (!err)
		err = check_range(device, offset, size);
	if (err)
		return err;
	if (!size)
		return dlpc_fail(-EINVAL, "%s: the range to erase is empty", device->name);
	if (offset % SECTOR || size % SECTOR) {
		const uint32_t start = offset / SECTOR * SECTOR;

		dlpc_set_error("%s: " SECTORS "data beside the range", device->name);
		return dlpc_advise(-EINVAL, "its sectors have offset 0x%x and size 0x%x", start,
				   roundup(offset + size, SECTOR) - start);
	}
	err = dlpc_confirm(device, "this erases bytes 0x%x to 0x%x of %s's flash", offset,
			   offset + size - 1, device->name);
	if (err)
		return err;
	err = take_turn(device, DLPC_STAGE_ERASE, size);
	if (err)
		return err;
	err = erase_sectors(device, offset, size);
	dlpc_end_turn(device);
	return err;
}

/**
 * struct upload - One file on its way to the flash
 * @dev: the device
 * @path: the file
 * @fd: open on it
 * @offset: where it goes
 * @size: its bytes
 * @done: how many are written
 * @crc: from the chip
 * @piece: the part in hand
 */
struct upload {
	struct dlpc_device *dev;
	const char *path;
	int fd;
	uint32_t offset;
	uint32_t size;
	uint32_t done;
	uint16_t crc;
	uint8_t piece[WRITE_PIECE];
};

static int read_piece(struct upload *up, uint32_t from, uint32_t size)
{
	ssize_t got = TEMP_FAILURE_RETRY(pread(up->fd, up->piece, size, from));

	if (got < 0)
		return dlpc_fail(-errno, "cannot read %s: %m", up->path);
	if ((size_t)got != size)
		return dlpc_fail(-EIO, "%s became shorter while it was being read", up->path);
	return 0;
}

static int check_upload(struct upload *up, bool erasing)
{
	const struct dlpc_device *dev = up->dev;
	struct stat st;
	int err;

	if (fstat(up->fd, &st) || !S_ISREG(st.st_mode) || !st.st_size)
		return dlpc_fail(-EINVAL, "%s is empty, or is not a regular file", up->path);
	err = check_range(dev, up->offset, st.st_size);
	if (err)
		return err;
	up->size = (uint32_t)st.st_size;
	if (up->offset % DLPC200_FLASH_PAGE_SIZE)
		return dlpc_fail(-EINVAL, "%s: the offset must be a multiple of %u, not %#x",
				 dev->name, DLPC200_FLASH_PAGE_SIZE, up->offset);
	if (erasing && up->offset % SECTOR) {
		dlpc_set_error("%s: " SECTORS "the data from 0x%x up to 0x%x", dev->name,
			       up->offset / SECTOR * SECTOR, up->offset);
		return dlpc_advise(-EINVAL, "start at a sector, or use %s",
				   dlpc_term("DLPC_FLASH_NO_ERASE"));
	}
	/* A file that cannot be read to its end must not cost the old contents. */
	for (uint32_t at = 0; !err && at < up->size; at += WRITE_PIECE)
		err = read_piece(up, at, MIN(up->size - at, WRITE_PIECE));
	return err;
}

static int write_pieces(struct upload *up)
{
	int err = dlpc_progress(up->dev, DLPC_STAGE_WRITE, 0, up->size);

	while (!err && up->done < up->size) {
		struct dlpc_write request = {
			.data = (uintptr_t)up->piece,
			.offset = up->offset + up->done,
			.size = MIN(up->size - up->done, WRITE_PIECE),
		};

		err = read_piece(up, up->done, request.size);
		if (!err)
			err = dlpc_local_ioctl(up->dev, DLPC_IOC_WRITE_FLASH, &request.result,
					       "cannot write the user flash");
		up->done += request.result.done;
		up->crc = request.crc;
		if (!err || err == -EINTR)
			err = dlpc_progress(up->dev, DLPC_STAGE_WRITE, up->done, up->size);
	}
	if (err)
		dlpc_set_error("%s; %u of %u bytes were written, so write the file again",
			       dlpc_error(), up->done, up->size);
	return err;
}

static int upload(struct upload *up, bool erasing)
{
	struct dlpc_device *dev = up->dev;
	int err = check_upload(up, erasing);
	const uint32_t erased = roundup(up->size, SECTOR);

	if (!err && erasing)
		err = dlpc_confirm(dev,
				   "this erases bytes 0x%x to 0x%x of %s's flash to write %u bytes",
				   up->offset, up->offset + erased - 1, dev->name, up->size);
	else if (!err)
		err = dlpc_confirm(dev, "this writes over bytes 0x%x to 0x%x of %s's flash",
				   up->offset, up->offset + up->size - 1, dev->name);
	if (err)
		return err;

	err = erasing ? take_turn(dev, DLPC_STAGE_ERASE, erased) :
			take_turn(dev, DLPC_STAGE_WRITE, up->size);
	if (err)
		return err;
	if (erasing)
		err = erase_sectors(dev, up->offset, erased);
	if (!err)
		err = write_pieces(up);
	dlpc_end_turn(dev);
	return err;
}

int dlpc_flash_write(struct dlpc_device *device, const char *path, uint32_t offset,
		     unsigned int flags, uint16_t *crc)
{
	int ret = dlpc_need_model(device, "dlpc200", "have its flash written");
	struct upload *up;

	if (!ret)
		ret = dlpc_check_flags(flags, DLPC_FLASH_NO_ERASE);
	if (ret)
		return ret;
	up = calloc(1, sizeof(*up));
	if (!up)
		return dlpc_fail(-ENOMEM, "out of memory");
	up->dev = device;
	up->path = path;
	up->offset = offset;
	up->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (up->fd < 0) {
		ret = dlpc_fail(-errno, "cannot read %s: %m", path);
	} else {
		ret = upload(up, !(flags & DLPC_FLASH_NO_ERASE));
		close(up->fd);
	}
	if (!ret && crc)
		*crc = up->crc;
	if (!ret)
		ret = (int)up->size;
	free(up);
	return ret;
}

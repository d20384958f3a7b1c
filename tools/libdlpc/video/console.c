// SPDX-License-Identifier: MIT
/*
 * When a card's last user goes, in whatever way, the kernel puts its text console
 * back on every output, and so on the mirrors. Nothing prevents that. But a
 * console that is blanked draws nothing until a key is pressed, so once its frame
 * has been wiped, what comes back is black.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "console.h"

static int wipe(int fd)
{
	static const char zeros[64 << 10];
	struct fb_fix_screeninfo info;

	if (ioctl(fd, FBIOBLANK, FB_BLANK_NORMAL) || ioctl(fd, FBIOGET_FSCREENINFO, &info))
		return -1;
	for (size_t left = info.smem_len; left;) {
		const ssize_t done = write(fd, zeros, left < sizeof(zeros) ? left : sizeof(zeros));

		if (done <= 0)
			return -1;
		left -= done;
	}
	return 0;
}

int dlpc_console_darken(unsigned int card)
{
	char path[80];
	glob_t found;
	int fd, err = 0;

	snprintf(path, sizeof(path), "/sys/class/drm/card%u/device/graphics/fb*", card);
	if (glob(path, 0, NULL, &found))
		return 0;
	snprintf(path, sizeof(path), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || wipe(fd))
		err = errno ? -errno : -EIO;
	if (fd >= 0)
		close(fd);
	return err;
}

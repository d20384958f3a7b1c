// SPDX-License-Identifier: MIT
/* What a desktop does as its console is left, which has the kernel put text on every output. */
#include <fcntl.h>
#include <linux/kd.h>
#include <stdio.h>
#include <sys/ioctl.h>

int main(void)
{
	const int fd = open("/dev/tty1", O_RDWR | O_NOCTTY);

	if (fd >= 0 && !ioctl(fd, KDSETMODE, KD_GRAPHICS) && !ioctl(fd, KDSETMODE, KD_TEXT))
		return 0;
	perror("/dev/tty1");
	return 1;
}

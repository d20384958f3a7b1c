// SPDX-License-Identifier: MIT
/* Reads, writes and ioctls on a driver's files, undisturbed by signals. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "local.h"

/*
 * An interrupted request starts afresh, so under a timer's signals one that has to
 * wait would never end. Those that stop or end a program get through.
 */
static void hold_signals(sigset_t *old)
{
	static const int passed[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGSYS };
	sigset_t held;

	sigfillset(&held);
	for (size_t i = 0; i < ARRAY_SIZE(passed); i++)
		sigdelset(&held, passed[i]);
	pthread_sigmask(SIG_BLOCK, &held, old);
}

int dlpc_read_line(int dir, const char *name, char *value, size_t size)
{
	int fd = openat(dir, name, O_RDONLY | O_CLOEXEC);
	ssize_t length;
	sigset_t mask;
	int err;

	value[0] = '\0';
	if (fd < 0)
		return -errno;
	hold_signals(&mask);
	length = read(fd, value, size - 1);
	err = -errno;
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
	close(fd);
	if (length < 0)
		return err;
	if (length && value[length - 1] == '\n')
		length--;
	value[length] = '\0';
	return 0;
}

int dlpc_write_line(int dir, const char *name, const char *value)
{
	int fd = openat(dir, name, O_WRONLY | O_CLOEXEC);
	sigset_t mask;
	int err;

	if (fd < 0)
		return -errno;
	hold_signals(&mask);
	err = write(fd, value, strlen(value)) < 0 ? -errno : 0;
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
	close(fd);
	return err;
}

int dlpc_try_ioctl(int fd, unsigned long request, struct dlpc_result *result)
{
	sigset_t mask;
	int err;

	hold_signals(&mask);
	err = ioctl(fd, request, result) ? -errno : 0;
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
	return err;
}

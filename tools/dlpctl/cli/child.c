// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "cli.h"

#define STATUS_NOT_EXECUTABLE 126
#define STATUS_NOT_FOUND 127
#define STATUS_SIGNAL 128

static _Noreturn void become(char *const argv[], const sigset_t *mask, pid_t parent)
{
	int cause;

	/* Left to itself, the command could switch the light on with nobody to put it out. */
	if (prctl(PR_SET_PDEATHSIG, SIGTERM) || getppid() != parent)
		_exit(STATUS_NOT_EXECUTABLE);
	if (cli.json)
		dup2(STDERR_FILENO, STDOUT_FILENO);
	if (mask)
		sigprocmask(SIG_SETMASK, mask, NULL);
	execvp(argv[0], argv);
	cause = errno;
	cli_error("cannot run %s: %s", argv[0], strerror(cause));
	_exit(cause == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_EXECUTABLE);
}

pid_t child_start(const struct dlpc_device *device, char *const argv[], const sigset_t *mask)
{
	const pid_t parent = getpid();
	pid_t child = -1;

	/* If it were inherited as ignored, the command's status would be lost. */
	signal(SIGCHLD, SIG_DFL);
	fflush(stdout);
	if (!setenv("DLPC_DEVICE", dlpc_device_name(device), 1))
		child = fork();
	if (!child)
		become(argv, mask, parent);
	if (child < 0)
		cli_error("cannot start %s: %s", argv[0], strerror(errno));
	return child;
}

int child_status(int wait_status)
{
	if (WIFSIGNALED(wait_status))
		return STATUS_SIGNAL + WTERMSIG(wait_status);
	return WEXITSTATUS(wait_status);
}

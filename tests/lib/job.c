// SPDX-License-Identifier: MIT
#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

#include "board.h"
#include "job.h"

pid_t job_start(int (*run)(void *argument), void *argument)
{
	const pid_t job = fork();

	if (job < 0)
		tap_bail("fork: %m");
	if (!job)
		_exit(-run(argument));
	return job;
}

static int repeat(void *argument)
{
	int (*const *run)(void) = argument;
	int ret;

	do {
		ret = (*run)();
	} while (!ret || ret == -EINTR);
	return ret;
}

pid_t job_repeat(int (*run)(void))
{
	return job_start(repeat, &run);
}

int job_wait(pid_t job)
{
	int status;

	if (waitpid(job, &status, 0) != job)
		tap_bail("waitpid: %m");
	return WIFEXITED(status) ? -WEXITSTATUS(status) : 1000 + WTERMSIG(status);
}

int suspend_devices(void)
{
	board_write("/sys/module/suspend/parameters", "pm_test_delay", "0");
	if (board_write("/sys/power", "pm_test", "devices"))
		tap_bail("this kernel cannot rehearse a suspend");
	return board_write("/sys/power", "state", "freeze");
}

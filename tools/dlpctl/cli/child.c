// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "cli.h"

/* Returns 0 or an errno. */
static int fork_supervisor(struct child *child, const struct supervisor_task *task)
{
	const pid_t parent = getpid();
	int ends[2], cause;
	sigset_t all, old;

	if (setenv("DLPC_DEVICE", dlpc_device_name(child->device), 1) || pipe2(ends, O_CLOEXEC))
		return errno;
	/* If it were inherited as ignored, the command's status would be lost. */
	signal(SIGCHLD, SIG_DFL);
	fflush(stdout);

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);
	child->supervisor = fork();
	if (!child->supervisor)
		supervisor_run(task, child->shared, parent, ends[1]);
	cause = child->supervisor < 0 ? errno : 0;
	sigprocmask(SIG_SETMASK, &old, NULL);

	close(ends[1]);
	child->alarm = ends[0];
	if (cause)
		close(ends[0]);
	return cause;
}

bool child_start(struct child *child, const struct supervisor_task *task)
{
	int cause;

	child->shared = mmap(NULL, sizeof(*child->shared), PROT_READ | PROT_WRITE,
			     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (child->shared == MAP_FAILED) {
		cli_error("cannot start %s: out of memory", child->name);
		return false;
	}
	child->shared->status = -1;
	cause = fork_supervisor(child, task);
	if (!cause)
		return true;
	munmap(child->shared, sizeof(*child->shared));
	cli_error("cannot start %s: %s", child->name, strerror(cause));
	return false;
}

bool child_attend(const struct child *child)
{
	char word;

	if (TEMP_FAILURE_RETRY(read(child->alarm, &word, 1)) <= 0)
		return false;
	cli_result(dlpc_light_off(child->device));
	return true;
}

bool child_finish(struct child *child, struct supervisor_report *report)
{
	TEMP_FAILURE_RETRY(waitpid(child->supervisor, NULL, 0));
	close(child->alarm);
	*report = *child->shared;
	munmap(child->shared, sizeof(*child->shared));

	if (report->status >= 0 && !report->survivors)
		return true;
	cli_error("part of %s still runs, and may give light; 'dlpctl inhibit' prevents that",
		  child->name);
	return false;
}

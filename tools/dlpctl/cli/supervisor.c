// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../libdlpc/base/wait.h"
#include "cli.h"
#include "descendants.h"
#include "supervisor.h"

#define STATUS_NOT_EXECUTABLE 126
#define STATUS_NOT_FOUND 127
#define STATUS_SIGNAL 128

#define GRACE_US (SUPERVISOR_GRACE_SECONDS * US_PER_S)
#define LOOK_EVERY_MS 50

/**
 * struct supervisor - The supervisor's state
 * @report: the outcome so far
 * @parent: dlpctl
 * @session: that of dlpctl and the command
 * @command: its process
 * @deadline_us: when the command's time is up
 * @hurried: dlpctl has sent SUPERVISOR_HURRY
 */
struct supervisor {
	struct supervisor_report *report;
	pid_t parent;
	pid_t session;
	pid_t command;
	int64_t deadline_us;
	bool hurried;
};

static _Noreturn void become(const struct supervisor_task *task, pid_t supervisor)
{
	int cause;

	/* Left to itself, the command could switch the light on with nobody to put it out. */
	if (prctl(PR_SET_PDEATHSIG, SIGTERM) || getppid() != supervisor)
		_exit(STATUS_NOT_EXECUTABLE);
	if (cli.json)
		dup2(STDERR_FILENO, STDOUT_FILENO);
	sigprocmask(SIG_SETMASK, &task->mask, NULL);
	execvp(task->argv[0], task->argv);
	cause = errno;
	cli_error("cannot run %s: %s", task->argv[0], strerror(cause));
	_exit(cause == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_EXECUTABLE);
}

/* The pipe has taken the place of standard output. If dlpctl is gone, nobody needs to hear. */
static void ask_for_dark(void)
{
	(void)!write(STDOUT_FILENO, "", 1);
}

/* Returns true while any process is left. */
static bool reap(struct supervisor *supervisor)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		if (pid != supervisor->command)
			continue;
		supervisor->report->status = WIFSIGNALED(status) ?
						     STATUS_SIGNAL + WTERMSIG(status) :
						     WEXITSTATUS(status);
	}
	return pid == 0;
}

/* Waits for the end of a child or of dlpctl, or for the next look. */
static void doze(struct supervisor *supervisor)
{
	const struct timespec time = { .tv_nsec = LOOK_EVERY_MS * US_PER_MS * NS_PER_US };
	sigset_t awaited;

	sigemptyset(&awaited);
	sigaddset(&awaited, SIGCHLD);
	sigaddset(&awaited, SUPERVISOR_HURRY);
	if (sigtimedwait(&awaited, NULL, &time) != SUPERVISOR_HURRY)
		return;
	supervisor->hurried = true;
	if (supervisor->deadline_us > dlpc_now_us() + GRACE_US)
		supervisor->deadline_us = dlpc_now_us() + GRACE_US;
}

static bool is_orphan(const struct supervisor *supervisor)
{
	return getppid() != supervisor->parent;
}

/* Returns once the command has ended, or has to be ended. */
static void attend(struct supervisor *supervisor)
{
	bool dumped = false;

	while (reap(supervisor) && supervisor->report->status < 0 && !is_orphan(supervisor)) {
		const bool dumping = descendants_dump_core(getpid(), supervisor->session);

		if (dumping && !dumped)
			ask_for_dark();
		dumped = dumping;
		if (dlpc_now_us() >= supervisor->deadline_us) {
			supervisor->report->late = true;
			return;
		}
		doze(supervisor);
	}
}

/* Returns true if all have ended within the grace. */
static bool end_all(struct supervisor *supervisor, int signal)
{
	const int64_t until_us = dlpc_now_us() + GRACE_US;

	ask_for_dark();
	descendants_end(getpid(), signal);
	while (reap(supervisor)) {
		if (dlpc_now_us() >= until_us)
			return false;
		doze(supervisor);
	}
	return true;
}

/* A new dlpctl, since this process has no handle that it may use. */
static _Noreturn void go_dark(void)
{
	dup2(STDERR_FILENO, STDOUT_FILENO);
	execl("/proc/self/exe", "dlpctl", "off", NULL);
	cli_error("cannot put the light out: %s", strerror(errno));
	_exit(EXIT_FAILED);
}

void supervisor_run(const struct supervisor_task *task, struct supervisor_report *report,
		    pid_t parent, int alarm)
{
	const pid_t self = getpid();
	struct supervisor supervisor = {
		.report = report,
		.parent = parent,
		.session = getsid(0),
		.deadline_us = task->timeout_us ? dlpc_now_us() + (int64_t)task->timeout_us :
						  DLPC_NEVER,
	};

	prctl(PR_SET_PDEATHSIG, SIGCHLD);
	supervisor.command = prctl(PR_SET_CHILD_SUBREAPER, 1) ? -1 : fork();
	if (!supervisor.command)
		become(task, self);
	if (supervisor.command < 0) {
		cli_error("cannot start %s: %s", task->argv[0], strerror(errno));
		_exit(EXIT_FAILED);
	}

	/*
	 * What kills dlpctl by its name or its group must spare this. A mere group
	 * of its own would not do: the command's end could then orphan dlpctl's
	 * group, which gets SIGHUP if one of it is stopped.
	 */
	prctl(PR_SET_NAME, "dlpc-supervisor");
	setsid();
	/* A copy of dlpctl's descriptors would keep its lease alive. */
	dup2(alarm, STDOUT_FILENO);
	closefrom(STDERR_FILENO + 1);

	attend(&supervisor);
	if (task->may_leave && !report->status && !supervisor.hurried && !is_orphan(&supervisor))
		_exit(EXIT_DONE);
	if (reap(&supervisor)) {
		report->left_some = report->status >= 0;
		report->survivors = !end_all(&supervisor, SIGTERM) &&
				    !end_all(&supervisor, SIGKILL);
	}
	if (report->late || is_orphan(&supervisor))
		go_dark();
	_exit(EXIT_DONE);
}

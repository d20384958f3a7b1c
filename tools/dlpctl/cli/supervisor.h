/* SPDX-License-Identifier: MIT */
/*
 * The process between dlpctl and a user's command. Whatever the command starts
 * stays below it, and it goes on working while dlpctl is stopped or dead.
 */
#ifndef DLPCTL_CLI_SUPERVISOR_H
#define DLPCTL_CLI_SUPERVISOR_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

/* How long a command gets to end by itself, before each harder means. */
#define SUPERVISOR_GRACE_SECONDS 5
/* From dlpctl: the command's time is up after one more grace. SIGUSR1 is the user's, to pause. */
#define SUPERVISOR_HURRY SIGALRM

/**
 * struct supervisor_task - What to run, and for how long
 * @argv: the command, which is looked for in $PATH
 * @mask: the signals that it starts with blocked
 * @timeout_us: it is ended after this long, or 0
 * @may_leave: if it succeeds, what it started in the background runs on
 */
struct supervisor_task {
	char *const *argv;
	sigset_t mask;
	uint64_t timeout_us;
	bool may_leave;
};

/**
 * struct supervisor_report - What happened, in memory that is shared with dlpctl
 * @status: the command's exit status, or 128 and the signal that ended it; -1 until then
 * @late: it was ended because its time was up
 * @left_some: it ended by itself, and what it had started was ended
 * @survivors: some process could not be ended
 */
struct supervisor_report {
	int status;
	bool late;
	bool left_some;
	bool survivors;
};

/**
 * supervisor_run() - Be the supervisor, in a new child of dlpctl that has all signals blocked
 * @task: what to do
 * @report: receives the outcome
 * @parent: dlpctl
 * @alarm: a pipe, which gets a byte whenever it is to go dark, and is closed at the end
 *
 * If it has to end anything while dlpctl cannot act, it puts $DLPC_DEVICE's light out itself.
 */
_Noreturn void supervisor_run(const struct supervisor_task *task, struct supervisor_report *report,
			      pid_t parent, int alarm);

#endif

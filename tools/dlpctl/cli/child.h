/* SPDX-License-Identifier: MIT */
/* Running a user's command beside a device, under a supervisor. */
#ifndef DLPCTL_CLI_CHILD_H
#define DLPCTL_CLI_CHILD_H

#include <sys/types.h>

#include <dlpc/device.h>

#include "supervisor.h"

/**
 * struct child - A command that is running
 * @device: its $DLPC_DEVICE
 * @name: what messages call it
 * @supervisor: the ancestor of all its processes
 * @alarm: can be read when child_attend() is due
 * @shared: what the supervisor writes to
 */
struct child {
	struct dlpc_device *device;
	const char *name;
	pid_t supervisor;
	int alarm;
	struct supervisor_report *shared;
};

/**
 * child_start() - Start a command, which is ended with all that it started if dlpctl dies
 * @child: the caller has set its device and name
 * @task: the command
 *
 * Under --json its standard output goes to standard error. If it cannot be
 * executed it says so, and exits with 126 or 127 as a shell would.
 *
 * Return: true, or false with the reason printed.
 */
bool child_start(struct child *child, const struct supervisor_task *task);

/**
 * child_attend() - Wait for the supervisor's next word, and go dark if it asks for that
 * @child: the command
 *
 * Return: false once the supervisor is done, when child_finish() is due.
 */
bool child_attend(const struct child *child);

/**
 * child_finish() - Collect the outcome
 * @child: the command
 * @report: receives it
 *
 * Return: true, or false with the reason printed if a process may still be running.
 */
bool child_finish(struct child *child, struct supervisor_report *report);

#endif

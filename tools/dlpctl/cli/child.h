/* SPDX-License-Identifier: MIT */
/* Running a user's command beside a device. */
#ifndef DLPCTL_CLI_CHILD_H
#define DLPCTL_CLI_CHILD_H

#include <signal.h>
#include <sys/types.h>

#include <dlpc/device.h>

/**
 * child_start() - Start a command, which gets SIGTERM if dlpctl dies
 * @device: becomes its $DLPC_DEVICE
 * @argv: the command, which is looked for in $PATH
 * @mask: the signals that it starts with blocked, or NULL for those that dlpctl has
 *
 * Under --json its standard output goes to standard error. If it cannot be
 * executed it says so, and exits with 126 or 127 as a shell would.
 *
 * Return: its process, or -1 with the reason printed.
 */
pid_t child_start(const struct dlpc_device *device, char *const argv[], const sigset_t *mask);

/**
 * child_status() - Put what waitpid() gave as a shell would
 * @wait_status: of a process that has ended
 *
 * Return: its exit status, or 128 and the number of the signal that ended it.
 */
int child_status(int wait_status);

#endif

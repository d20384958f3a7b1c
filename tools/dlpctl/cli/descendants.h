/* SPDX-License-Identifier: MIT */
/* All the processes below one, as /proc shows them. */
#ifndef DLPCTL_CLI_DESCENDANTS_H
#define DLPCTL_CLI_DESCENDANTS_H

#include <stdbool.h>
#include <sys/types.h>

/**
 * descendants_signal() - Send a signal to each, as a terminal would to a job
 * @root: their ancestor, which gets none
 * @signal: which
 */
void descendants_signal(pid_t root, int signal);

/**
 * descendants_end() - As descendants_signal(), but none can fork or stay stopped to escape it
 * @root: their ancestor, which gets none
 * @signal: SIGTERM or SIGKILL
 */
void descendants_end(pid_t root, int signal);

/**
 * descendants_dump_core() - Look for a crash that waitpid() does not show yet
 * @root: their ancestor
 *
 * It is cheap enough to repeat, since it looks only at the session of @root.
 *
 * Return: true if one of them is dumping its core.
 */
bool descendants_dump_core(pid_t root, pid_t session);

#endif

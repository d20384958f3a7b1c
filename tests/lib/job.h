/* SPDX-License-Identifier: MIT */
/* Work in a process of its own, and system sleep, for suites on the board. */
#ifndef TESTS_JOB_H
#define TESTS_JOB_H

#include <sys/types.h>

/* Run a function that returns 0 or a negative errno in a child. */
pid_t job_start(int (*run)(void *argument), void *argument);
/* Likewise call one over and over, until it fails with anything but EINTR. */
pid_t job_repeat(int (*run)(void));
/* Wait for either. Returns its result, or 1000 + the signal that ended it. */
int job_wait(pid_t job);
/* Suspend all devices and resume them. Returns 0 or a negative errno. */
int suspend_devices(void);

#endif

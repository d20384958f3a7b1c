/* SPDX-License-Identifier: MIT */
/* Small things that every part of the library may need. */
#ifndef LIBDLPC_BASE_UTIL_H
#define LIBDLPC_BASE_UTIL_H

#include <pthread.h>
#include <signal.h>
#include <string.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define DIGITS "0123456789"

/* Tells whether an array, as of a public struct's reserved members, is all zeros. */
#define IS_ZERO(array) (!memcmp(array, (const char[sizeof(array)]){ 0 }, sizeof(array)))

/* Signals are the caller's business, so the thread gets none. Returns 0 or a negative errno. */
static inline int dlpc_start_thread(pthread_t *thread, void *(*run)(void *), void *data)
{
	sigset_t all, old;
	int err;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	err = pthread_create(thread, NULL, run, data);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	return -err;
}

#endif

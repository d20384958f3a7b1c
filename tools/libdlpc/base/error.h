/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_BASE_ERROR_H
#define LIBDLPC_BASE_ERROR_H

#include <errno.h>

#include <dlpc/error.h>

#include "wait.h"

/**
 * dlpc_set_error() - Set the message that dlpc_error() returns
 * @fmt: printf format; an argument may be dlpc_error() itself, to add context
 */
__attribute__((format(printf, 1, 2))) void dlpc_set_error(const char *fmt, ...);

/* Sets the message and yields @err. A macro, so that analysers see the value. */
#define dlpc_fail(err, ...)                  \
	({                                   \
		int fail_err = (err);        \
		dlpc_set_error(__VA_ARGS__); \
		fail_err;                    \
	})

/* Adds what to try, or how far the call got, to the message, and yields @err. */
#define dlpc_advise(err, fmt, ...) dlpc_fail(err, "%s; " fmt, dlpc_error(), ##__VA_ARGS__)

/* Takes a pending cancel, so that each one fails a single job. Returns 0 or -ECANCELED. */
static inline int dlpc_check_cancel(struct dlpc_cancel *cancel)
{
	return dlpc_cancel_take(cancel) ? dlpc_fail(-ECANCELED, "interrupted") : 0;
}

/* Sleeps until the deadline. Returns 0, or at once as dlpc_check_cancel(). */
static inline int dlpc_pause(int64_t deadline_us, struct dlpc_cancel *cancel)
{
	dlpc_sleep(deadline_us, cancel);
	return dlpc_check_cancel(cancel);
}

#endif

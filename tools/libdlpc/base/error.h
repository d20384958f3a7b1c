/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_BASE_ERROR_H
#define LIBDLPC_BASE_ERROR_H

#include <dlpc/error.h>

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

#endif

/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_BASE_ERROR_H
#define LIBDLPC_BASE_ERROR_H

#include <errno.h>

#include <dlpc/error.h>

#include "wait.h"

#define DLPC_ERROR_SIZE 2048
#define DLPC_PHRASE_SIZE 256

/**
 * dlpc_set_error() - Set the message that dlpc_error() returns
 * @fmt: printf format; an argument may be dlpc_error() itself, to add context
 */
__attribute__((format(printf, 1, 2))) void dlpc_set_error(const char *fmt, ...);

/**
 * dlpc_term() - Name a part of the interface in a message, as the program's users know it
 * @term: its name in C. dlpctl and the Python package each need a row for it in wording.c.
 *
 * Return: the words of dlpc_set_wording(), or else @term.
 */
const char *dlpc_term(const char *term);

/* Formats a short text, such as a part of a message. It lasts to the end of the block. */
#define dlpc_phrase(...) dlpc_write_phrase((char[DLPC_PHRASE_SIZE]){ 0 }, __VA_ARGS__)

__attribute__((format(printf, 2, 3))) const char *dlpc_write_phrase(char text[DLPC_PHRASE_SIZE],
								    const char *fmt, ...);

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

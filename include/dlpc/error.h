/* SPDX-License-Identifier: MIT */
/*
 * How libdlpc reports failure. A function that can fail returns a negative
 * errno and leaves a message for dlpc_error(). It never prints or exits.
 */
#ifndef DLPC_ERROR_H
#define DLPC_ERROR_H

#ifdef __cplusplus
extern "C" {
#endif

#define DLPC_API __attribute__((visibility("default")))

/**
 * dlpc_error() - Explain the calling thread's latest failure
 *
 * Return: one line without a newline, valid until the thread's next call into
 * the library. It is empty if nothing has failed.
 */
DLPC_API const char *dlpc_error(void);

#ifdef __cplusplus
}
#endif

#endif

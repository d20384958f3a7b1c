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
 * struct dlpc_wording - What a program's users call a part of this interface
 * @term: as a message has it, such as "DLPC_FIT_CENTER" or "dlpc_light_on()"
 * @words: what is to stand in its place, such as "--fit center"
 */
struct dlpc_wording {
	const char *term;
	const char *words;
};

/**
 * dlpc_error() - Explain the calling thread's latest failure
 *
 * Return: one line without a newline, valid until the thread's next call into
 * the library. It is empty if nothing has failed.
 */
DLPC_API const char *dlpc_error(void);

/**
 * dlpc_set_wording() - Have errors, warnings and notices give advice in the program's words
 * @table: rows that end with a NULL term, and last as long as they are in use; or NULL
 *
 * It holds for the whole process. A term that has no row stays as it is. Like all
 * wording, the terms may change from one release to the next.
 */
DLPC_API void dlpc_set_wording(const struct dlpc_wording *table);

#ifdef __cplusplus
}
#endif

#endif

/* SPDX-License-Identifier: MIT */
/* TAP for suites in C, on the host and on the board. */
#ifndef TESTS_TAP_H
#define TESTS_TAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

#ifndef __printf
#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))
#endif

/*
 * Each of these is one test, named by a printf format and its arguments, and
 * returns whether it passed. Only the main thread of the first process may
 * report tests.
 */

/* The condition holds. */
#define tap_ok(condition, ...) tap_report(__FILE__, __LINE__, condition, __VA_ARGS__)
/* Two integers are equal. */
#define tap_eq(got, wanted, ...) tap_report_eq(__FILE__, __LINE__, got, wanted, __VA_ARGS__)
/* Two strings are equal. */
#define tap_str(got, wanted, ...) tap_report_str(__FILE__, __LINE__, got, wanted, true, __VA_ARGS__)
/* A string contains another. */
#define tap_has(got, part, ...) tap_report_str(__FILE__, __LINE__, got, part, false, __VA_ARGS__)
/* A system call returned -1 and set this errno; or, if that is 0, it succeeded. */
#define tap_errno(call, wanted, ...) tap_eq(tap_errno_of(call), wanted, __VA_ARGS__)

/*
 * In place of a && b && c, for up to ten conditions. It stops at the first that is
 * false, and the next test shows that one if it fails.
 */
#define ALL(...) TAP_PICK(__VA_ARGS__, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1)(__VA_ARGS__)

#define TAP_PICK(a, b, c, d, e, f, g, h, i, j, count, ...) TAP_ALL_##count
#define TAP_ALL_1(first) ((first) || tap_note_false(__FILE__, __LINE__, #first))
#define TAP_ALL_2(first, ...) (TAP_ALL_1(first) && TAP_ALL_1(__VA_ARGS__))
#define TAP_ALL_3(first, ...) (TAP_ALL_1(first) && TAP_ALL_2(__VA_ARGS__))
#define TAP_ALL_4(first, ...) (TAP_ALL_1(first) && TAP_ALL_3(__VA_ARGS__))
#define TAP_ALL_5(first, ...) (TAP_ALL_1(first) && TAP_ALL_4(__VA_ARGS__))
#define TAP_ALL_6(first, ...) (TAP_ALL_1(first) && TAP_ALL_5(__VA_ARGS__))
#define TAP_ALL_7(first, ...) (TAP_ALL_1(first) && TAP_ALL_6(__VA_ARGS__))
#define TAP_ALL_8(first, ...) (TAP_ALL_1(first) && TAP_ALL_7(__VA_ARGS__))
#define TAP_ALL_9(first, ...) (TAP_ALL_1(first) && TAP_ALL_8(__VA_ARGS__))
#define TAP_ALL_10(first, ...) (TAP_ALL_1(first) && TAP_ALL_9(__VA_ARGS__))

bool tap_note_false(const char *file, int line, const char *condition);
__printf(4, 5) bool tap_report(const char *file, int line, bool passed, const char *name, ...);
__printf(5, 6) bool tap_report_eq(const char *file, int line, long long got, long long wanted,
				  const char *name, ...);
__printf(6, 7) bool tap_report_str(const char *file, int line, const char *got, const char *wanted,
				   bool whole, const char *name, ...);
int tap_errno_of(long result);

/* Report a test as skipped. */
void tap_skip(const char *name, const char *reason);
/* Print a line of comment. Those that follow a failed test are shown with it. */
__printf(1, 2) void tap_diag(const char *format, ...);
/* End the suite as failed, when it cannot go on. */
__printf(1, 2) _Noreturn void tap_bail(const char *format, ...);
/* Print the plan, and return the exit status for main(). */
int tap_done(void);

/* Whether this is the debug kernel, where transfers take some twenty times as long. */
bool tap_debug_kernel(void);
/* Return the count that fits this run. */
unsigned int tap_rounds(unsigned int normal, unsigned int soak);
/* The run's seed. */
uint32_t tap_seed(void);
/* The next number of this thread's sequence, which depends on the seed alone. */
uint32_t tap_random(void);
/* Fill a buffer from tap_random(). */
void tap_random_bytes(void *buffer, size_t size);

#endif

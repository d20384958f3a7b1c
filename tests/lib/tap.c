// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tap.h"

static unsigned int count, failed;
/* What ALL() has found false since the latest test, as lines of comment. */
static _Thread_local char false_conditions[2048];

bool tap_note_false(const char *file, int line, const char *condition)
{
	const size_t used = strlen(false_conditions);

	snprintf(false_conditions + used, sizeof(false_conditions) - used, "\n# false at %s:%d: %s",
		 file, line, condition);
	return false;
}

/* Flushed at once, so that neither a crash nor fork() loses or doubles a line. */
__printf(1, 0) static void end_line(const char *format, va_list args)
{
	vprintf(format, args);
	putchar('\n');
	fflush(stdout);
}

__printf(4, 0) static bool report(const char *file, int line, bool passed, const char *name,
				  va_list args)
{
	printf("%s %u - ", passed ? "ok" : "not ok", ++count);
	end_line(name, args);
	if (!passed) {
		failed++;
		tap_diag("at %s:%d%s", file, line, false_conditions);
	}
	false_conditions[0] = '\0';
	return passed;
}

bool tap_report(const char *file, int line, bool passed, const char *name, ...)
{
	va_list args;

	va_start(args, name);
	report(file, line, passed, name, args);
	va_end(args);
	return passed;
}

bool tap_report_eq(const char *file, int line, long long got, long long wanted, const char *name,
		   ...)
{
	va_list args;

	va_start(args, name);
	if (!report(file, line, got == wanted, name, args))
		tap_diag("got %lld, wanted %lld", got, wanted);
	va_end(args);
	return got == wanted;
}

bool tap_report_str(const char *file, int line, const char *got, const char *wanted, bool whole,
		    const char *name, ...)
{
	bool passed = got && (whole ? !strcmp(got, wanted) : !!strstr(got, wanted));
	va_list args;

	va_start(args, name);
	if (!report(file, line, passed, name, args))
		tap_diag("got '%s', wanted '%s'", got ? got : "(null)", wanted);
	va_end(args);
	return passed;
}

int tap_errno_of(long result)
{
	return result < 0 ? errno : 0;
}

void tap_skip(const char *name, const char *reason)
{
	tap_ok(true, "%s # SKIP %s", name, reason);
}

void tap_diag(const char *format, ...)
{
	va_list args;

	fputs("# ", stdout);
	va_start(args, format);
	end_line(format, args);
	va_end(args);
}

void tap_bail(const char *format, ...)
{
	va_list args;

	fputs("Bail out! ", stdout);
	va_start(args, format);
	end_line(format, args);
	va_end(args);
	exit(EXIT_FAILURE);
}

int tap_done(void)
{
	printf("1..%u\n", count);
	fflush(stdout);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

static bool variable_is(const char *name, const char *value)
{
	const char *text = getenv(name);

	return text && !strcmp(text, value);
}

bool tap_debug_kernel(void)
{
	return variable_is("DLPC_TEST_KERNEL", "debug");
}

unsigned int tap_rounds(unsigned int normal, unsigned int soak)
{
	return variable_is("DLPC_TEST_SOAK", "1") ? soak : normal;
}

uint32_t tap_seed(void)
{
	const char *text = getenv("DLPC_TEST_SEED");

	return text ? strtoul(text, NULL, 10) : 1;
}

/* The upper half of a 64-bit linear congruential generator, with Knuth's multiplier. */
uint32_t tap_random(void)
{
	static _Thread_local uint64_t state;

	if (!state)
		state = (tap_seed() + 1ULL) * 0x9e3779b97f4a7c15ULL;
	state = state * 6364136223846793005ULL + 1;
	return state >> 32;
}

void tap_random_bytes(void *buffer, size_t size)
{
	uint8_t *bytes = buffer;

	while (size--)
		*bytes++ = tap_random() >> 24;
}

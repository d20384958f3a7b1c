// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "board.h"
#include "starve.h"

#define FAILSLAB "/sys/kernel/debug/failslab"
#define ALWAYS_TRIED 50

static void allow_failures(void)
{
	if (board_write(FAILSLAB, "ignore-gfp-wait", "N") || board_write(FAILSLAB, "verbose", "0"))
		tap_bail("this kernel cannot fail allocations");
}

/* Returns what run does when its nth allocation fails. *struck tells whether it made so many. */
static int fail_nth(unsigned int nth, int (*run)(void), bool *struck)
{
	const int knob = open("/proc/self/fail-nth", O_RDWR);
	char left[16];
	int ret;

	dprintf(knob, "%u", nth);
	ret = run();
	/* A failure that is left over may strike these very calls. */
	*struck = pread(knob, left, sizeof(left), 0) > 0 && left[0] == '0';
	if (write(knob, "0", 1) != 1)
		*struck = false;
	close(knob);
	return ret;
}

static bool verdict(unsigned int failed, unsigned int wrong)
{
	tap_diag("%u calls failed, and %u ended wrongly", failed, wrong);
	return failed && !wrong;
}

bool starve_ioctl(int (*run)(void), const struct dlpc_result *result)
{
	unsigned int failed = 0, wrong = 0;
	bool struck = true;

	allow_failures();
	for (unsigned int nth = 1; struck; nth++) {
		const int ret = fail_nth(nth, run, &struck);

		failed += !!ret;
		wrong += ret && ret != -EFAULT &&
			 (ret != -ENOMEM || !strstr(result->message, "out of memory"));
	}
	return verdict(failed, wrong);
}

bool starve_probe(int (*bind)(void), int (*unbind)(void), unsigned int stride)
{
	unsigned int failed = 0, wrong = 0;
	bool struck = true;

	allow_failures();
	for (unsigned int nth = 1; struck; nth += nth < ALWAYS_TRIED ? 1 : tap_rounds(stride, 1)) {
		const int ret = fail_nth(nth, bind, &struck);

		failed += !!ret;
		wrong += !!unbind() != !!ret;
	}
	return verdict(failed, wrong);
}

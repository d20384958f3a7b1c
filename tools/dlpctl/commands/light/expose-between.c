// SPDX-License-Identifier: MIT
/* expose --between: the user's command, which moves the stage. */
#include <stdlib.h>
#include <unistd.h>

#include "../../cli/child.h"
#include "../../cli/session.h"
#include "expose.h"

static int export_number(const char *name, unsigned int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", number);
	return setenv(name, text, 1);
}

/* A lift is not left half way: after a signal it goes dark, and the command gets a grace. */
static void attend(const struct child *child)
{
	while (!cli_wait(child->alarm, DLPC_NEVER))
		if (!child_attend(child))
			return;
	kill(child->supervisor, SUPERVISOR_HURRY);
	cli_result(dlpc_light_off(child->device));
	while (child_attend(child))
		continue;
}

int expose_between(const char *command, const struct dlpc_run_state *state)
{
	char *const argv[] = { "/bin/sh", "-c", (char *)command, NULL };
	struct child child = { .device = cli_device(), .name = "the command of --between" };
	struct supervisor_task task = { .argv = argv, .may_leave = true };
	struct supervisor_report report;

	sigprocmask(SIG_BLOCK, NULL, &task.mask);
	if (export_number("DLPC_LAYER", state->layer) ||
	    export_number("DLPC_EXPOSED", state->done) ||
	    export_number("DLPC_COUNT", state->count) || export_number("DLPC_PID", getpid()) ||
	    !child_start(&child, &task))
		return -1;
	attend(&child);
	if (!child_finish(&child, &report))
		return -1;
	if (report.late)
		cli_note("%s did not end within %u s, and was ended", child.name,
			 SUPERVISOR_GRACE_SECONDS);
	return report.status;
}

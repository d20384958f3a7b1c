// SPDX-License-Identifier: MIT
/* guard: hold a lease on the light for as long as another program runs. */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "../../cli/child.h"
#include "../../cli/descendants.h"
#include "../../cli/session.h"

static uint64_t timeout_us;

/* Returns a signalfd for the signals that end a job. What nohup ignores stays ignored. */
static int take_signals(sigset_t *old)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP };
	struct sigaction action;
	sigset_t awaited;

	sigemptyset(&awaited);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&awaited, signals[i]);
	sigprocmask(SIG_BLOCK, &awaited, old);
	return signalfd(-1, &awaited, SFD_CLOEXEC);
}

/* The light does not wait for a command that is slow to end. */
static void pass_on(const struct child *child, int signals)
{
	struct signalfd_siginfo signal;
	int err;

	if (read(signals, &signal, sizeof(signal)) != sizeof(signal))
		return;
	err = dlpc_light_off(child->device);
	/* What comes from a terminal has reached the command already. */
	if (signal.ssi_code != SI_KERNEL)
		descendants_signal(child->supervisor, (int)signal.ssi_signo);
	cli_result(err);
	if (signal.ssi_signo == SIGTSTP) {
		raise(SIGSTOP);
		descendants_signal(child->supervisor, SIGCONT);
	}
}

static void attend(const struct child *child, int signals)
{
	for (;;) {
		struct pollfd fds[] = {
			{ .fd = signals, .events = POLLIN },
			{ .fd = child->alarm, .events = POLLIN },
		};

		poll(fds, ARRAY_SIZE(fds), -1);
		if (fds[0].revents)
			pass_on(child, signals);
		if (fds[1].revents && !child_attend(child))
			return;
	}
}

/* Returns true once the command has run, and nothing of it is left. */
static bool run_command(struct dlpc_device *device, char *argv[], struct supervisor_report *report)
{
	struct supervisor_task task = { .argv = argv, .timeout_us = timeout_us };
	struct child child = { .device = device, .name = argv[0] };
	const int signals = take_signals(&task.mask);
	bool started;

	if (signals < 0) {
		cli_error("cannot start %s: %s", argv[0], strerror(errno));
		return false;
	}
	started = child_start(&child, &task);
	if (started)
		attend(&child, signals);
	close(signals);
	return started && child_finish(&child, report);
}

static enum exit_status run_guard(struct dlpc_device *device, int argc, char *argv[])
{
	struct supervisor_report report;
	bool ended;

	cli_never_dump_core();
	if (cli_result(dlpc_light_lease(device, timeout_us)) != EXIT_DONE)
		return EXIT_FAILED;
	ended = run_command(device, argv, &report);
	if (cli_result(dlpc_light_release(device)) != EXIT_DONE || !ended)
		return EXIT_FAILED;
	if (report.late)
		return cli_error("%s ran for more than %s; it was ended, and the light is out",
				 argv[0], dlpc_time_text(timeout_us).text);
	if (report.left_some)
		cli_note("%s left processes behind, which were ended", argv[0]);

	if (cli.json) {
		struct json_object *result = json_object_new_object();

		cli_json_number(result, "status", report.status);
		cli_json(result);
	}
	/* The status is the command's, so a 2 is not wrong usage of dlpctl. */
	cli_close();
	exit(cli_finish(EXIT_DONE) == EXIT_DONE ? report.status : EXIT_FAILED);
}

static const struct cli_option options[] = {
	{ .name = "timeout",
	  .value = "TIME",
	  .help = "after this long put the light out and end COMMAND, as in\n"
		  "90s; the unit is us, ms or s",
	  .time_us = &timeout_us,
	  .min = 1000 },
	{},
};

COMMAND(guard) = {
	.name = "guard",
	.arguments = "-- COMMAND...",
	.summary = "Run a command, and put the light out when it or dlpctl ends",
	.help = "It switches nothing on. COMMAND finds the device in $DLPC_DEVICE, and its exit\n"
		"status becomes dlpctl's. Ctrl-C and Ctrl-Z put the light out at once. Whatever\n"
		"COMMAND leaves running is ended.\n",
	.group = GROUP_LIGHT,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.ends_options = true,
	.options = options,
	.run_on = run_guard,
};

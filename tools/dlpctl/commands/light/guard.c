// SPDX-License-Identifier: MIT
/* guard: hold a lease on the light for as long as another program runs. */
#include <stdlib.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../cli/child.h"
#include "../../cli/session.h"

/* How long a command that has run out of time gets to end by itself. */
#define GRACE_SECONDS 5

static uint64_t timeout_us;
static bool late;

/* Blocks the signals that sigwaitinfo() is to take. What nohup ignores stays ignored. */
static void block_signals(sigset_t *awaited, sigset_t *old)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP };
	struct sigaction action;

	sigemptyset(awaited);
	sigaddset(awaited, SIGCHLD);
	if (timeout_us)
		sigaddset(awaited, SIGALRM);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(awaited, signals[i]);
	sigprocmask(SIG_BLOCK, awaited, old);
}

/* The lease keeps the time for the light. This is for the command. */
static void start_timer(void)
{
	const struct itimerval timer = {
		.it_value.tv_sec = (time_t)(timeout_us / 1000000),
		.it_value.tv_usec = (suseconds_t)(timeout_us % 1000000),
		.it_interval.tv_sec = GRACE_SECONDS,
	};

	setitimer(ITIMER_REAL, &timer, NULL);
}

/* The light does not wait for a command that is slow to end. */
static void pass_on(struct dlpc_device *device, pid_t child, const siginfo_t *signal)
{
	const int err = dlpc_light_off(device);

	if (signal->si_signo == SIGALRM) {
		kill(child, late ? SIGKILL : SIGTERM);
		late = true;
	} else if (signal->si_code != SI_KERNEL) {
		/* What comes from a terminal has reached the command already. */
		kill(child, signal->si_signo);
	}
	cli_result(err);
	if (signal->si_signo == SIGTSTP) {
		raise(SIGSTOP);
		kill(child, SIGCONT);
	}
}

/* Returns the command's status. */
static int attend(struct dlpc_device *device, pid_t child, const sigset_t *awaited)
{
	int wait_status;

	while (waitpid(child, &wait_status, WNOHANG) != child) {
		siginfo_t signal;

		if (sigwaitinfo(awaited, &signal) > 0 && signal.si_signo != SIGCHLD)
			pass_on(device, child, &signal);
	}
	return child_status(wait_status);
}

static enum exit_status run_guard(struct dlpc_device *device, int argc, char *argv[])
{
	sigset_t awaited, old;
	int status = 0;
	pid_t child;

	if (cli_result(dlpc_light_lease(device, timeout_us)) != EXIT_DONE)
		return EXIT_FAILED;
	block_signals(&awaited, &old);
	start_timer();
	child = child_start(device, argv, &old);
	if (child > 0)
		status = attend(device, child, &awaited);
	if (cli_result(dlpc_light_release(device)) != EXIT_DONE || child < 0)
		return EXIT_FAILED;
	if (late)
		return cli_error("%s ran for more than %s; it was ended, and the light is out",
				 argv[0], dlpc_time_text(timeout_us).text);

	if (cli.json) {
		struct json_object *result = json_object_new_object();

		cli_json_number(result, "status", status);
		cli_json(result);
	}
	/* The status is the command's, so a 2 is not wrong usage of dlpctl. */
	cli_close();
	exit(cli_finish(EXIT_DONE) == EXIT_DONE ? status : EXIT_FAILED);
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
		"status becomes dlpctl's. Ctrl-C and Ctrl-Z put the light out at once.\n",
	.group = GROUP_LIGHT,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.ends_options = true,
	.options = options,
	.run_on = run_guard,
};

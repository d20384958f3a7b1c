// SPDX-License-Identifier: MIT
/* The one device and video output of a run, and the signals that stop their job. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "session.h"

static struct dlpc_device *device;
static struct dlpc_video *volatile video;
static const char *guard_message;
static volatile sig_atomic_t interrupted;
static bool catching;

/* No SA_RESTART: the signal must bring a running ioctl back to the library. */
static void handle_signals(void (*handler)(int))
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
	const struct sigaction action = { .sa_handler = handler };
	struct sigaction old;

	/* What nohup or a shell's & has set to be ignored stays ignored. */
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
}

static void cancel_job(int signal)
{
	interrupted = 1;
	if (device)
		dlpc_cancel(device);
	if (video)
		dlpc_video_cancel(video);
}

bool cli_interrupted(void)
{
	return interrupted;
}

static void leave_early(int signal)
{
	/* Nothing can be done if this fails. */
	(void)!write(STDERR_FILENO, guard_message, strlen(guard_message));
	_exit(EXIT_FAILED);
}

void cli_guard(const char *message)
{
	guard_message = message;
	catching = false;
	handle_signals(leave_early);
}

void cli_catch_signals(void)
{
	if (!catching)
		handle_signals(cancel_job);
	catching = true;
}

static void on_progress(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	cli_catch_signals();
	if (!cli.quiet)
		progress_draw(stage, done, total);
}

static void on_warning(const char *message, void *data)
{
	cli_note("warning: %s", message);
}

static bool on_confirm(const char *message, void *data)
{
	cli_refusal = cli_confirm("%s", message);
	return cli_refusal == EXIT_DONE;
}

struct dlpc_device *cli_device(void)
{
	if (device)
		return device;
	if (cli_result(dlpc_open(cli.device, &device)) != EXIT_DONE)
		return NULL;
	dlpc_on_progress(device, on_progress, NULL);
	dlpc_on_warning(device, on_warning, NULL);
	dlpc_on_confirm(device, on_confirm, NULL);
	return device;
}

void cli_adopt_video(struct dlpc_video *output)
{
	video = output;
}

void cli_close(void)
{
	struct dlpc_video *output = video;

	/* While signals are still caught, so that a second Ctrl-C cannot skip the black. */
	video = NULL;
	dlpc_video_close(output);
	if (catching || guard_message)
		handle_signals(SIG_DFL);
	dlpc_close(device);
	device = NULL;
}

// SPDX-License-Identifier: MIT
/* The one device and video output of a run, and the signals that stop their job. */
#include <signal.h>
#include <strings.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "session.h"

static struct dlpc_device *device;
static struct dlpc_video *volatile video;
/* Ends dlpctl's own waits. It is never taken, so it also tells that a signal has come. */
static struct dlpc_cancel interruption = { .event = -1 };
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
	dlpc_cancel_raise(&interruption);
	if (device)
		dlpc_cancel(device);
	if (video)
		dlpc_video_cancel(video);
}

bool cli_interrupted(void)
{
	return interruption.pending;
}

int cli_wait(int fd, int64_t deadline_us)
{
	return dlpc_wait_fd(fd, POLLIN, deadline_us, &interruption);
}

void cli_catch_signals(void)
{
	if (catching)
		return;
	/* Without its eventfd, a wait still ends at the signal itself. */
	dlpc_cancel_init(&interruption, NULL);
	handle_signals(cancel_job);
	catching = true;
}

void cli_never_dump_core(void)
{
	prctl(PR_SET_DUMPABLE, 0);
}

static void on_progress(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	cli_catch_signals();
	if (!cli.quiet)
		progress_draw(stage, done, total);
}

void cli_warn(const char *message, void *data)
{
	cli_note("warning: %s", message);
}

static enum exit_status confirm(const char *text)
{
	char answer[16];

	/* The question may be skipped, but not the news of what is lost. */
	if (cli.yes) {
		cli_note("%s", text);
		return EXIT_DONE;
	}
	if (!isatty(STDIN_FILENO) || !isatty(STDERR_FILENO))
		return cli_usage("%s; add --yes to go ahead", text);

	fputs("dlpctl: ", stderr);
	cli_print_safely(text, stderr);
	fputs(". Go ahead? [y/N] ", stderr);
	if (fgets(answer, sizeof(answer), stdin) &&
	    (!strcasecmp(answer, "y\n") || !strcasecmp(answer, "yes\n")))
		return EXIT_DONE;
	return cli_error("nothing was changed");
}

static bool on_confirm(const char *message, void *data)
{
	cli_refusal = confirm(message);
	return cli_refusal == EXIT_DONE;
}

struct dlpc_device *cli_device(void)
{
	if (device)
		return device;
	if (cli_result(dlpc_open(cli.device, &device)) != EXIT_DONE)
		return NULL;
	dlpc_on_progress(device, on_progress, NULL);
	dlpc_on_warning(device, cli_warn, NULL);
	dlpc_on_confirm(device, on_confirm, NULL);
	return device;
}

static int stop_at_first(const char *name, const char *model, const char *label, void *data)
{
	return 1;
}

bool cli_any_local(void)
{
	return dlpc_list_devices(stop_at_first, NULL);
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
	if (catching)
		handle_signals(SIG_DFL);
	dlpc_close(device);
	device = NULL;
}

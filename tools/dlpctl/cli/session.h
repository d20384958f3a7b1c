/* SPDX-License-Identifier: MIT */
/* What main() and the output code share, and commands seldom need. */
#ifndef DLPCTL_CLI_SESSION_H
#define DLPCTL_CLI_SESSION_H

#include "cli.h"

/* For dlpc_set_wording(). */
extern const struct dlpc_wording cli_wording[];
/* Prints a warning of the library's. */
dlpc_warning_fn cli_warn;
/* The verb in hand, for the hint after wrong usage; NULL before it is known. */
extern const char *cli_verb;
/* How a question that the library asked was turned down, with the reason printed. */
extern enum exit_status cli_refusal;

/**
 * cli_find_command() - Look a verb up
 * @name: as it was typed
 *
 * Return: the verb, or NULL for wrong usage, with the reason printed.
 */
const struct command *cli_find_command(const char *name);

/**
 * cli_print_overview() - List the verbs and the global options
 * @options: the table of those
 */
void cli_print_overview(const struct cli_option *options);

/**
 * cli_print_help() - Describe one verb
 * @command: the verb
 */
void cli_print_help(const struct command *command);

/**
 * cli_finish() - Complete the output, and check that it was written
 * @status: how the command went
 *
 * Return: the program's exit status.
 */
enum exit_status cli_finish(enum exit_status status);

/**
 * cli_adopt_video() - Have Ctrl-C cancel a video output's job, and cli_close() close it
 * @output: the output
 */
void cli_adopt_video(struct dlpc_video *output);

/**
 * cli_close() - Close the video output and the device, if they were opened
 */
void cli_close(void);

/**
 * cli_catch_signals() - From now on let Ctrl-C cancel the job, not kill dlpctl
 *
 * The first report of progress does this too.
 */
void cli_catch_signals(void);

/* For a run that holds the light, which would stay on until a dump had been written. */
void cli_never_dump_core(void);

/**
 * cli_interrupted() - Tell whether a caught signal has asked dlpctl to stop
 *
 * Return: true if so.
 */
bool cli_interrupted(void);

/**
 * cli_wait() - Wait for input or a deadline, unless a caught signal asks dlpctl to stop
 * @fd: what to read, or -1
 * @deadline_us: as for dlpc_wait()
 *
 * Return: as dlpc_wait().
 */
int cli_wait(int fd, int64_t deadline_us);

/**
 * progress_draw() - Show a progress bar if standard error is a terminal
 * @stage: what the job does
 * @done: how much is done
 * @total: of how much
 */
void progress_draw(enum dlpc_stage stage, uint64_t done, uint64_t total);

/**
 * progress_draw_run() - As progress_draw(), for a plan's check and its run
 * @state: where that is
 */
void progress_draw_run(const struct dlpc_run_state *state);

/**
 * progress_clock() - Write a time as a clock has it, to the next second
 * @time_us: the time
 *
 * Return: as in "4:05" or "1:04:05".
 */
struct dlpc_time_text progress_clock(uint64_t time_us);

/**
 * progress_clear() - Take the bar away, so that a line can be printed
 */
void progress_clear(void);

#endif

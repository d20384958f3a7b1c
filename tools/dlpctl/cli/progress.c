// SPDX-License-Identifier: MIT
/* The progress bar, with the time that is left. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "session.h"

#define BAR_WIDTH 30
#define REDRAW_MS 100

static const struct {
	const char *label;
	bool bytes;
} stages[] = {
	[DLPC_STAGE_LOAD] = { "Loading", false }, [DLPC_STAGE_VERIFY] = { "Verifying", false },
	[DLPC_STAGE_ERASE] = { "Erasing", true }, [DLPC_STAGE_WRITE] = { "Writing", true },
	[DLPC_STAGE_RUN] = { "Running", false },
};

static struct {
	const char *label;
	uint64_t first_done;
	int64_t began_us;
	int64_t redraw_us;
	bool started;
	bool visible;
} bar;

/* A serial console reports no size. */
static int terminal_width(void)
{
	struct winsize size;

	if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) || !size.ws_col)
		return 80;
	return size.ws_col;
}

struct dlpc_time_text progress_clock(uint64_t time_us)
{
	const uint64_t seconds = (time_us + US_PER_S - 1) / US_PER_S;
	const unsigned int minutes = seconds / 60 % 60, rest = seconds % 60;
	struct dlpc_time_text clock;

	if (seconds < 3600)
		snprintf(clock.text, sizeof(clock.text), "%u:%02u", minutes, rest);
	else
		snprintf(clock.text, sizeof(clock.text), "%" PRIu64 ":%02u:%02u", seconds / 3600,
			 minutes, rest);
	return clock;
}

/* Return: how long the rest takes at the pace so far, or 0 if there is no pace yet. */
static uint64_t estimate(uint64_t done, uint64_t total)
{
	if (done <= bar.first_done)
		return 0;
	return (uint64_t)((double)(dlpc_now_us() - bar.began_us) * (double)(total - done) /
			  (double)(done - bar.first_done));
}

static void draw(const char *label, bool bytes, uint64_t done, uint64_t total, uint64_t left_us)
{
	const unsigned int shift = bytes ? 10 : 0;
	const uint64_t round_up = (1U << shift) - 1;
	char cells[BAR_WIDTH + 1] = "", line[200];
	int used;

	if (!isatty(STDERR_FILENO))
		return;
	if (done >= total) {
		bar.started = false;
		progress_clear();
		return;
	}
	if (!bar.started || strcmp(label, bar.label) != 0) {
		bar.started = true;
		bar.label = label;
		bar.first_done = done;
		bar.began_us = dlpc_now_us();
	} else if (bar.visible && dlpc_now_us() < bar.redraw_us) {
		return;
	}

	memset(cells, '-', BAR_WIDTH);
	memset(cells, '#', done * BAR_WIDTH / total);
	used = snprintf(line, sizeof(line), "%s [%s] %" PRIu64 "/%" PRIu64 "%s", label, cells,
			done >> shift, (total + round_up) >> shift, bytes ? " KiB" : "");
	if (!left_us)
		left_us = estimate(done, total);
	if (left_us)
		snprintf(line + used, sizeof(line) - used, ", %s left",
			 progress_clock(left_us).text);
	fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
	bar.redraw_us = dlpc_after_ms(REDRAW_MS);
	bar.visible = true;
}

void progress_draw(enum dlpc_stage stage, uint64_t done, uint64_t total)
{
	if (stage < ARRAY_SIZE(stages))
		draw(stages[stage].label, stages[stage].bytes, done, total, 0);
}

void progress_draw_run(const struct dlpc_run_state *state)
{
	draw(state->event == DLPC_RUN_CHECKING ? "Checking" : "Exposing", false, state->done,
	     state->count, state->left_us);
}

void progress_clear(void)
{
	if (bar.visible)
		fputs("\r\033[K", stderr);
	bar.visible = false;
}
